"""Exercises of the lesson on breaking assumptions."""

from collections.abc import Callable
from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import scale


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
        "You need 1 − W[i, i] ≤ v / Q(v) for every v that is not sent as 0.",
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


def _mean_estimate(answer: Any, x: Any, radii: Any, rng: np.random.Generator) -> tuple[Any, Any]:
    """The answer's mean on a random quadratic, and the true gradient."""
    p = len(x)
    curvature, slope = rng.normal(size=(p, p)), rng.normal(size=p)
    # An orthonormal basis and its opposite have the sphere's moments up to the third.
    basis = np.linalg.qr(rng.normal(size=(p, p)))[0]

    def estimate(z: Any) -> Any:
        def f(point: Any) -> float:
            move = array(point, shape=(p,), what="The point that you give f") - x
            if min(np.abs(move / radii - sign * z).max() for sign in (1, -1)) > 1e-6:
                raise Mistake("Call f only at x + radii * z and x - radii * z.")
            return float(move @ curvature @ move + slope @ move + 3)

        return array(answer(f, x, radii, z), shape=(p,), what="Your estimate")

    return np.mean([estimate(z) for z in (*basis, *-basis)], axis=0), slope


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
        "For a quadratic, half the difference of the two values is exactly ⟨∇f, radii * z⟩.",
        "Multiply that by z and take the mean. Which vector do you get in place of ∇f?",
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
        "Lesson 1's proof bounds Σ ⟨d_t, x_t − u⟩ for any vectors d_t. Take expectations.",
        "That bounds the regret on the smoothed losses. Three changes of Gh each remain.",
        "Choose α first. Then balance a term in √T / h against a term in hT.",
    ],
)
