"""Graphs written as an edge to a row, or as a node and its neighbours to a row."""

import re
from unicodedata import normalize

import networkx as nx

from ocolib.datasets._numbers import MISSING, is_number, numbers
from ocolib.datasets._rows import Rows, listing
from ocolib.support.checks import warn

_SOURCE = re.compile(r"(?i)(\w*[ _])?(source|src|from|origin|start|sender|von|quelle)([ _.]?\w+)?")
_TARGET = re.compile(
    r"(?i)(\w*[ _])?(target|tgt|dst|dest\w*|to|end|receiver|nach|ziel)([ _.]\w+|id|node\w*|bus)?"
)
_NODE = re.compile(r"(?i)(?:node|vertex|bus|id|agent)[ _]?[12ab]|[uvij]")
_WEIGHT = re.compile(r"(?i)weights?|value|w")


def is_known_header(row: list[str]) -> bool:
    return _named_ends(row) is not None


def _named_ends(row: list[str]) -> tuple[int, int] | None:
    """The places of an edge's two ends, if the row names them in one of the usual ways."""
    sources, targets, nodes = (
        [n for n, cell in enumerate(row) if pattern.fullmatch(cell)]
        for pattern in (_SOURCE, _TARGET, _NODE)
    )
    if sources and targets and sources[0] != targets[0]:
        return sources[0], targets[0]
    return (nodes[0], nodes[1]) if len(nodes) == 2 else None


def below_titles(rows: Rows) -> tuple[Rows, Rows]:
    """The leading rows with one cell, and the rest. A matrix's first label stands in column 2."""
    first = next((line for line, row in rows.items() if any(row[1:])), 0)
    if not first:
        raise ValueError("found no edges: no line has two names with a separator between them")
    titles = {line: row for line, row in rows.items() if line < first}
    return titles, {line: row for line, row in rows.items() if line >= first}


def neighbour_list(rows: Rows, header: bool | None) -> nx.DiGraph:
    graph = nx.DiGraph()
    for row in list(rows.values())[bool(header) :]:
        node, *neighbours = filter(None, row)
        graph.add_node(node := node.removesuffix(":"))
        graph.add_edges_from((node, neighbour) for neighbour in neighbours)
    return graph


