"""LaTeX as MathML, which a browser shows with no script and no download."""

import html
import re
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_LONGEST = 5000
# What JupyterLab knows and the converter does not, in terms that it does.
_REWRITES = {
    r"\\(begin|end)\{(aligned|align|alignat\*?|eqnarray\*?|split)\}(\{\d\})?": r"\\\1{align*}",
    r"\\(begin|end)\{(gathered|gather\*?|multline\*?)\}": r"\\\1{matrix}",
    r"\\(begin|end)\{equation\*?\}|\\(label|notag|nonumber)\b(\{[^{}]*\})?": "",
    r"\\operatorname\*": r"\\operatorname",
    r"\\operatorname\{arg\\,(min|max)\}": r"\\arg\\\1",
    r"\\arg *(?:\\,)?\\?(min|max)(?![a-z])": r"\\operatorname{arg}\\\1",
    r"\\tag\*?\{([^{}]*)\}": r"\\qquad\\text{(\1)}",
    r"\\(mathcal|mathbb|mathbf|mathrm|mathsf) +(\w)": r"\\\1{\2}",
}
# Others, such as href and style, would let a formula act on the page.
_ATTRIBUTES = {
    *"accent accentunder columnalign display displaystyle fence form largeop linethickness".split(),
    *"lspace mathvariant maxsize minsize movablelimits notation rspace scriptlevel".split(),
    *"stretchy width".split(),
}


def as_mathml(latex: str, display: bool) -> str:
    """A formula that cannot be converted is shown as it was typed."""
    source = latex
    for pattern, replacement in _REWRITES.items():
        source = re.sub(pattern, replacement, source)
    if "\\\\" in source and "\\begin" not in source:  # MathML breaks lines only in a table
        source = rf"\begin{{align*}}{source}\end{{align*}}"
    try:
        if len(source) <= _LONGEST:
            return _written(convert_to_element(source, display="block" if display else "inline"))
    except Exception:  # the converter has no one exception for a bad formula
        pass
    return f'<code class="latex">{html.escape(latex)}</code>'


def _written(element: Element) -> str:
    """The converter leaves character references in the text, and so escapes none of it."""
    tag = element.tag if re.fullmatch(r"m[a-z]+", element.tag) else "mrow"
    attributes = "".join(
        f' {name}="{html.escape(value)}"' for name, value in element.items() if name in _ATTRIBUTES
    )
    text = html.escape(
        re.sub(r"&#x\w+;", lambda match: html.unescape(match[0]), element.text or "")
    )
    if tag == "mi" and re.fullmatch("[a-z]{2,}", text):  # ln x, and not lnx
        attributes += ' class="operator"'
    if tag == "mo" and not attributes and text in "‖|⟨⟩⌈⌉⌊⌋{}":  # only \left and \right may grow
        attributes = ' stretchy="false"'
    return f"<{tag}{attributes}>{text}{''.join(map(_written, element))}</{tag}>"
