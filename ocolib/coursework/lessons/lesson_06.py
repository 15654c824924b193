"""Exercises of the lesson on coupled constraints."""

from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import doubly_stochastic, scale


@exercise(
    "06-gossip",
    answer="next_prices",
    hints=[
        "Mix first: farm 0 takes two thirds of its own price, and a third of farm 1's.",
        "Then each farm adds half of its own g to its mixed price. No price is negative.",
    ],
)
def _gossip(answer: Any) -> None:
    W = np.array([[2, 1, 0], [1, 1, 1], [0, 1, 2]]) / 3
    q, push = np.array([0.9, 0.3, 0]), np.array([0.2, -0.2, -0.6]) / 2
    mistakes = {
        "A price is never negative: take the positive part.": W @ q + push,
        "Those are the mixed prices. Now add γ times each farm's g.": W @ q,
        "You did not mix the prices.": np.maximum(q + push, 0),
        "You mix last. Mix first, and then add each farm's own excess.": W @ (q + push).clip(0),
        "You left out the step γ.": np.maximum(W @ q + 2 * push, 0),
    }
    names = [f"price for farm {i}" for i in range(3)]
    near(answer, np.maximum(W @ q + push, 0), mistakes=mistakes, names=names)


@exercise(
    "06-resting-price",
    answer="at_rest",
    hints=[
        "At a price q, every farm's best reply is x = 2 − q. What is the mean g then?",
        "The price rests where the mean g equals βq. The valley's overdraw is the sum of the g's.",
    ],
)
def _resting_price(answer: Any) -> None:
    farms, beta = 20, 0.25
    price = (2 - 0.5) / (1 + beta)
    one_leak = (2 - 0.5) / (1 + beta / farms)
    mistakes = {
        "The price is right. That is the mean overdraw: add up the farms.": (price, beta * price),
        "That is where they would rest with no leak.": (1.5, 0),
        "Every farm's price leaks, so it is the mean g that equals βq, and not the sum.": (
            one_leak,
            beta * one_leak,
        ),
    }
    near(answer, (price, farms * beta * price), mistakes=mistakes, names=["price", "overdraw"])


def _valley(flaw: str = "") -> Any:
    """All the farms' round, done right or with the named flaw."""

    def play(
        x: Any, q: Any, W: Any, need: Any, inflow: Any, alpha: float, beta: float, gamma: float
    ) -> tuple[Any, Any]:
        mixed = (W.T if flaw == "transposed" else W) @ q
        g, slope = x + x**2 / 4 - inflow, 1 + x / 2
        bill = (q if flaw == "own price" else mixed) * (1 if flaw == "no slope" else slope)
        fuel = {"no fuel": 0, "sign": 0.1 * np.sign(x)}.get(flaw, 0.1)
        free = x - alpha * (x - need + bill + fuel)
        x_new = free if flaw == "no box" else free.clip(0, 2)
        excess = {
            "stale": g,
            "exact": x_new + x_new**2 / 4 - inflow,
            "free move": g + slope * (free - x),
        }.get(flaw, g + slope * (x_new - x))
        leaking = {"no leak": 0, "own leak": q}.get(flaw, mixed)
        q_new = mixed + gamma * (excess - beta * leaking)
        return x_new, q_new if flaw == "no clip" else np.maximum(q_new, 0)

    return play


@exercise(
    "06-round",
    answer="valley_round",
    hints=[
        "Follow the rows of the table: z, g and its slope 1 + x/2, all at the old x. Then mix.",
        "The new x is x − α (s + 0.1), clipped to [0, 2], where s = z + slope · mixed price.",
        "The tangent uses the clipped x. The price starts from the mixed price, and that leaks.",
    ],
    forbid=[oco.mirror_step, oco.PrimalDualMirrorDescent],
)
def _valley_round(answer: Any) -> None:
    rng, even = np.random.default_rng(0), np.full((2, 2), 0.5)
    row = np.array([[2, 1, 0], [1, 1, 1], [0, 1, 2]]) / 3
    weather = np.array([0.8, 1.2, 1.6]), np.array([1.75, 0.75, 0.25])
    ends, one = np.array([0.0, 2.0]), np.ones(2)
    cases = [
        (np.ones(3), np.array([0, 0.6, 0.6]), row, *weather, 0.5, 0.5, 0.5),
        (ends, ends / 2, even, one, one, 0.5, 1.0, 0.25),
        (ends, 2 * ends, even, one, 2 * one, 1.0, 0.5, 0.5),
    ]
    for n in rng.integers(1, 10, 60):
        W = doubly_stochastic(rng, n)
        x = rng.uniform(-0.4, 2.4, n).clip(0, 2)
        q = rng.uniform(-0.3, 1, n).clip(min=0) * scale(rng, 0.05, 10)
        steps = scale(rng, 0.01, 2), scale(rng, 0.01, 3), scale(rng, 0.01, 3)
        cases.append((x, q, W, rng.uniform(0, 4, n), rng.uniform(-1, 3, n), *steps))
    flaws = {
        "transposed": "Farm i listens with row i of W: mix with W @ q.",
        "own price": "Your decision uses the farm's own price: use the mixed one.",
        "no slope": "The water bill's slope is the mixed price times the slope of g.",
        "no fuel": "You left out the fuel, r.",
        "sign": "You forget the fuel when the pump is off: take the composite step.",
        "no box": "Your decision can leave [0, 2]: clip it.",
        "stale": "You feed the price g at the old point: linearize it at the new x.",
        "exact": "You feed the price g itself at the new x. The box uses its tangent.",
        "free move": "Your tangent uses the move before clipping: use the new x.",
        "no leak": "Your price does not leak: subtract β times the mixed price.",
        "own leak": "It is the mixed price that leaks, and not the farm's old one.",
        "no clip": "Your price can become negative: clip it at zero.",
    }
    mistakes = {message: _valley(flaw) for flaw, message in flaws.items()}
    compare(answer, _valley(), cases, mistakes=mistakes, outputs=["x", "q"])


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
        "As G grows the trace falls, and one eigenvalue leaves the unit disc through −1.",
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


