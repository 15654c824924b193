"""Exercises of the lesson on consensus."""

from typing import Any

import networkx as nx
import numpy as np

from ocolib.coursework.authoring import Mistake, array, compare, exercise, written
from ocolib.coursework.lessons._cases import scale


def _lazy(links: Any, keep: float) -> Any:
    shares = (1 - keep) * links / np.maximum(links.sum(axis=0), 1)
    return shares + np.diag(1 - shares.sum(axis=0))


def _leaky(links: Any, keep: float) -> Any:
    return (1 - keep) * links / np.maximum(links.sum(axis=0), 1) + keep * np.eye(len(links))


def _by_rows(links: Any, keep: float) -> Any:
    return (1 - keep) * links / links.sum(axis=1, keepdims=True) + keep * np.eye(len(links))


def _unguarded(links: Any, keep: float) -> Any:
    return (1 - keep) * links / links.sum(axis=0) + keep * np.eye(len(links))


@exercise(
    "03-lazy-weights",
    answer="lazy_weights",
    hints=[
        "Column j says where agent j's mass goes. How many listeners does j have?",
        "links.sum(axis=0) counts each agent's listeners. Take care where it is zero.",
        "Fill in the links first. Then put on the diagonal whatever each column lacks.",
    ],
)
def _lazy_weights(answer: Any) -> None:
    triangle = np.array([[0.0, 0, 1], [1, 0, 0], [1, 1, 0]])
    unheard = np.tril(np.ones((3, 3)), -1)
    cases = [(triangle, 0.5), (triangle, 0.8), (unheard, 0.25), (triangle, 0.0), (triangle, 1.0)]
    rng = np.random.default_rng(0)
    for n in rng.integers(1, 13, 40):
        links = (rng.random((n, n)) < rng.random()) * (1 - np.eye(n))
        cases.append((links, rng.random()))
    rows = "Your weights sum to 1 along rows, but push-sum needs columns."
    mistakes = {
        f"{rows} Split by the speaker's listeners.": lambda links, keep: _lazy(links.T, keep).T,
        f"{rows} You split by how many the listener hears.": _by_rows,
        f"{rows} Your matrix is transposed.": lambda links, keep: _lazy(links, keep).T,
        "Your mass flows backwards: links[i, j] = 1 means that j sends to i.": (
            lambda links, keep: _lazy(links.T, keep)
        ),
        "An agent with no listeners loses mass: it should keep everything.": _leaky,
        "You divide by zero for an agent with no listeners.": _unguarded,
        "keep is the share that stays, not the share that is sent.": (
            lambda links, keep: _lazy(links, 1 - keep)
        ),
    }
    compare(answer, _lazy, cases, mistakes=mistakes)


@exercise(
    "03-never-agree",
    answer="restless_weights",
    hints=[
        "One assumption of Theorem 1 is missing from the question. What did it rule out?",
        "You need the eigenvalue -1: values that change sign in every round.",
        "Try two agents first. Then find a graph whose links all join one team to another.",
    ],
)
def _never_agree(answer: Any) -> None:
    W = array(answer, shape=(6, 6), what="Your matrix")
    if W.min() < -1e-12:
        raise Mistake("Weights cannot be negative.")
    if not np.allclose(W, W.T):
        raise Mistake("Your matrix is not symmetric: both ends of a link need the same weight.")
    worst = max(W.sum(axis=1), key=lambda total: abs(total - 1))
    if abs(worst - 1) > 5e-4:  # a third may be typed as 0.3333
        raise Mistake(f"Every row and every column must add up to 1. One adds up to {worst:.4g}.")
    graph = nx.from_numpy_array(W > 1e-12)
    if not nx.is_connected(graph):
        raise Mistake("Your graph is not connected: some agents never hear of the others.")
    # The eigenvalue -1 needs a bipartite graph, and asking the graph is proof against rounding.
    if not nx.is_bipartite(graph):
        cause = (
            "An agent who keeps some of its own value damps every swing."
            if nx.number_of_selfloops(graph)
            else "A cycle of odd length damps every swing."
        )
        raise Mistake(f"On your matrix the agents always come to agree. {cause}")


def _limit(answer: Any, loads: list[float], leader: int) -> float:
    starts = [answer(own, i == leader) for i, own in enumerate(loads)]
    v, w = np.array([array(pair, shape=(2,), what="Your pair (v, w)") for pair in starts]).T
    if w.min() < 0 or not w.any():
        raise Mistake("No w may start negative, and at least one must be positive.")
    return float(v.sum() / w.sum())


@exercise(
    "03-total",
    answer="start_for_total",
    hints=[
        "Mixing keeps the sum of v and the sum of w. If all ratios agree, what must they equal?",
        "The ratios tend to (sum of v) / (sum of w). Make the denominator independent of n.",
        "A weight may start at zero: it turns positive as soon as some mass arrives.",
    ],
)
def _total(answer: Any) -> None:
    rng = np.random.default_rng(0)
    teams = [([2.0, 3.0, 7.0], 0), ([4.0, 0.0, 1.5, 9.0, 6.0], 3), ([0.0, 3.0], 0), ([5.0], 0)]
    for n in rng.integers(2, 20, 20):
        teams.append(((rng.random(n) * scale(rng, 0.01, 1e4)).tolist(), int(rng.integers(n))))
    limits = np.array([_limit(answer, *team) for team in teams])
    totals = np.array([sum(loads) for loads, _ in teams])
    wrong = ~np.isclose(limits, totals)
    if not wrong.any():
        return
    mistakes: dict[str, Any] = {
        "That is the mean, and not the total.": [np.mean(loads) for loads, _ in teams],
        "That is the leader's load alone: everyone's load must enter.": [
            loads[leader] for loads, leader in teams
        ],
        "That is one over the total: you have swapped v and w.": 1 / totals,
    }
    named = (message for message, values in mistakes.items() if np.allclose(limits, values))
    first = wrong.argmax()
    loads, leader = teams[first]
    raise Mistake(
        f"With loads [{', '.join(f'{own:.4g}' for own in loads)}] and leader {leader}, the ratios "
        f"tend to {limits[first]:.6g}, not {totals[first]:.6g}. "
        + next(named, "Which two sums does mixing keep?")
    )


written(
    "03-shrinking-steps",
    hints=[
        "The summed disagreement lemma allows pushes of any size. How long is round t's push?",
        "Each agent starts within R of the mean, because the mean lies in X too.",
        "Inequality (12) holds with α_t. Sum its first term with inequality (3) of lesson 1.",
    ],
)
