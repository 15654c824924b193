"""Graphs written as an edge to a row, or as a node and its neighbours to a row."""

import re

import networkx as nx

from ..support.checks import warn
from ._edge_columns import ADVICE, Cells, end_columns, named_ends, weight_column
from ._names import TOTAL, find, folded, listing, numbered
from ._numbers import MISSING, is_number, mostly, numbers
from ._rows import Rows, as_table


def below_titles(rows: Rows) -> Rows:
    """The rows from the first that has a second cell."""
    first = next((line for line, row in rows.items() if any(row[1:])), 0)
    if not first:
        raise ValueError("found no edges: no line has two names and a separator")
    return {line: row for line, row in rows.items() if line >= first}


def neighbour_list(rows: Rows, header: bool | None) -> nx.DiGraph:
    graph = nx.DiGraph()
    for row in list(rows.values())[bool(header) :]:
        node, *neighbours = filter(None, row)
        nx.add_star(graph, [node.removesuffix(":"), *neighbours])
    return graph


def edge_list(
    rows: Rows,
    size: int,
    ends: Cells,
    header: bool | None,
    layout: str | None,
    decimal: str | None,
    separator: str,
) -> nx.DiGraph:
    """One arc a row, with a weight if there is one. A name that stands alone is a node."""
    if not size and header is not False and (size := _size_line(*rows.values())):
        if not header:
            raise ValueError("the first row may count nodes and edges; set header=True or False")
        rows, header = dict([*rows.items()][1:]), False
    top, rows = _header_and_body(rows, ends, header)
    table = as_table(top or [""] * max(map(len, rows.values())), rows)
    columns = table.mask(table == "-", "").to_dict("list")
    if not (layout or ends):
        _check_rows_are_edges(rows, top, [*columns], separator)
    ends = ends or ([*columns][:2] if layout and not top else end_columns(columns, bool(top)))
    source, target = ends = [find(columns, name, "ends") for name in ends]
    if source == target:
        raise ValueError(f"ends names {source!r} twice")
    cells = zip(rows, columns.get(weight_column(columns, ends, bool(top)), ()))
    weights = numbers({n: c for n, c in cells if c.lower() not in MISSING}, decimal, separator)

    types = [name for name in columns if name.lower() in ("type", "directed")]
    kinds = table[types[0]].str.lower().to_dict() if types else {}
    graph = nx.DiGraph(directed=(typed := bool({"directed", "true"} & {*kinds.values()})))
    for line, u, v in zip(rows, columns[source], columns[target]):
        graph.add_nodes_from(filter(None, (u, v)))
        is_cut = not (u and v) and re.search(r"[\s,;|]", ",".join(filter(None, rows[line])))
        if is_cut or re.fullmatch(TOTAL, rows[line][0]):
            warn(f"line {line}, {listing(rows[line])}, may be no edge; mend it if need be")
        is_mutual = typed and kinds[line] in ("undirected", "mutual", "false")
        for arc in [(u, v), (v, u)] if is_mutual else [(u, v)]:
            if all(arc) and not graph.has_edge(*arc):
                graph.add_edge(*arc, **({"weight": weights[line]} if line in weights else {}))
    _warn_of_near_twins(graph)
    if size and size != len(graph):
        warn(f"the file declares {size} nodes, and its edges name {len(graph)}")
        if set(graph) <= set(names := numbered(size, "0" not in graph)):
            graph.add_nodes_from(names)
    return graph


def _size_line(top: Cells, *rest: Cells) -> int:
    """The number of nodes, if the first row has that and the number of edges."""
    if top[-1] != str(len(rest)) or len(set(top[:-1])) != 1 or not top[0].isdecimal():
        return 0
    return int(top[0]) if int(top[0]) >= len({name for row in rest for name in row[:2]}) else 0


