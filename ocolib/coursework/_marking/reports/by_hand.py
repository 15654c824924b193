"""The two sheets that an instructor types in. Rows are added to them, and nothing is taken away."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ocolib.coursework._cells import words
from ocolib.coursework._marking.reports.outputs import as_text, shown
from ocolib.coursework._marking.reports.table import Row, Table
from ocolib.coursework._marking.result import Answer, Result
from ocolib.coursework._marking.submissions.students import Student
from ocolib.support.files import write_whole


class Mark(NamedTuple):
    points: float | None
    comment: str


class _Sheet:
    def __init__(self, path: Path, *headings: str) -> None:
        empty = None if path.exists() else f"{','.join(headings)}\r\n".encode("utf-8-sig")
        self._table = Table(path, "exercise", empty)
        self._at = {heading: self._table.column(heading) for heading in headings}

    def save(self) -> None:
        path, content = self._table.path, self._table.content()
        try:
            if not path.exists() or path.read_bytes() != content:
                write_whole(path, content)
        except PermissionError:
            raise ValueError(f"{path} cannot be added to: close it, and run this again") from None


class PointsSheet(_Sheet):
    """What each exercise is `worth`. A new one is worth 1."""

    def __init__(self, path: Path, due: Sequence[str]) -> None:
        super().__init__(path, "exercise", "points")
        table, self.worth = self._table, dict[str, float]()
        for row in table.rows:
            id, points = row[self._at["exercise"]], table.number(row, self._at["points"])
            if id in self.worth or points is None:
                raise table.error(row, f"{id} needs one row, with its points; 0 leaves it out")
            self.worth[id] = points
        self.not_due = [id for id in self.worth if id not in due]
        for id in due:
            if id not in self.worth:
                self.worth[id] = 1
                table.append({"exercise": id, "points": "1"})


class HandSheet(_Sheet):
    """Points and comments. A row's key says whose answer it is for, and which version of it."""

    def __init__(self, path: Path, students: Sequence[Student], points: PointsSheet) -> None:
        super().__init__(path, "exercise", "student", "points", "comment", "key")
        self.warnings: list[str] = []
        self._by_key = {_digest(student.key): student for student in students}
        self._by_label = {as_text(s.label).removeprefix("'"): s for s in students}
        self._rows: dict[tuple[Student | None, str], list[Row]] = {}
        table = self._table
        for row in table.rows:
            id, given = row[self._at["exercise"]], self._mark(row).points
            if given and 0 < (most := points.worth.get(id, given)) < given:
                where = points._table.path.name
                raise table.error(row, f"{id} is worth only {shown(most)}, as {where} says")
            self._rows.setdefault((self._student(row), id), []).append(row)
        if table.encoding[:3] != "utf":
            self.warnings.append(
                f"{path.name} was read as {table.encoding}. If letters are wrong, save it as UTF-8."
            )

    def marks(self, results: Sequence[Result]) -> dict[tuple[Student, str], Mark]:
        """What has been typed for these results. Each answer that has no row yet is given one."""
        marks, used = {}, set()
        pairs = [(found.id, result) for result in results for found in result.exercises]
        for id, result in sorted(pairs, key=lambda pair: pair[0]):
            student, version = result.student, _version(result, id)
            rows = self._rows.get((student, id), [])
            used.update(rows)
            fitting = [row for row in rows if self._key(row)[1] in (version, "") or not version]
            typed = [row for row in fitting if self._is_typed(row)]
            if len(typed) > 1:
                fault = f"line {typed[0].line} is for {student.label} and {id} too: keep one"
                raise self._table.error(typed[1], fault)
            if typed:
                marks[student, id] = self._mark(typed[0])
                continue
            self.warnings += [
                f"{student.label}'s answer to {id} has changed since you marked it in line "
                f"{row.line}. Mark it again, in its new row."
                for row in filter(self._is_typed, rows)
            ]
            if version and not fitting and (rows or needs_a_look(result, id)):
                self._add_row(rows, id, student, version)
        if idle := [
            row.line for row in self._table.rows if row not in used and self._is_typed(row)
        ]:
            self.warnings.append(
                f"Rows of {self._table.path.name} whose student or exercise is not in this run: "
                f"{len(idle)}, the first in line {idle[0]}. They are kept, and not counted."
            )
        return marks

    def _add_row(self, earlier: list[Row], id: str, student: Student, version: str) -> None:
        key = f"k{_digest(student.key)}-{version}"  # a letter first, or Excel may see a number
        if spare := [row for row in earlier if not self._is_typed(row)]:
            self._table.set(spare[0], self._at["key"], key)
        else:
            self._table.append({"exercise": id, "student": student.label, "key": key})

    def _student(self, row: Row) -> Student | None:
        keyed = self._by_key.get(self._key(row)[0])
        named = self._by_label.get(row[self._at["student"]].removeprefix("'"))
        if keyed and named and keyed.name != named.name:
            fault = f"the name is {named.label}'s, but the key is {keyed.label}'s: clear the key"
            raise self._table.error(row, f"{fault} if the name is right")
        return keyed or named

    def _key(self, row: Row) -> tuple[str, str]:
        person, _, version = row[self._at["key"]].removeprefix("k").partition("-")
        return person, version

    def _mark(self, row: Row) -> Mark:
        return Mark(self._table.number(row, self._at["points"]), row[self._at["comment"]])

    def _is_typed(self, row: Row) -> bool:
        return self._mark(row) != (None, "")


def needs_a_look(result: Result, id: str) -> bool:
    """Whether there is an answer to a written exercise, or something that could be one."""
    has_answer = id in result.written and bool(result.written[id].cells)
    return has_answer or bool(result.other_text or result.student.documents)


def _version(result: Result, id: str) -> str:
    """A digest of what the instructor reads to mark a written exercise. Others have none."""
    assert result.lesson is not None
    if id in result.lesson.answer_names:
        return ""
    cells = [*result.other_text.values(), *result.written.get(id, Answer("", [])).cells]
    texts = {_digest([words(cell.source), cell.attachments or None]) for cell in cells}
    contents = {file.digest for file in result.student.documents}
    return _digest(sorted(texts | contents))[:6]


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:10]
