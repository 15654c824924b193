"""Exercises of the lesson on mirror descent."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework._values import shown
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written


def _bregman(phi: Any, grad_phi: Any, v: Any, x: Any) -> Any:
    return phi(v) - phi(x) - grad_phi(x) @ (v - x)


@dataclass(frozen=True, repr=False)
class _Formula:
    """A function that a message can spell out, so that the student can redo the case by hand."""

    text: str
    function: Callable[[Any], Any]

    def __call__(self, x: Any) -> Any:
        return self.function(x)

    def __repr__(self) -> str:
        return f"(x ↦ {self.text})"


_MIRROR_MAPS = [
    (_Formula("Σ (x log x − x)", lambda x: np.sum(x * np.log(x) - x)), _Formula("log x", np.log)),
    (_Formula("‖x‖² / 2", lambda x: np.sum(np.square(x)) / 2), _Formula("x", np.array)),
    (
        _Formula("(Σ x)² + Σ x⁴", lambda x: np.sum(x) ** 2 + np.sum(np.power(x, 4))),
        _Formula("2 Σ x + 4 x³", lambda x: 2 * np.sum(x) + 4 * x**3),
    ),
]


@exercise(
    "02-divergence",
    answer="bregman",
    hints=[
        "The divergence is the curve at v, minus the tangent at v. Where does the tangent touch?",
        "The tangent touches at x. The inner product of two vectors a and b is a @ b.",
    ],
)
def _divergence(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(*_MIRROR_MAPS[1], np.array([4.0, 1.0]), np.array([1.0, 2.0]))]
    for trial in range(45):
        v, x = rng.normal(size=(2, rng.integers(2, 8))) * 10 ** rng.uniform(-1, 1)
        points = (v, x) if trial % 3 else (np.abs(v), np.abs(x))
        cases.append((*_MIRROR_MAPS[trial % 3], *points))
    mistakes = {
        "That is D(x, v). The tangent belongs at the start, x.": (
            lambda phi, grad, v, x: _bregman(phi, grad, x, v)
        ),
        "You take the slope at v. The tangent touches at x.": (
            lambda phi, grad, v, x: phi(v) - phi(x) - grad(v) @ (v - x)
        ),
        "The tangent's rise is to be subtracted, and you add it.": (
            lambda phi, grad, v, x: phi(v) - phi(x) + grad(x) @ (v - x)
        ),
        "* multiplies entry by entry. An inner product, @, also adds the entries up.": (
            lambda phi, grad, v, x: phi(v) - phi(x) - grad(x) * (v - x)
        ),
    }
    compare(answer, _bregman, cases, mistakes=mistakes)


def _reweigh(x: Any, z: Any, alpha: float) -> Any:
    return oco.mirror_step(oco.Entropy(), oco.Simplex(), x, alpha * z)


@exercise(
    "02-exponential-weights",
    answer="reweigh",
    hints=[
        "For KL the mirror is the logarithm, and the way back from it is np.exp.",
        "Multiply each weight by its own factor. Then rescale, so that the weights add up to 1.",
    ],
    forbid=[oco.mirror_step],
)
def _exponential_weights(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(np.array([0.4, 0.4, 0.2]), np.array([1.0, 0.0, 0.0]), 0.5)]
    for size in [*rng.integers(2, 12, 40), 256]:
        x = rng.dirichlet(np.full(size, rng.uniform(0.3, 3)))
        cases.append((x, rng.uniform(-1, 1, size), 10 ** rng.uniform(-2, 1)))
    mistakes = {
        "That is y, whose entries need not add up to 1. Come back to the simplex.": (
            lambda x, z, alpha: x * np.exp(-alpha * z)
        ),
        "You reward the advisers who lose: step against z.": (
            lambda x, z, alpha: _reweigh(x, -z, alpha)
        ),
        "You leave out the step size.": lambda x, z, alpha: _reweigh(x, z, 1),
        "You forget the old weights, and with them all earlier days.": (
            lambda x, z, alpha: _reweigh(np.ones_like(x), z, alpha)
        ),
    }
    compare(answer, _reweigh, cases, mistakes=mistakes)


def _detour_ratio(u: Any, y: Any, x: Any) -> float:
    direct, second, first = np.sqrt(oco.Entropy().divergence([u, u, y], [x, y, x]).clip(min=0))
    return float(direct / (first + second)) if first + second > 1e-6 else 0.0


@exercise(
    "02-detour",
    answer="detour",
    hints=[
        "Two advisers are enough. Which moves does KL find dearest?",
        "Raising a tiny weight to a large one costs about the logarithm of their ratio.",
        "Raising it from very tiny to merely small is cheap, and removes most of that logarithm.",
    ],
)
def _detour(answer: Any) -> None:
    points = array(answer, shape=(3, None), what="detour")
    if points.size == 0 or points.min() <= 0:
        raise Mistake("Every entry must be positive.")
    if not np.allclose(points.sum(axis=1), 1, rtol=0, atol=1e-5):
        raise Mistake("The weights of each point must add up to 1.")
    ratio = _detour_ratio(*points)
    if ratio >= 1.2:
        return
    if _detour_ratio(*points[::-1]) >= 1.2:
        raise Mistake("Your points work in the opposite order: D(u, x) is the move to u from x.")
    if ratio == 0:
        raise Mistake("The points u and x must differ.")
    raise Mistake(
        f"The left side is {ratio:.3f} times the sum in brackets, short of 1.2. "
        "Look for a weight that is tiny in x, still small in y, and large in u."
    )


@exercise(
    "02-worst-moves",
    answer="worst_moves",
    hints=[
        "Try z = (0.3, -0.4) by hand. A move may lower a weight as well as raise it.",
        "The first move spends all on the entry of z that is largest in size, with its sign.",
        "The second move is z itself, shortened or stretched to length 1.",
    ],
)
def _worst_moves(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [np.array(z) for z in ([3.0, 4.0], [3.0, -4.0], [1.0, 0.0, 1.0], [-2.0, 2.0], [-5.0])]
    cases += [rng.normal(size=rng.integers(2, 12)) * 10 ** rng.uniform(-3, 3) for _ in range(40)]
    for z in cases:
        moves = array(answer(z), shape=(2, len(z)), what=f"For z = {shown(z)}, your pair of moves")
        for which, move, norm, dual in zip(("first", "second"), moves, (1, 2), (np.inf, 2)):
            yours = f"For z = {shown(z)}, your {which} move, {shown(move)},"
            length, most = np.linalg.norm(move, norm), np.linalg.norm(z, dual)
            if length > 1 + 1e-6:
                measure = "sum of sizes" if norm == 1 else "Euclidean length"
                raise Mistake(f"{yours} is too long: its {measure} is {shown(length)}.")
            if z @ move < most * (1 - 1e-6):
                raise Mistake(
                    f"{yours} changes the loss by {shown(z @ move)}, but {shown(most)} is possible."
                )


@exercise(
    "02-three-points",
    answer="two_sides",
    hints=[
        "The plain step x − αz leaves the interval. Where does the projection put it?",
        "With x⁺ = 0, the three divergences are half the squares of u − x, u − x⁺ and x⁺ − x.",
    ],
)
def _three_points(answer: Any) -> None:
    def sides(following: float, x: float = 1, z: float = 3, u: float = 2) -> Any:
        squares = (u - x) ** 2 - (u - following) ** 2 - (following - x) ** 2
        return np.array([z * (following - u), squares / 2])

    mistakes = {
        "Those are the sides for x⁺ = −2, which is outside X. Project it.": sides(-2),
        "The left side is right. On the right, each divergence has a half.": sides(0) * [1, 2],
        "The left side comes first.": sides(0)[::-1],
    }
    near(answer, sides(0), mistakes=mistakes, names=["left side", "right side"])


written(
    "02-projection",
    hints=[
        "A projection is a mirror step from y. With which gradient z?",
        "Put z = 0 in the three-point inequality. Which term may you then drop, and why?",
    ],
)


def _step(x: Any, z: Any, alpha: float, l1: float, l2: float, lo: float, hi: float) -> Any:
    box, regularizer = oco.Box(lo, hi), oco.ElasticNet(l1, l2)
    return oco.mirror_step(oco.Euclidean(1), box, x, alpha * z, regularizer, alpha)


@exercise(
    "02-elastic-step",
    answer="elastic_step",
    hints=[
        "The problem falls apart into one problem for each coordinate. Forget the box at first.",
        "For v > 0 the derivative is α z + α l1 + 2 α l2 v + 2 (v − x). Where does it vanish?",
        "A convex function of one variable is least on an interval at its free minimum, clipped.",
    ],
    forbid=[oco.mirror_step],
)
def _elastic_step(answer: Any) -> None:
    x, z = np.array([1.0, -1.0, 0.25]), np.array([1.0, -2.0, 0.5])
    cases: list[tuple[Any, ...]] = [
        (x, z, 0.5, 0.0, 0.0, -2.0, 2.0),
        (x, z, 0.5, 1.0, 0.0, -2.0, 2.0),
        (x, z, 0.5, 1.0, 2.0, -2.0, 2.0),
        (x, -4 * z, 2.0, 0.5, 0.25, -1.0, 1.0),
        (np.linspace(1, 3, 6), np.linspace(4, -9, 6), 0.7, 1.5, 0.3, 1.0, 3.0),
        (np.zeros(4), np.array([0.0, 0.5, -1.0, 3.0]), 0.3, 1.0, 1.0, -1.0, 1.0),
    ]
    rng = np.random.default_rng(0)
    for _ in range(60):
        size, scale = rng.integers(1, 9), 10 ** rng.uniform(-1, 2)
        x, z = scale * rng.normal(size=(2, size))
        l1, l2 = rng.exponential([scale, 1]) * (rng.random(2) < 0.8)
        lo, hi = np.sort(2 * scale * rng.normal(size=2))
        cases.append((x.clip(lo, hi), z, 10 ** rng.uniform(-2, 1), l1, l2, lo, hi))
    mistakes = {
        "That is the step for D = ½‖v − x‖². Here D has no half, so α acts half as strongly.": (
            lambda x, z, a, *rest: _step(x, z, 2 * a, *rest)
        ),
        "Your point can leave the box: clip it.": (
            lambda x, z, a, l1, l2, lo, hi: _step(x, z, a, l1, l2, -1e9, 1e9)
        ),
        "You leave out the l2 term, which shrinks every entry by a factor.": (
            lambda x, z, a, l1, l2, lo, hi: _step(x, z, a, l1, 0, lo, hi)
        ),
        "The step size multiplies the l2 term too.": (
            lambda x, z, a, l1, l2, lo, hi: _step(x, z, a, l1, l2 / a, lo, hi)
        ),
        "The step size multiplies the regularizer too.": (
            lambda x, z, a, l1, l2, lo, hi: _step(x, z, a, l1 / a, l2 / a, lo, hi)
        ),
        "Your threshold is twice too large: with no half in D, it is halved like the gradient.": (
            lambda x, z, a, l1, l2, lo, hi: _step(x, z, a, 2 * l1, l2, lo, hi)
        ),
        "Clip last: shrinking a clipped point moves it away from the minimum.": (
            lambda x, z, a, l1, l2, lo, hi: _step(
                np.clip(x - a * z / 2, lo, hi), 0 * z, a, l1, l2, -1e9, 1e9
            )
        ),
    }
    compare(answer, _step, cases, mistakes=mistakes)


@exercise(
    "02-days-to-recover",
    answer="days_to_recover",
    hints=[
        "Rescaling does not change the ratio of B's weight to A's. What is it at the start?",
        "Each day multiplies that ratio by exp(α). When does 1/999 grow to more than 1?",
    ],
)
def _days_to_recover(answer: Any) -> None:
    days = np.log(0.999 / 0.001) / 0.2
    mistakes = {
        "On that day B is still just behind. Round up.": np.floor(days),
        "That is the answer with a logarithm to base 2. A day multiplies the ratio by exp(α).": (
            np.ceil(days / np.log(2))
        ),
    }
    if np.floor(days) < array(answer, shape=(), what="days_to_recover") < np.ceil(days):
        raise Mistake("The weights change once a day, so count whole days. Round up.")
    near(answer, np.ceil(days), mistakes=mistakes, rtol=1e-9)


def _project(y: Any, floor: float) -> Any:
    return oco.mirror_step(oco.Entropy(), oco.Simplex(floor), y, 0 * y)


def _lift_and_rescale(y: Any, floor: float) -> Any:
    lifted = np.maximum(y / y.sum(), floor)
    return lifted / lifted.sum()


def _pin_once(y: Any, floor: float) -> Any:
    low = y / y.sum() < floor
    return np.where(low, floor, y * (1 - floor * low.sum()) / y[~low].sum())


@exercise(
    "02-floor",
    answer="project_above_floor",
    hints=[
        "Pinning one entry leaves less for the others. Can that push another below the floor?",
        "Keep an array of True and False that says which entries are pinned so far.",
        "Rescale the others to fill what is left, pin any that are now too low, and repeat.",
    ],
    forbid=[oco.mirror_step],
)
def _floor(answer: Any) -> None:
    cases = [
        (np.array([1.0, 3.0]), 0.0),
        (np.array([0.05, 0.35, 0.6]), 0.2),
        (np.array([1.0, 21.0, 78.0]), 0.2),
        (np.full(4, 0.1), 0.2),
        (np.array([1e-9, 1.0, 1e-5]), 0.01),
        (np.array([1.0, 21.0, 25.0, 53.0]), 0.2),
    ]
    rng = np.random.default_rng(0)
    for _ in range(60):
        size = rng.integers(2, 40)
        y = rng.exponential(size=size) ** rng.uniform(0.3, 3) * 10 ** rng.uniform(-4, 4)
        cases.append((y, rng.uniform(0, 0.99) / size))
    # Many close entries under a high floor fall below it a few at a time, over many passes.
    cases += [(np.geomspace(1, 1e3, size), 0.999 / size) for size in (30, 300)]
    mistakes = {
        "Rescaling all entries pushes the lifted ones below the floor again.": _lift_and_rescale,
        "Rescaling the other entries can push more of them below the floor: repeat.": _pin_once,
        "After you lift entries to the floor, the weights add up to more than 1.": (
            lambda y, floor: np.maximum(y / y.sum(), floor)
        ),
        "That is the Euclidean projection, which shifts entries. KL rescales them.": (
            lambda y, floor: oco.Simplex(floor).project(y)
        ),
        "Mixing with equal weights respects the floor, but is not the nearest such point.": (
            lambda y, floor: floor + (1 - len(y) * floor) * y / y.sum()
        ),
    }
    compare(answer, _project, cases, mistakes=mistakes)


written(
    "02-comeback",
    hints=[
        "A round multiplies the ratio of A's weight to B's by exp(−α) or exp(α). When is it 1?",
        "With a floor, how small can that ratio be at the switch?",
        "The learner pays at most what the comparator pays, plus Theorem 2's bound. In that bound, "
        "D(u₀, x₀) and K are at most ln T. Choose the α that makes its two terms equal.",
    ],
)
