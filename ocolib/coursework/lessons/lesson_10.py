"""Exercises of the case study on charging."""

from typing import Any

import numpy as np

from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import scale


@exercise(
    "10-cheapest-plan",
    answer="her_plan",
    hints=[
        "First find the four limits. She is parked for a third of hour 11, and half of hour 14.",
        "Add the surcharge to the tariff. Fill the cheapest hour to its limit, then the next.",
    ],
)
def _cheapest_plan(answer: Any) -> None:
    tariff, surcharge = np.array([0.104, 0.098, 0.093, 0.092]), np.array([0, 0.01, 0.02, 0.01])
    limit = 6.6 * np.array([1 / 3, 1, 1, 1 / 2])

    def filled(prices: Any, most: Any) -> Any:
        order, plan = np.argsort(prices), np.zeros(4)
        plan[order] = np.diff(np.minimum(most[order].cumsum(), 10), prepend=0)
        return plan

    mistakes = {
        "That is the cheapest plan at the tariff alone. Add the surcharge.": filled(tariff, limit),
        "She is parked for only part of hours 11 and 14, so their limits are below 6.6.": filled(
            tariff + surcharge, np.full(4, 6.6)
        ),
        "That is charging on arrival. Fill the cheapest hour first.": filled(range(4), limit),
    }
    names = [f"energy in hour {hour}" for hour in range(11, 15)]
    near(answer, filled(tariff + surcharge, limit), mistakes=mistakes, names=names)


@exercise(
    "10-standing-overload",
    answer="least_b",
    hints=[
        "Set push-sum's standing overload, n a β q / b², equal to 1 kW.",
        "That gives b². Take the root.",
    ],
)
def _standing_overload(answer: Any) -> None:
    one_car = 100 * 0.3 * 0.02
    mistakes = {
        "That is b². The constraint's factor enters twice.": 69 * one_car,
        "That leaves each car 1 kW over its share. The site has 69 of them.": one_car**0.5,
    }
    near(answer, (69 * one_car) ** 0.5, mistakes=mistakes)


@exercise(
    "10-next-trial",
    answer="three_values",
    hints=[
        "Start from the largest a within the budget, and the smallest a beyond it.",
        "Try √(low × high). A trial beyond the budget becomes the new high.",
        "The rule chooses the smallest bill among the trials with at most 1,000 kWh of overload.",
    ],
)
def _next_trial(answer: Any) -> None:
    mistakes = {
        "Those are ordinary midpoints. Since a is a factor, take √(low × high).": (136, 76, 16),
        "The fifth trial is beyond the budget, so it is the new high.": (64, 128, 16),
        "The fifth trial is beyond the budget, so the rule disqualifies it.": (64, 32, 64),
        "That choice has the least overload. The rule wants the least bill within the budget.": (
            (64, 32, 1)
        ),
    }
    near(answer, (64, 32, 16), mistakes=mistakes, names=["fifth trial", "sixth trial", "choice"])


