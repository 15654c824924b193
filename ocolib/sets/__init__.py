"""Feasible sets, each with its exact Euclidean projection.

Points lie along the last axis, so one call projects every agent's point at once.
"""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..support.checks import SINGLE, Array, fits, floats, frozen, number, per_agent
from .quadratic import minimize_quadratic, shortest_vector

__all__ = ["Ball", "Box", "BudgetBox", "Domain", "Polytope", "Reals", "Simplex"]

_TOLERANCE = 1e-9


class Domain(ABC):
    """A closed convex set. A set of your own defines `_project`, and nothing else is required."""

    _shape: tuple[int, ...] = ()  # what the set's parameters broadcast to

    def project(self, x: ArrayLike) -> Array:
        """The nearest point of the set to each point of `x`, in a new array."""
        return self._project(self._points(x))

    def contains(self, x: ArrayLike) -> Any:
        """Whether each point lies in the set, up to rounding (a relative 1e-9).

        Points in float32 are allowed that type's own rounding.
        """
        single = np.asarray(x).dtype == np.float32
        x = np.asarray(x, dtype=float)
        finite = np.isfinite(x).all(axis=-1)
        x = self._points(np.where(np.isfinite(x), x, 0.0))
        slack = _TOLERANCE * np.maximum(1.0, np.abs(x).max(axis=-1))
        if single:
            slack += 4 * SINGLE * np.abs(x).sum(axis=-1)
        return finite & (self._excess(x) <= slack)

    def _points(self, x: ArrayLike, name: str = "x") -> Array:
        x = floats(name, x)
        if x.ndim == 0 or x.shape[-1] == 0:
            raise ValueError(f"{name} must have its coordinates along a last axis, not {x.shape}")
        if self._shape:
            fits(f"the domain ({type(self).__name__})", self._shape, x.shape)
        return x

    @abstractmethod
    def _project(self, x: Array) -> Array: ...

    def _excess(self, x: Array) -> Array:
        """How far outside each point is."""
        return np.abs(x - self._project(x)).max(axis=-1)

    def _shrink(self, x: Array, l1: Array | float) -> Array:
        """argmin ½‖y − x‖² + l1 ‖y‖₁ over the set."""
        raise TypeError(f"an l1 regularizer is not available on the domain {type(self).__name__}")

    def _halfspaces(self, shape: tuple[int, ...]) -> tuple[Array, Array]:
        """(A, b) such that the set is A x ≤ b, with one b for each point. b may hold inf."""
        raise TypeError(f"the domain {type(self).__name__} works with oco.Euclidean only")


def _soft_threshold(x: Array, l1: Array | float) -> Array:
    return x - np.minimum(np.maximum(x, -l1), l1)


class Reals(Domain):
    """The whole space."""

    def _project(self, x: Array) -> Array:
        return x.copy()

    def _shrink(self, x: Array, l1: Array | float) -> Array:
        return _soft_threshold(x, l1)

    def _halfspaces(self, shape: tuple[int, ...]) -> tuple[Array, Array]:
        return np.zeros((0, shape[-1])), np.zeros((*shape[:-1], 0))

    def __repr__(self) -> str:
        return "Reals()"


class Box(Domain):
    """lo ≤ x ≤ hi. Each bound is a number, or has shape (dim,), (agents, 1) or (agents, dim)."""

    def __init__(self, lo: ArrayLike, hi: ArrayLike) -> None:
        self.lo, self.hi = frozen("lo", lo, infinite=True), frozen("hi", hi, infinite=True)
        self._shape = _common_shape(lo=self.lo, hi=self.hi)
        if np.any((self.lo > self.hi) | (self.lo == np.inf) | (self.hi == -np.inf)):
            raise ValueError("the set is empty: lo exceeds hi")

    def _project(self, x: Array) -> Array:
        return np.minimum(np.maximum(x, self.lo), self.hi)

    def _shrink(self, x: Array, l1: Array | float) -> Array:
        return self._project(_soft_threshold(x, l1))

    def _halfspaces(self, shape: tuple[int, ...]) -> tuple[Array, Array]:
        eye = np.eye(shape[-1])
        limits = [np.broadcast_to(limit, shape) for limit in (self.hi, -self.lo)]
        return np.vstack([eye, -eye]), np.concatenate(limits, axis=-1)

    def __repr__(self) -> str:
        return f"Box({_brief(self.lo)}, {_brief(self.hi)})"


class Ball(Domain):
    """‖x‖ ≤ radius, with one radius for all or one for each agent."""

    def __init__(self, radius: ArrayLike) -> None:
        self.radius = per_agent("radius", radius)
        self._shape = self.radius.shape
        if np.any(self.radius < 0):
            raise ValueError("the set is empty: radius is negative")

    def _project(self, x: Array) -> Array:
        length = np.hypot.reduce(x, axis=-1, keepdims=True, initial=0.0)  # cannot overflow
        outside = length > self.radius
        return x * np.divide(self.radius, length, out=np.ones_like(length), where=outside)

    def _shrink(self, x: Array, l1: Array | float) -> Array:
        return self._project(_soft_threshold(x, l1))

    def __repr__(self) -> str:
        return f"Ball({_brief(self.radius)})"


