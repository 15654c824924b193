"""The lessons as we wrote them, even where somebody has worked in a checkout's notebooks/."""

import ast
import json
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ocolib import _resources
from ocolib.coursework._cells import (
    NOT_PYTHON,
    PLACEHOLDER,
    Cell,
    as_cell,
    cells_in,
    json_in,
    names_in,
    parsed,
)
from ocolib.coursework._editions.lesson import Lesson
from ocolib.coursework._editions.record import records


def original(path: Path) -> bytes | None:
    """A lesson's content without answers. None if it has some, and no clean version is found.

    An author's changes count, committed or not. A file with answers gives way to a clean version.
    """
    content = path.read_bytes()
    cells = _readable(content)
    solved = cells is None or any(map(_is_filled_in, cells))
    for clean in _other_versions(path.name, content, cells or []):
        clean_cells = _readable(clean)
        if clean_cells is not None and not any(map(_is_filled_in, clean_cells)):
            worked = solved or _is_students(cells or [], Lesson(path.name, clean_cells))
            return clean if worked else content
    return None if solved else content


def git(*arguments: str) -> bytes:
    """What git prints in the checkout; nothing if it fails, or if this is no clone."""
    root = _resources.NOTEBOOKS.parent
    if (root / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            command = ["git", *arguments]
            return subprocess.run(command, cwd=root, capture_output=True, check=True).stdout
    return b""


def _other_versions(name: str, content: bytes, cells: Sequence[Cell]) -> Iterator[bytes]:
    for commit in "HEAD", "@{upstream}":
        yield git("show", f"{commit}:notebooks/{name}")
    for files in records()[-1:]:
        known = {cell.exercise for n in files if n[:2] == name[:2] for cell in cells_in(files[n])}
        # A lesson with exercises that the record lacks is newer than the record.
        if name in files and known.issuperset(cell.exercise for cell in cells):
            yield _with_outputs(files[name], content if cells else files[name])


def _with_outputs(recorded: bytes, worked: bytes) -> bytes:
    """The record has no pictures, but a worked notebook has those of the cells that they share."""
    notebook = json_in(recorded)
    outputs = {as_cell(cell).source: cell.get("outputs", []) for cell in json_in(worked)["cells"]}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell["outputs"] = outputs.get(as_cell(cell).source, [])
    return json.dumps(notebook).encode()


def _readable(content: bytes) -> list[Cell] | None:
    try:
        return cells_in(content)
    except ValueError:  # as after a conflict in git
        return None


def _is_filled_in(cell: Cell) -> bool:
    """Whether this is an exercise's cell with no gap left in it."""
    if not cell.exercise:
        return False
    if cell.kind != "code":
        return cell.source != PLACEHOLDER
    try:
        nodes = [node for statement in parsed(cell.source) for node in ast.walk(statement)]
    except NOT_PYTHON:
        return True
    indices = {part for n in nodes if isinstance(n, ast.Subscript) for part in ast.walk(n.slice)}
    gaps = {node for node in nodes if isinstance(node, ast.Constant) and node.value is ...}
    return not gaps - indices and "NotImplementedError" not in cell.source


def _is_students(cells: Sequence[Cell], lesson: Lesson) -> bool:
    """Whether this is an earlier edition, or has the lesson's prose and the start of an answer."""
    ours = {cell.text for cell in lesson.cells}
    if not (new := [cell for cell in cells if cell.text not in ours]):
        return False
    earlier = (files[lesson.file] for files in records() if lesson.file in files)
    shared = lesson.compare(cells)[0]
    if any(Lesson(lesson.file, cells_in(each)).compare(cells)[0] > shared for each in earlier):
        return True
    prose = (cell.text for cell in lesson.cells if cell.kind != "code" and not cell.exercise)
    if not all(any(cell.text.startswith(text) for cell in cells) for text in prose):
        return False
    answers = set(lesson.answer_names.values())
    return any(
        cell.exercise in lesson.answer_names or answers & names_in(cell.source).defined
        for cell in new
        if cell.runs
    ) or any(lesson.written_answer(e.id, cells) for e in lesson.exercises if not e.answer)
