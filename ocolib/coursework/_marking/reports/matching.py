"""Find each student's row in a gradebook, by id or else by name. In doubt, they have none."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ocolib.coursework._marking.reports.table import Row, Table
from ocolib.coursework._marking.submissions.students import Student

_PART_OF_A_NAME = re.compile(r"(?i)first|last|given|family|sur-?name|section|group|team")
_GIVEN_NAME = re.compile(r"(?i)first|given")
_TEAM = re.compile(r"(?i)group|team")


class Matching:
    """`rows` has the students who were matched, and `how` says for everybody how, or why not.

    Only the `columns` are looked at. If they were `chosen` by the instructor, they are trusted.
    """

    def __init__(
        self, table: Table, students: Sequence[Student], columns: Sequence[int], chosen: bool
    ) -> None:
        self._table = table
        self._names = self._index_names(columns, chosen)
        self.id_column = self._find_id_column(students, columns, chosen)
        self.rows: dict[Student, Row] = {}
        self.how = {student: self._match(student) for student in students}
        claims = Counter(self.rows.values())
        for student, row in list(self.rows.items()):
            if claims[row] > 1:
                self.how[student] = f"line {row.line} fits somebody else too"
                del self.rows[student]

    def _match(self, student: Student) -> str:
        named = self._named(student)
        for column, heading in enumerate(self._table.header.cells):
            if _TEAM.search(heading) and any(r[column] == student.name for r in self._table.rows):
                return f"this is a team under {heading!r}, which --groups can name"
        if student.id and self.id_column is not None:
            rows, how = self._with_id(student, self.id_column), self._table.header[self.id_column]
            if rows and named and named.keys().isdisjoint(rows):
                return f"the id is in line {rows[0].line}, but the name in {next(iter(named)).line}"
            if not rows:
                return f"no row has the id {student.id} under {how!r}"
        else:
            rows, how = list(named), next(iter(named.values()), "")
            if len(headings := sorted(set(named.values()))) > 1:
                raise self._which(*headings[:2])
        if len(rows) > 1:
            return f"lines {' and '.join(str(row.line) for row in rows[:3])} fit equally well"
        if not rows:
            return "no row has this name"
        self.rows[student] = rows[0]
        return how

    def _named(self, student: Student) -> dict[Row, str]:
        found = (self._names.get(form, {}) for name in student.aliases for form in _forms(name))
        return next(filter(None, found), {})

    def _with_id(self, student: Student, column: int) -> list[Row]:
        """A word may stand before the id, as in `Participant 101`."""
        pattern = re.compile(rf"(\D+\s|#)?{re.escape(student.id)}")
        return [row for row in self._table.rows if pattern.fullmatch(row[column])]

    def _find_id_column(
        self, students: Sequence[Student], columns: Sequence[int], chosen: bool
    ) -> int | None:
        """The column with most of the students' ids. A few in a column of scores are chance."""
        students = [student for student in students if student.id]
        found = {c: {s: rows for s in students if (rows := self._with_id(s, c))} for c in columns}
        support = {
            column: (len(rows), sum(rows[s][0] in self._named(s) for s in rows))
            for column, rows in found.items()
        }
        best = max(support, key=support.__getitem__)
        ids, confirmed = support[best]
        if not ids or not (chosen or (ids > len(students) / 2 and (confirmed or ids > 2))):
            return None
        for column, others in found.items():
            if support[column] == support[best] and others != found[best]:
                raise self._which(self._table.header[best], self._table.header[column])
        return best

    def _which(self, first: str, second: str) -> ValueError:
        return ValueError(
            f"in {self._table.path}, both {first!r} and {second!r} could say whose a row is: "
            "name one with --match"
        )

    def _index_names(self, columns: Sequence[int], chosen: bool) -> dict[str, dict[Row, str]]:
        """For each form of a name, the rows that have it, in one column or two, and under what."""
        header = self._table.header
        alone = [(c,) for c in columns if chosen or not _PART_OF_A_NAME.search(header[c])]
        names: dict[str, dict[Row, str]] = defaultdict(dict)
        for group in [*alone, *pairwise(columns)]:
            headings = [header[column] for column in group]
            given = [] if chosen else [bool(_GIVEN_NAME.search(heading)) for heading in headings]
            for row in self._table.rows:
                cells = [row[column].removeprefix("#") for column in group]
                is_a_score = not chosen and re.fullmatch(r"[\d.,]{1,5}", "".join(cells))
                for name in [] if is_a_score else _names_in(cells, given):
                    # Usernames such as j.li and jli are different people's.
                    for form in _forms(name)[: None if " " in name else 1]:
                        names[form].setdefault(row, " and ".join(headings))
        return names


def _names_in(cells: list[str], is_given_name: list[bool]) -> list[str]:
    """The ways to read a name from one cell or two: in both orders, unless a heading settles it."""
    if len(cells) == 1 and re.fullmatch(r"\S+@\S+", cells[0]):
        return [cells[0], cells[0].partition("@")[0]]
    parts = cells[0].split(",") if len(cells) == 1 else cells
    orders = [" ".join(parts), " ".join(reversed(parts))]
    if len(cells) == 2 and any(is_given_name):
        orders = [orders[is_given_name.index(True)]]
    return orders if all(map(_letters, parts)) else []


def _forms(name: str) -> list[str]:
    """A name as it is, and then with only its letters, as a file's name may have it."""
    exact = " ".join(unicodedata.normalize("NFC", name).casefold().split())
    return [f"={exact}", _letters(name)] if _letters(name) else [f"={exact}"]


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))
