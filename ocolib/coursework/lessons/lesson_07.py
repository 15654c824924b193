"""Exercises of the lesson on Slater's condition."""

from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import compare, exercise, near, written
from ocolib.coursework.lessons._cases import scale


def _reweigh(x: Any, direction: Any) -> Any:
    weights = x * np.exp(direction.min() - direction)
    return weights / weights.sum()


def _proposal(x: Any, gradient: Any, g: Any, jacobian: Any, alpha: float, gamma0: float) -> Any:
    return _reweigh(x, alpha * gradient + gamma0 * np.maximum(g, 0) @ jacobian)


@exercise(
    "07-entropic-proposal",
    answer="entropic_proposal",
    hints=[
        "Find the price first, entry by entry, and then the direction d.",
        "A KL step multiplies each weight by an exponential, and then rescales.",
        "z is proportional to x · exp(−α d), with d = gradient + q @ jacobian.",
    ],
    forbid=[oco.mirror_step, oco.CompositeMirrorDescent],
)
def _entropic_proposal(answer: Any) -> None:
    even, first, rng = np.full(2, 0.5), np.array([1.0, 0.0]), np.random.default_rng(0)
    rows = np.array([[0.0, 1.0], [2.0, 0.0]])
    cases = [
        (even, first, np.array([-1.0]), rows[:1], 1.0, 0.5),
        (even, first, np.array([2.0]), rows[:1], 0.25, 0.5),
        (np.array([0.2, 0.8]), first, np.array([1.0, -2.0]), rows, 0.5, 0.25),
        (np.array([0.0, 0.4, 0.6]), np.arange(3.0), np.array([0.5]), np.eye(1, 3, 1), 0.1, 0.3),
    ]
    for m, p in rng.integers(1, 7, (50, 2)):
        gradient, g = (rng.normal(size=k) * scale(rng, 0.1, 10) for k in (p, m))
        steps = scale(rng, 0.01, 3), scale(rng, 0.01, 2)
        cases.append((rng.dirichlet(np.ones(p)), gradient, g, rng.normal(size=(m, p)), *steps))
    mistakes = {
        "Slack gives you a negative price: take the positive part of g.": (
            lambda x, f, g, J, a, c: _reweigh(x, a * f + c * g @ J)
        ),
        "The price is γ₀/α times the violation, not γ₀ times it.": (
            lambda x, f, g, J, a, c: _proposal(x, f, g, J, a, a * c)
        ),
        "The factor ½ belongs to D = ‖x − y‖². A KL step has none.": (
            lambda x, f, g, J, a, c: _proposal(x, f, g, J, a / 2, c / 2)
        ),
        "You step uphill: the exponent needs a minus sign.": (
            lambda x, f, g, J, a, c: _proposal(x, f, g, J, -a, -c)
        ),
        "Your weights do not add up to 1: rescale them.": (
            lambda x, f, g, J, a, c: x * np.exp(-a * f - c * np.maximum(g, 0) @ J)
        ),
    }
    compare(answer, _proposal, cases, mistakes=mistakes)


@exercise(
    "07-breaking-point",
    answer="breaking_gamma0",
    hints=[
        "The resting point violates the constraint, so near it the positive part changes nothing.",
        "Write the next x as a linear function of x. By what factor is a nudge multiplied?",
        "A nudge grows once that factor is below −1.",
    ],
)
def _breaking_point(answer: Any) -> None:
    mistakes = {
        "That is the theorems' limit. The method itself lasts longer.": 2 / (4 * 25),
        "There a nudge is multiplied by 0 (mind the step's ½). It grows only below −1.": 2 / 25,
        "Two things to mend: the step has a factor ½, and a nudge grows only below −1.": 1 / 25,
        "The slope 5 enters twice: in the price, and in the gradient of g.": 4 / 5,
    }
    near(answer, 4 / 25, mistakes=mistakes)


def _exponent(k: float, c: float) -> float:
    return 1 - c * k / (2 * k - 1)


@exercise(
    "07-flat-constraint",
    answer="violation_exponent",
    hints=[
        "The loss pulls with force 1. The spring pulls back with γ g(x) g′(x).",
        "So x to the power 2k − 1 falls like 1/γ. How does g(x) fall?",
        "A violation that falls like t^(−a), with a < 1, adds up to T^(1 − a).",
    ],
)
def _flat_constraint(answer: Any) -> None:
    mistakes = {
        "That is the exponent of one round's violation: now sum over the rounds.": (
            lambda k, c: _exponent(k, c) - 1
        ),
        "You summed x, but the violation is x to the power k.": lambda k, c: 1 - c / (2 * k - 1),
        "The spring's force is the price times the slope of g, not the price alone.": (
            lambda k, c: 1 - c
        ),
        "That is Theorem 1's bound. The balance depends on k.": lambda k, c: 1 - c / 2,
    }
    rng = np.random.default_rng(0)
    cases = [(2, 0.5), (1, 0.5), (4, 0.7), (1.5, 0.9)]
    cases += [(scale(rng, 1, 100), rng.uniform(0.01, 0.99)) for _ in range(40)]
    compare(answer, _exponent, cases, mistakes=mistakes)


written(
    "07-fading-margin",
    hints=[
        "What is the smallest margin in the first T rounds?",
        "Inequality (11) has a second term. Bound it with (4), as in Step 6.",
        "For part 2, compare the two directions d row by row: violated, and not violated.",
    ],
)
