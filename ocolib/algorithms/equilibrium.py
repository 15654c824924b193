"""Primal-dual mirror descent for equilibrium problems: optimization, inequalities and games."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..bregman import Geometry, mirror_step
from ..network import Network
from ..problems import EquilibriumProblem
from ..support.checks import Array, count, number
from .base import EUCLIDEAN, Algorithm, Decay, StepSize, positive


class State(NamedTuple):
    x: Array  # each agent's estimate of the equilibrium
    y: Array  # multipliers


@dataclass(frozen=True)
class EquilibriumMirrorDescent(Algorithm):
    """All agents seek the x with Σ f_i(x, u) ≥ 0 for every u that has Σ g_i(u) ≤ 0.

    Each steps from its neighbours' average, along its own gradients and with its own multiplier
    `y`. The price that it feels is (η / ζ) y. With the steps of `theorem`, dynamic regret and net
    violation are sublinear if the equilibrium moves slowly enough.

    The paper's algorithm (17) has noise on the gradients of both f and g. For that, run the steps
    of `known_horizon` on `oco.noisy_gradients(problem, sigma, jacobian_sigma=...)`. Its bounds
    hold with high probability.

    Parameters
    ----------
    zeta, eta
        The step on the bifunction, and the step on the constraint and its multiplier. The
        paper asks that ζ ≤ η ≤ 1 and that neither grows. Other steps run, with no guarantee.

    References
    ----------
    H. Xu, K. Lu, Y.-L. Wang and Q. Zhu, Online distributed algorithms for mixed equilibrium
    problems in dynamic environments, algorithms (12) and (17).
    """

    zeta: StepSize
    eta: StepSize
    geometry: Geometry = EUCLIDEAN

    solves = EquilibriumProblem
    weights = "doubly"

    @classmethod
    def theorem(cls, a: float = 0.5, b: float = 1 / 3, geometry: Geometry = EUCLIDEAN) -> Self:
        """Theorem 1: ζ = (t + 1)^-a and η = (t + 1)^-b, for b < a < min(2b, 1).

        For b < 1/2 and a path length P, regret is O(T^(1 + a − 2b) + T^a P). The paper states
        this for b > 1/2 too, where it can fail: there the proof gives O(T^a (1 + P)), and at
        b = 1/2 it gives O(T^a (ln T + P)).
        """
        number("b", b, 0, 1, strict=True)
        number("a (which lies between b and 2b)", a, b, min(1, 2 * b), strict=True)
        return cls(Decay(a), Decay(b), geometry)

    @classmethod
    def known_horizon(
        cls, rounds: int, a: float = 0.5, b: float = 1 / 3, geometry: Geometry = EUCLIDEAN
    ) -> Self:
        """Theorem 2: the constants ζ = (T + 1)^-a and η = (T + 1)^-b."""
        decaying, rounds = cls.theorem(a, b), count("rounds", rounds)
        return cls(decaying.zeta(rounds), decaying.eta(rounds), geometry)

    def init(self, x: Array, problem: EquilibriumProblem, network: Network) -> State:
        return State(x, y=np.zeros_like(problem.constraint(0, x)))

    def step(self, t: int, state: State, problem: EquilibriumProblem, network: Network) -> State:
        x, y = state
        zeta, eta = self.zeta(t), self.eta(t)

        direction = zeta * problem.gradient(t, x) + eta * np.vecmat(y, problem.jacobian(t, x))
        x_new = mirror_step(self.geometry, problem.domain, network.mix(t, x), direction)
        y_new = positive((1 - eta) * network.mix(t, y) + eta * problem.constraint(t, x))
        return State(x_new, y_new)
