"""Mark the code of one notebook."""

import re
import threading
import time
from collections import deque

from ocolib.coursework._judging import Verdict
from ocolib.coursework._marking.kernel import Kernel, Limits, Setting, Stopped, fresh_kernel
from ocolib.coursework._marking.result import Result
from ocolib.coursework._marking.steps import Judge, Run, steps_to_mark

_TIMEOUTS_A_NOTEBOOK = 5
_MOST_KERNELS = 8
_MAGIC = re.compile(r"get_ipython\(\)\.run_line_magic\('(\w+)', .(.*).\)")  # as IPython rewrites it
# No answer can cause these outside its own code.
_FAULT_OF_THE_CHECK = re.compile(
    r"The check could not use your answer \(((Name|Import|\w+NotFound)Error.*)\)"
)
_RANK = {"absent": 0, "blank": 1, "unfinished": 1, "crashed": 2, "wrong": 2, "correct": 3}


class Attempt:
    """Runs a notebook. A step that kills the kernel is left out, and a new kernel carries on."""

    def __init__(self, result: Result, limits: Limits) -> None:
        assert result.lesson is not None
        self._result, self._lesson, self._limits = result, result.lesson, limits
        self._steps: deque[Run | Judge] = deque()
        self._done: list[Run] = []
        self._raised: set[int] = set()
        self._fatal: set[tuple[str, str]] = set()
        self._seconds_left = _TIMEOUTS_A_NOTEBOOK * limits.seconds

    def mark(self, setting: Setting, cancel: threading.Event) -> None:
        """Fill in the result's verdicts."""
        result, lesson = self._result, self._lesson
        if lesson.has_only_our_code(result.cells):  # as in most sittings of a whole working copy
            result.verdicts = dict.fromkeys(lesson.answer_names, Verdict("blank"))
            return
        self._steps.extend(steps_to_mark(lesson, result.cells))
        for _ in range(_MOST_KERNELS):
            if result.score == result.max_score or cancel.is_set():
                return
            if self._seconds_left <= 0:
                break
            self._steps.extendleft(reversed(self._done))
            self._done = []
            with fresh_kernel(setting, self._limits, cancel) as kernel:
                if self._take_steps(kernel):
                    return
        result.note("Marking gave up before the end of the notebook.")

    def _take_steps(self, kernel: Kernel) -> bool:
        """Whether the kernel lasted to the end."""
        while self._steps:
            step = self._steps.popleft()
            started = time.monotonic()
            seconds = min(self._limits.seconds, self._seconds_left)
            # The lesson's own imports are slow on a cold machine, through no fault of the student.
            ours = isinstance(step, Run) and step.cell == 0
            try:
                if isinstance(step, Judge):
                    self._judge(kernel, step, seconds)
                else:
                    self._run(kernel, step, max(seconds, 120) if ours else seconds)
            except Stopped as stop:
                self._record(step, str(stop))
                return False
            finally:
                self._seconds_left -= 0 if ours else time.monotonic() - started
        return True

    def _run(self, kernel: Kernel, step: Run, seconds: float) -> None:
        """Unlike in Jupyter, an error does not end the cell: the answer may not need this line."""
        error = kernel.run(step.source, seconds)
        if kernel.was_asked_to_install():
            self._result.note(f"Cell {step.cell} has an install command, which marking skips.")
        if not error:
            self._done.append(step)
        elif step.cell not in self._raised:  # the later errors mostly follow from the first
            self._raised.add(step.cell)
            self._note(step, f"raised {error}")

    def _judge(self, kernel: Kernel, step: Judge, seconds: float) -> None:
        so_far = self._result.verdicts.get(step.id)
        if (so_far and so_far.status == "correct") or (step.last and step[:2] in self._fatal):
            return
        verdict = kernel.judge(step.id, step.expression, seconds)
        if fault := _FAULT_OF_THE_CHECK.match(verdict.message):
            self._result.status = "error"
            self._result.note(f"The check of {step.id} itself failed: {fault[1]}.")
        self._keep_better(step.id, verdict)

    def _keep_better(self, id: str, verdict: Verdict) -> None:
        so_far = self._result.verdicts.setdefault(id, verdict)
        if _RANK[verdict.status] >= _RANK[so_far.status]:
            self._result.verdicts[id] = verdict

    def _record(self, step: Run | Judge, reason: str) -> None:
        if self._result.status == "ok":
            self._result.status = reason
        if isinstance(step, Run):
            self._note(step, f"was stopped: {reason}")
        else:
            self._fatal.add(step[:2])
            self._keep_better(step.id, Verdict("crashed", f"It was stopped: {reason}."))
            self._result.note(f"The answer to {step.id} was stopped: {reason}.")

    def _note(self, step: Run, what_happened: str) -> None:
        start = _MAGIC.sub(r"%\1 \2", step.source.partition("\n")[0])[:40]
        what_happened = re.sub(r" \(\d+\.py, line \d+\)$", "", what_happened)  # the kernel's file
        self._result.note(f"Cell {step.cell}, at `{start}`, {what_happened.rstrip('.')}.")
