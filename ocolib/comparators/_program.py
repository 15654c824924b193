"""Some rounds of a problem as one offline program, whose functions are known only as callables."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..problems import AggregativeProblem, ConsensusProblem, EquilibriumProblem
from ..support.checks import Array, all_finite
from ._region import Region


class Point(NamedTuple):
    """All that one evaluation tells. Function 0 is the loss, and the others are the constraints."""

    x: Array  # (blocks, dim)
    values: Array  # (functions, blocks): a function is the sum of its blocks' values
    slopes: Array  # (functions, blocks, dim)

    @property
    def loss(self) -> float:
        return float(self.values[0].sum())

    @property
    def constraints(self) -> Array:
        return self.values[1:].sum(axis=1)

    def merit(self, penalties: Array) -> float:
        return self.loss + float(penalties @ self.constraints.clip(0))


@dataclass(frozen=True, eq=False)
class Program:
    """Minimize the mean loss of the rounds `scored`, within the constraints of rounds `binding`.

    An equilibrium problem has slopes but no loss, and its variational inequality is solved.

    Attributes
    ----------
    eps
        The relative rounding error of the problem's functions.
    held
        Makes a simpler program. It is the ν at which to hold an aggregative loss, or the x at which
        to hold a bifunction's first argument, which gives an equilibrium problem a loss.
    """

    problem: Any
    region: Region
    scored: Sequence[int]
    binding: Sequence[int]
    eps: float
    held: Array | None = None

    @property
    def has_loss(self) -> bool:
        return not isinstance(self.problem, EquilibriumProblem) or self.held is not None

    @property
    def aggregative(self) -> bool:
        """Whether a block's loss depends on the other blocks."""
        return isinstance(self.problem, AggregativeProblem) and self.held is None

    @cached_property
    def regularizer(self) -> tuple[Array, Array]:
        """The mean l1 and l2 of the scored rounds, for each coordinate."""
        shape = self.region.lo.shape
        l1, l2 = np.zeros(shape), np.zeros(shape)
        for t in self.scored if getattr(self.problem, "regularizer", None) else ():
            if r := self.problem.regularizer_at(t):
                weights = r.weights(shape)
                l1, l2 = l1 + weights[0] / len(self.scored), l2 + weights[1] / len(self.scored)
        return l1, l2

    def at(self, x: Array) -> Point | None:
        """None where a function is undefined."""
        try:
            point = Point(x, self.values(x), self.slopes(x))
        except (ValueError, ArithmeticError):  # as math.log raises
            return None
        return point if all_finite(point.values) and all_finite(point.slopes) else None

    def values(self, x: Array) -> Array:
        return np.concatenate([[self.value(0, x)], self.constraints(x, self.binding)])

    def value(self, function: int, x: Array) -> Array:
        """One row of `values`."""
        if function:
            return self.constraints(x, self.binding)[function - 1]
        problem, rows, (l1, l2) = self.problem, self.rows(x), self.regularizer
        if isinstance(problem, EquilibriumProblem):
            scored = self.scored if self.held is not None else ()
            losses = self._mean(problem.bifunction(t, self.rows(self.held), rows) for t in scored)
        else:
            losses = self._mean(problem.loss(t, rows, *self._aggregate(rows)) for t in self.scored)
        return losses + (np.abs(x) * l1 + x * x * l2).sum(axis=1)

    def slopes(self, x: Array) -> Array:
        l1 = self.regularizer[0]
        return np.concatenate(
            [[self.gradient(x) + l1 * np.sign(x)], self.jacobian(x, self.binding)]
        )

    def gradient(self, x: Array) -> Array:
        """Of the loss and the regularizer, less its l1 term."""
        problem, rows = self.problem, self.rows(x)
        if self.aggregative:
            total = self._mean(problem.total_gradient(t, rows) for t in self.scored)
        else:
            total = self._mean(
                problem.gradient(t, rows, *self._aggregate(rows)) for t in self.scored
            )
        return total + 2 * self.regularizer[1] * x

    def constraints(self, x: Array, rounds: Sequence[int]) -> Array:
        """(constraints, blocks)"""
        return self._pooled("constraint", x, rounds, ())

    def jacobian(self, x: Array, rounds: Sequence[int]) -> Array:
        """(constraints, blocks, dim)"""
        return self._pooled("jacobian", x, rounds, x.shape[1:])

    def rows(self, x: Any) -> Array:
        """x as the problem's callables take it, in a new array, which they may change."""
        return x.repeat(self.problem.agents if self.problem.shared else 1, axis=0)

    def _aggregate(self, rows: Array) -> list[Array]:
        if not isinstance(self.problem, AggregativeProblem):
            return []
        return [self.problem.aggregate(rows) if self.held is None else self.held]

    def _mean(self, terms: Any) -> Any:
        total: Any = sum(terms) / max(len(self.scored), 1)
        pooled = self.problem.shared and np.ndim(total)
        return total.mean(axis=0, keepdims=True) if pooled else total

    def _pooled(self, name: str, x: Array, rounds: Sequence[int], tail: tuple[int, ...]) -> Array:
        if not self.problem.constrained:
            return np.zeros((0, len(x), *tail))
        rows, function = self.rows(x), getattr(self.problem, name)
        each = np.array([function(t, rows) for t in rounds])  # (rounds, agents, constraints, …)
        if isinstance(self.problem, EquilibriumProblem):
            each = each.sum(axis=1)
        elif not isinstance(self.problem, ConsensusProblem):
            each = each.swapaxes(1, 2)
        return each.reshape(-1, len(x), *tail)
