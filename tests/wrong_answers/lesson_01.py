"""Answers to try the checks with. docs/contributing.md explains the tables."""

import itertools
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


def regret_inputs(rng):
    days = rng.integers(1, 400)
    return rng.normal(0, 10 ** rng.uniform(-2, 3), days), rng.uniform(-1, 1, days)


def path_inputs(rng):
    return (rng.normal(0, 10 ** rng.uniform(-2, 2), (rng.integers(2, 99), rng.integers(1, 9))),)


def largest_at_a_corner():
    steps, corners = np.array([1 / 2, 1 / 10, 1 / 4]), itertools.product([0, 4], repeat=4)
    return max(np.sum(-np.diff(d) / (2 * steps)) for d in corners)


WRONG = {
    "01-regret": [
        (lambda z, x: sum(z * x), "what she pays"),
        (lambda z, x: sum(z * (x - 1)), "always plays u = 1"),
        (lambda z, x: sum(z * (x + 1)), "always plays u = −1"),
        (lambda z, x: sum(z * (x + np.sign(z))), "day to day"),
        (lambda z, x: z @ x - abs(sum(z)), "worst fixed"),
        (lambda z, x: max(0, z @ x + abs(sum(z))), "can be negative"),
    ],
    "01-growing-step": [(8, "never grow"), (40, "lost half"), (16, "too small")],
    "01-curvature": [
        ((3, 6, 0), "twice"),
        ((6, 48, 12), "largest"),
        ((6, 12, 12), "inside the interval"),
        ((3, 12, 0), "first μ"),
    ],
    "01-path-length": [
        (lambda u: math.dist(u[0], u[-1]), "first point to the last"),
        (lambda u: np.sum((u[1:] - u[:-1]) ** 2), "squares"),
        (lambda u: np.linalg.norm(u[1:] - u[:-1]), "one square root"),
        (lambda u: np.abs(u[1:] - u[:-1]).sum(), "Euclidean length"),
        (lambda u: sum(math.hypot(*move) for move in np.diff(u)), "two rows"),
    ],
    "01-projected-step": [
        (square_forgotten, "squared length"),
        (lambda x, g, a, c, r: by_cases(x - c, g, a, 0 * c, r), "Add the centre back"),
        (lambda x, g, a, c, r: by_cases(x, g, a, c, min(r, 5)), "should be"),
        (lambda x, g, alpha, c, r: x - alpha * g, "leave the ball"),
        (lambda x, g, alpha, c, r: np.clip(x - alpha * g, c - r, c + r), "onto a box"),
    ],
    "01-horizon": [(144, "grow with the dimension"), (5184, "shrinking steps")],
    "01-adversary": [
        (lambda T: np.ones(T), "never change sides"),
        (lambda T: 1.0 * (np.arange(T) > T / 4), "use every round"),
        (lambda T: np.where(np.arange(T) < T / 5, 0.1, -0.1), "too gentle"),
        (lambda T: np.where(np.arange(T) < 20, 1.0, -1.0), "too early"),
        (lambda T: np.repeat([1, -1], [T // 5, 4 * T // 5]), "ambush(101) is"),
        (lambda T: (-1.0) ** np.arange(T), "Quick changes"),
        (lambda T: np.where(np.arange(T) < T / 2, 1.0, -1.0), "too late"),
        (lambda T: np.where(np.arange(T) < T / 5, 9.0, -9.0), "between -1 and 1"),
    ],
}

RIGHT = {
    "01-regret": [lambda z, x: max(sum(z * (x - u)) for u in (-1, 0, 1))],
    "01-growing-step": [largest_at_a_corner()],
    "01-path-length": [lambda u: sum(map(math.dist, u, u[1:]))],
    "01-projected-step": [by_cases],
    "01-horizon": [2304, np.int64(2304)],
    "01-adversary": [lambda T: (-1 if t < T // 4 else 1 for t in range(T))],
}
INPUTS = {
    "01-regret": regret_inputs,
    "01-projected-step": step_inputs,
    "01-path-length": path_inputs,
}
VALID = {"01-adversary": ambushes}
