"""Answers to try the checks with. docs/contributing.md explains the tables."""

import numpy as np
from scipy.optimize import linprog


def _summed_overload(margins, capacity, alpha, gamma):
    n = len(margins)
    price = max(margins.sum() - (n + 1) * capacity, 0) / (n + (n + 1) * alpha / gamma)
    return margins - price - (margins.sum() - n * price) / (n + 1)


def by_solving(margins, capacity, alpha, gamma):
    n = len(margins)
    free = np.linalg.solve(np.eye(n) + 1, margins)
    if free.sum() <= capacity:
        return free
    spring = gamma / (alpha * n)
    return (
        margins
        - (1 + spring) * (margins.sum() - capacity * (n + 1)) / (n + 1 + n * spring)
        - capacity
    )


def by_running(margins, capacity, alpha, gamma):
    x, q = np.zeros(len(margins)), 0
    for _ in range(2500):
        total = x.sum()
        x -= alpha * (x + total - margins) + gamma * q
        q = max(0, (1 - gamma) * q + gamma * (total - capacity) / len(x))
    return x


def by_linear_program(theta):
    rows = [[1, -2, -1], [1, 0, -1], [-0.5, 0.5, -1], [0, 0.5, -1]]
    return linprog([0, 0, 1], rows, [-1, -theta, -1, -(1 + theta) / 2]).x[:2]


def market_inputs(rng):
    return rng.uniform(1, 60, rng.integers(1, 8)), rng.uniform(0, 50), *rng.uniform(0.01, 1, 2)


def is_deceptive(M):
    eigenvalues = np.linalg.eigvals(M)
    positive = np.isreal(eigenvalues).all() and eigenvalues.real.min() > 1e-9
    return np.shape(M) == (2, 2) and positive and np.linalg.eigvalsh(M + np.transpose(M))[0] < -1e-9


def is_best(exponents):
    def worst(a, b, theta):
        return max(1 + a - 2 * b, a + theta, (2 + b - a) / 2, (1 + b + theta) / 2)

    for theta in (0.03, 0.3, 0.6, 0.95):
        a, b = exponents(theta)
        least = worst(*by_linear_program(theta), theta)
        if not b < a < 2 * b < 1 or worst(a, b, theta) > least + 0.001:
            return False
    return True


WRONG = {
    "09-cable": [
        ((3.5, 1.5, 4), "Your price, 4, is too small"),
        ({3.5, 1.5, 4.5}, "has no order"),
        ((5, 3, 0), "overloads the cable"),
        ((3.5, 1.5, 8), "counts twice"),
    ],
    "09-monotone": [
        ([[2, 1], [1, 2]], "symmetric"),
        ([[1, 2], [0, 1]], "lopsided"),
        ([[1, -3], [3, 1]], "complex"),
        ([[1, 3], [3, 1]], "not positive"),
    ],
    "09-resting-point": [
        (lambda *given: np.maximum(by_solving(*given), 0), "should be"),
        (lambda k, capacity, alpha, gamma: by_solving(k, capacity, 1e-9, 1), "true equilibrium"),
        (_summed_overload, "divide the overload by n"),
    ],
    "09-exponents": [
        (lambda theta: (5 * max(1 - theta, 0.1) / 6, max(1 - theta, 0.1) / 2), "0.98"),
        (lambda theta: (0.83 - 0.83 * theta, 0.49 - 0.49 * theta), "do better"),
        (lambda theta: (0.75, 0.45), "path term"),
        (lambda theta: (0.25, 0.4), "breaks"),
    ],
}

RIGHT = {
    "09-cable": [{"first": 3.5, "second": 1.5, "price": 4.5}.values()],
    "09-monotone": [[[1, 0], [-2.01, 1]], np.array([[1e-3, 50], [0, 1e-3]])],
    "09-resting-point": [by_solving, by_running],
    "09-exponents": [by_linear_program, lambda theta: by_linear_program(theta).round(4)],
}
INPUTS = {"09-resting-point": market_inputs}
VALID = {"09-monotone": is_deceptive, "09-exponents": is_best}
