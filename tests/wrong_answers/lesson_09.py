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


def agent_by_agent(W, x, q, z, g, jacobian, alpha, gamma):
    xs, qs = [], []
    for i, weights in enumerate(W):
        s = z[i] + gamma / alpha * jacobian[i].T @ q[i]
        xs.append(np.clip(weights @ x - alpha * s, 0, 6))
        qs.append(np.clip((1 - gamma) * weights @ q + gamma * g[i], 0, None))
    return xs, qs


def _mixed_first(W, x, q, *rest):
    return agent_by_agent(np.eye(len(W)), W @ x, W @ q, *rest)


def round_inputs(rng):
    n, p, m = rng.integers(1, 6, 3)
    W = 0.6 * np.eye(n) + 0.4 * np.roll(np.eye(n), 1, axis=0)
    seen = (rng.normal(0, 4, shape) for shape in [(n, p), (n, m), (n, m, p)])
    return W, rng.uniform(0, 6, (n, p)), rng.uniform(0, 4, (n, m)), *seen, *rng.uniform(0.01, 1, 2)


def by_equal_terms(variance, delta):
    factor = (-2 * np.log(delta) / variance) ** 0.5
    return factor, factor * variance / 2 - np.log(delta) / factor


WRONG = {
    "09-challenger": [((0.06, 0.3), "is negative"), ((-0.06, 1), "too large")],
    "09-round": [
        (_mixed_first, "before mixing"),
        (lambda W, *rest: agent_by_agent(W.T, *rest), "transpose"),
        (lambda *given: agent_by_agent(*given)[::-1], "opposite order"),
    ],
    "09-units": [((25, 100, 10_000), "square"), ((25, 10, 10), "too small")],
    "09-tangent": [((6.69, 6.9), "leaves out the diodes"), ((-6.69, 8.51), "too small")],
    "09-fines": [((1, -2, 2), "not their mean"), ((1, 0, 6), "too large")],
    "09-size-and-luck": [((0.2, 0.3), "not the sum"), ((0.1, 0.5), "is negative")],
    "09-luck": [
        (lambda v, delta: by_equal_terms(v, delta ** (1 / np.log(10))), "natural"),
        (lambda v, delta: (1, v / 2 - np.log(delta)), "should be"),
    ],
    "09-feasible-solution": [
        (lambda signal: 6 * signal / 7, "no constraint"),
        (lambda signal: np.clip(6 * signal / 7, 0, 2), "from above"),
        (lambda signal: np.clip(6 * signal / 7, 0, 0.5 / (signal + 1)), "should be"),
    ],
    "09-closed-firm": [
        ((0.875, 4.875, 10.625, 16.375, 22.125), "paper's formula"),
        ((0, 4.88, 10.63, 16.38, 22.13), "others' replies"),
    ],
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
    "09-round": [agent_by_agent],
    "09-luck": [by_equal_terms],
    "09-cable": [{"first": 3.5, "second": 1.5, "price": 4.5}.values()],
    "09-monotone": [[[1, 0], [-2.01, 1]], np.array([[1e-3, 50], [0, 1e-3]])],
    "09-resting-point": [by_solving, by_running],
    "09-exponents": [by_linear_program, lambda theta: by_linear_program(theta).round(4)],
}
INPUTS = {
    "09-resting-point": market_inputs,
    "09-round": round_inputs,
    "09-luck": lambda rng: (10 ** rng.uniform(-2, 4), rng.uniform(0.0001, 0.99)),
    "09-feasible-solution": lambda rng: (rng.uniform(-0.999, 1),),
}
VALID = {"09-monotone": is_deceptive, "09-exponents": is_best}
