"""A fleet of electric cars that learns, night by night, to charge cheaply under a shared cap."""

import numpy as np

from .. import graphs
from ..algorithms.baselines.balanced import BalancedPrimalDual
from ..algorithms.baselines.central import SaddlePoint
from ..algorithms.push_sum import PushSumPrimalDual
from ..network import Network
from ..problems import CoupledProblem
from ..randomness import RandomRounds, generator
from ..sets import BudgetBox
from ..support.checks import Array, count, instance, number, one_of
from ._cheapest_plan import cheapest_plan
from ._experiment import Experiment

__all__ = ["charging"]

_SLOTS = 24
_SLOT_HOURS = 1 / 3


def charging(
    seed: int = 0,
    *,
    cars: int = 50,
    period: int = 4,
    weights: str = "metropolis",
    kappa: float = 0.2,
    dual_rule: str = "paper",
    cap: float = 1.0,
    valley: float = 0.0,
    fixed_loss: bool = False,
) -> Experiment:
    """Overnight charging: `x[i, k]` is car i's power, in kW, in the k-th of 24 20-minute slots.

    Each round is a night, with a new price in [0, 10] for every car and slot. The 48 coupled rows
    are Σx ≤ cars · cap in each slot, then −Σx ≤ cars · cap. The cars start by charging evenly.
    The baselines are "central" and "balanced", the paper's (22) and (25).

    Parameters
    ----------
    period
        The links, a one-way ring and 2 · cars random arcs, are dealt over this many rounds (Q).
    weights
        "metropolis" makes every link two-way, so the weights are doubly stochastic. "out-degree"
        keeps them one-way, and then the "balanced" baseline is refused.
    kappa, dual_rule
        As for `PushSumPrimalDual.theorem`.
    cap
        In kW for each car. The cars need about 0.5 on average.
    valley
        From 0, where prices are independent and uniform, to 1, where all cars see one curve that
        is lowest in the middle of the night. In between, the two are blended.
    fixed_loss
        Whether every night has the first night's prices.

    References
    ----------
    X. Li, X. Yi and L. Xie, Distributed Online Optimization for Multi-Agent Networks with Coupled
    Inequality Constraints, Section IV. The cars, the links and the form of the rows are ours.
    """
    n, cap = count("cars", cars), number("cap", cap, strict=True)
    valley = number("valley", valley, 0, 1)
    instance("fixed_loss", fixed_loss, (bool, np.bool_), "True or False")
    one_of("weights", weights, "metropolis", "out-degree")
    method = PushSumPrimalDual.theorem(kappa, dual_rule)

    arcs = graphs.deal(graphs.ring_with_chords(n, 2 * n, seed, directed=True), period, seed)
    links = arcs if weights == "out-degree" else [each.to_undirected() for each in arcs]

    plans = _plans(generator(seed, "fleet"), n)
    shared = 5 + 5 * np.cos(2 * np.pi * (np.arange(_SLOTS) + 0.5) / _SLOTS)
    nights = RandomRounds(
        lambda rng, rounds: (
            valley * shared + (1 - valley) * rng.uniform(0, 10, (rounds, n, _SLOTS))
        ),
        seed,
        "prices",
        block=max(1, 2000 // n),
    )
    rows = np.vstack([np.eye(_SLOTS), -np.eye(_SLOTS)])
    jacobian = np.broadcast_to(rows, (n, *rows.shape))  # one object, so a run checks it only once

    def prices(t: int) -> Array:
        return nights(0 if fixed_loss else t)

    def best_fixed(rounds: int) -> Array:
        total = sum(map(prices, range(rounds)), np.zeros((n, _SLOTS)))
        return cheapest_plan(plans, total / rounds, n * cap)

    problem = CoupledProblem(
        agents=n,
        dim=_SLOTS,
        domain=plans,
        loss=lambda t, x: np.vecdot(x, prices(t)),
        gradient=lambda t, x: np.broadcast_to(prices(t), x.shape),
        constraint=lambda t, x: np.concatenate([x, -x], axis=-1) - cap,
        jacobian=lambda t, x: jacobian if x.ndim == 2 else np.tile(rows, (*x.shape[:-1], 1, 1)),
        batched=True,
        dynamic_optimum=lambda t: cheapest_plan(plans, prices(t), n * cap),
        static_optimum=best_fixed,
    )
    return Experiment(
        problem,
        Network.from_graph(links, weights),
        lambda rounds: method,
        baselines={
            "central": lambda rounds: SaddlePoint(method.alpha, beta=0.0, gamma=method.alpha),
            "balanced": lambda rounds: BalancedPrimalDual(method.alpha),
        },
    )


def _plans(rng: np.random.Generator, cars: int) -> BudgetBox:
    """Each car's plans: within its charger's power, enough for the morning, and not overfull."""
    power_kw, capacity_kwh = rng.uniform(3, 5, (cars, 1)), rng.uniform(8, 16, cars)
    arrives_with, needs = rng.uniform(0.2, 0.5, cars), rng.uniform(0.55, 0.8, cars)
    efficiency = 1 - rng.uniform(0.015, 0.075, cars)
    to_fill = capacity_kwh / (efficiency * _SLOT_HOURS)  # the Σx that fills an empty battery
    return BudgetBox(0, power_kw, (needs - arrives_with) * to_fill, (1 - arrives_with) * to_fill)
