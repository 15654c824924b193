"""Decide whether a point is optimal and feasible, without trusting the solver that found it.

A convex function lies above its tangents. So any weighted sum of tangents of the loss, the
constraints and the domain's faces bounds the optimum from below (weak duality). The solver only
suggests the weights. Each threshold compares two quantities of one unit, so no unit matters.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..support.checks import Array
from ._program import Point, Program

ACCURACY = 1e-7  # of the loss, as a share of its size or of its variation nearby, whichever is less


class NotConvex(Exception):
    """A value was seen below a tangent: a function is not convex, or its derivative is wrong."""

    def __init__(self, function: int) -> None:
        which = "a constraint or its jacobian" if function else "the loss or its gradient"
        super().__init__(f"a value lies below a tangent, so {which} is wrong, or it is not convex")


class Tangent(NamedTuple):
    """A weighted sum of tangents: loss(y) ≥ loss(x) − error + ⟨slope, y − x⟩ if y is feasible."""

    error: float
    slope: Array
    terms: Array  # the summed sizes of what was added up to give each slope


def cancelled(program: Program, tangent: Tangent) -> NDArray[np.bool]:
    """Where the slope is no more than the rounding of its terms."""
    return np.abs(tangent.slope) <= max(1e-11, 10 * program.eps) * tangent.terms


def gap(program: Program, x: Array, tangent: Tangent, reach: Array | float = np.inf) -> float:
    """The most by which a feasible point within `reach` of x can have a lower loss."""
    region, slope = program.region, tangent.slope
    room = np.minimum(np.where(slope > 0, x - region.lo, region.hi - x), reach)
    counted = ~cancelled(program, tangent)
    return tangent.error + float(np.abs(slope[counted]) @ room[counted])


def excess(program: Program, x: Array, values: Array, slopes: Array) -> Array:
    """Each constraint's value, in units of what its rounding could explain. Up to 1 is feasible."""
    size = np.abs(values).sum(axis=1) + (np.abs(slopes) * program.region.size(x)).sum(axis=(1, 2))
    return values.sum(axis=1) / (max(1e-10, 10 * program.eps) * size).clip(1e-300)


def feasible(program: Program, point: Point) -> bool:
    return bool(excess(program, point.x, point.values[1:], point.slopes[1:]).max(initial=0) <= 1)


class Surroundings:
    """What the functions do when each coordinate of a point changes by up to a tenth."""

    def __init__(self, program: Program, point: Point) -> None:
        self._program, self._point = program, point
        self.size = program.region.size(point.x)
        self.probes = self._probe(0.1)
        self._steepest = np.max([np.abs(p.slopes) for p in [point, *self.probes]], axis=0)
        self.variation = 0.1 * float((self._steepest[0] * self.size).sum())

    def steepness(self, prices: Array) -> Array:
        """The largest slopes seen, with each constraint's counted at its price."""
        return np.tensordot(np.append(1, prices), self._steepest, 1)

    def _probe(self, share: float) -> list[Point]:
        program, region, x = self._program, self._program.region, self._point.x
        wander = np.sin(np.arange(1, x.size + 1) ** 2.0).reshape(x.shape)
        length = region.length(x) if program.has_loss else self.size
        move = share * length * (wander + np.sign(wander)) / 2
        ends = [np.clip(x + m, (x + region.lo) / 2, (x + region.hi) / 2) for m in (move, -move)]
        return [point for end in ends if (point := program.at(region.project(end)))]

    def tolerance(self, start: Point, pull: Array | float = 0.0) -> float:
        """The gap that counts as optimal. `pull` is the size of slopes that balance at a kink."""
        eps, point = self._program.eps, self._point
        accuracy, noise = max(ACCURACY, 100 * eps), max(1e-11, 10 * eps)
        if not self._program.has_loss:
            return max(accuracy / 100, noise) * self.variation
        magnitude = float(np.abs(point.values[0]).sum())
        return max(
            accuracy * min(magnitude, self.variation),
            20 * eps * magnitude,
            # A least loss of 0 has no size: use the rounding of x, or of the first loss.
            noise * float((np.maximum(np.abs(point.slopes[0]), pull) * self.size).sum()),
            min(eps * np.abs(start.values[0]).sum(), noise * self.variation),
        )

    def check_convexity(self, start: Point, prices: Array) -> None:
        """Test the tangents that the verdict rests on. Nearby points expose a wrong gradient."""
        program, here = self._program, self._point
        relied_on = np.append(program.has_loss, prices > 0)
        if not relied_on.any():
            return
        points = [*self.probes, *self._probe(max(1e-4, 1e4 * program.eps))]
        # Rounding inside a function is in proportion to terms that we cannot see, but can estimate.
        hidden = sum(
            np.vecdot(np.abs(p.slopes), np.abs(p.x) + np.abs(here.x)) for p in [here, *points]
        )
        for there in [*points, start]:
            move, rise = there.x - here.x, there.values - here.values
            least, most = np.vecdot(here.slopes, move), np.vecdot(there.slopes, move)
            size = np.abs(here.values) + np.abs(there.values) + np.abs(most) + hidden
            if program.aggregative:
                rise, least, most, size = (
                    a.sum(axis=1, keepdims=True) for a in (rise, least, most, size)
                )
            slack = max(1e-10, 30 * program.eps) * (size + size.mean(axis=1, keepdims=True))
            broken = (np.maximum(least - rise, rise - most) > slack).any(axis=1) & relied_on
            if broken.any():
                raise NotConvex(int(broken.argmax()))
