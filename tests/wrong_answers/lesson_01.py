"""Answers to try the checks with. docs/contributing.md explains the tables."""

import math

import numpy as np


def square_forgotten(x, gradient, alpha, centre, radius):
    y = x - alpha * gradient - centre
    return centre + (y if y @ y <= radius else radius * y / np.linalg.norm(y))


def by_cases(x, gradient, alpha, centre, radius):
    x -= alpha * gradient
    distance = math.dist(x, centre)
    if distance <= radius:
        return x
    return (c + radius * (entry - c) / distance for entry, c in zip(x, centre))


def step_inputs(rng):
    p, radius = rng.integers(1, 12), 10 ** rng.uniform(-2, 2)
    centre, direction = rng.normal(size=(2, p))
    x = centre + radius * rng.random() * direction / np.linalg.norm(direction)
    return x, radius * rng.normal(size=p), 10 ** rng.uniform(-2, 1), centre, radius


def ambushes(ambush):
    for T in (100, 103, 117, 250, 1234, 9001):
        z, played = np.asarray(ambush(T), dtype=float), [0.0]
        for t in range(T - 1):
            played.append(max(-1, min(1, played[t] - z[t] / (t + 1))))
        regret = z @ played - min(z.sum(), -z.sum())
        if z.shape != (T,) or abs(z).max() > 1 or not regret >= T / 4:
            return False
    return True


WRONG = {
    "01-projected-step": [
        (square_forgotten, "squared length"),
        (lambda x, g, a, c, r: by_cases(x, g, a, c, min(r, 5)), "should be"),
        (lambda x, g, alpha, c, r: x - alpha * g, "leave the ball"),
        (lambda x, g, alpha, c, r: np.clip(x - alpha * g, c - r, c + r), "onto a box"),
    ],
    "01-horizon": [(144, "grow with the dimension"), (5184, "shrinking steps")],
    "01-adversary": [
        (lambda T: np.ones(T), "never change sides"),
        (lambda T: np.where(np.arange(T) < T / 5, 0.1, -0.1), "too gentle"),
        (lambda T: np.where(np.arange(T) < 20, 1.0, -1.0), "too early"),
        (lambda T: np.repeat([1, -1], [T // 5, 4 * T // 5]), "ambush(101) is"),
        (lambda T: (-1.0) ** np.arange(T), "Quick changes"),
        (lambda T: np.where(np.arange(T) < T / 2, 1.0, -1.0), "too late"),
        (lambda T: np.where(np.arange(T) < T / 5, 9.0, -9.0), "between -1 and 1"),
    ],
}

RIGHT = {
    "01-projected-step": [by_cases],
    "01-horizon": [2304, np.int64(2304)],
    "01-adversary": [lambda T: (-1 if t < T // 4 else 1 for t in range(T))],
}
INPUTS = {"01-projected-step": step_inputs}
VALID = {"01-adversary": ambushes}