def _level(tariff: Any, energy: float, cap: float, shift: int = 0) -> Any:
    return np.sort(tariff)[max(int(energy // cap) + shift, 0)]


def _surcharges(tariff: Any, energy: float, cap: float) -> Any:
    return np.maximum(_level(tariff, energy, cap) - tariff, 0)


@exercise(
    "10-water-level",
    answer="surcharges",
    hints=[
        "How many hours are full? Which hour takes what is left?",
        "int(energy // cap) hours are full. Sort the tariffs to find that of the next hour.",
        "Raise each cheaper hour to that level. A dearer hour gets no surcharge.",
    ],
)
def _water_level(answer: Any) -> None:
    cases = [
        (np.array([220.0, 180.0, 200.0]), 250.0, 100.0),
        (np.array([5.0, 1.0, 9.0, 2.0]), 15.0, 10.0),
        (np.array([3.0, -2.0, 1.0]), 4.0, 10.0),
        (np.array([4.0, 4.0, -1.0, 7.0]), 1.25, 0.5),
    ]
    rng = np.random.default_rng(0)
    for hours in rng.integers(1, 25, 40):
        cap, needed = scale(rng, 0.1, 1000), rng.integers(hours) + rng.uniform(0.02, 0.98)
        cases.append((scale(rng, 0.01, 100) * rng.normal(1, 1, hours), cap * needed, cap))
    mistakes = {
        "A surcharge is never negative: an hour dearer than the level gets none.": (
            lambda tariff, energy, cap: _level(tariff, energy, cap) - tariff
        ),
        "Your level is the tariff of the last full hour. Take the hour that is partly filled.": (
            lambda tariff, energy, cap: np.maximum(_level(tariff, energy, cap, -1) - tariff, 0)
        ),
        "You fill up to the dearest hour. Stop at the one that is partly filled.": (
            lambda tariff, energy, cap: tariff.max() - tariff
        ),
        "That is the tariff plus the surcharge. Return the surcharge alone.": (
            lambda tariff, energy, cap: tariff + _surcharges(tariff, energy, cap)
        ),
    }
    compare(answer, _surcharges, cases, mistakes=mistakes)


def _fractions(load: Any, safe_load: Any, cap: float) -> Any:
    return (cap - safe_load) / (np.maximum(load, cap) - safe_load)


def _largest_share(load: Any, safe_load: Any, cap: float) -> Any:
    return _fractions(load, safe_load, cap).min()


@exercise(
    "10-guard",
    answer="largest_share",
    hints=[
        "Only the hours whose proposed load is over the cap matter. There may be none.",
        "Each of them allows (cap − safe load) / (load − safe load). All must be satisfied.",
    ],
)
def _guard(answer: Any) -> None:
    cases = [
        (np.array([130.0, 120.0, 0.0]), np.array([70.0, 90.0, 90.0]), 100.0),
        (np.array([3.0, 1.0]), np.array([2.0, 2.0]), 4.0),
        (np.array([6.0, 2.0, 0.0]), np.array([2.0, 2.0, 4.0]), 5.0),
        (np.array([0.75, 0.0]), np.array([0.5, 0.25]), 0.625),
    ]
    rng = np.random.default_rng(0)
    for hours in rng.integers(1, 25, 40):
        cap = scale(rng, 0.1, 1000)
        load = cap * rng.uniform(0, rng.uniform(0.8, 2), hours)
        cases.append((load, cap * rng.uniform(0, 0.98, hours), cap))
    mistakes = {
        "You look only at the tallest hour. Another may have less room above its safe load.": (
            lambda load, safe_load, cap: _fractions(load, safe_load, cap)[load.argmax()]
        ),
        "That is the share of the safe plan. Return the share of the proposal.": (
            lambda load, safe_load, cap: 1 - _largest_share(load, safe_load, cap)
        ),
        "That shrinks the proposal towards no charging at all. Blend it with the safe plan.": (
            lambda load, safe_load, cap: cap / max(load.max(), cap)
        ),
    }
    compare(answer, _largest_share, cases, mistakes=mistakes)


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


def _her_steps(alpha: float, beta: float, gamma: float, a: float, b: float, c: float) -> Any:
    return alpha * c**2 / a, beta * b**2 / a, gamma * a / b**2


@exercise(
    "10-convert-steps",
    answer="her_steps",
    hints=[
        "First let her count the plan in kW, as you do. Her effective steps must equal your steps.",
        "In watts, her loss is a f(x′ / 1000). What does the chain rule do to her gradient?",
        "In watts, her gradient is 1000 times smaller, and her plan must move 1000 times further.",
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
        "Those are the effective steps. She must undo them.": (
            lambda al, be, ga, a, b, c: _her_steps(al, be, ga, 1 / a, 1 / b, 1 / c)
        ),
        "The plan's unit enters twice: her gradient is smaller, and she has further to move.": (
            lambda al, be, ga, a, b, c: _her_steps(al, be, ga, a, b, c**0.5)
        ),
        "The unit of the plan matters too: use the last argument.": (
            lambda al, be, ga, a, b, c: _her_steps(al, be, ga, a, b, 1)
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
        "Write the left side as one fraction, in the deciding hour. Bound its denominator.",
        "The bill is linear, so the blend's bill is the same blend of two bills.",
        "Which kind of violation do those theorems bound?",
    ],
)
