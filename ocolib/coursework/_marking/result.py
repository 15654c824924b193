"""What marking finds in one notebook."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ocolib.coursework._cells import Cell
from ocolib.coursework._editions.lesson import Lesson
from ocolib.coursework._judging import Verdict
from ocolib.coursework._marking.submissions.files import File
from ocolib.coursework._marking.submissions.students import Student
from ocolib.coursework._registry import Exercise


class Answer(NamedTuple):
    """A pen-and-paper answer: its text for the sheet, and its cells with their pictures."""

    text: str
    cells: list[Cell]


@dataclass(eq=False)
class Result:
    """A row of the marks sheet. There is no `lesson` if no file shows which it might be.

    Attributes
    ----------
    other_text
        What else the student wrote in words, by where it stands.
    notes, remarks
        The student reads the notes. The remarks are for the instructor alone.
    """

    student: Student
    lesson: Lesson | None
    file: File | None = None
    status: str = "ok"
    edition: int = 0
    cells: list[Cell] = field(default_factory=list)
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    written: dict[str, Answer] = field(default_factory=dict)
    other_text: dict[str, Cell] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def exercises(self) -> list[Exercise]:
        return self.lesson.exercises if self.lesson else []

    @property
    def score(self) -> int:
        return sum(map(self.is_correct, self.verdicts))

    @property
    def max_score(self) -> int:
        return len(self.lesson.answer_names) if self.lesson else 0

    def is_correct(self, id: str) -> bool:
        return id in self.verdicts and self.verdicts[id].status == "correct"

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
