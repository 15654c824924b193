"""Exercises of the lesson on long-term constraints."""

from functools import partial
from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import horizons, scale


@exercise(
    "04-right-fine",
    answer="right_fines",
    hints=[
        "She pays ½(x − 2)² + q (2x − permit). Set its derivative in x to zero.",
        "How many loads does each permit allow? How many would she fire with no fine?",
    ],
)
def _right_fine(answer: Any) -> None:
    def exact_use(permit: float) -> float:
        return (2 - permit / 2) / 2

    first = exact_use(1)
    mistakes = {
        "The first is right. A fine is never negative, and she need not use all of a permit.": (
            first,
            exact_use(5),
        ),
        "The second is right. The first is the fine for a load: we want it for a tonne.": (
            2 * first,
            0,
        ),
    }
    near(answer, (first, 0), mistakes=mistakes, names=["first fine", "second fine"])


def _kiln_round(
    x: float,
    q: float,
    z: float,
    g: float,
    slope: float,
    alpha: float,
    gamma: float,
    *,
    tangent: bool = False,
    slip: str = "",
) -> tuple[float, float]:
    """One round on [0, 3], with no leak. With `tangent` the price follows the constraint's."""
    felt = max(q + gamma * g, 0) if slip == "new price" else q
    free = x - alpha * (z + felt * (1 if slip == "no slope" else slope))
    moved = free if slip == "no projection" else min(max(free, 0), 3)
    if tangent:
        g += slope * ((free if slip == "free move" else moved) - x)
    price = q + gamma * {"downhill": -g, "clipped g": max(g, 0)}.get(slip, g)
    return moved, price if slip == "negative price" else max(price, 0)


_KILN_SLIPS = {
    "no slope": "The fine's slope is the price times the constraint's slope.",
    "no projection": "Your decision can leave [0, 3]: project it.",
    "downhill": "The inspector goes uphill: an excess raises the price.",
    "clipped g": "Slack never lowers your price. Take the positive part of the new price instead.",
    "negative price": "Your price can be negative: take its positive part.",
}


def _kiln_cases() -> list[tuple[float, ...]]:
    rng = np.random.default_rng(0)
    cases: list[tuple[float, ...]] = [
        (1.5, 1.0, -0.5, 0.8, 1.2, 0.5, 0.5),
        (0.5, 0.2, 2.0, -0.5, 1.0, 0.5, 1.0),
        (2.5, 0.0, -2.0, 1.5, 1.0, 0.5, 1.0),
    ]
    for _ in range(60):
        x = float(np.clip(rng.uniform(-0.3, 3.3), 0, 3))
        q = max(rng.uniform(-0.3, 1), 0) * scale(rng, 0.1, 100)
        feedback = [rng.normal() * scale(rng, 0.1, 10) for _ in range(3)]
        cases.append((x, q, *feedback, scale(rng, 0.001, 3), scale(rng, 0.001, 3)))
    return cases


@exercise(
    "04-round",
    answer="both_step",
    hints=[
        "Her slope is z + q * slope, and his is g. She steps against hers, and he along his.",
        "np.clip(y, 0, 3) projects y onto X, and max(y, 0) is its positive part.",
    ],
)
def _both_step(answer: Any) -> None:
    slips = _KILN_SLIPS | {"new price": "Both move at once, so the manager uses the old price."}
    mistakes = {message: partial(_kiln_round, slip=slip) for slip, message in slips.items()}
    compare(answer, _kiln_round, _kiln_cases(), mistakes=mistakes, outputs=["x", "q"])


def _round(
    x: Any,
    q: Any,
    gradient: Any,
    g: Any,
    jacobian: Any,
    alpha: float,
    beta: float,
    gamma: float,
    *,
    slip: str = "",
) -> tuple[Any, Any]:
    """The price moves first. `slip` names a mistake to make on the way."""
    leak = {"no leak": 0 * q, "leak outside": beta * q / gamma}.get(slip, beta * q)
    price = q + gamma * (g.clip(min=0) if slip == "clipped g" else g) - gamma * leak
    if slip != "negative price":
        price = price.clip(min=0)
    rows = jacobian.T if slip == "transposed" else jacobian
    moved = x - alpha * (gradient + (q if slip == "old price" else price) @ rows)
    return moved if slip == "no projection" else moved.clip(0, 1), price


