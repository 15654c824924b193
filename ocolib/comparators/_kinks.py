"""Cutting planes, for programs on which Newton's method fails: above all those with kinks.

Each step minimizes the tangents seen so far, held near the best point by a spring (the proximal
bundle method: Kiwiel, Proximity Control in Bundle Methods for Convex Nondifferentiable
Minimization).
"""

from dataclasses import replace

import numpy as np

from ._certificate import NotConvex, Surroundings, Tangent, feasible, gap
from ._model import Model, Proposal
from ._program import Point, Program
from ._rows import NO_ROWS, Rows

_WORK = 3e7  # entries of all the models solved: about a minute
_DENSE = 30  # variables: whitening fills every row of the model


def cutting_planes(program: Program, start: Point) -> tuple[Point, bool]:
    """The best point found, and whether it is certified."""
    if program.has_loss:
        return _minimize(program, start)
    potential = replace(program, held=start.x)  # right if the bifunction is a difference of losses
    try:
        if (there := potential.at(start.x)) and (found := _minimize(potential, there))[1]:
            return found
    except NotConvex:
        pass
    return _solve_inequality(program, start)


def whitened_planes(program: Program, start: Point) -> tuple[Point, bool]:
    """Cutting planes for a narrow, slanting valley, such as raw features make."""
    if not program.has_loss or start.x.size > _DENSE:
        return start, False
    return _minimize(program, start, whiten=True)


class _Search:
    """The spring, the units that the model is solved in, and when to give up."""

    def __init__(self, model: Model, patience: int) -> None:
        self.model, self.stiffness = model, 1.0
        self.prices = np.zeros(len(model.centre.constraints))
        self._zoom, self._work = 1.0, 0
        self._patience, self._waited, self._least_hope = patience, 0, np.inf

    def propose(self, around: Surroundings, own: Rows = NO_ROWS) -> Proposal | None:
        self._measure(around)
        while self._waited < self._patience and self._work < _WORK and self._zoom < 1e12:
            cuts = [own, *(bundle.cuts for bundle in self.model.bundles.values())]
            self._work += sum(len(rows.value) for rows in cuts)
            scale, unit = self._zoom * self.scale, self._zoom * self.unit
            if proposal := self.model.propose(scale, unit, self._zoom * self.stiffness, own=own):
                self.prices = proposal.prices
                return proposal
            self._zoom *= 1e3
        return None

    def adapt(self, stiffen: float, hope: float, allowed: float) -> None:
        """`hope` is what the last step might have gained. It must keep falling."""
        self.stiffness = min(max(stiffen * self.stiffness, 1e-14), 1e8)
        self._zoom = float(np.clip(1e4 * max(hope, allowed) / self.unit, 1e-6, 1))
        self._waited += 1
        if allowed / 2 <= hope < self._least_hope / 2:
            self._least_hope, self._waited = hope, 0

    def _measure(self, around: Surroundings) -> None:
        """A length for each coordinate, the change in loss that it makes, and the gap's reach."""
        region, here = self.model.program.region, self.model.centre
        length, size = region.length(here.x), around.size
        steepness = around.steepness(self.prices)
        measured = float((steepness * size).mean())
        self.unit = measured or float((steepness * length).mean()) or 1.0
        natural = np.where(steepness > 0, self.unit / steepness, np.inf)
        limit = np.where((steepness > 0) & (size == 0), np.inf, 1e3 * length)
        self.scale = np.minimum(np.minimum(natural, limit), region.width)
        self.reach = 100 * np.maximum(size, natural) if measured else np.inf


def _minimize(program: Program, start: Point, whiten: bool = False) -> tuple[Point, bool]:
    model = Model(program, start, with_loss=True, whiten=whiten)
    around = Surroundings(program, start)
    search = _Search(model, patience=60 + 5 * start.x.shape[1])
    penalties = search.prices
    while proposal := search.propose(around):
        here, prices = model.centre, proposal.prices
        allowed = around.tolerance(start, proposal.tangent.terms)
        left = gap(program, here.x, proposal.tangent, search.reach)
        if left + prices @ np.abs(here.constraints) <= allowed and feasible(program, here):
            around.check_convexity(start, prices)
            return here, True

        if (there := model.visit(proposal.move)) is None:
            break
        penalties = np.maximum(2 * prices, (penalties + 2 * prices) / 2)
        promised = penalties @ here.constraints.clip(0) - proposal.rise
        gained = here.merit(penalties) - there.merit(penalties)
        mended = feasible(program, there) and not feasible(program, here)
        better = gained > 0.05 * max(promised, 0) or mended and gained > -allowed
        model.learn(there, centre=better)
        if gained < -promised and (halfway := model.visit(proposal.move / 3)):
            model.learn(halfway)
        if better:
            around = Surroundings(program, there)
        if promised < allowed / 2:
            stiffen = 0.1  # nothing is left to gain nearby: show that there is none further off
        elif gained > promised / 2:
            stiffen = 1 / 3
        else:
            stiffen = 1.5 if gained < -3 * promised and promised > 10 * allowed else 1
        search.adapt(stiffen, promised, allowed)
    return model.centre, False


def _solve_inequality(program: Program, start: Point) -> tuple[Point, bool]:
    """Each point y cuts off what lies uphill of it: ⟨F(y), x − y⟩ ≤ 0 at a solution x.

    A mean of such points is certified by the same mean of their cuts (Nemirovski, Onn and Rothblum,
    Accuracy Certificates for Computational Problems with Convex Structure).
    """
    model, points = Model(program, start, with_loss=False), [start]
    search = _Search(model, patience=100 + 10 * start.x.size)
    penalties = search.prices
    while True:
        here, around = model.centre, Surroundings(program, model.centre)
        ys = np.array([point.x[0] for point in points])
        F = np.array([point.slopes[0, 0] for point in points])
        # A cut at an infeasible point holds only up to what its violation is worth.
        worth = np.array([point.constraints.clip(0) for point in points]) @ penalties
        errors = np.vecdot(F, ys - here.x) + worth
        if (proposal := search.propose(around, Rows.dense(F, errors))) is None:
            return here, False
        rest, shares = proposal.tangent, proposal.shares / proposal.shares.sum()
        error = rest.error + shares @ errors - proposal.priced
        tangent = Tangent(error, rest.slope + shares @ F, rest.terms + shares @ np.abs(F))
        allowed = around.tolerance(start)
        if gap(program, here.x, tangent, search.reach) <= allowed:
            mean = program.at(program.region.project((shares @ ys)[None]))
            if mean and feasible(program, mean):
                return mean, True

        if (there := model.visit(proposal.move)) is None:
            return here, False
        penalties = np.maximum(2 * proposal.prices, penalties)
        model.learn(there, centre=True)
        points.append(there)
        # Aim well inside what the cuts have left, but not at its far end.
        stretch = proposal.move / np.where(search.scale > 0, search.scale, 1)
        depth, spring = -proposal.rise, search.stiffness * search.unit * np.sum(stretch**2)
        search.adapt(0.5 if depth < max(20 * spring, allowed) else 1.3, max(depth, spring), allowed)
