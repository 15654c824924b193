"""Read a graph from an edge list, a matrix, GraphML or GML."""

import re
from typing import Literal

import networkx as nx

from ..support.checks import warn
from ._edge_columns import named_ends
from ._edge_lists import below_titles, edge_list, neighbour_list
from ._files import MAX_MEGABYTES, Source, check_option, decode, read_bytes
from ._matrices import matrix, matrix_market
from ._names import distinct
from ._rows import WORKBOOK, Rows, find_separator, sheet_rows, text_rows

_GML = r"(?m)^\s*graph\s*\["
_OTHER_FORMATS = (
    r'(?m)\A\s*[{\[]\s*["{\[\d]|^ *(\*vertices|(strict )?(di)?graph\b.*\s*\{|p (edge|sp) |% bip\b)'
)
# What SNAP and KONECT declare in comments.
_KONECT = r"% *a?sym\b"
_DIRECTED = r"(?m)^[#%]\s*(directed|asym)\b(?!\W*(no|false|0))"
_SIZE = rf"(?:# *nodes: *(?=\d+\W+edges)|{_KONECT}.*\s+% *\d+ )(\d+)"


def read_graph(
    path: Source,
    *,
    ends: tuple[str, str] | None = None,
    directed: bool | None = None,
    layout: Literal["edges", "matrix", "neighbours"] | None = None,
    header: bool | None = None,
    comments: str = "#%",
    decimal: Literal[".", ","] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    max_megabytes: float = MAX_MEGABYTES,
) -> nx.Graph:
    """Read an edge list or adjacency matrix (text or xlsx), Matrix Market, GraphML or GML.

    An ordinary file needs no options. Where one is ambiguous, the error names the option to set.

    Parameters
    ----------
    path : path or binary file object
    ends : pair of str, optional
        The columns of an edge's ends. With no header they are "column 1", "column 2", ...
    directed : bool, optional
        By default, only if the file says so or its matrix is not symmetric.
    layout : {"edges", "matrix", "neighbours"}, optional
        A row is an edge, a row of the adjacency matrix, or a node and then its neighbours.
    header : bool, optional
        Whether the first row names the columns.
    comments : str
        The characters that start a comment line.
    decimal, sheet, encoding, max_megabytes
        As for `read_prices`.

    Returns
    -------
    networkx.Graph or networkx.DiGraph
        With text for node names, isolated nodes kept, and no self-loops or repeated edges.
        If every node has a longitude and a latitude, it has them as ``pos`` too.

    Examples
    --------
    >>> import io
    >>> list(read_graph(io.BytesIO(b"from,to\\n01,02\\n02,01\\n03,03")))
    ['01', '02', '03']
    """
    check_option("layout", layout, "edges", "matrix", "neighbours")
    check_option("directed", directed, True, False)
    check_option("header", header, True, False)
    if ends and not (isinstance(ends, tuple | list) and len(ends) == 2):
        raise ValueError(f"ends must name two columns, not {ends!r}")
    content, top = read_bytes(path, max_megabytes), ""
    if content.startswith(WORKBOOK):
        rows, separator = sheet_rows(content, sheet, max_megabytes, bool), ""
    else:
        declared = re.match(rb"<\?xml[^>]*encoding=[\"']([-\w]+)", content)
        text = decode(content, encoding or (declared and declared[1].decode()), names_matter=True)
        for name, sign, parse in [
            ("GraphML", r"\A\s*<(?!\w+://)[?!a-zA-Z]", _graphml),
            ("GML", _GML, _gml),
            ("Matrix Market", "(?i)%MatrixMarket", matrix_market),
        ]:
            if re.search(sign, text):
                try:
                    return _simple(parse(text), directed)
                except Exception as error:  # the parsers raise many kinds
                    raise ValueError(f"the file cannot be read as {name}: {error}") from error
        if re.search(_OTHER_FORMATS, top := text[:2000].lower()):
            raise ValueError("JSON, Pajek, DOT, DIMACS and bipartite KONECT files are not read")
        rows, separator = _uncommented_rows(text, comments)
    if directed is None and re.search(_DIRECTED, top):
        directed = True

    rows = _without_empty_columns(rows)
    if layout == "neighbours":
        return _simple(neighbour_list(rows, header), bool(directed))
    if re.search(_KONECT, top):  # its fourth column is a time
        rows, layout = {line: row[:3] for line, row in rows.items()}, "edges"
    if layout != "edges" and not ends:
        if graph := matrix(below_titles(rows), header, layout, decimal, separator):
            return _simple(graph, directed)
        if layout:
            raise ValueError("layout: the rows are not a square matrix of numbers")
    size = max(map(int, re.findall(_SIZE, top)), default=0)
    graph = edge_list(rows, size, [*(ends or ())], header, layout, decimal, separator)
    by_type = graph.graph.pop("directed")
    return _simple(graph, by_type if directed is None else directed)


