"""A set as bounds and inequalities, for solvers that cannot work with a projection alone."""

from typing import Any, NamedTuple

import numpy as np

from ..support.checks import Array
from . import Ball, Box, BudgetBox, Domain, Polytope, Reals, Simplex


class Outline(NamedTuple):
    """Each point x[i] of the set has lo[i] ≤ x[i] ≤ hi[i] and A x[i] ≤ b[i]. b may hold inf."""

    lo: Array
    hi: Array
    A: Array
    b: Array
    complete: bool  # whether these say all there is to say: not for a ball, or a set of your own


def outline(domain: Domain, shape: tuple[int, int]) -> Outline:
    known = (Reals, Box, Ball, Simplex, BudgetBox, Polytope)
    kind = next((kind for kind in known if type(domain)._project is kind._project), None)
    the: Any = domain
    if kind is Simplex:
        kind, the = BudgetBox, BudgetBox(the.floor, 1, 1, 1)
    lo, hi = np.full(shape, -np.inf), np.full(shape, np.inf)
    A, b = np.zeros((0, shape[1])), np.zeros((shape[0], 0))
    if kind in (Box, BudgetBox):
        lo[:], hi[:] = the.lo, the.hi
    if kind is Ball:
        lo[:], hi[:] = -the.radius, the.radius
    if kind is BudgetBox:
        A = np.outer([1, -1], np.ones(shape[1]))
        b = np.hstack([np.broadcast_to(s, (shape[0], 1)) for s in (the.max_total, -the.min_total)])
    if kind is Polytope:
        A, b = the._halfspaces(shape)
        single = np.count_nonzero(A, axis=1) == 1  # such a row is a bound on one coordinate
        for row, j in np.argwhere((A != 0) & single[:, None]):
            side, tighter = (hi, np.minimum) if A[row, j] > 0 else (lo, np.maximum)
            side[:, j] = tighter(side[:, j], b[:, row] / A[row, j])
        A, b, hi = A[~single], b[:, ~single], np.maximum(lo, hi)
    return Outline(lo, hi, A, b, complete=kind not in (Ball, None))
