"""KL projections: argmin KL(x ‖ y) + l2 ‖x‖² over a set, given log y."""

from typing import Any

import numpy as np

from ..sets import Box, BudgetBox, Domain, Polytope, Simplex
from ..support.checks import Array
from ._regularizer import own, present


def project(domain: Domain, logs: Array, l2: Any) -> Array:
    if isinstance(domain, Simplex):
        if np.any(logs.max(axis=-1) == -np.inf):
            raise ValueError("anchor is zero, so every point of the simplex is infinitely far")
        if not present(l2):
            return _onto_simplex(logs, domain.floor)
        domain = BudgetBox(domain.floor, 1, 1, 1)
    if isinstance(domain, Box) and domain.lo.min() >= 0:
        return domain._project(_free_minimizer(logs, l2))
    if isinstance(domain, BudgetBox) and domain.lo.min() >= 0:
        return _onto_budget_box(logs, l2, domain)
    if isinstance(domain, Polytope) and domain._lowest_coordinate >= -1e-9:
        return _onto_polytope(logs, l2, domain)
    raise ValueError(
        f"the geometry Entropy needs a domain without negative coordinates, such as "
        f"oco.Simplex(), not {domain!r}"
    )


def _free_minimizer(logs: Array, l2: Any) -> Array:
    """The solution of log x + 2 l2 x = logs."""
    from scipy.special import wrightomega

    plain = np.exp(np.minimum(logs, 600))
    if not present(l2):
        return plain
    slope = np.where(l2 > 0, 2 * l2, 1.0)
    return np.where(l2 > 0, wrightomega(logs + np.log(slope)) / slope, plain)


def _onto_simplex(logs: Array, floor: Array) -> Array:
    # x = max(floor, factor · y). With the k largest entries above the floor the factor is
    # (1 − (dim − k) floor) / their sum, and the right k gives the smallest factor.
    y = np.exp(logs - logs.max(axis=-1, keepdims=True))
    largest_sums = -np.sort(-y, axis=-1).cumsum(axis=-1)
    factors = (1 - np.arange(y.shape[-1])[::-1] * floor) / largest_sums
    return np.maximum(floor, y * factors.min(axis=-1, keepdims=True))


def _onto_budget_box(logs: Array, l2: Any, domain: BudgetBox) -> Array:
    def point(shift: Array) -> Array:
        return np.clip(_free_minimizer(logs - shift, l2), domain.lo, domain.hi)

    def total(shift: Array) -> Array:
        return point(shift).sum(axis=-1, keepdims=True)

    zero = np.zeros((*logs.shape[:-1], 1))
    target = np.clip(total(zero), domain.min_total, domain.max_total)
    reach = np.abs(logs).max(initial=0.0, where=np.isfinite(logs)) + 800 + 2 * l2 * target
    low, high = np.where(total(zero) < target, -reach, 0), np.where(total(zero) > target, reach, 0)
    if np.any(total(low) < target * (1 - 1e-9)):
        raise ValueError("anchor has so many zeros that the whole domain is infinitely far from it")
    for _ in range(64):
        middle = (low + high) / 2
        over = total(middle) > target
        low, high = np.where(over, middle, low), np.where(over, high, middle)
    x = point(high)
    return x if np.all(domain.contains(x)) else domain._project(x)


def _onto_polytope(logs: Array, l2: Any, domain: Polytope) -> Array:
    from scipy.optimize import minimize

    A, b = domain._halfspaces(logs.shape)

    def negative_dual(prices: Array, log_y: Array, limits: Array, l2: float) -> tuple[float, Array]:
        shifted = log_y - prices @ A
        # Far from the solution, continue the exponential by its tangent: it cannot overflow.
        beyond = np.maximum(shifted - 25, 0) * (not l2)
        x = _free_minimizer(shifted - beyond, l2)
        return x @ (1 + l2 * x + beyond) + prices @ limits, limits - A @ x

    x = np.empty_like(logs)
    for i in np.ndindex(logs.shape[:-1]):
        prices = np.zeros(len(A))
        for _ in range(20):  # restarts clear curvature estimates made far from the solution
            prices = minimize(
                negative_dual,
                prices,
                (logs[i], b[i], own(l2, x, i)),
                method="L-BFGS-B",
                jac=True,
                bounds=[(0, None)] * len(A),
                options={"ftol": 0, "gtol": 1e-12, "maxls": 100},
            ).x
            x[i] = _free_minimizer(logs[i] - prices @ A, own(l2, x, i))
            if np.abs(np.minimum(prices, b[i] - A @ x[i])).max() < 1e-6 * (1 + np.abs(b[i]).max()):
                break
        else:
            raise RuntimeError("the KL projection onto the polytope did not converge")
    return np.maximum(domain._project(x), 0)  # removes rounding only