@exercise(
    "04-price-first",
    answer="price_first",
    hints=[
        "Find the new price first. np.maximum(z, 0) is the positive part of z.",
        "Row k of the Jacobian is constraint k's gradient. Weight each row by its price, and add.",
        "Projecting onto the box is clipping each coordinate. Return the pair (x, q).",
    ],
    forbid=[oco.mirror_step, oco.Box],
)
def _price_first(answer: Any) -> None:
    rng = np.random.default_rng(0)
    middle, square = np.full(2, 0.5), np.array([[1.0, 2.0], [0.0, 1.0]])
    cases: list[tuple[Any, ...]] = [
        (middle, np.ones(2), -np.ones(2), np.array([1.0, -0.5]), square, 0.1, 0.2, 0.5),
        (middle, np.zeros(2), np.array([-9.0, 9.0]), np.array([-1.0, 1.0]), square, 0.5, 0.0, 1.0),
    ]
    for m, p in rng.integers(1, 7, (60, 2)):
        x = rng.uniform(-0.1, 1.1, p).clip(0, 1)
        q = rng.uniform(-0.3, 1, m).clip(min=0) * scale(rng, 0.1, 100)
        gradient, g = (rng.normal(size=k) * scale(rng, 0.1, 10) for k in (p, m))
        steps = scale(rng, 0.001, 1), scale(rng, 0.01, 3), scale(rng, 0.01, 3)
        cases.append((x, q, gradient, g, rng.normal(size=(m, p)), *steps))
    slips = {
        "old price": "Your manager uses the old price, as in the box. Here she sees the new one.",
        "negative price": "Your price can be negative: take its positive part.",
        "clipped g": "You clip g, so slack never lowers the price. Clip the new price instead.",
        "no leak": "Your price does not leak: subtract β q from g.",
        "leak outside": "The leak β q is part of the inspector's gradient, so γ multiplies it too.",
        "no projection": "Your decision can leave the box: project it.",
        "transposed": "Each row of the Jacobian is a constraint's gradient: use its transpose.",
    }
    mistakes: dict[str, Any] = {
        message: partial(_round, slip=slip) for slip, message in slips.items()
    }
    compare(answer, _round, cases, mistakes=mistakes, outputs=["x", "q"])


@exercise(
    "04-leak",
    answer="largest_leak",
    hints=[
        "At rest, both players' gradients of the regularized Lagrangian are zero.",
        "At which price is x = 1.2 the manager's best reply?",
        "The price rests where g = β q.",
    ],
)
def _leak(answer: Any) -> None:
    excess = 0.2
    price = 4 * (2 - (1 + excess))
    mistakes = {
        "You used the saddle point's price. With a leak, the price rests lower.": excess / 4,
        "Check the loss's slope: the derivative of 2(x − 2)² is 4(x − 2).": 2 * excess / price,
        "That is for the average day. This one's loss is four times as steep.": 4 * excess / price,
        "That is the price at rest. Which β holds it there?": price,
    }
    near(answer, excess / price, mistakes=mistakes)


@exercise(
    "04-ceiling",
    answer="three_prices",
    hints=[
        "The next price is the positive part of q + γ (g − β q).",
        "With these numbers that is q + 3 (2 − q/2). Start from q = 0.",
    ],
)
def _ceiling(answer: Any) -> None:
    def prices(leaked: float) -> list[float]:
        q = [0.0]
        for _ in range(3):
            q.append((1 - leaked) * q[-1] + 3 * 2)
        return q[1:]

    mistakes = {
        "Your price does not leak: subtract β q from g.": prices(0),
        "The step γ multiplies the leak β q too.": prices(0.5),
        "That starts with q_0. Give the three prices after it.": [0, *prices(3 * 0.5)[:2]],
    }
    near(answer, prices(3 * 0.5), mistakes=mistakes, names=["q_1", "q_2", "q_3"])


def _parabola_top(total: float, S: float) -> tuple[float, float]:
    v = max(total / S, 0)
    return v, v * total - S / 2 * v**2


@exercise(
    "04-best-price",
    answer="best_price",
    hints=[
        "Set the derivative in v to zero. Is the v that you get always allowed?",
        "If the total is negative, every positive v makes things worse.",
    ],
)
def _best_price(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(30.0, 10.0), (-30.0, 10.0), (0.0, 2.0)]
    cases += [(rng.normal() * scale(rng, 0.01, 1e4), scale(rng, 0.01, 1e3)) for _ in range(40)]
    mistakes = {
        "Your v can be negative, and a price cannot.": lambda total, S: (
            total / S,
            total**2 / (2 * S),
        ),
        "Your v is right. But where it is zero, so is the value.": lambda total, S: (
            max(total / S, 0),
            total**2 / (2 * S),
        ),
        "Your v is right, but the value leaves out the term in v².": lambda total, S: (
            max(total / S, 0),
            max(total, 0) ** 2 / S,
        ),
    }
    compare(answer, _parabola_top, cases, mistakes=mistakes, outputs=["v", "value"])


