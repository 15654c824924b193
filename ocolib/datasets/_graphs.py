"""Read a graph from an edge list, an adjacency matrix, GraphML or GML."""

import io
import re
from typing import Literal

import networkx as nx

from ocolib.datasets._edge_lists import edge_list, is_known_header, neighbour_list
from ocolib.datasets._files import MAX_MEGABYTES, Source, decode, read_bytes
from ocolib.datasets._matrices import matrix
from ocolib.datasets._rows import (
    Rows,
    distinct,
    find_separator,
    is_workbook,
    only_sheet,
    text_rows,
    workbook_rows,
)
from ocolib.support.checks import warn

_LAYOUTS = ("edges", "matrix", "neighbours")
_GML = re.compile(r"(?m)^\s*graph\s*\[")
_OTHER_FORMATS = re.compile(
    r'(?i)\s*(?:[{\[]\s*["{\[\d]|\*(?:vertices|network)|(?:strict\s+)?(?:di)?graph\b[^\n]*\s*\{)'
)


def read_graph(
    path: Source,
    *,
    directed: bool | None = None,
    layout: Literal["edges", "matrix", "neighbours"] | None = None,
    header: bool | None = None,
    comments: str = "#%",
    decimal: Literal[".", ","] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    max_megabytes: float = MAX_MEGABYTES,
) -> nx.Graph:
    """Read an edge list or adjacency matrix (text or xlsx), a GraphML file or a GML file.

    An ordinary file needs no options. Where one is ambiguous, the error names the option to set.

    Parameters
    ----------
    path : path or binary file object
    directed : bool, optional
        By default, only if the file says so or its matrix is not symmetric.
    layout : {"edges", "matrix", "neighbours"}, optional
        A row is an edge, a row of the adjacency matrix, or a node and then its neighbours.
    header : bool, optional
        Whether the first row names the columns.
    comments : str
        The characters that start a comment line.
    decimal : {".", ","}, optional
        The decimal mark of the weights.
    sheet : str, optional
        The sheet of a workbook.
    encoding : str, optional
    max_megabytes : float
        A larger file is refused.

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
    if layout not in (None, *_LAYOUTS):
        raise ValueError(f"layout must be one of {_LAYOUTS}, not {layout!r}")
    for name, value in [("directed", directed), ("header", header)]:
        if value not in (None, True, False):
            raise ValueError(f"{name} must be True or False, not {value!r}")
    content = read_bytes(path, max_megabytes)
    if is_workbook(content):
        rows, separator = only_sheet(workbook_rows(content, sheet, max_megabytes)), ""
    else:
        declared = re.match(rb"<\?xml[^>]*encoding=[\"']([-\w]+)", content)
        text = decode(content, encoding or (declared and declared[1].decode()), names_matter=True)
        if re.match(r"\s*<[?!a-zA-Z]", text) and not re.match(r"\s*<\w+://", text):
            return _simple(_graphml(text), directed)
        if _GML.search(text):
            return _simple(_gml(text), directed)
        if _OTHER_FORMATS.match(text):
            raise ValueError("the file looks like JSON, Pajek or DOT; save it as GraphML or GML")
        if directed is None and re.search(
            r"(?im)^[#%]\s*directed\b(?!\W*(no|false|0))", text[:2000]
        ):
            directed = True
        rows, separator = _uncommented_rows(text, comments)

    rows = _without_empty_columns(rows)
    if layout == "neighbours":
        return _simple(neighbour_list(rows, header), directed or False)
    if layout != "edges" and (graph := matrix(rows, header, layout, decimal, separator)):
        return _simple(graph, directed)
    return _simple(edge_list(rows, header, layout, decimal, separator), directed or False)


def _uncommented_rows(text: str, comments: str) -> tuple[Rows, str]:
    """A mark starts a comment at the start of a line or between spaces, so c# stays a name."""
    lines, remarks = text.split("\n"), {}
    for n, line in enumerate(lines):
        if comments and line.lstrip().startswith((*comments, "// ")):
            lines[n], remarks[n + 1] = "", line.strip()
    text = "\n".join(lines)
    if comments:
        text = re.sub(rf'(?m)[ \t][{re.escape(comments)}] [^"\n]*$', "", text)
    # networkx writes an edge's attributes as a dict; the weight is all that we keep.
    text = re.sub(r"(?m)\{'[^{\n]*\}$|\{\}$", _weight_in, text)

    separator = find_separator(text)
    if separator == "\t" and len({len(line.split()) for line in text.split("\n")} - {0}) == 1:
        if any(" " in line.strip() and "\t" not in line for line in text.split("\n")):
            separator = " "  # typed with both
    decimal_commas = re.findall(r"(?m)^ *[^\s,]+ +[^\s,]+ +-?\d+,\d+ *$", text)
    if separator == "," and len(decimal_commas) == text.count(","):
        separator = " "
    rows = text_rows(text, separator)
    widths = {len(row) for row in rows.values()}
    for number, remark in remarks.items():
        cells = remark[1:].split(separator)
        if remark[1:2].isalnum() and len(cells) in widths - {1} and not is_known_header(cells):
            warn(f"line {number} is skipped as a comment; if {remark!r} is data, set comments=''")
            break
    return rows, separator


