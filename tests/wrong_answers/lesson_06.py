"""Answers to try the checks with. docs/contributing.md explains the tables."""

import numpy as np
from scipy.special import softmax


def stale_round(x, prices, weights, gradient, g, jacobian, alpha, beta, gamma):
    q = weights @ prices
    grown = x * np.exp(-alpha * (gradient + q @ jacobian))
    return grown / grown.sum(), np.maximum(q + gamma * (g - beta * q), 0)


def unscaled_round(x, prices, weights, gradient, g, jacobian, alpha, beta, gamma):
    q = weights @ prices
    grown = x * np.exp(-alpha * (gradient + q @ jacobian))
    return grown, np.maximum(q + gamma * (g + jacobian @ (grown - x) - beta * q), 0)


def in_logarithms(x, prices, weights, gradient, g, jacobian, alpha, beta, gamma):
    q = np.average(prices, axis=0, weights=weights)
    gradient += q @ jacobian
    new = softmax(np.log(x) - alpha * gradient)
    g += jacobian @ (new - x)
    return list(new), [max(0, entry) for entry in (1 - gamma * beta) * q + gamma * g]


def unshifted(x, prices, weights, gradient, g, jacobian, alpha, beta, gamma):
    q = prices.T @ weights
    new = x * np.exp(-alpha * (gradient + jacobian.T @ q))
    new /= new.sum()
    return new, (q + gamma * (g + jacobian @ (new - x) - beta * q)).clip(0)


def round_inputs(rng):
    n, m, p = rng.integers(1, 6, 3)
    state = rng.dirichlet(np.ones(p)), rng.exponential(size=(n, m)), rng.dirichlet(np.ones(n))
    feedback = 3 * rng.normal(size=p), 3 * rng.normal(size=m), rng.normal(size=(m, p))
    return *state, *feedback, *10 ** rng.uniform(-2, 0.3, 3)


def overdraws(W):
    if np.shape(W) != (3, 3) or W.min() < 0.05 or not np.allclose(W.sum(axis=1), 1):
        return False
    x, q, d, total = np.zeros(3), np.zeros(3), np.array([2, 1, 0]), 0
    for t in range(1000):
        alpha = beta = gamma = 1 / np.sqrt(t + 2)
        g, mixed = x - d, W @ q
        new = np.clip(x - alpha * (x - 2 + mixed), 0, 2)
        q = np.maximum(mixed + gamma * (g + new - x - beta * mixed), 0)
        x, total = new, total + g.sum()
    return total >= 2000


WRONG = {
    "06-simplex-round": [
        (lambda *given: in_logarithms(*given)[::-1], "Given x = [0.5, 0.5]"),
        (lambda x, prices, *rest: in_logarithms(x, prices.clip(0, 5), *rest), "should be"),
        (lambda *given: in_logarithms(*given[:-1], min(given[-1], 1)), "your q is"),
        (stale_round, "at the new x. Given x = [0.5, 0.5]"),
        (unscaled_round, "left the simplex"),
    ],
    "06-exponents": [
        ((0.8, 0.4), "c first"),
        ((0.35, 0.825), "violation's exponent"),
        ((0.3, 0.7), "regret alone"),
        ((0.45, 0.85), "regret's exponent"),
        ((0.4, 0.75), "c is right"),
    ],
    "06-steepest": [(4.47, "old rule"), (20, "left out the leak")],
    "06-lopsided": [
        (np.full((3, 3), 1 / 3), "columns sum to 1"),
        ([[0.05, 0.05, 0.9]] * 3, "water to spare"),
        ([[0.9] * 3, [0.05] * 3, [0.05] * 3], "Each row"),
        ([[1, 0, 0]] * 3, "at least 0.05"),
    ],
}

RIGHT = {
    "06-simplex-round": [in_logarithms, unshifted],
    "06-exponents": [[0.404, 0.792], np.array([0.4, 0.8])],
    "06-steepest": [19, 18.97],
    "06-lopsided": [[(0.9, 0.05, 0.05)] * 3, [[0.8888, 0.0555, 0.0555]] * 3],
}
INPUTS = {"06-simplex-round": round_inputs}
VALID = {"06-lopsided": overdraws}
