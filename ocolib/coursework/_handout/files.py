"""What a copy of the course holds: the lessons, and the pages that they link to."""

import posixpath
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode

from ocolib import _resources
from ocolib.coursework._cells import (
    LEFT_OUT,
    answer_cells,
    lesson_paths,
    notebook_in,
    read,
    solutions_path,
)
from ocolib.coursework._editions.originals import original
from ocolib.coursework._handout.nbgrader import as_nbgrader_source
from ocolib.coursework._own_exercises import OwnExercises

Variant = Literal["blank", "solved", "nbgrader"]

# These say where the answers are.
_FOR_STAFF = "docs/instructors.md", "docs/marking.md", "docs/contributing.md"

# Code and mathematics are matched too, so that `f[i](x)` in them is not taken for a link.
CODE_OR_MATHEMATICS = r"```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$"
_LINK = re.compile(
    CODE_OR_MATHEMATICS
    + r"|!?\[(?P<text>[^\[\]]*)\]\((?P<target>[\w./%-]+\.\w+|[\w./-]+/)(?P<anchor>#[^)\s]*)?\)",
    re.DOTALL,
)


def course_files(
    variant: Variant,
    lessons: Sequence[Path],
    solutions: Sequence[Path] = (),
    own: OwnExercises | None = None,
) -> dict[str, bytes]:
    """The contents of a copy, by name. It has the worked solutions of the lessons `solutions`."""
    # Inside, files go by their names in the repository.
    wanted = [f"notebooks/{lesson.name}" for lesson in lessons]
    wanted += [f"notebooks/solutions/{s.name}" for s in solutions if solutions_path(s).exists()]
    # One lesson may be handed out before the next: a link between them stays.
    linkable = {f"notebooks/{lesson.name}" for lesson in lesson_paths()}.union(wanted)

    def relink(text: str, page: str) -> str:
        def replace(link: re.Match[str]) -> str:
            if not link["target"]:
                return link[0]
            target = posixpath.join(posixpath.dirname(page), unquote(link["target"]))
            target = posixpath.normpath(target)
            if target not in linkable:
                if target.endswith(".ipynb") or target in _FOR_STAFF or _source(target) is None:
                    return link["text"] + LEFT_OUT
                linkable.add(target)
                wanted.append(target)
            moved = posixpath.relpath(f"/{_in_copy(target)}", f"/{_in_copy(page)}/..")
            start, end = (position - link.start() for position in link.span("target"))
            return link[0][:start] + moved.replace(" ", "%20") + link[0][end:]

        return _LINK.sub(replace, text)

    files = {}
    for name in wanted:  # which grows as links are followed
        path = _source(name)
        assert path is not None
        if path.suffix == ".ipynb":
            notebook = _variant_of(path, variant) if path in lessons else read(path)
            for cell in notebook.cells:
                if cell.cell_type == "markdown":
                    cell.source = relink(cell.source, name)
            if own and path in lessons:
                notebook.cells += own.handout_cells(path.stem)
            content = (nbformat.writes(notebook) + "\n").encode()
        elif path.suffix == ".md":
            content = relink(path.read_text(encoding="utf-8"), name).encode()
        else:
            content = path.read_bytes()
        files[_in_copy(name)] = content
    return files


def _source(name: str) -> Path | None:
    top, _, rest = name.partition("/")
    folders = {"notebooks": _resources.NOTEBOOKS, "data": _resources.DATA, "docs": _resources.DOCS}
    return folders[top] / rest if top in folders and (folders[top] / rest).is_file() else None


def _in_copy(name: str) -> str:
    return name.removeprefix("notebooks/")


def _variant_of(lesson: Path, variant: Variant) -> NotebookNode:
    notebook = notebook_in(original(lesson) or lesson.read_bytes())
    stubs = answer_cells(notebook)
    solutions = answer_cells(read(solutions_path(lesson))) if stubs and variant != "blank" else {}
    if variant == "nbgrader":
        return as_nbgrader_source(notebook, solutions)
    for id, solution in solutions.items():
        stubs[id].source = solution.source
        if solution.cell_type == "code":
            stubs[id].outputs = solution.outputs
    return notebook
