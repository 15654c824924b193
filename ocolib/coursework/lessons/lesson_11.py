"""Exercises of the lesson on breaking assumptions."""

from collections.abc import Callable
from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import scale


def _pump(x: float) -> float:
    return float(x**2 + 3 * np.sin(x))


@exercise(
    "11-witness",
    answer="failing_pair",
    hints=[
        "A curve can rise above its chord only where its second derivative is negative.",
        "The second derivative is 2 − 3 sin x. It is most negative at π/2.",
        "Take two points on either side of π/2, about 1 apart.",
    ],
)
def _witness(answer: Any) -> None:
    pair = array(answer, (2,), ordered=False)
    if pair.min() < 0 or pair.max() > 4:
        raise Mistake("Both points must lie in [0, 4].")
    curve, chord = _pump(pair.mean()), (_pump(pair[0]) + _pump(pair[1])) / 2
    if curve - chord < 0.05:
        verdict = "The gap must be at least 0.05." if curve > chord else "That passes the test."
        raise Mistake(f"Halfway, the curve is at {curve:.3f}, the chord at {chord:.3f}. {verdict}")


@exercise(
    "11-spills",
    answer="three_spills",
    hints=[
        "Farm 0 is not affected: it gets 1.4 in every case.",
        "Farm 1 gets (0.6 + 3.0 + ?)/3, and farm 2 gets (? + 2 × 1.2)/3. What fills each gap?",
        'Under "one-way", farm 1 uses its own 3.0 in place of 1.2, and farm 2 notices nothing.',
    ],
)
def _spills(answer: Any) -> None:
    mistakes = {
        "Those are the new totals. Subtract the old total, 4.8.": (3.4, 5.4, 4.8),
        "The signs are reversed: a spill is the new total minus the old.": (1.4, -0.6, 0),
        'Under "one-way" it is farm 1 that misses a message, and not farm 2.': (-1.4, -0.6, 0),
    }
    names = [f'spill under "{case}"' for case in ("zero", "one-way", "keep")]
    near(answer, (-1.4, 0.6, 0), mistakes=mistakes, names=names)


_IN_A_ROW = np.array([[0.75, 0.25, 0], [0.25, 0.5, 0.25], [0, 0.25, 0.75]])


def _symmetric_weights(rng: np.random.Generator, n: int) -> Any:
    links = np.triu(rng.random((n, n)) * (rng.random((n, n)) < 0.8), 1) / n
    return links + links.T + np.diag(1 - (links + links.T).sum(axis=1))


def _traded(weights: Any, v: Any, messages: Any) -> Any:
    return v + weights @ messages - weights.sum(axis=1) * messages


@exercise(
    "11-exchange",
    answer="exchange_round",
    hints=[
        "The link between i and j works if arrived[i, j] and arrived[j, i] are both 1.",
        "For each working link, add W[i, j] * (v[j] - v[i]) to farm i's new value.",
        "Work out every trade from the old values: write the new ones into a copy.",
    ],
    forbid=[oco.lost_links, oco.sleeping_agents],
)
def _exchange_round(answer: Any) -> None:
    rng, v = np.random.default_rng(0), np.array([4.0, 12.0, 8.0])
    cases = [
        (_IN_A_ROW, np.ones((3, 3)), v),
        (_IN_A_ROW, np.array([[1.0, 0, 0], [0, 1, 1], [0, 1, 1]]), v),
        (_IN_A_ROW, np.array([[1.0, 0, 0], [1, 1, 1], [0, 1, 1]]), v),
    ]
    for n in rng.integers(1, 10, 40):
        arrived = np.maximum(rng.random((n, n)) < rng.uniform(0.3, 1), np.eye(n))
        values = rng.normal(size=n) * scale(rng, 0.01, 100)
        cases.append((_symmetric_weights(rng, n), arrived, values))
    mistakes = {
        "A farm trades whenever it hears, but a link works only if both ends hear.": (
            lambda W, a, v: _traded(W * a, v, v)
        ),
        "You trade if either message arrives, but both must.": (
            lambda W, a, v: _traded(W * np.maximum(a, a.T), v, v)
        ),
        "You count a missing value as zero, so the total shrinks.": (
            lambda W, a, v: (W * a * a.T) @ v
        ),
        "You trade over failed links too.": lambda W, a, v: W @ v,
        "Your trades run backwards: the farm with more should give.": (
            lambda W, a, v: _traded(-W * a * a.T, v, v)
        ),
    }
    cases = [(W, arrived.astype(int), values) for W, arrived, values in cases]  # so that & works
    compare(
        answer,
        lambda W, arrived, v: _traded(W * arrived * arrived.T, v, v),
        cases,
        mistakes=mistakes,
    )


