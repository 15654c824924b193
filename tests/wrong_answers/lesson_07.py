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


WRONG = {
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
    "07-entropic-proposal": [
        row_by_row,
        proposal_with(lambda g, alpha, gamma0: gamma0 / alpha * g * (g > 0)),
    ],
    "07-breaking-point": [0.16, 0.161],
    "07-flat-constraint": [lambda k, c: max(0, 1 - c / (2 - 1 / k))],
}
INPUTS = {
    "07-entropic-proposal": proposal_inputs,
    "07-flat-constraint": lambda rng: (1 + rng.exponential(5), rng.random()),
}
