"""Tell whether a trace came from its algorithm, problem and network, by replaying some rounds."""

from typing import Any

import numpy as np

from ._game import Game
from ._trace import Trace
from .probing import agree, ask


def sampled_rounds(rounds: int) -> list[int]:
    """The first few, the last few, and some in between."""
    spread = np.linspace(0, rounds - 1, 12).astype(int).tolist()
    return sorted({*range(min(rounds, 12)), *range(max(rounds - 3, 0), rounds), *spread})


def state_at(trace: Trace, t: int, game: Game) -> Any:
    """Round t's state, as the algorithm's own named tuple."""
    if game.first is None:
        game.init(trace.x[0].copy())
    if game.shapes != {name: history.shape[1:] for name, history in trace.states.items()}:
        raise ValueError(
            f"the state of {game.name} has {_listed(game.shapes)}, but the trace has "
            f"{_listed({name: history.shape[1:] for name, history in trace.states.items()})}"
        )
    types = dict(zip(trace.states, trace._types))
    values = {k: np.array(v[t], dtype=types.get(k))[()] for k, v in trace.states.items()}
    return game.first._replace(**values)


def first_difference(trace: Trace) -> str:
    """Where a step, taken again, does not lead to the recorded state. Empty if it always does."""
    game = Game(trace.algorithm, trace.problem, trace.network)
    state_at(trace, 0, game)
    for t in sampled_rounds(trace.rounds - 1) if trace.rounds > 1 else ():
        state = state_at(trace, t, game)
        ask(game.guarded, "gradient", t, trace.x[t].copy())  # tells noise on ∇ψ the round
        for name, value in game.step(t, state)._asdict().items():
            before, after = trace.states[name][t : t + 2]
            scale = np.abs([trace.states[name][0], before]).max(initial=0.0)
            if not agree(np.append(after, scale), np.append(value, scale)):
                return f"the step of round {t} leads to another {name}"
    return ""


def _listed(shapes: dict[str, tuple[int, ...]]) -> str:
    return ", ".join(f"{name} {shape}" for name, shape in shapes.items())
