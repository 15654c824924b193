"""What to run of a student's notebook, and when to judge the answers, wherever they now are."""

import ast
import builtins
import functools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ocolib.coursework._cells import (
    NOT_PYTHON,
    Cell,
    Names,
    as_python,
    names_in,
    parsed,
    split_imports,
)
from ocolib.coursework._editions.lesson import Lesson

_MOST_BROKEN_BLOCKS = 20
_STARTS_A_BLOCK = re.compile(r"(?!(else|elif|except|finally)\b)[^\s#)\]}]")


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
        defined = _names(cell.source).defined
        for id, name in lesson.answer_names.items():
            if name in defined and steps[-1] != Judge(id, name):
                steps.append(Judge(id, name))
    return steps + [Judge(id, name, last=True) for id, name in lesson.answer_names.items()]


def _worth_running(lesson: Lesson, cells: Sequence[Cell]) -> list[tuple[int, Cell]]:
    """Whatever the student wrote or changed, and those of our cells that it may rely on."""
    code = {number: cell for number, cell in enumerate(cells, 1) if cell.kind == "code"}
    names = {number: _names(cell.source) for number, cell in code.items()}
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


def is_python(source: str) -> bool:
    try:
        parsed(source)
    except NOT_PYTHON:
        return False
    return True


@functools.lru_cache(4096)  # most cells are the same for the whole class
def _names(source: str) -> Names:
    return names_in(
        source if is_python(source) else "\n".join(filter(is_python, _statements(source)))
    )


@functools.lru_cache(4096)
def _statements(source: str) -> list[str]:
    """A cell in pieces, so that one which fails or never ends costs no answer beside it."""
    try:
        lines, broken = as_python(source).split("\n"), []
        for _ in range(_MOST_BROKEN_BLOCKS):
            try:
                body = ast.parse("\n".join(lines)).body
            except SyntaxError as error:
                broken.append(_cut_block(lines, (error.lineno or 1) - 1))
            else:
                return broken + [ast.unparse(part) for node in body for part in _parts(node)]
    except NOT_PYTHON:
        pass
    return [source]


def _cut_block(lines: list[str], at: int) -> str:
    """Take out the whole top-level statement around a line. Less could change what is left."""
    starts = [0, *(n for n, line in enumerate(lines) if _STARTS_A_BLOCK.match(line)), len(lines)]
    at = min(at, len(lines) - 1)
    start, end = max(n for n in starts if n <= at), min(n for n in starts if n > at)
    block = "\n".join(lines[start:end])
    del lines[start:end]
    return block


def _parts(node: ast.stmt) -> Iterator[ast.stmt]:
    """Each import on its own, also one that stands unused in a function."""
    if isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'":
        yield from (part for inner in node.body for part in _parts(inner))
        return
    if isinstance(node, ast.FunctionDef):
        used = {name.id for name in ast.walk(node) if isinstance(name, ast.Name)}
        body = [part for inner in node.body for part in split_imports(inner)]
        unused = [
            part
            for part in body
            if isinstance(part, ast.Import | ast.ImportFrom)
            and used.isdisjoint(names_in(ast.unparse(part)).imported)
        ]
        node.body = [part for part in body if part not in unused] or [ast.Pass()]
        # They are still tried, for the note, but leave the notebook's names as they are.
        for part in unused:
            part.names[0].asname = "_"
            yield part
    yield from split_imports(node)
