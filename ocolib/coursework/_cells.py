"""The lessons as notebooks: where they are, and which cells hold the answers."""

import ast
import functools
import json
import re
import symtable
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode

from ocolib import _resources

PLACEHOLDER = "*Write your answer here.*"
LEFT_OUT = " (not in this copy)"
BACKUPS = "before-update"
_LARGEST_NOTEBOOK = 100_000_000
# Magics such as %%time only wrap Python, which they would hide in a string. These few do not.
_NOT_WRAPPERS = (
    "writefile|file|script|bash|sh|cmd|python3?|html|HTML|latex|markdown|js|javascript|svg"
)
_WRAPPERS = re.compile(
    rf"^%%(?!({_NOT_WRAPPERS})\b)[a-z].*|(^[ \t]*(?:[\w, ]+= *)?)%time +", re.MULTILINE
)
_NOT_NOTEBOOKS = {
    rb"(?m)^<{7} ": "it holds git's merge-conflict markers (<<<<<<<)",
    rb"(?i)\A\W*<(!doctype|html)": "it is a web page",
    rb"\A%PDF": "it is a PDF",
    rb"\APK\x03": "it is a zip",
    rb"\A\s*\Z": "it is empty",
}
NOT_PYTHON = (SyntaxError, ValueError, RecursionError, MemoryError)


def lesson_paths(wanted: Sequence[str] = ()) -> list[Path]:
    """The sittings in order: all, or those `wanted` by lesson (02), sitting (02b) or name."""
    # A name such as 01_regret-Copy1.ipynb or 01_regret_mine.ipynb is a copy, not a lesson.
    paths = sorted(_resources.NOTEBOOKS.glob("*.ipynb"))
    paths = [path for path in paths if re.fullmatch(r"\d\d[a-z]?_\w+", path.stem)]
    paths = [path for path in paths if sum(path.stem.startswith(p.stem) for p in paths) == 1]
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


class Cell(NamedTuple):
    """What a person wrote in a cell. Its stored outputs are not among that."""

    kind: str
    source: str
    exercise: str = ""
    attachments: Any = None

    @property
    def text(self) -> str:
        """The source, less what `ocolib copy` does to links."""
        return self.source if self.kind == "code" else without_links(self.source)

    @property
    def runs(self) -> bool:
        """Whether this is code. A cell of nothing but comments is prose."""
        return self.kind == "code" and bool(re.search(r"^\s*[^#\s]", self.source, re.MULTILINE))


@functools.lru_cache(4096)
def without_links(markdown: str) -> str:
    return re.sub(r"!?\[([^\[\]]*)\]\([^)\s]*\)", r"\1", markdown).replace(LEFT_OUT, "")


def words(text: str) -> str:
    """Text without its layout, which an editor may change."""
    return " ".join(text.split())


def read_cells(path: Path, name: str = "") -> list[Cell]:
    """The cells of a notebook, which need not pass nbformat's validation. Else a ValueError."""
    name = name or path.name
    try:
        if path.stat().st_size > _LARGEST_NOTEBOOK:
            raise OSError(f"it is over {_LARGEST_NOTEBOOK // 10**6} MB")
        return cells_in(path.read_bytes(), name)
    except OSError as error:
        raise ValueError(f"{name} cannot be read as a notebook: {error}") from error


def cells_in(content: bytes, name: str = "The file") -> list[Cell]:
    """As `read_cells`, from a file's content."""
    try:
        return [as_cell(cell) for cell in json_in(content)["cells"]]
    except ValueError as error:
        causes = (cause for sign, cause in _NOT_NOTEBOOKS.items() if re.search(sign, content))
        raise ValueError(f"{name} cannot be read as a notebook: {next(causes, error)}") from error
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(f"{name} is not laid out as a notebook is") from error


def json_in(content: bytes) -> Any:
    """JSON as any text editor may have saved it."""
    return json.loads(content.decode(json.detect_encoding(content), errors="replace"), strict=False)


def notebook_in(content: bytes) -> NotebookNode:
    """A notebook that `cells_in` can read, whole."""
    return nbformat.v4.to_notebook_json({"metadata": {}, **json_in(content)})


def as_cell(cell: dict[str, Any]) -> Cell:
    source = "".join(cell.get("source") or "").replace("\r\n", "\n")
    source = source.encode(errors="replace").decode()  # JSON allows half a surrogate pair
    kind, exercise = cell.get("cell_type"), (cell.get("metadata") or {}).get("exercise", "")
    return Cell(str(kind), source.strip("\n").rstrip(), str(exercise), cell.get("attachments"))


def parsed(source: str) -> list[ast.stmt]:
    """The statements of a code cell, IPython's included. Raises one of `NOT_PYTHON`."""
    return ast.parse(as_python(source)).body


def as_python(source: str) -> str:
    return TransformerManager().transform_cell(_WRAPPERS.sub(r"\2", source))


def split_imports(node: ast.stmt) -> list[ast.stmt]:
    """An import as one statement for each name. Any other statement stays whole."""
    match node:
        case ast.Import(names):
            return [ast.Import([name]) for name in names]
        case ast.ImportFrom(module, names, level):
            return [ast.ImportFrom(module, [name], level) for name in names]
    return [node]


class Names(NamedTuple):
    """The notebook-wide names of a cell. A function's own variables are not among them."""

    defined: set[str]
    used: set[str]
    imported: set[str]


def names_in(source: str) -> Names:
    """The names in a code cell, which has none if it is not Python."""
    names = Names(set(), set(), set())
    try:
        tree = ast.Module(parsed(source), [])
        # Since Python 3.12 a comprehension's variables would pass for the cell's own.
        for node in ast.walk(tree):
            if isinstance(node, ast.ListComp | ast.SetComp):
                node.__class__ = ast.GeneratorExp  # type: ignore[assignment]
            elif isinstance(node, ast.DictComp):
                node.__dict__["elt"] = ast.Tuple([node.key, node.value])
                node.__class__ = ast.GeneratorExp  # type: ignore[assignment]
        top = symtable.symtable(ast.unparse(tree), "cell", "exec")
    except NOT_PYTHON:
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