def _header_and_body(rows: Rows, ends: Cells, header: bool | None) -> tuple[list, Rows]:
    body = below_titles(rows)
    start = header is not False and _line_that_names_ends(body, ends)
    if start or header or (header is None and _has_header(*body.values())):
        top = rows[start := start or min(body)]
        again = None if is_number(top[0]) else top
        return top, {n: row for n, row in rows.items() if n > start and row != again}
    nodes = {name for row in body.values() for name in row[:2]}
    above = [row[0] for line, row in rows.items() if line not in body and row[0] not in nodes]
    node = r"\d+" if "".join(nodes).isdigit() else r"\S+"
    counts = str(len(nodes)), str(len(body))
    if titles := [name for name in above if name in counts or not re.fullmatch(node, name)]:
        warn(f"skipped as a title or a count, above the first edge: {listing(titles)}")
    return [], {n: row for n, row in rows.items() if row[0] not in titles}


def _line_that_names_ends(rows: Rows, ends: Cells) -> int | None:
    """The first that does, unless nodes have such names too: bus1, bus2, bus3."""
    for line, top in list(rows.items())[:10]:
        for pair in [ends] if ends and {*ends} <= {*top} else named_ends(top):
            others = [row for row in rows.values() if row != top and len(row) == len(top)]
            nodes = {re.sub(r"\d+", "0", row[top.index(name)]) for row in others for name in pair}
            is_edge = any(re.sub(r"\d+", "0", name) in nodes for name in pair)
            is_edge |= len(pair[0]) == 1 and len(rows.get(line - 1, [])) == len(top)  # u v
            return None if is_edge else line
    return None


def _has_header(top: Cells, *rest: Cells) -> bool:
    """Whether the first row is a header in other words."""
    if top[0].lower() in ("id", "name") or (not top[0] and len(top) > 2):  # or pandas' index
        return True
    if any(map(is_number, top)):
        return False
    is_new = not any(cell in top for row in rest if row != top for cell in row if cell)
    columns = [*zip(top, *(row for row in rest if len(row) == len(top)))]
    for name, *cells in columns if is_new else columns[2:]:
        if name.lower() not in MISSING and mostly(cells):
            return True
    if is_new and len(rest) > 1:
        doubt = f"the first row, {listing(top)}, shares no name with others"
        others = nx.Graph(row[:2] for row in rest if len(row) > 1)
        if others and nx.is_connected(others):
            raise ValueError(f"{doubt}; set header=True, or header=False if it is an edge")
        warn(f"{doubt}, and is read as an edge; set header=True if it is not")
    return False


def _check_rows_are_edges(rows: Rows, top: Cells, names: Cells, separator: str) -> None:
    """They might be a matrix, lists of neighbours, or names with the separator."""
    nodes = {name for row in rows.values() for name in row[:2] if name}
    if len({row[n] for row in rows.values() for n in (0, -1)} & {*top[1:]} - {""}) >= max(
        2, len(top) // 2
    ):
        raise ValueError("the matrix is not square, or its rows and columns differ in labels")
    ragged = len({sum(map(bool, row)) for row in rows.values()} - {1}) > 1
    for line, row in () if top else rows.items():
        extra = [cell for cell in row[2:] if cell]
        has_words = ragged and separator == " " and not all(map(is_number, extra))
        too_long = len(extra) > (1 if ragged or nodes <= {"0", "1"} else 2)
        if has_words or too_long or (ragged and nodes & {*extra}) or row[0].endswith(":"):
            raise ValueError(
                f"line {line} is not plainly two names and a weight. Quote names that hold the"
                f" separator, or make a matrix square. {ADVICE}: {listing(names)}"
            )


def _warn_of_near_twins(graph: nx.Graph) -> None:
    seen: dict[str, str] = {}
    for name in graph:
        if (twin := seen.setdefault(folded(name), name)) != name and len(name) > 1:
            return warn(f"{twin!r} and {name!r} are read as two nodes; if one, spell them alike")
