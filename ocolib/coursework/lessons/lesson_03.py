"""Exercises of the lesson on consensus."""

from typing import Any

import networkx as nx
import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import doubly_stochastic, scale


@exercise(
    "03-share-equally",
    answer="after_sharing",
    hints=[
        "Agents 0 and 2 cut their masses into two parts. Into how many does agent 1 cut its own?",
        "From (6, 30, 12) the parts are 3, 10 and 6. Which of them does agent 0 end up with?",
    ],
)
def _share_equally(answer: Any) -> None:
    starts = np.array([[6, 30, 12], [18, 18, 18]])
    listening = np.array([[1, 1, 0], [1, 1, 1], [0, 1, 1]]) / [[2], [3], [2]]
    mistakes = {
        "That is listening equally. Here the speaker cuts up its mass, and the listener adds.": (
            starts @ listening.T
        ),
        "Each agent also keeps one part for itself.": [[15, 18, 15], [9, 36, 9]],
        "The first round is right. But sharing need not keep an agreement: add up the parts.": [
            starts[0] @ listening,
            starts[1],
        ],
    }
    near(answer, starts @ listening, mistakes=mistakes)


def _random_links(rng: np.random.Generator, n: int) -> Any:
    return (rng.random((n, n)) < rng.random()) * (1 - np.eye(n))


def _keeping_the_rest(on_links: Any) -> Any:
    return on_links + np.diag(1 - on_links.sum(axis=1))


def _degrees(links: Any, choose: Any = np.maximum) -> Any:
    return choose.outer(links.sum(axis=1), links.sum(axis=1))


def _metropolis(links: Any) -> Any:
    return _keeping_the_rest(links / (1 + _degrees(links)))


@exercise(
    "03-metropolis",
    answer="metropolis_weights",
    hints=[
        "links.sum(axis=1) gives every agent's degree.",
        "Start from zeros, and fill in W[i, j] for each pair with links[i, j] == 1.",
        "Do the diagonal last: W[i, i] is whatever row i still lacks.",
    ],
    forbid=[oco.graphs.metropolis_weights],
)
def _metropolis_weights(answer: Any) -> None:
    graphs = [nx.path_graph(3), nx.star_graph(3), nx.empty_graph(2), nx.empty_graph(1)]
    cases = [(nx.to_numpy_array(graph),) for graph in graphs]
    rng = np.random.default_rng(0)
    for n in [*rng.integers(2, 13, 40), 40]:
        upper = np.triu(_random_links(rng, n))
        cases.append((upper + upper.T,))
    mistakes = {
        "The diagonal is missing: each agent keeps what its row lacks.": (
            lambda links: links / (1 + _degrees(links))
        ),
        "The smaller proposal comes from the larger degree, and you take the smaller degree.": (
            lambda links: _keeping_the_rest(links / (1 + _degrees(links, np.minimum)))
        ),
        "You leave out the 1 in 1 + max(deg(i), deg(j)).": (
            lambda links: _keeping_the_rest(links / np.maximum(_degrees(links), 1))
        ),
        "That is listening equally. A link's weight depends on the degrees at both its ends.": (
            lambda links: _keeping_the_rest(links / (1 + links.sum(axis=1, keepdims=True)))
        ),
        "The diagonal is what the row lacks, which may be more than 1 / (1 + deg(i)).": (
            lambda links: (links + np.eye(len(links))) / (1 + _degrees(links))
        ),
    }
    compare(answer, _metropolis, cases, mistakes=mistakes)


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
        cases.append((_random_links(rng, n), rng.random()))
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
        "Two agents can swap values for ever. Find a graph whose links all join two teams.",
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


@exercise(
    "03-window",
    answer="least_window",
    hints=[
        "On a one-way ring, can any link be spared? Write out the links of rounds 0 to 11.",
        "Every window of B rounds must contain all four links, wherever it starts.",
    ],
)
def _window(answer: Any) -> None:
    mistakes = {
        "Rounds 0 to 3 are enough, but B must serve wherever the window starts. Try round 4.": 4,
        "Rounds 4 to 8 are five in a row. Can anyone reach agent 0 in them?": 5,
    }
    near(answer, 6, mistakes=mistakes, rtol=1e-9)


def _shares(links: Any) -> Any:
    return (links + np.eye(len(links))) / (1 + links.sum(axis=0))


def _mixed_and_divided(W: Any, v: Any, w: Any) -> tuple[Any, Any, Any]:
    return W @ v, W @ w, (W @ v) / (W @ w)


