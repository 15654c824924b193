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


WRONG = {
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
        (lambda load, leader: (load, 1 / 3), "Which two sums"),
        (lambda load, leader: (load, 1), "the mean"),
        (lambda load, leader: (load * leader, float(leader)), "leader's load alone"),
        (lambda load, leader: (float(leader), load), "swapped"),
    ],
}

RIGHT = {
    "03-lazy-weights": [by_speaker],
    "03-never-agree": [
        np.kron([[0, 1], [1, 0]], np.full((3, 3), 0.333333)),
        np.kron([[0, 1], [1, 0]], np.full((3, 3), 0.3333)),
        scipy.sparse.csr_array(0.5 * (SHIFT + SHIFT.T)),
    ],
    "03-total": [lambda load, leader: (load, leader), lambda load, leader: [2 * load, 2 * leader]],
}
INPUTS = {"03-lazy-weights": lazy_inputs}
VALID = {"03-never-agree": is_restless, "03-total": finds_the_total}
