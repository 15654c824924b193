"""Answers to try the checks with. docs/contributing.md explains the tables."""

import numpy as np


def proposal_with(price):
    def proposal(x, gradient, g, jacobian, alpha, gamma0):
        z = x * np.exp(-alpha * (gradient + price(g, alpha, gamma0) @ jacobian))
        return z / z.sum()

    return proposal


def row_by_row(x, gradient, g, jacobian, alpha, gamma0):
    x *= np.exp(-alpha * gradient)
    for excess, row in zip(g, jacobian):
        if excess > 0:
            x *= np.exp(-gamma0 * excess * row)
    yield from x / x.sum()


def proposal_inputs(rng):
    m, p = rng.integers(1, 6, 2)
    feedback = 3 * rng.normal(size=p), 3 * rng.normal(size=m), rng.normal(size=(m, p))
    return rng.dirichlet(np.ones(p)), *feedback, *10 ** rng.uniform(-2, 0.3, 2)


def round_with(price=lambda g: max(g, 0), half=0.5, toll_half=0.5, limit=1, mix=lambda W: W):
    def fleet_round(W, proposals, b, a, alpha, gamma, toll):
        copies, following = mix(W) @ proposals, []
        for x, tariff, rating in zip(copies, b, a):
            size = np.sqrt(x @ x)
            y = x - half * alpha * (2 * x - tariff + gamma * price(size - rating) * x / size)
            pull = toll_half * alpha * toll
            following.append((y - y.clip(-pull, pull)).clip(-limit, limit))
        return copies, following

    return fleet_round


def round_inputs(rng):
    n, p = rng.integers(1, 7, 2)
    share = rng.random()
    W = share * np.eye(n) + (1 - share) * rng.permutation(np.eye(n))
    state = rng.uniform(-1, 1, (n, p)), 3 * rng.normal(size=(n, p)), rng.uniform(0.1, 1, n)
    return W, *state, *10 ** rng.uniform(-1.5, 0.7, 3)


def feasible_but_not_their_midpoint(answer):
    one, other = np.array(answer, dtype=float)
    squares = [np.sum(x**2) for x in (one, other, (one + other) / 2)]
    inside = one.shape == (10,) and max(*abs(one), *abs(other)) <= 5
    return inside and min(squares[:2]) >= np.e**3 - 1 > squares[2]


WRONG = {
    "07-stiffness": [(100, "further out"), (0.98, "per unit"), (78, "example"), (50, "too small")],
    "07-round": [
        (round_with(price=lambda g: g), "positive part"),
        (round_with(half=1, toll_half=1), "both have one"),
        (round_with(toll_half=1), "half too"),
        (round_with(limit=np.inf), "leave the box"),
        (round_with(mix=np.transpose), "transpose"),
        (round_with(toll_half=0), "should be"),
    ],
    "07-spend-the-budget": [
        ((0.1, 0.02), "one round's"),
        ((707, 200), "at a half"),
        ((1000, 12.5), "divides"),
        ((1000, 100), "too small"),
    ],
    "07-not-convex": [
        ((np.ones(10), -np.ones(10)), "first point is not feasible"),
        ((np.full(10, 2), np.zeros(10)), "second point is not feasible"),
        ((np.full(10, 6), np.full(10, -6)), "outside X"),
        ((np.full(10, 2), np.full(10, 3)), "so is their midpoint"),
    ],
    "07-entropic-proposal": [
        (proposal_with(lambda g, alpha, gamma0: gamma0 / alpha * g.clip(0, 2)), "should be"),
        (proposal_with(lambda g, alpha, gamma0: gamma0 / alpha * abs(g)), "should be"),
        (proposal_with(lambda g, alpha, gamma0: gamma0 / alpha * g), "positive part"),
        (proposal_with(lambda g, alpha, gamma0: gamma0 * g.clip(min=0)), "not γ₀ times"),
    ],
    "07-breaking-point": [
        (0.02, "theorems' limit"),
        (0.08, "multiplied by 0"),
        (0.04, "factor ½"),
        (0.8, "twice"),
    ],
    "07-flat-constraint": [
        (lambda k, c: 1 - max(c, 0.5) * k / (2 * k - 1), "should be"),
        (lambda k, c: 1 - c * k / (2 * k - 1) if k < 5 else 1 - c / 2, "should be"),
        (lambda k, c: -c * k / (2 * k - 1), "sum over the rounds"),
        (lambda k, c: 1 - c, "slope of g"),
    ],
}

RIGHT = {
    "07-round": [round_with()],
    "07-not-convex": [5 * np.eye(10)[:2], [[2] * 10, [-3] * 10]],
    "07-entropic-proposal": [
        row_by_row,
        proposal_with(lambda g, alpha, gamma0: gamma0 / alpha * g * (g > 0)),
    ],
    "07-breaking-point": [0.16, 0.161],
    "07-flat-constraint": [lambda k, c: max(0, 1 - c / (2 - 1 / k))],
}
VALID = {"07-not-convex": feasible_but_not_their_midpoint}
INPUTS = {
    "07-round": round_inputs,
    "07-entropic-proposal": proposal_inputs,
    "07-flat-constraint": lambda rng: (1 + rng.exponential(5), rng.random()),
}
