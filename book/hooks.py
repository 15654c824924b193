"""A Sphinx extension: what conf.py cannot ask for with a setting."""

import re
import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

from docutils import nodes

_TAG = re.compile(r"\\tag\{([\w.]+)\}")


def _take_files_as_they_are(app: Any, config: Any) -> None:
    config.html_extra_path = [str(Path(app.srcdir, "_as_is"))]


def _set_formulas(app: Any, tree: nodes.document) -> None:
    """Put a formula's number beside it, where it stays in sight while the formula scrolls."""
    for formula in list(tree.findall(nodes.math_block)):
        if formula.get("no-wrap") or formula.get("nowrap"):  # an environment such as align
            continue
        tex, tags = formula.astext(), _TAG.findall(formula.astext())
        if len(tags) == 1:
            tex = _TAG.sub("", tex)
            row = nodes.container(classes=["numbered"])
            formula.parent.replace(formula, row)
            row += [formula, nodes.paragraph(text=f"({tags[0]})")]
        formula.children = [nodes.Text(rf"\[{tex}\]")]
        formula["no-wrap"] = True  # Sphinx would put several lines into a `split` of its own


def _tidy_signature(*event: Any) -> tuple[str, str] | None:
    """Leave out a dataclass's private fields, and the defaults that are private functions."""
    signature, returns = event[-2:]
    if not signature:
        return None
    signature = re.sub(r", _\w+=None", "", signature)
    return re.sub(r"<function \w+>|<factory>", "...", signature), returns


def _only_our_source(app: Any, module: str) -> tuple[str, dict[str, Any]] | None:
    return None if module.startswith("ocolib") else ("", {})


def _drop_links_back(
    app: Any, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Links from the source to the reference miss whatever is listed under a shorter name."""
    if page.startswith("_modules/"):
        context["body"] = re.sub(r'<a class="viewcode-back".*?</a>\n?', "", context["body"])


def _copy_mathjax(app: Any, error: Exception | None) -> None:
    package = Path(str(files("mathjax")), "static", "mathjax")
    target = Path(app.outdir, "_static", "mathjax")
    fonts = "output/chtml/fonts/woff-v2"
    shutil.copytree(package / "es5" / fonts, target / fonts)
    for file in "es5/tex-chtml-full.js", "LICENSE":
        shutil.copy(package / file, target)


def setup(app: Any) -> dict[str, bool]:
    app.connect("config-inited", _take_files_as_they_are)
    app.connect("autodoc-process-signature", _tidy_signature)
    app.connect("viewcode-find-source", _only_our_source)
    app.connect("html-page-context", _drop_links_back)
    app.connect("doctree-read", _set_formulas)
    app.connect("build-finished", _copy_mathjax)
    return {"parallel_read_safe": True}
