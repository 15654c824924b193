"""Answers to try the checks with. docs/contributing.md explains the tables."""

import math
from itertools import accumulate

import numpy as np


def both_at_once(x, q, gradient, g, jacobian, alpha, beta, gamma):
    moved = x - alpha * (gradient + jacobian.T @ q)
    return moved.clip(0, 1), np.maximum(q + gamma * (g - beta * q), 0)


def unclipped_price(x, q, gradient, g, jacobian, alpha, beta, gamma):
    price = q + gamma * (g - beta * q)
    return np.clip(x - alpha * (gradient + jacobian.T @ price), 0, 1), price


def untransposed(x, q, gradient, g, jacobian, alpha, beta, gamma):
    price = np.maximum(q + gamma * (g - beta * q), 0)
    return np.clip(x - alpha * (gradient + jacobian @ price), 0, 1), price


def leak_after_clipping(x, q, gradient, g, jacobian, alpha, beta, gamma):
    price = np.maximum(q + gamma * g, 0) * (1 - gamma * beta)
    return np.clip(x - alpha * (gradient + price @ jacobian), 0, 1), price


def in_place(x, q, gradient, g, jacobian, alpha, beta, gamma):
    q += gamma * (g - beta * q)
    q[q < 0] = 0
    for price, row in zip(q, jacobian):
        gradient += price * row
    return [np.matrix(np.clip(x - alpha * gradient, 0, 1)), q]


def round_inputs(rng):
    m, p = rng.integers(1, 6, 2)
    feedback = rng.normal(size=p), 3 * rng.normal(size=m), rng.normal(size=(m, p))
    return rng.random(p), rng.exponential(2, m), *feedback, *10 ** rng.uniform(-2, 0.3, 3)


def by_cases(x, q, z, g, slope, alpha, gamma):
    x -= alpha * z + alpha * slope * q
    q += gamma * g
    return [0 if x < 0 else 3 if x > 3 else x, q if q > 0 else 0]


def at_the_new_price(x, q, z, g, slope, alpha, gamma):
    q = max(0, q + gamma * g)
    return np.clip(x - alpha * (z + q * slope), 0, 3), q


def with_tangent(x, q, z, g, slope, alpha, gamma):
    moved, _ = by_cases(x, q, z, g, slope, alpha, gamma)
    return by_cases(x, q, z, g - slope * x + slope * moved, slope, alpha, gamma)


def tangent_before_projecting(x, q, z, g, slope, alpha, gamma):
    return by_cases(x, q, z, g - slope * alpha * (z + q * slope), slope, alpha, gamma)


def ledger(g):
    return accumulate(g, lambda debt, value: max(debt + value, 0), initial=0)


def kiln_inputs(rng):
    return 3 * rng.random(), rng.exponential(2), *rng.normal(0, 3, 3), *rng.exponential(0.5, 2)


def hides(violation):
    for T in (100, 106, 778, 3000):
        g = np.asarray(violation(T), dtype=float)
        if g.shape != (T, 3) or not abs(g).max() <= 1:
            return False
        net = max(math.hypot(*total) for total in np.maximum(np.cumsum(g, axis=0), 0))
        if net > 2 or sum(math.hypot(*row) for row in np.maximum(g, 0)) < 1.2 * T:
            return False
    return True


WRONG = {
    "04-right-fine": [
        ((0.75, -0.25), "never negative"),
        ((1.5, 0), "for a tonne"),
        ((1, 0), "first fine, 1, is too large"),
    ],
    "04-round": [
        (at_the_new_price, "old price"),
        (lambda x, q, z, g, slope, *steps: by_cases(x, q, z, g, 1, *steps), "constraint's slope"),
        (lambda x, q, z, g, *rest: by_cases(x, q, z, -g, *rest), "uphill"),
        (lambda x, q, z, g, *rest: by_cases(x, q, z, max(g, 0), *rest), "Slack never"),
        (lambda x, q, z, g, s, alpha, gamma: by_cases(x, q, z, g, s, alpha, alpha), "should be"),
    ],
    "04-price-first": [
        (leak_after_clipping, "your x is"),
        (lambda x, q, *rest: in_place(x, q.clip(0, 10), *rest), "should be"),
        (lambda *given: in_place(*given)[::-1], "opposite order"),
        (both_at_once, "old price"),
        (unclipped_price, "can be negative"),
        (untransposed, "transpose"),
    ],
    "04-leak": [(0.05, "rests lower"), (0.25, "four times"), (3.2, "price at rest")],
    "04-ceiling": [
        ((6, 12, 18), "does not leak"),
        ((6, 9, 10.5), "multiplies the leak"),
        ((0, 6, 3), "starts with q_0"),
    ],
    "04-best-price": [
        (lambda total, S: (total / S, total * total / S / 2), "can be negative"),
        (lambda total, S: (max(0, total) / S, total * total / S / 2), "so is the value"),
        (lambda total, S: (max(0, total) / S, max(0, total) * total / S), "leaves out"),
    ],
    "04-queue": [
        (lambda g: [0, *accumulate(g)], "stops at zero"),
        (lambda g: np.maximum([0, *accumulate(g)], 0), "saves up slack"),
        (lambda g: ledger(np.maximum(g, 0)), "Slack never"),
        (lambda g: list(ledger(g))[1:], "first debt"),
        (lambda g: ledger(g[:-1]), "last debt"),
    ],
    "04-queue-round": [(by_cases, "old point"), (tangent_before_projecting, "after projecting")],
    "04-hidden-violation": [
        (lambda T: np.resize(2 * np.eye(3) - 1, (T, 3)), "in the same round"),
        (lambda T: np.tile([[1, 1, -1], [-1, -1, 1]], (T // 4 * 2, 1)), "hidden_violation(102)"),
        (lambda T: np.resize([[1, 1, 1], [-1, -1, -1]], (T, 3)), "take turns"),
        (lambda T: np.resize([[1, -1, 0], [-1, 1, 0]], (T, 3)), "all three"),
        (lambda T: np.repeat([[1, 1, -1], [-1, -1, 1]], T // 2, axis=0), "sooner"),
    ],
}

RIGHT = {
    "04-round": [by_cases],
    "04-best-price": [lambda total, S: (0, 0) if total < 0 else [total / S, total / S * total / 2]],
    "04-queue": [ledger],
    "04-queue-round": [with_tangent],
    "04-price-first": [in_place],
    "04-leak": [0.062, 0.063],
    "04-hidden-violation": [lambda T: [(1, -1, -1), (-1, 1, 1)] * (T // 2)],
}
INPUTS = {
    "04-round": kiln_inputs,
    "04-price-first": round_inputs,
    "04-best-price": lambda rng: (rng.normal(0, 50), rng.exponential(20)),
    "04-queue": lambda rng: (rng.normal(0, 2, rng.integers(1, 100)),),
    "04-queue-round": kiln_inputs,
}
VALID = {"04-hidden-violation": hides}
