"""Who can talk to whom (networkx graphs), and how much each listens (weight matrices).

An arc j → i means that i hears j, and gives W[i, j] > 0. Agents are numbered in the graph's node
order, or by their labels if those are 0, …, n − 1. Only `edge_weights` reads self-loops, repeated
edges and the edges' weights.
"""

import re
from numbers import Real
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from scipy import sparse

from .randomness import generator
from .support.checks import count, instance, number, warn

__all__ = [
    "complete",
    "deal",
    "edge_weights",
    "grid",
    "metropolis_weights",
    "out_degree_weights",
    "path",
    "random",
    "ring",
    "ring_with_chords",
    "star",
    "uniform_weights",
]

Matrix: TypeAlias = Any  # a NumPy array or a SciPy sparse array

_ALWAYS_DENSE = 200  # up to this many agents, a dense product is the faster one


def ring(n: int, directed: bool = False) -> nx.Graph:
    """0 – 1 – … – (n − 1) – 0."""
    graph = nx.cycle_graph(count("n", n), nx.DiGraph if directed else nx.Graph)
    graph.remove_edges_from([(0, 0)])
    return graph


def path(n: int) -> nx.Graph:
    """0 – 1 – … – (n − 1)."""
    return nx.path_graph(count("n", n))


def star(n: int) -> nx.Graph:
    """`n` agents in all, with agent 0 at the hub."""
    return nx.star_graph(count("n", n) - 1)


def complete(n: int) -> nx.Graph:
    """Everyone hears everyone."""
    return nx.complete_graph(count("n", n))


def grid(rows: int, columns: int, torus: bool = False) -> nx.Graph:
    """A lattice, numbered row by row. A torus joins opposite sides."""
    graph = nx.grid_2d_graph(count("rows", rows), count("columns", columns), periodic=torus)
    nx.set_node_attributes(graph, {(r, c): (c, -r) for r, c in graph}, "pos")
    return nx.convert_node_labels_to_integers(graph, ordering="sorted")


def random(n: int, probability: float, seed: int = 0) -> nx.Graph:
    """A connected Erdős–Rényi graph; a ValueError if 100 draws are all disconnected."""
    n, probability = count("n", n), number("probability", probability, 0, 1)
    for attempt_seed in generator(seed, "random graph").integers(2**31, size=100):
        graph = nx.fast_gnp_random_graph(n, probability, int(attempt_seed))
        if nx.is_connected(graph):
            return graph
    raise ValueError(
        f"probability {probability:g} is too small to connect {n} agents: "
        f"try {min(1.0, 2 * np.log(n) / n):.2g} or more"
    )


def ring_with_chords(n: int, chords: int, seed: int = 0, directed: bool = False) -> nx.Graph:
    """A ring plus `chords` further random links, or as many as there is room for."""
    graph, rng = ring(n, directed), generator(seed, "chords")
    room = n * (n - 1) // (1 if directed else 2)
    missing = min(count("chords", chords, 0), room - graph.number_of_edges())
    while missing:
        i, j = rng.integers(n, size=2).tolist()
        if i != j and not graph.has_edge(i, j):
            graph.add_edge(i, j)
            missing -= 1
    return graph


def deal(graph: nx.Graph, period: int, seed: int = 0) -> list[nx.Graph]:
    """Shuffle the links and deal them, like cards, into `period` graphs on the same nodes."""
    instance("graph", graph, nx.Graph, "a networkx graph")
    hands = [nx.create_empty_copy(graph) for _ in range(count("period", period))]
    links = list(graph.edges(data=True))
    for turn, k in enumerate(generator(seed, "deal").permutation(len(links))):
        hands[turn % period].add_edges_from([links[k]])
    return hands


def metropolis_weights(graph: nx.Graph) -> Matrix:
    """1 / (1 + the larger degree) on each link: symmetric, hence doubly stochastic."""
    n, listener, speaker = _arcs(graph, two_way=True)
    degree = np.bincount(listener, minlength=n)
    return _complete(n, listener, speaker, 1 / (1 + np.maximum(degree[listener], degree[speaker])))


