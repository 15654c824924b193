"""Collect what a student wrote in words, so that none of it goes unseen."""

import re
from itertools import pairwise

from ocolib.coursework._cells import Cell, words
from ocolib.coursework._editions.lesson import (
    Lesson,
    exercises_set_by,
    lines_added,
    without_prompts,
)
from ocolib.coursework._marking.result import Answer, Result
from ocolib.coursework._marking.steps import is_python
from ocolib.coursework._registry import exercises_of

_MOST_NAMED = 5
_WORDS_OF_A_PROOF = 8


def read_prose(result: Result) -> None:
    """Fill in the written answers and the other text, and note what is out of place."""
    lesson, cells = result.lesson, result.cells
    assert lesson is not None
    accounted_for = lesson.added_questions(cells)
    for found in lesson.exercises:
        if found.answer is None:
            parts = lesson.written_parts(found.id, cells)
            accounted_for |= parts.keys()
            own = [cells[at]._replace(source=text) for at, text in parts.items() if text]
            result.written[found.id] = Answer(lesson.written_answer(found.id, cells), own)
    _read_other_text(result, lesson, accounted_for)
    if places := list(result.other_text):
        named = ", ".join(places[:_MOST_NAMED]).lower() + ", …" * (len(places) > _MOST_NAMED)
        start = words(result.other_text[places[0]].text)[:60].rstrip()
        result.note(f"There is work outside the answers' places, in {named}. It starts `{start}`.")


def _read_other_text(result: Result, lesson: Lesson, accounted_for: set[int]) -> None:
    cells = result.cells
    ours = {(cell.runs, words(cell.text)) for cell in [*lesson.cells, *lesson.solutions]}
    there = {words(cell.text) for cell in cells}
    edited = "\n\n".join(c.text for c in lesson.cells if words(c.text) not in there and not c.runs)
    for position, cell in enumerate(cells):
        if (cell.runs, words(cell.text)) in ours or not cell.source:
            continue
        if cell.kind != "code" and (id := _code_answer_in(cell, lesson)):
            kind = "Markdown" if cell.kind == "markdown" else "raw"
            result.note(
                f"Cell {position + 1} has code for {id}, but is a {kind} cell: it was not run."
            )
        elif position in accounted_for or (cell.runs and not _may_be_a_proof(result, position)):
            continue
        elif not cell.runs:
            between = lines_added(cell, edited) if edited else None
            cell = cell._replace(
                source=without_prompts(cell.source if between is None else between)
            )
        if cell.source:
            result.other_text[f"Cell {position + 1}"] = cell


def unknown_exercises(result: Result) -> list[str]:
    """Exercises that somebody has added to the handout, and that this run was not told of."""
    assert result.lesson is not None
    known = {found.id for found in result.lesson.exercises}
    ids = {id for cell in result.cells for id in exercises_set_by(cell)} - known
    return sorted(id for id in ids if id not in exercises_of(id))


def _code_answer_in(cell: Cell, lesson: Lesson) -> str:
    for id, name in lesson.answer_names.items():
        sign = rf"""^((def|class) {name}\b|{name} *=|check\(["']{id}["'])"""
        if cell.exercise == id or re.search(sign, cell.source, re.MULTILINE):
            return id
    return ""


def _may_be_a_proof(result: Result, position: int) -> bool:
    """Whether a code cell is or holds words, or is a calculation below a written question."""
    lesson, cells = result.lesson, result.cells
    assert lesson is not None
    if exercises_set_by(cells[position]) or cells[position].source.startswith("hint("):
        return False
    if not all(answer.cells for answer in result.written.values()):
        ours = "\n".join(cell.source for cell in [*lesson.cells, *lesson.solutions])
        comments = re.findall(r"(?m)^\s*#(.*)", cells[position].source)
        if sum(len(line.split()) for line in comments if line not in ours) >= _WORDS_OF_A_PROOF:
            return True
    starts = {a.text for a, b in pairwise(lesson.cells) if b.exercise in result.written}
    above = (c for c in reversed(cells[:position]) if c.exercise or c.text in lesson.given)
    last = next(above, Cell("", ""))
    is_below = last.exercise in result.written or last.text in starts
    return is_below or not is_python(cells[position].source)
