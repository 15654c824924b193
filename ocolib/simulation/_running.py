"""The loop over rounds: recorded by `run`, continued by `extend`, or without end in `play`."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..network import Network
from ..problems import Problem
from ..support.checks import Array, all_finite, count, number
from ..support.progress import progress as _progress
from ._game import QUIET, Game, start
from ._replay import first_difference, state_at
from ._trace import Trace
from .guards import try_every_callable


def run(
    algorithm: Any,
    problem: Problem,
    network: Network | None = None,
    rounds: int = 1000,
    x0: ArrayLike | None = None,
    *,
    memory_limit: float = 2e9,
    progress: bool = True,
) -> Trace:
    """Play `rounds` rounds, numbered from 0, and record the state as each is played.

    Parameters
    ----------
    algorithm
        Any object with `init(x, problem, network)` and `step(t, state, problem, network)`, which
        both return a named tuple with the decisions in `x`. See `Algorithm`.
    network
        May be left out for one agent, or for a central method.
    x0
        The start: (agents, dim), or (dim,) for all alike. By default the projection of 0.
    memory_limit
        In bytes. A larger trace is refused before the run.
    progress
        Whether a slow run shows a progress bar.
    """
    rounds, memory_limit = count("rounds", rounds), number("memory_limit", memory_limit)
    game, x = Game(algorithm, problem, network), start(x0, problem)
    with np.errstate(**QUIET):
        _check_memory(rounds * x.nbytes, memory_limit, rounds)
        opening = (problem, x.copy(), try_every_callable(game.guarded, x))
        state = game.init(x)
        first = {name: np.array([value], dtype=float) for name, value in state._asdict().items()}
        trace = Trace(algorithm, problem, game.network, first, _opening=opening)
        return _continue(game, trace, state, rounds, memory_limit, progress)


def play(
    algorithm: Any, problem: Problem, network: Network | None = None, x0: ArrayLike | None = None
) -> Iterator[Any]:
    """Yield the state of round 0, 1, 2, … for ever, and store nothing. The arguments are `run`'s.

    A round's feedback is asked for only when you take the next state, so it can come from live
    data. The exceptions are the algorithm's own: see the reference.
    """
    game, x = Game(algorithm, problem, network), start(x0, problem)
    check_steps = getattr(algorithm, "check_steps", lambda rounds: None)

    def states() -> Iterator[Any]:
        with np.errstate(**QUIET):
            state = game.init(x.copy())
            game.check_run(state, 1)
        for t in itertools.count():
            for name, value in zip(state._fields, state):
                if not all_finite(value):
                    raise _diverged(name, t)
            yield state._make(v.copy() if isinstance(v, np.ndarray) else v for v in state)
            with np.errstate(**QUIET):
                if t == 0:
                    try_every_callable(game.guarded, x)
                check_steps(range(t, t + 1))
                state = game.step(t, state)
            game.channel.widths.pop(t, None)
            if t == 999 and not game.network.period:
                game.warn_if_disconnected("never connects in its first 1000 rounds")

    return states()


def extend(trace: Trace, rounds: int, memory_limit: float, progress: bool) -> Trace:
    rounds, memory_limit = count("rounds", rounds), number("memory_limit", memory_limit)
    if rounds < trace.rounds:
        raise ValueError(
            f"rounds is the new length in all, so it must be at least {trace.rounds}, not {rounds}"
        )
    game, last = Game(trace.algorithm, trace.problem, trace.network), trace.rounds - 1
    with np.errstate(**QUIET):
        if difference := first_difference(trace):
            raise ValueError(
                f"the run cannot be extended, as it does not repeat: {difference}. An algorithm "
                "must keep all that it remembers in its state, and functions must depend on t and "
                "x alone: draw random data with oco.RandomRounds"
            )
        state = state_at(trace, last, game)
        game.channel.widths.clear()
        game.channel.widths.update(enumerate(trace._widths))
        return _continue(game, trace, state, rounds, memory_limit, progress)


def _continue(
    game: Game, trace: Trace, state: Any, rounds: int, memory_limit: float, progress: bool
) -> Trace:
    """Play on from `state`, which is the trace's last."""
    done = trace.rounds
    _check_memory(rounds * sum(v[0].nbytes for v in trace.states.values()), memory_limit, rounds)
    states = {name: np.empty((rounds, *old.shape[1:])) for name, old in trace.states.items()}
    for name, old in trace.states.items():
        states[name][:done] = old
    game.check_run(state, rounds)

    histories = list(states.values())
    for k in _progress(rounds - done, game.name, progress):
        try:
            state = game.step(done - 1 + k, state)
        except Exception:
            _check_finite(states, done + k)
            raise
        for history, value in zip(histories, state):
            history[done + k] = value

    _check_finite(states, rounds)
    if not game.network.period and rounds > 1:
        game.channel.recall(range(done - 1))
        game.warn_if_disconnected(f"never connects in these {rounds} rounds")
    widths = [game.channel.widths.get(t, 0) for t in range(rounds)]
    types = tuple(np.asarray(value).dtype.name for value in state)
    return replace(trace, states=states, _widths=widths, _types=types)


def _check_memory(size: float, limit: float, rounds: int) -> None:
    if size > limit:
        raise ValueError(
            f"a trace of {rounds:,} rounds needs at least {size / 1e6:,.1f} MB of memory, over the "
            f"memory_limit of {limit / 1e6:,.1f} MB: lower rounds or raise memory_limit"
        )


def _check_finite(states: dict[str, Array], rounds: int) -> None:
    broken = [
        (np.isfinite(history[:rounds]).reshape(rounds, -1).all(axis=1).argmin(), name)
        for name, history in states.items()
        if not all_finite(history[:rounds])
    ]
    if broken:
        t, name = min(broken)
        raise _diverged(name, t)


def _diverged(name: str, t: Any) -> ValueError:
    return ValueError(f"the run diverged: {name} is NaN or infinite in round {t}")
