"""The network: a weight matrix for each round, and the one place where agents meet."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from . import graphs
from .graphs import Matrix
from .randomness import RandomRounds, generator
from .support.checks import SINGLE, Array, count, floats, frozen, number, one_of, rounding

__all__ = ["Network"]

_WEIGHT_RULES = {
    "metropolis": graphs.metropolis_weights,
    "uniform": graphs.uniform_weights,
    "out-degree": graphs.out_degree_weights,
    "edges": graphs.edge_weights,
}


class Network:
    """Weight matrices W_0, W_1, …, where W[i, j] > 0 means that agent i hears agent j.

    Parameters
    ----------
    matrices
        One matrix, a list that is repeated in turn, or a function t -> W. Dense or sparse.

    Attributes
    ----------
    agents
        The number of agents.
    period
        The length of the list, or None for a function.
    nodes
        The graph's node for each row, or 0, 1, … for a network that was given as matrices.
    rounding
        How far from 1 a sum of weights may be: more if they were given in float32.
    """

    _intended: "Network | None" = None  # for a network that loses links: the one that does not
    _streams: tuple[tuple[str, int], ...] = ()  # the names and seeds that its wrappers draw with
    rounding = 1e-8

    def __init__(self, matrices: Matrix | Sequence[Matrix] | Callable[[int], Matrix]) -> None:
        self._source = matrices if callable(matrices) else None
        if self._source:
            self._cycle = [self._weights(self._source(0), 0)]
        else:
            self._cycle = [self._weights(W, t) for t, W in enumerate(_as_list(matrices))]
        self.agents: int = self._cycle[0].shape[0]
        self.period: int | None = None if self._source else len(self._cycle)
        self._latest = (0, self._cycle[0])
        for t, W in enumerate(self._cycle):
            self._check_size(W, t)

    @staticmethod
    def from_graph(graph: nx.Graph | Sequence[nx.Graph], weights: str = "metropolis") -> "Network":
        """The network of one graph, or of a list of graphs that is repeated in turn.

        `weights` is "metropolis", "uniform" (1/n), "out-degree" (for one-way links) or "edges"
        (the graph's own). The result's `nodes` says which node each row belongs to.
        """
        one_of("weights", weights, *_WEIGHT_RULES)
        sequence = list(graph) if isinstance(graph, list | tuple) else [graph]
        matrices = [_WEIGHT_RULES[weights](each) for each in sequence]
        orders = [graphs.agent_order(each) for each in sequence]
        if any(order != orders[0] for order in orders):
            raise ValueError("every graph in the list must have the same nodes, in the same order")
        network = Network(matrices)
        network.nodes = orders[0]
        return network

    @staticmethod
    def random(agents: int, probability: float, seed: int = 0) -> "Network":
        """A path, plus each other link with this probability, anew each round; weights 1/n."""
        n, probability = count("agents", agents), number("probability", probability, 0, 1)
        diagonal = np.arange(n)

        def dense(rng: np.random.Generator, rounds: int) -> Array:
            links = np.triu(rng.random((rounds, n, n), dtype=np.float32) < probability, 1)
            links[:, diagonal[:-1], diagonal[1:]] = True
            W = (links | links.mT) / n
            W[:, diagonal, diagonal] = 1 - W.sum(axis=1)
            return W

        def large(t: int) -> Matrix:
            rng = generator(seed, "links", t)
            cells = rng.choice(n * n, rng.binomial(n * n, probability), replace=False)
            i, j = np.divmod(cells, n)
            i, j = np.append(i[j > i + 1], diagonal[:-1]), np.append(j[j > i + 1], diagonal[1:])
            return graphs._complete(n, np.append(i, j), np.append(j, i), np.full(2 * len(i), 1 / n))

        small = n <= graphs._ALWAYS_DENSE
        return Network(RandomRounds(dense, seed, "links", 64 if n < 32 else 8) if small else large)

    def matrix(self, t: int) -> Matrix:
        """W_t: a NumPy array, or a sparse array if it is sparse and has over 200 agents."""
        if self._source is None:
            return self._cycle[t % len(self._cycle)]
        latest = self._latest
        if latest[0] != t:
            W = self._weights(self._source(t), t)
            self._check_size(W, t)
            self._latest = latest = (t, W)
        return latest[1]

    def mix(self, t: int, values: ArrayLike) -> Array:
        """W_t · values: each agent's weighted sum of what it hears. Row i belongs to agent i."""
        values = np.asarray(values)
        if values.shape[:1] != (self.agents,):
            raise ValueError(
                f"values must have one row for each of {self.agents} agents, not {values.shape}"
            )
        if values.ndim <= 2:
            return self.matrix(t) @ values
        return (self.matrix(t) @ values.reshape(self.agents, -1)).reshape(values.shape)

    def links(self, t: int) -> int:
        """The number of messages in one `mix` of round t: one for each direction of each link."""
        W = self.matrix(t)
        return int((W != 0).sum() - np.count_nonzero(W.diagonal()))

    def connectivity(self, rounds: int = 100) -> int | None:
        """The least B such that any B rounds in a row form a strongly connected graph, or None.

        A list is examined whole. A function is examined on its first `rounds` rounds.
        """
        if self.period and not self._cycle_connects:
            return None
        horizon = 2 * self.period if self.period else count("rounds", rounds)
        pattern = [sparse.csr_array(self.matrix(t)) for t in range(horizon)]
        window = 1
        for start in range(self.period or horizon):
            while start + window <= horizon and not _connects(sum(pattern[start : start + window])):
                window += 1
        return window if window <= horizon else None

    def spectral_gap(self) -> float:
        """``1 − |λ₂|``: the share of disagreement that a round removes, in the long run.

        For a list, λ₂ is that of the product over one period, taken per round.
        """
        if self.period is None:
            raise ValueError("the spectral gap needs a network that repeats, not a function of t")
        if self.agents == 1:
            return 1.0
        product = np.eye(self.agents)
        for W in self._cycle:
            product = W @ product
        solver = np.linalg.eigvalsh if np.array_equal(product, product.T) else np.linalg.eigvals
        second = np.sort(np.abs(solver(product)))[-2]
        return 0.0 if second > 1 - 1e-13 else float(1 - second ** (1 / self.period))

    @cached_property
    def nodes(self) -> list[Any]:
        return list(range(self.agents))

    @cached_property
    def _cycle_connects(self) -> bool:
        return _connects(sum(sparse.csr_array(W) for W in self._cycle))

    def _weights(self, given: Any, t: int) -> Matrix:
        W = _checked(given, t)
        if _in_single_precision(W):
            self.rounding = 1e-5
            return _with_exact_sums(W)
        return W

    def _check_size(self, W: Matrix, t: int) -> None:
        if W.shape[0] != self.agents:
            raise ValueError(
                f"the weights of round {t} have shape {W.shape}, "
                f"but those of round 0 are for {self.agents} agents"
            )

    def __repr__(self) -> str:
        return f"<Network of {self.agents} agents, period {self.period}>"


def _connects(W: Matrix) -> bool:
    from scipy.sparse.csgraph import connected_components

    return connected_components(sparse.csr_array(W != 0), connection="strong")[0] == 1


def _as_list(matrices: Any) -> list[Matrix]:
    if sparse.issparse(matrices):
        return [matrices]
    listed = isinstance(matrices, Sequence | np.ndarray) and not isinstance(matrices, str)
    if not listed or any(isinstance(item, nx.Graph) for item in matrices):
        raise TypeError(
            "matrices must be a weight matrix, a list of them or a function of t, not "
            f"{matrices!r:.60}. For a graph, use oco.Network.from_graph(graph)"
        )
    if not len(matrices):
        raise ValueError("matrices is empty: a network needs at least one weight matrix")
    return list(matrices) if np.ndim(matrices[0]) > 1 else [matrices]


def _checked(W: Any, t: int) -> Matrix:
    """A checked copy of round t's matrix."""
    name = f"the matrix of weights for round {t}"
    if sparse.issparse(W):
        W = sparse.csr_array(W, dtype=float, copy=True)
        entries = floats(name, W.data)
    else:
        W = entries = frozen(name, W)
    if W.ndim != 2 or W.shape[0] != W.shape[1] or not W.shape[0]:
        raise ValueError(f"{name} must be square, not of shape {W.shape}")
    if entries.min(initial=0.0) < -1e-12:
        raise ValueError(f"{name} has a negative entry, {entries.min():g}")
    return graphs._fastest_format(W)


def _in_single_precision(W: Matrix) -> bool:
    entries = W.data if sparse.issparse(W) else W.ravel()
    first = float(entries[0]) if entries.size else 0.0
    return first == float(np.float32(first)) and rounding(entries) == SINGLE  # the first is quick


def _with_exact_sums(W: Matrix) -> Matrix:
    """Sums that miss 1 by float32's rounding would lose a tenth of the mass in a million rounds."""
    for axis in (0, 1):
        sums = np.expand_dims(W.sum(axis=axis), axis)
        if np.abs(sums - 1).max() < 1e-5:
            return graphs._fastest_format(W / sums)
    return W
