"""Which columns of an edge list hold the ends and the weight."""

from itertools import product

from ..support.checks import warn
from ._names import listing, says
from ._numbers import is_counter, mostly

Cells = list[str]

ADVICE = "For rows of neighbours, set layout='neighbours'. For edges, choose two with ends="
_FROM = "source|src|from|origin|sender|von|quelle"
_TO = "target|tgt|dst|dest|destination|to|receiver|nach|ziel"
_NODE = "( ?(node|vertex|bus|agent|id|name) ?)"
_PLAIN = [
    [f"^{_NODE}?({end}){_NODE}*$" for end in (_FROM, _TO)],
    *([f"^{_NODE}{end}$" for end in ends] for ends in ("01", "12", "ab")),
    *([f"^{end}{_NODE}?$" for end in ends] for ends in ("uv", "ij", "ft")),
]
# These fit from_city and to_city, but start_year and end_year too.
_LOOSE = [[rf"^(\w+ )*({end})( \w+)?$" for end in (f"{_FROM}|start", f"{_TO}|end")]]
_ID = "^(column 1|(edge )?id|index|edge|link)$"
_WEIGHTS = (r"\bweights?\b", "^(value|w)$")


def named_ends(header: Cells, patterns: list = _PLAIN + _LOOSE) -> list[Cells]:
    """Each pair of names that may mean the ends, the plainest first."""
    found = ([[name for name in header if says(name, end)] for end in ends] for ends in patterns)
    return [[a, b] for names in found for a, b in product(*names) if a != b]


def end_columns(columns: dict[str, Cells], header: bool) -> Cells:
    """The two that the header plainly names, or else the only two that can be the ends."""
    names = list(columns)
    if len(plain := named_ends(names, _PLAIN)) == 1:
        return plain[0]
    has_id = header and len(names) > 2 and says(names[0], _ID)
    free = [name for name in names[has_id:] if not says(name, "|".join([*_WEIGHTS, "^type$"]))]
    if len(free) < 2:
        raise ValueError(f"an edge has two ends, but the columns are {listing(names)}")
    ends = [*named_ends(names), free[:2]][0]
    first, second = (columns[name] for name in ends)
    others = [columns[name] for name in free if name not in ends]
    advice = f"{'For edges, choose two with ends=' if header else ADVICE}: {listing(names)}"
    if says(names[0], "^(id|name|label|node)$") and not _likeness(first, second):
        raise ValueError(f"this looks like a table of nodes. {advice}")
    is_odd = mostly(first) != mostly(second) or (has_id and len(first) == len(free))  # a matrix?
    if any(is_odd or _is_rival(cells, first, second, others) for cells in others):
        raise ValueError(f"over two columns could be an edge's ends. {advice}")
    return ends


def _is_rival(cells: Cells, first: Cells, second: Cells, others: list[Cells]) -> bool:
    """Whether these cells could be ends too. Ends draw on the same names."""
    usual = _likeness(first, second)
    shares = [_likeness(cells, other) for other in (first, second, *others[:5])]
    alike = any(cells) and mostly(cells) == mostly(second)
    if not mostly(cells):
        return any(shares[:2]) or max(shares) > usual or (alike and not usual)
    # Whole numbers are weights, unless the first column could be ids.
    is_likely = max(shares) >= usual or (shares[1] > 0 and is_counter(first))
    after_ids = len(set(first)) == len(first) and is_likely
    return "".join(cells).isdigit() and (max(shares) > usual == 0 or (alike and after_ids))


def _likeness(one: Cells, other: Cells) -> float:
    """The share of names that stand in both columns, self-loops aside."""
    pairs = [(a, b) for a, b in zip(one, other) if a and b and a != b]
    left, right = {a for a, _ in pairs}, {b for _, b in pairs}
    return len(left & right) / max(len(left | right), 1)


def weight_column(columns: dict[str, Cells], ends: Cells, header: bool) -> str:
    """The column that is called a weight, or else the only one of numbers after the ends."""
    numeric = [name for name in columns if name not in ends and mostly(columns[name])]
    if called := [name for word in _WEIGHTS for name in numeric if says(name, word)]:
        return called[0]
    name, *later = [*columns, ""][max(map(list(columns).index, ends)) + 1 :]
    if name not in numeric or says(name, _ID) or set(later) & set(numeric):
        return ""
    if header:
        warn(f"the column {name!r} is taken as the weight; call it 'weight' to confirm")
    return name
