"""Central primal-dual methods: one planner sees every loss and constraint.

On a coupled problem the planner minimizes Σ f_i + r subject to Σ g_i ≤ 0. On a consensus problem
it minimizes the mean loss subject to all the g_i, stacked, and every row of x is its decision.
The regularizer is linearized, like the loss.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ...bregman import Geometry, mirror_step
from ...network import Network
from ...problems import ConsensusProblem, CoupledProblem
from ...support.checks import Array, count
from ..base import PLAIN, Algorithm, StepSize, positive
from ._accelerated import minimize

__all__ = ["MOSP", "SaddlePoint", "VirtualQueue"]

Planned = ConsensusProblem | CoupledProblem


class State(NamedTuple):
    x: Array  # decisions
    q: Array  # the planner's multipliers, one for each constraint


def pooled(problem: Planned, rows: Array) -> Array:
    """The planner's constraint vector, from each agent's rows."""
    return rows.ravel() if problem.shared else rows.sum(axis=0)


def lagrangian_gradient(problem: Planned, t: int, x: Array, q: Array, jacobian: Array) -> Array:
    """∇f + ∇r + ∇gᵀq, as the planner sees it: (agents, dim)."""
    slope = problem.gradient(t, x)
    if r := problem.regularizer_at(t):
        slope = slope + r.gradient(x)
    if problem.shared:
        slope = slope.mean(axis=0)
    return slope + _price_gradient(problem, q, jacobian)


def _price_gradient(problem: Planned, q: Array, jacobian: Array) -> Array:
    """∇gᵀq: (agents, dim)."""
    if not problem.shared:
        return np.vecmat(q, jacobian)
    return (q @ jacobian.reshape(-1, problem.dim))[None].repeat(problem.agents, axis=0)


@dataclass(frozen=True)
class Central(Algorithm):
    """The start that the central methods share."""

    solves = (ConsensusProblem, CoupledProblem)
    weights = None

    def init(self, x: Array, problem: Planned, network: Network) -> State:
        if problem.shared:
            x = x.mean(axis=0, keepdims=True).repeat(len(x), axis=0)
        return State(x, q=np.zeros_like(pooled(problem, problem.constraint(0, x))))


@dataclass(frozen=True)
class SaddlePoint(Central):
    """Descend in x and ascend in q on f + qᵀg − β/2 ‖q‖², with steps α and γ.

    By default the primal step is a plain projected gradient step.

    References
    ----------
    M. Mahdavi, R. Jin and T. Yang, Trading Regret for Efficiency: Online Convex Optimization with
    Long Term Constraints. W. Sun, D. Dey and A. Kapoor, Safety-Aware Algorithms for Adversarial
    Contextual Bandit.
    """

    alpha: StepSize
    beta: StepSize
    gamma: StepSize
    geometry: Geometry = PLAIN

    def step(self, t: int, state: State, problem: Planned, network: Network) -> State:
        x, q = state
        g = pooled(problem, problem.constraint(t, x))
        slope = lagrangian_gradient(problem, t, x, q, problem.jacobian(t, x))
        x_new = mirror_step(self.geometry, problem.domain, x, self.alpha(t) * slope)
        return State(x_new, positive(q + self.gamma(t) * (g - self.beta(t) * q)))


@dataclass(frozen=True)
class VirtualQueue(Central):
    """x⁺ = project(x − (V ∇f + ∇gᵀq) / 2α), and the queue q⁺ = [q + g + ∇g (x⁺ − x)]₊.

    References
    ----------
    M. J. Neely and H. Yu, Online Convex Optimization with Time-Varying Constraints.
    """

    V: StepSize
    alpha: StepSize

    @classmethod
    def known_horizon(cls, rounds: int) -> Self:
        """V = √T and α = T, for regret and net violation O(√T) under Slater's condition."""
        return cls(count("rounds", rounds) ** 0.5, rounds)

    def step(self, t: int, state: State, problem: Planned, network: Network) -> State:
        x, q = state
        V, alpha = self.V(t), self.alpha(t)
        if not (V and alpha):
            raise ValueError("V and alpha must be above 0")
        g, jacobian = problem.constraint(t, x), problem.jacobian(t, x)
        slope = V * lagrangian_gradient(problem, t, x, q / V, jacobian)
        x_new = problem.domain.project(x - slope / (2 * alpha))
        return State(x_new, positive(q + pooled(problem, g + np.matvec(jacobian, x_new - x))))


@dataclass(frozen=True)
class MOSP(Central):
    """The modified online saddle-point method: the price moves first, and g is not linearized.

    q⁺ = [q + μ g(x)]₊, and x⁺ minimizes ⟨∇f, y⟩ + q⁺ᵀg(y) + ‖y − x‖² / 2α over y in the domain.
    For a linear g that is one projected step. Otherwise an inner solver finds it, which needs a
    smooth convex g, and raises ValueError if it does not converge.

    References
    ----------
    T. Chen, Q. Ling and G. B. Giannakis, An Online Convex Optimization Approach to Proactive
    Network Resource Allocation.
    """

    alpha: StepSize
    mu: StepSize

    @classmethod
    def known_horizon(cls, rounds: int) -> Self:
        """α = μ = T^-⅓."""
        size = count("rounds", rounds) ** (-1 / 3)
        return cls(size, size)

    def step(self, t: int, state: State, problem: Planned, network: Network) -> State:
        x, q = state
        alpha, jacobian = self.alpha(t), problem.jacobian(t, x)
        q = positive(q + self.mu(t) * pooled(problem, problem.constraint(t, x)))
        free = x - alpha * lagrangian_gradient(problem, t, x, q, jacobian)

        def bend(y: Array) -> Array:
            """What linearizing g at x leaves out of the gradient at y."""
            return alpha * _price_gradient(problem, q, problem.jacobian(t, y) - jacobian)

        x_new = problem.domain.project(free)
        if (missed := bend(x_new)).any():
            solved = minimize(
                lambda y: y - free + bend(y),
                problem.domain.project,
                x_new,
                tolerance=1e-9 * (1 + np.abs(free).max() + np.abs(missed).max()),
            )
            if solved is None:
                raise ValueError(
                    f"MOSP could not solve its step in round {t}: it needs a smooth convex "
                    "constraint. SaddlePoint and VirtualQueue need only a subgradient"
                )
            x_new = solved
        return State(x_new, q)
