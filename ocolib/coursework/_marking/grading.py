"""Mark a class: a row for each student and lesson, whatever was handed in."""

import tempfile
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from tqdm import tqdm

from ocolib.coursework._cells import lesson_paths
from ocolib.coursework._editions import editions
from ocolib.coursework._feedback import say
from ocolib.coursework._marking.attempt import Attempt
from ocolib.coursework._marking.kernel import Limits, Setting
from ocolib.coursework._marking.likeness import remark_on_likeness
from ocolib.coursework._marking.prose import read_prose, unknown_exercises
from ocolib.coursework._marking.reports.gradebook import Request
from ocolib.coursework._marking.reports.outputs import Outputs
from ocolib.coursework._marking.reports.report import Report
from ocolib.coursework._marking.result import Result
from ocolib.coursework._marking.rows import Roll
from ocolib.coursework._marking.submissions.companions import companions, listed
from ocolib.coursework._marking.submissions.files import has_notebook, read_tree
from ocolib.coursework._marking.submissions.students import Class
from ocolib.coursework._own_exercises import OwnExercises
from ocolib.support.cores import usable_cores


def grade(
    folder: Path,
    out: Path,
    limits: Limits,
    jobs: int | None = None,
    only: Sequence[str] = (),
    own: OwnExercises | None = None,
    gradebook: Request | None = None,
) -> None:
    """Mark the notebooks in `folder`; write the sheet `out`, and the other reports beside it."""
    if not folder.is_dir():
        advice = ": unzip it first" if folder.suffix.lower() == ".zip" else ""
        raise ValueError(f"{folder} is not a folder{advice}")
    if out.is_dir() or out.suffix.lower() != ".csv":
        raise ValueError(f"--out must name a .csv file, not {out}")
    outputs = Outputs(out)
    if gradebook and outputs.includes(gradebook.file):
        raise ValueError(f"marking writes to {gradebook.file}: rename it, or choose another --out")
    wanted = [path.stem for path in lesson_paths(only)] if only else []
    course = editions()
    if own:
        own.add_to(course)
    own_file = own.file if own else None
    inputs = [own_file, gradebook and gradebook.file.resolve()]

    with tempfile.TemporaryDirectory(prefix="ocolib-", ignore_cleanup_errors=True) as scratch:
        tree = read_tree(
            folder, Path(scratch), lambda p: outputs.includes(p) or p.resolve() in inputs
        )
        found = Class(tree, folder.resolve().name)
        roll = Roll(found.students, course, wanted)
        say("\n".join(_as_understood(found, roll, folder)))
        if not has_notebook(tree):
            raise ValueError(f"there is no notebook in {folder}")
        for file in found.unclaimed:
            if file.fault:
                raise ValueError(f"{file.fault} It holds several people's work: unzip it yourself")
        report = Report(found.students, outputs, gradebook)
        outputs.feedback.mkdir(parents=True, exist_ok=True)  # now, in case it cannot be written

        readable = [result for result in roll.found if result.status == "ok"]
        _read_all(readable)
        _mark_all(readable, own_file, limits, jobs)
        rows = [row for student in found.students for row in roll.rows(student)]
        remark_on_likeness(rows, course)
        report.write(rows)


def _as_understood(found: Class, roll: Roll, folder: Path) -> Iterator[str]:
    yield f"Students in {folder}: {len(found.students)}."
    for student in found.students:
        notebooks = [file for file in student.files if file.is_notebook]
        evidence = f"{student.evidence} {student.id}".strip()
        files = listed([*notebooks, *student.extras]) or "nothing"
        yield f"  {student.label} (by {evidence}): {files}"
        yield from (f"    {file.fault}" for file in student.files if file.fault)
        sittings = Counter(r.lesson.name for r in roll.found if r.student is student and r.lesson)
        for name, count in sittings.items():
            if count > 1:
                yield (
                    f"    {student.label} has {count} notebooks of {name}: the best counts. "
                    "If several people wrote them, give each a folder of their own."
                )
    yield from found.doubts
    if found.unclaimed:
        names = ", ".join(str(file.name) for file in found.unclaimed)
        yield f"Left out, since nothing shows whose they are: {names}."


def _read_all(results: list[Result]) -> None:
    unknown: set[str] = set()
    for result in results:
        read_prose(result)
        if ids := unknown_exercises(result):
            result.remarks.append(
                f"Not marked, since it is no exercise of this sitting: {', '.join(ids)}."
            )
            unknown.update(ids)
    if unknown:
        say(f"Not marked: {', '.join(sorted(unknown))}. If they are your own exercises, give their")
        say("file with --exercises, and check each one's sitting= there.")


def _mark_all(results: list[Result], own: Path | None, limits: Limits, jobs: int | None) -> None:
    cancel = threading.Event()
    # Threads are enough: each only waits for its kernel, which is a process.
    with ThreadPoolExecutor(jobs or usable_cores()) as pool:
        marking = [pool.submit(_mark, result, own, limits, cancel) for result in results]
        try:
            for done in tqdm(as_completed(marking), "Marking", len(marking), unit="notebook"):
                done.result()
        finally:
            cancel.set()


def _mark(result: Result, own: Path | None, limits: Limits, cancel: threading.Event) -> None:
    assert result.file is not None and result.lesson is not None
    for last_try in False, True:  # a kernel now and then loses a race for its ports
        if cancel.is_set():
            return
        try:
            code = "\n".join(cell.source for cell in result.cells if cell.runs)
            files = companions(result.file, result.student.files, code)
            return Attempt(result, limits).mark(Setting(result.lesson.name, own, files), cancel)
        except Exception as error:  # no one notebook may cost the class its marks
            if last_try:
                result.status = "error"
                result.note(f"Marking failed: {type(error).__name__}: {error}")