def _push_sum(links: Any, v: Any, w: Any) -> tuple[Any, Any, Any]:
    return _mixed_and_divided(_shares(links), v, w)


@exercise(
    "03-push-sum-round",
    answer="push_sum_round",
    hints=[
        "Column j of links marks j's listeners, so j cuts its masses into 1 + links[:, j].sum().",
        "Build W first: add np.eye(n) to links, and divide each column by its sum.",
        "Mix v and w with the same W. The estimates are the new v over the new w.",
    ],
    forbid=[oco.graphs.out_degree_weights, oco.push_sum_average],
)
def _push_sum_round(answer: Any) -> None:
    triangle, loads = np.array([[0.0, 0, 1], [1, 0, 0], [1, 1, 0]]), np.array([6.0, 30, 12])
    cases = [(triangle, loads, np.ones(3)), (triangle, loads, np.array([3.0, 1, 2]))]
    rng = np.random.default_rng(0)
    for n in [1, *rng.integers(2, 13, 40)]:
        v = rng.normal(size=n) * scale(rng, 0.01, 1e3)
        cases.append((_random_links(rng, n), v, 10 ** rng.uniform(-3, 1, n)))
    mistakes = {
        "That is listening equally. Divide each column by its sum, and not each row.": (
            lambda links, v, w: _mixed_and_divided(_shares(links.T).T, v, w)
        ),
        "Your mass flows backwards: links[i, j] = 1 means that j sends to i.": (
            lambda links, v, w: _push_sum(links.T, v, w)
        ),
        "The weight w must be mixed too, with the same shares as v.": (
            lambda links, v, w: (_shares(links) @ v, w, _shares(links) @ v / w)
        ),
        "Your estimates are those of the old v and w. Divide the new ones.": (
            lambda links, v, w: (*_push_sum(links, v, w)[:2], v / w)
        ),
    }
    compare(answer, _push_sum, cases, mistakes=mistakes, outputs=["v", "w", "estimates"])


def _add_the_news(W: Any, y: Any, old: Any, new: Any) -> Any:
    return W @ y + new - old


def _tracker(rule: Any = _add_the_news, start: float = 1) -> Any:
    def track(matrices: Any, loads: Any) -> Any:
        estimates = [start * loads[0]]
        for W, old, new in zip(matrices, loads, loads[1:]):
            estimates.append(rule(W, estimates[-1], old, new))
        return np.array(estimates)

    return track


@exercise(
    "03-tracker",
    answer="track",
    hints=[
        "Make an array with the shape of loads, and put loads[0] in its first row.",
        "Row t + 1 needs matrices[t], row t, loads[t] and loads[t + 1].",
    ],
    forbid=[oco.track_average],
)
def _track(answer: Any) -> None:
    halves, lopsided = np.full((2, 2), 0.5), np.array([[0.5, 0.25], [0.5, 0.75]])
    loads = np.array([[8.0, 16], [12, 16], [12, 20]])
    cases = [(np.array([halves]), loads[:2]), (np.array([halves, lopsided]), loads)]
    rng = np.random.default_rng(0)
    for rounds, n in [(60, 3), *rng.integers([2, 1], [15, 8], (40, 2))]:
        matrices = np.array([_shares(_random_links(rng, n)) for _ in range(rounds - 1)])
        cases.append((matrices, rng.normal(size=(rounds, n)) * scale(rng, 0.01, 1e3)))
    track = _tracker()
    mistakes = {
        "You start at zero. Each tracker must start at its own load.": _tracker(start=0),
        "You add the whole load. Add only its change.": (
            _tracker(lambda W, y, old, new: W @ y + new)
        ),
        "You mix the change too. That also tracks, but the box mixes first, and then adds.": (
            _tracker(lambda W, y, old, new: W @ (y + new - old))
        ),
        "You mix the loads. The agents send their estimates.": (
            _tracker(lambda W, y, old, new: W @ old + new - old)
        ),
        "The change is the new load minus the old, and you have it the other way round.": (
            _tracker(lambda W, y, old, new: W @ y + old - new)
        ),
        "You subtract the old estimate, not the old load. Are the loads overwritten? Copy them.": (
            _tracker(lambda W, y, old, new: W @ y + new - y)
        ),
        "You mix with the transpose: use W @ y, and not y @ W.": (
            lambda matrices, loads: track(matrices.mT, loads)
        ),
        "You use the first matrix in every round.": (
            lambda matrices, loads: track([matrices[0]] * len(matrices), loads)
        ),
    }
    compare(answer, track, cases, mistakes=mistakes)