@exercise(
    "11-random-walk",
    answer="rounds_until_lost",
    hints=["Set η √(t/n) equal to 0.5, and solve for t.", "Divide by η, square, multiply by n."],
)
def _random_walk(answer: Any) -> None:
    mistakes = {
        "The drift grows like √t, so remember to square.": (100, 200),
        "That is for one farm. The mean of 20 wanders more slowly.": (25, 100),
        "The first is right. But t is under a root, so halving η more than doubles it.": (
            500,
            1000,
        ),
    }
    names = ["number for η = 0.1", "number for η = 0.05"]
    near(answer, (500, 2000), mistakes=mistakes, names=names)


def _rounded(v: Any, grid: float) -> Any:
    return grid * np.round(v / grid)


@exercise(
    "11-rounded-exchange",
    answer="rounded_exchange",
    hints=[
        "The messages are grid * np.round(v / grid).",
        "Each trade uses two messages. Add the trades to the exact values.",
    ],
    forbid=[oco.rounded_messages],
)
def _rounded_exchange(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(_IN_A_ROW, np.array([0.6, 3.0, 1.2]), grid) for grid in (1.0, 0.5)]
    for n in rng.integers(1, 10, 40):
        grid = scale(rng, 0.001, 100)
        values = rng.normal(size=n) * grid * scale(rng, 0.3, 100)
        cases.append((_symmetric_weights(rng, n), values, grid))

    def exact_own_value(W: Any, v: Any, grid: float) -> Any:
        return W @ _rounded(v, grid) + np.diag(W) * (v - _rounded(v, grid))

    mistakes = {
        "That is the obvious rule: add the trades to the exact value, not to the message.": (
            lambda W, v, grid: W @ _rounded(v, grid)
        ),
        "A farm must use its own message in a trade, not its exact value.": exact_own_value,
        "You do not round the messages.": lambda W, v, grid: W @ v,
        "You round to whole numbers, not to multiples of the grid.": (
            lambda W, v, grid: _traded(W, v, np.round(v))
        ),
        "You round down, not to the nearest.": (
            lambda W, v, grid: _traded(W, v, grid * np.floor(v / grid))
        ),
    }
    compare(answer, lambda W, v, grid: _traded(W, v, _rounded(v, grid)), cases, mistakes=mistakes)


def _acknowledged(W: Any, arrived: Any, v: Any, messages: Any) -> Any:
    amounts = W * arrived * messages
    return v + amounts.sum(axis=1) - amounts.sum(axis=0)


@exercise(
    "11-acknowledged",
    answer="acknowledged_mix",
    hints=[
        "Whatever is added at one agent must be taken off at another.",
        "If j's message reaches i, then i gains W[i, j] * messages[j]. Who should lose that?",
        "An agent's gains run along its row of W * arrived, and its payments down its column.",
    ],
    forbid=[oco.lost_links, oco.rounded_messages],
)
def _acknowledged_mix(answer: Any) -> None:
    rng = np.random.default_rng(0)
    pair, v = np.array([[0.5, 0.25], [0.5, 0.75]]), np.array([1.25, 3.5])
    cases = [
        (pair, np.ones((2, 2)), v, v),
        (pair, np.array([[1.0, 0.0], [1.0, 1.0]]), v, np.array([1.0, 4.0])),
        (pair, np.eye(2), v, np.array([1.0, 4.0])),
    ]
    for n in rng.integers(1, 10, 40):
        arrived = np.maximum(rng.random((n, n)) < rng.random(), np.eye(n))
        values, errors = rng.normal(size=(2, n)) * scale(rng, 0.01, 100)
        cases.append((rng.dirichlet(np.ones(n), n).T, arrived, values, values + errors / 4))
    mistakes = {
        "That is the symmetric exchange: it pays along rows, but a sender pays down its column.": (
            lambda W, a, v, m: v + (W * a) @ m - (W * a).sum(axis=1) * m
        ),
        "Your senders also pay for messages that never arrived, so the sum shrinks.": (
            lambda W, a, v, m: v + (W * a) @ m - m
        ),
        "Your senders pay a share of their value, but listeners gain a share of the message.": (
            lambda W, a, v, m: v + (W * a) @ m - (W * a).sum(axis=0) * v
        ),
        "You keep the sum of the messages, not of the values: start from v.": (
            lambda W, a, v, m: _acknowledged(W, a, m, m)
        ),
        "Listeners cannot see v: use messages.": lambda W, a, v, m: _acknowledged(W, a, v, v),
    }
    compare(answer, _acknowledged, cases, mistakes=mistakes)


