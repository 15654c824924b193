"""The inner solver of MOSP's step, which is a smooth and strongly convex minimization."""

from collections.abc import Callable

import numpy as np

from ...support.checks import Array


def minimize(
    slope: Callable[[Array], Array], project: Callable[[Array], Array], x: Array, tolerance: float
) -> Array | None:
    """Nesterov's method with restarts (O'Donoghue and Candès, Adaptive Restart), or None."""
    ahead, here, length, streak = x, slope(x), 1.0, 0
    for _ in range(20_000):
        length *= 1.1
        while True:  # halve the length until the slope changes little along the step
            y = project(ahead - length * here)
            there = slope(y)
            if length * np.linalg.norm(there - here) <= 0.9 * np.linalg.norm(y - ahead):
                break
            if (length := length / 2) < 1e-14:
                return None
        if np.abs((ahead - y) / length + there - here).max() <= tolerance:  # a subgradient at y
            return y
        streak = 0 if np.vdot(ahead - y, y - x) > 0 else streak + 1
        ahead, x = project(y + streak / (streak + 3) * (y - x)), y
        here = slope(ahead) if streak else there
    return None
