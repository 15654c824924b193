"""Graph files as people and programs write them."""

import io

import networkx as nx
import numpy as np
import pytest
import scipy

from ocolib.datasets import backbone, backbone_file, backbones, read_graph

pytestmark = pytest.mark.filterwarnings("error")


def read(text, **options):
    return read_graph(io.BytesIO(text.encode()), **options)


def links(graph):
    return sorted("-".join(edge if graph.is_directed() else sorted(edge)) for edge in graph.edges)


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\nc d",
        "a\tb\r\nb c\r\n  c   d  \r\n",
        "# a path, of 4\n% drawn by hand\na b # the first\n\nb c\nc d",
        "a,b\nb,a\nb,c\nc,c\nc,d\nc,d",
        "a b {}\nb c {'weight': 2, 'kind': 'x'}\nc d {'weight': 0.5}",
        "a;b;1,5\nb;c;2\nc;d;0",
        "a b 1,5\nb c 2\nc d 0,5",
        "a,b,fibre\nb,c,radio\nc,d,fibre",
        "a b 2\nb c\nc d 3",
        'Source,Target,Type\n"a","b",x\n"b", "c",x\n"c","d",x',
        "id,weight,to_bus,from_bus\n1,5,a,b\n2,5,b,c\n3,5,c,d",
        ",one,other\n0,a,b\n1,b,c\n2,c,d",
        "Links of our grid\n\n,,\n,town,neighbour,weight\n,a,b,3\n,b,c,4\n,c,d,5",
        "Links of our grid\nnode1 node2\na b\nb c\nc d",
        "Link,Link,Values\nsource,target,weight\na,b,1\nb,c,1\nc,d,1",
        "```csv\nfrom,to\na,b\nb,c\nc,d\n```",
        "#source,target\na,b\nb,c\nc,d",
        "sep=|\nu|v\na|b\nb|c\nc|d",
        ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\nd,0,0,1,0",
        "node;d;c;b;a\na;0;0;0,5;9\nb;0;1;0;0,5\nc;1;0;1;0\nd;0;1;0;0",
        "  a b c d\na 0 1 0 0\nb 1 0 1 0\nc 0 1 0 1\nd 0 0 1 0",
        "a,b,c,d\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0",
        "a,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\nd,0,0,1,0",
        ",a,b,c,d\na,,1,,\nb,,,1,\nc,,,,1\nd,,,,",
    ],
)
def test_one_path_in_many_spellings(text):
    graph = read(text)
    assert type(graph) is nx.Graph
    assert sorted(graph) == list("abcd")
    assert links(graph) == ["a-b", "b-c", "c-d"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0 1\n1 0", ["0-1"]),
        ("0 1\n1 2", ["0-1", "1-2"]),
        ("1 2\n2 3", ["1-2", "2-3"]),
        ("0 1 1\n1 2 1\n2 0 1", ["0-1", "0-2", "1-2"]),
        ("0 1 0\n1 0 1\n0 1 0", ["0-1", "1-2"]),
        (".5 .5 0\n.5 .25 .25\n0 .25 .75", ["0-1", "1-2"]),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0", ["0-1", "1-2"]),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0", ["0-1", "1-2"]),
        ("source,target\n1,2\n2,3", ["1-2", "2-3"]),
        ("left,right\n1,2\n2,3", ["1-2", "2-3"]),
        ("from,to,w\n1,2,5\n2,3,5\n3,1,5", ["1-2", "1-3", "2-3"]),
        ("a b\nu v\nb c\na c", ["a-b", "a-c", "b-c", "u-v"]),
        ("node1 node2 5\nnode3 node4 5", ["node1-node2", "node3-node4"]),
        ("u,v\nv1,v2\nv2,v3", ["v1-v2", "v2-v3"]),
        ("i,source,target,t\n1,a,b,x\n2,a,c,y", ["a-b", "a-c"]),
        ("name,bus0,bus1\nL1,bus1,bus2\nL2,bus2,bus0", ["bus0-bus2", "bus1-bus2"]),
        ("u v\nv w\nw u", ["u-v", "u-w", "v-w"]),
    ],
)
def test_small_edge_lists_and_matrices_are_told_apart(text, expected):
    assert links(read(text)) == expected