@exercise(
    "11-self-weight",
    answer="safe_self_weight",
    hints=[
        "The worst case is that every neighbour sends 0. What is the mixed value then?",
        "You need 1 − W[i, i] ≤ v / Q(v) for every v whose message Q(v) is not 0.",
        "Work out the least v / Q(v) among values sent as Δ, then among those sent as 2Δ.",
    ],
)
def _self_weight(answer: Any) -> None:
    mistakes = {
        "That is safe for values sent as Δ. Try those sent as 2Δ.": 0.2,
        "That is the answer without the dead zone. With it, less is enough.": 0.5,
        "That is the share that a farm may give away. The question asks for what it keeps.": 0.75,
    }
    near(answer, 1 - 1.5 / 2, mistakes=mistakes)


@exercise(
    "11-coin",
    answer="three_estimates",
    hints=[
        "The two readings are f(1.1) and f(0.9).",
        "One probe: divide its reading by h, and give it the coin's sign.",
        "The quotient is the mean of your first two numbers.",
    ],
)
def _coin(answer: Any) -> None:
    mistakes = {
        "For tails, multiply by ω = −1.": (42.1, 38.1, 2),
        "The two probes are 2h apart, not h.": (42.1, -38.1, 4),
        "You left out the constant 3. One probe does feel it.": (12.1, -8.1, 2),
    }
    names = ["estimate for heads", "estimate for tails", "two-probe quotient"]
    near(answer, (42.1, -38.1, 2), mistakes=mistakes, names=names, rtol=5e-3)


def _estimates(f: Any, x: Any, h: float, omega: Any) -> tuple[Any, Any]:
    ahead, behind = f(x + h * omega), f(x - h * omega)
    return len(x) / h * ahead * omega, len(x) / (2 * h) * (ahead - behind) * omega


def squared_length(x: Any) -> float:
    return float(np.sum(np.square(x)))


def largest_entry(x: Any) -> float:
    return float(np.max(x))


@exercise(
    "11-probes",
    answer="probe_estimates",
    hints=[
        "The number of sluices, p, is len(x).",
        "Each estimate is one number times the vector omega.",
    ],
    forbid=[oco.bandit_feedback],
)
def _probes(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(squared_length, np.array([2.0, 1.0]), 0.5, np.array([1.0, 0.0]))]
    for k, p in enumerate(rng.integers(1, 9, 40)):
        x, direction = rng.normal(size=(2, p)) * scale(rng, 0.1, 10)
        f = (squared_length, largest_entry)[k % 2]
        cases.append((f, x, scale(rng, 1e-3, 10), direction / np.linalg.norm(direction)))

    def times(first: Callable[[int], float], second: Callable[[int], float]) -> Any:
        def mistaken(f: Any, x: Any, h: float, omega: Any) -> tuple[Any, Any]:
            one, two = _estimates(f, x, h, omega)
            return first(len(x)) * one, second(len(x)) * two

        return mistaken

    mistakes = {
        "You left out the factor p.": times(lambda p: 1 / p, lambda p: 1 / p),
        "You take p to be 2, but x may have any length.": times(lambda p: 2 / p, lambda p: 2 / p),
        "The two probes are 2h apart, not h.": times(lambda p: 1, lambda p: 2),
    }
    outputs = ["one-probe estimate", "two-probe estimate"]
    compare(answer, _estimates, cases, mistakes=mistakes, outputs=outputs)


