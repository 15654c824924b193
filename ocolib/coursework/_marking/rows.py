"""Which rows the sheet has: each student is marked out of the edition that they were given."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from ocolib.coursework._cells import BACKUPS, read_cells
from ocolib.coursework._editions import Edition, recognise
from ocolib.coursework._editions.lesson import Lesson
from ocolib.coursework._feedback import say
from ocolib.coursework._marking.attempt import Result
from ocolib.coursework._marking.submissions import is_notebook


class Roll:
    """What a class handed in. `found` has an unmarked result for each notebook that counts."""

    def __init__(
        self, students: dict[str, list[Path]], course: list[Edition], wanted: Sequence[str]
    ) -> None:
        self._students, self._course, self._wanted = students, course, wanted
        notebooks = [
            notebook
            for student, files in students.items()
            for notebook in _notebooks(student, files, course)
        ]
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
                result.note(f"{result.file.name} is not one of the lessons.")
        self.found = [
            result
            for result, _ in notebooks
            if not (wanted and result.lesson) or result.lesson in self._due(result.edition, wanted)
        ]

    def rows(self, student: str) -> list[Result]:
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
            elif row.status == "missing" and (files := self._students[student]) and not results:
                row.note(f"No notebook of it among: {', '.join(f.name for f in files[:5])}.")
            row.notes += [note for stray in strays for note in stray.notes]
        return rows

    def _of_lesson(self, student: str, results: list[Result], names: list[str]) -> list[Result]:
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
                    row.note(f"{other.file.name} is of another edition, and did no better.")
            rows.append(row)
        return rows

    def _likeliest(self, student: str, number: str, editions: Iterable[int]) -> int:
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
        """These sittings in an edition. One that it lacks was then part of the sitting before."""
        due = set()
        for name in names:
            so_far = [s for s in self._course[edition] if name[:2] <= s.name[:3] <= name[:3]]
            due.update(so_far[-1:])
        return sorted(due, key=lambda lesson: lesson.name)


def _notebooks(
    student: str, files: list[Path], course: list[Edition]
) -> list[tuple[Result, dict[int, Lesson | None]]]:
    """A result for each of a student's notebooks, and the editions that it may be from."""
    by_lesson = defaultdict(list)
    for file in filter(is_notebook, files):
        result = Result(student, None, file)
        try:
            cells = read_cells(file)
        except ValueError as error:
            cells, result.status = [], "corrupt"
            result.note(f"{error}.")
        fits = recognise(file.name, cells, course)
        result.lesson = next(iter(fits.values()))
        by_lesson[result.lesson and result.lesson.number].append((result, fits))

    def standing(file: Path | None) -> int:
        """Whoever hands in a whole folder hands in its backups and our worked solutions too."""
        assert file is not None
        beside = file.parent.parent
        is_ours = file.parent.name == "solutions" and any(f.parent == beside for f in files)
        return 2 * is_ours + (BACKUPS in file.parts)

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
        say(f"{row.student} has {len(versions)} notebooks of {row.lesson.name}: the best counts.")
    for version in versions:
        row.written |= {id: t for id, t in version.written.items() if row.written.get(id) == ""}
    return row


def _merit(result: Result) -> tuple[int, ...]:
    attempted = sum(v.status in ("correct", "wrong", "crashed") for v in result.verdicts.values())
    return result.score, attempted, sum(map(len, result.written.values())), result.status == "ok"


def _total_merit(results: list[Result]) -> tuple[int, ...]:
    """Of the best notebook of each sitting. A tie goes to the newer edition."""
    best = {r.lesson and r.lesson.name: _merit(r)[:3] for r in sorted(results, key=_merit)}
    return *map(sum, zip(*best.values())), max(result.edition for result in results)
