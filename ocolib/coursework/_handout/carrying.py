"""Put a student's work into the lessons as they now are."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from nbformat import NotebookNode, v4

from ocolib.coursework._cells import Cell, as_cell, names_in, words
from ocolib.coursework._editions.lesson import Lesson
from ocolib.coursework._handout.folder import Notebook
from ocolib.coursework._handout.needs import needed, statements
from ocolib.coursework._handout.work import Work

_NEW_CELL = {"code": v4.new_code_cell, "markdown": v4.new_markdown_cell}


class Sitting:
    """A notebook of the current edition, blank or worked, that receives a student's cells."""

    def __init__(self, lesson: Lesson, notebook: NotebookNode) -> None:
        self.lesson, self.notebook, self.changed = lesson, notebook, False
        self._imports = {each.text for each in statements(lesson.imports)}

    @property
    def cells(self) -> list[Cell]:
        return [as_cell(cell) for cell in self.notebook.cells]

    def places(self) -> list[str]:
        """Prose after a pen-and-paper question would pass for its answer, so that is no place."""
        asked = {a.text for a, b in pairwise(self.lesson.cells) if b.exercise and b.kind != "code"}
        there = [cell.exercise or cell.text for cell in self.cells]
        ours = (cell.exercise or cell.text for cell in self.lesson.cells)
        return [place for place in ours if place in there and place not in asked]

    def take_written(self, id: str, work: Work) -> None:
        parts, attachments = [], {}
        for position, text in work.written[id].items():
            pictures = work.cells[position].attachments
            for name, picture in pictures.items() if isinstance(pictures, dict) else []:
                free = f"{position}-{name}" if name in attachments else name
                text = text.replace(f"attachment:{name}", f"attachment:{free}")
                attachments[free] = picture
            parts.append(text)
        answer = Cell("markdown", "\n\n".join(dict.fromkeys(parts)), id, attachments)
        so_far = self.lesson.written_parts(id, self.cells).values()
        if answer.source not in so_far:
            self._insert(id, [answer])

    def take(self, place: str, work: Work, had: Sequence[Cell]) -> set[int]:
        """Insert the work that stands at a place. Returns its cells, with those that it needs."""
        group = set(work.places[place])
        carried, support = self._with_support(place, group, work)
        cells = {position: work.cells[position] for position in carried}
        for position, texts in support.items():
            source = "\n".join(["# From the earlier notebook, for your code.", *texts])
            cells[position] = Cell("code", source)
        new = [cells[position]._replace(exercise="") for position in sorted(cells)]

        known = {each.text for cell in had if cell.runs for each in statements(cell.source)}
        texts_had = {words(cell.text) for cell in had}
        if all(words(cells[p].text) in texts_had for p in group if cells[p].runs) and all(
            each.text in known for cell in new if cell.runs for each in statements(cell.source)
        ):  # the code is there already
            new = [cell for cell in new if not cell.runs and words(cell.text) not in texts_had]
        elif name := self.lesson.answer_names.get(place):
            own = [p for p in sorted(group) if cells[p].runs and cells[p].exercise == place]
            own += [p for p in sorted(group) if name in names_in(cells[p].source).defined]
            if own:
                new[sorted(cells).index(own[0])] = cells[own[0]]._replace(exercise=place)
        if new:
            self._insert(place, self._fenced(place, new))
        return carried

    def _with_support(
        self, place: str, group: set[int], work: Work
    ) -> tuple[set[int], dict[int, list[str]]]:
        """The whole cells and the single statements that a group needs, and this sitting lacks."""
        own = work.answers | work.changed | work.added
        stubs = {cell.source for cell in work.lesson.cells if cell.exercise == place}
        code = {
            position: cell.source
            for position, cell in enumerate(work.cells)
            if cell.runs and (position < max(group) or position in own) and cell.source not in stubs
        }
        code[-1] = work.lesson.imports  # which marking runs, even if the student deleted them

        def lacking(roots: set[int], code: dict[int, str]) -> dict[int, list[str]]:
            found = needed(roots, code).items()
            return {
                p: t for p, texts in found if (t := [x for x in texts if x not in self._imports])
            }

        above = self.cells[: self._end_of(place)]
        here = {p - len(above): cell.source for p, cell in enumerate(above) if cell.runs}
        here |= {position: code[position] for position in group & code.keys()}
        if sum(lacking(group, code).values(), []) == sum(lacking(group, here).values(), []):
            return group, {}
        while helpers := (support := lacking(group, code)).keys() & work.added:
            group = group | helpers
        return group, support

    def _fenced(self, place: str, new: list[Cell]) -> list[Cell]:
        """An exercise may now stand above cells of ours that use the same names: save those."""
        cells, at = self.cells, self._index(place)
        ours = [(p, c) for p, c in enumerate(cells) if c.runs and c.text in self.lesson.given]
        above = set().union(*(s.defines for p, c in ours if p <= at for s in statements(c.source)))
        later = [c for p, c in ours if p > at or "explore(" in c.source]  # sliders run later
        read = set().union(*(s.reads for c in later for s in statements(c.source)))
        theirs = [s for cell in new if cell.runs for s in statements(cell.source)]
        taken = set().union(*(s.defines for s in theirs if s.text not in self._imports))
        if not (clashes := sorted(above & read & taken)):
            return new
        prefix = "lessons_"
        while any(prefix + name in taken for name in clashes):  # from an update before
            prefix += "_"
        names, spare = ", ".join(clashes), ", ".join(prefix + name for name in clashes)
        return [
            Cell("code", f"# Your code and the lesson use the same names.\n{spare} = {names}"),
            *new,
            Cell("code", f"# Give the lesson its names back.\n{names} = {spare}"),
        ]

    def _insert(self, place: str, new: list[Cell]) -> None:
        """A cell marked with the exercise takes its stub's place. Beside an answer, it is added."""
        nodes, at, end = self.notebook.cells, self._index(place), self._end_of(place)
        made = [_node(cell) for cell in new]
        stub = [words(cell.text) for cell in self.lesson.cells if cell.exercise == place]
        marked = [index for index, cell in enumerate(new) if cell.exercise]
        if marked and [words(as_cell(nodes[at]).text)] == stub:
            made[marked[0]].update({k: nodes[at][k] for k in ("id", "metadata") if k in nodes[at]})
            nodes[at : at + 1] = made
        else:
            nodes[end:end] = made
        self.changed = True

    def _index(self, place: str) -> int:
        return [cell.exercise or cell.text for cell in self.cells].index(place)

    def _end_of(self, place: str) -> int:
        """Where the lesson goes on after a place, and after what the student has there."""
        cells, at = self.cells, self._index(place)
        ours = (p for p, c in enumerate(cells) if c.exercise or c.text in self.lesson.given)
        return next((position for position in ours if position > at), len(cells))


