"""Noisy gradients, as a wrapper on a problem: no algorithm needs to know."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from .problems import AggregativeProblem, Problem
from .randomness import RandomRounds
from .support.checks import Array, count, instance, number

__all__ = ["noisy_gradients"]

_P = TypeVar("_P", bound=Problem)


def noisy_gradients(problem: _P, sigma: float, seed: int = 0, *, jacobian_sigma: float = 0.0) -> _P:
    """The same problem, with Gaussian noise of deviation `sigma` on each gradient coordinate.

    An aggregative problem gets independent noise on both of its gradients; the Jacobian of its
    feature, which does not change with the round, stays exact. `jacobian_sigma` adds noise to a
    constraint's Jacobian. Losses, constraints and comparators stay exact. The noise is a function
    of the seed and the round, so asking twice in a round gives the same sample.
    """
    instance("problem", problem, Problem, "one of the four kinds, such as oco.CoupledProblem(...)")
    count("seed", seed, 0)
    deviations = {"gradient": number("sigma", sigma)}
    if isinstance(problem, AggregativeProblem):
        deviations["aggregate_gradient"] = sigma
    if number("jacobian_sigma", jacobian_sigma):
        if not problem.constrained:
            raise ValueError("jacobian_sigma is given, but the problem has no constraint")
        deviations["jacobian"] = jacobian_sigma
    spoiled: dict[str, Any] = {
        name: _with_noise(getattr(problem, name), deviation, seed, name)
        for name, deviation in deviations.items()
    }
    return replace(problem, exact=problem.exact or problem, **spoiled)


def _with_noise(
    function: Callable[..., Array], sigma: float, seed: int, name: str
) -> Callable[..., Array]:
    streams: dict[tuple[int, ...], RandomRounds] = {}

    def noisy(t: int, x: Array, *rest: Array) -> Array:
        exact = np.asarray(function(t, x, *rest))
        shape = exact.shape[x.ndim - 2 :]  # leading axes share the round's sample
        if shape not in streams:
            streams[shape] = RandomRounds(
                lambda rng, rounds: rng.normal(0, sigma, (rounds, *shape)), seed, f"noisy {name}"
            )
        return exact + streams[shape](t)

    return noisy
