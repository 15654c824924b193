"""Fill one column of the gradebook that a platform exported, so that it can be imported again."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ocolib.coursework._marking.reports.matching import Matching
from ocolib.coursework._marking.reports.outputs import shown
from ocolib.coursework._marking.reports.table import Row, Table
from ocolib.coursework._marking.reports.totals import Total
from ocolib.coursework._marking.submissions.students import Student


class Request(NamedTuple):
    """The command's options: `match` and `groups` are headings, like `column`."""

    file: Path
    column: str
    out_of: float
    match: Sequence[str] = ()
    groups: str | None = None


class Gradebook:
    """Reads the file and finds the students' rows, so that a fault shows before any marking."""

    def __init__(self, request: Request, students: Sequence[Student]) -> None:
        self.file, self._out_of = request.file, request.out_of
        self._table = table = Table(request.file, request.column)
        self._column = table.column(request.column)
        self._id_column: int | None = None
        if request.groups:
            groups = table.column(request.groups)
            self._rows = {
                s: [row for row in table.rows if row[groups].casefold() == s.name.casefold()]
                for s in students
            }
            self._how = {
                s: table.header[groups] if self._rows[s] else "no row has this group"
                for s in students
            }
        else:
            others = [c for c in range(len(table.header.raw)) if c != self._column]
            chosen = [table.column(heading) for heading in request.match]
            matching = Matching(table, students, chosen or others, bool(chosen))
            self._rows = {student: [row] for student, row in matching.rows.items()}
            self._how, self._id_column = matching.how, matching.id_column
        if not any(self._rows.values()):
            raise ValueError(
                f"nobody matches a row of {request.file} ({students[0].label}: "
                f"{self._how[students[0]]}). Is it this assignment's? If a column has the names or "
                "ids that are listed above, name it with --match, or with --groups for teams"
            )

    def matches(self) -> Iterator[str]:
        yield f"Their rows in {self._table.path.name}:"
        for student, how in self._how.items():
            for row in self._rows.get(student, []):
                yield f"  {student.label}: line {row.line} ({self._described(row)}), by {how}"

    def filled(self, totals: Sequence[Total]) -> tuple[bytes, list[str]]:
        """The file with the totals in it, and what to tell the instructor."""
        table, comma = self._table, self._has_decimal_commas()
        matched = [total for total in totals if self._rows.get(total.student)]
        held = {t: reason for t in matched if (reason := t.reason_to_withhold or self._excuse(t))}
        replaced = []
        for total in (total for total in matched if total not in held):
            text = shown(self._out_of * total.earned / (total.most or 1))
            text = text.replace(".", "," if comma else ".")
            for row in self._rows[total.student]:
                if (was := row[self._column]) and not _is_same_number(was, text):
                    replaced.append(f"{total.student.label}: {was} becomes {text}")
                table.set(row, self._column, text)
        taken = {row for rows in self._rows.values() for row in rows}
        people = [row for row in table.rows if self._id_column is None or row[self._id_column]]
        lists = {
            "Replaced": replaced,
            "Not filled in": [f"{total.student.label}: {reason}" for total, reason in held.items()],
            "Handed in, but match nobody in the gradebook": [
                f"{student.label}: {how}"
                for student, how in self._how.items()
                if not self._rows.get(student)
            ],
            "In the gradebook, with nothing handed in under that name; left as they were": [
                f"line {row.line} ({self._described(row)})" for row in people if row not in taken
            ],
        }
        where = f"under {table.header[self._column]!r}, out of {shown(self._out_of)}"
        lines = [f"Students filled in {where}: {len(matched) - len(held)} of {len(totals)}."]
        for title, items in lists.items():
            lines += [f"{title}:", *(f"  {item}" for item in items)] if items else []
        return table.content(), lines

    def _excuse(self, total: Total) -> str:
        cells = [row[self._column] for row in self._rows[total.student]]
        return "excused in the gradebook" * any(re.match(r"(?i)ex(cused|empt|$)", c) for c in cells)

    def _described(self, row: Row) -> str:
        return "; ".join([cell for cell in row.cells if cell][:4])

    def _has_decimal_commas(self) -> bool:
        cells = (cell for row in self._table.rows for cell in row.cells)
        marks = Counter(
            m[1] for cell in cells if (m := re.fullmatch(r"\d+([.,])(\d\d?|\d{4,})", cell))
        )
        return marks[","] > marks["."]


def _is_same_number(first: str, second: str) -> bool:
    try:
        return float(first.replace(",", ".")) == float(second.replace(",", "."))
    except ValueError:
        return False
