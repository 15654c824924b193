"""Turn a saved notebook into the one that Sphinx reads."""

import base64
import copy
import io
import re
from collections.abc import Iterator, Sequence

import nbformat
from nbformat import NotebookNode
from PIL import Image

from book import markup
from book.reels import Reel, is_explorer
from book.sources import digest, hints
from book.worker import webp

# Sentences that tell a reader of the notebook which button to press.
_JUPYTER_ONLY = re.compile(
    r"Choose \*\*Run → Run All Cells\*\*[^.\n]*\. ?|Double-click the cell below to write in it\. ?"
)


def page(
    notebook: NotebookNode, reels: Sequence[Reel], root: str, files: dict[str, bytes]
) -> NotebookNode:
    """`root` leads from the page to the book's top. The page's pictures are added to `files`."""
    notebook, reels_left = copy.deepcopy(notebook), iter(reels)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _JUPYTER_ONLY.sub("", cell.source)
        elif cell.cell_type == "code":
            _fold(cell)
            cell.outputs = [_output(output, reels_left, root, files) for output in cell.outputs]
    return notebook


def add_hints(notebook: NotebookNode) -> None:
    """Put an exercise's hints in place of the advice to call `hint`."""
    cells = []
    for cell in notebook.cells:
        cells.append(cell)
        if "exercise" in cell.metadata:
            if cell.cell_type == "code":
                cell.outputs = []
            id = cell.metadata.exercise
            # A random cell id would make every build look like a change.
            cells.append(nbformat.v4.new_markdown_cell(markup.hints(hints(id)), id=f"hints-{id}"))
    notebook.cells = cells


def still(output: NotebookNode, root: str, files: dict[str, bytes]) -> markup.Picture:
    """The picture that an output was saved with. It is added to `files`."""
    png = base64.b64decode(output.data["image/png"])
    name = f"pictures/{digest([png])[:16]}.webp"
    files[name] = webp(png)
    about = output.metadata.get("image/png", {})
    across, down = Image.open(io.BytesIO(png)).size
    width = about.get("width", across)
    return markup.Picture(root + name, about.get("alt", ""), width, round(down * width / across))


def _fold(cell: NotebookNode) -> None:
    """A folded cell shows its first line, as in JupyterLab."""
    if cell.metadata.get("jupyter", {}).get("source_hidden"):
        title = cell.source.partition("\n")[0].removeprefix("# ").replace("`", "")
        cell.metadata.tags = [*cell.metadata.get("tags", []), "hide-input"]
        title = title.replace("{", "{{").replace("}", "}}")
        cell.metadata.mystnb = {"code_prompt_show": title, "code_prompt_hide": title}


def _output(
    output: NotebookNode, reels: Iterator[Reel], root: str, files: dict[str, bytes]
) -> NotebookNode:
    if "image/png" not in output.get("data", {}):
        return output
    shown = still(output, root, files)
    reel = next(reels, None) if is_explorer(output) else None
    html = markup.explorer(reel, shown, root) if reel else markup.picture(shown)
    return nbformat.v4.new_output("display_data", {"text/html": html})
