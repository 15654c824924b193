"""From the marked rows to all that the instructor gets."""

from collections import Counter
from collections.abc import Sequence

from ocolib.coursework._feedback import say
from ocolib.coursework._marking.reports.by_hand import HandSheet, PointsSheet
from ocolib.coursework._marking.reports.gradebook import Gradebook, Request
from ocolib.coursework._marking.reports.outputs import Outputs
from ocolib.coursework._marking.reports.pages import write_pages
from ocolib.coursework._marking.reports.sheet import marks_sheet
from ocolib.coursework._marking.reports.totals import Total, totals_sheet
from ocolib.coursework._marking.result import Result
from ocolib.coursework._marking.submissions.students import Student


class Report:
    """Is made before the marking, so that a fault in the instructor's files costs no waiting."""

    def __init__(
        self, students: Sequence[Student], outputs: Outputs, gradebook: Request | None
    ) -> None:
        self._students, self._outputs = students, outputs
        HandSheet(outputs.by_hand, students, PointsSheet(outputs.points, []))
        self._gradebook = gradebook and Gradebook(gradebook, students)
        if self._gradebook:
            say("\n".join(self._gradebook.matches()))

    def write(self, rows: Sequence[Result]) -> None:
        outputs = self._outputs
        sheet = outputs.write(outputs.sheet, marks_sheet(rows))
        # The sheets are read afresh: the instructor may have saved them meanwhile.
        due = [found.id for row in rows for found in row.exercises]
        points = PointsSheet(outputs.points, due)
        by_hand = HandSheet(outputs.by_hand, self._students, points)
        marks = by_hand.marks(rows)
        points.save()
        by_hand.save()
        totals = [
            Total(student, [row for row in rows if row.student is student], points.worth, marks)
            for student in self._students
        ]
        write_pages(totals, outputs)
        sums = outputs.write(outputs.totals, totals_sheet(totals))

        statuses = Counter(row.status for row in rows)
        counts = ", ".join(f"{count} {status}" for status, count in statuses.items())
        say(f"Students: {len(totals)}. Rows: {counts}.")
        say(f"Marks are in {sheet}, totals in {sums}, and feedback pages in {outputs.feedback}.")
        say(f"Due: {', '.join(dict.fromkeys(row.lesson.name for row in rows if row.lesson))}.")
        if pending := sum(bool(total.reason_to_withhold) for total in totals):
            say(f"Totals that are not final, for the reason under `pending`: {pending}.")
        if noted := sum(bool(row.notes or row.remarks) for row in rows):
            say(f"Rows with something under `notes`: {noted}.")
        if points.not_due:
            say(f"In {outputs.points.name}, but not in this run: {', '.join(points.not_due)}.")
        for warning in by_hand.warnings:
            say(warning)
        if waiting := sum(len(total.waiting) for total in totals):
            say(
                f"Pen-and-paper answers for you to mark: {waiting}. Read them in {outputs.answers},"
            )
            say(f"type points and comments in {outputs.by_hand}, and run this command again.")
            say(f"{outputs.points} sets what each exercise is worth.")
        if self._gradebook:
            content, lines = self._gradebook.filled(totals)
            filled = outputs.write(outputs.gradebook(self._gradebook.file), content)
            say("\n".join([*lines, f"The file to import is {filled}."]))
