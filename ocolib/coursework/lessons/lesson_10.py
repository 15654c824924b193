"""Exercises of the case study on charging."""

from typing import Any

import numpy as np

from ocolib.coursework.authoring import Mistake, array, compare, exercise, written
from ocolib.coursework.lessons._cases import scale


def _share_cut(plans: Any, cap: float) -> Any:
    return 1 - cap / np.maximum(plans.sum(axis=0), cap)


def _shortfall(plans: Any, cap: float) -> Any:
    return plans @ _share_cut(plans, cap)


@exercise(
    "10-curtail",
    answer="shortfall",
    hints=[
        "Sum over the cars to get each hour's load. By what factor must that hour shrink?",
        "The factor is cap / load where the load is over the cap, and 1 elsewhere.",
        "cap / np.maximum(load, cap) covers both cases, and never divides by zero.",
    ],
)
def _curtail(answer: Any) -> None:
    cases = [
        (np.array([[6.0, 1.0, 2.0], [2.0, 1.0, 4.0]]), 4.0),
        (np.array([[1.0, 2.0], [1.0, 1.0], [0.0, 1.0]]), 5.0),
        (np.array([[0.0, 6.0, 3.0], [0.0, 0.0, 3.0]]), 3.0),
        (np.array([[0.5, 0.25], [0.25, 0.0]]), 0.5),
    ]
    rng = np.random.default_rng(0)
    for cars, hours in rng.integers(1, 25, (40, 2)):
        power = scale(rng, 0.1, 100)
        plans = power * rng.uniform(-0.3, 1, (cars, hours)).clip(min=0) * (rng.random(hours) < 0.8)
        cases.append((plans, power * cars * scale(rng, 0.05, 1)))
    mistakes = {
        "That is the energy that each car still gets. Return what it loses.": (
            lambda plans, cap: plans.sum(axis=1) - _shortfall(plans, cap)
        ),
        "You cut every car by the same number of kW. Cut them by the same factor.": (
            lambda plans, cap: np.full(len(plans), _shortfall(plans, cap).mean())
        ),
        "You cut the whole day by its worst hour's factor. Each hour has its own.": (
            lambda plans, cap: plans.sum(axis=1) * _share_cut(plans, cap).max()
        ),
        "You turn the chargers up in hours with room to spare. Leave those hours alone.": (
            lambda plans, cap: plans @ (1 - cap / np.maximum(plans.sum(axis=0), 1e-12))
        ),
    }
    compare(answer, _shortfall, cases, mistakes=mistakes)


def _her_steps(alpha: float, beta: float, gamma: float, a: float, b: float, s: float) -> Any:
    return alpha * s**2 / a, beta * b**2 / a, gamma * a / b**2


@exercise(
    "10-convert-steps",
    answer="her_steps",
    hints=[
        "Start with s = 1. Her effective steps, by (2), must equal your steps.",
        "Her loss is a f(x′ / s). What does the chain rule do to her gradient?",
        "Her gradient is s times smaller, and her plan must move s times further.",
    ],
)
def _convert_steps(answer: Any) -> None:
    cases: list[tuple[float, ...]] = [
        (1.0, 1.0, 1.0, 10.0, 1.0, 1.0),
        (0.5, 0.2, 0.1, 2.0, 3.0, 1.0),
        (0.5, 0.2, 0.1, 1.0, 1.0, 10.0),
        (0.3, 0.7, 0.05, 100.0, 0.5, 4.0),
    ]
    rng = np.random.default_rng(0)
    cases += [tuple(scale(rng, 1e-3, 1e3) for _ in range(6)) for _ in range(40)]
    mistakes = {
        "Those are the effective steps of (2). She must undo them.": (
            lambda al, be, ga, a, b, s: _her_steps(al, be, ga, 1 / a, 1 / b, 1 / s)
        ),
        "s enters twice: her gradient is smaller, and her plan has further to move.": (
            lambda al, be, ga, a, b, s: _her_steps(al, be, ga, a, b, s**0.5)
        ),
        "The unit of the plan matters too: use s.": (
            lambda al, be, ga, a, b, s: _her_steps(al, be, ga, a, b, 1)
        ),
        "The order is (alpha, beta, gamma): your last two are swapped.": (
            lambda *given: tuple(_her_steps(*given)[k] for k in (0, 2, 1))
        ),
    }
    compare(
        answer, _her_steps, cases, mistakes=mistakes, outputs=["alpha", "beta", "gamma"], atol=0
    )


@exercise(
    "10-uneven-fleet",
    answer="awkward_fleet",
    hints=[
        "Let all cars arrive together. A car that stays long could wait, but charges at once.",
        "Give each car one hour of the cap to itself: the last hour of its stay.",
        "A car that needs 5 kWh in k hours draws 5 / k kW. How fast does 1 + 1/2 + 1/3 + … grow?",
    ],
)
def _uneven_fleet(answer: Any) -> None:
    arrival, departure, kwh = array(answer, shape=(None, 3), what="The fleet", ordered=False).T
    if not 1 <= len(kwh) <= 100:
        raise Mistake("The fleet must have between 1 and 100 cars.")
    times = np.append(arrival, departure)
    if np.any(times % 1) or times.min() < 0 or times.max() > 24 or np.any(departure <= arrival):
        raise Mistake("Use whole hours from 0 to 24, with each departure after its arrival.")
    if kwh.min() < 0:
        raise Mistake("No car can need a negative energy.")
    # A charger exceeds the cap, so a plan exists exactly if no window holds too much demand.
    for start in range(24):
        for end in range(start + 1, 25):
            need = kwh[(arrival >= start) & (departure <= end)].sum()
            if need > 5 * (end - start) + 1e-9:
                raise Mistake(
                    f"No plan keeps the cap: between hours {start} and {end} your cars need "
                    f"{need:g} kWh, and the cap allows {5 * (end - start)}."
                )
    hour = np.arange(24)[:, None]
    peak = (((arrival <= hour) & (hour < departure)) @ (kwh / (departure - arrival))).max()
    if peak < 15 - 1e-9:
        raise Mistake(
            f"Your cars can keep the cap, but their even plan peaks at only {peak:.5g} kW. "
            "Let more stays, of different lengths, share one hour."
        )


written(
    "10-guard-cost",
    hints=[
        "Write 1 − θ as one fraction, in the hour that sets θ. How small can its denominator be?",
        "The bill is linear, so the blend's bill is the same blend of two bills.",
        "Which kind of violation do those theorems bound?",
    ],
)
