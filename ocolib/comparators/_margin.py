"""How well the constraints can be met at all: the largest ε with g(x) ≤ −ε."""

from typing import NamedTuple

import numpy as np

from ..support.checks import Array
from ._certificate import NotConvex, gap
from ._model import Model
from ._program import Point, Program


class Margin(NamedTuple):
    found: float
    ceiling: float  # no point has more, if the constraints are convex
    x: Array


def widest_margin(program: Program, start: Point, weights: Array, enough: float) -> Margin:
    """Each constraint is measured in units of its weight. The search stops at `enough`."""
    region, model = program.region, Model(program, start, with_loss=False)
    ceiling, stiffness, steepness = np.inf, 1e-2, np.zeros_like(start.x)

    def margin(point: Point) -> float:
        return float(-(point.constraints / weights).max())

    there: Point | None = start
    for _ in range(200):
        here = model.centre
        found = margin(here)
        if there is None or found >= enough or ceiling - found <= 1e-3 * abs(found) + 1e-9:
            break
        steepness = np.maximum(
            steepness, np.abs(there.slopes[1:] / weights[:, None, None]).max(axis=0)
        )
        natural = np.where(steepness > 0, max(1, abs(found)) / steepness, region.length(here.x))
        proposal = model.propose(np.minimum(natural, region.width), 1.0, stiffness, slack=weights)
        if proposal is None or not (total := proposal.prices @ weights):
            break
        reach = 1e3 * np.maximum(region.size(here.x), natural)
        left = gap(program, here.x, proposal.tangent, reach)
        ceiling = min(ceiling, (left - proposal.priced) / float(total))
        if there := model.visit(proposal.move):
            try:
                model.learn(there, centre=margin(there) > found, level=proposal.rise * weights)
            except NotConvex:
                return Margin(found, np.inf, here.x)
        stiffness = max(stiffness / 3, 1e-12)
    return Margin(margin(model.centre), ceiling, model.centre.x)
