"""A real car park that learns, one day at a time, to charge cheaply under a site cap."""

from dataclasses import dataclass
from functools import cache

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from ..algorithms.push_sum import PushSumPrimalDual
from ..network import Network
from ..problems import CoupledProblem
from ..sets import BudgetBox
from ..support.checks import Array, count, floats, frozen, instance, number
from ._cheapest_plan import cheapest_plan
from ._experiment import Experiment

_CHARGER_KW = 6.6
_SITE_CAP_KW = 150.0
_HOURS = 24


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CarPark(Experiment):
    """The car park. `x[i, h]` is car i's power in hour h, in kW, and `x0` is charging on arrival.

    Attributes
    ----------
    prices
        (days, 24), in EUR/MWh. A run longer than this starts over at the first day.
    cap
        The site's limit, in kW.
    """

    prices: Array
    cap: float

    def bills(self, plans: ArrayLike) -> Array:
        """Each day's bill in EUR, for plans (days, cars, 24), or for one plan used every day."""
        plans, shape = floats("plans", plans), (self.problem.agents, _HOURS)
        if plans.ndim not in (2, 3) or plans.shape[-2:] != shape:
            raise ValueError(f"plans must be {shape}, or one such for each day, not {plans.shape}")
        days = len(plans) if plans.ndim == 3 else len(self.prices)
        return np.vecdot(np.resize(self.prices, (days, _HOURS)), plans.sum(axis=-2)) / 1000


def car_park(
    prices: ArrayLike | None = None,
    *,
    cap: float | None = None,
    price_scale: float = 10.0,
    graph: nx.Graph | None = None,
    seed: int = 0,
) -> CarPark:
    """The 69 cars that charged at JPL on 12 June 2019, returning daily, at Dutch prices.

    Each car must get the energy that it really took, while it is parked, at up to 6.6 kW.

    Parameters
    ----------
    prices
        (days, 24) in EUR/MWh, such as `oco.daily` returns. By default those of 2022.
    cap
        In kW. By default 150, or in proportion to the energy if there are not 69 cars.
    price_scale
        The learners' loss is the bill in EUR times this. It changes their steps, not the bill.
    graph
        Who talks to whom, with one car on each node; the 69 are thinned out or repeated to fit.
        One-way links get out-degree weights. By default a small world, drawn with `seed`.
    """
    from .. import datasets

    prices = frozen("prices", datasets.dutch_prices(2022) if prices is None else prices)
    if prices.ndim != 2 or prices.shape[1] != _HOURS or not len(prices):
        raise ValueError(f"prices must have shape (days, 24), not {prices.shape}: use oco.daily")
    tariffs = number("price_scale", price_scale, strict=True) * prices / 1000
    arrival, departure, kwh = datasets.charging_sessions()
    if graph is None:
        graph = nx.connected_watts_strogatz_graph(len(kwh), 4, 0.3, seed=count("seed", seed, 0))
    instance("graph", graph, nx.Graph, "a networkx graph")
    network = Network.from_graph(graph, "out-degree" if graph.is_directed() else "metropolis")
    n = network.agents

    car = np.arange(n) * len(kwh) // n
    hour = np.arange(_HOURS)
    parked = np.minimum(departure[car, None], hour + 1) - np.maximum(arrival[car, None], hour)
    limit = _CHARGER_KW * parked.clip(min=0)
    energy = np.minimum(kwh[car], limit.sum(axis=1))
    plans = BudgetBox(0, limit, energy, energy)
    on_arrival = np.diff(np.minimum(limit.cumsum(axis=1), energy[:, None]), prepend=0)
    if cap is None:
        cap = _SITE_CAP_KW * kwh[car].sum() / kwh.sum()
    site_cap = number("cap", cap, strict=True)
    identity = np.broadcast_to(np.eye(_HOURS), (n, _HOURS, _HOURS))

    # Copies of a car can share a plan, so the linear program has at most 69 cars on any graph.
    _, first, kind, copies = np.unique(
        car, return_index=True, return_inverse=True, return_counts=True
    )
    pooled_energy = energy[first] * copies
    pooled = BudgetBox(0, limit[first] * copies[:, None], pooled_energy, pooled_energy)

    def cheapest(tariff: Array) -> Array:
        totals = cheapest_plan(pooled, np.tile(tariff, (len(first), 1)), site_cap)
        return plans.project((totals / copies[:, None])[kind])

    problem = CoupledProblem(
        agents=n,
        dim=_HOURS,
        domain=plans,
        loss=lambda t, x: x @ tariffs[t % len(tariffs)],
        gradient=lambda t, x: tariffs[t % len(tariffs), None].repeat(n, axis=0),
        constraint=lambda t, x: x - site_cap / n,
        jacobian=lambda t, x: identity,
        dynamic_optimum=cache(lambda t: cheapest(prices[t % len(prices)])),
        static_optimum=lambda rounds: cheapest(np.resize(prices, (rounds, _HOURS)).mean(axis=0)),
    )
    return CarPark(
        problem,
        network,
        lambda rounds: PushSumPrimalDual.theorem(),
        frozen("x0", plans.project(on_arrival)),
        prices=prices,
        cap=site_cap,
    )
