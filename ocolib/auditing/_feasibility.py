"""Checks on where a decision may lie: the set, the constraints, and the optimum's travels."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..comparators import comparator, margin
from ..metrics import growth_rate, path_of
from ..problems import ConsensusProblem, Problem
from ..sets import Ball
from ..sets.outline import outline
from ..support.checks import Array
from ._report import Finding

_SAMPLED_ROUNDS = 8
_NEARLY_LINEAR = 0.8  # over a few hundred rounds, a linear path can fit an exponent this low


def check_bounded(problem: Problem) -> Finding:
    from scipy.optimize import linprog

    domain, bounded = problem.domain, True
    if not isinstance(domain, Ball):
        try:
            A, b = domain._halfspaces((problem.agents, problem.dim))
        except TypeError:
            return Finding("bounded set", None, "a set of your own cannot be checked")
        # A x ≤ b is bounded exactly if the rows span the space and balance with positive weights.
        for finite in {tuple(np.flatnonzero(np.isfinite(limits))) for limits in b}:
            rows = A[list(finite)]
            bounded &= len(rows) > problem.dim and np.linalg.matrix_rank(rows) == problem.dim
            if bounded:
                zeros = np.zeros(problem.dim)
                bounded = linprog(0 * rows[:, 0], A_eq=rows.T, b_eq=zeros, bounds=(1, None)).success
    detail = f"{domain!r} is {'bounded' if bounded else 'unbounded'}"
    return Finding("bounded set", bool(bounded), detail, exact=True)


def check_constraints(problem: Problem, rounds: int, start: Array, eps: float) -> Iterator[Finding]:
    sampled = sorted(set(np.linspace(0, rounds - 1, _SAMPLED_ROUNDS).astype(int).tolist()))
    scale = float(np.abs(_constraints(problem, 0, start)).max()) or 1.0
    tolerance = max(1e-5, 100 * eps) * scale

    name = "feasible in each round"
    feasible = Finding(name, True, f"found a feasible point in {len(sampled)} sampled rounds")
    for t in sampled:
        found, ceiling, _ = margin(problem, [t], start, scale, eps, enough=-tolerance)
        if found < -tolerance:
            detail = f"in round {t} the best point found exceeds a constraint by {-found:.2g}"
            holds = False if ceiling < -tolerance else None
            feasible = Finding(name, holds, detail, witness={"round": t})
            break
    yield feasible

    x, binding = start, sampled
    for _ in range(8):  # widen the sample by the rounds that the point fails worst
        found, ceiling, x = margin(problem, binding, x, scale, eps, enough=10 * scale)
        slack = np.array([-_constraints(problem, t, x).max() for t in range(rounds)])
        worse = [int(t) for t in np.argsort(slack)[:30] if slack[t] < found - tolerance]
        if ceiling < -tolerance or not worse:
            break
        binding = binding + worse
    least_slack = float(slack.min())
    if least_slack > tolerance:
        detail = f"one point meets all {rounds} rounds' constraints with margin {least_slack:.2g}"
    elif least_slack >= -tolerance:
        detail = f"one point meets all {rounds} rounds' constraints, but with no margin"
    else:
        detail = f"no point was found that meets all {rounds} rounds' constraints"
    witness = {"x": x[0] if problem.shared else x, "margin": least_slack}
    for name, least in (("feasible in all rounds", -tolerance), ("Slater", tolerance)):
        holds = True if least_slack > least else False if ceiling <= least else None
        yield Finding(name, holds, detail, witness=witness)


def _constraints(problem: Any, t: int, x: Array) -> Array:
    """What must not be positive, when the agents play the rows of x."""
    g = problem.constraint(t, x)
    return g if isinstance(problem, ConsensusProblem) else g.sum(axis=0)


def check_path(problem: Problem, rounds: int) -> Finding:
    name = "sublinear path length"
    if rounds < 20:
        return Finding(name, None, "it takes 20 rounds or more to see a trend")
    try:
        best = comparator(problem, rounds, "dynamic")
    except (ValueError, RuntimeError) as failure:
        return Finding(name, None, str(failure).split(". ")[0])
    path = path_of(problem, best)
    horizons = np.arange(rounds // 8, rounds)
    # Movement below this level is the solver's rounding.
    lo, hi, *_ = outline(problem.domain, (problem.agents, problem.dim))
    size = min((hi - lo).max(), 1) + np.abs(best).max()
    horizons = horizons[path[horizons] > 1e-6 * horizons * size]
    if len(horizons) < 2:
        return Finding(name, True, f"the optimum hardly moves in {rounds} rounds")
    exponent = growth_rate(horizons, path[horizons])
    detail = f"{path[-1]:.3g} in {rounds} rounds, growing like T^{abs(exponent):.1f}"
    return Finding(
        name, exponent < _NEARLY_LINEAR, detail, witness={"path": path, "exponent": exponent}
    )
