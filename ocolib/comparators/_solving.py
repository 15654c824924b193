"""Solve one program: find a start, try the quick method and then the general one, or refuse."""

from dataclasses import replace

import numpy as np

from ..support.checks import Array
from ._certificate import NotConvex, feasible
from ._kinks import cutting_planes, whitened_planes
from ._margin import widest_margin
from ._newton import newton
from ._program import Point, Program

_ENDLESS = 1e50
_RESTARTS = 50  # each gains about 16 of the 600 orders of magnitude that floats span
_LAST_RESORT = "give the problem a static_optimum or dynamic_optimum"


def solve(program: Program, x0: Array, label: str) -> Array:
    """Tolerances have a floor, in proportion to the start. If that mattered, start again."""
    program.region.forget()
    start = first_point(program, x0, label)
    for _ in range(_RESTARTS):
        point = _certified(program, start, label)
        if not _dwarfed(program, start, point):
            return point.x
        start = _without_remnants(program, point)
        program.region.forget()
    raise _refusal(label, "the loss keeps shrinking. Check that it has a minimum")


def _dwarfed(program: Program, start: Point, point: Point) -> bool:
    """Whether the loss, or the size of some function's terms, fell a millionfold."""
    slopes = np.abs(start.slopes) + np.abs(point.slopes)
    before, after = ((slopes * x).sum(axis=(1, 2)) for x in (program.region.peak, np.abs(point.x)))
    after[1:] += np.abs(point.values[1:]).sum(axis=1)  # a constraint's limit also sets its scale
    fell = np.abs(start.values[0]).sum() > 1e6 * np.abs(point.values[0]).sum()
    return bool(fell or np.any(before > 1e6 * after))


def _without_remnants(program: Program, point: Point) -> Point:
    """Put shrunken coordinates at 0, if that is no worse. Else they might shrink for ever."""
    shrunken = np.abs(point.x) < 1e-3 * program.region.peak
    zeroed = program.at(program.region.project(np.where(shrunken, 0, point.x)))
    return zeroed if zeroed and zeroed.loss <= point.loss else point


def _certified(program: Program, start: Point, label: str) -> Point:
    try:
        point, certified = newton(program, start)
        if not certified and not feasible(program, point):
            _check_not_empty(program, start, label)
        # Newton's method may yet finish what the planes began.
        for method in (cutting_planes, newton, whitened_planes):
            if not certified and np.abs(point.x).max() < _ENDLESS:
                point, certified = method(program, point)
        if certified:
            return point
        cause = (
            "no point could be shown to be optimal and feasible. Check that the loss has a "
            "minimum. It may help to bound the domain, centre the features, or pass a better x0"
        )
        if np.abs(point.x).max() >= _ENDLESS > np.abs(start.x).max():
            cause = "the loss seems to fall without end. Bound the domain, or add a regularizer"
    except NotConvex as reason:
        cause = f"{reason}. oco.audit can tell which"
    raise _refusal(label, cause)


def _refusal(label: str, cause: str) -> RuntimeError:
    return RuntimeError(f"the solver found no comparator for {label}: {cause}. Or {_LAST_RESORT}")


def first_point(program: Program, x0: Array, label: str) -> Point:
    """x0, or a point further inside if that is better, as it is when a bound is singular."""
    region, x0 = program.region, program.region.project(x0)
    for inside in (region.middle, region.interior):
        middle = inside(x0)
        shares = (0, 1) if np.all((region.lo < x0) & (x0 < region.hi)) else (0, 1e-3, 1)
        points = [point for s in shares if (point := program.at(x0 + s * (middle - x0)))]
        if points and not program.has_loss:
            return min(points, key=lambda point: np.abs(point.slopes[0]).sum())
        if points:
            return min(points, key=lambda point: point.loss)
    program.values(middle), program.slopes(middle)  # an error of the problem's own comes first
    raise RuntimeError(
        f"the solver found no comparator for {label}: the functions are NaN or infinite at every "
        f"start that it tried. Pass an x0 at which they are defined, or {_LAST_RESORT}"
    )


def _check_not_empty(program: Program, start: Point, label: str) -> None:
    only_constraints = replace(program, scored=())
    size = (np.abs(start.slopes[1:]) * program.region.size(start.x)).sum(axis=(1, 2))
    weights = size + np.abs(start.values[1:]).sum(axis=1)
    margin = widest_margin(only_constraints, start, np.where(weights > 0, weights, 1), enough=0.0)
    if margin.ceiling < -max(1e-9, 10 * program.eps):
        raise ValueError(
            f"the feasible set is empty: no decision meets the constraints of {label}, "
            "so there is no comparator"
        )