@exercise(
    "06-price-limits",
    answer="price_limits",
    hints=[
        "The ceiling is F/β. For the push, first work out H = 2F + GR.",
        "The push is the price's step times a slope that is at most H.",
    ],
)
def _price_limits(answer: Any) -> None:
    F, G, R, beta, gamma = 3, 2, 4, 0.2, 0.05
    mistakes = {
        "The ceiling is right. The second number is H: the push is γ times that.": (
            F / beta,
            2 * F + G * R,
        ),
        "The ceiling is right. The push has the leak in it too, which adds another F.": (
            F / beta,
            gamma * (F + G * R),
        ),
    }
    expected = F / beta, gamma * (2 * F + G * R)
    near(answer, expected, mistakes=mistakes, names=["ceiling", "push"])


@exercise(
    "06-split-credit",
    answer="credit_factors",
    hints=[
        "Write (4) with kα in place of α. Its first term is then k times as large.",
        "Its last term is ‖Δ‖² / (4kα). Which k makes that a quarter of ‖Δ‖² / (2α)?",
    ],
)
def _split_credit(answer: Any) -> None:
    shares = np.array([1 / 4, 3 / 4])
    factors = 1 / (2 * shares)
    mistakes = {
        "Give the fee's factor first: Step 3 is the one that gets a quarter.": factors[::-1],
        "The less of the credit a step spends, the more it must pay in its other term.": 2 * shares,
        "The whole credit is ‖Δ‖² / (2α), so (4) as it stands spends half of it.": 1 / shares,
    }
    near(answer, factors, mistakes=mistakes, names=["factor of the fee", "factor of αG²v²"])


@exercise(
    "06-rival-bill",
    answer="rival_bill",
    hints=[
        "The bill is the sum of price times share. The prices' mean is 2.",
        "E adds up each price's distance from that mean, without its sign.",
    ],
)
def _rival_bill(answer: Any) -> None:
    prices, shares, F = np.array([1, 1, 4]), np.array([-2, -1, 2]), 2
    bill, apart = prices @ shares, np.abs(prices - prices.mean())
    mistakes = {
        "The bill is right. The second number is E: multiply it by F.": (bill, apart.sum()),
        "The bill is right. E is the sum of the distances, not their mean.": (
            bill,
            F * apart.mean(),
        ),
    }
    near(answer, (bill, F * apart.sum()), mistakes=mistakes, names=["bill", "bound"])


written(
    "06-no-tangent",
    hints=[
        "Repeat Step 5's swap, with the mixed price in the place of v.",
        "Step 4 could have kept β/2 times the mixed price's squared length on its left side.",
        "For c > κ your condition holds from some round on. Step 1 bounds the rounds before.",
    ],
)


@exercise(
    "06-crossover",
    answer="crossover",
    hints=[
        "Below κ = ½, the larger of κ and 1 − κ is 1 − κ.",
        "Set 1 − κ equal to ½ + 2κ.",
    ],
)
def _crossover(answer: Any) -> None:
    mistakes = {"That is the exponent at which they meet. We want the κ.": 5 / 6}
    near(answer, (1 - 0.5) / (2 + 1), mistakes=mistakes)


@exercise(
    "06-late-loss",
    answer="telling_exponents",
    hints=[
        "The late loss costs T^c. Compare c with each of the two printed exponents.",
        "Corollary 1's exponent is least at κ = ½, so that κ leaves the most room.",
    ],
)
def _late_loss(answer: Any) -> None:
    c, kappa = array(answer, shape=(2,))
    if not (0 < c < 1 and 0 < kappa < 1):
        raise Mistake("Both c and κ must lie strictly between 0 and 1.")
    printed = {"Theorem 1": max(1 - c, kappa), "Corollary 1": max(1 - kappa, kappa)}
    for name, exponent in printed.items():
        if c < exponent + 0.2 - 1e-9:
            raise Mistake(
                f"The late loss has the exponent {c:g}, and the printed {name} allows "
                f"{exponent:g}. Yours must be at least 0.2 above that."
            )


written(
    "06-report",
    hints=[
        "Add the two constraints. Can any one point meet both?",
        "Put P_T = O(T^ν) and c < 1 − ν into the square root.",
    ],
)
