"""The decisions that regret is measured against, found with hindsight."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..bregman import ElasticNet
from ..problems import AggregativeProblem, ConsensusProblem, EquilibriumProblem, Problem
from ..simulation.guards import guard_problem
from ..support.checks import Array, count, floats, one_of
from ..support.progress import progress
from . import _solvers

__all__ = ["comparator"]


def comparator(problem: Problem, rounds: int, kind: str) -> Array:
    """The best decisions in hindsight: (rounds, dim) if shared, else (rounds, agents, dim).

    "dynamic" is each round's optimum (or equilibrium). "static" is the one decision with the least
    total loss among those that meet the constraints of *all* these rounds.

    The problem's own `dynamic_optimum` or `static_optimum` is used if it has one. Otherwise a
    numerical solver is, which assumes convex (or monotone) and smooth functions.

    Raises
    ------
    ValueError
        If no decision meets the constraints.
    RuntimeError
        If the solver does not converge.
    """
    one_of("kind", kind, "static", "dynamic")
    rounds = count("rounds", rounds)
    problem = guard_problem(getattr(problem, "exact", None) or problem)
    shape = _decision_shape(problem)
    if kind == "static":
        if isinstance(problem, EquilibriumProblem):
            raise TypeError("an equilibrium problem has no static comparator: use 'dynamic'")
        if problem.static_optimum:
            best = _sized("static_optimum", problem.static_optimum(rounds), shape)
        else:
            best = _best_fixed(problem, rounds)
        return np.repeat(best[None], rounds, axis=0)

    sequence, best = np.empty((rounds, *shape)), _origin(problem)
    for t in progress(rounds, "comparator"):
        if problem.dynamic_optimum:
            best = _sized(f"dynamic_optimum({t})", problem.dynamic_optimum(t), shape)
        else:
            best = _solvers.solve(_program(problem, [t], [t], f"round {t}"), best)
        sequence[t] = best
    return sequence


def _decision_shape(problem: Problem) -> tuple[int, ...]:
    return (problem.dim,) if problem.shared else (problem.agents, problem.dim)


def _sized(name: str, value: Any, shape: tuple[int, ...]) -> Array:
    best = floats(name, value)
    if best.shape != shape:
        raise ValueError(f"{name} must return shape {shape}, not {best.shape}")
    return best


def _origin(problem: Problem) -> Array:
    x = problem.domain.project(np.zeros((problem.agents, problem.dim)))
    return x[0] if problem.shared else x


def _rows(problem: Problem, decision: Array) -> Array:
    return decision[None].repeat(problem.agents, axis=0) if problem.shared else decision


def _constraints(problem: Any, t: int, x: Array) -> Array:
    g = problem.constraint(t, x)
    return g.ravel() if isinstance(problem, ConsensusProblem) else g.sum(axis=0)


def _best_fixed(problem: Problem, rounds: int) -> Array:
    """Few rounds' constraints bind, so add the most violated rounds until none is left."""
    best, binding = _origin(problem), [0]
    while True:
        program = _program(problem, range(rounds), binding, f"all {rounds} rounds at once")
        best = _solvers.solve(program, best)
        if not problem.constrained:
            return best
        x = _rows(problem, best)
        excess = np.array([_constraints(problem, t, x).max(initial=0.0) for t in range(rounds)])
        tolerated = max(1e-9, excess[binding].max())
        worst = [int(t) for t in np.argsort(-excess)[:10] if excess[t] > tolerated]
        if not worst:
            return best
        binding = binding + worst


def _program(
    problem: Any, scored: Sequence[int], binding: Sequence[int], label: str
) -> _solvers.Program:
    """Minimize the mean loss of the rounds `scored`, within the constraints of rounds `binding`."""
    aggregative = isinstance(problem, AggregativeProblem)
    regularizer = getattr(problem, "regularizer", None) or ElasticNet()
    terms = len(scored) * (problem.agents if problem.shared else 1)

    def value(decision: Array) -> float:
        x = _rows(problem, decision)
        extra = [problem.aggregate(x)] if aggregative else []
        return np.sum([problem.loss(t, x, *extra) for t in scored]) / terms

    def gradient(decision: Array) -> Array:
        x = _rows(problem, decision)
        each = problem.total_gradient if aggregative else problem.gradient
        total = sum((each(t, x) for t in scored), np.zeros_like(x)) / terms
        return total.sum(axis=0) if problem.shared else total

    def constraint(decision: Array) -> Array:
        if not problem.constrained:
            return np.zeros(0)
        return np.concatenate([_constraints(problem, t, _rows(problem, decision)) for t in binding])

    def jacobian(decision: Array) -> Array:
        if not problem.constrained:
            return np.zeros((0, decision.size))
        J = np.array([problem.jacobian(t, _rows(problem, decision)) for t in binding])
        if isinstance(problem, EquilibriumProblem):
            J = J.sum(axis=1)
        elif not problem.shared:
            J = J.swapaxes(1, 2)
        return J.reshape(-1, decision.size)

    return _solvers.Program(
        value=None if isinstance(problem, EquilibriumProblem) else value,
        gradient=gradient,
        constraint=constraint,
        jacobian=jacobian,
        regularizer=regularizer,
        domain=problem.domain,
        rows=(problem.agents, problem.dim),
        label=label,
    )
