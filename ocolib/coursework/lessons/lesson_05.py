"""Exercises of the lesson on the primal-dual push-sum method."""

from typing import Any

import networkx as nx
import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import scale


def _uneven_weights(rng: np.random.Generator, n: int) -> Any:
    w = scale(rng, 1e-3, 1) ** rng.random(n)
    return n * w / w.sum()


def _on_prices(W: Any, w: Any) -> Any:
    return W * w / (W @ w)[:, None]


@exercise(
    "05-price-mixing",
    answer="price_mixing",
    hints=[
        "Three things happen to a price: it becomes a mass, is mixed, and becomes a price again.",
        "Car j's mass is w[j] * q[j]. Car i divides what it gets by its new weight, (W @ w)[i].",
    ],
)
def _price_mixing(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [
        (np.array([[0.5, 0.25], [0.5, 0.75]]), np.array([1.5, 0.5])),
        (np.array([[2, 0, 3], [2, 3, 0], [2, 3, 3]]) / 6, np.ones(3)),
        (np.array([[0.5, 0, 0.25], [0.5, 0.5, 0], [0, 0.5, 0.75]]), np.array([0.5, 2.0, 0.5])),
        (np.array([[0.5, 0.0], [0.5, 1.0]]), np.array([0.01, 1.99])),
    ]
    for n in rng.integers(1, 10, 40):
        links = np.maximum(rng.random((n, n)) < rng.random(), np.eye(n))
        shares = links * rng.uniform(0.1, 1, (n, n))
        cases.append((shares / shares.sum(axis=0), _uneven_weights(rng, n)))
    mistakes = {
        "W mixes the masses, not the prices.": lambda W, w: W,
        "You divide by the old weights. Use those after mixing.": lambda W, w: W * w / w[:, None],
        "That gives the new masses: divide by the new weights.": lambda W, w: W * w,
        "A speaker with more weight counts for more: its mass is w times its price.": (
            lambda W, w: W / W.sum(axis=1, keepdims=True)
        ),
        "You divide each column by a new weight. The listener divides, and it is the row.": (
            lambda W, w: W * w / (W @ w)
        ),
    }
    compare(answer, _on_prices, cases, mistakes=mistakes, rtol=1e-5)


@exercise(
    "05-best-kappa",
    answer="kappa_and_exponent",
    hints=[
        "There are three exponents: one for the regret, and two in (16). Draw each against κ.",
        "Only one of the three lines falls. Where does it meet the higher of the other two?",
    ],
)
def _best_kappa(answer: Any) -> None:
    mistakes = {
        "That is Corollary 1, for a changing loss. Use (16) for the violation.": (0.2, 0.9),
        "That uses Theorem 2 as printed. (16) has one more term, which is large for small κ.": (
            (0, 0.75)
        ),
        "Give κ first, and then the exponent.": (5 / 6, 1 / 6),
    }
    near(answer, (1 / 6, 5 / 6), mistakes=mistakes, names=["κ", "exponent"], rtol=0, atol=1e-3)


@exercise(
    "05-starve",
    answer="starving_arcs",
    hints=[
        "On a plain ring every weight stays at 1. Make each car pass on less than it receives.",
        "Each car may have a second listener. Let that be the same car for everyone.",
    ],
)
def _starve(answer: Any) -> None:
    for n in range(16, 31):
        arcs = array(answer(n), shape=(None, 2), what=f"starving_arcs({n})", ordered=False)
        if not np.isin(arcs, range(n)).all():
            raise Mistake(f"For n = {n}, the cars are the whole numbers from 0 to {n - 1}.")
        graph = nx.empty_graph(n, nx.DiGraph)
        graph.add_edges_from((j, i) for j, i in arcs.astype(int).tolist() if i != j)
        loudest = max(graph, key=graph.out_degree)
        if graph.out_degree(loudest) > 2:
            raise Mistake(
                f"For n = {n}, car {loudest} has {graph.out_degree(loudest)} listeners, and may "
                "have two. Each pair is (speaker, listener)."
            )
        if not nx.is_strongly_connected(graph):
            raise Mistake(
                f"For n = {n} your graph is not strongly connected: some car's news "
                "never reaches another."
            )
        least = np.linalg.matrix_power(oco.graphs.out_degree_weights(graph), 1000).sum(axis=1).min()
        if least >= 1.5**-n:
            raise Mistake(
                f"For n = {n} the least weight is {least:.2g}, not below {1.5**-n:.2g}. "
                "Make the weights shrink by a factor from each car to the next."
            )


def _overload(w: Any, q: float, beta: float) -> float:
    return beta * q / np.mean(1 / w)


@exercise(
    "05-resting-overload",
    answer="resting_overload",
    hints=[
        "Mixing keeps the total mass, so the steps in (7) must add up to zero over the cars.",
        "Car i's mixed mass is w[i] * q, and its mixed tracker is w[i] times the mean overload.",
    ],
)
def _resting_overload(answer: Any) -> None:
    cases = [
        (np.ones(3), 2.0, 0.5),
        (np.array([0.5, 1.5]), 2.0, 0.5),
        (np.array([0.1, 0.4, 1.0, 2.5]), 3.0, 0.2),
    ]
    rng = np.random.default_rng(0)
    for n in rng.integers(1, 16, 40):
        cases.append((_uneven_weights(rng, n), scale(rng, 0.01, 100), scale(rng, 0.01, 10)))
    mistakes = {
        "That is the answer for two-way links, or for the weighted rule.": lambda w, q, b: b * q,
        "The tracker is w times the reading, so one factor of w cancels.": (
            lambda w, q, b: b * q / np.mean(w**-2.0)
        ),
        "Every car's price leaks, so the total leak is n times beta times q.": (
            lambda w, q, b: b * q / np.sum(1 / w)
        ),
    }
    compare(answer, _overload, cases, mistakes=mistakes, rtol=1e-5, atol=0)


written(
    "05-weighted-rule",
    hints=[
        "By Exercise 1, each mixed price is a weighted average of the old prices.",
        "Apply Jensen's inequality to that average, multiply by the new weight, and add over cars.",
        "For part 2, divide (6) by the new weight, and follow the dual bound of sitting 4b.",
    ],
)
