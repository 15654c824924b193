"""Add up each student's points, from the checks and by hand."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ocolib.coursework._marking.reports.by_hand import Mark, needs_a_look
from ocolib.coursework._marking.reports.outputs import as_csv, shown
from ocolib.coursework._marking.result import Result
from ocolib.coursework._marking.submissions.companions import is_unopened
from ocolib.coursework._marking.submissions.students import Student


class Points(NamedTuple):
    """For one exercise. `earned` is None while an answer waits for the instructor."""

    earned: float | None
    most: float
    comment: str
    by_hand: bool


class Total:
    """All of one student's rows, and the `points` for each of their exercises."""

    def __init__(
        self,
        student: Student,
        rows: Sequence[Result],
        worth: Mapping[str, float],
        marks: Mapping[tuple[Student, str], Mark],
    ) -> None:
        self.student, self.rows = student, rows
        self.points: dict[str, Points] = {}
        for row in rows:
            for found in row.exercises:
                most, mark = worth[found.id], marks.get((student, found.id), Mark(None, ""))
                if mark.points is not None:
                    earned = min(mark.points, most)
                elif found.answer or not most or not needs_a_look(row, found.id):
                    earned = most * row.is_correct(found.id)
                else:
                    earned = None
                self.points[found.id] = Points(earned, most, mark.comment, mark.points is not None)
        self.earned = sum(points.earned or 0 for points in self.points.values())
        self.most = sum(points.most for points in self.points.values())
        self.waiting = [id for id, points in self.points.items() if points.earned is None]

    @property
    def reason_to_withhold(self) -> str:
        """Why this total should not go into a gradebook yet, if there is a reason."""
        if self.waiting:
            return f"{', '.join(self.waiting)} still to be marked by hand"
        for row in self.rows:
            # Points for a proof do not settle the code, which the instructor has not seen.
            checked = [self.points[e.id] for e in row.exercises if e.answer]
            if (trouble := _trouble(row)) and checked and not any(p.by_hand for p in checked):
                return f"{trouble}; mend it, or give points for a checked exercise by hand"
        has_points = any(points.by_hand for points in self.points.values())
        if not has_points and all(row.status == "missing" or not row.lesson for row in self.rows):
            return "no notebook that could be marked"
        return ""


def _trouble(row: Result) -> str:
    """Why a row may be worth more than its score."""
    if row.status in ("corrupt", "unrecognised", "error"):
        return f"a notebook has the status {row.status}"
    is_lacking = row.status == "missing" and any(map(is_unopened, row.student.files))
    return "an archive was not opened" * is_lacking


def totals_sheet(totals: Sequence[Total]) -> bytes:
    rows = (
        {
            "student": total.student.label,
            "id": total.student.id,
            "total": shown(total.earned),
            "out_of": shown(total.most),
            "percent": shown(100 * total.earned / total.most) if total.most else "",
            "pending": total.reason_to_withhold,
        }
        for total in totals
    )
    return as_csv(["student", "id", "total", "out_of", "percent", "pending"], rows)
