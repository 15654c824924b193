"""Composite mirror descent, for a shared decision whose violations must not cancel."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..bregman import Geometry, mirror_step
from ..network import Network
from ..problems import ConsensusProblem
from ..support.checks import Array, number
from .base import EUCLIDEAN, Algorithm, Decay, StepSize, positive


class State(NamedTuple):
    x: Array  # decisions: the neighbours' average of z
    z: Array  # proposals: the only thing that is sent


@dataclass(frozen=True)
class CompositeMirrorDescent(Algorithm):
    """All agents seek one x, and every g_{i,t}(x) ≤ 0 should hold in every round.

    The multiplier has no memory: it is γ times this round's violation. With the steps of `theorem`,
    static regret is O(T^max(c, 1 − c)), and cumulative violation O(T^(1 − c/2)), or O(T^(1 − c))
    under Slater's condition. The start `x0` is the first z.

    Parameters
    ----------
    alpha, gamma
        The step size, and the price of a unit of violation.

    References
    ----------
    X. Yi, X. Li, T. Yang, L. Xie, Y. Hong, T. Chai and K. H. Johansson, Distributed Online Convex
    Optimization With Time-Varying Constraints: Tighter Cumulative Constraint Violation Bounds Under
    Slater's Condition, Algorithm 1.
    """

    alpha: StepSize
    gamma: StepSize
    geometry: Geometry = EUCLIDEAN

    solves = ConsensusProblem
    weights = "doubly"

    @classmethod
    def theorem(cls, gamma0: float, c: float = 0.5, geometry: Geometry = EUCLIDEAN) -> Self:
        """Theorems 1–3: α = (t + 1)^-c and γ = γ₀/α.

        They need γ₀ ≤ σ / (4 G²), where σ is `geometry.modulus` and G bounds ‖∇g‖.
        """
        number("c", c, 0, 1, strict=True)
        return cls(Decay(c), Decay(-c, scale=number("gamma0", gamma0)), geometry)

    @classmethod
    def strongly_convex(cls, gamma0: float, mu: float, geometry: Geometry = EUCLIDEAN) -> Self:
        """Theorem 4: α = 1 / (μ (t + 1)) and γ = γ₀/α, for regret O(log T).

        μ is relative to the divergence: f(x) ≥ f(y) + ⟨∇f(y), x − y⟩ + μ D(x, y).
        """
        mu, gamma0 = number("mu", mu, strict=True), number("gamma0", gamma0)
        return cls(Decay(1, scale=1 / mu), Decay(-1, scale=gamma0 * mu), geometry)

    def init(self, x: Array, problem: ConsensusProblem, network: Network) -> State:
        return State(network.mix(0, x), z=x)

    def step(self, t: int, state: State, problem: ConsensusProblem, network: Network) -> State:
        x, alpha, r = state.x, self.alpha(t), problem.regularizer_at(t)

        q = self.gamma(t) * positive(problem.constraint(t, x))
        omega = problem.gradient(t, x) + np.vecmat(q, problem.jacobian(t, x))
        z = mirror_step(self.geometry, problem.domain, x, alpha * omega, r, alpha)
        return State(network.mix(t + 1, z), z)
