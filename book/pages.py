"""Gather all that Sphinx is given. The book has the checkout's layout, so that links just work."""

import itertools
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from book import markup, reference, sittings
from book.reels import Reel, is_explorer
from book.sources import LEFT_OUT, ROOT, handout, read_solutions

AS_IS = "_as_is/"  # what lies in here is copied to the book's top
_PARTS = {"00": "Start", "01": "Foundations", "05": "Five papers", "10": "On your own"}
_ANIMATION = re.compile(r"^!\[.*\]\(docs/pictures/slider\.gif\)$", re.MULTILINE)
_SOLUTIONS_LINK = re.compile(r"\[([^\[\]]*)\]\((?:[\w./]*/)?solutions/[^)]*\)")


def sources(
    notebooks: Mapping[Path, NotebookNode], reels: Mapping[Path, Sequence[Reel]], solutions: bool
) -> dict[str, bytes]:
    """The contents of Sphinx's source folder, by name."""
    as_is: dict[str, bytes] = {}
    pages: dict[str, str] = {}
    for path, notebook in notebooks.items():
        page = sittings.page(notebook, reels[path], "../", as_is)
        sittings.add_hints(page)
        title, _, rest = page.cells[0].source.partition("\n")
        page.cells[0].source = f"{title}\n\n{markup.download(path.name)}\n{rest}"
        as_is[f"notebooks/{path.name}"] = handout(path)
        if not solutions:
            _unlink_solutions(page)
        elif solved := read_solutions(path):
            solved = sittings.page(solved, [], "../../", as_is)
            pages[f"notebooks/solutions/{path.name}"] = nbformat.writes(solved)
        pages[f"notebooks/{path.name}"] = nbformat.writes(page)
    for path in [*ROOT.glob("docs/*.md"), ROOT / "data" / "README.md"]:
        pages[path.relative_to(ROOT).as_posix()] = path.read_text(encoding="utf-8")
    pages = {name: text.replace("](../README.md", "](../index.md") for name, text in pages.items()}
    pages |= reference.pages()

    first = next(iter(notebooks))
    front = (ROOT / "README.md").read_text(encoding="utf-8")
    front = _with_explorer(front, notebooks[first], reels[first], as_is)
    pages["index.md"] = front + _contents(front, list(pages))

    files = {name: text.encode() for name, text in pages.items()}
    for path in [ROOT / "LICENSE", *ROOT.glob("docs/pictures/*.*")]:
        files[path.relative_to(ROOT).as_posix()] = path.read_bytes()
    return files | {AS_IS + name: content for name, content in as_is.items()}


def _unlink_solutions(notebook: NotebookNode) -> None:
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _SOLUTIONS_LINK.sub(rf"\1{LEFT_OUT}", cell.source)


def _with_explorer(
    readme: str, notebook: NotebookNode, reels: Sequence[Reel], files: dict[str, bytes]
) -> str:
    """The README's animation gives way to the explorer that it was made from."""
    if not reels or not reels[0].is_whole():
        return readme
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    shown = sittings.still(next(filter(is_explorer, outputs)), "", files)
    return _ANIMATION.sub(lambda _: markup.explorer(reels[0], shown, ""), readme)


def _contents(readme: str, names: Sequence[str]) -> str:
    """The sidebar. The manual's pages come in the order of the README's last links to them."""

    def part(name: str) -> str:
        folder, _, file = name.rpartition("/")
        if folder == "notebooks":
            return _PARTS[max(start for start in _PARTS if start <= file)]
        return {"notebooks/solutions": "Solutions", "reference": "Reference"}.get(folder, "Manual")

    parts = [*_PARTS.values(), "Manual", "Reference", "Solutions"]
    names = sorted(names, key=lambda n: readme.rfind(f"]({n})") if part(n) == "Manual" else 0)
    names.sort(key=lambda name: parts.index(part(name)))
    trees = (
        "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *group, "```"])
        for caption, group in itertools.groupby(names, part)
    )
    return "\n" + "\n\n".join(trees) + "\n"
