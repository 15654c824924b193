"""Answers to try the checks with. docs/contributing.md explains the tables."""

import numpy as np
import scipy.sparse


def by_rows(links, keep):
    return keep * np.eye(len(links)) + (1 - keep) * links / links.sum(axis=1, keepdims=True)


def leaky(links, keep):
    return keep * np.eye(len(links)) + (1 - keep) * links / np.maximum(links.sum(axis=0), 1)


SHIFT = np.roll(np.eye(6), 1, axis=0)


def by_speaker(links, keep):
    for j, column in enumerate(links.T):
        listeners = column.sum()
        column *= (1 - keep) / (listeners or 1)
        column[j] = keep if listeners else 1
    return scipy.sparse.csr_array(links)


def lazy_inputs(rng):
    n = rng.integers(1, 10)
    return np.where(np.eye(n), 0.0, rng.random((n, n)) < rng.random()), rng.random()


def is_restless(W):
    """Connected, if the eigenvalue 1 is simple."""
    if np.shape(W) != (6, 6) or W.min() < 0 or (W != W.T).any() or not np.allclose(W.sum(0), 1):
        return False
    eigenvalues = np.linalg.eigvalsh(W)
    return eigenvalues[-2] < 1 - 1e-9 and np.isclose(eigenvalues[0], -1)


def finds_the_total(start):
    for loads in np.random.default_rng(1).uniform(0, 50, (5, 7)):
        v, w = np.array([start(load, i == 2) for i, load in enumerate(loads)], dtype=float).T
        if w.min() < 0 or not np.isclose(v.mean() / w.mean(), loads.sum()):
            return False
    return True


def link_by_link(links, choose=max, one=1):
    W = np.eye(len(links))
    for i, j in np.argwhere(links):
        W[i, j] = 1 / (one + choose(sum(links[i]), sum(links[j])))
        W[i, i] -= W[i, j]
    return W


def two_way_inputs(rng):
    links, _ = lazy_inputs(rng)
    return (links * links.T,)


def by_messages(links, v, w):
    held = np.zeros((len(v), 2))
    for j in range(len(v)):
        receivers = [j, *np.flatnonzero(links[:, j])]
        held[receivers] += np.array([v[j], w[j]]) / len(receivers)
    return held[:, 0], held[:, 1], held[:, 0] / held[:, 1]


def push_sum_inputs(rng):
    links, _ = lazy_inputs(rng)
    return links, rng.normal(0, 20, len(links)), rng.lognormal(0, 2, len(links))


def by_corrections(matrices, loads):
    """A tracker is its own load, plus all that mixing has moved to it so far."""
    moved = np.zeros_like(loads)
    for t, W in enumerate(matrices):
        moved[t + 1] = moved[t] + (W - np.eye(len(W))) @ (loads[t] + moved[t])
    return loads + moved


def mixing_last(matrices, loads):
    y = loads.copy()
    for t, change in enumerate(np.diff(loads, axis=0)):
        y[t + 1] = matrices[t] @ (y[t] + change)
    return y


def overwriting_the_loads(matrices, loads):
    y = loads
    for t, W in enumerate(matrices):
        y[t + 1] = W @ y[t] + loads[t + 1] - loads[t]
    return y


def tracker_inputs(rng):
    rounds, n = rng.integers(2, 30), rng.integers(1, 9)
    return rng.dirichlet(np.ones(n), (rounds - 1, n)).mT, rng.normal(5, 20, (rounds, n))


def agent_by_agent(W, x, loads, alpha, R):
    moves = [alpha if own < b else -alpha if own > b else 0 for own, b in zip(x, loads)]
    return [min(R, max(0, row @ x + move)) for row, move in zip(W, moves)]


def team_inputs(rng):
    n, R, keep = rng.integers(1, 9), rng.integers(1, 50), rng.random()
    W = keep * np.eye(n) + (1 - keep) * np.roll(np.eye(n), 1, axis=0)
    return W, *rng.uniform(0, R, (2, n)).round(), rng.exponential(R / 3), R


