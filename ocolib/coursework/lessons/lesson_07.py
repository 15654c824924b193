"""Exercises of the lesson on Slater's condition."""

from functools import partial
from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import doubly_stochastic, scale


@exercise(
    "07-stiffness",
    answer="least_stiffness",
    hints=[
        "It rests at x = 0.51. How hard does the loss pull there?",
        "The spring pulls back with γ times the excess, and the excess is 0.01.",
    ],
)
def _stiffness(answer: Any) -> None:
    mistakes = {
        "You took the loss's pull at the rating. It rests 0.01 further out.": 100,
        "That is the spring's pull, or price. The stiffness is the pull per unit of excess.": 0.98,
        "That is for the example's inverter. This one has another loss and rating.": 78,
    }
    near(answer, 98, mistakes=mistakes)


def _fleet_round(
    W: Any, proposals: Any, b: Any, a: Any, alpha: float, gamma: float, toll: float, slip: str = ""
) -> tuple[Any, Any]:
    x = W @ proposals
    size = np.linalg.norm(x, axis=1, keepdims=True)
    g = size - a[:, None]
    s = 2 * x - b + gamma * (g if slip == "slack" else np.maximum(g, 0)) * x / size
    y = (proposals if slip == "anchor" else x) - alpha * s / 2
    if slip == "slope":
        return x, np.clip(y - alpha * toll / 2 * np.sign(x), -1, 1)
    if slip == "order":
        y = np.clip(y, -1, 1)
    shrunk = np.sign(y) * np.maximum(np.abs(y) - alpha * toll / 2, 0)
    return x, shrunk if slip == "box" else np.clip(shrunk, -1, 1)


@exercise(
    "07-round",
    answer="fleet_round",
    hints=[
        "Mix first: x = W @ proposals. Everything else is taken at x.",
        "np.linalg.norm(x, axis=1, keepdims=True) is a column of lengths, and a[:, None] a column "
        "of ratings. The constraint's gradient is x over its length.",
        "With y = x − α s / 2, move each entry towards 0 by α · toll / 2, stop at 0, then clip.",
    ],
    forbid=[oco.mirror_step, oco.CompositeMirrorDescent],
)
def _round(answer: Any) -> None:
    rng = np.random.default_rng(0)
    in_a_row = np.array([[2, 1, 0], [1, 1, 1], [0, 1, 2]]) / 3
    brought, tariffs = np.array([[0.9], [0.6], [0.0]]), np.array([[1.2], [1.8], [0.0]])
    alone, point = np.ones((1, 1)), np.array([[0.6, -0.8]])
    cases = [
        (in_a_row, brought, tariffs, np.array([0.4, 0.7, 0.6]), 0.5, 1.0, 0.6),
        (alone, point, np.array([[2.0, 0.0]]), np.array([0.5]), 0.5, 2.0, 0.0),
        (alone, point, np.array([[8.0, 1.0]]), np.array([2.0]), 1.0, 1.0, 2.0),
    ]
    for n, p in rng.integers(1, 6, (50, 2)):
        W = doubly_stochastic(rng, n)
        b, a = rng.normal(size=(n, p)) * scale(rng, 0.3, 10), rng.uniform(0.05, 1.2, n)
        steps = scale(rng, 0.01, 3), scale(rng, 0.1, 30), scale(rng, 0.01, 3)
        cases.append((W, rng.uniform(-1, 1, (n, p)), b, a, *steps))
    slips = {
        "slack": "Slack gives you a negative price: take the positive part of g.",
        "anchor": "Step from the copy that was played, not from the old proposal.",
        "slope": "You step along the toll's slope. Keep the toll whole, and stop at zero.",
        "order": "Clip to the box last, after the toll.",
        "box": "Your proposals leave the box: clip them to [−1, 1].",
    }
    mistakes: dict[str, Any] = {
        message: partial(_fleet_round, slip=slip) for slip, message in slips.items()
    }
    mistakes |= {
        "Row i of W holds agent i's weights: mix with W, not with its transpose.": (
            lambda W, *rest: _fleet_round(W.T, *rest)
        ),
        "D has no half, so the step and the toll's pull both have one.": (
            lambda W, x, b, a, alpha, *rest: _fleet_round(W, x, b, a, 2 * alpha, *rest)
        ),
        "The toll moves an entry by α · toll / 2: it has the step's half too.": (
            lambda W, x, b, a, alpha, gamma, toll: _fleet_round(W, x, b, a, alpha, gamma, 2 * toll)
        ),
    }
    compare(
        answer,
        _fleet_round,
        cases,
        mistakes=mistakes,
        outputs=("array of copies", "array of proposals"),
    )


@exercise(
    "07-spend-the-budget",
    answer="most_violation",
    hints=[
        "Try the same excess h in every round. What does each of the two inequalities allow?",
        "Without a margin, T h² / 2 ≤ M. With one, ε T h ≤ M. The total is T h.",
    ],
)
def _spend_the_budget(answer: Any) -> None:
    mistakes = {
        "Those are one round's excesses. Add up the 10,000 rounds.": (0.1, 0.02),
        "The squares are charged at a half: Σ h² may reach 2 M.": (np.sqrt(5e5), 200),
        "The margin divides the budget, and does not multiply it.": (1000, 12.5),
    }
    near(answer, (1000, 200), mistakes=mistakes, names=("first total", "second total"))


written(
    "07-stiffer",
    hints=[
        "Only the second use of Young's inequality contains γ₀. What is its term in h² now?",
        "For part 2, see which of Steps 3, 5 and 6 drop the term in h², and which need it.",
    ],
)

written(
    "07-runaway",
    hints=[
        "Write the next excess in terms of this one. The constraint moves by 1, and the agent by?",
        "Which u is feasible for all T rounds, and how large is D(u, x₀) for it?",
    ],
)


@exercise(
    "07-not-convex",
    answer="two_points",
    hints=[
        "The feasible points are those outside a ball. How large is its radius when b = 3?",
        "Take a point outside the ball, and the point opposite to it.",
    ],
)
def _not_convex(answer: Any) -> None:
    points = array(answer, (2, 10))
    if np.abs(points).max() > 5:
        raise Mistake("A point lies outside X: every entry must be between −5 and 5.")
    for name, point in zip(("first", "second"), points):
        if (g := 3 - np.log1p(point @ point)) > 0:
            raise Mistake(f"Your {name} point is not feasible: it has g = {g:.3g}.")
    middle = points.mean(axis=0)
    if np.log1p(middle @ middle) >= 3:
        raise Mistake("Both points are feasible, but so is their midpoint.")


def _reweigh(x: Any, direction: Any) -> Any:
    weights = x * np.exp(direction.min() - direction)
    return weights / weights.sum()


def _proposal(x: Any, gradient: Any, g: Any, jacobian: Any, alpha: float, gamma0: float) -> Any:
    return _reweigh(x, alpha * gradient + gamma0 * np.maximum(g, 0) @ jacobian)


@exercise(
    "07-entropic-proposal",
    answer="entropic_proposal",
    hints=[
        "Find the price first, entry by entry, and then the direction s.",
        "A KL step multiplies each weight by an exponential, and then rescales.",
        "The proposal is proportional to x · exp(−α s), with s = gradient + q @ jacobian.",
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
        "Inequality (14) has a second term. Bound it with (12) and (16), as in Step 10.",
        "For part 2, compare the two directions s row by row: violated, and not violated.",
    ],
)
