"""Wrong answers with a phrase of their message, right ones, and what the exercises allow."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp, softmax


def soft(y, threshold):
    return np.sign(y) * np.maximum(np.abs(y) - threshold, 0)


def with_a_half(x, d, a, l1, l2, lo, hi):
    return np.clip(soft(x - a * d, a * l1) / (1 + 2 * a * l2), lo, hi)


def clipped_first(x, d, a, l1, l2, lo, hi):
    return soft(np.clip(x - a * d / 2, lo, hi), a * l1 / 2) / (1 + a * l2)


def lifted_and_rescaled(y, floor):
    lifted = np.maximum(y / y.sum(), floor)
    return lifted / lifted.sum()


def in_passes(most):
    def project(y, floor):
        y /= y.sum()
        for _ in range(most):
            low = y <= floor
            y = np.where(low, floor, y * (1 - floor * low.sum()) / y[~low].sum())
        return y

    return project


def by_root_finding(y, floor):
    factor = brentq(lambda c: np.maximum(floor, c * y / y.sum()).sum() - 1, 0, 2, xtol=1e-14)
    return list(np.maximum(floor, factor * y / y.sum()))


def sharing_ties(z):
    largest = np.abs(z) == np.abs(z).max()
    return [np.sign(z) * largest / largest.sum(), tuple(z / np.sqrt(z @ z))]


def corner(z, index):
    return np.eye(len(z))[index]


def unit(z):
    return z / np.linalg.norm(z)


def divergence_input(rng):
    phi, grad = (lambda x: logsumexp(x) + x @ x), (lambda x: softmax(x) + 2 * x)
    return phi, grad, *rng.normal(0, 5, (2, rng.integers(1, 20)))


def weights_input(rng):
    size = rng.integers(1, 50)
    return rng.dirichlet(np.ones(size)), rng.uniform(-1, 1, size), rng.uniform(0, 10)


def elastic_input(rng):
    lo, size = rng.uniform(-9, 5), rng.integers(1, 20)
    hi = lo + rng.exponential(8)
    return rng.uniform(lo, hi, size), rng.normal(0, 5, size), *rng.exponential(2, 3), lo, hi


def floor_input(rng):
    size = rng.integers(1, 200)
    return rng.lognormal(0, rng.uniform(0, 4), size), rng.random() / size


def is_detour(points):
    u, y, x = points = np.array(points, dtype=float)

    def root(to, start):
        return np.sqrt(max(to @ np.log(to / start), 0))

    in_simplex = points.min() > 0 and np.allclose(points.sum(axis=1), 1)
    return in_simplex and root(u, x) >= 1.2 * (root(u, y) + root(y, x)) > 0


def are_worst(moves):
    rng = np.random.default_rng(5)
    for size in rng.integers(1, 30, 100):
        z = rng.normal(0, 9, size)
        first, second = moves(z.copy())
        if not (np.allclose(first, sharing_ties(z)[0]) and np.allclose(second, unit(z))):
            return False
    return True


INPUTS = {
    "02-divergence": divergence_input,
    "02-exponential-weights": weights_input,
    "02-elastic-step": elastic_input,
    "02-floor": floor_input,
}
VALID = {"02-detour": is_detour, "02-worst-moves": are_worst}
RIGHT = {
    "02-exponential-weights": [lambda x, z, alpha: softmax(np.log(x) - alpha * z)],
    "02-worst-moves": [sharing_ties],
    "02-floor": [in_passes(300), by_root_finding],
}
WRONG = {
    "02-divergence": [
        (lambda phi, grad, v, x: phi(x) - phi(v) - grad(v) @ (x - v), "That is D(x, v)"),
        (lambda phi, grad, v, x: phi(v) - phi(x) - grad(x) * (v - x), "entry by entry"),
        (lambda phi, grad, v, x: (v - x) @ (v - x) / 2, "but should be"),
        (lambda phi, grad, v, x: phi(v) - phi(x), "phi = (x ↦ ‖x‖² / 2)"),
    ],
    "02-exponential-weights": [
        (lambda x, z, alpha: x * np.exp(-alpha * z), "Come back"),
        (lambda x, z, alpha: softmax(-alpha * z), "old weights"),
    ],
    "02-worst-moves": [
        (lambda z: (corner(z, z.argmax()), unit(z)), "but 4 is possible"),
        (lambda z: (np.sign(z) * (abs(z) == abs(z).max()), unit(z)), "sum of sizes is 2"),
        (lambda z: (sharing_ties(z)[0], z), "Euclidean length is 5"),
    ],
    "02-three-points": [((-12, -12), "outside X"), ((-6, -1), "right side, -1, is too large")],
    "02-days-to-recover": [
        (34, "Round up"),
        (34.53, "whole days"),
        (50, "base 2"),
        (36, "too large"),
    ],
    "02-elastic-step": [(with_a_half, "no half"), (clipped_first, "Clip last")],
    "02-detour": [
        (([0.6, 0.4], [0.5, 0.5], [0.4, 0.6]), "short of 1.2"),
        (([1e-6, 1 - 1e-6], [0.01, 0.99], [0.5, 0.5]), "opposite order"),
        (([0.5, 0.5], [0.1, 0.9], [0.0, 1.0]), "positive"),
        (([5, 5], [1, 9], [1e-6, 10]), "add up to 1"),
        (([0.5, 0.5],) * 3, "must differ"),
    ],
    "02-floor": [
        (lifted_and_rescaled, "below the floor again"),
        (lambda y, floor: np.maximum(y / y.sum(), floor), "more than 1"),
        (in_passes(1), "repeat"),
        *[(in_passes(most), "Given y") for most in (2, 3, 5)],
    ],
}
