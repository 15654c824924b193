"""The part of marking that runs inside a student's kernel."""

import json
import os
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from ocolib.coursework._judging import Verdict, judge
from ocolib.coursework._marking.installs import ignore_installs
from ocolib.coursework._registry import declared_in, exercises_of


class Marker:
    """Holds a lesson's checks, out of reach of whatever the notebook does to `check`."""

    def __init__(self, shell: Any, lesson: str, own: str, verdict_file: str, flag: str) -> None:
        self._namespace = shell.user_ns
        self._exercises = exercises_of(lesson)
        self._exercises |= {found.id: found for found in (declared_in(Path(own)) if own else [])}
        self._verdict_file = Path(verdict_file)
        ignore_installs(shell, Path(flag))
        # The notebook's own imports now get a second copy of the checks, which counts for nothing.
        for name in [name for name in sys.modules if name.startswith("ocolib.coursework")]:
            del sys.modules[name]
        del sys.modules["ocolib"].coursework
        shell.ask_exit = lambda: None  # or a stray exit() would end the kernel
        sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8", errors="replace")
        # IPython 9 keeps all that is printed, so a loop that prints would run out of memory.
        shell._tee = lambda channel: nullcontext()

    def judge(self, id: str, expression: str) -> None:
        try:
            answer = eval(expression, self._namespace)
        except NameError as error:
            verdict = Verdict("absent", f"The {error}: its cell is gone, or raised an error.")
        else:
            verdict = judge(self._exercises[id], answer)
        self._verdict_file.write_text(json.dumps(verdict), encoding="utf-8")
