"""Bandit feedback, as a wrapper on a problem: agents see values of the loss, but no gradients.

The estimates are the standard ones (Flaxman, Kalai and McMahan, Online Convex Optimization in the
Bandit Setting; Agarwal, Dekel and Xiao, Optimal Algorithms for Online Convex Optimization with
Multi-Point Bandit Feedback). Feeding them to the five algorithms is ours, and has no theorem.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .problems import AggregativeProblem, EquilibriumProblem, Problem
from .randomness import RandomRounds
from .support import lineage
from .support.checks import Array, count, instance, number

__all__ = ["bandit_feedback"]

_P = TypeVar("_P", bound=Problem)


def bandit_feedback(
    problem: _P,
    radius: float,
    probes: int = 2,
    seed: int = 0,
    *,
    charge: bool = True,
    noise: float = 0.0,
) -> _P:
    """The same problem, with each gradient estimated from values of the loss.

    Each round each agent draws a unit vector z. With one probe the estimate is p f(x + hz) z / h,
    and with two it is p (f(x + hz) − f(x − hz)) z / 2h, where h is `radius`. An aggregative loss
    is probed in x and ν together. Constraints and their Jacobians stay exact. The noise of
    `noisy_gradients` is added to the estimate, whichever of the two wrappers comes first.

    Probes may lie up to `radius` outside the domain, so the loss must be defined there.

    Parameters
    ----------
    charge
        Whether agents pay the mean loss at their probes, instead of the loss at x. The comparator
        never pays for probes. If they are free, nothing counts against a large radius.
    noise
        The deviation of Gaussian noise on each value that is read. What is paid stays exact.
    """
    instance("problem", problem, Problem, "one of the four kinds, such as oco.CoupledProblem(...)")
    radius, noise = number("radius", radius, strict=True), number("noise", noise)
    instance("charge", charge, bool | np.bool_, "True or False")
    if count("probes", probes) > 2:
        raise ValueError(f"probes must be 1 or 2, not {probes}")
    if any(kind == "bandit" for kind, _ in lineage.wrappers(problem)):
        raise ValueError("problem already has bandit feedback: wrap problem.exact instead")
    signs, p = (1, -1)[:probes], problem.dim
    source: Any = problem
    aggregative = isinstance(problem, AggregativeProblem)
    origin = problem.domain.project(np.zeros((problem.agents, p)))
    size = p + (np.shape(source.feature(origin))[-1] if aggregative else 0)

    def on_sphere(rng: np.random.Generator, rounds: int) -> Array:
        normal = rng.normal(size=(rounds, problem.agents, size))
        return normal / np.linalg.norm(normal, axis=-1, keepdims=True)

    def gaussian(rng: np.random.Generator, rounds: int) -> Array:
        return rng.normal(0, noise, (rounds, probes, problem.agents))

    block = int(np.clip(2**16 // (problem.agents * size), 1, 64))
    directions = RandomRounds(on_sphere, seed, "probes", block)
    misreadings = RandomRounds(gaussian, seed, "meters", block)

    def values(t: int, function: Callable[[Array], Any]) -> list[Array]:
        return [np.asarray(function(sign * radius * directions(t))) for sign in signs]

    def estimate(t: int, function: Callable[[Array], Any]) -> Array:
        read = [value + error for value, error in zip(values(t, function), misreadings(t))]
        rise = read[0] if probes == 1 else (read[0] - read[1]) / 2
        return size / radius * rise[..., None] * directions(t)

    def paid(t: int, function: Callable[[Array], Any]) -> Array:
        return np.asarray(sum(values(t, function))) / probes

    def loss_near(t: int, x: Array, *nu: Array) -> Callable[[Array], Any]:
        return lambda move: source.loss(t, x + move[:, :p], *(v + move[:, p:] for v in nu))

    changes: dict[str, Any]
    if isinstance(problem, EquilibriumProblem):
        f = problem.bifunction
        changes = {"gradient": lambda t, x: estimate(t, lambda move: f(t, x, x + move))}
        if charge:
            changes["bifunction"] = lambda t, x, y: paid(t, lambda move: f(t, x + move, y))
    else:
        changes = {"gradient": lambda t, *at: estimate(t, loss_near(t, *at))[..., :p]}
        if aggregative:
            changes["aggregate_gradient"] = lambda t, *at: estimate(t, loss_near(t, *at))[..., p:]
        if charge:
            changes["loss"] = lambda t, *at: paid(t, loss_near(t, *at))
    for name in changes.keys() & {"gradient", "aggregate_gradient"} if problem.exact else ():
        given, exact = getattr(problem, name), getattr(lineage.exact_problem(problem), name)
        changes[name] = _with_error(changes[name], given, exact)
    return lineage.wrapped(problem, "bandit", seed, **changes)


def _with_error(estimate: Any, given: Any, exact: Any) -> Callable[..., Array]:
    return lambda *args: estimate(*args) + (np.asarray(given(*args)) - exact(*args))
