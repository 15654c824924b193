"""Names of columns and nodes: matching, numbering and listing them."""

import re
from collections.abc import Collection, Iterable
from unicodedata import normalize

START = r"start|begin|\b(from|von|anfang|début|debut|inicio|van|fra|hb)\b"
END = r"\bend|end(ing|time)|\b(to|until|bis|fin|tot|till?|slut|he)\b"
UTC = r"(utc|gmt)(?! ?[-+] ?\d)"
ZONE = r"(?<!time)(?<!time )zone|area|region|node|point|location|country|market|\bhub|currency|unit"
TOTAL = r"(?i)total|sum|average|mean"


def says(name: object, pattern: str) -> bool:
    """Whether a column's name has the pattern, however its words are joined."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_.]", " ", str(name)).lower()
    return bool(re.search(pattern, words))


def folded(name: str) -> str:
    """The name without the differences that are most often slips."""
    return normalize("NFKC", name).casefold().strip(" .")


def marks_by_name(name: str | None) -> str | None:
    return "start" if says(name, START) else "end" if says(name, END) else None


def find(columns: Collection[str], name: str, argument: str) -> str:
    """The column that the user means: by its name, in any case, or by a part that no other has."""
    if not isinstance(name, str):
        raise TypeError(f"{argument} must name a column, not {name!r}: {listing(columns)}")
    wanted = " ".join(name.split()).casefold()
    matches = (
        [c for c in columns if c == name]
        or [c for c in columns if c.casefold() == wanted]
        or [c for c in columns if re.search(rf"(?<!\w){re.escape(wanted)}(?!\w)", c.casefold())]
    )
    if len(matches) != 1:
        problem = "fits several columns" if matches else "is not among the columns"
        raise ValueError(f"{argument}: {name!r} {problem}: {listing(matches or columns)}")
    return matches[0]


def numbered(size: int, first: int = 0) -> list[str]:
    if size > 1e7:  # a short file can declare any size
        raise ValueError(f"a graph of {size} nodes is too large")
    return [str(n + first) for n in range(size)]


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with (2), (3), ... after each repeat."""
    seen: dict[str, int] = {}
    for name in names:
        candidate = name
        while candidate in seen:
            seen[name] += 1
            candidate = f"{name} ({seen[name]})"
        seen[candidate] = 1
    return list(seen)


def listing(values: Iterable[object]) -> str:
    """The first values, quoted, for a message."""
    quoted = [*map(repr, values)]
    return ", ".join(quoted[:25]) + (f" and {len(quoted) - 25} more" if len(quoted) > 25 else "")
