"""What the book takes from the checkout. The only module that reaches into `ocolib.coursework`."""

import ast
import functools
import hashlib
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from nbformat import NotebookNode

from ocolib.coursework._cells import LEFT_OUT, lesson_paths, notebook_in, read, solutions_path
from ocolib.coursework._editions.originals import original
from ocolib.coursework._handout.files import CODE_OR_MATHEMATICS, course_files
from ocolib.coursework._registry import find

__all__ = ["CODE_OR_MATHEMATICS", "LEFT_OUT", "lesson_paths"]

ROOT = Path(__file__).resolve().parents[1]


class BookError(Exception):
    """A reason to stop that the user can mend."""


def read_sitting(path: Path) -> NotebookNode:
    """A sitting with its exercises unsolved, even if somebody has worked in notebooks/."""
    if (content := original(path)) is None:
        raise BookError(f"{path} has answers in it, or is damaged. Restore it, and build again.")
    if content != path.read_bytes():
        print(
            f"notebooks/{path.name} seems to hold answers, so its last clean version is used, "
            "without any of its edits. To publish those, leave the exercises unsolved, and commit."
        )
    return notebook_in(content)


def read_solutions(sitting: Path) -> NotebookNode | None:
    path = solutions_path(sitting)
    return read(path) if path.exists() else None


def handout(sitting: Path) -> bytes:
    """The notebook that `ocolib copy` would give a student."""
    return course_files("blank", [sitting])[sitting.name]


def hints(exercise: str) -> tuple[str, ...]:
    try:
        return find(exercise).hints
    except LookupError as error:
        raise BookError(str(error)) from None


def digest(parts: Iterable[str | bytes]) -> str:
    total = hashlib.sha256()
    for part in parts:
        total.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return total.hexdigest()


def _without_remarks(module: Path) -> str:
    """The same for two modules that differ only in comments, docstrings and layout."""
    tree = ast.parse(module.read_bytes())
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = None
    return ast.dump(tree)


@functools.cache
def library_digest() -> str:
    """Of all that a picture can depend on, besides its notebook."""
    library = ROOT / "ocolib"
    code = set(library.rglob("*.py")) - set((library / "coursework").rglob("*.py"))
    modules = map(_without_remarks, sorted([*code, ROOT / "book" / "worker.py"]))
    data = sorted(file for file in (ROOT / "data").rglob("*") if file.suffix in (".csv", ".gml"))
    beside = (file for file in (ROOT / "notebooks").glob("[!.]*") if file.suffix != ".ipynb")
    data += sorted(filter(Path.is_file, beside))
    packages = "numpy", "scipy", "networkx", "matplotlib", "pillow"
    return digest([*modules, *map(Path.read_bytes, data), *map(version, packages)])
