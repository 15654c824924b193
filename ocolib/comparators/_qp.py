"""Quadratic programs, solved by PIQP. Nothing here is taken on trust: see `_certificate`."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..support.checks import Array, all_finite
from ._rows import Rows, sums

_FAR = 1e9  # in the solver's units: a limit this far away would only disturb it
_SMALL = 12  # variables: up to here, making sparse matrices would cost more than the solve


class Solution(NamedTuple):
    v: Array
    multipliers: Array  # one for each row, none negative


class _Scaled(NamedTuple):
    """Minimize ½ vᵀPv + cᵀv, with least ≤ A v ≤ most and lo ≤ v ≤ hi."""

    P: Rows
    c: Array
    A: Rows
    least: Array
    most: Array
    lo: Array
    hi: Array


def minimize(
    P: Rows, cost: Array, rows: Rows, lo: Array, hi: Array, scale: Array, unit: float, *,
    polish: bool = False, symmetric: bool = True,
) -> Solution | None:  # fmt: skip
    """argmin ½ vᵀPv + costᵀv with `rows` and lo ≤ v ≤ hi, or None if the solver gives up.

    The solver sees v in units of `scale` and the cost in units of `unit`. A variable whose scale is
    0 stays at 0. If P is not `symmetric`, the variational inequality of Pv + cost is solved.
    """
    free = scale > 0
    if not free.any():
        return Solution(np.zeros(len(cost)), np.zeros(len(rows.limit)))
    P = P._replace(value=P.value * scale[P.row] / unit, limit=cost)
    P, rows = _in_units(P.only(free), scale), _in_units(rows, scale)
    norms = np.zeros(len(rows.limit))
    np.maximum.at(norms, rows.row, np.abs(rows.value))
    used = (norms > 0) & (rows.limit < _FAR * norms)
    rows, norms = rows.only(used), norms[used]
    rows = rows._replace(value=rows.value / norms[rows.row], limit=rows.limit / norms)
    A, least, most, from_below, from_above = _merge_parallel(rows, free.sum())
    if np.any(least > most + 1e-6):
        return None

    low, high = lo[free] / scale[free], hi[free] / scale[free]
    low[low < -_FAR], high[high > _FAR] = -np.inf, np.inf
    scaled = _Scaled(
        P, cost[free] * scale[free] / unit, A, np.minimum(least, most), most, low, high
    )
    found = _solve(scaled, polish) if symmetric else _solve_inequality(scaled)
    if found is None:
        return None
    u, signed = found
    slack = np.minimum(most - A.times(u), A.times(u) - least)
    signed[slack > 1e6 * np.abs(signed)] = 0  # an interior-point method never quite lets go
    v, multipliers, on_used = np.zeros(len(cost)), np.zeros(len(used)), np.zeros(len(norms))
    # An interior-point method stops just short of a bound.
    v[free] = np.where(
        u < low + 1e-11, lo[free], np.where(u > high - 1e-11, hi[free], u * scale[free])
    )
    for source, amount in ((from_above, signed), (from_below, -signed)):
        on_used[source[source >= 0]] = amount[source >= 0].clip(0)
    multipliers[used] = on_used * unit / norms
    return Solution(v, multipliers)


def _in_units(rows: Rows, scale: Array) -> Rows:
    value, number = rows.value * scale[rows.column], np.cumsum(scale > 0) - 1
    kept = value != 0
    return Rows(rows.row[kept], number[rows.column[kept]], value[kept], rows.limit)


def _merge_parallel(rows: Rows, size: int) -> tuple[Rows, Array, Array, Any, Any]:
    """One two-sided row for each direction, and which of the old rows gives each of its limits.

    An equality that is written as a ± pair has no interior, which the solver needs.
    """
    keys = rows.times(2 + np.sin(np.arange(size) ** 2.0))  # parallel rows get keys of one size
    order = np.argsort(np.abs(keys))
    starts = np.diff(np.abs(keys[order]), prepend=-1) > 1e-13 * (1 + np.abs(keys[order]))
    leads = np.zeros(len(keys), bool)
    leads[order[starts]] = True
    group = np.empty(len(keys), int)
    group[order] = (np.cumsum(leads) - 1)[order[starts]][np.cumsum(starts) - 1]
    upward = (keys >= 0) == (keys[leads] >= 0)[group]
    sources, loosest_first = np.full((2, leads.sum()), -1), np.argsort(-rows.limit)
    sources[upward[loosest_first].astype(int), group[loosest_first]] = loosest_first
    below, above = np.append(rows.limit, np.inf)[sources]
    return rows.only(leads), -below, above, sources[0], sources[1]


def _matrix(rows: Rows, columns: int) -> Any:
    height = len(rows.limit)
    if not height:
        return None
    if columns <= _SMALL:
        return np.asfortranarray(rows.matrix(columns))
    places, place = np.unique(rows.column * height + rows.row, return_inverse=True)
    starts = np.searchsorted(places, height * np.arange(columns + 1)).astype(np.int32)
    entries = sums(place, rows.value, len(places)), (places % height).astype(np.int32), starts
    return sparse.csc_matrix(entries, (height, columns))  # quicker than from (row, column) pairs


def _solve(q: _Scaled, polish: bool = False) -> tuple[Array, Array] | None:
    """The solution, and each row's multiplier: positive where `most` binds, negative at `least`."""
    import piqp

    size, equal = len(q.c), q.least > q.most - 1e-12
    solver = piqp.DenseSolver() if size <= _SMALL else piqp.SparseSolver()
    settings = solver.settings
    settings.eps_abs = settings.eps_duality_gap_abs = 1e-12
    settings.eps_rel = settings.eps_duality_gap_rel = 1e-13
    settings.max_iter = 60
    equalities = (_matrix(q.A.only(equal), size), q.most[equal])
    inequalities = (_matrix(q.A.only(~equal), size), q.least[~equal], q.most[~equal])
    solver.setup(_matrix(q.P, size), q.c, *equalities, *inequalities, q.lo, q.hi)
    solver.solve()
    result = solver.result
    u, signed = np.array(result.x), np.zeros(len(equal))
    signed[equal], signed[~equal] = result.y, result.z_u - result.z_l
    Au = q.A.times(u)
    violation = np.maximum(Au - q.most, q.least - Au).max(initial=0)
    if not (all_finite(u) and all_finite(signed) and violation <= 1e-6 * (1 + np.abs(u).max())):
        return None
    if not polish:
        return u, signed

    # Where a bound is only just reached, the method stops at the root of its tolerance from it.
    slack = np.concatenate([u - q.lo, q.hi - u, Au - q.least, q.most - Au])
    push = np.concatenate([result.z_bl, result.z_bu, -signed, signed])
    near = (slack > 1e-11) & (slack < 1e-4) & (push > 1e-3 * slack)
    if (near & (slack > 1e-9)).any():
        at_lo, at_hi, at_least, at_most = np.split(near, np.cumsum([size, size, len(Au)]))
        pinned = q._replace(
            lo=np.where(at_hi, q.hi, q.lo),
            hi=np.where(at_lo, q.lo, q.hi),
            least=np.where(at_most, q.most, q.least),
            most=np.where(at_least, q.least, q.most),
        )
        if (better := _solve(pinned)) and _cost(q, better[0]) <= _cost(q, u) + 1e-14:
            return better
    return u, signed


