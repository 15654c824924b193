"""Sphinx's settings."""

import os
from typing import Any

project = "ocolib"
html_title = "Distributed online convex optimization"
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
    "book.hooks",
]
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
