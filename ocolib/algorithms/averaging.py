"""Agreeing on an average: the building blocks, with no optimization.

Each function returns every round's estimates, (rounds, agents, …), starting with the agents' own
values. The weights are not checked, so that you can see what the wrong kind does.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..network import Network
from ..support.checks import Array, count, floats, instance

__all__ = ["average", "push_sum_average", "track_average"]


def average(network: Network, values: ArrayLike, rounds: int) -> Array:
    """x⁺ = mix(x). It reaches the mean if the weights are doubly stochastic."""
    values = _per_agent("values", network, values, axis=0)
    estimates = np.empty((count("rounds", rounds), *values.shape))
    estimates[0] = values
    for t in range(rounds - 1):
        estimates[t + 1] = network.mix(t, estimates[t])
    return estimates


def push_sum_average(network: Network, values: ArrayLike, rounds: int) -> Array:
    """Mix the values, mix a weight that starts at 1, and divide. Column-stochastic is enough."""
    sums = average(network, values, rounds)
    weights = average(network, np.ones(network.agents), rounds)
    if weights.min() <= 0:
        t, agent = np.argwhere(weights <= 0)[0]
        raise ValueError(f"network leaves agent {agent} with no push-sum weight in round {t}")
    return (sums.T / weights.T).T


def track_average(network: Network, signals: ArrayLike) -> Array:
    """y⁺ = mix(y) + the change in one's own signal, for `signals` of shape (rounds, agents, …)."""
    signals = _per_agent("signals", network, signals, axis=1)
    estimates = signals.copy()
    for t in range(len(signals) - 1):
        estimates[t + 1] = network.mix(t, estimates[t]) + signals[t + 1] - signals[t]
    return estimates


def _per_agent(name: str, network: Network, values: ArrayLike, axis: int) -> Array:
    instance("network", network, Network, "an oco.Network, such as oco.Network.from_graph(graph)")
    values = floats(name, values)
    if values.shape[axis : axis + 1] != (network.agents,):
        raise ValueError(
            f"{name} must have the {network.agents} agents on axis {axis}, not shape {values.shape}"
        )
    return values
