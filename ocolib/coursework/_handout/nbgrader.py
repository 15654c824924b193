"""Turn a lesson into a source notebook for nbgrader."""

import ast
from itertools import takewhile
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from ocolib.coursework._registry import find


def as_nbgrader_source(lesson: NotebookNode, solutions: dict[str, NotebookNode]) -> NotebookNode:
    """Put the solutions in, between nbgrader's marks, with a one-point test after each."""
    cells = []
    for cell in lesson.cells:
        cells.append(cell)
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
        if (id := cell.metadata.get("exercise")) not in solutions:
            continue
        if cell.cell_type == "markdown":
            cell.source = solutions[id].source
            cell.metadata.nbgrader = _metadata(id, solution=True, grade=True, points=1)
            continue
        cell.source = _with_hidden_solution(cell.source, solutions[id].source)
        cell.metadata.nbgrader = _metadata(f"{id}-answer", solution=True)
        test = new_code_cell(
            f'from ocolib.coursework import check\n\ncheck("{id}", {find(id).answer}, strict=True)',
            id=f"test-{id}"[:64],
        )
        test.metadata.tags = ["raises-exception"]
        test.metadata.nbgrader = _metadata(id, grade=True, locked=True, points=1)
        cells.append(test)
    lesson.cells = cells
    return lesson


def _metadata(id: str, **settings: Any) -> dict[str, Any]:
    roles = dict.fromkeys(["grade", "locked", "solution", "task"], False)
    return {"schema_version": 3, "grade_id": id, **roles, **settings}


def _with_hidden_solution(stub: str, solution: str) -> str:
    """The lines that both start with, the rest of the stub as comments, and the solution's rest."""
    given, solved = (_without_check(source) for source in (stub, solution))
    shared = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(given, solved))))
    for keep in range(min(shared, len(solved) - 1), -1, -1):
        following = next(line for line in solved[keep:] if line.strip())
        indent = following.removesuffix(following.lstrip())
        if _parses([*solved[:keep], f"{indent}raise NotImplementedError()"]):
            break
    outline = [f"{indent}# {line.removeprefix(indent)}".rstrip() for line in given[keep:]]
    hidden = [f"{indent}### BEGIN SOLUTION", *solved[keep:], f"{indent}### END SOLUTION"]
    return "\n".join([*solved[:keep], *outline, *hidden])


def _without_check(source: str) -> list[str]:
    return source.strip().rpartition("\n")[0].rstrip().splitlines()


def _parses(lines: list[str]) -> bool:
    try:
        ast.parse("\n".join(lines))
    except SyntaxError:
        return False
    return True
