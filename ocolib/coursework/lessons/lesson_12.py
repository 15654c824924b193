"""Exercises of the lesson on writing and racing an algorithm."""

import math
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from scipy.special import stdtrit

import ocolib as oco
from ocolib.coursework.authoring import Mistake, compare, exercise, near, written
from ocolib.coursework.lessons._cases import doubly_stochastic, scale


@exercise(
    "12-nudge",
    answer="two_slopes",
    hints=[
        "A slope is the change in the loss, divided by the distance between the two points.",
        "The points below and above are two nudges apart.",
    ],
)
def _nudge(answer: Any) -> None:
    def slopes(below: float, here: float, above: float, nudge: float) -> tuple[float, float]:
        return (above - here) / nudge, (above - below) / (2 * nudge)

    rng = np.random.default_rng(0)
    cases: list[tuple[Any, ...]] = [(4.0, 9.0, 16.0, 1.0), (1.0, 2.0, 5.0, 0.5)]
    cases += [(*rng.normal(size=3) * scale(rng, 0.01, 100), scale(rng, 1e-4, 5)) for _ in range(40)]
    mistakes = {
        "The points below and above are two nudges apart.": lambda below, here, above, nudge: (
            (above - here) / nudge,
            (above - below) / nudge,
        ),
        "Divide by the nudge too: it is not always 1.": (
            lambda below, here, above, nudge: slopes(below, here, above, 1)
        ),
    }
    compare(answer, slopes, cases, mistakes=mistakes, outputs=["upward slope", "two-way slope"])


def _lean(
    x: Any, nu: Any, tariff: Any, W: Any, k: float, alpha: float, slip: str = ""
) -> tuple[Any, Any]:
    """One round of the one-tracker method, or of a version with one of `_LEAN_SLIPS`."""
    mixed = (W.T if slip == "transposed" else W) @ nu
    mean_plan = {"own plan": x, "mixed": mixed, "telepathy": x.mean(axis=0)}.get(slip, nu)
    factor = {"no pull": len(x), "no n": 2, "two cars": 4}.get(slip, 2 * len(x))
    stepped = x - alpha * (tariff + factor * k * mean_plan)
    x_new = stepped if slip == "no projection" else oco.BudgetBox(0, 10, 10, 10).project(stepped)
    change = (stepped if slip == "early change" else x_new) - x
    trackers = {"late mix": W @ (nu + change), "no change": mixed}
    return x_new, trackers.get(slip, mixed + change)


_LEAN_SLIPS = {
    "no pull": "Your direction is only the price that the car pays. The pull adds k n ν again.",
    "no n": "The load is n ν, and not ν: n is the number of rows.",
    "two cars": "Your direction is right only for two cars: n is the number of rows, len(x).",
    "own plan": "The direction uses the car's tracker, and not its own plan.",
    "mixed": "The direction uses the tracker as it was before mixing.",
    "telepathy": "No car knows the true mean plan: use its tracker.",
    "no projection": "Your plans leave the set: project them.",
    "early change": "The tracker adds the change in the plan after the projection.",
    "no change": "After mixing, the tracker must add the change in the car's own plan.",
    "late mix": "Mix the old trackers first, and then add the change in the car's own plan.",
    "transposed": "Car i takes W[i, j] of car j's tracker: you use the transpose.",
}


@exercise(
    "12-lean-round",
    answer="lean_round",
    hints=[
        "Write one line for each line of the box. The number of cars is len(x).",
        "Line 3's sum, for all cars at once, is W @ nu. Keep the old x: line 3 needs it.",
    ],
)
def _lean_round(answer: Any) -> None:
    rng = np.random.default_rng(0)
    start, weights = 10 * np.eye(2), np.array([[0.75, 0.25], [0.25, 0.75]])
    cases: list[tuple[Any, ...]] = [
        (start, nu, np.array([0.1, 0.2]), weights, 0.01, 20.0)
        for nu in (start.copy(), np.array([[5.0, 5.0], [5.0, 5.0]]))
    ]
    for cars, hours in rng.integers(1, 8, (40, 2)):
        x = 10 * rng.dirichlet(np.ones(hours), cars)
        W = doubly_stochastic(rng, cars)
        nu, tariff = x + rng.normal(0, 2, x.shape), rng.normal(0.1, 0.3, hours)
        cases.append((x, nu, tariff, W, scale(rng, 1e-3, 0.1), scale(rng, 0.3, 100)))
    mistakes = {message: partial(_lean, slip=slip) for slip, message in _LEAN_SLIPS.items()}
    compare(
        answer, _lean, cases, mistakes=mistakes, outputs=["array of plans", "array of trackers"]
    )


