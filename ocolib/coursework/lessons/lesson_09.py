"""Exercises of the lesson on equilibrium problems."""

from typing import Any

import numpy as np

from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import scale


@exercise(
    "09-cable",
    answer="outputs_and_price",
    hints=[
        "First solve A(x) = 0. Does that point fit on the cable?",
        "If it does not, the cable is full, and both entries of A(x) equal minus the price.",
        "Subtract one plant's equation from the other's: the price drops out.",
    ],
)
def _cable(answer: Any) -> None:
    mistakes = {
        "That is the equilibrium without a limit, and it overloads the cable.": (5, 3, 0),
        "The outputs are right, but a price is not negative: it is minus the slope.": (
            (3.5, 1.5, -4.5)
        ),
        "Selling more lowers what a plant's other megawatts fetch: its own output counts twice.": (
            (3.5, 1.5, 8)
        ),
        "The plants are swapped: the larger margin goes with the larger output.": (1.5, 3.5, 4.5),
    }
    names = ["first output", "second output", "price"]
    near(answer, (3.5, 1.5, 4.5), mistakes=mistakes, names=names, rtol=0, atol=0.006)


@exercise(
    "09-monotone",
    answer="deceptive_matrix",
    hints=[
        "Mx is monotone exactly when ⟨Mz, z⟩ ≥ 0 for every z. Which part of M does that see?",
        "A triangular matrix has its eigenvalues on the diagonal, whatever its corner holds.",
    ],
)
def _monotone(answer: Any) -> None:
    matrix = array(answer, shape=(2, 2))
    (a, b), (c, d) = matrix / (np.abs(matrix).max() or 1)
    if (a - d) ** 2 + 4 * b * c < -1e-12:
        raise Mistake("Your matrix has complex eigenvalues. They must be real and positive.")
    if a + d <= 0 or a * d - b * c <= 0:
        raise Mistake("Your matrix has an eigenvalue that is not positive.")
    if (b + c) ** 2 <= 4 * a * d + 1e-12:
        advice = "A symmetric one always is." if b == c else "Make it more lopsided."
        raise Mistake(f"The eigenvalues are positive, but your map is monotone. {advice}")


def _rest(margins: Any, capacity: float, alpha: float, gamma: float, clip: bool = True) -> Any:
    n = len(margins)
    stiffness = gamma / alpha / n  # the price of a unit of total overload
    if clip and margins.sum() / (n + 1) <= capacity:
        stiffness = 0.0
    total = (margins.sum() + n * stiffness * capacity) / (n + 1 + n * stiffness)
    return margins - total - stiffness * (total - capacity)


def _equilibrium(margins: Any, capacity: float, alpha: float, gamma: float) -> Any:
    total = min(capacity, margins.sum() / (len(margins) + 1))
    return margins - margins.mean() + total / len(margins)


@exercise(
    "09-resting-point",
    answer="resting_outputs",
    hints=[
        "At rest, (4) says that q is the positive part of the mean of the g_i.",
        "At rest, (3) says that each firm's slope plus the price (γ/α) q is zero.",
        "Sum those n equations to find the total output. Treat a slack capacity apart.",
    ],
)
def _resting_point(answer: Any) -> None:
    def reference(margins: Any, capacity: float, alpha: float, gamma: float) -> Any:
        return _rest(margins, capacity, alpha, gamma)

    cases = [
        (np.array([10.0, 8.0]), 4.0, 0.1, 0.6),
        (np.array([10.0, 8.0]), 9.0, 0.1, 0.6),
        (np.array([6.0]), 1.0, 0.25, 0.5),
        (np.array([50.0, 55.0, 60.0, 65.0, 70.0]), 45.0, 0.01, 0.05),
    ]
    rng = np.random.default_rng(0)
    for n in rng.integers(1, 10, 24):
        margins = rng.uniform(0.05, 1, n) * scale(rng, 0.1, 1000)
        capacity = rng.uniform(0, 1.5) * margins.sum() / (n + 1)
        # With these steps the method does come to rest, so an answer may simply run it.
        cases.append((margins, capacity, scale(rng, 0.1, 1) / (n + 1), scale(rng, 0.05, 0.9)))
    mistakes = {
        "q settles at the mean of the g_i, not their sum: divide the overload by n.": (
            lambda v, c, alpha, gamma: _rest(v, c, alpha, gamma * len(v))
        ),
        "When the capacity is slack, q stops at zero: a price is never negative.": (
            lambda v, c, alpha, gamma: _rest(v, c, alpha, gamma, clip=False)
        ),
        "The price is (γ/α) q: your ratio is upside down.": (
            lambda v, c, alpha, gamma: _rest(v, c, gamma, alpha)
        ),
        "That is the true equilibrium. With a leak, only an overload keeps the price up.": (
            _equilibrium
        ),
    }
    compare(answer, reference, cases, mistakes=mistakes)


@exercise(
    "09-exponents",
    answer="best_exponents",
    hints=[
        "Each bound has two terms, so there are four exponents. Mind the square root.",
        "Two of them do not involve θ, and the lesson balanced those.",
        "Along a = 5b/3 those two fall with b, while a + θ rises. Where do they meet?",
    ],
)
def _exponents(answer: Any) -> None:
    drawn = np.random.default_rng(0).uniform(0.02, 0.98, 5).round(3).tolist()
    for theta in (0.5, 0.1, 0.25, 0.9, 0.02, 0.98, *drawn):  # few: an answer may search a grid
        a, b = array(answer(theta), shape=(2,), what=f"best_exponents({theta})")
        if not b < a < 2 * b < 1:
            raise Mistake(f"For θ = {theta}, your (a, b) = ({a:g}, {b:g}) breaks b < a < 2b < 1.")
        exponents = {
            "the regret's first term": 1 + a - 2 * b,
            "the regret's path term": a + theta,
            "the violation's first term": 1 - (a - b) / 2,
            "the violation's path term": (1 + b + theta) / 2,
        }
        term, worst = max(exponents.items(), key=lambda item: item[1])
        if worst > (5 + theta) / 6 + 1e-3 + 1e-9:
            raise Mistake(f"For θ = {theta}, {term} has exponent {worst:.4g}. You can do better.")


written(
    "09-swirl",
    hints=[
        "A(z) is z turned through a right angle. What is ⟨A(z), z⟩?",
        "To rule out another solution x, try the challenger u = −A(x).",
        "Use Pythagoras for the length of x − αA(x).",
    ],
)
