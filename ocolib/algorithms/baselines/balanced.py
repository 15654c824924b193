"""The primal-dual method for balanced graphs, which the push-sum method grew out of."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...bregman import mirror_step
from ...network import Network
from ...problems import CoupledProblem
from ...support.checks import Array
from ..base import PLAIN, Algorithm, StepSize, positive

__all__ = ["BalancedPrimalDual"]


class State(NamedTuple):
    x: Array  # decisions
    q: Array  # multipliers
    y: Array  # estimates of the mean constraint
    g: Array  # each agent's own constraint value


@dataclass(frozen=True)
class BalancedPrimalDual(Algorithm):
    """Agents average their multipliers, and raise them along a tracker of the mean constraint.

    It has no push-sum weight, so the weights must be doubly stochastic. It has no regularization,
    so its analysis assumes that the multipliers stay bounded.

    References
    ----------
    S. Lee and M. M. Zavlanos, On the Sublinear Regret of Distributed Primal-Dual Algorithms for
    Online Constrained Optimization, as given in (25) of X. Li, X. Yi and L. Xie, Distributed Online
    Optimization for Multi-Agent Networks with Coupled Inequality Constraints.
    """

    alpha: StepSize

    solves = CoupledProblem
    weights = "doubly"

    def init(self, x: Array, problem: CoupledProblem, network: Network) -> State:
        g = problem.constraint(0, x)
        return State(x, q=np.zeros_like(g), y=g, g=g)

    def step(self, t: int, state: State, problem: CoupledProblem, network: Network) -> State:
        x, q, y, g = state
        alpha = self.alpha(t)

        q, y = network.mix(t, q), network.mix(t, y)
        s = problem.gradient(t, x) + np.vecmat(q, problem.jacobian(t, x))
        x_new = mirror_step(PLAIN, problem.domain, x, alpha * s, problem.regularizer_at(t), alpha)
        g_new = problem.constraint(t + 1, x_new)
        return State(x_new, positive(q + alpha * y), y + g_new - g, g_new)