def _team_shown(loads: list[float], leader: int) -> str:
    return f"With loads [{', '.join(f'{own:.4g}' for own in loads)}] and leader {leader},"


def _limit(answer: Any, loads: list[float], leader: int) -> float:
    starts = [answer(own, i == leader) for i, own in enumerate(loads)]
    v, w = np.array([array(pair, shape=(2,), what="Your pair (v, w)") for pair in starts]).T
    if w.min() < 0:
        raise Mistake(f"{_team_shown(loads, leader)} some w starts negative, which none may.")
    if not w.any():
        raise Mistake(f"{_team_shown(loads, leader)} every w is zero, but one must be positive.")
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
    raise Mistake(
        f"{_team_shown(*teams[first])} the ratios "
        f"tend to {limits[first]:.6g}, not {totals[first]:.6g}. "
        + next(named, "Which two sums does mixing keep?")
    )


def _team(W: Any, x: Any, loads: Any, alpha: float, R: float) -> Any:
    return np.clip(W @ x - alpha * np.sign(x - loads), 0, R)


@exercise(
    "03-team-round",
    answer="team_round",
    hints=[
        "np.sign(x - loads) gives every agent's slope, at the point that it played.",
        "Step from W @ x. On an interval, the projection is np.clip.",
    ],
)
def _team_round(answer: Any) -> None:
    W, loads = _metropolis(nx.to_numpy_array(nx.path_graph(3))), np.array([6.0, 30, 12])
    starts = [([9.0, 12, 18], 1.0), ([3.0, 18, 12], 1.0), ([9.0, 12, 18], 20.0)]
    cases = [(W, np.array(x), loads, alpha, 30.0) for x, alpha in starts]
    rng = np.random.default_rng(0)
    for n in [1, *rng.integers(2, 10, 50)]:
        R = scale(rng, 0.1, 1e3)
        W = doubly_stochastic(rng, n)
        x, loads = rng.uniform(0, R, (2, n))
        cases.append((W, x, np.where(rng.random(n) < 0.1, x, loads), R * scale(rng, 0.01, 2), R))
    mistakes = {
        "You step and then mix. Mix first, and step from the mixed point.": (
            lambda W, x, b, alpha, R: np.clip(W @ (x - alpha * np.sign(x - b)), 0, R)
        ),
        "You step, project and then mix. Mix first, and step from the mixed point.": (
            lambda W, x, b, alpha, R: W @ np.clip(x - alpha * np.sign(x - b), 0, R)
        ),
        "You take the slope at the mixed point. The agent sees it at the point that it played.": (
            lambda W, x, b, alpha, R: np.clip(W @ x - alpha * np.sign(W @ x - b), 0, R)
        ),
        "Your contracts can leave the interval from 0 to R: project.": (
            lambda W, x, b, alpha, R: W @ x - alpha * np.sign(x - b)
        ),
        "You step uphill. Subtract α times the slope.": (
            lambda W, x, b, alpha, R: _team(W, x, b, -alpha, R)
        ),
        "You do not mix: step from W @ x.": lambda W, x, *rest: _team(np.eye(len(x)), x, *rest),
        "You mix with the transpose: use W @ x, and not x @ W.": lambda W, *rest: _team(W.T, *rest),
        "The slope of |x − b| is the sign of x − b, and not x − b itself.": (
            lambda W, x, b, alpha, R: np.clip(W @ x - alpha * (x - b), 0, R)
        ),
        "At the kink, where a contract equals its load, take the slope 0.": (
            lambda W, x, b, alpha, R: np.clip(W @ x - alpha * np.where(x > b, 1, -1), 0, R)
        ),
    }
    compare(answer, _team, cases, mistakes=mistakes)


@exercise(
    "03-longest-push",
    answer="longest_push",
    hints=[
        "The agents start in agreement, so only the sum over the pushes is left.",
        "Give every push the same length. What does 1 + ρ + ρ² + … add up to?",
    ],
)
def _longest_push(answer: Any) -> None:
    mistakes = {
        "That counts only the latest push. The earlier ones have not yet faded.": 6 / 1.5,
        "You leave out the constant C.": 6 * 0.05,
    }
    near(answer, 6 * 0.05 / 1.5, mistakes=mistakes)


written(
    "03-shrinking-steps",
    hints=[
        "The summed disagreement lemma allows pushes of any size. How long is round t's push?",
        "Each agent starts within R of the mean, because the mean lies in X too.",
        "Steps 2 to 4 hold with α_t. Sum the terms with d_t by lesson 1's shrinking-steps lemma.",
    ],
)
