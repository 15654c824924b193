"""A problem, its network and its paper's algorithm, ready to run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..network import Network
from ..problems import Problem
from ..simulation import Trace, run
from ..support.checks import Array, count, one_of


@dataclass(frozen=True, eq=False, repr=False)
class Experiment:
    """A problem, its network and its paper's algorithm, ready to run.

    Attributes
    ----------
    algorithm
        `algorithm(rounds)` is the paper's method, with the step sizes for that horizon.
    baselines
        The methods that the paper compares against, by name, in the same form.
    """

    problem: Problem
    network: Network
    algorithm: Callable[[int], Any]
    x0: Array | None = None
    baselines: Mapping[str, Callable[[int], Any]] = field(default_factory=dict)

    def run(self, rounds: int = 1000, algorithm: Any = None) -> Trace:
        """Run the paper's method, or a baseline given by name, or any other algorithm."""
        rounds = count("rounds", rounds)
        if algorithm is None:
            algorithm = self.algorithm(rounds)
        elif isinstance(algorithm, str):
            if not self.baselines:
                raise ValueError(f"algorithm is {algorithm!r}, but there are no baselines here")
            one_of("algorithm", algorithm, *self.baselines)
            algorithm = self.baselines[algorithm](rounds)
        return run(algorithm, self.problem, self.network, rounds, self.x0)

    def __repr__(self) -> str:
        return f"<Experiment on {self.problem!r}>"
