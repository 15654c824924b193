"""Numbers as people write them: 1,234.5 and 1.234,5 and −12 € and (12.50)."""

import re
from collections.abc import Callable

from ._files import check_option

MISSING = {"", *"- -- – — . n/a n/e na n.a. nan null none #n/a #nv".split()}

_CURRENCY = re.compile(r"(?:[€$£¥₹]|\b(?:EUR|USD|GBP|CHF|[DNS][KOE]K|PLN|kr|zł)\b)(?:/[kM]Wh)?")
_SPELLINGS = {
    point: re.compile(
        rf"[-+]?(?=[{point}]?\d)(?:\d*|[1-9]\d{{0,2}}(?:[{group}\s'’]\d{{3}})+)"
        rf"(?:[{point}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for point, group in [(".", ","), (",", ".")]
}


def number(cell: str, decimal: str) -> float | None:
    """The cell's value if it is a finite number with this decimal mark, else None."""
    if not _SPELLINGS[decimal].fullmatch(cell):
        cell = re.sub(r"^[-−–]\s*", "-", _CURRENCY.sub("", cell).strip())
        cell = re.sub(r"^\(\s*(.*?)\s*\)$|^(.*\d)-$", r"-\1\2", cell)  # as accountants do
        if not _SPELLINGS[decimal].fullmatch(cell):
            return None
    value = float(re.sub(rf"[^-\deE{decimal}]", "", cell).replace(",", "."))
    return value if abs(value) < 1e308 else None


def is_number(cell: str) -> bool:
    return any(number(cell, mark) is not None for mark in ".,")


def is_counter(cells: list[str]) -> bool:
    """Whether the values are just 0, 1, 2, ... or 1, 2, 3, ..."""
    values = {int(cell) for cell in cells if cell.isdecimal()}
    return values in ({*range(len(cells))}, {*range(1, len(cells) + 1)})


def mostly(cells: list[str], test: Callable = is_number) -> bool:
    passed = [bool(test(cell)) for cell in cells[:1000] if cell.lower() not in MISSING]
    return 2 * sum(passed) >= len(passed) > 0


def numbers(cells: dict, decimal: str | None, separator: str) -> dict:
    """A column of cells, keyed by line. One decimal mark has to fit them all."""
    check_option("decimal", decimal, ".", ",")
    spellings = set(cells.values())
    if len(units := set(_CURRENCY.findall("\n".join(spellings)))) > 1:
        raise ValueError(f"the column mixes currencies or units: {sorted(units)}")
    readings = {mark: {cell: number(cell, mark) for cell in spellings} for mark in decimal or ".,"}
    failures = {mark: [*readings[mark].values()].count(None) for mark in readings}
    mark = min(failures, key=failures.__getitem__)
    # Where both marks fit, 1,234 has two values.
    both_fit = mark == "." and failures.get(",") == 0
    point_is_usual = separator == "," or (separator != ";" and all("." in c for c in spellings))
    for line, cell in cells.items():
        if readings[mark][cell] is None:
            raise ValueError(f"line {line}: {cell!r} is not a number with decimal mark {mark!r}")
        if both_fit and ("," in cell or ("." in cell and not point_is_usual)):
            raise ValueError(f"line {line}: {cell!r} is ambiguous; set decimal='.' or decimal=','")
    return {line: readings[mark][cell] for line, cell in cells.items()}
