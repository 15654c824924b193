"""The primal-dual push-sum method, for coupled constraints on networks with one-way links."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..bregman import mirror_step
from ..network import Network
from ..problems import CoupledProblem
from ..support.checks import Array, number, one_of
from .base import PLAIN, Algorithm, Decay, StepSize, positive


class State(NamedTuple):
    x: Array  # decisions
    w: Array  # push-sum weights
    mu: Array  # multipliers, scaled by w
    y: Array  # estimates of the mean constraint, scaled by w
    g: Array  # each agent's own constraint value


@dataclass(frozen=True)
class PushSumPrimalDual(Algorithm):
    """Each agent owns x_i, and Σ g_i(x_i) ≤ 0 must hold in the long run.

    Agents track the constraint and agree on its price by push-sum, so it runs on any
    column-stochastic weights. On doubly stochastic ones, which the paper's Assumption 1 implies,
    the steps of `theorem` give static regret O(T^(½ + 2κ)) and net violation O(T^(1 − κ/2)).
    A regularizer and a changing constraint are handled, outside the theorem.

    Parameters
    ----------
    alpha, beta
        The step size, and the regularization of the multiplier.
    dual_rule
        "paper" divides the dual step by w². "weighted" does not: it is ours, has no theorem, and
        keeps the prices moderate when some w is small.

    References
    ----------
    X. Li, X. Yi and L. Xie, Distributed Online Optimization for Multi-Agent Networks with Coupled
    Inequality Constraints, Algorithm 1.
    """

    alpha: StepSize
    beta: StepSize
    dual_rule: str = "paper"

    solves = CoupledProblem
    weights = "column"

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("dual_rule", self.dual_rule, "paper", "weighted")

    @classmethod
    def theorem(cls, kappa: float = 0.2, dual_rule: str = "paper") -> Self:
        """Theorem 1: α = t^-½ and β = t^-κ (both 1 at t = 0), for 0 < κ < ¼."""
        number("kappa", kappa, 0, 0.25, strict=True)
        return cls(Decay(0.5, shift=0), Decay(kappa, shift=0), dual_rule)

    def init(self, x: Array, problem: CoupledProblem, network: Network) -> State:
        g = problem.constraint(0, x)
        return State(x, w=np.ones(len(x)), mu=np.zeros_like(g), y=g, g=g)

    def step(self, t: int, state: State, problem: CoupledProblem, network: Network) -> State:
        x, w, mu, y, g = state
        alpha, beta = self.alpha(t), self.beta(t)

        w, mu, y = network.mix(t, w), network.mix(t, mu), network.mix(t, y)
        self._check_weights(t, w)
        mass = w[:, None]
        s = problem.gradient(t, x) + np.vecmat(mu / mass, problem.jacobian(t, x))
        x_new = mirror_step(PLAIN, problem.domain, x, alpha * s, problem.regularizer, alpha)
        ascent = y / mass**2 - beta * mu / mass if self.dual_rule == "paper" else y - beta * mu
        g_new = problem.constraint(t + 1, x_new)
        return State(x_new, w, positive(mu + alpha * ascent), y + g_new - g, g_new)

    @staticmethod
    def _check_weights(t: int, w: Array) -> None:
        if w.min() < 1e-150:
            raise ValueError(
                f"agent {w.argmin()}'s push-sum weight w fell to zero or below in round {t}, and "
                "the update divides by it. The network does not reach this agent, or its "
                "messages are too coarse or noisy"
            )
