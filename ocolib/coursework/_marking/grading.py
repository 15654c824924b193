"""Mark a class: a row for each student and lesson, whatever was handed in."""

import os
import threading
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from tqdm import tqdm

from ocolib.coursework._cells import lesson_paths, read_cells
from ocolib.coursework._editions import editions
from ocolib.coursework._feedback import say
from ocolib.coursework._marking.attempt import Attempt, Result
from ocolib.coursework._marking.kernel import Limits
from ocolib.coursework._marking.reports import write_feedback, write_sheet
from ocolib.coursework._marking.rows import Roll
from ocolib.coursework._marking.submissions import is_notebook, students_in

_LARGEST_COMPANION = 20_000_000


def grade(
    folder: Path, out: Path, limits: Limits, jobs: int | None = None, only: Sequence[str] = ()
) -> None:
    """Mark the notebooks in `folder`; write the sheet `out`, and feedback pages beside it."""
    if not folder.is_dir():
        advice = ": unzip it first" if folder.suffix.lower() == ".zip" else ""
        raise ValueError(f"{folder} is not a folder{advice}")
    if out.is_dir() or out.suffix.lower() != ".csv":
        raise ValueError(f"--out must name a .csv file, not {out}")
    wanted = [path.stem for path in lesson_paths(only)] if only else []
    feedback = out.with_name(f"{out.stem}_feedback")
    students = students_in(folder, ignore=feedback)
    if not any(is_notebook(file) for files in students.values() for file in files):
        raise ValueError(f"there is no notebook in {folder}")
    feedback.mkdir(parents=True, exist_ok=True)  # before the work, in case it cannot be written

    roll = Roll(students, editions(), wanted)
    _mark_all([result for result in roll.found if result.status == "ok"], students, limits, jobs)
    rows = [row for name in sorted(students, key=str.casefold) for row in roll.rows(name)]

    out = write_sheet(rows, out, folder)
    write_feedback(rows, feedback)
    statuses = ", ".join(f"{n} {status}" for status, n in Counter(r.status for r in rows).items())
    say(f"Students: {len(students)}. Rows: {statuses}.")
    if to_mark := sum(bool(text) for row in rows for text in row.written.values()):
        say(f"Pen-and-paper answers for you to mark: {to_mark}.")
    say(f"Marks are in {out}, and feedback pages in {feedback}.")


def _mark_all(
    results: list[Result], students: dict[str, list[Path]], limits: Limits, jobs: int | None
) -> None:
    cancel = threading.Event()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Threads are enough: each only waits for its kernel, which is a process.
    with ThreadPoolExecutor(jobs or min(cores or 1, 8)) as pool:
        marking = [pool.submit(_mark, r, students[r.student], limits, cancel) for r in results]
        try:
            for done in tqdm(as_completed(marking), "Marking", len(marking), unit="notebook"):
                done.result()
        finally:
            cancel.set()


def _mark(result: Result, files: list[Path], limits: Limits, cancel: threading.Event) -> None:
    assert result.file is not None
    for last_try in False, True:  # a kernel now and then loses a race for its ports
        if cancel.is_set():
            return
        try:
            companions = [
                file
                for file in files
                if file.parent == result.file.parent
                and not is_notebook(file)
                and file.stat().st_size < _LARGEST_COMPANION
            ]
            return Attempt(result, read_cells(result.file), limits).mark(companions, cancel)
        except Exception as error:  # no one notebook may cost the class its marks
            if last_try:
                result.status = "error"
                result.note(f"Marking failed: {type(error).__name__}: {error}")
