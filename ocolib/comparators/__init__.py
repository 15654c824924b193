"""The decisions that regret is measured against, found with hindsight.

`_solving` tries Newton's method and then cutting planes (`_kinks`). Whatever they find must pass
`_certificate`.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..problems import EquilibriumProblem, Problem
from ..simulation.guards import guard_problem
from ..simulation.probing import check_repeatable, precision
from ..support import lineage
from ..support.checks import DOUBLE, Array, count, floats, one_of, start_rows
from ..support.progress import progress
from ._certificate import excess
from ._margin import Margin, widest_margin
from ._program import Program
from ._region import Region
from ._solving import first_point, solve

__all__ = ["comparator"]


def comparator(problem: Problem, rounds: int, kind: str, x0: ArrayLike | None = None) -> Array:
    """The best decisions in hindsight: (rounds, dim) if shared, else (rounds, agents, dim).

    "dynamic" is each round's optimum (or equilibrium). "static" is the one decision with the least
    total loss among those that meet the constraints of *all* these rounds.

    The problem's own `dynamic_optimum` or `static_optimum` is used if it has one. Otherwise a
    numerical solver is, which needs convex (or monotone) functions. They may have kinks, or be
    singular at the boundary. Each of its answers is certified to be optimal and feasible.

    Parameters
    ----------
    x0
        Where the solver starts: (dim,) or (agents, dim). It is needed only if the functions are
        undefined both near 0 and in the middle of the domain.

    Raises
    ------
    ValueError
        If no decision meets the constraints.
    RuntimeError
        If no answer can be certified. The message says what would help.
    """
    one_of("kind", kind, "static", "dynamic")
    rounds = count("rounds", rounds)
    problem = guard_problem(lineage.exact_problem(problem), finite=False)
    shape, start = decision_shape(problem), _start(problem, x0)
    if kind == "static" and isinstance(problem, EquilibriumProblem):
        raise TypeError("an equilibrium problem has no static comparator: use 'dynamic'")
    given = lineage.shortcut(problem, f"{kind}_optimum")
    if given and kind == "static":
        return np.repeat(_sized("static_optimum", given(rounds), shape)[None], rounds, axis=0)

    sequence = np.empty((rounds, *shape))
    if given:
        for t in progress(rounds, "comparator"):
            sequence[t] = _sized(f"dynamic_optimum({t})", given(t), shape)
        return sequence
    with np.errstate(all="ignore"):  # the solver looks at points where a function is undefined
        program, best = _first_program(problem, start), start
        if kind == "static":
            sequence[:] = _best_fixed(program, rounds, best).reshape(shape)
        for t in progress(rounds, "comparator") if kind == "dynamic" else ():
            best = solve(replace(program, scored=[t], binding=[t]), best, f"round {t}")
            sequence[t] = best.reshape(shape)
    return sequence


def decision_shape(problem: Problem) -> tuple[int, ...]:
    return (problem.dim,) if problem.shared else (problem.agents, problem.dim)


def margin(
    problem: Problem, rounds: Sequence[int], x: Array, unit: float, eps: float, enough: float
) -> Margin:
    """Search from x for the largest ε with g ≤ −ε in all these rounds, until it is `enough`."""
    with np.errstate(all="ignore"):
        problem = guard_problem(problem, finite=False)
        program = Program(problem, Region(problem), (), rounds, eps)
        start = first_point(program, _start(problem, x), f"rounds {rounds}")
        found, ceiling, best = widest_margin(
            program, start, np.full(len(start.constraints), unit), enough / unit
        )
    return Margin(found * unit, ceiling * unit, program.rows(best))


def _sized(name: str, value: Any, shape: tuple[int, ...]) -> Array:
    best = floats(name, value)
    if best.shape != shape:
        raise ValueError(f"{name} must return shape {shape}, not {best.shape}")
    return best


def _start(problem: Problem, x0: ArrayLike | None) -> Array:
    x = problem.domain.project(start_rows(0.0 if x0 is None else x0, (problem.agents, problem.dim)))
    return x.mean(axis=0, keepdims=True) if problem.shared else x


def _first_program(problem: Problem, x0: Array) -> Program:
    program = Program(problem, Region(problem), [0], [0], DOUBLE)
    rows = program.rows(first_point(program, x0, "round 0").x)
    check_repeatable(problem, problem._results, [(0, rows)])
    return replace(program, eps=precision(problem, rows))


def _best_fixed(program: Program, rounds: int, best: Array) -> Array:
    """Few rounds' constraints bind, so add the most violated rounds until none is left."""
    program, label = replace(program, scored=range(rounds)), f"all {rounds} rounds at once"

    def violation(t: int) -> float:
        values = program.constraints(best, [t])
        if np.all(values.sum(axis=1) <= 0):
            return 0.0
        worst = excess(program, best, values, program.jacobian(best, [t])).max()
        return np.inf if np.isnan(worst) else worst

    while True:
        best = solve(program, best, label)
        if not program.problem.constrained:
            return best
        scores = np.array([0.0 if t in program.binding else violation(t) for t in range(rounds)])
        worst = [int(t) for t in np.argsort(-scores)[:10] if scores[t] > 1]
        if not worst:
            return best
        program = replace(program, binding=[*program.binding, *worst])