class Simplex(Domain):
    """The probability vectors whose entries are all at least `floor`."""

    def __init__(self, floor: ArrayLike = 0.0) -> None:
        self.floor = per_agent("floor", floor)
        self._shape = self.floor.shape
        self._highest_floor = number("floor", self.floor.max(), 0, 1)
        number("floor", self.floor.min(), 0, 1)

    def _points(self, x: ArrayLike, name: str = "x") -> Array:
        x = super()._points(x, name)
        if self._highest_floor * x.shape[-1] > 1 + 1e-12:
            raise ValueError(
                f"the set is empty: floor {self._highest_floor:g} in each of "
                f"{x.shape[-1]} coordinates adds up to more than 1"
            )
        return x

    def _project(self, x: Array) -> Array:
        # Lower all coordinates by one amount, until what stays above the floor fills the rest.
        dim = x.shape[-1]
        x = x - x.max(axis=-1, keepdims=True)
        descending = -np.sort(-x, axis=-1)
        shifts = (descending.cumsum(axis=-1) - (1 - dim * self.floor)) / np.arange(1, dim + 1)
        return self.floor + np.maximum(x - shifts.max(axis=-1, keepdims=True), 0)

    def _shrink(self, x: Array, l1: Array | float) -> Array:
        return self._project(x)  # ‖x‖₁ = 1 all over the simplex

    def _halfspaces(self, shape: tuple[int, ...]) -> tuple[Array, Array]:
        return BudgetBox(self.floor, np.inf, 1, 1)._halfspaces(shape)

    def __repr__(self) -> str:
        return f"Simplex(floor={_brief(self.floor)})"


class BudgetBox(Domain):
    """lo ≤ x ≤ hi and min_total ≤ Σx ≤ max_total: a car's charging plans, for instance.

    The bounds are as for `Box`. Each total is a number, or one number for each agent.
    """

    def __init__(
        self, lo: ArrayLike, hi: ArrayLike, min_total: ArrayLike, max_total: ArrayLike
    ) -> None:
        self._box = Box(lo, hi)
        self.lo, self.hi = self._box.lo, self._box.hi
        self.min_total = per_agent("min_total", min_total, infinite=True)
        self.max_total = per_agent("max_total", max_total, infinite=True)
        self._shape = _common_shape(
            lo=self.lo, hi=self.hi, min_total=self.min_total, max_total=self.max_total
        )
        least, most = self.min_total, self.max_total
        if np.any((least > most) | (least == np.inf) | (most == -np.inf)):
            raise ValueError("the set is empty: min_total exceeds max_total")
        self._checked_dim = 0
        if self._shape and self._shape[-1] > 1:
            self._points(np.zeros(self._shape))

    def _points(self, x: ArrayLike, name: str = "x") -> Array:
        x = super()._points(x, name)
        if x.shape[-1] != self._checked_dim:  # with scalar bounds, emptiness depends on dim
            ones = np.ones(x.shape[-1])
            least, most = ((bound * ones).sum(-1, keepdims=True) for bound in (self.lo, self.hi))
            if np.any(self.min_total > most + 1e-12 * (1 + np.abs(most))):
                raise ValueError("the set is empty: min_total exceeds the sum of hi")
            if np.any(self.max_total < least - 1e-12 * (1 + np.abs(least))):
                raise ValueError("the set is empty: max_total is below the sum of lo")
            self._checked_dim = x.shape[-1]
        return x

    def _project(self, x: Array) -> Array:
        y = _fill_budget(x, self.lo, self.hi, self.min_total, self.max_total)
        if np.abs(x).max(initial=0.0) > 1e4:  # a far point loses digits; a second pass mends that
            return _fill_budget(y, self.lo, self.hi, self.min_total, self.max_total)
        return y

    def _shrink(self, x: Array, l1: Array | float) -> Array:
        # Positive and negative parts form a budget box of twice the dimension, where l1 is linear.
        lo, hi = (np.broadcast_to(bound, x.shape) for bound in (self.lo, self.hi))
        parts = _fill_budget(
            np.concatenate([x - l1, x + l1], axis=-1),
            np.concatenate([np.maximum(lo, 0), np.minimum(lo, 0)], axis=-1),
            np.concatenate([np.maximum(hi, 0), np.minimum(hi, 0)], axis=-1),
            self.min_total,
            self.max_total,
        )
        return self._project(np.add(*np.split(parts, 2, axis=-1)))

    def _halfspaces(self, shape: tuple[int, ...]) -> tuple[Array, Array]:
        A, b = self._box._halfspaces(shape)
        totals = [np.broadcast_to(s, (*shape[:-1], 1)) for s in (self.max_total, -self.min_total)]
        ones = np.ones(shape[-1])
        return np.vstack([A, ones, -ones]), np.concatenate([b, *totals], axis=-1)

    def __repr__(self) -> str:
        parts = (self.lo, self.hi, self.min_total, self.max_total)
        return f"BudgetBox({', '.join(map(_brief, parts))})"


