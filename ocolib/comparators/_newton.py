"""Newton's method with constraints (sequential quadratic programming), for smooth programs."""

from typing import NamedTuple

import numpy as np

from ..support.checks import Array
from . import _qp
from ._certificate import ACCURACY, Surroundings, Tangent, cancelled, feasible, gap
from ._curvature import Curvature, curvature
from ._program import Point, Program
from ._rows import Rows

_ITERATIONS = 150
_SETBACKS = 8  # shortened steps that leave the gap as it was: there is probably a kink


class _Step(NamedTuple):
    move: Array
    prices: Array  # the constraints' multipliers
    pushes: Array  # those of the domain's faces
    length: float  # in the trust region's units


def newton(program: Program, start: Point) -> tuple[Point, bool]:
    """The best point found, and whether it is certified."""
    region, here, zeros = program.region, start, np.zeros_like(start.x)
    step = _Step(zeros + np.inf, np.zeros(len(start.constraints)), np.zeros(0), 0.0)
    penalties, earlier, certified = step.prices, start, None
    radius, setbacks, least_left = 1e3, 0, np.inf
    kept: Array = zeros  # the share of its distance to a bound that each coordinate must keep
    span = zeros + np.inf  # the length over which the curvature may change
    region.aim(here.x)
    for iteration in range(_ITERATIONS):
        region.remember(here.x)
        H = curvature(program, here, step.prices, region.bend(step.pushes), span)
        for _ in range(4):
            if found := _model_step(program, here, H, step.prices, radius, kept, not iteration):
                break
            radius, kept = 1e3 * radius, kept**2
        else:
            break
        step, faces = found, len(region.faces.limit)
        penalties = np.maximum(2 * step.prices, (penalties + 2 * step.prices) / 2)
        there, share = _line_search(program, here, earlier, step, penalties)

        room = np.where(step.move < 0, here.x - region.lo, region.hi - here.x)
        at_limit = (np.abs(step.move) >= (1 - 1e-9) * (1 - kept) * room) & (step.move != 0)
        if kept.any():
            kept = np.where(H.diagonal > 0, np.where(at_limit, kept**2, 0.1).clip(1e-8), 0)
        elif share < 1 and (at_limit & (H.diagonal > 0)).any():
            kept = np.where(H.diagonal > 0, 0.1, 0)  # the bound may be singular: go by stages
        radius = min(10 * radius, 1e3) if share == 1 else max(2 * share, 0.01) * step.length

        earlier, here = here, there
        region.aim(here.x)
        # Raw features can make x far larger than the length on which the loss bends.
        height = np.abs([here.values[0], start.values[0]]).sum() or np.inf
        span = np.where(step.move != 0, 1e3 * np.abs(step.move), np.inf)
        span = np.minimum(span, np.sqrt(height / H.diagonal))

        left = _gap_left(program, here, H, step)
        if left <= max(ACCURACY, 100 * program.eps) * _bulk(program, here, H, start):
            around = Surroundings(program, here)
            allowed, left = around.tolerance(start), _gap_left(program, here, H, step, around)
            if left <= allowed:
                if certified:
                    return here, True
                around.check_convexity(start, step.prices)
                certified = here
                if left <= allowed / 100:  # else take one more step, which gains digits cheaply
                    break
        if left < least_left / 3:
            least_left, setbacks = left, 0
        if faces == len(region.faces.limit):  # a new face excuses a poor step
            setbacks += share < 1 or np.array_equal(here.x, earlier.x)
            if setbacks > _SETBACKS or not share:
                break
    return certified or here, certified is not None


def _model_step(
    program: Program,
    here: Point,
    H: Curvature,
    prices: Array,
    radius: float,
    kept: Array,
    first: bool,
) -> _Step | None:
    """Minimize the quadratic model within the linearized constraints and a trust region."""
    region, x, size = program.region, here.x, here.x.size
    l1, m = program.regularizer[0], len(prices)
    kinked = (l1 > 0) & (region.lo < 0) & (region.hi > 0)
    slope = here.slopes[0] - l1 * np.sign(x) + l1 * np.where(region.lo < 0, -1, 1) * ~kinked
    rows = Rows.stack(
        Rows.dense(here.slopes[1:].reshape(m, size), -here.constraints), region.faces.seen_from(x)
    )
    faces = slice(m, len(rows.limit))
    lo, hi = (region.lo - x) * (1 - kept), (region.hi - x) * (1 - kept)
    if H.roots is not None and not kinked.any():  # a QP solver would blur the flat directions
        move = -H.solve(slope)
        if np.all((lo <= move) & (move <= hi) & (H.diagonal > 0)) and radius >= 1e3:
            if np.all(rows.times(move) <= rows.limit):
                return _Step(move, 0 * prices, 0 * rows.limit[faces], 1e3)

    scale, unit = _units(program, here, H, rows, prices, first)
    lo, hi = np.maximum(lo, -radius * scale).ravel(), np.minimum(hi, radius * scale).ravel()
    # More variables: the change in the aggregate, and the rise of each |x_j| that has an l1 weight.
    links, kinks = H.links, np.flatnonzero(kinked)
    d, k = np.arange(len(links.limit)), np.arange(len(kinks))
    if len(d):
        link = links.with_entries(d, size + d, -1.0)
        rows = Rows.stack(rows, link, link._replace(value=-link.value))
    for sign in (1.0, -1.0) if len(k) else ():
        side = Rows(k, kinks, np.full(len(k), sign), (np.abs(x) - sign * x)[kinked])
        rows = Rows.stack(rows, side.with_entries(k, size + len(d) + k, -1.0))
    unbounded = np.full(len(d) + len(k), np.inf)
    found = _qp.minimize(
        H.entries,
        np.concatenate([slope.ravel(), np.zeros(len(d)), l1[kinked]]),
        rows,
        np.append(lo, -unbounded),
        np.append(hi, unbounded),
        np.concatenate([scale.ravel(), links.absolute().times(scale), scale[kinked]]),
        unit,
        polish=True,
        symmetric=H.symmetric,
    )
    if found is None:
        return None
    move = found.v[:size].reshape(x.shape)
    move = np.where(kinked & (np.abs(x + move) < 1e-10 * scale), -x, move)
    length = np.max(np.abs(move) / np.where(scale > 0, scale, 1))
    return _Step(move, found.multipliers[:m], found.multipliers[faces], length)


