"""The distributed primal-dual method on the clipped constraint [g]₊."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...network import Network
from ...problems import ConsensusProblem
from ...support.checks import Array
from ..base import Algorithm, StepSize, positive


class State(NamedTuple):
    x: Array  # decisions: the neighbours' average of z
    z: Array  # proposals: the only thing that is sent
    q: Array  # each agent's multipliers, for its own constraints


@dataclass(frozen=True)
class ClippedPrimalDual(Algorithm):
    """The regularized saddle-point method with [g]₊ in place of g, so that slack earns nothing.

    With J the Jacobian of [g]₊, which is ∇g where g > 0 and zero elsewhere:
    z⁺ = project(x − α (∇f + Jᵀq)) and q⁺ = [(1 − βγ) q + γ ([g]₊ + J (z⁺ − x))]₊.
    The regularizer is linearized, like the loss. The start `x0` is the first z.

    Parameters
    ----------
    alpha, beta, gamma
        The step size of the decision, the multiplier's regularization, and its step size.

    References
    ----------
    X. Yi, X. Li, T. Yang, L. Xie, T. Chai and K. H. Johansson, Regret and Cumulative Constraint
    Violation Analysis for Distributed Online Constrained Convex Optimization. The update has not
    been checked against that text.
    """

    alpha: StepSize
    beta: StepSize
    gamma: StepSize

    solves = ConsensusProblem
    weights = "doubly"

    def init(self, x: Array, problem: ConsensusProblem, network: Network) -> State:
        return State(network.mix(0, x), z=x, q=np.zeros_like(problem.constraint(0, x)))

    def step(self, t: int, state: State, problem: ConsensusProblem, network: Network) -> State:
        x, _, q = state
        g = problem.constraint(t, x)
        jacobian = problem.jacobian(t, x) * (g > 0)[..., None]

        slope = problem.gradient(t, x) + np.vecmat(q, jacobian)
        if r := problem.regularizer_at(t):
            slope = slope + r.gradient(x)
        z = problem.domain.project(x - self.alpha(t) * slope)
        excess = positive(g) + np.matvec(jacobian, z - x)
        q = positive(q + self.gamma(t) * (excess - self.beta(t) * q))
        return State(network.mix(t + 1, z), z, q)
