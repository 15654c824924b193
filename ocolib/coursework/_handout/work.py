"""Tell a student's work from the lesson around it, and say where each cell of it belongs."""

from collections import defaultdict
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from ocolib.coursework._cells import Cell, names_in, words
from ocolib.coursework._editions.lesson import Lesson, exercises_set_by


class Work:
    """Cells go by their positions. A place is an exercise's id, or the text of a lesson's cell.

    Attributes
    ----------
    written
        For each pen-and-paper exercise, the parts of its answer.
    places
        For each place, the student's other cells that stand there.
    answers, changed, added
        Those other cells, sorted: answers in code, our cells with changes, and the rest.
    """

    def __init__(self, lesson: Lesson, cells: Sequence[Cell], solved: bool) -> None:
        self.lesson, self.cells = lesson, cells
        models = [cell for cell in lesson.solutions if cell.exercise] if solved else []
        ours = {words(cell.text): cell for cell in [*lesson.cells, *models]}
        regions = {
            e.id: lesson.written_parts(e.id, cells) for e in lesson.exercises if not e.answer
        }
        self.written = {
            id: {p: text for p, text in parts.items() if text and words(cells[p].text) not in ours}
            for id, parts in regions.items()
        }
        self.places: dict[str, list[int]] = defaultdict(list)
        self.answers: set[int] = set()
        self.changed: set[int] = set()
        self.added: set[int] = set()

        gone = [ours[text] for text in sorted(ours.keys() - {words(cell.text) for cell in cells})]
        asks = {cell.text: after.exercise for cell, after in pairwise(lesson.cells)}
        place = ""
        for position, cell in enumerate(cells):
            if ids := [id for id, parts in regions.items() if position in parts]:
                place = ids[0]
            elif same := ours.get(words(cell.text)):
                place = same.exercise or asks.get(same.text) or same.text
            elif not cell.source:
                continue
            elif ids := self._answered_by(cell):
                self.answers.add(position)
                for place in ids:
                    self.places[place].append(position)
            elif was := _likest(cell, gone):
                self.changed.add(position)
                self.places[was.text].append(position)
                place = (
                    was.text if asks.get(was.text) in regions else asks.get(was.text) or was.text
                )
            else:
                self.added.add(position)
                self.places[place].append(position)

    def _answered_by(self, cell: Cell) -> list[str]:
        """The exercises that marking would judge this cell on."""
        defined = names_in(cell.source).defined if cell.runs else set()
        ids = exercises_set_by(cell)
        return [id for id, name in self.lesson.answer_names.items() if id in ids or name in defined]


def _likest(cell: Cell, gone: Sequence[Cell]) -> Cell | None:
    """The cell of the lesson that this is a changed version of, if any."""

    def likeness(other: Cell) -> float:
        return SequenceMatcher(None, cell.text.split(), other.text.split()).ratio()

    candidates = [other for other in gone if other.kind == cell.kind and not other.exercise]
    best = max(candidates, key=likeness, default=None)
    return best if best and likeness(best) > 0.6 else None
