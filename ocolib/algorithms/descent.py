"""The basic methods that the five papers build on. None of them handles long-term constraints."""

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from ..bregman import Geometry, mirror_step
from ..network import Network
from ..problems import ConsensusProblem, CoupledProblem, Problem
from ..support.checks import Array
from .base import EUCLIDEAN, PLAIN, Algorithm, StepSize


class State(NamedTuple):
    x: Array


@dataclass(frozen=True)
class _Descent(Algorithm):
    alpha: StepSize

    solves: ClassVar[Any] = (ConsensusProblem, CoupledProblem)
    weights: ClassVar[str | None] = None

    def init(self, x: Array, problem: Problem, network: Network) -> State:
        return State(x)

    def _descend(self, t: int, x: Array, anchor: Array, problem: Any, geometry: Geometry) -> State:
        alpha = self.alpha(t)
        direction = alpha * problem.gradient(t, x)
        if geometry is PLAIN and problem.regularizer is None:
            return State(problem.domain.project(anchor - direction))
        r = problem.regularizer_at(t)
        return State(mirror_step(geometry, problem.domain, anchor, direction, r, alpha))


@dataclass(frozen=True)
class OnlineGradientDescent(_Descent):
    """x⁺ = project(x − α ∇f). Several agents each learn alone, and ignore any constraint.

    With α = R / (G √(t + 1)), on a set of diameter R with ‖∇f‖ ≤ G, regret is at most 1.5 R G √T.

    References
    ----------
    M. Zinkevich, Online Convex Programming and Generalized Infinitesimal Gradient Ascent.
    """

    def step(self, t: int, state: State, problem: Problem, network: Network) -> State:
        return self._descend(t, state.x, state.x, problem, PLAIN)


@dataclass(frozen=True)
class OnlineMirrorDescent(_Descent):
    """x⁺ = argmin α ⟨∇f, y⟩ + α r(y) + D(y, x). Agents learn alone, and ignore any constraint.

    References
    ----------
    J. Duchi, S. Shalev-Shwartz, Y. Singer and A. Tewari, Composite Objective Mirror Descent.
    """

    geometry: Geometry = EUCLIDEAN

    def step(self, t: int, state: State, problem: Problem, network: Network) -> State:
        return self._descend(t, state.x, state.x, problem, self.geometry)


@dataclass(frozen=True)
class DistributedGradientDescent(_Descent):
    """x⁺ = project(mix(x) − α ∇f(x)), for a shared decision. It ignores any constraint.

    References
    ----------
    A. Nedić and A. Ozdaglar, Distributed Subgradient Methods for Multi-Agent Optimization.
    """

    solves = ConsensusProblem
    weights = "doubly"

    def step(self, t: int, state: State, problem: Problem, network: Network) -> State:
        return self._descend(t, state.x, network.mix(t, state.x), problem, PLAIN)
