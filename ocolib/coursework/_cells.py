"""The lessons as notebooks: where they are, and which cells hold the answers."""

import ast
import re
import symtable
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import nbformat
from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode

from ocolib import _resources

PLACEHOLDER = "*Write your answer here.*"


def lesson_paths(wanted: Sequence[str] = ()) -> list[Path]:
    """The sittings in order: all, or those `wanted` by lesson (02), sitting (02b) or name."""
    # A name such as 01_regret-Copy1.ipynb is a student's copy, not a lesson.
    paths = sorted(_resources.NOTEBOOKS.glob("*.ipynb"))
    paths = [path for path in paths if re.fullmatch(r"\d\d[a-z]?_\w+", path.stem)]
    chosen = set()
    for name in wanted:
        matches = {path for path in paths if name.lower() in _names_of(path)}
        if not matches:
            known = ", ".join(path.stem for path in paths)
            raise ValueError(f"there is no lesson {name!r}; the lessons are {known}")
        chosen |= matches
    return sorted(chosen) or paths


def _names_of(sitting: Path) -> set[str]:
    """A lesson's first sitting has no letter in its file name, but answers to `a`."""
    number, letter = sitting.name[:2], sitting.name[2].replace("_", "a")
    numbers = {number, str(int(number))}
    return {sitting.name, sitting.stem, *numbers, *(each + letter for each in numbers)}


def solutions_path(lesson: Path) -> Path:
    return lesson.parent / "solutions" / lesson.name


def read(path: Path) -> NotebookNode:
    return nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)


def answer_cells(notebook: NotebookNode) -> dict[str, NotebookNode]:
    """The cells tagged `exercise` in one of our own notebooks, by exercise id."""
    tagged = (cell for cell in notebook.cells if "exercise" in cell.metadata.get("tags", []))
    return {cell.metadata["exercise"]: cell for cell in tagged}


class Names(NamedTuple):
    """The notebook-wide names of a cell. A function's own variables are not among them."""

    defined: set[str]
    used: set[str]
    imported: set[str]


def names_in(source: str) -> Names:
    """The names in a code cell, which has none if it is not Python."""
    names = Names(set(), set(), set())
    try:
        tree = ast.parse(TransformerManager().transform_cell(source))
        # Since Python 3.12 a comprehension's variables would pass for the cell's own.
        for node in ast.walk(tree):
            if isinstance(node, ast.ListComp | ast.SetComp):
                node.__class__ = ast.GeneratorExp  # type: ignore[assignment]
            elif isinstance(node, ast.DictComp):
                node.__dict__["elt"] = ast.Tuple([node.key, node.value])
                node.__class__ = ast.GeneratorExp  # type: ignore[assignment]
        top = symtable.symtable(ast.unparse(tree), "cell", "exec")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return names
    scopes = [top]
    for scope in scopes:
        scopes.extend(scope.get_children())
        for symbol in scope.get_symbols():
            if scope is top or symbol.is_global():
                flags = symbol.is_assigned(), symbol.is_referenced(), symbol.is_imported()
                for found, flag in zip(names, flags):
                    if flag:
                        found.add(symbol.get_name())
    return names
