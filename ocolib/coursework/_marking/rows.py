"""Which rows the sheet has: each student is marked out of the edition that they were given."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from ocolib.coursework._cells import BACKUPS, Cell, read_cells
from ocolib.coursework._editions import Edition, recognise, sitting_holding
from ocolib.coursework._editions.lesson import Lesson
from ocolib.coursework._marking.result import Result
from ocolib.coursework._marking.submissions.companions import listed
from ocolib.coursework._marking.submissions.files import File
from ocolib.coursework._marking.submissions.students import Student


class Roll:
    """What a class handed in. `found` has an unmarked result for each notebook that counts."""

    def __init__(
        self, students: Sequence[Student], course: list[Edition], wanted: Sequence[str]
    ) -> None:
        self._course, self._wanted = course, wanted
        notebooks = [notebook for student in students for notebook in _notebooks(student, course)]
        self._votes = Counter(
            (student, number, edition)
            for result, fits in notebooks
            for edition, lesson in fits.items()
            if lesson
            for student in (result.student, None)
            for number in (lesson.number, None)
        )
        for result, fits in notebooks:
            number = result.lesson.number if result.lesson else ""
            result.edition = self._likeliest(result.student, number, fits)
            result.lesson = fits[result.edition]
            if not result.lesson and result.status == "ok":
                assert result.file is not None
                result.status = "unrecognised"
                result.note(f"{result.file.name.name} is not one of the lessons.")
        self.found = [
            result
            for result, _ in notebooks
            if not (wanted and result.lesson) or result.lesson in self._due(result.edition, wanted)
        ]

    def rows(self, student: Student) -> list[Result]:
        """The student's best notebook for each sitting due, or the reason that there is none."""
        results = [result for result in self.found if result.student == student]
        strays = sorted((r for r in results if not r.lesson), key=lambda result: result.status)
        names = self._wanted or {result.lesson.name for result in self.found if result.lesson}
        rows = []
        for number in sorted({name[:2] for name in names}):
            own = [result for result in results if result.lesson and result.lesson.number == number]
            rows += self._of_lesson(student, own, [name for name in names if name[:2] == number])
        for row in (rows := rows or [Result(student, None, status="missing")]):
            if row.status == "missing" and strays:
                row.file, row.status = strays[0].file, strays[0].status
            if row.status == "missing" and student.files and not results:
                row.note(f"No notebook of it among: {listed(student.files)}.")
            elif others := student.extras:
                row.note(f"Also handed in: {listed(others)}.")
            row.notes += [file.fault for file in student.files if file.fault]
            for stray in strays:
                row.notes += stray.notes
                _add_text(
                    row, stray, {f"Cell {n}": c for n, c in enumerate(stray.cells, 1) if not c.runs}
                )
        return rows

    def _of_lesson(self, student: Student, results: list[Result], names: list[str]) -> list[Result]:
        """The rows for the sittings `names`, which are all of one lesson."""
        number = names[0][:2]
        # Editions that split a lesson differently cannot share its rows.
        by_split = defaultdict(list)
        for result in results:
            split = tuple(s.name for s in self._course[result.edition] if s.number == number)
            by_split[split].append(result)
        counted = max(by_split.values(), key=_total_merit, default=[])
        possible = [i for i in reversed(range(len(self._course))) if self._due(i, names)]
        edition = self._likeliest(student, number, [r.edition for r in counted] or possible)
        rows = []
        for lesson in self._due(edition, names):
            versions = [r for r in counted if r.lesson and r.lesson.name == lesson.name]
            row = _best(versions) if versions else Result(student, lesson, status="missing")
            for other in results:
                if other.file and other not in counted:
                    row.note(f"{other.file.name.name} is of another edition, and did no better.")
                    _add_words(row, other)
            rows.append(row)
        return rows

    def _likeliest(self, student: Student, number: str, editions: Iterable[int]) -> int:
        """Where a notebook does not show its edition, the student's others do, or the class's."""

        def support(edition: int) -> tuple[int, ...]:
            return (
                self._votes[student, number, edition],
                self._votes[None, number, edition] > 0,
                self._votes[student, None, edition],
                self._votes[None, number, edition],
                self._votes[None, None, edition],
            )

        return max(editions, key=support)

    def _due(self, edition: int, names: Iterable[str]) -> list[Lesson]:
        due = {sitting_holding(self._course[edition], name) for name in names}
        return sorted(filter(None, due), key=lambda lesson: lesson.name)


def _notebooks(
    student: Student, course: list[Edition]
) -> list[tuple[Result, dict[int, Lesson | None]]]:
    """A result for each of a student's notebooks, and the editions that it may be from."""
    by_lesson = defaultdict(list)
    for file in (file for file in student.files if file.is_notebook):
        result = Result(student, None, file)
        try:
            result.cells = read_cells(file.path, file.name.name)
        except ValueError as error:
            result.status = "corrupt"
            result.note(f"{error}.")
        fits = recognise(file.name.name, result.cells, course)
        result.lesson = next(iter(fits.values()))
        by_lesson[result.lesson and result.lesson.number].append((result, fits))

    def standing(file: File | None) -> int:
        """Whoever hands in a whole folder hands in its backups and our worked solutions too."""
        assert file is not None
        folder = file.name.parent
        has_course_around = any(other.name.parent == folder.parent for other in student.files)
        return 2 * (folder.name == "solutions" and has_course_around) + (BACKUPS in folder.parts)

    return [
        (result, fits)
        for notebooks in by_lesson.values()
        for result, fits in notebooks
        if standing(result.file) == min(standing(other.file) for other, _ in notebooks)
    ]


def _best(versions: list[Result]) -> Result:
    row = max(versions, key=lambda result: (*_merit(result), result.edition))
    if len(versions) > 1:
        assert row.lesson is not None
        row.note(f"This is the best of {len(versions)} notebooks of the lesson.")
    for version in versions:
        if version is not row:
            _add_words(row, version)
    return row


def _add_words(row: Result, other: Result) -> None:
    """Another notebook's words fill an empty answer, or are shown beside it."""
    for id, answer in other.written.items():
        if id in row.written and not row.written[id].cells:
            row.written[id] = answer
        _add_text(row, other, {f"{id}, part {n}": c for n, c in enumerate(answer.cells, 1)})
    _add_text(row, other, other.other_text)


def _add_text(row: Result, other: Result, cells: dict[str, Cell]) -> None:
    assert other.file is not None
    had = [*row.other_text.values(), *(c for answer in row.written.values() for c in answer.cells)]
    for place, cell in cells.items():
        if cell.source and cell not in had:
            row.other_text[f"{place} of {other.file.name}"] = cell


def _merit(result: Result) -> tuple[int, ...]:
    attempted = sum(v.status in ("correct", "wrong", "crashed") for v in result.verdicts.values())
    length = sum(len(answer.text) for answer in result.written.values())
    return result.score, attempted, length, result.status == "ok"


def _total_merit(results: list[Result]) -> tuple[int, ...]:
    """Of the best notebook of each sitting. A tie goes to the newer edition."""
    best = {r.lesson and r.lesson.name: _merit(r)[:3] for r in sorted(results, key=_merit)}
    return *map(sum, zip(*best.values())), max(result.edition for result in results)