def _fill_budget(x: Array, lo: Array, hi: Array, min_total: Array, max_total: Array) -> Array:
    """clip(x − shift), with the shift nearest to zero that brings the sum within the budget."""
    shape, dim = x.shape, x.shape[-1]
    clipped = np.minimum(np.maximum(x, lo), hi)
    total = clipped.sum(axis=-1, keepdims=True)
    surplus = total - np.minimum(np.maximum(total, min_total), max_total)
    if not surplus.any():
        return clipped
    # No coordinate moves further than the sum does, so infinite bounds can be pulled in.
    lo = np.maximum(lo, clipped - np.maximum(surplus, 0))
    hi = np.minimum(hi, clipped - np.minimum(surplus, 0))
    to_shed = (hi.sum(axis=-1, keepdims=True) - total + surplus).reshape(-1, 1)

    # As the shift grows, coordinate j starts to fall at x_j − hi_j and stops at x_j − lo_j.
    kinks = np.concatenate([x - hi, x - lo], axis=-1).reshape(-1, 2 * dim)
    falling = np.where(kinks.argsort(axis=1) < dim, 1.0, -1.0).cumsum(axis=1)[:, :-1]
    kinks.sort(axis=1)
    shed = (falling * (kinks[:, 1:] - kinks[:, :-1])).cumsum(axis=1)
    rows, piece = np.arange(len(kinks)), (shed[:, :-1] < to_shed).sum(axis=1)
    overshoot = (shed[rows, piece] - to_shed[:, 0]) / np.maximum(falling[rows, piece], 1)
    shift = (kinks[rows, piece + 1] - overshoot).reshape(*shape[:-1], 1)
    return np.minimum(np.maximum(x - shift, lo), hi)


class Polytope(Domain):
    """A x ≤ b, with `b` of shape (rows,) or (agents, rows). Each point outside costs a solve."""

    def __init__(self, A: ArrayLike, b: ArrayLike) -> None:
        self.A, self.b = frozen("A", A), frozen("b", b)
        if self.A.ndim != 2 or self.b.ndim not in (1, 2) or self.b.shape[-1] != len(self.A):
            raise ValueError(
                "A must have shape (rows, dim) and b (rows,) or (agents, rows), "
                f"not {self.A.shape} and {self.b.shape}"
            )
        self._shape = (*self.b.shape[:-1], self.A.shape[1])
        if self._minimum(np.zeros(self.A.shape[1])) == np.inf:
            raise ValueError("the set is empty: no x satisfies A x ≤ b")

    def _minimum(self, cost: Array) -> float:
        """The least ⟨cost, x⟩ in any agent's set; inf if one of the sets is empty."""
        from scipy.optimize import linprog

        results = [linprog(cost, self.A, b, bounds=(None, None)) for b in np.atleast_2d(self.b)]
        if any(result.status == 2 for result in results) and not cost.any():
            return np.inf
        return min(result.fun if result.success else -np.inf for result in results)

    @cached_property
    def _lowest_coordinate(self) -> float:
        return min(self._minimum(axis) for axis in np.eye(self.A.shape[1]))

    def _points(self, x: ArrayLike, name: str = "x") -> Array:
        x = super()._points(x, name)
        if x.shape[-1] != self.A.shape[1]:
            raise ValueError(f"{name} has {x.shape[-1]} coordinates, but A has {self.A.shape[1]}")
        return x

    def _excess(self, x: Array) -> Array:
        lengths = np.maximum(np.linalg.norm(self.A, axis=1), 1e-100)
        return ((x @ self.A.T - self.b) / lengths).max(axis=-1, initial=0.0)

    def _project(self, x: Array) -> Array:
        A, b = self._halfspaces(x.shape)
        y = x.copy()
        for _ in range(4):  # a far point loses digits; a further pass mends that
            outside = self._excess(y) > 1e-12 * np.abs(y).max(axis=-1)
            for i in map(tuple, np.argwhere(outside)):
                y[i] += shortest_vector(A, b[i] - A @ y[i])
        return y

    def _shrink(self, x: Array, l1: Array | float) -> Array:
        A, b = self._halfspaces(x.shape)
        y, l1 = np.empty_like(x), np.broadcast_to(l1, x.shape)
        for i in np.ndindex(x.shape[:-1]):
            y[i] = minimize_quadratic(np.eye(x.shape[-1]), -x[i], A, b[i], l1[i][0])
        return self._project(y)

    def _halfspaces(self, shape: tuple[int, ...]) -> tuple[Array, Array]:
        return self.A, np.broadcast_to(self.b, (*shape[:-1], len(self.A)))

    def __repr__(self) -> str:
        return f"Polytope({_brief(self.A)}, {_brief(self.b)})"


def _common_shape(**arrays: Array) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"the shapes do not match: {shapes}") from None


def _brief(array: Array) -> str:
    return f"{array:g}" if array.ndim == 0 else f"<array {array.shape}>"
