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
from ocolib._jupyter import drop_widgets

# What the prose says to a reader in JupyterLab, and what the book says in its place.
_REWORDED = {
    r"Choose \*\*Run → Run All Cells\*\*[^.\n]*\. ?": "",
    r"Double-click the cell below to write in it\. ?": "",
    r"For a hint, run `hint\(.*?\)`\. ?": "",
    r"run `hint\(.*?\)` in a new cell( \(.*?\))?(\. Each call gives one more hint)?": (
        "open the hints below"
    ),
}
_OFFER_OF_SOLUTIONS = r", or see the \[worked solutions\]\(.*?\)|\. There are also \[worked.*?\)"


def page(
    notebook: NotebookNode, reels: Sequence[Reel], root: str, files: dict[str, bytes]
) -> NotebookNode:
    """`root` leads from the page to the book's top. The page's pictures are added to `files`."""
    notebook, reels_left = copy.deepcopy(notebook), iter(reels)
    notebook.metadata.setdefault("language_info", {"name": "python"})  # absent until it has run
    drop_widgets(notebook)  # their scripts would come from another host
    for cell in notebook.cells:
        if cell.cell_type == "code":
            _tag(cell)
            cell.outputs = [_output(output, reels_left, root, files) for output in cell.outputs]
        for name, pasted in cell.pop("attachments", {}).items():
            kind, content = next(iter(pasted.items()))
            cell.source = cell.source.replace(f"attachment:{name}", f"data:{kind};base64,{content}")
    return notebook


def add_hints(notebook: NotebookNode, solutions: bool) -> None:
    """Put an exercise's hints in place of the advice to call `hint`."""
    reworded = _REWORDED | ({} if solutions else {_OFFER_OF_SOLUTIONS: ""})
    cells = []
    for cell in notebook.cells:
        cells.append(cell)
        if cell.cell_type == "markdown":
            for said, instead in reworded.items():
                cell.source = re.sub(said, instead, cell.source)
        if id := cell.metadata.get("exercise"):
            if cell.cell_type == "code":
                cell.outputs = []
            cells.append(_markdown(markup.hints(hints(id)), f"hints-{len(cells)}"))
    notebook.cells = cells


def add_download(notebook: NotebookNode, name: str) -> None:
    """Offer the notebook under its title. If it has none, its file's name is the title."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and cell.source.startswith("# "):
            title, _, rest = cell.source.partition("\n")
            cell.source = f"{title}\n\n{markup.download(name)}\n\n{rest}"
            return
    notebook.cells.insert(0, _markdown(f"# {name}\n\n{markup.download(name)}", "book-title"))


def _markdown(text: str, id: str) -> NotebookNode:
    """A random id would make every build look like a change."""
    return nbformat.v4.new_markdown_cell(text, id=id)


def still(output: NotebookNode, root: str, files: dict[str, bytes]) -> markup.Picture:
    """The picture that an output was saved with. It is added to `files`."""
    png = base64.b64decode(output.data["image/png"])
    name = f"pictures/{digest([png])[:16]}.webp"
    files[name] = webp(png)
    about = output.metadata.get("image/png", {})
    across, down = Image.open(io.BytesIO(png)).size
    width = about.get("width", across)
    alt = about.get("alt") or "A picture that the code above draws."
    return markup.Picture(root + name, alt, width, round(down * width / across))


def _tag(cell: NotebookNode) -> None:
    """A folded cell shows its first line, as in JupyterLab. Printed columns must not wrap."""
    tags = cell.metadata.setdefault("tags", [])
    printed = (out.get("text") or out.get("data", {}).get("text/plain", "") for out in cell.outputs)
    if any(re.search(r"\S  +\S", text) for text in printed):
        tags.append("columns")
    if cell.metadata.get("jupyter", {}).get("source_hidden"):
        tags.append("hide-input")
        title = cell.source.partition("\n")[0].removeprefix("# ").replace("`", "")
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