@pytest.mark.parametrize("size", range(4, 9))
@pytest.mark.parametrize("directed", [False, True])
def test_what_numpy_pandas_and_networkx_write(size, directed, tmp_path):
    graph = nx.gnp_random_graph(size, 0.5, seed=size, directed=directed)
    graph = nx.relabel_nodes(graph, str)
    frame = nx.to_pandas_adjacency(graph, dtype=int)
    writers = [
        lambda path: np.savetxt(path, frame.to_numpy()),
        lambda path: np.savetxt(path, frame.to_numpy(), "%d"),
        lambda path: frame.to_csv(path),
        lambda path: frame.to_csv(path, index=False),
        lambda path: frame.to_excel(path),
        lambda path: nx.write_gml(graph, path),
        lambda path: nx.write_graphml(graph, path),
    ]
    for write in writers:
        write(tmp_path / "graph.xlsx")  # the content decides, not the name
        found = read_graph(tmp_path / "graph.xlsx")
        assert (list(found), links(found)) == (list(graph), links(graph))


def test_names_stay_text():
    graph = read('from,to\n007,7\n7,7.0\nNA,c#\n"#tag","Paris, TX"\nNew York,1e3')
    assert list(graph) == ["007", "7", "7.0", "NA", "c#", "#tag", "Paris, TX", "New York", "1e3"]


def test_a_name_that_looks_like_a_comment():
    with pytest.warns(UserWarning, match="line 2.*comments=''"):
        read("a,b\n#c,a")
    assert "#c" in read("a,b\n#c,a", comments="")


@pytest.mark.parametrize("text", ["z\na b", "a b\nz", "a,b\nz,", "a b\nz z"])
def test_isolated_nodes_are_kept(text):
    assert list(nx.isolates(read(text))) == ["z"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Oslo,Bergen\nBergen,OSLO", "'Oslo' and 'OSLO'"),
        ("a,b,1\nb,c,2\nTotal,,3", "line 3.*'Total'"),
        ("a,b\nb,c\nc;d", "line 3"),
        ("tag,from,to\nK1,1,2\nTotal,1,2", "line 3.*'Total'"),
        ("tag,from,to\n,-,-\nK1,1,2", "line 2"),
        ("Links\n1 2\n2 3", "title.*'Links'"),
        ("Our grid\na,b\nb,c", "title.*'Our grid'"),
        (
            "Links of our grid\n\n,,\n,town,neighbour,km\n,a,b,3\n,b,c,4",
            "'km' is taken as the weight",
        ),
        ("# Nodes: 2 Edges: 2\n1 2\n2 3", "declares 2 nodes.*3"),
    ],
)
def test_a_doubtful_reading_is_reported_at_the_callers_line(text, message):
    with pytest.warns(UserWarning, match=message) as caught:
        read(text)
    assert caught[0].filename == __file__


def test_weights():
    graph = read("from;to;kind;weight\na;b;x;1,5\nb;a;x;7\nb;c;x;")
    assert list(graph.edges(data="weight")) == [("a", "b", 1.5), ("b", "c", None)]


def test_direction():
    assert links(read("b a\nb c", directed=True)) == ["b-a", "b-c"]
    assert links(read("# Directed graph\nb a\nb c")) == ["b-a", "b-c"]
    assert links(read("0 1 0\n0 0 1\n1 0 0")) == ["0-1", "1-2", "2-0"]
    assert links(read("0 1 0\n0 0 1\n1 0 0", directed=False)) == ["0-1", "0-2", "1-2"]


@pytest.mark.parametrize(
    "ends",
    "from_bus,to_bus fbus,tbus F_BUS,T_BUS bus0,bus1 Bus1,Bus2 node_a,node_b FromNodeId,ToNodeId"
    " src,dst u,v origin,destination from_city,to_city start,end".split(),
)
@pytest.mark.parametrize("order", ["{2},{0},{1},{3}", "{1},{3},{2},{0}", "{0},{1},{2},{3}"])
def test_the_header_names_the_ends_wherever_they_stand(ends, order):
    rows = [[*ends.split(","), "line", "kind"], "ab1x", "bc2y", "cd3x", "db4z"]
    graph = read("\n".join(order.format(*row) for row in rows).replace("line", "id"), directed=True)
    assert links(graph) == ["a-b", "b-c", "c-d", "d-b"]


