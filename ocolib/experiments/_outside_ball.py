"""The global minimum of a convex quadratic outside a ball, a set that is not convex."""

import numpy as np

from ..support.checks import Array


def minimize_outside_ball(A: Array, b: Array, radius: float) -> Array:
    """The x with ‖x‖ ≥ radius that minimizes ½ xᵀAx − bᵀx, for A = HᵀH and b = Hᵀh.

    If (A − λI) x = b, with λ from 0 to A's least eigenvalue, then x minimizes the convex function
    ½ xᵀAx − bᵀx − λ/2 (‖x‖² − radius²), which is at most the objective outside the ball.
    So x is a global minimum if it is on the sphere, or if it is outside and λ = 0.

    References
    ----------
    J. J. Moré and D. C. Sorensen, Computing a Trust Region Step.
    """
    eigenvalues, axes = np.linalg.eigh(A)
    pull, gaps = b @ axes, eigenvalues - eigenvalues[0]
    floor = 1e-12 * eigenvalues[-1]
    most = max(eigenvalues[0], floor)

    # The unknown is shift = least eigenvalue − λ. As 1/‖x‖ is concave and increasing in it,
    # Newton's method climbs to the root from below.
    shift = min(max(abs(pull[0]) / radius, floor), most)
    for _ in range(100):
        x = pull / (gaps + shift)
        length = np.sqrt(x @ x)
        if length <= radius * (1 + 1e-13) or shift == most:
            break
        shift = min(shift + (length / radius - 1) * length**2 / (x @ (x / (gaps + shift))), most)
    if shift == floor and length < radius:  # b has no part along the flattest axis: move along it
        x[0] = np.copysign(np.sqrt(radius**2 - x[1:] @ x[1:]), x[0])
    return axes @ x
