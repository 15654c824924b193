"""Mark one notebook."""

import threading
import time
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ocolib.coursework._cells import Cell
from ocolib.coursework._editions.lesson import Lesson
from ocolib.coursework._judging import Verdict
from ocolib.coursework._marking.kernel import Kernel, Limits, Stopped, fresh_kernel
from ocolib.coursework._marking.steps import Judge, Run, steps_to_mark

_TIMEOUTS_A_NOTEBOOK = 5
_MOST_KERNELS = 8
_RANK = {"absent": 0, "blank": 1, "unfinished": 1, "crashed": 2, "wrong": 2, "correct": 3}


@dataclass
class Result:
    """A row of the marks sheet. There is no `lesson` if no file shows which it might be."""

    student: str
    lesson: Lesson | None
    file: Path | None = None
    status: str = "ok"
    edition: int = 0
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    written: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return sum(verdict.status == "correct" for verdict in self.verdicts.values())

    @property
    def max_score(self) -> int:
        return len(self.lesson.answer_names) if self.lesson else 0

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


class Attempt:
    """Runs a notebook. A step that kills the kernel is left out, and a new kernel carries on."""

    def __init__(self, result: Result, cells: Sequence[Cell], limits: Limits) -> None:
        assert result.lesson is not None
        self._result, self._lesson, self._limits = result, result.lesson, limits
        self._cells = cells
        self._steps: deque[Run | Judge] = deque()
        self._done: list[Run] = []
        self._fatal: set[tuple[str, str]] = set()
        self._seconds_left = _TIMEOUTS_A_NOTEBOOK * limits.seconds

    def mark(self, files: Sequence[Path], cancel: threading.Event) -> None:
        """Fill the result in. The notebook finds `files` in its folder."""
        result, lesson = self._result, self._lesson
        for found in lesson.exercises:
            if found.answer is None:
                result.written[found.id] = lesson.written_answer(found.id, self._cells)
        if lesson.has_only_our_code(self._cells):  # as in most sittings of a whole working copy
            result.verdicts = dict.fromkeys(lesson.answer_names, Verdict("blank"))
            return
        self._steps.extend(steps_to_mark(lesson, self._cells))
        for _ in range(_MOST_KERNELS):
            if result.score == result.max_score or cancel.is_set():
                return
            if self._seconds_left <= 0:
                break
            self._steps.extendleft(reversed(self._done))
            self._done = []
            with fresh_kernel(lesson.name, files, self._limits, cancel) as kernel:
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
                elif error := kernel.run(step.source, max(seconds, 120) if ours else seconds):
                    self._abandon(step, f"raised {error}")
                else:
                    self._done.append(step)
            except Stopped as stop:
                self._record(step, str(stop))
                return False
            finally:
                self._seconds_left -= 0 if ours else time.monotonic() - started
        return True

    def _judge(self, kernel: Kernel, step: Judge, seconds: float) -> None:
        so_far = self._result.verdicts.get(step.id)
        if (so_far and so_far.status == "correct") or (step.last and step[:2] in self._fatal):
            return
        self._keep_better(step.id, kernel.judge(step.id, step.expression, seconds))

    def _keep_better(self, id: str, verdict: Verdict) -> None:
        so_far = self._result.verdicts.setdefault(id, verdict)
        if _RANK[verdict.status] >= _RANK[so_far.status]:
            self._result.verdicts[id] = verdict

    def _record(self, step: Run | Judge, reason: str) -> None:
        if self._result.status == "ok":
            self._result.status = reason
        if isinstance(step, Run):
            self._abandon(step, f"was stopped: {reason}")
        else:
            self._fatal.add(step[:2])
            self._keep_better(step.id, Verdict("crashed", f"It was stopped: {reason}."))
            self._result.note(f"The answer to {step.id} was stopped: {reason}.")

    def _abandon(self, step: Run, what_happened: str) -> None:
        """As in Jupyter, the rest of the cell is not run."""
        start = step.source.partition("\n")[0][:40]
        self._result.note(f"Cell {step.cell}, at `{start}`, {what_happened.rstrip('.')}.")
        self._steps = deque(s for s in self._steps if isinstance(s, Judge) or s.cell != step.cell)
