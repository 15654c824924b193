"""What the algorithms share: step sizes, and the checks that keep `step` free of them."""

from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Annotated, Any, ClassVar, TypeAlias

import numpy as np

from ..bregman import Entropy, Euclidean, Geometry, mirror_step
from ..problems import Problem
from ..support.checks import Array, instance, number, warn

__all__ = ["Algorithm", "StepSize"]

StepSize: TypeAlias = Annotated[Any, "a number, or a function of the round t = 0, 1, …"]

EUCLIDEAN = Euclidean()
PLAIN = Euclidean(0.5)  # the geometry in which a mirror step is a projected gradient step


@dataclass(frozen=True)
class Decay:
    """The step size scale / max(t + shift, 1)^power."""

    power: float
    shift: int = 1
    scale: float = 1.0

    def __call__(self, t: int) -> float:
        return self.scale * max(t + self.shift, 1) ** -self.power


@dataclass(frozen=True)
class Constant:
    """A number, as a function of the round."""

    value: float

    def __call__(self, t: int) -> float:
        return self.value


def positive(values: Array) -> Array:
    """[·]₊"""
    return np.maximum(values, 0.0)


@dataclass(frozen=True)
class Algorithm:
    """An optional base class: `oco.run` takes any object with `init` and `step`.

    `init(x, problem, network)` returns the state of round 0, and `step(t, state, problem, network)`
    that of round t + 1. A state is a named tuple of arrays, with the decisions in `x`.

    With this base, a field annotated `StepSize` accepts a number or a function, is always called
    as a function, and is checked before the run.

    Attributes
    ----------
    solves
        The kind of problem, or a tuple of kinds.
    weights
        How the weights must be stochastic: "doubly", "column", "row" or "any". None marks a
        central method, which needs no network.
    """

    solves: ClassVar[type | tuple[type, ...]] = Problem
    weights: ClassVar[str | None] = "any"

    def __post_init__(self) -> None:
        for name in _step_sizes(type(self)):
            if not callable(size := getattr(self, name)):
                object.__setattr__(self, name, Constant(number(f"the step size {name}", size)))
        if hasattr(self, "geometry"):
            instance("geometry", self.geometry, Geometry, "a geometry such as oco.Euclidean()")

    def check_run(self, state: Any, problem: Problem, rounds: int) -> None:
        """Called by `run` with the first state. Raises if the run cannot work."""
        self.check_steps(range(max(rounds - 1, 1)))
        if hasattr(self, "geometry"):
            mirror_step(self.geometry, problem.domain, state.x, np.zeros_like(state.x))
            if isinstance(self.geometry, Entropy) and np.any(state.x.max(axis=0) == 0):
                warn("x0 has a zero coordinate, which KL steps never move")

    def check_steps(self, rounds: range) -> None:
        """Raises if a step size is negative or not finite in one of these rounds."""
        for name in _step_sizes(type(self)):
            schedule = getattr(self, name)
            for t in () if isinstance(schedule, Constant) else rounds:
                try:
                    size = schedule(t)
                except ZeroDivisionError:
                    size = np.inf
                if not (isinstance(size, float) and 0 <= size < np.inf):
                    number(f"the step size {name} at t = {t} (rounds count from 0)", size)


def _step_sizes_of(kind: Any) -> list[str]:
    return [f.name for f in fields(kind) if f.type == StepSize or "StepSize" in str(f.type)]


_step_sizes: Any = lru_cache(_step_sizes_of)  # `play` asks in every round
