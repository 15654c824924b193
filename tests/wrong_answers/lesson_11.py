"""Answers to try the checks with. docs/contributing.md explains the tables."""

import numpy as np


def rise(f, x, radii, z):
    return (f(x + radii * z) - f(x - radii * z)) / 2


def message_by_message(W, arrived, v, messages):
    for i, j in zip(*arrived.nonzero()):
        v[i] += W[i, j] * messages[j]
        v[j] -= W[i, j] * messages[j]
    return v


def mix_inputs(rng):
    n = rng.integers(1, 8)
    arrived, v = np.where(np.eye(n), 1.0, rng.random((n, n)) < 0.6), 5 * rng.normal(size=n)
    return rng.dirichlet(np.ones(n), n).T, arrived, v, v.round()


def is_unbiased(estimate):
    """In the plane, where evenly spaced directions average a polynomial exactly."""
    x, radii, hessian = np.array([1.0, -2.0]), np.array([0.2, 1.5]), np.array([[2, 1], [1, -3]])

    def estimate_at(z):
        def f(point):
            assert np.allclose(point, x + radii * z) or np.allclose(point, x - radii * z)
            return point @ hessian @ point / 2 + 7

        return estimate(f, x, radii, z)

    circle = [np.array([np.cos(a), np.sin(a)]) for a in 0.1 + np.arange(12) * np.pi / 6]
    mean = np.mean([estimate_at(z) for z in circle], axis=0)
    # In one dimension there are only two directions, and a wrong factor of p shows.
    line = [estimate(lambda y: y @ y, x[:1], radii[:1], np.array([z])) for z in (1.0, -1.0)]
    return np.allclose(mean, hessian @ x) and np.allclose(np.mean(line), 2 * x[0])


def is_witness(pair):
    x, y = pair
    cost = [point * point + 3 * np.sin(point) for point in (x, (x + y) / 2, y)]
    return 0 <= x <= 4 and 0 <= y <= 4 and 2 * cost[1] - cost[0] - cost[2] >= 0.1


def link_by_link(W, working, v, messages):
    new = v.copy()
    for i in range(len(v)):
        for j in range(i):
            if working[i, j] and working[j, i]:
                new[i] += W[i, j] * (messages[j] - messages[i])
                new[j] -= W[i, j] * (messages[j] - messages[i])
    return new


def in_place(W, arrived, v):
    for i, j in zip(*(arrived * arrived.T).nonzero()):
        v[i] += W[i, j] * (v[j] - v[i])
    return v


def symmetric(rng):
    n = rng.integers(1, 8)
    shuffles = sum(share * rng.permutation(np.eye(n)) for share in rng.dirichlet(np.ones(4)))
    return (shuffles + shuffles.T) / 2


def exchange_inputs(rng):
    W = symmetric(rng)
    arrived = np.where(np.eye(len(W)), 1, rng.random(W.shape) < 0.7)
    return W, arrived, 5 * rng.normal(size=len(W))


def rounding_inputs(rng):
    W = symmetric(rng)
    return W, 5 * rng.normal(size=len(W)), 10 ** rng.uniform(-2, 1)


def probe_inputs(rng):
    x, slope, direction = rng.normal(size=(3, rng.integers(1, 7)))
    omega = direction / np.sqrt(direction @ direction)
    return (lambda y: y @ y + slope @ y - 1), x, 10 ** rng.uniform(-2, 1), omega


def probes(f, x, h, omega, p, apart=2):
    return p * f(x + h * omega) * omega / h, 2 * p * rise(f, x, h, omega) * omega / (apart * h)


