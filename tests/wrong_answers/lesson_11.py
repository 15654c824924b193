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


WRONG = {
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
    "11-acknowledged": [message_by_message],
    "11-self-weight": [0.25],
    "11-uneven-probes": [
        lambda f, x, r, z: len(x) * f(list(x + r * z)) * z / r,
        lambda f, x, r, z: np.linalg.solve(np.diag(r), z.size * rise(f, x, r, z) * z),
    ],
}
INPUTS = {"11-acknowledged": mix_inputs}
VALID = {"11-uneven-probes": is_unbiased}
