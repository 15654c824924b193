"""Mark a class: a row for each student and lesson, whatever was handed in."""

import os
import threading
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from tqdm import tqdm

from ocolib.coursework._cells import lesson_paths
from ocolib.coursework._feedback import say
from ocolib.coursework._marking.attempt import Attempt, Result
from ocolib.coursework._marking.kernel import Limits
from ocolib.coursework._marking.reports import write_feedback, write_sheet
from ocolib.coursework._marking.steps import Lesson
from ocolib.coursework._marking.submissions import is_notebook, read_cells, students_in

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

    lessons = [Lesson(path) for path in lesson_paths()]
    found = [
        result for name, files in students.items() for result in _recognise(name, files, lessons)
    ]
    if wanted:
        found = [result for result in found if not result.lesson or result.lesson.name in wanted]
    _mark_all([result for result in found if result.status == "ok"], students, limits, jobs)
    handed_in = {result.lesson for result in found}
    due = [lesson for lesson in lessons if lesson in handed_in or lesson.name in wanted]
    rows = [
        row
        for name in sorted(students, key=str.casefold)
        for row in _rows(name, [r for r in found if r.student == name], due, students[name])
    ]

    out = write_sheet(rows, out, folder)
    write_feedback(rows, feedback)
    statuses = ", ".join(f"{n} {status}" for status, n in Counter(r.status for r in rows).items())
    say(f"Students: {len(students)}. Rows: {statuses}.")
    if to_mark := sum(bool(text) for row in rows for text in row.written.values()):
        say(f"Pen-and-paper answers for you to mark: {to_mark}.")
    say(f"Marks are in {out}, and feedback pages in {feedback}.")


def _recognise(student: str, files: list[Path], lessons: list[Lesson]) -> list[Result]:
    """An unmarked result for each of a student's notebooks."""
    results = []
    for file in filter(is_notebook, files):
        result = Result(student, None, file)
        try:
            cells = read_cells(file)
        except ValueError as error:
            cells, result.status = [], "corrupt"
            result.note(f"{error}.")
        evidence = {lesson: lesson.evidence(file, cells) for lesson in lessons}
        if any(map(any, evidence.values())):
            result.lesson = max(lessons, key=evidence.__getitem__)
        elif result.status == "ok":
            result.status = "unrecognised"
            result.note(f"{file.name} is not one of the lessons.")
        results.append(result)

    # Whoever hands in a whole checkout hands in our worked solutions too.
    def is_ours(result: Result) -> bool:
        assert result.file is not None
        beside = result.file.parent.parent
        return result.file.parent.name == "solutions" and any(f.parent == beside for f in files)

    own = {result.lesson for result in results if not is_ours(result)}
    return [result for result in results if not is_ours(result) or result.lesson not in own]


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


def _rows(
    student: str, results: list[Result], due: list[Lesson], files: list[Path]
) -> list[Result]:
    """The student's best notebook for each lesson due, or the reason that there is none."""
    by_lesson = defaultdict(list)
    for result in results:
        by_lesson[result.lesson].append(result)
    strays = sorted(by_lesson[None], key=lambda result: result.status)
    rows = []
    for lesson in list[Lesson | None](due) or [None]:
        if lesson and (versions := by_lesson[lesson]):
            row = max(versions, key=_merit)
            if len(versions) > 1:
                row.note(f"This is the best of {len(versions)} notebooks of the lesson.")
                say(f"{student} has {len(versions)} notebooks of {lesson.name}: the best counts.")
            for version in versions:
                row.written |= {
                    id: t for id, t in version.written.items() if not row.written.get(id)
                }
        elif strays:
            row = Result(student, lesson, strays[0].file, strays[0].status)
        else:
            row = Result(student, lesson, status="missing")
            if files and not results:
                row.note(f"No notebook of it among: {', '.join(f.name for f in files[:5])}.")
        row.notes += [note for stray in strays for note in stray.notes]
        rows.append(row)
    return rows


def _merit(result: Result) -> tuple[int, ...]:
    attempted = sum(v.status not in ("absent", "blank") for v in result.verdicts.values())
    return result.score, attempted, sum(map(len, result.written.values())), result.status == "ok"