def _steep(x: Any, v: Any, tariff: Any, k: float) -> tuple[Any, Any]:
    n = len(x)
    return tariff + k * (n * v) ** 2, 2 * k * n**2 * v * x


@exercise(
    "12-steep-tariff",
    answer="steep_gradients",
    hints=[
        "Write the bill out: the sum over hours of x_h (π_h + k n² ν_h²), with n = len(x).",
        "Treat x and ν as separate arguments: hold one still while you vary the other.",
    ],
)
def _steep_tariff(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [
        (np.array([[1.0], [3.0]]), np.array([[2.0], [1.0]]), np.array([5.0]), 1.0),
    ]
    for cars, hours in rng.integers(1, 9, (40, 2)):
        x, v = rng.random((2, cars, hours)) * scale(rng, 0.1, 20)
        v -= 0.1 * v.mean()  # an estimate can dip below zero
        cases.append((x, v, rng.normal(size=hours), scale(rng, 1e-4, 10)))
    mistakes = {
        "The load is n ν, and not ν.": lambda x, v, tariff, k: (tariff + k * v**2, 2 * k * v * x),
        "Your second gradient is in the load. The chain rule gives one more factor n for ν.": (
            lambda x, v, tariff, k: (_steep(x, v, tariff, k)[0], 2 * k * len(x) * v * x)
        ),
        "The derivative of a square has a factor 2.": (
            lambda x, v, tariff, k: (_steep(x, v, tariff, k)[0], k * len(x) ** 2 * v * x)
        ),
        "Hold ν still in the first gradient: a car's own effect on ν is not part of it.": (
            lambda x, v, tariff, k: (
                _steep(x, v, tariff, k)[0] + 2 * k * len(x) * v * x,
                _steep(x, v, tariff, k)[1],
            )
        ),
        "No car knows the true mean of x: use its estimate, v.": (
            lambda x, v, tariff, k: _steep(x, 0 * v + x.mean(axis=0), tariff, k)
        ),
    }
    compare(answer, _steep, cases, mistakes=mistakes, outputs=["first gradient", "second gradient"])


def _interval(ours: Any, theirs: Any, slip: str = "") -> tuple[float, float]:
    """The paired interval, or a version with one of `_INTERVAL_SLIPS`."""
    differences, N = theirs - ours if slip == "reversed" else ours - theirs, len(ours)
    variance = differences.var(ddof=0 if slip == "over N" else 1)
    if slip == "unpaired":
        variance = ours.var(ddof=1) + theirs.var(ddof=1)
    freedom, level = N if slip == "freedom" else N - 1, 0.95 if slip == "one side" else 0.975
    factor = 1.96 if slip == "normal" else stdtrit(freedom, level)
    return differences.mean(), factor * math.sqrt(variance / (1 if slip == "one season" else N))


_INTERVAL_SLIPS = {
    "reversed": "Subtract theirs from ours, and not the other way round.",
    "over N": "Your standard deviation divides by N. For N - 1, pass ddof=1.",
    "unpaired": "You treat the bills as two heaps. Subtract first, seed by seed.",
    "freedom": "Student's factor takes N - 1, and not N.",
    "one side": "To leave 2.5% on each side, ask stdtrit for 0.975.",
    "normal": "1.96 is for very many seeds. Use Student's factor.",
    "one season": "That is the spread of one season. For the mean's, divide by the root of N.",
}


@exercise(
    "12-paired-interval",
    answer="paired_interval",
    hints=[
        "Subtract first. All three steps are taken on the differences.",
        "np.std(differences, ddof=1) divides by N - 1, and the factor is stdtrit(N - 1, 0.975).",
    ],
)
def _paired_interval(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(np.array([203.0, 327, 243, 363]), np.array([200.0, 320, 240, 360]))]
    for N in (2, 3, *rng.integers(2, 80, 38)):
        theirs = rng.normal(rng.uniform(-50, 300), 50, N)
        cases.append((theirs + rng.normal(rng.normal(), 1, N) * scale(rng, 0.01, 100), theirs))
    mistakes = {message: partial(_interval, slip=slip) for slip, message in _INTERVAL_SLIPS.items()}
    compare(answer, _interval, cases, mistakes=mistakes, outputs=["mean", "half-width"])


def _half_widths(differences: Any, slip: str = "") -> tuple[float, float]:
    """The right and the wrong half-width, or a version with one of `_SAMPLE_SLIPS`."""
    samples = differences.mean(axis=1), differences.ravel()
    if slip == "by week":
        samples = differences.mean(axis=0), samples[1]
    elif slip == "totals":
        samples = differences.sum(axis=1), samples[1]
    elif slip == "swapped":
        samples = samples[1], samples[0]
    first, second = (_interval(values, 0 * values, slip)[1] for values in samples)
    return first, second


_SAMPLE_SLIPS = {
    "by week": "You take one mean for each week. A seed is a row, so average along axis=1.",
    "totals": "Take each seed's mean over the weeks, and not its sum.",
    "swapped": "Return the half-width from one mean for each seed first.",
    "over N": _INTERVAL_SLIPS["over N"],
    "normal": _INTERVAL_SLIPS["normal"],
}


@exercise(
    "12-one-per-seed",
    answer="two_half_widths",
    hints=[
        "Make two lists of numbers, and apply (1) to each. The half-width is interval(values)[1].",
        "differences.mean(axis=1) has one number for each seed; differences.ravel() has them all.",
    ],
)
def _one_per_seed(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(np.array([[1.0, 2, 3], [3, 6, 9]]),)]
    for seeds, weeks in rng.integers(2, 25, (40, 2)):
        differences = rng.normal(size=(seeds, 1)) + rng.normal(size=(seeds, weeks))
        cases.append((differences * scale(rng, 0.01, 100),))
    mistakes = {text: partial(_half_widths, slip=slip) for slip, text in _SAMPLE_SLIPS.items()}
    outputs = ["first half-width", "second half-width"]
    compare(answer, _half_widths, cases, mistakes=mistakes, outputs=outputs)


@exercise(
    "12-seeds-needed",
    answer="seeds_needed",
    hints=[
        "Formula (2) gives the variance of the difference. Its square root is the sd in (1).",
        "Then find the least N for which 1.96 sd / √N is at most 0.5.",
    ],
)
def _seeds_needed(answer: Any) -> None:
    def seeds(variance: float) -> int:
        return math.ceil(variance * (1.96 / 0.5) ** 2)

    paired = 2 * 40**2 * (1 - 0.999)
    mistakes = {
        "That is without pairing. The correlation cancels most of the variance.": seeds(2 * 40**2),
        "That is for one method's bill, and not for the difference.": seeds(40**2),
        "Both bills vary: the variance of their difference is twice yours.": seeds(paired / 2),
        "With that many the interval is still a little too wide: round up.": seeds(paired) - 1,
    }
    near(answer, seeds(paired), mistakes=mistakes, rtol=1e-9)


_ROUNDS = 20
_Park = tuple[oco.AggregativeProblem, oco.Network, Any]


def _small_park(rng: np.random.Generator, plans: Any) -> _Park:
    """A problem, a network that changes from round to round, and the cars' first plans."""
    cars, hours = int(rng.integers(4, 7)), int(rng.integers(3, 6))
    prices, slope = rng.uniform(-2, 1, (_ROUNDS, hours)), rng.uniform(0.2, 0.6)
    problem = oco.AggregativeProblem(
        agents=cars,
        dim=hours,
        domain=plans,
        loss=lambda t, x, v: np.vecdot(x, prices[t] + slope * v),
        gradient=lambda t, x, v: prices[t] + slope * v,
        aggregate_gradient=lambda t, x, v: slope * x,
    )
    path = oco.graphs.metropolis_weights(oco.graphs.path(cars))
    orders = [rng.permutation(cars) for _ in range(_ROUNDS)]
    network = oco.Network([path[order][:, order] for order in orders])
    return problem, network, plans.project(rng.random((cars, hours)))


def _alpha(t: int) -> float:
    return 1 / math.sqrt(t + 1)


def _patient_plans(park: _Park, period: int, slip: str = "") -> Any:
    """The decisions of the exercise's algorithm, or of a version with one of `_SLIPS`."""
    problem, network, x = park
    nu, directions, played = x, [], [x]
    for t in range(_ROUNDS - 1):
        at = x if slip == "own pull" else nu
        directions.append(problem.gradient(t, x, nu) + problem.aggregate_gradient(t, at, nu))
        if (t + (slip != "early")) % period == 0:
            total = sum(directions if slip == "no reset" else directions[-period:])
            d = {"sum": total, "last": directions[-1]}.get(slip, total / period)
            moved = x - _alpha(t) * d
            moved = moved if slip == "no projection" else problem.domain.project(moved)
            x, change = moved, (slip != "no change") * (moved - x)
            nu = network.mix(t, nu + change) if slip == "late mix" else network.mix(t, nu) + change
        elif slip == "chatty":
            nu = network.mix(t, nu)
        played.append(x)
    return np.array(played)


_SLIPS = {
    "own pull": "In (3), the second gradient is evaluated at the tracker, and not at the own plan.",
    "early": "Rounds count from 0: the first step comes after round period - 1, and not round 0.",
    "no reset": "Old directions stay in your sum: empty it after each step.",
    "sum": "You step against the sum of the directions. Use their mean.",
    "last": "You use only the last direction of the period. Use the mean of them all.",
    "no projection": "Your plans leave the set: project them.",
    "no change": "After mixing, the tracker must add the change in the car's own plan.",
    "late mix": "Mix the old tracker first, and then add the change in the car's own plan.",
    "chatty": "You mix in every round. Between steps the tracker stays as it is.",
}


@exercise(
    "12-patient",
    answer="Patient",
    hints=[
        "The state needs the plan, the tracker, and the sum of this period's directions so far.",
        "Add today's direction to the sum. If (t + 1) % period is not 0, that is all.",
        "Otherwise step against sum / period, update the tracker as in the box, and zero the sum.",
    ],
)
def _patient(answer: Any) -> None:
    if not isinstance(answer, type):
        raise Mistake("The answer should be the class itself: pass its name, without calling it.")
    rng = np.random.default_rng(0)
    trials = []
    # A fixed budget hides a slip that shifts every hour alike, and a box does not.
    for period, plans in zip(
        (3, 1, 7, 2, 5, 12), cycle([oco.BudgetBox(0, 2, 3, 3), oco.Box(0, 2)])
    ):
        problem, network, x0 = park = _small_park(rng, plans)
        trials.append(
            (park, period, oco.run(answer(_alpha, period), problem, network, _ROUNDS, x0))
        )

    def explains(slip: str) -> bool:
        return all(
            np.allclose(trace.x, _patient_plans(park, period, slip))
            for park, period, trace in trials
        )

    for park, period, trace in trials:
        wrong = ~np.isclose(trace.x, _patient_plans(park, period)).all(axis=(1, 2))
        if wrong.any():
            named = (message for slip, message in _SLIPS.items() if explains(slip))
            raise Mistake(
                f"With period {period}, your plans first go wrong in round {wrong.argmax()}. "
                + next(named, "Check the direction, the step and the tracker.")
            )
    for (problem, network, _), period, trace in trials:
        allowed = (_ROUNDS - 1) // period * problem.dim * network.links(0)
        if trace.sent[-1] != allowed:
            raise Mistake(
                f"Your plans are right, but with period {period} you send {trace.sent[-1]:.0f} "
                f"numbers, and not {allowed}. Call network.mix once for each step, and only then."
            )


written(
    "12-one-tracker",
    hints=[
        "Use induction. Multiply line 3 of the box by k n, and compare it with the update of y.",
        "For part 2, find two pairs of plans with the same mean, but different pulls.",
    ],
)

written(
    "12-referee",
    hints=[
        "Take one sentence at a time. Who was tuned, on which seeds, and who met which seasons?",
        "What is N in their interval? And what did the blind drivers' band overlap?",
    ],
)
