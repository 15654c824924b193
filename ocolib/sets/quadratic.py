"""Small strictly convex quadratic programs, solved exactly by non-negative least squares.

The reduction is Lawson and Hanson's (Solving Least Squares Problems, chapter 23).
"""

import numpy as np

from ..support.checks import Array


def shortest_vector(A: Array, b: Array) -> Array:
    """argmin ‖z‖ subject to A z ≤ b, for a set that is not empty."""
    from scipy.optimize import nnls

    lengths = np.maximum(np.linalg.norm(A, axis=1), np.finfo(float).tiny)
    A, b = A / lengths[:, None], b / lengths
    scale = -b.min(initial=0.0)
    if scale <= 0:
        return np.zeros(A.shape[1])
    # Rounding can make the two faces of an equality cross; a hair of slack keeps them apart.
    b = np.minimum(b / scale, 1e12) + 1e-13
    target = np.append(np.zeros(A.shape[1]), 1.0)
    weights, _ = nnls(-np.vstack([A.T, b]), target, maxiter=50 * (len(b) + len(target)))
    active = weights > 0
    return scale * np.linalg.lstsq(A[active], b[active] - 1e-13, rcond=1e-13)[0]


def minimize_quadratic(H: Array, c: Array, A: Array, b: Array, l1: float = 0.0) -> Array:
    """argmin ½ xᵀHx + cᵀx + l1 ‖x‖₁ subject to A x ≤ b."""
    if l1:
        # Write x = u − v with u, v ≥ 0. The extra term ε uᵀv is zero at the solution,
        # and makes the doubled program strictly convex.
        p = len(c)
        cross = np.linalg.eigvalsh(H)[0] * np.eye(p) - H
        split = minimize_quadratic(
            np.block([[H, cross], [cross, H]]),
            np.concatenate([l1 + c, l1 - c]),
            np.vstack([np.hstack([A, -A]), -np.eye(2 * p)]),
            np.concatenate([b, np.zeros(2 * p)]),
        )
        split[split < 1e-13 * max(1.0, split.max())] = 0.0
        return split[:p] - split[p:]
    unwhiten = np.linalg.inv(np.linalg.cholesky(H)).T
    free = -unwhiten @ (unwhiten.T @ c)
    return free + unwhiten @ shortest_vector(A @ unwhiten, b - A @ free)