def _debts(g: Any) -> Any:
    """A queue is the running total, measured from its lowest point so far."""
    totals = _totals(g)
    return totals - np.minimum.accumulate(totals)


def _totals(g: Any) -> Any:
    return np.append(0, np.cumsum(g))


@exercise(
    "04-queue",
    answer="debts",
    hints=[
        "Start a list with 0, and go through the days one by one.",
        "Add the day's value to the last debt, and then take the positive part.",
    ],
)
def _queue(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(np.array(g),) for g in ([-1.0, 2.0, -1.0], [0.5, -0.2, -0.6, 0.4], [2.0], [-2.0])]
    for size in [*rng.integers(1, 30, 40), 400]:
        cases.append((rng.normal(rng.uniform(-1, 1), 1, size) * scale(rng, 0.01, 100),))
    mistakes = {
        "That is the running total. A debt stops at zero.": _totals,
        "That is the net violation, which saves up slack. Take the positive part every day.": (
            lambda g: _totals(g).clip(min=0)
        ),
        "Slack never lowers your debt. Add first, and then take the positive part.": (
            lambda g: _totals(g.clip(min=0))
        ),
        "You leave out the first debt, Q_0 = 0.": lambda g: _debts(g)[1:],
        "You leave out the last debt, Q_T.": lambda g: _debts(g)[:-1],
    }
    compare(answer, _debts, cases, mistakes=mistakes)


@exercise(
    "04-queue-round",
    answer="queue_round",
    hints=[
        "Move the manager first, with the old price, and project her onto [0, 3].",
        "The tangent at her new point is g plus the slope times the move that she really made.",
    ],
)
def _queue_round(answer: Any) -> None:
    slips = _KILN_SLIPS | {"free move": "Take the tangent at her new point, after projecting it."}
    reference = partial(_kiln_round, tangent=True)
    mistakes = {message: partial(reference, slip=slip) for slip, message in slips.items()}
    mistakes["Your inspector looks at the old point. Use the tangent at the new one."] = partial(
        _kiln_round, tangent=False
    )
    compare(answer, reference, _kiln_cases(), mistakes=mistakes, outputs=["x", "q"])


@exercise(
    "04-hidden-violation",
    answer="hidden_violation",
    hints=[
        "Let each odd round undo the round before it.",
        "Two constraints broken by 1 in the same round count √2. Three count √3.",
        "Do not waste a round: some constraints can be broken while the others are repaid.",
    ],
)
def _hidden_violation(answer: Any) -> None:
    for rounds in horizons(100, 5000, step=2):
        g = array(answer(rounds), shape=(rounds, 3), what=f"hidden_violation({rounds})")
        if np.abs(g).max() > 1 + 1e-9:
            raise Mistake("Every value must lie between -1 and 1.")
        net = np.linalg.norm(g.cumsum(axis=0).clip(min=0), axis=1)
        if net.max() > 2 + 1e-9:
            raise Mistake(
                f"For T = {rounds} the net violation is {net.max():.2f} at horizon "
                f"{net.argmax() + 1}, which is over 2. Repay each excess sooner."
            )
        cumulative = np.linalg.norm(g.clip(min=0), axis=1).sum()
        if cumulative < 1.2 * rounds - 1e-9:
            if (g <= 0).all(axis=1).any():
                advice = "Some of your rounds break nothing: let the constraints take turns."
            elif (g.max(axis=0) < 1).any():
                advice = "Use all three constraints, at full size."
            else:
                advice = "Break more constraints in the same round, and each at full size."
            raise Mistake(
                f"For T = {rounds} the cumulative violation is {cumulative:.1f}, "
                f"short of {1.2 * rounds:g}. {advice}"
            )


written(
    "04-better-rate",
    hints=[
        "Put x = x_t in Theorem 1, and add up the rounds.",
        "The price is not negative, so taking the positive part of Σ g only raises ⟨q*, Σ g⟩.",
        "You now have a quadratic inequality in the violation. Use √(a + b) ≤ √a + √b.",
    ],
)
