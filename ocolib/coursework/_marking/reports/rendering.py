"""A student's Markdown as HTML, with its formulas and pictures. Their own HTML stays text."""

import base64
import re
from collections.abc import Mapping
from contextlib import suppress
from html import escape, unescape
from pathlib import Path
from urllib.parse import unquote

import mistune

from ocolib.coursework._cells import Cell
from ocolib.coursework._marking.reports.formulas import as_mathml
from ocolib.coursework._marking.submissions.companions import PICTURES

# Formulas are taken out first, as JupyterLab does, or Markdown would read their underscores.
_CODE_OR_FORMULA = re.compile(
    r"```.*?```|`[^`\n]*`|\\\$"
    r"|\$\$(?P<block>.+?)\$\$|\\{1,2}\[(?P<bracket>.+?)\\{1,2}\]"
    r"|(?P<environment>\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\})"
    r"|\$(?P<inline>(?:\\.|[^$\n\\]|\n(?!\n))+?)\$|\\{1,2}\((?P<paren>.+?)\\{1,2}\)",
    re.DOTALL,
)
_IMG_TAG = re.compile(r"""<img\s[^<>]*?src=["']([^"'<>]+)["'][^<>]*>""", re.IGNORECASE)
_PICTURE = re.compile(r"data:image/(png|jpe?g|gif|webp|svg\+xml);base64,[A-Za-z0-9+/=]+")
_SLOT = "\ue000"  # a character of no script
_LONGEST = 100_000  # longer text is shown plain: some takes Markdown's parser very long


def as_html(cell: Cell, files: Mapping[str, Path] | None = None) -> str:
    """Pictures come from the cell's attachments, its own text or `files`, and never the web."""
    if cell.kind != "markdown" or len(_PICTURE.sub("", cell.source)) > _LONGEST:
        return f"<pre>{escape(cell.source)}</pre>"
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        block = match["block"] or match["bracket"] or match["environment"]
        if not (latex := block or match["inline"] or match["paren"]):
            return match[0]
        formulas.append(as_mathml(re.sub(r"(?m)^> ?", "", latex), bool(block)))
        return f"{_SLOT}{len(formulas) - 1}{_SLOT}"

    renderer = _Renderer(cell, files or {})
    text = _IMG_TAG.sub(r"![](<\1>)", cell.source.replace(_SLOT, ""))
    text = _PICTURE.sub(renderer.set_aside, text)
    markdown = mistune.create_markdown(renderer=renderer, plugins=["table", "strikethrough"])
    try:
        page = str(markdown(_CODE_OR_FORMULA.sub(set_aside, text)))
    except RecursionError:
        return f"<pre>{escape(cell.source)}</pre>"
    # Only between tags: in an attribute, a formula's quotation marks would end it.
    slots = re.compile(rf"<[^<>]*>|{_SLOT}(\d+){_SLOT}")
    return slots.sub(
        lambda m: formulas[int(m[1])] if m[1] and int(m[1]) < len(formulas) else m[0], page
    )


class _Renderer(mistune.HTMLRenderer):
    def __init__(self, cell: Cell, files: Mapping[str, Path]) -> None:
        super().__init__(escape=True)
        self._files, self._pictures = files, dict[str, str]()
        with suppress(AttributeError, TypeError):  # a notebook need not be valid
            for name, bundle in cell.attachments.items():
                for kind, data in bundle.items():
                    picture = f"data:{kind};base64,{''.join(''.join(data).split())}"
                    if _PICTURE.fullmatch(picture):
                        self._pictures[f"attachment:{name}"] = picture

    def set_aside(self, picture: re.Match[str]) -> str:
        name = f"pasted-{len(self._pictures)}"
        self._pictures[name] = picture[0]
        return name

    def image(self, text: str, url: str, title: str | None = None) -> str:
        name = unquote(unescape(url)).removeprefix("./")
        picture = self._pictures.get(name)
        if name in self._files and (suffix := Path(name).suffix.lower()) in PICTURES:
            content = base64.b64encode(self._files[name].read_bytes()).decode()
            picture = f"data:image/{suffix[1:]};base64,{content}"
        if not picture:
            return f"<em>[A picture that was not handed in: {escape(name)}]</em>"
        return f'<img src="{picture}" alt="A picture in the answer">'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return f"{text} <code>{escape(unescape(url))}</code>"

    def heading(self, text: str, level: int, **_: object) -> str:
        return f"<p><strong>{text}</strong></p>"  # the page's own headings name the students
