"""Make Markdown that works in the checkout work in the book too."""

import posixpath
import re
from collections.abc import Container
from urllib.parse import unquote

from book.sources import CODE_OR_MATHEMATICS, LEFT_OUT, ROOT

_LINK = re.compile(
    CODE_OR_MATHEMATICS
    + r"|!?\[(?P<text>[^\[\]]*)\]\((?P<target>(?P<path>[^\s():#]*)(?:#(?P<heading>[^\s()]+))?)\)"
    r'|<img [^>]*src="(?P<source>[^":]+)"',
    re.DOTALL,
)


def relinked(markdown: str, page: str, pages: Container[str], files: dict[str, bytes]) -> str:
    """`page` and the book's `pages` go by their names in the checkout.

    Any other file that the text shows or links to is added to `files`.
    """

    def replace(link: re.Match[str]) -> str:
        if not (link["target"] or link["source"]):
            return link[0]
        path = link["path"] or link["source"] or ""
        name = posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(path)))
        if path and name not in pages and not name.startswith(("..", "/")):
            file = ROOT / name
            if file.is_dir() or (file.suffix in (".ipynb", ".md") and file.exists()):
                return link["text"] + LEFT_OUT
            if file.is_file():
                files[name] = file.read_bytes()
        if link["source"]:
            return link[0]
        target = path.removesuffix("README.md") + "index.md" if name == "README.md" else path
        if link["heading"]:  # JupyterLab keeps a heading's capitals and punctuation
            target += "#" + re.sub(r"[^\w-]", "", unquote(link["heading"]).lower())
        return f"{link[0][: link.start('target') - link.start()]}{target})"

    return _LINK.sub(replace, markdown)
