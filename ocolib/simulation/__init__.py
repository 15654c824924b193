"""Play an algorithm on a problem, round by round, and record what happens."""

import warnings
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..network import Network
from ..problems import Problem
from ..support.checks import Array, all_finite, count, floats, instance, number, one_of
from ..support.progress import progress as _progress
from .guards import Channel, guard_problem, try_every_callable

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Trace", "run"]


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """The record of a run. `trace["mu"][t]` is the state variable `mu` as round t is played."""

    algorithm: Any
    problem: Problem
    network: Network
    states: dict[str, Array]
    _widths: list[int] = field(default_factory=list)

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
    guarded = guard_problem(problem)
    name, needs = _describe(algorithm, problem)
    talks = network is not None and getattr(algorithm, "weights", True) is not None
    network = _network(network, problem, name, needs)
    x = _start(x0, problem)

    # NumPy's warnings would only precede the clearer errors raised here.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        _check_memory(rounds * x.nbytes, memory_limit, rounds)
        channel = Channel(network, needs, name, rounds)
        try_every_callable(guarded, x)
        state = algorithm.init(x, guarded, channel)
        states = _allocate(state, x.shape, rounds, memory_limit)
        if hasattr(algorithm, "check_run"):
            algorithm.check_run(state, problem, rounds)
        if talks and network.period:
            _warn_if_disconnected(channel, "never connects")

        _record(states, 0, state)
        for t in _progress(rounds - 1, name, progress):
            try:
                state = algorithm.step(t, state, guarded, channel)
            except Exception as error:
                _check_finite(states, t + 1)
                if np.abs(state.x).max() > 1e100:
                    raise ValueError(f"the run diverged by round {t}: shorten the steps") from error
                error.add_note(f"This happened in round {t} of {name}.")
                raise
            _record(states, t + 1, state)

    _check_finite(states, rounds)
    if talks and not network.period and rounds > 1:
        _warn_if_disconnected(channel, f"never connects in these {rounds} rounds")
    return Trace(algorithm, problem, network, states, channel.widths[:rounds])


def _describe(algorithm: Any, problem: Problem) -> tuple[str, str | None]:
    """The algorithm's name and the weights it needs, once it is known to fit the problem."""
    if isinstance(algorithm, type):
        raise TypeError(f"algorithm is a class: give it its step sizes, {algorithm.__name__}(...)")
    if not all(callable(getattr(algorithm, method, None)) for method in ("init", "step")):
        raise TypeError(f"algorithm must have the methods init and step, not {algorithm!r:.60}")
    name, solves = type(algorithm).__name__, getattr(algorithm, "solves", Problem)
    if not isinstance(problem, solves):
        kinds = " or ".join(k.__name__ for k in (solves if isinstance(solves, tuple) else [solves]))
        raise TypeError(f"algorithm {name} is for {kinds}, but problem is {type(problem).__name__}")
    needs = getattr(algorithm, "weights", None)
    if needs is not None:
        one_of(f"{name}.weights", needs, "doubly", "column", "row", "any")
    return name, None if needs == "any" else needs


def _network(network: Network | None, problem: Problem, name: str, needs: str | None) -> Network:
    if network is None:
        if needs and problem.agents > 1:
            raise TypeError(f"network is missing: the agents of {name} must talk to each other")
        return Network(sparse.eye_array(problem.agents))
    instance("network", network, Network, "an oco.Network, such as oco.Network.from_graph(graph)")
    if network.agents != problem.agents:
        raise ValueError(
            f"network has weights for {network.agents} agents, but problem has {problem.agents}"
        )
    return network


def _start(x0: ArrayLike | None, problem: Problem) -> Array:
    shape = (problem.agents, problem.dim)
    if x0 is None:
        return problem.domain.project(np.zeros(shape))
    x = floats("x0", x0)
    if x.shape not in (shape, shape[1:], ()):
        raise ValueError(f"x0 must have shape (agents, dim) = {shape} or (dim,), not {x.shape}")
    x = np.broadcast_to(x, shape).copy()
    inside = problem.domain.contains(x)
    if not inside.all():
        raise ValueError(
            f"x0 is outside the domain for agent {inside.argmin()}: use domain.project(x0)"
        )
    return x


def _check_memory(size: float, limit: float, rounds: int) -> None:
    if size > limit:
        raise ValueError(
            f"a trace of {rounds:,} rounds needs at least {size / 1e6:,.1f} MB of memory, over the "
            f"memory_limit of {limit / 1e6:,.1f} MB: lower rounds or raise memory_limit"
        )


def _allocate(state: Any, shape: tuple[int, ...], rounds: int, limit: float) -> dict[str, Array]:
    if "x" not in getattr(state, "_fields", ()):
        raise TypeError(f"init must return a named tuple with a field x, not {state!r:.60}")
    first = {name: floats(f"the state's {name}", v) for name, v in state._asdict().items()}
    if first["x"].shape != shape:
        raise ValueError(f"init must return x of shape {shape}, not {first['x'].shape}")
    _check_memory(rounds * sum(value.nbytes for value in first.values()), limit, rounds)
    return {name: np.empty((rounds, *value.shape)) for name, value in first.items()}


def _record(states: dict[str, Array], t: int, state: Any) -> None:
    if not hasattr(state, "_fields") or len(state) != len(states):
        raise TypeError(f"step must return the same named tuple as init, not {state!r:.60}")
    for (name, history), value in zip(states.items(), state):
        shape = value.shape if type(value) is np.ndarray else np.shape(value)
        if shape != history.shape[1:]:
            raise ValueError(
                f"in round {t - 1} step changed the shape of {name} "
                f"from {history.shape[1:]} to {shape}"
            )
        history[t] = value


def _check_finite(states: dict[str, Array], rounds: int) -> None:
    broken = [
        (np.isfinite(history[:rounds]).reshape(rounds, -1).all(axis=1).argmin(), name)
        for name, history in states.items()
        if not all_finite(history[:rounds])
    ]
    if broken:
        t, name = min(broken)
        raise ValueError(f"the run diverged: {name} is NaN or infinite in round {t}")


def _warn_if_disconnected(channel: Channel, what: str) -> None:
    if not channel.connected():
        message = f"the network {what}: some agents cannot hear others, even indirectly"
        warnings.warn(message, stacklevel=3)
