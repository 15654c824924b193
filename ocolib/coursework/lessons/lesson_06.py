"""Exercises of the lesson on coupled constraints."""

from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import scale


def _round(flaw: str = "") -> Any:
    """One agent's round on the simplex, done right or with the named flaw."""

    def play(
        x: Any,
        prices: Any,
        weights: Any,
        gradient: Any,
        g: Any,
        jacobian: Any,
        alpha: float,
        beta: float,
        gamma: float,
    ) -> tuple[Any, Any]:
        q = prices.mean(axis=0) if flaw == "mean" else weights @ prices
        slope = gradient if flaw == "unpriced" else gradient + q @ jacobian
        geometry = oco.Euclidean(0.5) if flaw == "ruler" else oco.Entropy()
        x_new = oco.mirror_step(geometry, oco.Simplex(), x, alpha * slope)
        if flaw == "unscaled":
            x_new = x * np.exp(-alpha * slope)
        tangent = g if flaw == "stale" else g + jacobian @ (x_new - x)
        q_new = q + gamma * (tangent if flaw == "no leak" else tangent - beta * q)
        return x_new, q_new if flaw == "no clip" else np.maximum(q_new, 0)

    return play


@exercise(
    "06-simplex-round",
    answer="simplex_round",
    hints=[
        "Mix first. Both the decision and the new price start from the mixed price.",
        "A KL step multiplies x by exp(−α · direction), and rescales it to sum to 1.",
        "The price needs the new x: its constraint is g + jacobian @ (x_new − x).",
    ],
    forbid=[oco.mirror_step, oco.PrimalDualMirrorDescent],
)
def _simplex_round(answer: Any) -> None:
    half, one, rng = np.full(2, 0.5), np.ones(1), np.random.default_rng(0)
    prices, weights, jacobian = np.array([[0.0], [4.0]]), np.array([0.75, 0.25]), np.eye(1, 2)
    cases = [
        (half, prices, weights, np.zeros(2), one, jacobian, 1.0, 0.5, 0.5),
        (half, prices, weights, np.array([1.0, 2.0]), -9 * one, jacobian, 0.5, 1.0, 0.25),
    ]
    for n, m, p in rng.integers(1, 7, (50, 3)):
        x, weights = rng.dirichlet(np.ones(p)), rng.dirichlet(np.ones(n))
        prices = rng.uniform(-0.3, 1, (n, m)).clip(min=0) * scale(rng, 0.1, 20)
        gradient, g = (rng.normal(size=k) * scale(rng, 0.1, 10) for k in (p, m))
        steps = scale(rng, 0.01, 2), scale(rng, 0.01, 3), scale(rng, 0.01, 3)
        cases.append((x, prices, weights, gradient, g, rng.normal(size=(m, p)), *steps))
    mistakes = {
        "You feed the price g at the old point: linearize it at the new x.": _round("stale"),
        "Your price can become negative: clip it at zero.": _round("no clip"),
        "Your price does not leak: subtract β times the mixed price.": _round("no leak"),
        "Your decision ignores the price: add the Jacobian's term.": _round("unpriced"),
        "You take the plain mean of the prices: use the weights.": _round("mean"),
        "Your x has left the simplex: rescale it to sum to 1.": _round("unscaled"),
        "That is a Euclidean step. A KL step multiplies, and then rescales.": _round("ruler"),
    }
    compare(answer, _round(), cases, mistakes=mistakes, outputs=["x", "q"])


@exercise(
    "06-exponents",
    answer="balanced_exponents",
    hints=[
        "Write both exponents as functions of c. Which term of the regret grows with c?",
        "For c between 0.3 and 0.5 they are c + 0.4 and 1 − c/2. One rises and one falls.",
    ],
)
def _exponents(answer: Any) -> None:
    c, exponent = array(answer, shape=(2,))
    if abs(c - 0.8) <= 0.008 and abs(exponent - 0.4) <= 0.004:
        raise Mistake("Give c first, and then the exponent.")
    if not 0 < c < 1:
        raise Mistake("Theorem 1 needs a c between 0 and 1.")
    if abs(c - 0.3) < 0.005:
        raise Mistake("That c is best for the regret alone. The violation's exponent is larger.")
    if abs(c - 0.5) < 0.005:
        raise Mistake("That c is best for a fixed comparator. Here the path term T^c P_T leads.")
    if abs(c - 0.4) > 0.004 + 1e-9:
        larger = "regret" if c > 0.4 else "violation"
        raise Mistake(f"Another c does better: at yours, the {larger}'s exponent can be lowered.")
    if abs(exponent - 0.8) > 0.008 + 1e-9:
        raise Mistake("Your c is right. Put it into either bound again to get the exponent.")


@exercise(
    "06-steepest",
    answer="steepest_slope",
    hints=[
        "Write the 2 × 2 matrix. The determinant is only the product of its eigenvalues.",
        "As a grows the trace falls, and one eigenvalue leaves the unit disc through −1.",
        "−1 is an eigenvalue when 1 + trace + determinant = 0.",
    ],
)
def _steepest(answer: Any) -> None:
    mistakes = {
        "That is the limit of the old rule, without the linearized constraint.": 20**0.5,
        "You left out the leak, which is in both the trace and the determinant.": 20.0,
        "That is the square of the slope.": 360.0,
    }
    near(answer, 360**0.5, mistakes=mistakes)


@exercise(
    "06-lopsided",
    answer="lopsided_weights",
    hints=[
        "Without unit column sums, averaging keeps a weighted mean. Whose g should count most?",
        "Which farm never sees a shortage? Let everyone listen to it.",
    ],
)
def _lopsided(answer: Any) -> None:
    W = array(answer, shape=(3, 3))
    if not np.allclose(W.sum(axis=1), 1, rtol=0, atol=5e-4):  # a third may be typed as 0.3333
        raise Mistake("Each row must sum to 1: row i holds the weights that farm i listens with.")
    if W.min() < 0.05 - 1e-9:
        raise Mistake("Every entry must be at least 0.05.")
    W /= W.sum(axis=1, keepdims=True)
    x, q, total = np.zeros(3), np.zeros(3), 0.0
    for t in range(1000):
        step, q = (t + 2) ** -0.5, W @ q
        total += x.sum() - 3
        x = np.clip(x - step * (x - 2 + q), 0, 2)
        q = np.maximum(q + step * (x - [2, 1, 0] - step * q), 0)
    if total < 2000:
        advice = "Give more weight to the farm with water to spare."
        if np.allclose(W.sum(axis=0), 1, rtol=0, atol=5e-4):
            advice = "Your columns sum to 1 too, so the theorem protects the river."
        raise Mistake(f"The net violation is {max(total, 0):.0f}, short of 2000. {advice}")


written(
    "06-no-tangent",
    hints=[
        "Repeat step (a), with the mixed price in the place of v.",
        "Lemma 4 could have kept β/2 times the mixed price's squared length on its left side.",
        "For c > κ your condition holds from some round on. Lemma 1 bounds the rounds before.",
    ],
)
