"""What to run of a student's notebook, and when to judge the answers, wherever they now are."""

import ast
import builtins
from collections.abc import Sequence
from typing import NamedTuple

from ocolib.coursework._cells import NOT_PYTHON, Cell, names_in, parsed
from ocolib.coursework._editions.lesson import Lesson


class Run(NamedTuple):
    """A step of marking: run some code of the cell with this number, counted from 1."""

    cell: int
    source: str


class Judge(NamedTuple):
    """A step of marking: check the value of an expression as the answer to an exercise."""

    id: str
    expression: str
    last: bool = False


def steps_to_mark(lesson: Lesson, cells: Sequence[Cell]) -> list[Run | Judge]:
    """How to mark a notebook.

    An answer is judged wherever it is defined or checked, so that a second copy of its cell
    does no harm, and again at the end, when any helper that it needs exists too.
    """
    steps: list[Run | Judge] = [Run(0, lesson.imports)]
    for number, cell in _worth_running(lesson, cells):
        for source in _statements(cell.source):
            steps.append(_check_in(lesson, source) or Run(number, source))
        defined = names_in(cell.source).defined
        for id, name in lesson.answer_names.items():
            if name in defined and steps[-1] != Judge(id, name):
                steps.append(Judge(id, name))
    return steps + [Judge(id, name, last=True) for id, name in lesson.answer_names.items()]


def _worth_running(lesson: Lesson, cells: Sequence[Cell]) -> list[tuple[int, Cell]]:
    """Whatever the student wrote or changed, and those of our cells that it may rely on."""
    code = {number: cell for number, cell in enumerate(cells, 1) if cell.kind == "code"}
    names = {number: names_in(cell.source) for number, cell in code.items()}
    always_there = set(dir(builtins)).union(*names_in(lesson.imports))
    chosen: set[int] = set()
    more = {number for number, cell in code.items() if cell.text not in lesson.given}
    while more:
        chosen |= more
        needed = set().union(*(names[number].used for number in more)) - always_there
        # A cell that only uses a name may still change the object, as `append` does.
        more = {n for n in code.keys() - chosen if any(needed & some for some in names[n])}
    return [(number, code[number]) for number in sorted(chosen)]


def _check_in(lesson: Lesson, statement: str) -> Judge | None:
    """We make the student's call of `check` ourselves: it may name a renamed answer."""
    if not statement.startswith("check("):
        return None
    try:
        match ast.parse(statement).body:
            case [ast.Expr(ast.Call(ast.Name(), [ast.Constant(str(id)), answer]))]:
                return Judge(id, ast.unparse(answer)) if id in lesson.answer_names else None
    except NOT_PYTHON:
        pass
    return None


def _statements(source: str) -> list[str]:
    """A cell in pieces, so that an endless loop at its end does not cost the answer above it."""
    try:
        return [ast.unparse(statement) for statement in parsed(source)]
    except NOT_PYTHON:
        return [source]
