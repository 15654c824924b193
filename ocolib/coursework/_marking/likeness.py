"""Remark on answers that are the model solution, or the same as a classmate's. Marks stay."""

import ast
import functools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ocolib.coursework._cells import NOT_PYTHON, Cell, names_in, parsed, words
from ocolib.coursework._editions import Edition
from ocolib.coursework._marking.result import Result

# Words and symbols beyond the stub's. Two honest answers that are shorter often agree.
_TELLING_LENGTH = 10
_MOST_NAMED = 5
_INSIDE_THE_CHECKS = re.compile(r"coursework\W+(import\W+)?(lessons\b|_[a-z])")


def remark_on_likeness(rows: Sequence[Result], course: list[Edition]) -> None:
    models = defaultdict(list)
    for cell in (cell for edition in course for lesson in edition for cell in lesson.solutions):
        if cell.exercise:
            models[cell.exercise].append(cell)
    authors = defaultdict(list)
    for row in rows:
        as_model = []
        for id, cells in _telling_answers(row):
            if any(_essence([model]) <= _essence(cells) for model in models[id]):
                as_model.append(id)
            else:
                authors[id, words(" ".join(cell.text for cell in cells))].append(row)
        if as_model:
            row.remarks.append(f"The same as the model solution: {', '.join(as_model)}.")
        for number, cell in enumerate(row.cells, 1):
            if cell.runs and _INSIDE_THE_CHECKS.search(cell.source):
                row.remarks.append(f"Cell {number} imports from the checks' own code.")
    for (id, _), alike in authors.items():
        for row in alike:
            others = [other.student.label for other in alike if other.student is not row.student]
            more = f" and {len(others) - _MOST_NAMED} more" * (len(others) > _MOST_NAMED)
            if others:
                names = "; ".join(others[:_MOST_NAMED]) + more
                row.remarks.append(f"The answer to {id} is identical to that of {names}.")


def _telling_answers(row: Result) -> Iterator[tuple[str, list[Cell]]]:
    if not row.lesson or not row.cells:
        return
    stubs = {cell.exercise: cell.source for cell in row.lesson.cells}
    for found in row.lesson.exercises:
        if not (name := found.answer):
            cells = row.written[found.id].cells
        else:
            code = (c for c in row.cells if c.runs and name in c.source)
            code = (
                c for c in code if c.source != stubs[found.id] and c.text not in row.lesson.given
            )
            cells = [cell for cell in code if name in names_in(cell.source).defined][-1:]
        own = _tokens(" ".join(cell.text for cell in cells)) - _tokens(stubs[found.id])
        if own.total() >= _TELLING_LENGTH:
            yield found.id, cells


def _tokens(text: str) -> Counter[str]:
    return Counter(re.findall(r"\w+|\S", text))


def _essence(cells: Sequence[Cell]) -> set[str]:
    """Each cell's words, or its statements without comments, docstrings, prints and `check`."""
    return set().union(
        *(_statements(cell.source) if cell.runs else [words(cell.text)] for cell in cells)
    )


@functools.lru_cache(1024)
def _statements(source: str) -> set[str]:
    try:
        body = [statement for statement in parsed(source) if not isinstance(statement, ast.Expr)]
        for node in ast.walk(ast.Module(body, [])):
            if isinstance(node, ast.FunctionDef | ast.ClassDef) and ast.get_docstring(node):
                node.body = node.body[1:]
        return set(map(ast.dump, body))
    except NOT_PYTHON:
        return {source}
