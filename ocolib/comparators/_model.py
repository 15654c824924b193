"""The program as its tangents show it: a linear program that relaxes the real one."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..support.checks import Array
from . import _qp, _whitening
from ._bundle import Bundle
from ._certificate import Tangent, excess
from ._program import Point, Program
from ._rows import NO_ROWS, Rows


class Proposal(NamedTuple):
    move: Array
    rise: float  # of the model's objective
    prices: Array  # the constraints' multipliers
    shares: Array  # those of the objective's own rows
    tangent: Tangent  # of the constraints, the domain and any bundle of the loss, at the centre
    priced: float  # prices · constraints, at the centre, which `tangent.error` leaves out


class Model:
    """Each constraint has its tangent at the centre, and gets a bundle if that is not enough."""

    def __init__(
        self, program: Program, centre: Point, *, with_loss: bool, whiten: bool = False
    ) -> None:
        self.program, self.centre, self._whiten = program, centre, whiten
        self.bundles = {0: Bundle(program, 0, centre)} if with_loss else {}

    def learn(self, point: Point, *, centre: bool = False, level: Array | float = 0.0) -> None:
        """Take in a point's tangents. Constraints that stay below `level` there can wait."""
        old = self.centre
        self.program.region.remember(old.x)
        bent = (point.slopes[1:] != old.slopes[1:]).any(axis=(1, 2))
        over = excess(self.program, point.x, point.values[1:], point.slopes[1:])
        wanted = np.flatnonzero(bent & (point.constraints > level))
        missing = [k + 1 for k in wanted[np.argsort(-over[wanted])] if k + 1 not in self.bundles]
        for function in missing[:10]:
            self.bundles[function] = Bundle(self.program, function, old)
        for bundle in self.bundles.values():
            bundle.learn(point, centre=centre)
        if centre:
            self.centre = point

    def propose(
        self,
        scale: Array,
        unit: float,
        stiffness: float,
        *,
        own: Rows = NO_ROWS,
        slack: Array | None = None,
    ) -> Proposal | None:
        """Minimize the model, plus stiffness/2 ‖move / scale‖² in units of `unit`.

        One more variable s joins the objective if the caller bounds it from below: by its `own`
        rows, own·move − s ≤ limit, or by letting each constraint be as large as s · `slack`.
        """
        region, here, x = self.program.region, self.centre, self.centre.x
        size, m = x.size, len(here.constraints)
        plain = Rows.dense(here.slopes[1:].reshape(m, size), -here.constraints)
        faces = region.faces.seen_from(x)
        relaxed = plain if slack is None else plain.with_entries(np.arange(m), size, -slack)
        parts = [relaxed, faces, own.with_entries(np.arange(len(own.limit)), size, -1.0)]
        scales = [scale.ravel(), np.array([unit * (slack is not None or own is not NO_ROWS)])]
        costs, first = [np.zeros(size), np.ones(1)], size + 1
        for function, bundle in self.bundles.items():
            # A variable for each piece: its rise from the centre, which no tangent's may exceed.
            count, cuts = len(bundle.at_centre.values), bundle.cuts._replace(limit=bundle.errors())
            parts.append(cuts.with_entries(np.arange(len(cuts.limit)), first + bundle.piece, -1.0))
            room = -here.constraints[[function - 1]] if function else np.array([np.inf])
            total = Rows(np.zeros(count, int), first + np.arange(count), np.ones(count), room)
            if slack is not None:
                total = total.with_entries(0, size, -slack[function - 1])
            parts.append(total)
            typical = max(
                bundle.at_centre.slopes.absolute().times(scale).mean(),
                np.median(cuts.absolute().times(scale)),
            )
            scales.append(np.full(count, (typical or unit) if function else unit))
            costs.append(np.full(count, float(not function)))
            first += count

        index, free, cost = np.arange(size), np.full(first - size, np.inf), np.concatenate(costs)
        spring = stiffness * unit / np.where(scale > 0, scale, 1).ravel() ** 2
        lo, hi = np.append(region.lo - x, -free), np.append(region.hi - x, free)
        P, rows = Rows(index, index, spring, cost), Rows.stack(*parts)
        minimize = _qp.minimize
        if self._whiten:
            minimize = partial(_whitening.minimize, self.bundles[0].cuts, size)
        if (found := minimize(P, cost, rows, lo, hi, np.concatenate(scales), unit)) is None:
            return None
        ends = np.cumsum([len(part.limit) for part in parts])
        prices, pushes, shares, *on_bundles = np.split(found.multipliers, ends[:-1])
        weighted = [(plain._replace(limit=np.zeros(m)), prices.copy()), (faces, pushes)]
        for k, (function, bundle) in enumerate(self.bundles.items()):
            weights, price = bundle.shares(on_bundles[2 * k]), 1.0
            if function:
                price = on_bundles[2 * k + 1][0]
                prices[function - 1] += price
            weighted.append((bundle.cuts._replace(limit=bundle.errors()), price * weights))
            bundle.prune(weights)
        move, priced = found.v[:size].reshape(x.shape), float(prices @ here.constraints)
        return Proposal(move, float(cost @ found.v), prices, shares, _sum(weighted, x), priced)

    def visit(self, move: Array) -> Point | None:
        """The point after this move from the centre, or less far if it is undefined there."""
        region, x = self.program.region, self.centre.x
        points = (
            self.program.at(region.admit(x + share * move))
            for share in (1, 0.9, *0.3 ** np.arange(1, 30))
        )
        return next(filter(None, points), None)


def _sum(weighted: list[tuple[Rows, Array]], x: Array) -> Tangent:
    error, slope, terms = 0.0, np.zeros(x.size), np.zeros(x.size)
    for rows, weights in weighted:
        error += float(weights @ np.abs(rows.limit))
        slope += rows.weighted(weights, x.size)
        terms += rows.absolute().weighted(weights, x.size)
    return Tangent(error, slope.reshape(x.shape), terms.reshape(x.shape))