def carry(source: Notebook, sittings: Sequence[Sitting], solved: bool) -> Iterator[str]:
    """Carry a notebook's work, and yield what became of it. If `solved`, our answers are not it."""
    if not source.lesson:
        yield f"Not carried: {source.fault or f'{source.name} is not one of the lessons'}."
        return
    work = Work(source.lesson, source.cells, solved)
    sittings = [sitting for sitting in sittings if sitting.lesson.number == source.lesson.number]
    # A cell that several sittings have, such as a heading, does not say where a note belongs.
    everywhere = [p for sitting in sittings for p in sitting.places() if p in sitting.lesson.given]
    carried: set[int] = set()
    for sitting in sittings:
        had, ids, before = sitting.cells, [], set(carried)
        for place in sitting.places():
            if everywhere.count(place) > 1:
                continue
            if work.written.get(place):
                sitting.take_written(place, work)
                carried.update(work.written[place])
            if work.places.get(place):
                carried |= sitting.take(place, work, had)
            if work.written.get(place) or work.answers.intersection(work.places.get(place, [])):
                ids.append(place)
        if others := len((carried - before) & (work.added | work.changed)):
            ids.append(f"{others} other cell{'s' * (others > 1)} of yours")
        if ids:
            yield f"Carried from {source.name} to {sitting.lesson.file}: {', '.join(ids)}."
    own = work.answers.union(work.changed, work.added, *work.written.values())
    for position in sorted(own - carried):
        what = "your changes to cell" if position in work.changed else "cell"
        start = words(source.cells[position].source)[:40]
        yield f"Not carried: {what} {position + 1} of {source.name}, which starts `{start}`."


def _node(cell: Cell) -> NotebookNode:
    node = _NEW_CELL.get(cell.kind, v4.new_raw_cell)(cell.source)
    if cell.kind == "code":
        node.metadata.tags = ["raises-exception"]  # so that it cannot stop Run All
    elif cell.attachments:
        node.attachments = cell.attachments
    return node
