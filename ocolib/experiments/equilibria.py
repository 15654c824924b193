"""The two examples of Xu, Lu, Wang and Zhu's paper on online mixed equilibrium problems.

The paper draws its graphs without listing them, so each example deals out the links of a ring.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .. import graphs
from ..algorithms.base import Decay
from ..algorithms.equilibrium import EquilibriumMirrorDescent
from ..network import Network
from ..noise import noisy_gradients
from ..problems import EquilibriumProblem
from ..sets import Box
from ..support.checks import Array, count, frozen, instance, number
from ._experiment import Experiment

__all__ = ["cournot", "scalar_equilibrium"]

_QUOTAS = np.array([10.0, 15.0, 8.0, 8.0, 15.0])  # the paper's ε
_MAX_OUTPUT = 30.0


def scalar_equilibrium(seed: int = 0, *, agents: int = 6, fading: bool = False) -> Experiment:
    """Example 1: agents agree on a number in [−2, 2] while a signal s = sin t moves the answer.

    Agent i = 1, …, 6 has f_i(x, u) = i (u² − x²) / 2 − 3 s (u − x) and g_i(x) = (s + 1) x² − i x/6.
    The paper's solution 6 s / 7 leaves out the constraint. The comparator here meets it, with all
    six g_i in the sum.

    Parameters
    ----------
    seed
        Deals the ring's links over four rounds.
    agents
        Beyond six, the paper's agents are repeated in turn.
    fading
        Use s = sin t / (t + 1). The path length is then logarithmic, and not linear.
    """
    n, signal = count("agents", agents), _signal(1, fading)
    i = 1.0 + np.arange(n)[:, None] % 6
    mean_i = float(i.mean())

    def bifunction(t: int, x: Array, y: Array) -> Array:
        return ((y - x) * (i / 2 * (y + x) - 3 * signal(t)))[..., 0]

    def solution(t: int) -> Array:
        s = signal(t)
        largest = mean_i / max(6 * (s + 1), mean_i / 2)  # the constraint's root, or 2 if less
        return np.array([min(max(3 * s / mean_i, 0.0), largest)])

    problem = EquilibriumProblem(
        agents=n,
        dim=1,
        domain=Box(-2, 2),
        bifunction=bifunction,
        gradient=lambda t, x: i * x - 3 * signal(t),
        constraint=lambda t, x: ((signal(t) + 1) * x - i / 6) * x,
        jacobian=lambda t, x: (2 * (signal(t) + 1) * x - i / 6)[..., None],
        batched=True,
        dynamic_optimum=solution,
    )
    algorithm = EquilibriumMirrorDescent(
        zeta=lambda t: (20 * t + 8) ** (-1 / 2), eta=lambda t: (20 * t + 8) ** (-1 / 3)
    )
    x0 = frozen("x0", np.resize([-2, -1.5, -1, 2, 1.5, 1], (n, 1)))
    return Experiment(problem, _dealt_ring(n, 4, seed), lambda rounds: algorithm, x0)


def cournot(
    seed: int = 0,
    *,
    capacity: float = 56.0,
    noise: float = 0.5**0.5,
    fading: bool = False,
    as_printed: bool = False,
) -> Experiment:
    """Example 2: five firms sell in one market. Each agent's x estimates all five outputs.

    With s = sin(t / 6), firm i = 1, …, 5 makes x_i in [0, 30] at a unit cost of 5 s, and sells it
    at the price 45 + 5 i − 2.5 i s − Σx. Its constraint is g_i(x) = x_i − ε_i, where the quotas
    ε_i add up to the capacity. The comparator is the equilibrium with one price for capacity.

    Parameters
    ----------
    seed
        Deals the ring's links over two rounds, and draws the noise.
    capacity
        The limit on Σx. The paper's quotas, (10, 15, 8, 8, 15), are scaled to it.
    noise
        The standard deviation of the noise on each firm's price; the paper's variance is ½.
        Unless it is zero, `problem.exact` is the problem without noise.
    fading
        Use s = sin(t / 6) / (t + 1). The path length is then logarithmic, and not linear.
    as_printed
        Use the paper's g_i(x) = x_i + ε_i, which no output meets. The algorithm still runs, but
        asking for the comparator or the regret raises a ValueError.
    """
    instance("as_printed", as_printed, bool | np.bool_, "True or False")
    limit = number("capacity", capacity) * (-1 if as_printed else 1)
    quotas, signal = limit * _QUOTAS / _QUOTAS.sum(), _signal(6, fading)
    n = len(quotas)
    i, own = 1.0 + np.arange(n), frozen("own", np.eye(n))
    jacobian = own[:, None]

    def margins(t: int) -> Array:
        """Each firm's price less its unit cost, in an empty market."""
        s = signal(t)
        return 45 - 5 * s + (5 - 2.5 * s) * i

    def marginal_costs(t: int, x: Array) -> Array:
        """The slope of each firm's cost in its own output, at its own estimate."""
        return np.vecdot(x, own + 1) - margins(t)

    def solution(t: int) -> Array:
        if limit < 0:
            raise ValueError(
                f"the feasible set is empty: as_printed asks for a total output of at most "
                f"{limit:g} in round {t}, so there is no comparator"
            )
        return _market_equilibrium(margins(t), limit)

    problem = EquilibriumProblem(
        agents=n,
        dim=n,
        domain=Box(0, _MAX_OUTPUT),
        bifunction=lambda t, x, y: marginal_costs(t, x) * np.vecdot(y - x, own),
        gradient=lambda t, x: marginal_costs(t, x)[..., None] * own,
        constraint=lambda t, x: (np.vecdot(x, own) - quotas)[..., None],
        jacobian=lambda t, x: (
            jacobian if x.ndim == 2 else np.broadcast_to(jacobian, (*x.shape[:-1], 1, n))
        ),
        batched=True,
        dynamic_optimum=solution,
    )
    if number("noise", noise):
        # A firm's price enters the slope in its own output, and no other coordinate.
        noisy = noisy_gradients(problem, noise, seed)
        problem = replace(noisy, gradient=lambda t, x: noisy.gradient(t, x) * own)

    def algorithm(rounds: int) -> EquilibriumMirrorDescent:
        return EquilibriumMirrorDescent(Decay(1 / 2, 30)(rounds), Decay(1 / 3, 30)(rounds))

    x0 = frozen("x0", np.add.outer([10, 5, 3, 5, 10], 5 * np.arange(n)))
    return Experiment(problem, _dealt_ring(n, 2, seed), algorithm, x0)


def _market_equilibrium(margins: Array, capacity: float) -> Array:
    """Each firm makes clip(margin − level), where the level is Σx plus the price of capacity.

    Σx falls with the level and is linear between kinks, so interpolation is exact.
    """
    kinks = np.sort(np.concatenate([margins - _MAX_OUTPUT, margins]))
    totals = np.minimum(np.maximum(margins - kinks[:, None], 0), _MAX_OUTPUT).sum(axis=1)
    free = np.interp(0, kinks - totals, kinks)
    full = np.interp(-capacity, -totals, kinks)
    return np.minimum(np.maximum(margins - max(free, full), 0), _MAX_OUTPUT)


def _signal(slowness: float, fading: bool) -> Callable[[int], float]:
    instance("fading", fading, bool | np.bool_, "True or False")
    return lambda t: math.sin(t / slowness) / (t + 1 if fading else 1)


def _dealt_ring(agents: int, period: int, seed: int) -> Network:
    return Network.from_graph(graphs.deal(graphs.ring(agents), period, seed))
