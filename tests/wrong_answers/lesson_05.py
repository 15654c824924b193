"""Answers to try the checks with. docs/contributing.md explains the tables."""

import statistics
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd


def ring(n):
    return [(i, (i + 1) % n) for i in range(n)]


def weights(rng, n):
    return n * rng.dirichlet(np.full(n, 2 * rng.random() + 0.5))


def mixing_inputs(rng):
    n = rng.integers(1, 9)
    return rng.dirichlet(np.ones(n), n).T, weights(rng, n)


def starves(arcs):
    for n in range(16, 31):
        hears = np.eye(n)
        for speaker, listener in arcs(n):
            if speaker not in range(n) or listener not in range(n):
                return False
            hears[int(listener), int(speaker)] = 1
        W, w = hears / hears.sum(axis=0), np.ones(n)
        for _ in range(1000):
            w = W @ w
        connected = np.linalg.matrix_power(hears, n).all()
        if hears.sum(axis=0).max() > 3 or not connected or w.min() >= 1.5**-n:
            return False
    return True


def night_inputs(rng):
    W, w = mixing_inputs(rng)
    n = len(w)
    y, z = 3 * rng.normal(size=(2, n))
    return W, rng.uniform(0, 4, n), w, rng.exponential(size=n), y, z, *rng.exponential(size=2)


def night(power=2, top=4, floor=0):
    """The round, car by car."""

    def one_night(W, x, w, mass, y, z, alpha, beta):
        cars = []
        for i, heard in enumerate(W):
            weight, held, read = heard @ w, heard @ mass, heard @ y
            plan = min(top, max(0, x[i] - alpha * (z[i] + held / weight)))
            held += alpha * (read / weight**power - beta * held / weight)
            cars.append((plan, weight, max(floor, held), read + plan - x[i]))
        return tuple(zip(*cars))

    return one_night


WRONG = {
    "05-rations": [((13, 3), "Subtract"), ((4, 2), "Your price, 2, is too small")],
    "05-tracker": [((3, 4, 5), "not all of it"), ((3, 5, 0), "Mix the"), ((2, 1, 4), "Your price")],
    "05-swap": [((-9, 12), "minus the sum"), ((9, 6), "has 2F"), ((11, 12), "Keep the signs")],
    "05-round": [
        (night(power=1), "square of the weight"),
        (night(floor=-np.inf), "below zero"),
        (night(top=np.inf), "should be"),
        (lambda W, *rest: night()(W.T, *rest), "whom car i hears"),
    ],
    "05-units": [((16, 16**5), "enters twice"), ((4, 1024), "only once"), ((4, 256), "fifth root")],
    "05-ceiling": [((1, 1.5, 2), "α times β"), ((1, 2, 4), "second price")],
    "05-exponents": [
        (lambda c, kappa: (max(c, 1 - c) + 2 * kappa, 1 - kappa / 2), "faster than T"),
        (lambda c, kappa: (0.5 + 2 * kappa, 1 - kappa / 2), "should be"),
    ],
    "05-row-sums": [(1, "same total"), (2.2, "together")],
    "05-price-mixing": [
        (lambda W, w: W * w / np.maximum(W @ w, 0.01)[:, None], "should be"),
        (lambda W, w: (W * w / (W @ w)[:, None]).T, "are swapped"),
        (lambda W, w: W, "mixes the masses"),
        (lambda W, w: np.diag(1 / w) @ W @ np.diag(w), "old weights"),
        (lambda W, w: W * w / (W @ w), "it is the row"),
    ],
    "05-best-kappa": [
        ((0.167, 0.9), "Your exponent, 0.9, is too large. The rest is right."),
        ((0.1, 0.7), "Your κ, 0.1, is too small."),
        ((0.2, 0.9), "Corollary 1"),
        ((0.0, 0.75), "as printed"),
    ],
    "05-starve": [
        (lambda n: ring(n) + [(i, 0) for i in range(1, min(n, 16))], "least weight"),
        (lambda n: ring(n) + [(i, 0) for i in range(n if n != 20 else 0)], "For n = 20"),
        (ring, "least weight is 1"),
        (lambda n: ring(n)[:-1], "not strongly connected"),
        (lambda n: ring(n) + [(0, i) for i in range(n)], "may have two"),
        (lambda n: [(i, i + 1) for i in range(n)], "from 0 to 15"),
    ],
    "05-resting-overload": [
        (lambda w, q, beta: beta * q / np.mean(1 / np.maximum(w, 0.05)), "should be"),
        (lambda w, q, beta: beta * q * w.min(), "should be"),
        (lambda w, q, beta: beta * q, "two-way links"),
        (lambda w, q, beta: beta * q / np.mean(1 / w**2), "one factor of w"),
    ],
}

RIGHT = {
    "05-round": [night()],
    "05-units": [[4, 1.05e6]],
    "05-price-mixing": [
        lambda W, w: np.matrix(np.diag(W @ w)).I * W * np.diag(w),
        lambda W, w: pd.DataFrame(W * w).div(W @ w, axis=0),
    ],
    "05-best-kappa": [[0.167, 0.833], (Fraction(1, 6), Fraction(5, 6))],
    "05-starve": [
        lambda n: {*ring(n), *((i, 0) for i in range(n))},
        lambda n: nx.DiGraph(ring(n) + [(i, 0) for i in range(1, n)]).edges,
        lambda n: zip([*range(n), *range(n)], [*range(1, n), *[0] * (n + 1)]),
    ],
    "05-resting-overload": [lambda w, q, beta: beta * q * statistics.harmonic_mean(w)],
}
INPUTS = {
    "05-round": night_inputs,
    "05-exponents": lambda rng: (rng.random(), rng.random() / 2),
    "05-price-mixing": mixing_inputs,
    "05-resting-overload": lambda rng: (weights(rng, rng.integers(1, 9)), *rng.exponential(size=2)),
}
VALID = {"05-starve": starves}
