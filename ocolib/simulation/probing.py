"""Questions about a problem's callables that only calling them can answer."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from ..problems import AggregativeProblem
from ..support.checks import DOUBLE, Array, rounding, warn

VALUES = ("loss", "bifunction", "constraint", "feature")  # unlike gradients, these are never noisy
_SHARES = (-0.3, 0.2, 0.7, 1.1)


def ask(problem: Any, name: str, t: int, x: Array) -> Array:
    """Any of the callables at x, whatever other arguments it takes."""
    if name.startswith("feature"):
        return np.array(getattr(problem, name)(x))
    extra = [problem.aggregate(x)] if isinstance(problem, AggregativeProblem) else []
    if name == "bifunction":
        extra = [np.roll(x, 1, axis=-2)]
    return np.array(getattr(problem, name)(t, x, *extra))


def agree(a: Array, b: Array, tolerance: float = 1e-6) -> bool:
    """Whether two results are the same, up to the rounding of the largest number in them."""
    if a.shape != b.shape:
        return False
    largest = np.abs(a).max(initial=0.0, where=np.isfinite(a))
    return bool(np.all((np.abs(a - b) <= tolerance * largest) | (a == b) | (a != a) & (b != b)))


def check_repeatable(problem: Any, names: Iterable[str], cases: list[tuple[int, Array]]) -> None:
    """Refuse a function that gives another answer when it is asked the same question again."""
    for name in (name for name in problem._results if name in names):
        first = [ask(problem, name, t, x) for t, x in cases]
        for (t, x), before in zip(cases, first):
            if not agree(before, ask(problem, name, t, x)):
                raise unrepeatable(name, t)


def unrepeatable(name: str, t: int) -> ValueError:
    return ValueError(
        f"{name} returned something else when it was asked twice about round {t}, so there is no "
        "one score: it must depend on t and x alone. Keep each round's data, draw random data with "
        "oco.RandomRounds, and add noise to gradients with oco.noisy_gradients"
    )


def precision(problem: Any, x: Array) -> float:
    """The relative rounding error of the callables near x: float32's if one of them works in it."""
    wander = np.cos(np.arange(1, x.shape[1] + 1)) * np.where(x == 0, 1e-2, 1e-3 * x)
    if problem.shared:
        wander = wander * np.cos(np.arange(len(x)))[:, None]
    moved = cache(lambda share: problem.domain.project(x + share * wander))

    def error(name: str) -> float:
        for reach in (1, 1e3, 1e6) if name in VALUES else (1,):  # float32 may miss a short move
            seen = np.sort([ask(problem, name, 0, moved(reach * s)) for s in _SHARES], axis=0)
            # Data that fit in float32 are exact, and so are their signs and whole sums. Only
            # arithmetic is rounded, which shows in results that vary smoothly.
            varies = (np.diff(seen, axis=0) > 0).all(axis=0) & np.isfinite(seen).all(axis=0)
            if name not in VALUES:
                varies &= (seen * 16 % 1).any(axis=0)
            if varies.any():
                return rounding(seen[:, varies])
        return DOUBLE

    worst = DOUBLE
    for name in problem._results:
        with np.errstate(all="ignore"), suppress(ValueError, ArithmeticError):
            worst = max(worst, error(name))
    return worst


def takes_batches(problem: Any, name: str, cases: list[tuple[int, Array]]) -> bool:
    """Whether `batched=True` is true of this function, for these rounds and decisions."""
    if not problem.batched:
        return False
    together, alone = [], []
    for t, x in cases:
        batch, function = x[:, None].repeat(problem.agents, axis=1), getattr(problem, name)
        others = [np.broadcast_to(x[0] / 2 + x[-1] / 2, batch.shape)] * (name == "bifunction")
        results = function(t, batch, *others)
        for i in {0, t % len(x), len(x) - 1}:
            together.append(results[i])
            alone.append(function(t, batch[i], *(y[i] for y in others)))
    if not agree(np.array(alone), np.array(together), 1e-4):
        warn(
            f"the problem has batched=True, but {name} gives other values for a batch of points, "
            "so it is called point by point. Count its axes from the end, as in axis=-1"
        )
    return agree(np.array(alone), np.array(together), 1e-9)