def _cost(q: _Scaled, u: Array) -> float:
    return float(u @ (q.c + q.P.times(u) / 2))


def _solve_inequality(q: _Scaled) -> tuple[Array, Array] | None:
    """A monotone affine inequality is the convex program that minimizes its own duality gap.

    With all limits written as G v ≤ h, that is vᵀ(Pv + c) + hᵀz, where Pv + c + Gᵀz = 0, z ≥ 0.
    """
    size, equal = len(q.c), q.least > q.most - 1e-12
    eye = Rows(np.arange(size), np.arange(size), np.ones(size), q.hi)
    G = Rows.stack(
        q.A._replace(limit=q.most),
        q.A._replace(value=-q.A.value, limit=np.where(equal, np.inf, -q.least)),
        eye,
        eye._replace(value=-eye.value, limit=-q.lo),
    )
    finite, z = np.isfinite(G.limit), np.zeros(len(G.limit))
    floor = np.where(np.pad(equal, (0, len(z) - len(equal))), -np.inf, 0.0)[finite]
    G = G.only(finite)
    cost = np.append(q.c, G.limit)
    gap = _Scaled(
        q.P.with_entries(q.P.column, q.P.row, q.P.value)._replace(limit=cost),
        cost,
        Rows.stack(q.A, q.P.with_entries(G.column, size + G.row, G.value)),
        np.append(q.least, -q.c),
        np.append(q.most, -q.c),
        np.append(q.lo, floor),
        np.append(q.hi, np.full(len(floor), np.inf)),
    )
    if (found := _solve(gap)) is None:
        return None
    z[finite] = found[0][size:]
    return found[0][:size], z[: len(equal)] - z[len(equal) : 2 * len(equal)]
