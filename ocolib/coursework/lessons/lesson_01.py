"""Exercises of the lesson on regret."""

from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import horizons, scale


def _regret(z: Any, x: Any) -> float:
    return float(z @ x + abs(z.sum()))


@exercise(
    "01-regret",
    answer="store_regret",
    hints=[
        "She pays the sum of z[t] * x[t]. What does a fixed decision u pay in all?",
        "It pays u times the sum of z. That is least at u = 1 or at u = −1: which, and when?",
    ],
)
def _store_regret(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [
        (np.array([20.0, -50.0, 10.0]), np.array([0.0, -1.0, 0.5])),
        (np.array([30.0, -10.0]), np.array([1.0, 0.5])),
        (np.array([30.0, -10.0]), np.array([-1.0, 1.0])),
        (np.array([10.0, -10.0]), np.array([1.0, 0.0])),
    ]
    for days in [*rng.integers(1, 30, 40), 365]:
        cases.append((rng.normal(size=days) * scale(rng, 0.01, 500), rng.uniform(-1, 1, days)))
    mistakes = {
        "That is what she pays. Subtract what the best fixed decision pays.": lambda z, x: z @ x,
        "Your rival always plays u = 1. Sometimes u = −1 is better.": lambda z, x: z @ x - z.sum(),
        "Your rival always plays u = −1. Sometimes u = 1 is better.": lambda z, x: z @ x + z.sum(),
        "Your rival changes his decision from day to day. He must keep to one.": (
            lambda z, x: z @ x + np.abs(z).sum()
        ),
        "You compare her with the worst fixed decision. The best one pays at most zero.": (
            lambda z, x: z @ x - abs(z.sum())
        ),
        "Regret can be negative: she may beat every fixed decision.": (
            lambda z, x: max(0.0, _regret(z, x))
        ),
    }
    compare(answer, _regret, cases, mistakes=mistakes)


def _onto_ball(point: Any, centre: Any, radius: float) -> Any:
    return centre + oco.Ball(radius).project(point - centre)


def _step(x: Any, gradient: Any, alpha: float, centre: Any, radius: float) -> Any:
    return _onto_ball(x - alpha * gradient, centre, radius)


def _onto_sphere(x: Any, gradient: Any, alpha: float, centre: Any, radius: float) -> Any:
    offset = x - alpha * gradient - centre
    return centre + radius * offset / np.linalg.norm(offset)


def _square_forgotten(x: Any, gradient: Any, alpha: float, centre: Any, radius: float) -> Any:
    moved = x - alpha * gradient
    inside = np.sum((moved - centre) ** 2) <= radius
    return moved if inside else _onto_sphere(x, gradient, alpha, centre, radius)


@exercise(
    "01-projected-step",
    answer="projected_step",
    hints=[
        "Take the gradient step first. Is the result still in the ball?",
        "If it is not, the nearest point of the ball lies on the line back to the centre.",
        "Shorten the offset from the centre to length radius, and add the centre back.",
    ],
    forbid=[oco.mirror_step, oco.Ball],
)
def _projected_step(answer: Any) -> None:
    origin, centre = np.zeros(2), np.array([2.0, 1.0])
    cases = [
        (np.array([0.5, 0.0]), np.array([1.0, 1.0]), 0.1, origin, 2.0),
        (origin, np.array([-3.0, -4.0]), 1.0, origin, 1.0),
        (centre, np.array([6.0, -8.0]), 0.5, centre, 2.0),
        (np.array([2.5, 1.0]), np.array([1.0, 0.0]), 0.5, centre, 1.0),
        (origin, np.array([-0.6, 0.0]), 1.0, origin, 0.5),
    ]
    rng = np.random.default_rng(0)
    for p in rng.integers(1, 9, 60):
        radius, alpha = scale(rng, 0.01, 100), scale(rng, 0.01, 10)
        centre = rng.normal(size=p) * scale(rng, 0.1, 10)
        x = centre + radius * rng.uniform(-1, 1, p) / np.sqrt(p)
        move = radius * scale(rng, 0.2, 5) * rng.normal(size=p) / np.sqrt(p)
        cases.append((x, move / alpha, alpha, centre, radius))
    mistakes = {
        "Your point can leave the ball: project it.": lambda x, g, a, c, r: x - a * g,
        "You step uphill: go against the gradient.": lambda x, g, a, c, r: _step(x, -g, a, c, r),
        "You move points that are already inside the ball out to its surface.": _onto_sphere,
        "You compare a squared length with the radius, which is a length.": _square_forgotten,
        "You project onto a ball around the origin, not around centre.": (
            lambda x, g, a, c, r: _step(x, g, a, 0 * c, r)
        ),
        "That is the offset from the centre. Add the centre back.": (
            lambda x, g, a, c, r: _step(x, g, a, c, r) - c
        ),
        "Clipping each coordinate projects onto a box, not a ball.": (
            lambda x, g, a, c, r: np.clip(x - a * g, c - r, c + r)
        ),
    }
    compare(answer, _step, cases, mistakes=mistakes)


@exercise(
    "01-horizon",
    answer="horizon_needed",
    hints=[
        "With the best constant step, Theorem 1 bounds the regret by R G √T.",
        "R is the distance between opposite corners, and G the length of the longest gradient.",
    ],
)
def _horizon(answer: Any) -> None:
    def horizon(diameter: float, gradient: float) -> float:
        return (diameter * gradient / 0.5) ** 2

    mistakes = {
        "R and G are Euclidean lengths, so both grow with the dimension.": horizon(2, 3),
        "Check R (corner to corner) and G (all four entries at once): one is half its size.": (
            horizon(2, 6)
        ),
        "The factor 3/2 is for shrinking steps; a constant step does better.": horizon(1.5 * 4, 6),
        "That is √T: square it.": horizon(4, 6) ** 0.5,
    }
    near(answer, horizon(4, 6), mistakes=mistakes, rtol=1e-9)


@exercise(
    "01-growing-step",
    answer="largest_sum",
    hints=[
        "The factors 1 / (2α) are 1, 5 and 2. Collect the factors of each of the four d's.",
        "Make a d as large as you may if its factor is positive, and zero if it is negative.",
    ],
)
def _growing_step(answer: Any) -> None:
    factors = np.diff([0, 1, 5, 2, 0])  # of d_0, ..., d_3
    largest = 4 * factors.clip(min=0).sum()
    mistakes = {
        "That is the lemma's bound, but the lemma needs steps that never grow.": 4 * 2,
        "Check for a lost half: each term is divided by 2α, not by α.": 2 * largest,
    }
    near(answer, largest, mistakes=mistakes)


@exercise(
    "01-curvature",
    answer="moduli",
    hints=[
        "Differentiate each loss twice. The second derivative of x⁴ is 12x².",
        "One μ must serve on the whole interval, so take the least second derivative on it.",
    ],
)
def _curvature(answer: Any) -> None:
    mistakes = {
        "The parabola in (1) has the factor μ/2, so each μ is twice what you have.": (3, 6, 0),
        "Those are the largest second derivatives. μ must serve everywhere.": (6, 48, 12),
        "The first two are right. In the third, look inside the interval too.": (6, 12, 12),
    }
    near(answer, (6, 12, 0), mistakes=mistakes, names=["first μ", "second μ", "third μ"])


def _ambush_regret(z: Any) -> float:
    x = loss = 0.0
    for t, price in enumerate(z.tolist()):
        loss += price * x
        x = min(1.0, max(-1.0, x - price / (t + 1)))
    return float(loss + abs(z.sum()))


def _ambush_advice(z: Any) -> str:
    switches = np.flatnonzero(np.diff(np.sign(z[z != 0])))
    if not len(switches) and z.all():
        return "You never change sides, so the learner never has to turn back."
    if _ambush_regret(np.sign(z)) >= len(z) / 4:
        return "Your signs would do, but your numbers are too gentle: use their full size."
    if len(switches) > 10:
        return f"You change sides {len(switches)} times. Quick changes only hurt long steps."
    if len(switches) != 1 or not z.all():
        return "Try changing sides exactly once, and use every round."
    if switches[0] > len(z) / 5:
        return "You switch too late: the comparator has too few rounds left in which to gain."
    return "You switch too early: the learner has time to recover."


@exercise(
    "01-adversary",
    answer="ambush",
    hints=[
        "How far can the learner travel between round T/4 and round T?",
        "Lure it to one end while its steps are long, then change sides for good.",
        "The comparator must end up on the second side. Try switching earlier than halfway.",
    ],
)
def _adversary(answer: Any) -> None:
    for rounds in horizons(100, 20_000):
        z = array(answer(rounds), shape=(rounds,), what=f"ambush({rounds})")
        if np.abs(z).max() > 1 + 1e-9:
            raise Mistake("Every price difference must lie between -1 and 1.")
        regret = _ambush_regret(z)
        if regret < rounds / 4 - 1e-9:
            advice = _ambush_advice(z)
            raise Mistake(
                f"For T = {rounds} the regret is {regret:.1f}, short of {rounds / 4:g}. {advice}"
            )


def _move_lengths(u: Any, norm: int = 2) -> Any:
    return np.linalg.norm(np.diff(u, axis=0), norm, axis=1)


@exercise(
    "01-path-length",
    answer="length_of_path",
    hints=[
        "u[1:] - u[:-1] has one row for each move.",
        "np.linalg.norm(moves, axis=1) gives the length of each row. Add those up.",
    ],
    forbid=[oco.path_length],
)
def _path_length(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(np.array([[0.0, 0.0], [3.0, 4.0], [3.0, 4.0], [3.0, 0.0]]),)]
    for rounds in [2, *rng.integers(2, 30, 40), 300]:
        cases.append((rng.normal(size=(rounds, rng.integers(1, 6))) * scale(rng, 0.01, 100),))
    mistakes = {
        "That is the distance from the first point to the last. Add up every move.": (
            lambda u: np.linalg.norm(u[-1] - u[0])
        ),
        "You add the squares of the moves' lengths.": lambda u: np.sum(_move_lengths(u) ** 2),
        "You take one square root at the end. Each move needs its own.": (
            lambda u: np.linalg.norm(_move_lengths(u))
        ),
        "You add the sizes of a move's entries. Take its Euclidean length.": (
            lambda u: _move_lengths(u, 1).sum()
        ),
        "You subtract neighbouring columns. A move is the difference of two rows: axis=0.": (
            lambda u: np.linalg.norm(np.diff(u), axis=1).sum()
        ),
    }
    compare(answer, lambda u: _move_lengths(u).sum(), cases, mistakes=mistakes)


written(
    "01-lower-bound",
    hints=[
        "x_t is chosen before z_t is tossed. What is the expected value of z_t x_t?",
        "When you expand S⁴, which products of tosses have a mean other than zero?",
        "If an average is at least a, then so is one of the things averaged.",
    ],
)