@pytest.mark.parametrize(
    "text",
    [
        "start_year,end_year,from,to\n2001,2002,a,b\n2002,2003,b,c",
        "from_kv,to_kv,from_bus,to_bus\n110,220,a,b\n220,110,b,c",
        "source,target,source_label,target_label\na,b,A,B\nb,c,B,C",
    ],
)
def test_the_plainest_names_are_the_ends(text):
    assert links(read(text)) == ["a-b", "b-c"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to,km,Weight (kg)\na,b,7,2", 2),
        ("value,edge_weight,from,to\n7,2,a,b", 2),
        ("from,to,value,km\na,b,2,7", 2),
        ("from,to,r,x\na,b,7,8", None),
        ("from,to,id\na,b,7", None),
        ("line,from,to\n7,a,b", None),
        ("a b 2", 2),
        ("a b 0.5 0.7", None),
        ("% sym positive\na b 2 1700000000", 2),
    ],
)
def test_which_column_is_the_weight(text, expected):
    assert list(read(text).edges(data="weight")) == [("a", "b", expected)]


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("% asym unweighted\n2 3\n2 1", nx.DiGraph, "2-1 2-3"),
        ("% sym unweighted\n2 3\n2 1", nx.Graph, "1-2 2-3"),
        ("% asym\n1 2 1 7\n2 3 1 8\n3 4 1 9\n4 1 1 9", nx.DiGraph, "1-2 2-3 3-4 4-1"),
        ("# Undirected graph\n2 3\n2 1", nx.Graph, "1-2 2-3"),
        ("Source,Target,Type\nb,a,Undirected\nb,c,Undirected", nx.Graph, "a-b b-c"),
        ("Source,Target,Type\nb,a,Undirected\nb,c,Directed", nx.DiGraph, "a-b b-a b-c"),
        ("source,target,directed\nb,a,False\nb,c,True", nx.DiGraph, "a-b b-a b-c"),
        ("SOURCE;TARGET;TYPE\nb;a;DIRECTED\nb;c;", nx.DiGraph, "b-a b-c"),
    ],
)
def test_a_declared_direction(text, kind, expected):
    assert (type(read(text)), links(read(text))) == (kind, expected.split())
    assert type(read(text, directed=False)) is nx.Graph


@pytest.mark.parametrize(
    ("text", "header", "isolated"),
    [
        ("% sym unweighted\n% 2 5 5\n1 2\n2 4", None, ["3", "5"]),
        ("# Directed graph\n# Nodes: 5 Edges: 2\n0\t1\n1\t3", None, ["2", "4"]),
        ("# Nodes: 5 Edges: 2\n10 20\n20 30", None, []),
        ("5 2\n1 2\n5 2", True, ["3", "4"]),
        ("5 5 2\n1 2 7\n2 4 7", True, ["3", "5"]),
    ],
)
def test_a_declared_size(text, header, isolated):
    with pytest.warns(UserWarning, match="declares 5 nodes"):
        graph = read(text, header=header)
    assert (list(nx.isolates(graph)), graph.number_of_edges()) == (isolated, 2)


@pytest.mark.parametrize("field", ["real", "integer", "pattern", "array"])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("directed", [False, True])
def test_what_scipy_writes(field, symmetry, directed):
    entries = np.array([[5, 2, 0, 0], [0, 0, 3, 0], [0, 0, 0, 0], [0, 0, 0, 0]])
    if is_symmetric := symmetry == "symmetric" or not directed:
        entries += entries.T
    file = io.BytesIO()
    if field == "array":
        scipy.io.mmwrite(file, entries, symmetry=symmetry)
    else:
        scipy.io.mmwrite(file, scipy.sparse.coo_array(entries), field=field, symmetry=symmetry)
    graph = read_graph(file)
    weights = [None, None] if field == "pattern" else [2, 3]
    assert (list(graph), graph.is_directed()) == (list("1234"), not is_symmetric)
    assert list(graph.edges(data="weight")) == list(zip("12", "23", weights))


def test_numbered_edges_with_no_header_are_asked_about():
    text = "1,2,1\n2,3,2\n3,4,1\n4,5,3\n5,6,3"
    with pytest.raises(ValueError, match="ends="):
        read(text)
    assert links(read(text, ends=("column 2", "column 3"))) == ["1-2", "1-4", "2-3", "3-5", "3-6"]


def test_a_type_is_no_end():
    with pytest.raises(ValueError, match="an edge has two ends"):
        read("Source,Type,Weight\na,Directed,1\nb,Directed,1\nc,Directed,2")


def test_repeated_labels_and_edges():
    gml = """Creator "us"
    graph [
      node [ id 0 label "Zürich" ] node [ id 1 label "None" ] node [ id 2 label "None" ]
      node [ id 3 ]
      edge [ source 0 target 1 ] edge [ source 1 target 0 ] edge [ source 2 target 2 ]
    ]"""
    assert list(read(gml)) == ["Zürich", "None", "None (2)", "3"]
    assert links(read(gml)) == ["None-Zürich"]
    graphml = """<graphml><graph edgedefault="undirected">
      <node id="01"/><node id="1"/><node id="x"/>
      <edge source="01" target="1"/><edge source="1" target="01"/><edge source="x" target="x"/>
    </graph></graphml>"""
    assert (list(read(graphml)), links(read(graphml))) == (["01", "1", "x"], ["01-1"])
    assert links(read(",a,a,b\na,0,1,0\na,1,0,1\nb,0,1,0")) == ["a (2)-b", "a-a (2)"]