WRONG = {
    "03-share-equally": [
        ([(18, 16, 21), (18, 18, 18)], "listening equally"),
        ([(15, 18, 15), (9, 36, 9)], "keeps one part"),
        ([(13, 19, 16), (15, 18, 15)], "too small"),
        ([(13, 19, 16), (18, 18, 18)], "need not keep an agreement"),
    ],
    "03-metropolis": [
        (lambda links: link_by_link(links, choose=min), "smaller degree"),
        (lambda links: link_by_link(links, one=0), "leave out the 1"),
        (lambda links: link_by_link(links) * links, "diagonal is missing"),
        (lambda links: link_by_link(links, choose=lambda own, _: own), "listening equally"),
    ],
    "03-window": [(4, "wherever the window starts"), (5, "reach agent 0"), (7, "too large")],
    "03-push-sum-round": [
        (lambda links, v, w: by_messages(links.T, v, w), "backwards"),
        (lambda links, v, w: (*by_messages(links, v, w)[:2], v / w), "the old v and w"),
        (lambda links, v, w: by_messages(links, v, w)[:2], "3 things"),
        (lambda links, v, w: by_messages(links, v, np.ones(len(v))), "your w"),
    ],
    "03-tracker": [
        (mixing_last, "mixes first"),
        (overwriting_the_loads, "overwritten"),
        (lambda matrices, loads: by_corrections(matrices.mT, loads), "transpose"),
        (lambda matrices, loads: by_corrections(matrices, loads)[1:], "shape"),
    ],
    "03-team-round": [
        (lambda W, x, *rest: agent_by_agent(np.eye(len(x)), W @ x, *rest), "mixed point"),
        (lambda W, x, b, alpha, R: W @ x - alpha * np.sign(x - b), "project"),
        (lambda W, x, b, alpha, R: agent_by_agent(W, x, b + 1e-12, alpha, R), "kink"),
        (lambda W, x, *rest: W @ agent_by_agent(np.eye(len(x)), x, *rest), "and then mix"),
    ],
    "03-longest-push": [(4, "latest push"), (0.3, "constant C"), (0.1, "too small")],
    "03-lazy-weights": [
        (lambda links, keep: by_speaker(links, keep or 0.5), "keep = 0,"),
        (by_rows, "push-sum needs columns"),
        (leaky, "no listeners"),
    ],
    "03-never-agree": [
        (np.kron([[0, 1], [1, 0]], np.full((3, 3), 0.33)), "adds up to 0.99"),
        (0.999999 * (SHIFT + SHIFT.T) / 2 + 1e-6 * np.eye(6), "keeps some of its own"),
        (SHIFT, "not symmetric"),
        (np.eye(6)[::-1], "not connected"),
        ((np.eye(6) + SHIFT + SHIFT.T) / 3, "keeps some of its own"),
        ((1 - np.eye(6)) / 5, "odd length"),
    ],
    "03-total": [
        (lambda load, leader: (load, leader + 1e-3), "Which two sums"),
        (lambda load, leader: (load * load, load * leader), "must be positive"),
        (lambda load, leader: (load, not leader), "With loads [5] and leader 0, every w is zero"),
        (lambda load, leader: (load, 2 * leader - 1), "starts negative"),
        (lambda load, leader: (load, 1 / 3), "Which two sums"),
        (lambda load, leader: (load, 1), "the mean"),
        (lambda load, leader: (load * leader, float(leader)), "leader's load alone"),
        (lambda load, leader: (float(leader), load), "swapped"),
    ],
}

RIGHT = {
    "03-metropolis": [link_by_link],
    "03-push-sum-round": [by_messages],
    "03-tracker": [by_corrections],
    "03-team-round": [agent_by_agent],
    "03-lazy-weights": [by_speaker],
    "03-never-agree": [
        np.kron([[0, 1], [1, 0]], np.full((3, 3), 0.333333)),
        np.kron([[0, 1], [1, 0]], np.full((3, 3), 0.3333)),
        scipy.sparse.csr_array(0.5 * (SHIFT + SHIFT.T)),
    ],
    "03-total": [lambda load, leader: (load, leader), lambda load, leader: [2 * load, 2 * leader]],
}
INPUTS = {
    "03-metropolis": two_way_inputs,
    "03-lazy-weights": lazy_inputs,
    "03-push-sum-round": push_sum_inputs,
    "03-tracker": tracker_inputs,
    "03-team-round": team_inputs,
}
VALID = {"03-never-agree": is_restless, "03-total": finds_the_total}
