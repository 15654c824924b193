"""Recognise the lesson in a student's notebook, and find the answers wherever they now are."""

import ast
import builtins
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from IPython.core.inputtransformer2 import TransformerManager

from ocolib.coursework._cells import PLACEHOLDER, names_in
from ocolib.coursework._handout.files import LEFT_OUT
from ocolib.coursework._marking.submissions import Cell, read_cells
from ocolib.coursework._registry import exercises_of


class Run(NamedTuple):
    """A step of marking: run some code of the cell with this number, counted from 1."""

    cell: int
    source: str


class Judge(NamedTuple):
    """A step of marking: check the value of an expression as the answer to an exercise."""

    id: str
    expression: str
    last: bool = False


class Lesson:
    """A lesson as it was handed out."""

    def __init__(self, path: Path) -> None:
        self.name = path.stem
        self.cells = read_cells(path)
        declared = exercises_of(self.name)
        self.exercises = [declared[cell.exercise] for cell in self.cells if cell.exercise]
        self.answer_names = {found.id: found.answer for found in self.exercises if found.answer}
        self._imports = next((cell.source for cell in self.cells if cell.kind == "code"), "")
        self._given = {_text(cell) for cell in self.cells if not cell.exercise}

    def evidence(self, path: Path, cells: Sequence[Cell]) -> tuple[int, ...]:
        """Signs, strongest first, that a notebook is this lesson. All are zero if it is not."""
        code = [cell.source for cell in cells if cell.kind == "code"]
        ids = {cell.exercise for cell in cells}
        ids.update(re.findall(r"""check\(\s*["']([\w-]+)""", "\n".join(code)))
        shared = len(self._given.intersection(map(_text, cells)))
        defined = sum(
            bool(re.search(rf"^(def |class )?{name}\b", "\n".join(code), re.MULTILINE))
            for name in self.answer_names.values()
        )
        return (
            sum(found.id in ids for found in self.exercises),
            self.name in path.name.lower(),
            shared if shared > 2 else 0,  # all lessons have their imports and a heading in common
            defined,
        )

    def written_answer(self, id: str, cells: Sequence[Cell]) -> str:
        """The text in the exercise's cell, and in new cells between its question and the next."""
        position = [cell.exercise for cell in self.cells].index(id)
        question = _text(self.cells[position - 1])
        parts, inside = [], False
        for cell in cells:
            if cell.exercise == id:
                inside = True
            elif cell.exercise or _text(cell) in self._given:
                inside = _text(cell) == question
                continue
            elif cell.kind == "code" and re.search(r"^\s*[^#\s]", cell.source, re.MULTILINE):
                continue  # but a cell of nothing but comments is prose
            elif _text(cell).startswith(question):  # answered in the question's own cell
                inside, cell = True, cell._replace(source=_text(cell).removeprefix(question))
            if inside:
                text = cell.source.replace(PLACEHOLDER, "").replace("YOUR ANSWER HERE", "")
                parts.append(text.strip())
        return "\n\n".join(dict.fromkeys(filter(None, parts)))

    def steps(self, cells: Sequence[Cell]) -> list[Run | Judge]:
        """How to mark a notebook.

        An answer is judged wherever it is defined or checked, so that a second copy of its cell
        does no harm, and again at the end, when any helper that it needs exists too.
        """
        steps: list[Run | Judge] = [Run(0, self._imports)]
        for number, cell in self._worth_running(cells):
            for source in _statements(cell.source):
                if checked := self._check_in(source):
                    steps.append(checked)
                else:
                    steps.append(Run(number, source))
            defined = names_in(cell.source).defined
            for id, name in self.answer_names.items():
                if name in defined and steps[-1] != Judge(id, name):
                    steps.append(Judge(id, name))
        return steps + [Judge(id, name, last=True) for id, name in self.answer_names.items()]

    def _worth_running(self, cells: Sequence[Cell]) -> list[tuple[int, Cell]]:
        """Whatever the student wrote or changed, and those of our cells that it may rely on."""
        code = {number: cell for number, cell in enumerate(cells, 1) if cell.kind == "code"}
        names = {number: names_in(cell.source) for number, cell in code.items()}
        always_there = set(dir(builtins)).union(*names_in(self._imports))
        chosen: set[int] = set()
        more = {number for number, cell in code.items() if _text(cell) not in self._given}
        while more:
            chosen |= more
            needed = set().union(*(names[number].used for number in more)) - always_there
            # A cell that only uses a name may still change the object, as `append` does.
            more = {n for n in code.keys() - chosen if any(needed & some for some in names[n])}
        return [(number, code[number]) for number in sorted(chosen)]

    def _check_in(self, statement: str) -> Judge | None:
        """We make the student's call of `check` ourselves: it may name a renamed answer."""
        if not statement.startswith("check("):
            return None
        try:
            match ast.parse(statement).body:
                case [ast.Expr(ast.Call(ast.Name(), [ast.Constant(str(id)), answer]))]:
                    return Judge(id, ast.unparse(answer)) if id in self.answer_names else None
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            pass
        return None


def _text(cell: Cell) -> str:
    """A cell's source, less what `ocolib copy` does to links."""
    if cell.kind == "code":
        return cell.source
    return re.sub(r"!?\[([^\[\]]*)\]\([^)\s]*\)", r"\1", cell.source).replace(LEFT_OUT, "")


def _statements(source: str) -> list[str]:
    """A cell in pieces, so that an endless loop at its end does not cost the answer above it."""
    try:
        python = TransformerManager().transform_cell(source)
        return [ast.unparse(statement) for statement in ast.parse(python).body]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return [source]