def uniform_weights(graph: nx.Graph) -> Matrix:
    """1 / n on each link: symmetric, hence doubly stochastic."""
    n, listener, speaker = _arcs(graph, two_way=True)
    return _complete(n, listener, speaker, np.full(len(listener), 1 / n))


def out_degree_weights(graph: nx.Graph) -> Matrix:
    """Each agent shares equally between itself and its listeners: column-stochastic."""
    n, listener, speaker = _arcs(graph, two_way=False)
    return _complete(n, listener, speaker, 1 / (1 + np.bincount(speaker, minlength=n)[speaker]))


def edge_weights(graph: nx.Graph) -> Matrix:
    """Each edge's own "weight"; repeated edges add up.

    An agent keeps what it does not send, so columns sum to 1, unless its self-loop says otherwise.
    """
    nodes = list(_rows(graph))
    for sender, listener, weight in graph.edges(data="weight"):
        number(f"the weight of the edge {sender!r} – {listener!r}", weight)
    W = nx.to_scipy_sparse_array(graph, nodes, dtype=float).T
    kept = np.where([graph.has_edge(node, node) for node in nodes], 0, 1 - W.sum(axis=0))
    if kept.min() < -1e-6:
        raise ValueError(
            f"the weights of the edges from node {nodes[kept.argmin()]!r} add up to "
            f"{1 - kept.min():g}, but an agent has only 1 to share: scale the weights down"
        )
    return _fastest_format(sparse.csr_array(W + sparse.diags_array(kept.clip(0))))


def agent_order(graph: nx.Graph) -> list[Any]:
    """The node of each agent."""
    numbers = range(len(graph))
    return list(numbers if set(graph) == set(numbers) else graph)


def _rows(graph: nx.Graph) -> dict[Any, int]:
    instance("graph", graph, nx.Graph, "a networkx graph")
    if not len(graph):
        raise ValueError("graph has no nodes")
    nodes = agent_order(graph)
    if all(re.fullmatch(r"-?\d+(\.0)?", str(node)) for node in nodes):
        if nodes != sorted(nodes, key=float):
            warn(
                "the nodes are numbered, but not in order. Agents follow the graph's own order, "
                f"{', '.join(map(str, nodes[:6]))}{', …' * (len(nodes) > 6)}: arrange your data as "
                "network.nodes does, or add the nodes to the graph in order before its edges"
            )
    return {node: i for i, node in enumerate(nodes)}


def _arcs(graph: nx.Graph, two_way: bool) -> tuple[int, Any, Any]:
    index = _rows(graph)
    if any(i != j and isinstance(w, Real) and w == 0 for i, j, w in graph.edges(data="weight")):
        warn(
            "an edge of weight 0 counts as a link like any other: remove it, or use the graph's "
            'own weights, with Network.from_graph(graph, "edges")'
        )
    arcs = {(index[i], index[j]) for j, heard_by in graph.adjacency() for i in heard_by if i != j}
    if two_way and any((j, i) not in arcs for i, j in arcs):
        raise ValueError(
            "graph has one-way links, but these weights need two-way ones: "
            "use graph.to_undirected(), or out-degree weights"
        )
    listener, speaker = np.array(sorted(arcs), dtype=int).reshape(-1, 2).T
    return len(graph), listener, speaker


def _complete(n: int, listener: Any, speaker: Any, weights: Any) -> Matrix:
    """These off-diagonal weights, with each agent keeping what it does not send."""
    agents, kept = np.arange(n), 1 - np.bincount(speaker, weights, minlength=n)
    where = (np.concatenate([listener, agents]), np.concatenate([speaker, agents]))
    return _fastest_format(sparse.csr_array((np.concatenate([weights, kept]), where), (n, n)))


def _fastest_format(W: Matrix) -> Matrix:
    n = W.shape[0]
    if n > _ALWAYS_DENSE and (W != 0).sum() < 0.1 * n * n:
        return sparse.csr_array(W)
    return W.toarray() if sparse.issparse(W) else W