def _uncommented_rows(text: str, comments: str) -> tuple[Rows, str]:
    """A mark starts a comment at the start of a line or between spaces, so c# stays a name."""
    lines = text.split("\n")
    if marks := re.escape(comments):
        text = re.sub(rf'(?m)^[ \t]*([{marks}]|// ).*|[ \t][{marks}] [^"\n]*$', "", text)
    # networkx writes an edge's attributes as a dict; we keep the weight.
    text = re.sub(r"(?m)\{(?=['}])(?:.*'weight': (?:np\.\w+\()?([-+.\de]+))?.*\}$", r"\1", text)

    separator = find_separator(text)
    if separator == "\t" and len({len(line.split()) for line in text.split("\n")} - {0}) == 1:
        if any(" " in line.strip() and "\t" not in line for line in text.split("\n")):
            separator = " "  # typed with both
    decimal_commas = re.findall(r"(?m)^ *[^\s,]+ +[^\s,]+ +-?\d+,\d+ *$", text)
    if separator == "," and len(decimal_commas) == text.count(","):
        separator = " "
    rows = text_rows(text, separator)
    widths = {len(row) for row in rows.values()} - {1}
    for n, line in enumerate(lines, 1):
        if n not in rows and re.match(r"\s*[^\w\s]\w", line):
            if len(cells := line.strip()[1:].split(separator)) in widths and not named_ends(cells):
                warn(
                    f"line {n} is skipped as a comment; if it is data, quote it or set comments=''"
                )
                break
    return rows, separator


def _without_empty_columns(rows: Rows) -> Rows:
    used = {n for row in rows.values() for n, cell in enumerate(row) if cell}
    if not used:
        raise ValueError("the file holds only comments; if they are data, set comments=''")
    return {line: row[min(used) : max(used) + 1] for line, row in rows.items()}


def _graphml(text: str) -> nx.Graph:
    if "<!ENTITY" in text or "<graphml" not in text:
        raise ValueError("other kinds of XML and HTML are not read")
    # Hand-written files leave out the namespace, which networkx needs.
    text = re.sub(r"<graphml(?![^>]*xmlns=)", rf'\g<0> xmlns="{nx.GraphMLReader.NS_GRAPHML}"', text)
    return nx.parse_graphml(text.lstrip())


def _gml(text: str) -> nx.Graph:
    """As a multigraph and by id, since real files repeat both edges and labels."""
    graph = nx.parse_gml(re.sub(_GML, r"\g<0> multigraph 1 ", text, count=1), label=None)
    labels = (str(graph.nodes[node].get("label", node)) for node in graph)
    return nx.relabel_nodes(graph, dict(zip(graph, distinct(labels))))


def _simple(source: nx.Graph, directed: bool | None) -> nx.Graph:
    """A copy with no self-loops, in which the first of repeated edges stands."""
    if not source:
        raise ValueError("the file holds no nodes")
    if directed:
        source = source.to_directed(as_view=True)
    graph = nx.DiGraph() if source.is_directed() and directed is not False else nx.Graph()
    graph.graph = source.graph
    graph.add_nodes_from(source.nodes(data=True))
    for u, v, data in source.edges(data=True):
        if u != v and not graph.has_edge(u, v):
            graph.add_edges_from([(u, v, data)])
    for keys in [("lon", "lat"), ("Longitude", "Latitude"), ("longitude", "latitude")]:
        places = {node: tuple(map(graph.nodes[node].get, keys)) for node in graph}
        if all(isinstance(x, int | float) for place in places.values() for x in place):
            nx.set_node_attributes(graph, places, "pos")
    return graph
