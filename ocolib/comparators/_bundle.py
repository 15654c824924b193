"""A function's tangents so far: a model that lies below it, and can have kinks.

A sum is learnt far sooner term by term. So a function is split as finely as it allows: by
coordinate, by agent, or not at all. A split is given up when a point contradicts it.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..support.checks import Array
from ._certificate import NotConvex
from ._program import Point, Program
from ._rows import NO_ROWS, Rows, sums


class Pieces(NamedTuple):
    """The terms of a function at one point."""

    values: Array
    slopes: Rows
    bulk: Array  # the size of the numbers behind each value, to which its rounding is in proportion


Split = Callable[[Point], Pieces | None]


class Bundle:
    """Tangents to the pieces of one function. Tangent k says: piece[k] ≥ cuts·y − cuts.limit."""

    def __init__(self, program: Program, function: int, centre: Point) -> None:
        self._program, self.function = program, function
        self._splits = _splits(program, function, centre)
        self._restart(centre)

    def _restart(self, centre: Point) -> None:
        while (pieces := self._splits[0](centre)) is None:
            del self._splits[0]
        self._centre, self.at_centre = centre, pieces
        self.cuts, self.piece, self._idle = NO_ROWS, np.zeros(0, int), np.zeros(0, int)
        self._bulk = np.zeros(0)
        self._add(centre.x, pieces, np.ones(len(pieces.values), bool))

    def learn(self, point: Point, *, centre: bool = False) -> None:
        """Add the tangents at this point that say something new, and perhaps move there."""
        pieces = self._splits[0](point)
        if pieces is not None:
            shortfall, noise = self._shortfall(point.x, pieces)
            if np.all(shortfall >= -max(1e-9, 100 * self._program.eps) * (noise + noise.mean())):
                least = np.full(len(pieces.values), np.inf)
                np.minimum.at(least, self.piece, np.abs(shortfall))
                rounding = pieces.bulk + pieces.slopes.absolute().times(np.abs(point.x))
                self._add(point.x, pieces, least > 8 * self._program.eps * rounding)
                if centre:
                    self._centre, self.at_centre = point, pieces
                return
        if len(self._splits) == 1:
            raise NotConvex(self.function)
        del self._splits[0]
        self._restart(self._centre)
        self.learn(point, centre=centre)

    def errors(self) -> Array:
        """How far each tangent lies below its piece at the centre."""
        shortfall, bulk = self._shortfall(self._centre.x, self.at_centre)
        # Rounding may have lifted a tangent that was taken far away above its piece.
        from_afar = (self._bulk - 10 * (bulk - self._bulk)).clip(0)
        return (shortfall + 4 * self._program.eps * from_afar).clip(0)

    def shares(self, multipliers: Array) -> Array:
        """The tangents' weights, scaled to sum to 1 in each piece."""
        weights = multipliers + 1e-300
        return weights / sums(self.piece, weights, len(self.at_centre.values))[self.piece]

    def prune(self, shares: Array) -> None:
        """Forget the tangents that have long had no weight."""
        self._idle = np.where(shares > 1e-6, 0, self._idle + 1)
        kept = self._idle < 20 + 2 * self._centre.x.size // len(self.at_centre.values)
        self.cuts = self.cuts.only(kept)
        self.piece, self._idle, self._bulk = self.piece[kept], self._idle[kept], self._bulk[kept]

    def _shortfall(self, x: Array, pieces: Pieces) -> tuple[Array, Array]:
        shortfall = pieces.values[self.piece] + self.cuts.seen_from(x).limit
        bulk = self._bulk + pieces.bulk[self.piece] + self.cuts.absolute().times(np.abs(x))
        return shortfall, bulk

    def _add(self, x: Array, pieces: Pieces, new: Any) -> None:
        cuts = pieces.slopes._replace(limit=pieces.slopes.times(x) - pieces.values)
        self.cuts = Rows.stack(self.cuts, cuts.only(new))
        self.piece = np.append(self.piece, np.flatnonzero(new))
        self._idle = np.append(self._idle, np.zeros(new.sum(), int))
        self._bulk = np.append(self._bulk, (pieces.bulk + cuts.absolute().times(np.abs(x)))[new])


def _splits(program: Program, function: int, base: Point) -> list[Split]:
    """The ways to split a function, finest first. The last is convex if the function is."""
    if program.aggregative:
        held = replace(program, held=program.problem.aggregate(base.x))
        own = _splits(held, 0, held.at(base.x) or base)
        return [*(_with_remainder(held, split) for split in own), _whole]

    def by_agent(point: Point) -> Pieces:
        values = point.values[function]
        slopes = Rows.blocks(point.slopes[function], np.arange(len(values)), values)
        return Pieces(values, slopes, np.abs(values))

    def separate(point: Point, half: Any) -> bool:
        """Whether this half of the coordinates can move without changing the others' slopes."""
        seen = program.slopes(np.where(half, point.x, base.x))[function]
        expected = np.where(half, point.slopes[function], base.slopes[function])
        return np.allclose(seen, expected, rtol=1e3 * program.eps, atol=0)

    def by_coordinate(point: Point) -> Pieces | None:
        axes, at_base = np.arange(base.x.shape[1]), base.values[function]
        halves = (axes >> bit & 1 for bit in range(len(axes).bit_length()))  # they part each pair
        try:
            if not all(separate(point, half) for half in halves):
                return None
            mixed = [np.where(axes == j, point.x, base.x) for j in axes]
            values = np.array([program.value(function, y) for y in mixed]).T - at_base[:, None]
        except (ValueError, ArithmeticError):
            return None
        slopes = point.slopes[function]
        bulk = np.abs(values).sum(axis=1) + np.abs(at_base) + np.abs(slopes * point.x).sum(axis=1)
        missed = values.sum(axis=1) + at_base - point.values[function]
        if not np.all(np.abs(missed) <= 20 * len(axes) * program.eps * bulk):
            return None
        rows = Rows.blocks(slopes.reshape(-1, 1), np.arange(values.size), values.ravel())
        return Pieces(values.ravel(), rows, bulk.repeat(len(axes)))

    return [by_coordinate, by_agent] if base.x.shape[1] > 1 else [by_agent]


def _whole(point: Point) -> Pieces:
    loss = np.array([point.loss])
    return Pieces(
        loss, Rows.dense(point.slopes[0].reshape(1, -1), loss), np.abs(point.values[:1]).sum(axis=1)
    )


def _with_remainder(held: Program, split: Split) -> Split:
    """The agents' losses at a fixed ν, and one more piece for what ν's moving adds."""

    def pieces(point: Point) -> Pieces | None:
        alone = held.at(point.x)
        if alone is None or (own := split(alone)) is None:
            return None
        rest = _whole(Point(point.x, point.values - alone.values, point.slopes - alone.slopes))
        bulk = np.append(own.bulk, np.abs(point.values).sum() + np.abs(alone.values).sum())
        return Pieces(np.append(own.values, rest.values), Rows.stack(own.slopes, rest.slopes), bulk)

    return pieces
