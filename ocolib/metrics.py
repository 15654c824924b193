"""Loss, regret, violation and path length, as each kind of problem's paper defines them.

Each curve is summed over rounds first; a mean or maximum over agents comes last.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import comparators
from .bregman import ElasticNet
from .problems import AggregativeProblem, ConsensusProblem, EquilibriumProblem, Problem
from .simulation import Trace
from .simulation.guards import guard_problem
from .simulation.probing import check_repeatable, takes_batches
from .support.checks import Array, count, floats, instance, one_of
from .support.lineage import exact_problem
from .support.progress import progress

__all__ = ["growth_rate", "loss", "path_length", "regret", "static_regret_at", "violation"]

_BATCH_NUMBERS = 2**22


def loss(trace: Trace) -> Array:
    """The accumulated loss, regularizer included: (rounds,).

    Where the decision is shared, each agent's point is scored on everyone's mean loss, and the
    scores are averaged. An equilibrium problem has no loss.
    """
    problem = _problem(trace, "loss", "feature")
    if isinstance(problem, EquilibriumProblem):
        raise TypeError("an equilibrium problem has no loss: use oco.regret(trace, 'dynamic')")
    return _costs(problem, trace.x).cumsum()


def regret(trace: Trace, comparator: str | ArrayLike) -> Array:
    """The accumulated regret: (rounds,).

    `comparator` is "static", "dynamic", or an array such as `oco.comparator` returns (or one
    decision, for all rounds). "static" is the best fixed decision for the *whole* run, so only the
    last entry is a static regret: for earlier horizons see `static_regret_at`.
    """
    problem = _problem(trace, "loss", "feature", "bifunction")
    best = _comparator(trace, comparator)
    if isinstance(problem, EquilibriumProblem):
        problem = _with_true_batched(problem, "bifunction", trace.x)
        gaps = [
            -_for_everyone(problem, problem.bifunction, t, x, best[t]).sum(axis=1)
            for t, x in _rounds(trace.x)
        ]
        return np.cumsum(gaps, axis=0).max(axis=1)
    return (_costs(problem, trace.x) - _comparator_costs(trace, best)).cumsum()


def static_regret_at(trace: Trace, horizons: ArrayLike) -> Array:
    """The static regret after each number of rounds in `horizons`, each with its own comparator."""
    accumulated, regrets = loss(trace), []
    for horizon in np.atleast_1d(horizons):
        if count("each of horizons", horizon) > trace.rounds:
            raise ValueError(f"horizons holds {horizon}, but the trace has {trace.rounds} rounds")
        best = comparators.comparator(trace.problem, horizon, "static", trace.x[horizon - 1])
        regrets.append(accumulated[horizon - 1] - _comparator_costs(trace, best).sum())
    return np.array(regrets)


def violation(trace: Trace, kind: str = "net") -> Array:
    """The constraint violation: (rounds,). All zeros if there is no constraint.

    "net" is ‖[Σ_t g]₊‖, where slack in one round pays for excess in another.
    "cumulative" is Σ_t ‖[g]₊‖, where it does not.
    """
    one_of("kind", kind, "net", "cumulative")
    problem = _problem(trace, "constraint")
    curve = np.zeros(trace.rounds)
    if not problem.constrained:
        return curve
    problem = _with_true_batched(problem, "constraint", trace.x)
    total: Any = 0.0
    for t, x in _rounds(trace.x):
        g = _scored_constraints(problem, t, x)
        total = total + (g if kind == "net" else _excess(g))
        scores = _excess(total) if kind == "net" else total
        curve[t] = scores.sum() / len(x) if isinstance(problem, ConsensusProblem) else scores.max()
    return curve


def path_length(trace: Trace, comparator: str | ArrayLike = "dynamic") -> Array:
    """How far the comparator has moved by each round: (rounds,), starting at 0.

    A move's length is Σ_i ‖Δx_i‖ in a coupled problem, and ‖Δx‖ of the whole decision otherwise.
    """
    return path_of(_problem(trace), _comparator(trace, comparator))


def growth_rate(horizons: ArrayLike, values: ArrayLike) -> float:
    """The exponent a of the best fit values ≈ C · horizonsᵃ: the slope on log-log axes."""
    horizons, values = floats("horizons", horizons), floats("values", values)
    if horizons.ndim != 1 or horizons.shape != values.shape or len(set(horizons)) < 2:
        raise ValueError("horizons and values must be equally long, with two or more horizons")
    if min(horizons.min(), values.min()) <= 0:
        raise ValueError("horizons and values must be positive to have a slope on log-log axes")
    return float(np.polyfit(np.log(horizons), np.log(values), 1)[0])


def _problem(trace: Trace, *used: str) -> Any:
    """The trace's problem, once the functions that will be `used` have proved to be repeatable."""
    instance("trace", trace, Trace, "the result of oco.run")
    problem = guard_problem(trace.problem)
    check_repeatable(problem, used, _samples(trace.x))
    trace.check_unchanged(used)
    return problem


