"""Noisy gradients, as a wrapper on a problem: no algorithm needs to know."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np

from .problems import AggregativeProblem, Problem
from .randomness import RandomRounds, stream_name
from .support import lineage
from .support.checks import Array, count, instance, number

__all__ = ["noisy_gradients"]

_P = TypeVar("_P", bound=Problem)

# ψ is the same in every round, so its Jacobian is not told the round. Its noise takes the round
# of the gradient that was asked for last.
_latest = threading.local()


def noisy_gradients(problem: _P, sigma: float, seed: int = 0, *, jacobian_sigma: float = 0.0) -> _P:
    """The same problem, with Gaussian noise of deviation `sigma` on each gradient coordinate.

    An aggregative problem gets independent noise on both of its gradients. `jacobian_sigma` adds
    noise to the Jacobian of the constraint or, in an aggregative problem, of the feature ψ. Losses,
    constraints and comparators stay exact. The noise is a function of the seed and the round, so
    asking twice in a round gives the same sample. A second wrapper adds independent noise.
    """
    instance("problem", problem, Problem, "one of the four kinds, such as oco.CoupledProblem(...)")
    kind = stream_name("noisy", count("seed", seed, 0), lineage.wrappers(problem))
    deviations = {"gradient": number("sigma", sigma)}
    if aggregative := isinstance(problem, AggregativeProblem):
        deviations["aggregate_gradient"] = sigma
    if number("jacobian_sigma", jacobian_sigma):
        if not (aggregative or problem.constrained):
            raise ValueError("jacobian_sigma is given, but the problem has no constraint")
        deviations["feature_jacobian" if aggregative else "jacobian"] = jacobian_sigma
    spoiled: dict[str, Any] = {
        name: _Noisy(getattr(problem, name), deviation, seed, f"{kind} {name}")
        for name, deviation in deviations.items()
    }
    if isinstance(problem, AggregativeProblem) and jacobian_sigma:
        spoiled["feature"] = partial(problem.feature)  # the default ψ takes no other Jacobian
    return lineage.wrapped(problem, kind, seed, **spoiled)


class _Noisy:
    def __init__(self, function: Callable[..., Array], sigma: float, seed: int, name: str) -> None:
        self._function, self._sigma, self._seed, self._name = function, sigma, seed, name
        self._timed = not name.endswith("feature_jacobian")
        self._streams: dict[tuple[int, ...], RandomRounds] = {}

    def __call__(self, *args: Any) -> Array:
        exact, x = np.asarray(self._function(*args)), args[self._timed]
        if self._timed:
            _latest.round = args[0]
        shape = exact.shape[np.ndim(x) - 2 :]  # leading axes share the round's sample
        if shape not in self._streams:
            self._streams[shape] = RandomRounds(
                lambda rng, rounds: rng.normal(0, self._sigma, (rounds, *shape)),
                self._seed,
                self._name,
            )
        return exact + self._streams[shape](getattr(_latest, "round", 0))
