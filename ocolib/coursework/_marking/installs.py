"""Make a student's install line do nothing, since their kernel is the marker's own Python."""

import os
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

_INSTALL = re.compile(
    r"\b(pip[\dx.]*|uv|conda|(micro)?mamba|poetry|pipenv|pixi|apt(-get)?|brew|setup\.py)\b"
    r".*\b((un|re)?install|add|remove|sync|update|upgrade|develop)\b|\b(ensurepip|easy_install)\b"
)


def ignore_installs(shell: Any, flag: Path) -> None:
    """From now on, a command that would install or remove something only makes the file `flag`."""

    def installs(*command: Any) -> bool:
        if found := bool(_INSTALL.search(" ".join(map(str, command)))):
            flag.touch()
        return found

    def guarded(run: Callable[..., Any], instead: Any = None) -> Callable[..., Any]:
        return lambda command, *rest, **options: (
            instead if installs(command) else run(command, *rest, **options)
        )

    line_magic, cell_magic = shell.run_line_magic, shell.run_cell_magic
    start_process = subprocess.Popen.__init__

    def run_line_magic(name: str, line: str, _stack_depth: int = 1) -> Any:
        return None if installs(name, line) else line_magic(name, line, _stack_depth + 1)

    def run_cell_magic(name: str, line: str, cell: str) -> Any:
        is_refused = name not in ("writefile", "file") and installs(line, cell)
        return None if is_refused else cell_magic(name, line, cell)

    def popen(process: Any, args: Any, *rest: Any, **options: Any) -> None:
        if installs(args):
            args, options = [sys.executable, "-c", ""], {**options, "shell": False}
        start_process(process, args, *rest, **options)

    shell.run_line_magic, shell.run_cell_magic = run_line_magic, run_cell_magic
    shell.system, shell.getoutput = guarded(shell.system), guarded(shell.getoutput, [])
    os.system = guarded(os.system, 0)
    subprocess.Popen.__init__ = popen  # type: ignore[assignment, method-assign]
    # For `pip.main`, and for a script that installs: these leave the installer nothing to act on.
    nowhere = str(flag.with_name("marking installs nothing"))
    os.environ.update(PIP_PYTHON=nowhere, UV_PYTHON=nowhere, CONDA_DRY_RUN="1", MAMBA_DRY_RUN="1")
