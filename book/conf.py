"""Sphinx's settings."""

import os
import re
import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

from docutils import nodes

project = "ocolib"
html_title = "Distributed online convex optimization"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
exclude_patterns = ["_as_is"]

nb_execution_mode = "off"
nb_merge_streams = True
myst_enable_extensions = ["dollarmath", "amsmath", "html_image", "strikethrough", "tasklist"]
myst_dmath_double_inline = True
myst_heading_anchors = 6
# These are matters of style, which JupyterLab and GitHub allow.
suppress_warnings = ["myst.header", "myst.strikethrough", "misc.highlighting_failure"]

default_role = "py:obj"
autodoc_typehints = "none"  # ArrayLike alone expands to five lines
autodoc_member_order = "bysource"
autodoc_default_options = {"members": True, "exclude-members": "solves"}
autodoc_preserve_defaults = True
napoleon_attr_annotations = False
napoleon_use_ivar = True
napoleon_use_param = False  # it repeats the line of "alpha, gamma" for each
toc_object_entries_show_parents = "hide"

html_theme = "sphinx_book_theme"
html_theme_options: dict[str, Any] = {
    "use_download_button": False,
    "use_fullscreen_button": False,
    "back_to_top_button": False,  # it would cover controls
    "navbar_persistent": [],
    "footer_content_items": [],
}
if repository := os.environ.get("GITHUB_REPOSITORY"):  # a workflow says what readers should clone
    address = f"{os.environ.get('GITHUB_SERVER_URL', 'https://github.com')}/{repository}"
    html_theme_options |= {"repository_url": address, "use_repository_button": True}
    html_theme_options |= {"repository_provider": "github"}
html_context = {"default_mode": "auto"}
html_static_path = ["static"]
html_css_files = ["book.css", "explorer.css"]
html_js_files = [(f"{name}.js", {"defer": "defer"}) for name in ("book", "explorer", "formulas")]
html_favicon = "static/icon.svg"
html_copy_source = False
html_use_index = False
html_show_search_summary = False  # quoting a page needs fetch, which a browser forbids on disk
html_show_copyright = False

mathjax_path = "mathjax/tex-chtml-full.js"
# The menu's speech engine would come from another host. Screen readers still get MathML.
mathjax3_config = {"options": {"enableMenu": False}}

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
    return re.sub(
        r"<function \w+>|<factory>", "...", re.sub(r", _\w+=None", "", signature)
    ), returns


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


def setup(app: Any) -> None:
    app.connect("config-inited", _take_files_as_they_are)
    app.connect("autodoc-process-signature", _tidy_signature)
    app.connect("viewcode-find-source", _only_our_source)
    app.connect("html-page-context", _drop_links_back)
    app.connect("doctree-read", _set_formulas)
    app.connect("build-finished", _copy_mathjax)
