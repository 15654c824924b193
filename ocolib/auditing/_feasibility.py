"""Checks on where a decision may lie: the set, the constraints, and the optimum's travels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..comparators import _constraints, _program, _rows, _solvers, comparator
from ..metrics import _path_length, growth_rate
from ..problems import Problem
from ..sets import Ball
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


def check_constraints(problem: Problem, rounds: int, start: Array) -> Iterator[Finding]:
    sampled = sorted(set(np.linspace(0, rounds - 1, _SAMPLED_ROUNDS).astype(int).tolist()))
    scale = np.abs(_constraints(problem, 0, _rows(problem, start))).max() + 1e-6
    tolerance = 1e-5 * scale

    name = "feasible in each round"
    feasible = Finding(name, True, f"found a feasible point in {len(sampled)} sampled rounds")
    for t in sampled:
        found, ceiling, _ = _margin(problem, [t], start, scale, enough=-tolerance)
        if found < -tolerance:
            detail = f"in round {t} the best point found exceeds a constraint by {-found:.2g}"
            holds = False if ceiling < -tolerance else None
            feasible = Finding(name, holds, detail, witness={"round": t})
            break
    yield feasible

    x, binding = start, sampled
    for _ in range(8):  # widen the sample by the rounds that the point fails worst
        found, ceiling, x = _margin(problem, binding, x, scale)
        at = _rows(problem, x)
        slack = np.array([-_constraints(problem, t, at).max() for t in range(rounds)])
        worse = [int(t) for t in np.argsort(slack)[:30] if slack[t] < found - tolerance]
        if ceiling < -tolerance or not worse:
            break
        binding = binding + worse
    margin = float(slack.min())
    if margin > tolerance:
        detail = f"one point meets all {rounds} rounds' constraints with margin {margin:.2g}"
    elif margin >= -tolerance:
        detail = f"one point meets all {rounds} rounds' constraints, but with no margin"
    else:
        detail = f"no point was found that meets all {rounds} rounds' constraints"
    witness = {"x": x, "margin": margin}
    for name, least in (("feasible in all rounds", -tolerance), ("Slater", tolerance)):
        holds = True if margin > least else False if ceiling <= least else None
        yield Finding(name, holds, detail, witness=witness)


def _margin(
    problem: Problem, rounds: Sequence[int], x: Array, scale: float, enough: float = np.inf
) -> tuple[float, float, Array]:
    """The largest ε with g(x) ≤ −ε: the best found, a ceiling if g is convex, and the point.

    Ask for too much, minimize the squared shortfall, and lower the demand by what that shows to be
    out of reach (Morrison, Optimization by Least Squares).
    """
    real = _program(problem, [0], rounds, "")
    program = _tabulated(real, x)  # only for the search: margins are measured on the real one
    best, demand, ceiling = x, 10 * scale, np.inf

    def margin(point: Array) -> float:
        return float(-real.constraint(point).max())

    def shortfall(point: Array) -> Array:
        return np.maximum(program.constraint(point) + demand, 0)

    def slope(point: Array) -> Array:
        return (shortfall(point) @ program.jacobian(point)).reshape(point.shape)

    def step(point: Array, direction: Array, length: float) -> Array:
        return program.step(point - length * direction, point, 0)

    for _ in range(20):
        if margin(best) >= min(enough, demand - max(1e-3 * abs(demand), 1e-6 * scale)):
            break
        x, converged = _solvers._accelerated(slope, step, x, 1e-7 * np.abs(slope(x)).max(), 1500)
        best, missing = max(best, x, key=margin), shortfall(x)
        if missing.max() <= 1e-6 * scale:
            break
        demand -= missing @ missing / missing.sum()
        ceiling = demand if converged else ceiling
    return margin(best), ceiling, best


def _tabulated(program: _solvers.Program, x: Array) -> _solvers.Program:
    """Constraints that look affine, as one matrix: far quicker than a call for each round."""
    values, jacobian = program.constraint(x), program.jacobian(x)

    def affine(point: Array) -> Array:
        return values + jacobian @ (point - x).ravel()

    wander = np.cos(np.arange(x.size)).reshape(x.shape) * (1 + np.abs(x).max())
    for length in (1, -1, 10, -10):
        point = program.step(x + length * wander, x, 0)
        if not np.array_equal(program.jacobian(point), jacobian):
            return program
    return replace(program, constraint=affine, jacobian=lambda point: jacobian)


def check_path(problem: Problem, rounds: int) -> Finding:
    name = "sublinear path length"
    if rounds < 20:
        return Finding(name, None, "it takes 20 rounds or more to see a trend")
    try:
        best = comparator(problem, rounds, "dynamic")
    except (ValueError, RuntimeError) as failure:
        return Finding(name, None, str(failure).split(". ")[0])
    path = _path_length(problem, best)
    horizons = np.arange(rounds // 8, rounds)
    # Movement below this level is the solver's rounding.
    horizons = horizons[path[horizons] > 1e-6 * horizons * (1 + np.abs(best).max())]
    if len(horizons) < 2:
        return Finding(name, True, f"the optimum hardly moves in {rounds} rounds")
    exponent = growth_rate(horizons, path[horizons])
    detail = f"{path[-1]:.3g} in {rounds} rounds, growing like T^{abs(exponent):.1f}"
    return Finding(
        name, exponent < _NEARLY_LINEAR, detail, witness={"path": path, "exponent": exponent}
    )