def _samples(decisions: Array) -> list[tuple[int, Array]]:
    last = len(decisions) - 1
    return [(t, decisions[t]) for t in sorted({0, min(1, last), last // 2, last})]


def _with_true_batched(problem: Any, name: str, decisions: Array) -> Any:
    if problem.shared and decisions.shape[1] > 1:
        object.__setattr__(problem, "batched", takes_batches(problem, name, _samples(decisions)))
    return problem


def _rounds(decisions: Array) -> Iterator[tuple[int, Array]]:
    return ((t, decisions[t]) for t in progress(len(decisions), "scoring"))


def _comparator(trace: Trace, comparator: str | ArrayLike) -> Array:
    if isinstance(comparator, str):
        one_of("comparator", comparator, "static", "dynamic")
        start = trace.x[-1 if comparator == "static" else 0]
        return comparators.comparator(trace.problem, trace.rounds, comparator, start)
    best, shape = floats("comparator", comparator), comparators.decision_shape(trace.problem)
    if best.shape not in (shape, (trace.rounds, *shape)):
        raise ValueError(f"comparator must have shape {(trace.rounds, *shape)}, not {best.shape}")
    return np.broadcast_to(best, (trace.rounds, *shape))


def path_of(problem: Problem, best: Array) -> Array:
    """`path_length`, for decisions that come with no trace."""
    moves = np.diff(best, axis=0, prepend=best[:1])
    if problem.shared or isinstance(problem, AggregativeProblem):
        moves = moves.reshape(len(best), 1, -1)
    return np.linalg.norm(moves, axis=-1).sum(axis=1).cumsum()


def _for_everyone(
    problem: Problem, function: Callable[..., Array], t: int, *points: Array
) -> Array:
    """result[i, j] is agent j's function at row i of the first of `points`; others are fixed."""
    x, n = points[0], problem.agents
    if not problem.batched or len(x) == 1:
        fixed = [np.tile(y, (n, 1)) for y in points[1:]]
        return np.array([function(t, row[None].repeat(n, axis=0), *fixed) for row in x])
    batch, results = max(1, _BATCH_NUMBERS // (n * problem.dim)), []
    for start in range(0, len(x), batch):
        rows = x[start : start + batch, None].repeat(n, axis=1)
        results.append(function(t, rows, *(np.broadcast_to(y, rows.shape) for y in points[1:])))
    return results[0] if len(results) == 1 else np.concatenate(results)


def _costs(problem: Any, decisions: Array) -> Array:
    """Each round's loss, for decisions of shape (rounds, points, dim)."""
    rounds = _rounds(decisions)
    if isinstance(problem, AggregativeProblem):
        return np.array([problem.loss(t, x, problem.aggregate(x)).sum() for t, x in rounds])
    if problem.shared:
        problem = _with_true_batched(problem, "loss", decisions)
        sums = [_for_everyone(problem, problem.loss, t, x).sum() for t, x in rounds]
        costs = np.array(sums) / problem.agents
    else:
        costs = np.array([problem.loss(t, x).sum() for t, x in rounds])
    if isinstance(problem.regularizer, ElasticNet):
        costs += problem.regularizer(decisions).sum(axis=1)
    elif problem.regularizer:
        each = map(problem.regularizer_at, range(len(decisions)))
        costs += [r(x).sum() if r else 0.0 for r, x in zip(each, decisions)]
    return costs / decisions.shape[1] if problem.shared else costs


def _comparator_costs(trace: Trace, best: Array) -> Array:
    problem = guard_problem(exact_problem(trace.problem))
    return _costs(problem, best[:, None] if problem.shared else best)


def _scored_constraints(problem: Any, t: int, x: Array) -> Array:
    """The constraint vector of each decision that is scored: one row, or one for each agent."""
    if not problem.shared:
        return problem.constraint(t, x).sum(axis=0, keepdims=True)
    g = _for_everyone(problem, problem.constraint, t, x)
    return g.sum(axis=1) if isinstance(problem, EquilibriumProblem) else g.reshape(len(x), -1)


def _excess(g: Array) -> Array:
    positive = np.maximum(g, 0)
    return np.sqrt(np.vecdot(positive, positive))
