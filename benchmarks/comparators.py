"""One round's comparator on smooth problems, beside building and solving that round in cvxpy."""

from collections.abc import Callable, Iterator
from typing import Any

import cvxpy as cp
import numpy as np
from scipy.special import expit
from timing import Ratio, best_seconds

import ocolib as oco

Pair = tuple[oco.problems.Problem, Callable[[], Any]]  # the problem, and a builder of cvxpy's


def charging(cars: int, wear: float) -> Pair:
    """Each car needs some energy within 24 slots, and they share a feeder."""
    price, need = np.random.default_rng(0).uniform(0.019, 0.035, 24), np.linspace(8, 16, cars)
    problem = oco.CoupledProblem(
        agents=cars,
        dim=24,
        domain=oco.BudgetBox(0, 4, need, 2 * need),
        loss=lambda t, x: x @ price + wear * (x**2).sum(axis=1),
        gradient=lambda t, x: price + 2 * wear * x,
        constraint=lambda t, x: x - 1,
        jacobian=lambda t, x: np.broadcast_to(np.eye(24), (cars, 24, 24)),
    )

    def model() -> Any:
        x = cp.Variable((cars, 24))
        cost = cp.sum(x @ price) + (wear * cp.sum_squares(x) if wear else 0)
        own = [x >= 0, x <= 4, cp.sum(x, 1) >= need, cp.sum(x, 1) <= 2 * need]
        return cp.Problem(cp.Minimize(cost), [*own, cp.sum(x, 0) <= cars])

    return problem, model


def dispatch(generators: int) -> Pair:
    """Quadratic costs, and supply equal to demand."""
    a, b = np.random.default_rng(0).uniform([0.01, 1], [0.07, 3], (generators, 2)).T
    signs = np.array([1.0, -1.0])
    problem = oco.CoupledProblem(
        agents=generators,
        dim=1,
        domain=oco.Box(0, 80),
        loss=lambda t, x: a * x[:, 0] ** 2 + b * x[:, 0],
        gradient=lambda t, x: 2 * a[:, None] * x + b[:, None],
        constraint=lambda t, x: (x - 40) * signs,
        jacobian=lambda t, x: np.broadcast_to(signs[:, None], (generators, 2, 1)),
    )

    def model() -> Any:
        x = cp.Variable(generators)
        rules = [x >= 0, x <= 80, cp.sum(x) == 40 * generators]
        return cp.Problem(cp.Minimize(a @ cp.square(x) + b @ x), rules)

    return problem, model


def rates(flows: int) -> Pair:
    """Log utilities on one link."""
    w = np.random.default_rng(0).uniform(1, 3, (flows, 1))
    problem = oco.CoupledProblem(
        agents=flows,
        dim=1,
        domain=oco.Box(0, 1),
        loss=lambda t, x: -(w * np.log(x))[:, 0],
        gradient=lambda t, x: -w / x,
        constraint=lambda t, x: x - 1 / 3,
        jacobian=lambda t, x: np.ones((flows, 1, 1)),
    )

    def model() -> Any:
        x = cp.Variable(flows)
        return cp.Problem(cp.Minimize(-w[:, 0] @ cp.log(x)), [x <= 1, cp.sum(x) <= flows / 3])

    return problem, model


def classifier(agents: int, dim: int) -> Pair:
    """Logistic regression, with one example for each agent."""
    A = np.random.default_rng(0).normal(size=(agents, dim))
    problem = oco.ConsensusProblem(
        agents=agents,
        dim=dim,
        domain=oco.Box(-5, 5),
        loss=lambda t, x: np.logaddexp(0, np.vecdot(A, x)),
        gradient=lambda t, x: A * expit(np.vecdot(A, x))[:, None],
    )

    def model() -> Any:
        x = cp.Variable(dim)
        return cp.Problem(cp.Minimize(cp.sum(cp.logistic(A @ x))), [x >= -5, x <= 5])

    return problem, model


def measure() -> Iterator[Ratio]:
    cases = {f"dispatch, {n:,} generators": dispatch(n) for n in (3, 2400)}
    cases |= {f"log utilities, {n:,} flows": rates(n) for n in (3, 2400)}
    cases |= {f"linear charging, {n} cars × 24": charging(n, 0) for n in (5, 100)}
    cases |= {f"quadratic charging, {n} cars × 24": charging(n, 0.002) for n in (5, 100)}
    cases |= {"logistic regression, dimension 20": classifier(200, 20)}
    for name, (problem, model) in cases.items():
        best = oco.comparator(problem, 1, "dynamic")[0]
        loss = problem.loss(0, np.broadcast_to(best, (problem.agents, problem.dim))).sum()
        np.testing.assert_allclose(loss, model().solve(cp.CLARABEL), rtol=1e-6)
        ours, theirs = best_seconds(
            lambda problem=problem: oco.comparator(problem, 1, "dynamic"),
            lambda model=model: model().solve(),
        )
        yield Ratio(name, f"{ours * 1e3:.1f} ms, {theirs * 1e3:.1f} ms", ours / theirs, 2)
