"""Primal-dual mirror descent, for coupled constraints that change every round."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..bregman import Geometry, mirror_step
from ..network import Network
from ..problems import CoupledProblem
from ..support.checks import Array, number
from .base import EUCLIDEAN, Algorithm, Decay, StepSize, positive


class State(NamedTuple):
    x: Array  # decisions
    q: Array  # multipliers: the only thing that is sent


@dataclass(frozen=True)
class PrimalDualMirrorDescent(Algorithm):
    """Each agent owns x_i, and Σ g_{i,t}(x_i) ≤ 0 must hold in the long run.

    Agents average their prices, take a composite mirror step, and move the price by the constraint
    linearized at the new decision. With the steps of `theorem`, any comparator that is feasible in
    every round, and has path length P, gives

        regret         O(T^max(c, 1 − c, κ) + T^c P)
        net violation  O(T^(1 − min(c, κ)/2) √(1 + T^(c − 1) P)).

    For the violation, take the feasible sequence with the shortest path. The root is a constant if
    T^c P = O(T), as when one fixed decision is always feasible, which the paper's introduction
    assumes. Its Theorem 1 has neither the root nor the c in the maximum: see sittings 6b and 6c.

    Parameters
    ----------
    alpha, beta, gamma
        The primal step, the regularization of the multiplier, and the dual step.

    References
    ----------
    X. Yi, X. Li, L. Xie and K. H. Johansson, A Distributed Algorithm for Online Convex Optimization
    with Time-Varying Coupled Inequality Constraints, Algorithm 1.
    """

    alpha: StepSize
    beta: StepSize
    gamma: StepSize
    geometry: Geometry = EUCLIDEAN

    solves = CoupledProblem
    weights = "doubly"

    @classmethod
    def theorem(cls, c: float = 0.5, kappa: float = 0.5, geometry: Geometry = EUCLIDEAN) -> Self:
        """Theorem 1: α = s^-c, β = s^-κ, γ = s^-(1 − κ). Round t uses the paper's s = t + 2."""
        number("c", c, 0, 1, strict=True)
        number("kappa", kappa, 0, 1, strict=True)
        return cls(Decay(c, shift=2), Decay(kappa, shift=2), Decay(1 - kappa, shift=2), geometry)

    @classmethod
    def strongly_convex(cls, kappa: float = 0.5, geometry: Geometry = EUCLIDEAN) -> Self:
        """Theorem 2: c = max(κ, 1 − κ), for static regret O(T^κ)."""
        number("kappa", kappa, 0, 1, strict=True)
        return cls.theorem(max(kappa, 1 - kappa), kappa, geometry)

    def init(self, x: Array, problem: CoupledProblem, network: Network) -> State:
        return State(x, q=np.zeros_like(problem.constraint(0, x)))

    def step(self, t: int, state: State, problem: CoupledProblem, network: Network) -> State:
        x, q = state
        alpha, beta, gamma = self.alpha(t), self.beta(t), self.gamma(t)
        g, jacobian, r = problem.constraint(t, x), problem.jacobian(t, x), problem.regularizer_at(t)

        q = network.mix(t, q)  # (8)
        a = problem.gradient(t, x) + np.vecmat(q, jacobian)  # (9)
        x_new = mirror_step(self.geometry, problem.domain, x, alpha * a, r, alpha)  # (10)
        b = g + np.matvec(jacobian, x_new - x)  # (11)
        return State(x_new, positive(q + gamma * (b - beta * q)))  # (12)
