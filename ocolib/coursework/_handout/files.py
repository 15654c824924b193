"""Write the lessons into a folder, with the pages that they link to."""

import posixpath
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode

from ocolib import _resources
from ocolib.coursework._cells import answer_cells, lesson_paths, read, solutions_path
from ocolib.coursework._handout.nbgrader import as_nbgrader_source

Edition = Literal["blank", "solved", "nbgrader"]

LEFT_OUT = " (not in this copy)"
# Code and mathematics are matched too, so that `f[i](x)` in them is not taken for a link.
_LINK = re.compile(
    r"```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$"
    r"|!?\[(?P<text>[^\[\]]*)\]\((?P<target>[\w./%-]+\.\w+|[\w./-]+/)(?P<anchor>#[^)\s]*)?\)",
    re.DOTALL,
)


def copy_course(
    folder: Path, edition: Edition, lessons: Sequence[Path]
) -> tuple[list[str], list[str]]:
    """Write an edition of the lessons. Returns the names written, and those skipped as changed."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, not a folder")
    if folder.resolve() == _resources.NOTEBOOKS.resolve():
        raise ValueError(f"{folder} holds the originals: name another folder")
    untouched = _files("blank", lessons) if edition == "solved" and folder.exists() else {}
    written, skipped = [], []
    for name, content in _files(edition, lessons).items():
        path = folder / name
        if path.exists() or path.is_symlink():
            there = path.read_bytes() if path.is_file() else b""
            if there == content:
                continue
            if there != untouched.get(name):
                skipped.append(name)
                continue
        path.parent.mkdir(parents=True, exist_ok=True)
        # Half a lesson, left by an interruption, would pass for a student's work ever after.
        partial = path.with_name(f".{path.name}.partial")
        partial.write_bytes(content)
        partial.replace(path)
        written.append(name)
    return written, skipped


def _files(edition: Edition, lessons: Sequence[Path]) -> dict[str, bytes]:
    """The contents of a copy, by name. Inside, files go by their names in the repository."""
    wanted = [f"notebooks/{lesson.name}" for lesson in lessons]
    if edition == "solved":
        with_solutions = (lesson for lesson in lessons if solutions_path(lesson).exists())
        wanted += [f"notebooks/solutions/{lesson.name}" for lesson in with_solutions]
    # One lesson may be handed out before the next: a link between them stays.
    linkable = {f"notebooks/{lesson.name}" for lesson in lesson_paths()}.union(wanted)

    def relink(text: str, page: str) -> str:
        def replace(link: re.Match[str]) -> str:
            if not link["target"]:
                return link[0]
            target = posixpath.join(posixpath.dirname(page), unquote(link["target"]))
            target = posixpath.normpath(target)
            if target not in linkable:
                if target.endswith(".ipynb") or _original(target) is None:
                    return link["text"] + LEFT_OUT
                linkable.add(target)
                wanted.append(target)
            moved = posixpath.relpath(f"/{_in_copy(target)}", f"/{_in_copy(page)}/..")
            start, end = (position - link.start() for position in link.span("target"))
            return link[0][:start] + moved.replace(" ", "%20") + link[0][end:]

        return _LINK.sub(replace, text)

    files = {}
    for name in wanted:  # which grows as links are followed
        path = _original(name)
        assert path is not None
        if path.suffix == ".ipynb":
            notebook = _edition_of(path, edition) if path in lessons else read(path)
            for cell in notebook.cells:
                if cell.cell_type == "markdown":
                    cell.source = relink(cell.source, name)
            content = (nbformat.writes(notebook) + "\n").encode()
        elif path.suffix == ".md":
            content = relink(path.read_text(encoding="utf-8"), name).encode()
        else:
            content = path.read_bytes()
        files[_in_copy(name)] = content
    return files


def _original(name: str) -> Path | None:
    top, _, rest = name.partition("/")
    folders = {"notebooks": _resources.NOTEBOOKS, "data": _resources.DATA, "docs": _resources.DOCS}
    return folders[top] / rest if top in folders and (folders[top] / rest).is_file() else None


def _in_copy(name: str) -> str:
    return name.removeprefix("notebooks/")


def _edition_of(lesson: Path, edition: Edition) -> NotebookNode:
    notebook = read(lesson)
    stubs = answer_cells(notebook)
    solutions = answer_cells(read(solutions_path(lesson))) if stubs and edition != "blank" else {}
    if edition == "nbgrader":
        return as_nbgrader_source(notebook, solutions)
    for id, solution in solutions.items():
        stubs[id].source = solution.source
        if solution.cell_type == "code":
            stubs[id].outputs = solution.outputs
    return notebook
