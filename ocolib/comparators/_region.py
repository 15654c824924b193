"""The domain as a solver sees it, and the lengths that stand in for units."""

import numpy as np

from ..problems import Problem
from ..sets import Ball
from ..sets.outline import outline
from ..support.checks import Array
from . import _qp
from ._rows import NO_ROWS, Rows


class Region:
    """Where x may lie. x is (blocks, dim): a row for each agent, or one for a shared decision.

    A set that is not a polyhedron is learnt as the search goes: a projection reveals a face.
    """

    def __init__(self, problem: Problem) -> None:
        self._domain, self._agents = problem.domain, problem.agents
        blocks = 1 if problem.shared else problem.agents
        lo, hi, A, b, self._complete = outline(problem.domain, (problem.agents, problem.dim))
        self.lo, self.hi, self.width = lo[:blocks], hi[:blocks], (hi - lo)[:blocks]
        block, row = np.isfinite(b[:blocks]).nonzero()
        self._ball = isinstance(problem.domain, Ball) and np.isfinite(hi).all()
        self._sides = Rows.blocks(A[row], block, b[block, row])
        self.forget()

    def forget(self) -> None:
        """Start on another program."""
        self.faces, self.peak = self._sides, np.zeros_like(self.lo)

    def remember(self, x: Array) -> None:
        """Note where the search stands. Trial points do not count: they can be wildly far off."""
        self.peak = np.maximum(self.peak, np.abs(x))

    def project(self, x: Array) -> Array:
        inside = self._domain.project(np.broadcast_to(x, (self._agents, x.shape[1])))[: len(x)]
        for bound in (self.lo, self.hi) if len(self._sides.limit) else ():
            # A point that rounding leaves just off a bound may be on the wrong side of a pole.
            rounding = 1e-14 * np.abs(inside).max(axis=1, keepdims=True)
            inside = np.where(np.abs(inside - bound) <= rounding, bound, inside)
        return inside.clip(self.lo, self.hi)

    def admit(self, x: Array) -> Array:
        """The projection of x. If that shows a new face of the set, it joins `faces`."""
        inside = self.project(x)
        if not self._complete:
            normal, length = x - inside, np.linalg.norm(inside, axis=1, keepdims=True)
            distance = np.linalg.norm(normal, axis=1, keepdims=True)
            if (out := (distance > 1e-14 * length)[:, 0]).any():
                # The normal of a point that is barely outside is mostly rounding: go further.
                stretch = 1e-2 * length / np.where(out[:, None], distance, 1)
                far = inside + normal * np.maximum(1, stretch)
                foot = self.project(far)
                normal, foot = (far - foot)[out], foot[out]
                new = Rows.blocks(normal, out.nonzero()[0], np.vecdot(normal, foot))
                self.faces = Rows.stack(self.faces, new)
        return inside

    def aim(self, x: Array) -> None:
        """Replace a ball's faces by the one that lies ahead of each block of x."""
        if self._ball:
            normal = x / np.linalg.norm(x, axis=1, keepdims=True).clip(1e-300)
            self.faces = Rows.blocks(normal, np.arange(len(x)), self.hi[:, 0])

    def bend(self, pushes: Array) -> Array:
        """The curvature that a ball adds to the Lagrangian, given the multipliers of `aim`."""
        if not self._ball or not len(pushes):
            return np.zeros_like(self.lo)
        return pushes[:, None] / np.where(self.hi > 0, self.hi, 1)

    def size(self, x: Array) -> Array:
        """How large each coordinate is. One that shrinks to 0 keeps a trace of its former size."""
        return np.minimum(np.maximum(np.abs(x), 1e-6 * self.peak), self.width)

    def length(self, x: Array) -> Array:
        """`size`, with a guess for coordinates that have never left 0. No verdict rests on it."""
        size = self.size(x)
        return np.where(size > 0, size, np.where(self.width < np.inf, 1e-3 * self.width, 1.0))

    def middle(self, x: Array) -> Array:
        """A point away from the bounds, where a logarithm or a reciprocal is usually defined."""
        room = np.where(self.width < np.inf, self.width / 2, np.maximum(np.abs(x), 1))
        return self.project(np.clip(x, self.lo + room, np.maximum(self.hi - room, self.lo + room)))

    def interior(self, x: Array) -> Array:
        """A point off every face, as an interior-point method finds when it has no objective."""
        scale = np.minimum(self.width, 1e3 * self.length(x)).ravel()
        lo, hi = (self.lo - x).ravel(), (self.hi - x).ravel()
        found = _qp.minimize(NO_ROWS, 0 * scale, self.faces.seen_from(x), lo, hi, scale, 1.0)
        return self.project(x + found.v.reshape(x.shape)) if found else x
