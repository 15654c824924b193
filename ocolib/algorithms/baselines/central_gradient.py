"""Projected gradient descent by a planner who sees the aggregate and every loss."""

from dataclasses import dataclass
from typing import NamedTuple

from ...network import Network
from ...problems import AggregativeProblem
from ...support.checks import Array
from ..base import Algorithm, StepSize


class State(NamedTuple):
    x: Array  # decisions


@dataclass(frozen=True)
class CentralGradient(Algorithm):
    """x⁺ = project(x − α ∇f(x)), where f(x) = Σ f_i(x_i, ν(x)): what gradient tracking imitates.

    References
    ----------
    X. Li, X. Yi and L. Xie, Distributed Online Convex Optimization with an Aggregative Variable,
    equation (5).
    """

    alpha: StepSize

    solves = AggregativeProblem
    weights = None

    def init(self, x: Array, problem: AggregativeProblem, network: Network) -> State:
        return State(x)

    def step(self, t: int, state: State, problem: AggregativeProblem, network: Network) -> State:
        slope = problem.total_gradient(t, state.x)
        return State(problem.domain.project(state.x - self.alpha(t) * slope))
