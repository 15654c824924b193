"""Gradient tracking, for losses that depend on an aggregate of everyone's decisions."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..network import Network
from ..problems import AggregativeProblem
from ..support.checks import Array, count, number
from .base import Algorithm, Decay, StepSize


class State(NamedTuple):
    x: Array  # decisions
    nu: Array  # estimates of the aggregate
    y: Array  # estimates of the mean of ∇₂f
    sample: Array  # the ∇₂f last added to y: with noise, exactly this must be taken out again


@dataclass(frozen=True)
class GradientTracking(Algorithm):
    """Each agent owns x_i, and the loss Σ f_i(x_i, ν) depends on ν = mean ψ_i(x_i).

    Two trackers estimate ν and the mean of ∇₂f, which make up the chain rule. With the steps of
    `theorem`, dynamic regret is O(√T) plus the variations of the optimum and of the gradients. On
    `oco.noisy_gradients(problem, sigma)` this is the paper's Algorithm 2, with the same bound in
    expectation.

    References
    ----------
    X. Li, X. Yi and L. Xie, Distributed Online Convex Optimization with an Aggregative Variable,
    Algorithms 1 and 2.
    """

    alpha: StepSize

    solves = AggregativeProblem
    weights = "doubly"

    @classmethod
    def theorem(cls) -> Self:
        """Theorems 1 and 3: α = t^-½, and 1 at t = 0."""
        return cls(Decay(0.5, shift=0))

    @classmethod
    def known_horizon(cls, rounds: int, path_length: float, gradient_variation: float) -> Self:
        """Theorem 2's constant step (18): α = √((1 + path_length) / (rounds + gradient_variation)).

        Parameters
        ----------
        path_length
            How far the optimum travels in all: (10) at α = 1.
        gradient_variation
            The *squared* variation Σ_t Δ_t², which is (12) at α = 1, and not (11). Here Δ_t is the
            sum over agents of the largest change in ∇₂f_i from round t to the next.
        """
        path = number("path_length", path_length)
        variation = number("gradient_variation", gradient_variation)
        return cls(math.sqrt((1 + path) / (count("rounds", rounds) + variation)))

    def init(self, x: Array, problem: AggregativeProblem, network: Network) -> State:
        nu = problem.feature(x)
        sample = problem.aggregate_gradient(0, x, nu)
        return State(x, nu, y=sample, sample=sample)

    def step(self, t: int, state: State, problem: AggregativeProblem, network: Network) -> State:
        x, nu, y, sample = state

        direction = problem.gradient(t, x, nu) + np.vecmat(y, problem.feature_jacobian(x))
        x_new = problem.domain.project(x - self.alpha(t) * direction)  # (7a)
        nu = network.mix(t, nu) + problem.feature(x_new) - problem.feature(x)  # (7b)
        sample_new = problem.aggregate_gradient(t + 1, x_new, nu)
        return State(x_new, nu, network.mix(t, y) + sample_new - sample, sample_new)  # (7c)
