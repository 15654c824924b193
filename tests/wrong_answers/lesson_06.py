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


def farm_by_farm(x, q, W, need, inflow, alpha, beta, gamma):
    decisions, prices = [], []
    for own, row, b, a in zip(x, W, need, inflow):
        heard = sum(row * q)
        y = own - alpha * (own - b + heard * (2 + own) / 2)
        new = min(max(np.sign(y) * max(abs(y) - alpha / 10, 0), 0), 2)
        tangent = new + own * new / 2 - own**2 / 4 - a
        decisions.append(new)
        prices.append(max(0, (1 - gamma * beta) * heard + gamma * tangent))
    return decisions, prices


def exact_excess(x, q, W, need, inflow, alpha, beta, gamma):
    new = np.array(farm_by_farm(x, q, W, need, inflow, alpha, beta, gamma)[0])
    return new, np.maximum((1 - gamma * beta) * W @ q + gamma * (new + new**2 / 4 - inflow), 0)


def valley_inputs(rng):
    n = rng.integers(1, 9)
    shares = rng.dirichlet(np.ones(n))
    W = np.array([np.roll(shares, i) for i in range(n)])
    state = rng.uniform(-0.3, 2.3, n).clip(0, 2), rng.exponential(0.5, n), W
    return *state, rng.uniform(0, 3, n), rng.uniform(0, 2, n), *10 ** rng.uniform(-2, 0.3, 3)


def tells_both_apart(exponents):
    if np.shape(exponents) != (2,):
        return False
    c, kappa = exponents
    return 0 < c < 1 and 0 < kappa < 1 and c - max(1 - c, kappa, 1 - kappa) > 0.2 - 1e-9


WRONG = {
    "06-gossip": [
        ((0.8, 0.3, -0.2), "never negative"),
        ((0.7, 0.4, 0.1), "mixed prices"),
        ((1, 0.2, 0), "did not mix"),
        ((0.8, 0.35, 0), "price for farm 1"),
    ],
    "06-resting-price": [((1.2, 0.3), "add up the farms"), ((1.5, 0), "no leak")],
    "06-round": [
        (lambda x, q, W, *rest: farm_by_farm(x, q, W.T, *rest), "row i of W"),
        (lambda *given: farm_by_farm(*given[:-2], 0, given[-1]), "does not leak"),
        (exact_excess, "uses its tangent"),
    ],
    "06-price-limits": [((15, 14), "γ times that"), ((15, 0.55), "another F")],
    "06-split-credit": [
        ((2 / 3, 2), "fee's factor first"),
        ((0.5, 1.5), "the more it must pay"),
        ((4, 4 / 3), "spends half"),
    ],
    "06-rival-bill": [((5, 4), "multiply it by F"), ((-2, 8), "bill")],
    "06-crossover": [(5 / 6, "We want the κ"), (0.25, "too large")],
    "06-late-loss": [
        ((0.75, 0.25), "Corollary 1 allows 0.75"),
        ((0.5, 0.5), "Theorem 1 allows 0.5"),
        ((1, 0.5), "strictly between"),
    ],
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
    "06-gossip": [[0.8, 0.3, 0]],
    "06-resting-price": [(1.2, 6)],
    "06-round": [farm_by_farm],
    "06-price-limits": [(15, 0.7)],
    "06-split-credit": [(2, 0.667)],
    "06-rival-bill": [(5, 8)],
    "06-crossover": [0.167],
    "06-late-loss": [(0.7, 0.5), [0.9, 0.3]],
    "06-simplex-round": [in_logarithms, unshifted],
    "06-exponents": [[0.404, 0.792], np.array([0.4, 0.8])],
    "06-steepest": [19, 18.97],
    "06-lopsided": [[(0.9, 0.05, 0.05)] * 3, [[0.8888, 0.0555, 0.0555]] * 3],
}
INPUTS = {"06-round": valley_inputs, "06-simplex-round": round_inputs}
VALID = {"06-late-loss": tells_both_apart, "06-lopsided": overdraws}