def edge_list(
    rows: Rows, header: bool | None, layout: str | None, decimal: str | None, separator: str
) -> nx.DiGraph:
    """One arc a row, with a weight if there is one. A name that stands alone is a node."""
    titles, rows = below_titles(rows)
    if header is not False:
        rows = _from_header_on(rows)
    top, *rest = rows.values()
    source, target, weight = 0, 1, 2
    if _has_header(top, rest, separator) if header is None else header:
        rows = {line: row for line, row in rows.items() if row != top}
        side = {row[0] for row in rows.values()}
        if layout is None and len(side & set(top[1:])) >= max(2, len(top) // 2):
            raise ValueError("the matrix is not square, or its rows and columns differ in labels")
        is_index = len(top) > 2 and top[0].lower() in ("", "id", "index", "edge", "link", "edge_id")
        source, target = _named_ends(top) or ((1, 2) if is_index else (0, 1))
        named = [n for n, name in enumerate(top) if _WEIGHT.fullmatch(name)]
        if target in named and not is_known_header(top):
            raise ValueError(f"an edge has two ends, but the columns are {listing(top)}")
        weight = named[0] if named else max(source, target) + 1
        for line, row in rows.items():
            if any(row[len(top) :]):
                raise ValueError(f"line {line} has more cells than the header; quote its names")
    else:
        if layout is None:
            _check_rows_are_edges(rows, separator)
        rows = _lone_names(titles, rows) | rows

    width = max(source, target, weight) + 1
    rows = {line: row + [""] * (width - len(row)) for line, row in rows.items()}
    cells = {line: row[weight] for line, row in rows.items() if row[weight].lower() not in MISSING}
    weights = {}
    if sum(map(is_number, cells.values())) > len(cells) / 2:
        weights = dict(zip(cells, numbers(cells, decimal, separator)))

    graph = nx.DiGraph()
    for line, row in rows.items():
        ends = [name for name in (row[source], row[target]) if name]
        if len(ends) == 1 and (line in weights or re.search(r"[\s,;|]", ends[0])):
            warn(f"line {line} is read as a node, {ends[0]!r}, and no edge; mend it if it is not")
        graph.add_nodes_from(ends)
        if len(ends) == 2 and not graph.has_edge(*ends):
            graph.add_edge(*ends, **({"weight": weights[line]} if line in weights else {}))
    _warn_of_near_twins(graph)
    return graph


def _from_header_on(rows: Rows) -> Rows:
    """A title may have several cells too, but a header in the usual words shows where it ends."""
    first = list(rows.items())[:10]
    for n, (start, top) in enumerate(first):
        ends = _named_ends(top)
        if ends and n:
            below = {line: row for line, row in rows.items() if line >= start}
            names = {name for row in below.values() if row != top for name in row}
            like_edges = any(len(row) == len(top) for _, row in first[:n])
            might_be_edge = like_edges and _NODE.fullmatch(top[ends[0]])
            if names and names.isdisjoint(top[end] for end in ends) and not might_be_edge:
                return below
        if ends:
            break
    return rows


def _warn_of_near_twins(graph: nx.Graph) -> None:
    seen: dict[str, str] = {}
    for name in graph:
        twin = seen.setdefault(normalize("NFKC", name).casefold().rstrip("."), name)
        if twin != name and len(name) > 1:
            return warn(
                f"{twin!r} and {name!r} are read as two nodes; spell them alike if they are one"
            )


def _lone_names(titles: Rows, rows: Rows) -> Rows:
    """Of the lines above the first edge, those that are nodes and not a title or a count."""
    nodes = {name for row in rows.values() for name in row[:2]}
    counts = {str(len(nodes)), str(len(rows))}
    skipped = [row[0] for row in titles.values() if " " in row[0] or row[0] in counts]
    if doubtful := [name for name in skipped if name not in nodes]:
        warn(f"skipped as a title or a count, above the first edge: {listing(doubtful)}")
    return {line: row for line, row in titles.items() if row[0] not in skipped}


def _has_header(top: list[str], rest: list[list[str]], separator: str) -> bool:
    nodes = {name for row in rest if row != top for name in row[:2]}
    is_new = not nodes.intersection(top[:2])
    doubt = (
        f"the first row, {listing(top)}, may be an edge or {{}}; set header=True or header=False"
    )
    if all(map(is_number, top)):
        if rest and top[-1] == str(len(rest)) and set(top[:-1]) == {str(len(nodes))}:
            raise ValueError(doubt.format("the numbers of nodes and edges"))
        return False
    ends = _named_ends(top)
    if not top[0] and len(top) > 2:  # above pandas' index
        return True
    if any(re.fullmatch(re.escape(top[0][:-1]) + r"\d+", name) for name in nodes if top[0][1:]):
        ends = ends if is_new and not _NODE.fullmatch(top[0]) else None  # node1, node2, node3, ...
    if ends and (is_new or ends != (0, 1)):
        return True
    for place, name in enumerate(top):
        below = [row[place] for row in rest[:1000] if len(row) > place and row[place]]
        is_word = name.lower() not in MISSING and not is_number(name)
        if below and is_word and all(map(is_number, below)) and (place > 1 or is_new):
            if not any(map(is_number, top)):
                return True
    if is_new and len(rest) > 1 and not any(map(is_number, top)):
        others = nx.Graph(row[:2] for row in rest if len(row) > 1)
        if others and nx.is_connected(others):
            raise ValueError(doubt.format("a header, since its names appear nowhere else"))
        warn(f"the first row, {listing(top)}, is read as an edge; set header=True if it is not")
    return False


def _check_rows_are_edges(rows: Rows, separator: str) -> None:
    """With no header, cells after the second might be more neighbours or the rest of a name."""
    filled = {line: [cell for cell in row if cell] for line, row in rows.items()}
    nodes = {name for row in filled.values() for name in row[:2]}
    long = {line: row for line, row in filled.items() if len(row) > 2 or row[0].endswith(":")}
    ragged = len({len(row) for row in filled.values()} - {1}) > 1
    for line, row in long.items():
        if all(map(is_number, row[2:])):
            doubtful = len(row) > 4 or (len(row) > 3 and nodes <= {"0", "1"})
            doubtful = doubtful or (ragged and (len(row) > 3 or nodes.issuperset(row[2:])))
        else:
            doubtful = row[2] in nodes or (ragged and separator == " ") or len(row) > 4
        if doubtful or row[0].endswith(":") or row[1] in ("-", "--", "->"):
            raise ValueError(
                f"line {line} is not plainly two names and a weight: {listing(row)}. Quote names"
                " that hold the separator, make a matrix square, or set layout='edges' (the first"
                " two cells) or layout='neighbours' (a node, then all its neighbours)"
            )