def test_encodings():
    text = "Köln,Liège\nLiège,Metz"
    assert len(read("Köln,Metz\nKo\u0308ln,Bonn")) == 3
    assert "Liège" in read_graph(io.BytesIO(text.encode("utf-16")))
    assert "Liège" in read_graph(io.BytesIO(text.encode("mac-roman")), encoding="mac-roman")
    with pytest.warns(UserWarning, match="encoding="):
        assert "Liège" in read_graph(io.BytesIO(text.encode("cp1252")))


@pytest.mark.parametrize(
    ("text", "option", "expected"),
    [
        ("town,other\na,b\nb,c", {"header": True}, ["a-b", "b-c"]),
        ("x,y\na,b\nb,c", {"header": False}, ["a-b", "b-c", "x-y"]),
        ("3 2\n1 2\n2 3", {"header": True}, ["1-2", "2-3"]),
        ("a b c\nb c\nc", {"layout": "neighbours"}, ["a-b", "a-c", "b-c"]),
        ("1: 2\n2: 3\n3: 1", {"layout": "neighbours"}, ["1-2", "1-3", "2-3"]),
        ("0 1 2\n1 0 3\n2 1 0", {"layout": "edges"}, ["0-1", "1-2"]),
    ],
)
def test_an_ambiguity_names_the_argument_that_settles_it(text, option, expected):
    with pytest.raises(ValueError, match=f"{next(iter(option))}="):
        read(text)
    assert links(read(text, **option)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("# nothing", "only comments"),
        ("a\nb", "no edges"),
        ("source,weight\na,1\nb,2", "two ends"),
        ("from,to", "no nodes"),
        ("New York Boston\nBoston Salem", "line 1.*Quote"),
        ("from to\nNew York Boston", "line 2.*quote"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 1", "square"),
        ("0 1 0 0\n1 0 1\n0 1 0 1\n0 0 1 0", "square"),
        (",a,b,c\na,0,1,0\nb,1,0,1", "matrix"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0", "matrix"),
        (",a,b,c\na,0,1,0\nb,1,0\nc,0,1,0", "line 3"),
        (",a,b\na,0,x\nb,1,0", "line 2.*'x'"),
        ("a b 1\nb c 2\nc d 3O", "line 3"),
        ('{"nodes": []}', "JSON"),
        ("digraph G {\na -> b\n}", "DOT"),
        ("<graphml><graph>", "GraphML"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "GraphML"),
        ("graph [ node [ id 0 ]", "GML"),
        ("% a note\n*Vertices 2\n*Edges\n1 2", "Pajek.*not read"),
        ("c a note\np edge 3 2\ne 1 2\ne 2 3", "DIMACS.*not read"),
        ("% bip unweighted\n% 2 2 2\n1 1\n1 2", "bipartite.*not read"),
        ("name,x,y\nAsh,0.5,1.5\nBrook,2.5,3.5", "table of nodes"),
        (",A,B,C\n0,0,1,0\n1,1,0,1\n2,0,1,0", "ends="),
        ("c,b,a,\n0,1,0,a\n1,0,1,b\n0,1,0,c", "matrix"),
        ("id,lat,lon\n1,52.1,4.3\n2,51.9,4.5", "table of nodes"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1", "square"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 1 1", "real numbers"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1", "Matrix Market"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1,5", "1,5"),
        ("%%MatrixMarket matrix coordinate real general\n999999999 999999999 0", "too large"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize("ends", ["ab", ("a",), ("a", "a"), ("a", "A"), ("a", "z"), (0, 1), 5])
def test_bad_ends_are_named(ends):
    with pytest.raises((ValueError, TypeError), match="^ends"):
        read("a,b,c\n1,2,3", ends=ends)


def test_the_size_limit():
    with pytest.raises(ValueError, match="max_megabytes="):
        read("a b\n" * 1000, max_megabytes=0.001)


@pytest.mark.parametrize("name", backbones())
def test_the_shipped_files(name):
    graph, expected = read_graph(backbone_file(name)), backbone(name)
    assert links(graph) == links(expected)
    assert dict(graph.nodes(data="pos")) == dict(expected.nodes(data="pos"))
