"""Answers to try the checks with. docs/contributing.md explains the tables."""

import numpy as np

import ocolib as oco


def robot_by_robot(grad_1, grad_2, masses):
    masses /= masses.sum()
    return [own + share * sum(grad_2) for own, share in zip(grad_1, masses)]


def gradient_inputs(rng):
    n, p = rng.integers(1, 7, 2)
    return *rng.normal(size=(2, n, p)), 10 ** rng.uniform(-2, 2, n)


def regret_of_the_library(s):
    sign = np.array([[1.0], [-1.0]])
    problem = oco.AggregativeProblem(
        agents=2,
        dim=1,
        domain=oco.Box(-2, 2),
        loss=lambda t, x, v: (x**2 / 2 + sign * s[t] * v)[:, 0],
        gradient=lambda t, x, v: x,
        aggregate_gradient=lambda t, x, v: sign * s[t],
    )
    network = oco.Network([np.eye(2), np.eye(2), np.full((2, 2), 0.5)])
    trace = oco.run(oco.GradientTracking.theorem(), problem, network, len(s), progress=False)
    return oco.loss(trace)[-1]  # the optimum loses nothing


def pulls(false_pull):
    signals = {T: np.asarray(false_pull(T), dtype=float) for T in (300, 311, 700)}
    return all(
        s.shape == (T,) and abs(s).max() <= 1 and regret_of_the_library(s) >= T
        for T, s in signals.items()
    )


WRONG = {
    "08-centre-of-mass": [
        (lambda a, b, m: a + np.outer(m / max(m.sum(), 1), b.sum(axis=0)), "should be"),
        (lambda a, b, m: a + np.outer(m / m.sum(), abs(b).sum(axis=0)), "should be"),
        (lambda a, b, m: a + m[:, None] / m.sum() * b, "selfish"),
        (lambda a, b, m: a + b.mean(axis=0), "ignore the masses"),
        (lambda a, b, m: a + m @ b / m.sum(), "robot that moves"),
    ],
    "08-selfishness": [(33, "round up"), (4, "too small")],
    "08-false-pull": [
        (lambda T: np.tile([1, 1, -1], T // 3), "false_pull(301)"),
        (lambda T: np.resize([1, 1, -1], T) * (np.arange(T) < 1001), "short of"),
        (lambda T: np.ones(T), "no gradient variation"),
        (lambda T: (-1.0) ** np.arange(T), "average out"),
        (lambda T: np.random.default_rng(0).choice([-1, 1], T), "average out"),
        (lambda T: np.where(np.arange(T) % 3 == 0, -1.0, 1.0), "too small"),
        (lambda T: np.where(np.arange(T) % 3 == 2, -5.0, 5.0), "between -1 and 1"),
    ],
}

RIGHT = {
    "08-centre-of-mass": [robot_by_robot],
    "08-selfishness": [34, 34.0],
    "08-false-pull": [lambda T: (0.9 if t % 3 == 2 else -0.9 for t in range(T))],
}
INPUTS = {"08-centre-of-mass": gradient_inputs}
VALID = {"08-false-pull": pulls}
