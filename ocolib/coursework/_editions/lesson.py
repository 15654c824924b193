"""One sitting of one edition, and what in a student's notebook is not its own."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from ocolib.coursework._cells import (
    LEFT_OUT,
    PLACEHOLDER,
    Cell,
    cells_in,
    names_in,
    without_links,
    words,
)
from ocolib.coursework._registry import Exercise, exercises_of

_TELLING_LENGTH = 15


class Evidence(NamedTuple):
    """Signs, strongest first, that a notebook is a certain sitting. All are zero if it is not."""

    ids: int
    named: bool
    shared: int
    defined: int


class Lesson:
    """A sitting as it was handed out."""

    def __init__(self, file: str, cells: list[Cell], solutions: bytes | None = None) -> None:
        self.file, self.name, self.number = file, file.removesuffix(".ipynb"), file[:2]
        self.solutions = cells_in(solutions, f"solutions/{file}") if solutions else []
        self.imports = next((cell.source for cell in cells if cell.kind == "code"), "")
        self.cells: list[Cell] = []
        self.exercises: list[Exercise] = []
        self.extend(cells, exercises_of(self.name))

    def extend(self, cells: list[Cell], declared: dict[str, Exercise]) -> None:
        """Add cells at the end, with those of the exercises that they set."""
        self.cells += cells
        self.exercises += [declared[cell.exercise] for cell in cells if cell.exercise in declared]
        self.answer_names = {found.id: found.answer for found in self.exercises if found.answer}
        self.given = {cell.text for cell in self.cells if not cell.exercise}

    def evidence(self, file: str, cells: Sequence[Cell]) -> Evidence:
        code = "\n".join(cell.source for cell in cells if cell.kind == "code")
        ids = {cell.exercise for cell in cells} | checked_in(code)
        shared = len(self.given.intersection(cell.text for cell in cells))
        return Evidence(
            sum(found.id in ids for found in self.exercises),
            self.name in file.lower(),
            shared if shared > 2 else 0,  # all lessons have their imports and a heading in common
            sum(
                name in code and bool(re.search(rf"^(def |class )?{name}\b", code, re.MULTILINE))
                for name in self.answer_names.values()
            ),
        )

    def compare(self, cells: Sequence[Cell]) -> tuple[int, int]:
        """How many of this sitting's cells a notebook has unchanged, and how many it has not."""
        ours = {cell.text for cell in self.cells} - {PLACEHOLDER, ""}
        shared = len(ours.intersection(cell.text for cell in cells))
        return shared, len(ours) - shared

    def has_only_our_code(self, cells: Sequence[Cell]) -> bool:
        """Whether a notebook's code is all as it was handed out, the exercises' stubs included."""
        return [c.source for c in cells if c.runs] == [c.source for c in self.cells if c.runs]

    def question(self, id: str) -> str:
        return self.cells[[cell.exercise for cell in self.cells].index(id) - 1].text

    def written_parts(self, id: str, cells: Sequence[Cell]) -> dict[int, str]:
        """The exercise's cell, and new prose in its question or before the next, by position."""
        question = self.question(id)
        is_intact = any(cell.text.startswith(question) for cell in cells)
        added_questions = self.added_questions(cells)
        parts, inside = {}, False
        for position, cell in enumerate(cells):
            text = cell.source
            if cell.exercise == id:
                inside = True
            elif cell.exercise or cell.text in self.given or position in added_questions:
                inside = cell.text == question
                continue
            elif cell.runs:
                continue
            elif cell.text.startswith(question):  # answered in the question's own cell
                inside, text = True, _after(question, cell)
            elif not is_intact and (between := lines_added(cell, question)) is not None:
                inside, text = True, between
            if inside:
                parts[position] = without_prompts(text)
        return parts

    def added_questions(self, cells: Sequence[Cell]) -> set[int]:
        """Where prose stands before an exercise that somebody has added to the handout."""
        ours = exercises_of(self.name).keys()
        names = {name for id, name in self.answer_names.items() if id not in ours}
        return {
            position
            for position, (cell, after) in enumerate(pairwise(cells))
            if not (cell.runs or cell.exercise or cell.text in self.given)
            if exercises_set_by(after) - ours or (names and names & names_in(after.source).defined)
        }

    def written_answer(self, id: str, cells: Sequence[Cell]) -> str:
        question = self.question(id)
        parts = (
            without_links(text)
            if cells[position].exercise != id and cells[position].text.startswith(question)
            else text
            for position, text in self.written_parts(id, cells).items()
        )
        return "\n\n".join(dict.fromkeys(filter(None, parts)))


def checked_in(code: str) -> set[str]:
    """The exercises that some code calls `check` on."""
    return set(re.findall(r"""check\(\s*["']([\w-]+)""", code))


def exercises_set_by(cell: Cell) -> set[str]:
    return ({cell.exercise} - {""}) | (checked_in(cell.source) if cell.runs else set())


def without_prompts(text: str) -> str:
    return text.replace(PLACEHOLDER, "").replace("YOUR ANSWER HERE", "").strip()


def lines_added(cell: Cell, original: str) -> str | None:
    """What was typed into some prose of ours, or into a piece of it. None if this is neither."""
    ours, theirs = ([words(line) for line in text.split("\n")] for text in (original, cell.text))
    kept: list[str | None] = list(cell.source.split("\n"))
    for _, start, size in SequenceMatcher(None, ours, theirs, autojunk=False).get_matching_blocks():
        # A line such as `$$` is in both by chance.
        if sum(map(len, theirs[start : start + size])) > _TELLING_LENGTH:
            kept[start : start + size] = [None] * size
    if None in kept:
        return re.sub(r"\n{3,}", "\n\n", "\n".join(line or "" for line in kept))
    blocks = SequenceMatcher(None, original.split(), cell.text.split()).get_matching_blocks()
    return cell.source if sum(size for *_, size in blocks) > 0.9 * len(original.split()) else None


def _after(question: str, cell: Cell) -> str:
    """The rest of a cell that starts with a question, with its links and pictures."""
    for end in range(len(question), len(cell.source)):
        if without_links(cell.source[:end]) == question:
            return cell.source[end:].removeprefix(LEFT_OUT)
    return cell.text.removeprefix(question)
