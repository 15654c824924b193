"""The record of a run."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from ..network import Network
from ..problems import Problem
from ..support.checks import Array
from .probing import VALUES, agree, ask, unrepeatable

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """The record of a run. `trace["mu"][t]` is the state variable `mu` as round t is played."""

    algorithm: Any
    problem: Problem
    network: Network
    states: dict[str, Array]
    _widths: list[int] = field(default_factory=list)  # numbers sent over a link, by round
    _types: tuple[str, ...] = ()  # of the last state's variables: `states` holds only floats
    _opening: tuple[Any, Array, dict[str, Array]] | None = None  # a problem, a point, its answers

    @property
    def x(self) -> Array:
        """The decisions: (rounds, agents, dim)."""
        return self.states["x"]

    @property
    def rounds(self) -> int:
        return len(self.x)

    def __getitem__(self, name: str) -> Array:
        if name not in self.states:
            raise KeyError(f"the state has no {name!r}; it has {', '.join(self.states)}")
        return self.states[name]

    @cached_property
    def sent(self) -> Array:
        """How many numbers have crossed a link, summed over rounds: (rounds,)."""
        each = [width and width * self.network.links(t) for t, width in enumerate(self._widths)]
        return np.cumsum(each, dtype=float)

    def extended(self, rounds: int, *, memory_limit: float = 2e9, progress: bool = True) -> "Trace":
        """A new trace of `rounds` rounds in all, equal to one run of that length."""
        from ._running import extend

        return extend(self, rounds, memory_limit, progress)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the trace to this file, as .npz, for `oco.load_trace`. Functions are not stored.

        An earlier file is replaced only once the new one is whole.
        """
        from ._file import save

        save(self, path)

    def check_unchanged(self, names: Iterable[str] = VALUES) -> None:
        """Raises if one of these functions no longer says about round 0 what it said then."""
        if self._opening and self._opening[0] is self.problem:
            _, x, answers = self._opening
            for name in (name for name in names if name in answers):
                if not agree(answers[name], ask(self.problem, name, 0, x.copy())):
                    raise unrepeatable(name, 0)

    def to_frame(self) -> "pd.DataFrame":
        """One row for each round and agent, and one column for each coordinate: x_0, x_1, …"""
        import pandas as pd

        rounds, agents = self.x.shape[:2]
        columns: dict[str, Any] = {
            "round": np.repeat(np.arange(rounds), agents),
            "agent": np.tile(np.arange(agents), rounds),
        }
        for name, values in self.states.items():
            if values.shape[1:2] != (agents,):  # a central variable: the same for every agent
                values = np.repeat(values[:, None], agents, axis=1)
            for index in np.ndindex(values.shape[2:]):
                columns["_".join([name, *map(str, index)])] = values[:, :, *index].ravel()
        return pd.DataFrame(columns)

    def __repr__(self) -> str:
        name, states = type(self.algorithm).__name__, ", ".join(self.states)
        return f"<Trace of {name}: {self.rounds} rounds of {states}>"