def _units(
    program: Program, here: Point, H: Curvature, rows: Rows, prices: Array, first: bool
) -> tuple[Array, float]:
    """A length for each coordinate, over which it changes the loss by about one common amount."""
    region, x, slope = program.region, here.x, np.abs(here.slopes[0]) + program.regularizer[0]
    curved, length = H.diagonal > 0, region.size(x)
    pull = rows.absolute().weighted(np.pad(prices, (0, len(rows.limit) - len(prices))), x.size)
    if first:
        ahead = np.where(curved, slope / H.diagonal, np.where(region.width < np.inf, np.inf, 0))
        length = np.maximum(length, np.minimum(ahead, region.width))
    needed = np.zeros(x.size)  # to meet each violated row, if its coordinates share the work
    shares = (-rows.limit / np.bincount(rows.row, minlength=len(rows.limit)).clip(1))[rows.row]
    np.maximum.at(needed, rows.column, shares / np.abs(rows.value))
    if not length.any():
        length = np.minimum(needed.reshape(x.shape), region.width)
        length = length if length.any() else region.length(x)
    terms = slope + pull.reshape(x.shape) + H.bulk(length)
    unit = float((terms * length).mean()) or float((terms * region.length(x)).mean()) or 1.0
    terms = terms + np.sqrt(H.diagonal * unit)
    scale = np.where(terms > 0, unit / terms, np.inf)
    limit = np.where(region.width < np.inf, region.width, np.inf)
    limit = np.where(length > 0, np.minimum(limit, 1e6 * length), limit)
    scale = np.minimum(scale, limit)
    return np.where(scale < np.inf, scale, np.maximum(needed.reshape(x.shape), 1)), unit


def _line_search(
    program: Program, here: Point, earlier: Point, step: _Step, penalties: Array
) -> tuple[Point, float]:
    """Shorten the step until the loss, with a penalty on violation, falls."""
    l1, violation = program.regularizer[0], penalties @ here.constraints.clip(0)
    smooth = here.slopes[0] - l1 * np.sign(here.x)
    rise = np.vdot(smooth, step.move) + np.vdot(l1, np.abs(here.x + step.move) - np.abs(here.x))
    promised = min(rise - violation, 0)
    noise = max(1e-11, 10 * program.eps) * np.vdot(
        np.abs(here.slopes[0]), np.abs(here.x) + np.abs(step.move)
    )
    noise += 10 * program.eps * (np.abs(here.values).sum(axis=1) @ np.append(1, penalties))
    # A full step may undo some of the last one's gain, or a curved constraint would hold it back.
    leeway = max(earlier.merit(penalties) - here.merit(penalties), 0) / 2 * step.prices.any()
    for share in [1.0, *0.5 * 0.3 ** np.arange(16)]:
        y = here.x + share * step.move
        there = program.at(program.region.admit(y) if share == 1 else program.region.project(y))
        if there:
            change = there.merit(penalties) - here.merit(penalties)
            if not program.has_loss:
                change += np.vdot(here.slopes[0] + there.slopes[0], there.x - here.x) / 2
            if change <= 1e-3 * share * promised + noise + leeway * (share == 1):
                return there, share
    return here, 0.0


def _bulk(program: Program, here: Point, H: Curvature, start: Point) -> float:
    """More than any size of the loss that the tolerance may be a share of."""
    size = program.region.size(here.x)
    nearby = np.vdot(np.abs(here.slopes[0]) + H.bulk(size), size)
    return float(nearby + np.abs([here.values[0], start.values[0]]).sum())


def _gap_left(
    program: Program, here: Point, H: Curvature, step: _Step, around: Surroundings | None = None
) -> float:
    """The duality gap. It is only an estimate unless the surroundings confirm the curvature."""
    if not feasible(program, here):
        return np.inf
    region, x, l1 = program.region, here.x, program.regularizer[0]
    faces = region.faces.seen_from(x)
    pushes = np.append(step.pushes, np.zeros(len(faces.limit) - len(step.pushes)))
    parts = np.append(1, step.prices)[:, None, None] * here.slopes
    parts[0] -= l1 * np.sign(x)
    slope = parts.sum(axis=0) + faces.weighted(pushes, x.size).reshape(x.shape)
    slope += np.where(x == 0, np.clip(-slope, -l1, l1), l1 * np.sign(x))
    terms = np.abs(parts).sum(axis=0) + faces.absolute().weighted(pushes, x.size).reshape(x.shape)
    # A slope also counts as 0 if a tiny move would make it so. A kink can pose as such curvature.
    change = H.bulk(100 * region.size(x))
    if around:
        change = np.minimum(change, 1e3 * around.steepness(step.prices))
    error = step.prices @ np.abs(here.constraints) + pushes @ np.abs(faces.limit)
    tangent = Tangent(float(error), slope, terms + l1 + change)
    if H.roots is None:
        return gap(program, x, tangent)
    unexplained = slope * cancelled(program, tangent)  # along a flat direction, even this counts
    return gap(program, x, tangent) + float(np.vdot(unexplained, H.solve(unexplained)))