def _weight_in(attributes: re.Match[str]) -> str:
    weight = re.search(r"'weight': (?:np\.\w+\()?([-+.\de]+)", attributes[0])
    return weight[1] if weight else ""


def _without_empty_columns(rows: Rows) -> Rows:
    if not rows:
        raise ValueError("the file holds only comments; if its names start so, set comments=''")
    used = [[n for n, cell in enumerate(row) if cell] for row in rows.values()]
    left, right = min(places[0] for places in used), max(places[-1] for places in used)
    return {line: row[left : right + 1] for line, row in rows.items()}


def _graphml(text: str) -> nx.Graph:
    if "<!ENTITY" in text or "<graphml" not in text:
        raise ValueError("the file is XML or HTML, but not plain GraphML")
    text = re.sub(r"^\s*<\?xml[^>]*>", "", text)
    # Hand-written files leave out the namespace, which networkx needs.
    text = re.sub(
        r"<graphml(?![^>]*xmlns=)", f'<graphml xmlns="{nx.GraphMLReader.NS_GRAPHML}"', text
    )
    try:
        return nx.read_graphml(io.BytesIO(text.encode("utf-8")))
    except (nx.NetworkXError, SyntaxError, KeyError, ValueError) as error:
        raise ValueError(f"the GraphML cannot be read: {error}") from error


def _gml(text: str) -> nx.Graph:
    try:  # as a multigraph and by id, since real files repeat both edges and labels
        graph = nx.parse_gml(_GML.sub(r"\g<0> multigraph 1 ", text, count=1), label=None)
    except (nx.NetworkXError, AttributeError, TypeError, IndexError, RecursionError) as error:
        raise ValueError(f"the GML cannot be read: {error}") from error
    labels = (str(data.get("label", node)) for node, data in graph.nodes(data=True))
    return nx.relabel_nodes(graph, dict(zip(graph, distinct(labels))))


def _simple(source: nx.Graph, directed: bool | None) -> nx.Graph:
    """A copy with no self-loops, in which the first of repeated edges stands."""
    if not source:
        raise ValueError("the file holds no nodes")
    if directed:
        source = source.to_directed(as_view=True)
    graph = nx.DiGraph() if source.is_directed() and directed is not False else nx.Graph()
    graph.graph.update(source.graph)
    graph.add_nodes_from(source.nodes(data=True))
    for u, v, data in source.edges(data=True):
        if u != v and not graph.has_edge(u, v):
            graph.add_edges_from([(u, v, data)])
    for keys in [("lon", "lat"), ("Longitude", "Latitude"), ("longitude", "latitude")]:
        places = {node: tuple(map(data.get, keys)) for node, data in graph.nodes(data=True)}
        if all(isinstance(degrees, int | float) for place in places.values() for degrees in place):
            nx.set_node_attributes(graph, places, "pos")
    return graph
