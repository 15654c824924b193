"""Exercises of the lesson on equilibrium problems."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import doubly_stochastic, scale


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
        "Mx is monotone exactly when ⟨My, y⟩ ≥ 0 for every y. Which part of M does that see?",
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
        "At rest, (6) says that q is the positive part of the mean of the g_i.",
        "At rest, (5) says that each firm's slope plus the price (γ/α) q is zero.",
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
        "Two of them do not involve the growth, and the sitting balanced those.",
        "Along a = 5b/3 those two fall with b, while a + growth rises. Where do they meet?",
    ],
)
def _exponents(answer: Any) -> None:
    drawn = np.random.default_rng(0).uniform(0.02, 0.98, 5).round(3).tolist()
    for growth in (0.5, 0.1, 0.25, 0.9, 0.02, 0.98, *drawn):  # few: an answer may search a grid
        a, b = array(answer(growth), shape=(2,), what=f"best_exponents({growth})")
        if not b < a < 2 * b < 1:
            raise Mistake(f"At growth {growth}, (a, b) = ({a:g}, {b:g}) breaks b < a < 2b < 1.")
        exponents = {
            "the regret's first term": 1 + a - 2 * b,
            "the regret's path term": a + growth,
            "the violation's first term": 1 - (a - b) / 2,
            "the violation's path term": (1 + b + growth) / 2,
        }
        term, worst = max(exponents.items(), key=lambda item: item[1])
        if worst > (5 + growth) / 6 + 1e-3 + 1e-9:
            verdict = f"{term} has exponent {worst:.4g}. You can do better."
            raise Mistake(f"At growth {growth}, {verdict}")


written(
    "09-swirl",
    hints=[
        "A(y) is y turned through a right angle. What is ⟨A(y), y⟩?",
        "To rule out another solution x, try the challenger u = −A(x).",
        "Use Pythagoras for the length of x − αA(x).",
    ],
)


@exercise(
    "09-challenger",
    answer="score_and_current",
    hints=[
        "Put x = 0 and u = 0.2 into (x − 1)(u − x) + 0.7|u| − 0.7|x|.",
        "If a positive current flows, the diodes take 0.7 V. The resistor takes the rest.",
    ],
)
def _challenger(answer: Any) -> None:
    mistakes = {
        "The current is right, but the challenger wins: the score is negative.": (0.06, 0.3),
        "That is the battery of 0.5 V. It now gives 1 V.": (0.04, 0),
        "You have left out the diodes.": (-0.2, 1),
    }
    near(answer, (-0.06, 0.3), mistakes=mistakes, names=["score", "current"])


def _one_round(slip: str = "") -> Callable[..., tuple[Any, Any]]:
    def one_round(
        W: Any, x: Any, q: Any, z: Any, g: Any, jacobian: Any, alpha: float, gamma: float
    ) -> tuple[Any, Any]:
        weights = W.T if slip == "transposed" else W
        x_hat, q_hat = weights @ x, weights @ q
        pull = np.vecmat(q_hat if slip == "mixed price" else q, jacobian)
        move = alpha * z + (alpha if slip == "one step" else gamma) * pull
        x_new = (x if slip == "own x" else x_hat) - move
        kept = (1 if slip == "no leak" else 1 - gamma) * (q if slip == "own q" else q_hat)
        q_new = kept + gamma * g
        return (
            x_new if slip == "outside" else np.clip(x_new, 0, 6),
            q_new if slip == "negative" else np.maximum(q_new, 0),
        )

    return one_round


@exercise(
    "09-round",
    answer="equilibrium_round",
    hints=[
        "W @ x and W @ q mix all the agents at once.",
        "Agent i's ∇gᵀq is jacobian[i].T @ q[i], with its own multiplier, before mixing.",
        "Clip the mixed estimate less alpha * s to [0, 6], and the new multiplier at zero.",
    ],
)
def _round(answer: Any) -> None:
    by_hand = (
        [[0.5, 0.5], [0.5, 0.5]],
        [[3, 3], [2, 1]],
        [[1.5], [0.5]],
        [[-1, 0], [0, -4]],
        [[1], [-1]],
        [[[1, 0]], [[0, 1]]],
    )
    cases: list[tuple[Any, ...]] = [(*(np.array(each, float) for each in by_hand), 0.1, 0.2)]
    rng = np.random.default_rng(0)
    for n, p, m in rng.integers(1, 5, (40, 3)):
        W = doubly_stochastic(rng, n)
        state = rng.uniform(0, 6, (n, p)), rng.uniform(0, 3, (n, m))
        seen = [rng.normal(0, scale(rng, 0.3, 10), size) for size in [(n, p), (n, m), (n, m, p)]]
        cases.append((W, *state, *seen, scale(rng, 0.01, 2), scale(rng, 0.01, 1)))
    slips = {
        "transposed": "Row i of W holds agent i's weights: mix with W, and not its transpose.",
        "mixed price": "The direction uses the agent's own multiplier, before mixing.",
        "one step": "The price is (γ/α) q, so the multiplier's term has the step γ.",
        "own x": "The step starts from the mixed estimate.",
        "own q": "The multiplier's update starts from the mixed multiplier.",
        "no leak": "The share γ of the mixed multiplier leaks away.",
        "outside": "Project the new estimates onto [0, 6].",
        "negative": "A multiplier is never negative: take the positive part.",
    }
    mistakes = {message: _one_round(slip) for slip, message in slips.items()}
    compare(answer, _one_round(), cases, mistakes=mistakes, outputs=["x", "q"])


@exercise(
    "09-units",
    answer="overload_units_factor",
    hints=["Put n = 5 and the price 20 into (7).", "Both (7) and (8) have the square of N."],
)
def _units(answer: Any) -> None:
    mistakes = {
        "N acts twice, on the multiplier and on its push: (7) has its square.": (25, 100, 10_000),
        "That is the mean excess. The overload is the sum over the five firms.": (5, 20**0.5, 20),
    }
    near(answer, (25, 10, 100), mistakes=mistakes, names=["overload", "N", "factor"])


@exercise(
    "09-tangent",
    answer="two_sides",
    hints=[
        "The left side is minus f(−1, 1.3).",
        "Near u = −1, the term 0.7|u| has the slope −0.7. Add the slope of the first term.",
    ],
)
def _tangent(answer: Any) -> None:
    mistakes = {
        "At a negative current, the slope of 0.7|u| is −0.7.": (6.69, 5.29),
        "Your z leaves out the diodes.": (6.69, 6.9),
    }
    near(answer, (6.69, 8.51), mistakes=mistakes, names=["left side", "right side"])


@exercise(
    "09-fines",
    answer="three_fines",
    hints=[
        "Multiply each agent's multiplier by its own g_i(x*), and add.",
        "The mean multiplier is 2. The spread is the sum of the three distances from it.",
    ],
)
def _fines(answer: Any) -> None:
    mistakes = {"The spread is the sum of the distances, and not their mean.": (1, -2, 2)}
    near(answer, (1, -2, 6), mistakes=mistakes, names=["fine", "fine at the mean", "bound"])


@exercise(
    "09-luck",
    answer="luck_limit",
    hints=[
        "One term rises with λ and the other falls. Their sum is least where they are equal.",
        "Solve λ · variance / 2 = ln(1/δ) / λ, and put that λ back in.",
    ],
)
def _luck(answer: Any) -> None:
    def best(variance: float, nats: float) -> tuple[float, float]:
        return np.sqrt(2 * nats / variance), np.sqrt(2 * nats * variance)

    def reference(variance: float, delta: float) -> tuple[float, float]:
        return best(variance, -np.log(delta))

    rng = np.random.default_rng(0)
    cases = [(100.0, 0.1), (1.0, 0.5)]
    cases += [(scale(rng, 0.001, 1e5), scale(rng, 1e-6, 0.99)) for _ in range(40)]
    mistakes = {"The logarithm is the natural one.": lambda v, delta: best(v, -np.log10(delta))}
    compare(answer, reference, cases, mistakes=mistakes, outputs=["λ", "the limit"])


@exercise(
    "09-size-and-luck",
    answer="size_and_luck",
    hints=[
        "First find each agent's ξ: half its error in z, plus its multiplier times that in ∇g.",
        "Y is a mean over the agents, and Z is a sum. Agent 2 stands above the equilibrium.",
    ],
)
def _size_and_luck(answer: Any) -> None:
    mistakes = {
        "The size is the mean over the agents, and not the sum.": (0.2, 0.3),
        "The luck has x* less the mixed estimate, in that order.": (0.1, -0.3),
        "Agent 2 is pushed towards the equilibrium, so its term is negative.": (0.1, 0.5),
    }
    near(answer, (0.1, 0.3), mistakes=mistakes, names=["size", "luck"])


written(
    "09-biased",
    hints=[
        "Call z + bias the exact gradient. Which step used that z is the slope of a tangent?",
        "The new term in that step is α⟨bias, x* − x_i⟩. Bound it by Cauchy–Schwarz.",
        "For the example, try A(x) = x on a line. Where does the method come to rest?",
    ],
)


@exercise(
    "09-feasible-solution",
    answer="true_solution",
    hints=[
        "Factor the summed constraint: x (6 (signal + 1) x − 3.5) ≤ 0. Where are its roots?",
        "A parabola is least, over an interval, at the point nearest to its lowest point.",
    ],
)
def _feasible_solution(answer: Any) -> None:
    def reference(signal: float) -> float:
        return min(max(6 * signal / 7, 0), 3.5 / (6 * (signal + 1)))

    drawn = np.random.default_rng(0).uniform(-0.99, 1, 60).tolist()
    mistakes = {
        "That is the lowest point with no constraint.": lambda signal: 6 * signal / 7,
        "The constraint also forbids a negative x.": (
            lambda signal: min(6 * signal / 7, 3.5 / (6 * (signal + 1)))
        ),
        "The constraint also limits x from above.": lambda signal: max(6 * signal / 7, 0),
    }
    cases = [(signal,) for signal in (1.0, -0.5, 0.25, 0.0, *drawn)]
    compare(answer, reference, cases, mistakes=mistakes)


@exercise(
    "09-closed-firm",
    answer="five_outputs",
    hints=[
        "With all five producing, firm 1's output comes out negative. So it makes nothing.",
        "Add the equations of the other four: five times the total is the sum of their margins.",
    ],
)
def _closed_firm(answer: Any) -> None:
    others = (4.875, 10.625, 16.375, 22.125)  # what the formula for five open firms gives
    mistakes = {
        "No firm can make a negative amount.": (-0.875, *others),
        "That is the paper's formula. At that output, firm 1 would rather make less.": (
            (0.875, *others)
        ),
        "Firm 1 does close, but that changes the others' replies.": (0, *others),
    }
    names = [f"output of firm {i}" for i in range(1, 6)]
    near(answer, (0, 4.7, 10.45, 16.2, 21.95), mistakes=mistakes, names=names, rtol=0, atol=0.011)


written(
    "09-verdicts",
    hints=[
        "A true statement is no error, even if a stronger one is true as well.",
        "For the sum of squares, try b = 3/4: its first term alone is 1.",
        "Which δ has ln(1/δ) = 4.61?",
    ],
)