@exercise(
    "11-noisy-meter",
    answer="radius_and_variance",
    hints=[
        "The noise adds p²η² / (2h²), and here pη = 1.",
        "Set 1 / (2h²) equal to 200. That gives h², so take the root.",
    ],
)
def _noisy_meter(answer: Any) -> None:
    mistakes = {
        "Your first number is h². Take its root.": (0.0025, 800),
        "The radius is right. But it is squared, so halving it does more than that.": (0.05, 400),
        "The radius is right. But it is in the denominator: a smaller one is noisier.": (0.05, 50),
    }
    near(answer, (0.05, 800), mistakes=mistakes, names=["radius", "added variance"])


def _mean_estimate(answer: Any, x: Any, radii: Any, rng: np.random.Generator) -> tuple[Any, Any]:
    """The answer's mean on a random quadratic, and the true gradient."""
    p = len(x)
    curvature, slope = rng.normal(size=(p, p)), rng.normal(size=p)
    # An orthonormal basis and its opposite have the sphere's moments up to the third.
    basis = np.linalg.qr(rng.normal(size=(p, p)))[0]

    def estimate(omega: Any) -> Any:
        def f(point: Any) -> float:
            move = array(point, shape=(p,), what="The point that you give f") - x
            if min(np.abs(move / radii - sign * omega).max() for sign in (1, -1)) > 1e-6:
                raise Mistake("Call f only at x + radii * omega and x - radii * omega.")
            return float(move @ curvature @ move + slope @ move + 3)

        return array(answer(f, x, radii, omega), shape=(p,), what="Your estimate")

    return np.mean([estimate(omega) for omega in (*basis, *-basis)], axis=0), slope


# What a usual mistake multiplies the gradient by, given the radii.
_PROBE_FACTORS: dict[str, Callable[[Any], Any]] = {
    "Your mean is p times too short: each direction sees only 1/p of the slope.": (
        lambda radii: 1 / len(radii)
    ),
    "Your mean is twice too long: the probes are two radii apart.": lambda radii: 2,
    "Your mean points downhill, but a gradient points uphill.": lambda radii: -1,
    "Each coordinate of your mean is still multiplied by its radius.": lambda radii: radii,
    "You multiply by the radii, where you should divide.": lambda radii: radii**2,
    "You divide by the mean radius. Each coordinate needs its own radius.": (
        lambda radii: radii / radii.mean()
    ),
}


@exercise(
    "11-uneven-probes",
    answer="uneven_estimate",
    hints=[
        "For a quadratic, half the difference of the two values is exactly ⟨∇f, radii * omega⟩.",
        "Multiply that by omega and take the mean. Which vector do you get in place of ∇f?",
        "Undo the factor 1/p, and the radii coordinate by coordinate.",
    ],
    forbid=[oco.bandit_feedback],
)
def _uneven_probes(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [np.array(radii) for radii in ([0.1, 0.5, 2.0], [0.3, 0.01], [0.5, 0.5], [0.7])]
    cases += [np.array([scale(rng, 1e-3, 10) for _ in range(p)]) for p in rng.integers(1, 9, 16)]
    trials = [(h, *_mean_estimate(answer, 3 * rng.normal(size=len(h)), h, rng)) for h in cases]
    failures = [trial for trial in trials if not np.allclose(*trial[1:])]
    if not failures:
        return
    for advice, factor in _PROBE_FACTORS.items():
        if all(np.allclose(mean, factor(h) * gradient) for h, mean, gradient in trials):
            raise Mistake(advice)
    radii, mean, gradient = failures[0]
    only_uneven = all(np.ptp(h) > 0 for h, _, _ in failures)
    raise Mistake(
        f"With radii {radii}, your mean is {mean.round(5)} where the gradient is "
        f"{gradient.round(5)}." + (" It is right when the radii are equal." if only_uneven else "")
    )


written(
    "11-bandit-regret",
    hints=[
        "Take expectations in the given inequality. x_t is chosen before its direction is drawn.",
        "That bounds the regret on the smoothed losses. Three changes of Gh each remain.",
        "Choose α first. Then balance a term in √T / h against a term in hT.",
    ],
)
