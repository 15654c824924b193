"""Sampled checks on a problem's functions: gradients, convexity and monotonicity."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..problems import AggregativeProblem, EquilibriumProblem, Problem
from ..support.checks import Array
from ._report import Finding

Samples = list[tuple[int, Array, Array]]  # a round and two points of the domain
# How far a condition fails for each agent, and the size of the numbers that were compared.
Test = Callable[[int, Array, Array], tuple[Array, Array]]

_STEP = 1e-5


def draw_samples(problem: Problem, rounds: int, rng: np.random.Generator, size: int) -> Samples:
    """Pairs of points at many scales, off the boundary as far as the domain allows."""
    shape = (problem.agents, problem.dim)

    def point(scale: float) -> Array:
        noise = rng.normal(0, scale, (3, 1 if problem.shared else shape[0], shape[1]))
        corners = problem.domain.project(centre + noise)
        return np.tensordot(rng.dirichlet(np.ones(3)), corners, axes=1)

    centre = problem.domain.project(np.zeros(shape))
    times = np.linspace(0, rounds - 1, size).round().astype(int).tolist()
    return [
        (t, point(scale), point(scale)) for t, scale in zip(times, 10 ** rng.uniform(-1, 2, size))
    ]


def check_functions(problem: Any, samples: Samples) -> Iterator[Finding]:
    def search(name: str, test: Test, fault: str) -> Finding:
        return _search(name, test, fault, samples)

    wrong, above = "differs from a finite difference", "lies above a chord at its midpoint"
    if isinstance(problem, EquilibriumProblem):
        f = problem.bifunction

        def slope_test(t: int, x: Array, y: Array) -> tuple[Array, Array]:
            return _slope_test(lambda t, z: f(t, (x + y) / 2, z), problem.gradient)(t, x, y)

        def convex_test(t: int, x: Array, y: Array) -> tuple[Array, Array]:
            return _chord_test(lambda t, z: f(t, x, z))(t, x, y)

        def monotone_test(t: int, x: Array, y: Array) -> tuple[Array, Array]:
            there, back = f(t, x, y), f(t, y, x)
            return (there + back).sum(keepdims=True), (abs(there) + abs(back)).sum(keepdims=True)

        def zero_test(t: int, x: Array, y: Array) -> tuple[Array, Array]:
            return abs(f(t, x, x)), abs(f(t, x, y))

        yield search("gradient", slope_test, wrong)
        yield search("zero on the diagonal", zero_test, "f(x, x) is not zero")
        yield search("convex loss", convex_test, f"f(x, ·) {above}")
        yield search("monotone", monotone_test, "Σ f(x, y) + f(y, x) is positive")
    elif isinstance(problem, AggregativeProblem):
        yield from _check_aggregative(problem, search, wrong, above)
    else:
        yield search("gradient", _slope_test(problem.loss, problem.gradient), wrong)
        yield search("convex loss", _chord_test(problem.loss), above)
    if problem.constrained:
        yield search("jacobian", _slope_test(problem.constraint, problem.jacobian), wrong)
        yield search("convex constraint", _chord_test(problem.constraint), above)

        def fixed_test(t: int, x: Array, y: Array) -> tuple[Array, Array]:
            first = problem.constraint(0, x)
            return abs(problem.constraint(t, x) - first), abs(first)

        yield search("fixed constraint", fixed_test, "differs from round 0's")


def check_feedback(problem: Any, exact: Any, rounds: int, x: Array) -> Iterator[Finding]:
    """Compare the gradients that agents are given with the true ones, at one point."""
    point = (x, exact.aggregate(x)) if isinstance(exact, AggregativeProblem) else (x,)
    names = {"gradient", "aggregate_gradient", "jacobian"}.intersection(problem._results)

    def error(name: str, t: int) -> Array:
        return np.ravel(getattr(problem, name)(t, *point) - getattr(exact, name)(t, *point))

    errors = np.hstack([[error(name, t) for t in range(rounds)] for name in sorted(names)])
    size = np.abs(errors).max()
    yield Finding("exact gradients", bool(size == 0), f"errors of up to {size:.2g}")
    biased = np.abs(errors.mean(axis=0)) > 6 * errors.std(axis=0) / np.sqrt(rounds) + 1e-9
    detail = f"the mean error is {'over' if biased.any() else 'within'} six standard errors"
    yield Finding("unbiased gradients", not biased.any() if rounds >= 20 else None, detail)


def _check_aggregative(
    problem: AggregativeProblem, search: Callable[..., Finding], wrong: str, above: str
) -> Iterator[Finding]:
    def in_x(t: int, x: Array, y: Array) -> tuple[Array, Array]:
        nu = problem.aggregate(x)
        return _slope_test(
            lambda t, z: problem.loss(t, z, nu), lambda t, z: problem.gradient(t, z, nu)
        )(t, x, y)

    def in_nu(t: int, x: Array, y: Array) -> tuple[Array, Array]:
        return _slope_test(
            lambda t, v: problem.loss(t, x, v), lambda t, v: problem.aggregate_gradient(t, x, v)
        )(t, problem.feature(x), problem.feature(y))

    def total(t: int, x: Array) -> Array:
        return problem.loss(t, x, problem.aggregate(x)).sum(keepdims=True)

    feature = _slope_test(lambda t, x: problem.feature(x), lambda t, x: problem.feature_jacobian(x))
    yield search("gradient", in_x, wrong)
    yield search("aggregate gradient", in_nu, wrong)
    yield search("feature jacobian", feature, wrong)
    yield search("convex loss", _chord_test(total), f"the total {above}")


def _slope_test(function: Callable[..., Array], derivative: Callable[..., Array]) -> Test:
    """At the midpoint of x and y, along the segment: all of it lies in the domain."""

    def test(t: int, x: Array, y: Array) -> tuple[Array, Array]:
        middle, direction = (x + y) / 2, y - x
        here = function(t, middle)
        ahead = (function(t, middle + _STEP * direction) - here) / _STEP
        behind = (here - function(t, middle - _STEP * direction)) / _STEP
        claimed = np.einsum("n...p,np->n...", derivative(t, middle), direction)
        # At a kink, any slope between the two one-sided ones is right.
        error = np.maximum(claimed - np.maximum(ahead, behind), np.minimum(ahead, behind) - claimed)
        return error, 1e4 * abs(claimed) + abs(here)

    return test


def _chord_test(function: Callable[..., Array]) -> Test:
    def test(t: int, x: Array, y: Array) -> tuple[Array, Array]:
        left, right = function(t, x), function(t, y)
        return function(t, (x + y) / 2) - (left + right) / 2, abs(left) + abs(right)

    return test


def _search(name: str, test: Test, fault: str, samples: Samples) -> Finding:
    for t, x, y in samples:
        try:
            error, size = test(t, x, y)
        except ValueError as broken:  # a NaN or a wrong shape is a finding too
            return Finding(name, False, str(broken), witness={"round": t, "x": x, "y": y})
        failing = np.argwhere(error > 1e-8 * (size + size.mean()) + 1e-13)
        if len(failing):
            where, each_agent = tuple(failing[0]), len(error) == len(x)
            witness = {"round": t, "x": x, "y": y, "amount": float(error[where])}
            if each_agent:
                witness["agent"] = int(where[0])
            who = f", agent {where[0]}" if each_agent else ""
            detail = f"{fault}, by {error[where]:.2g} (round {t}{who})"
            return Finding(name, False, detail, witness=witness)
    return Finding(name, True, f"no fault at {len(samples)} sampled pairs of points")