WRONG = {
    "11-witness": [
        ((0, 4), "passes the test"),
        ((1.5, 1.7), "at least 0.05"),
        ((-6, -4), "[0, 4]"),
    ],
    "11-spills": [
        ((3.4, 5.4, 4.8), "new totals"),
        ((-1.4, -0.6, 0), "farm 1 that misses"),
        ((-1.2, 0.6, 0), 'under "zero"'),
    ],
    "11-exchange": [
        (lambda W, a, v: v + (W * a * (v - v[:, None])).sum(axis=1), "both ends hear"),
        (lambda W, a, v: (W * a * a.T) @ v, "as zero"),
        (lambda W, a, v: W @ v, "failed links too"),
        (in_place, "should be"),
    ],
    "11-noisy-meter": [((0.0025, 800), "root"), ((0.05, 400), "squared"), ((0.05, 50), "noisier")],
    "11-random-walk": [((100, 200), "square"), ((500, 1000), "more than doubles")],
    "11-rounded-exchange": [
        (lambda W, v, g: W @ (g * np.round(v / g)), "obvious rule"),
        (
            lambda W, v, g: (
                v + (W * (g * np.round(v / g) - v[:, None]) * (1 - np.eye(len(v)))).sum(1)
            ),
            "its own message",
        ),
        (lambda W, v, g: link_by_link(W, W, v, v.round()), "whole numbers"),
        (lambda W, v, g: link_by_link(W, W, v, g * (v / g + 0.5).astype(int)), "should be"),
    ],
    "11-coin": [((42.1, 38.1, 2), "For tails"), ((12.1, -8.1, 2), "constant 3")],
    "11-probes": [
        (lambda f, x, h, w: probes(f, x, h, w, 1), "factor p"),
        (lambda f, x, h, w: probes(f, x, h, w, 2), "any length"),
        (lambda f, x, h, w: probes(f, x, h, w, len(x), apart=1), "2h apart"),
    ],
    "11-acknowledged": [
        (lambda *given: np.maximum(message_by_message(*given), 0), "should be"),
        (lambda W, a, v, m: message_by_message(W, a, v, m.round(2)), "should be"),
        (lambda W, a, v, m: v + (W * a * (m[None, :] - m[:, None])).sum(axis=1), "down its column"),
        (lambda W, a, v, m: v + (W * a) @ m - m, "never arrived"),
    ],
    "11-self-weight": [(0.2, "sent as 2Δ"), (0.5, "without the dead zone")],
    "11-uneven-probes": [
        (lambda f, x, r, z: len(x) * rise(f, x, r, z) * z / r.max(), "radii are equal"),
        (lambda f, x, r, z: 3 * rise(f, x, r, z) * z / r, "With radii [0.3  0.01]"),
        (lambda f, x, r, z: len(x) * rise(f, x, r, z) * z / r.clip(0.01), "your mean is"),
        (lambda f, x, r, z: rise(f, x, r, z) * z / r, "p times too short"),
        (lambda f, x, r, z: len(x) * rise(f, x, r, z) * z * r, "should divide"),
        (lambda f, x, r, z: len(x) * rise(f, x, r, z) * z / r.mean(), "its own radius"),
        (lambda f, x, r, z: len(x) * (f(x + r * z) - f(x)) * z / r, "Call f only"),
    ],
}

RIGHT = {
    "11-witness": [(2.5, 0.5), {1.2, 2.0}],
    "11-exchange": [
        lambda W, a, v: link_by_link(W, a, v, v),
        lambda W, a, v: v + (W * (a & a.T) * (v - v[:, None])).sum(axis=1),
    ],
    "11-rounded-exchange": [lambda W, v, g: link_by_link(W, W, v, g * np.floor(v / g + 0.5))],
    "11-probes": [lambda f, x, h, w: probes(f, x, h, w, w.size)],
    "11-acknowledged": [message_by_message],
    "11-self-weight": [0.25],
    "11-uneven-probes": [
        lambda f, x, r, z: len(x) * f(list(x + r * z)) * z / r,
        lambda f, x, r, z: np.linalg.solve(np.diag(r), z.size * rise(f, x, r, z) * z),
    ],
}
INPUTS = {
    "11-exchange": exchange_inputs,
    "11-rounded-exchange": rounding_inputs,
    "11-acknowledged": mix_inputs,
    "11-probes": probe_inputs,
}
VALID = {"11-witness": is_witness, "11-uneven-probes": is_unbiased}
