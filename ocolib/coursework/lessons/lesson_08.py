"""Exercises of the lesson on aggregative losses."""

from functools import partial
from typing import Any

import numpy as np

import ocolib as oco
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import doubly_stochastic, horizons, scale


@exercise(
    "08-road",
    answer="best_places",
    hints=[
        "Each derivative is (x_i − its intruder) + ν. The lookout's move counts a third too.",
        "So each robot stands at its intruder minus ν. Average those three equations to find ν.",
    ],
)
def _road(answer: Any) -> None:
    intruders = np.array([3.0, 6.0, 9.0])
    mistakes = {
        "Only your lookout moves. A move of any robot shifts the centre, and so lowers its loss.": (
            intruders - [4.5, 0, 0]
        ),
        "A robot moves the centre by only a third of its own move.": intruders - 4.5,
        "The centre moves with the robots: ν is no longer 6.": intruders - 6,
    }
    names = ["x_0", "x_1", "x_2"]
    near(answer, intruders - intruders.mean() / 2, mistakes=mistakes, names=names, atol=1e-3)


class _Road:
    """The three robots that the lesson works by hand."""

    domain = oco.Reals()

    def __repr__(self) -> str:
        return "the road of part 4"

    def gradient(self, t: int, x: Any, nu: Any) -> Any:
        return np.asarray(x) - [[3], [6], [9]]

    def aggregate_gradient(self, t: int, x: Any, nu: Any) -> Any:
        return (np.asarray(nu) + t) * [[3], [0], [0]]

    def feature(self, x: Any) -> Any:
        return np.array(x, dtype=float)

    def feature_jacobian(self, x: Any) -> Any:
        return np.ones((3, 1, 1))


class _Curved:
    """Random losses x·Cν + ½‖x − t a‖² + ½‖ν − t c‖², and features Px + ½ e ‖x‖², in a ball."""

    def __init__(self, rng: np.random.Generator, n: int, m: int, p: int) -> None:
        self.domain = oco.Ball(scale(rng, 0.3, 10))
        self._P, self._C = rng.normal(size=(2, n, m, p))
        self._e, self._c = rng.normal(size=(2, n, m))
        self._a = rng.normal(size=(n, p))

    def __repr__(self) -> str:
        return "one with a nonlinear feature, on a ball"

    def gradient(self, t: int, x: Any, nu: Any) -> Any:
        return x - t * self._a + np.vecmat(nu, self._C)

    def aggregate_gradient(self, t: int, x: Any, nu: Any) -> Any:
        return nu - t * self._c + np.matvec(self._C, x)

    def feature(self, x: Any) -> Any:
        return np.matvec(self._P, x) + self._e * np.vecdot(x, x)[:, None] / 2

    def feature_jacobian(self, x: Any) -> Any:
        return self._P + self._e[:, :, None] * np.asarray(x)[:, None]


def _slipped_round(
    slip: str, problem: Any, t: int, x: Any, nu: Any, y: Any, b: Any, W: Any, alpha: float
) -> Any:
    W = W.T if slip == "transposed" else W
    pull = {"mixed pull": W @ y, "own signal": b}.get(slip, y)
    moved = x - alpha * (problem.gradient(t, x, nu) + np.vecmat(pull, problem.feature_jacobian(x)))
    x_next = moved if slip == "no projection" else problem.domain.project(moved)
    news = x_next - x if slip == "no feature" else problem.feature(x_next) - problem.feature(x)
    nu_next = W @ nu + news
    b_next = problem.aggregate_gradient(
        t + (slip != "old loss"), x_next, nu if slip == "old estimate" else nu_next
    )
    taken_out = problem.aggregate_gradient(t, x, nu) if slip == "measured again" else b
    return x_next, nu_next, W @ y + b_next - taken_out, b_next


def _round(problem: Any, t: int, x: Any, nu: Any, y: Any, b: Any, W: Any, alpha: float) -> Any:
    return _slipped_round("", problem, t, x, nu, y, b, W, alpha)


@exercise(
    "08-round",
    answer="tracking_round",
    hints=[
        "Keep the box's order: the new x, the new nu, the new b, and last the new y.",
        "Mixing is W @ nu. Keep the old x until the end: line 3 needs both features.",
        "The new signal is problem.aggregate_gradient(t + 1, ...), at the new x and the new nu.",
    ],
)
def _tracking_round(answer: Any) -> None:
    rng = np.random.default_rng(0)
    places, signals = np.array([[3.0], [6], [9]]), np.array([[9.0], [0], [0]])
    thirds = np.array([[2, 1, 0], [1, 1, 1], [0, 1, 2]]) / 3
    cases: list[tuple[Any, ...]] = [
        (_Road(), 0, places, places.copy(), signals, signals.copy(), thirds, 1 / 3)
    ]
    for n, m, p in rng.integers(1, 6, (40, 3)):
        problem, t = _Curved(rng, n, m, p), int(rng.integers(6))
        x = problem.domain.project(rng.normal(size=(n, p)))
        nu, y = rng.normal(size=(2, n, m))
        W = doubly_stochastic(rng, n)
        b = problem.aggregate_gradient(t, x, nu) + rng.normal(size=(n, m))
        cases.append((problem, t, x, nu, y, b, W, scale(rng, 0.01, 3)))
    slips = {
        "transposed": "W[i, j] is the weight that i gives to j, so mixing is W @ nu.",
        "mixed pull": "The step uses the agent's own y, before it is mixed.",
        "own signal": "The step uses the tracker y, and not the agent's own signal b.",
        "no projection": "Project the step back onto the set.",
        "no feature": "The first tracker adds the change in the feature, and not in x.",
        "old loss": "The new signal belongs to the next round's loss, t + 1.",
        "old estimate": "The new signal is taken at the new estimate of the aggregate.",
        "measured again": "Subtract the stored b: computing it again may give another value.",
    }
    mistakes = {message: partial(_slipped_round, slip) for slip, message in slips.items()}
    compare(answer, _round, cases, mistakes=mistakes, outputs=["x", "nu", "y", "b"])


@exercise(
    "08-variations",
    answer="both_variations",
    hints=[
        "A roll of 1 adds 2.6 to V_path and 3 to V_grad. A roll of 2 adds twice as much.",
        "Both variations add up lengths, so a roll back counts as much as a roll out.",
    ],
)
def _variations(answer: Any) -> None:
    rolled = np.abs(np.diff([0, 2, 2, 0, 1])).sum()
    per_metre = np.array([3 * np.sqrt(3) / 2, 3])
    mistakes = {
        "Rolls in opposite directions do not cancel: add up their lengths.": per_metre,
        "The rolls differ in length: they are 2, 0, 2 and 1.": 4 * per_metre,
        "Your first number is P_T. Divide each move by the step.": rolled * per_metre / [3, 1],
    }
    near(answer, rolled * per_metre, mistakes=mistakes, names=["V_path", "V_grad"], atol=0.11)


def _shares(masses: Any) -> Any:
    return masses[:, None] / masses.sum()


def _team_gradient(grad_1: Any, grad_2: Any, masses: Any) -> Any:
    return grad_1 + _shares(masses) * grad_2.sum(axis=0)


@exercise(
    "08-centre-of-mass",
    answer="team_gradient",
    hints=[
        "If robot i moves by one metre, how far does the centre of mass move?",
        "That move changes every robot's loss, and each loss counts once, whatever the mass.",
    ],
)
def _centre_of_mass(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [
        (np.zeros((2, 1)), np.array([[4.0], [8.0]]), np.array([1.0, 3.0])),
        (np.array([[1.0, 2.0]]), np.array([[3.0, -1.0]]), np.array([5.0])),
        (np.zeros((3, 2)), np.arange(6.0).reshape(3, 2), np.array([3.0, 0.0, 1.0])),
    ]
    for n, p in rng.integers(1, 8, (40, 2)):
        grad_1, grad_2 = rng.normal(size=(2, n, p)) * scale(rng, 0.01, 100)
        cases.append((grad_1, grad_2, rng.uniform(0.05, 1, n) * scale(rng, 0.01, 1000)))
    mistakes = {
        "That is each robot's selfish gradient: its move changes the others' losses too.": (
            lambda a, b, m: a + _shares(m) * b
        ),
        "You ignore the masses: a heavy robot moves the centre further.": (
            lambda a, b, m: a + b.mean(axis=0)
        ),
        "The mass that matters is that of the robot that moves, not of the one that pays.": (
            lambda a, b, m: a + (_shares(m) * b).sum(axis=0)
        ),
        "You divide by n too: the share of the mass already takes the place of 1/n.": (
            lambda a, b, m: a + _shares(m) * b.mean(axis=0)
        ),
        "Divide by the total mass.": lambda a, b, m: a + m[:, None] * b.sum(axis=0),
    }
    compare(answer, _team_gradient, cases, mistakes=mistakes)


@exercise(
    "08-selfishness",
    answer="crowd_needed",
    hints=[
        "At both points all agents choose the same number x, so ν = x.",
        "A selfish agent moves ν by only 1/n of its own move, and counts only its own 4ν².",
        "The Nash point is x = n/(n + 4). Compare its loss with the least of (x − 1)² + 4x².",
    ],
)
def _selfishness(answer: Any) -> None:
    def each_pays(x: float) -> float:
        return (x - 1) ** 2 + 4 * x**2

    least = next(n for n in range(1, 1000) if each_pays(n / (n + 4)) >= 4 * each_pays(1 / 5))
    mistakes = {"With that many the ratio is still just under four: round up.": least - 1}
    near(answer, least, mistakes=mistakes, rtol=1e-9)


def _false_pull_regret(u: Any) -> float:
    """The second agent mirrors the first, so ν stays at 0, and so does the optimum's loss."""
    x, tracker, regret = 0.0, float(u[0]), 0.0
    for t, change in enumerate(np.diff(u, append=0).tolist()):
        regret += x**2
        x = min(2.0, max(-2.0, x - (x + tracker) / max(t, 1) ** 0.5))
        tracker = (0.0 if t % 3 == 2 else tracker) + change
    return regret


@exercise(
    "08-false-pull",
    answer="false_pull",
    hints=[
        "The true pull is 0. Work out agent 1's estimate y in rounds 3, 4 and 5, in terms of u.",
        "It is u_t minus the u of the last round in which the agents talked.",
        "Short steps average y over many rounds. Make that average as far from 0 as you can.",
    ],
)
def _false_pull(answer: Any) -> None:
    for rounds in horizons(300, 10_000):
        u = array(answer(rounds), shape=(rounds,), what=f"false_pull({rounds})")
        if np.abs(u).max() > 1 + 1e-9:
            raise Mistake("Every u_t must lie between -1 and 1.")
        regret = _false_pull_regret(u)
        if regret >= rounds:
            continue
        # Agent 1's tracker is u_t minus the u of the last talk, and they talk in rounds 2, 5, …
        bias = np.mean(u[3:] - np.repeat(u[2::3], 3)[: rounds - 3])
        if np.ptp(u) == 0:
            advice = "A constant u has no gradient variation: one talk removes the error."
        elif abs(bias) < 0.25:
            advice = "The trackers' errors nearly average out. Keep time with the network."
        elif abs(bias) < 1:
            advice = "The error has a bias, but too small a one. Which round should differ?"
        else:
            advice = "The error's bias is large enough on average. Hold it steady from the start."
        raise Mistake(f"For T = {rounds} the regret is {regret:.1f}, short of {rounds}. {advice}")


written(
    "08-never-forget",
    hints=[
        "The mean estimate minus the true aggregate never changes. What is it at the start?",
        "At rest, each agent has 2(x_i − its wish) + 8 × (the common estimate) = 0.",
        "Write the identity as: the sum over agents of (tracker − signal) is zero.",
    ],
)


@exercise(
    "08-wrong-direction",
    answer="swap_errors",
    hints=[
        "The mean of y = (9, 0, 0) is 3. Subtract it from each entry.",
        "The true pull is the mean signal at the true centre, 6: the mean of (18, 0, 0).",
    ],
)
def _wrong_direction(answer: Any) -> None:
    y, true_signals = np.array([9.0, 0, 0]), np.array([18.0, 0, 0])
    errors = np.array([*(y - y.mean()), y.mean() - true_signals.mean()])
    mistakes: dict[str, Any] = {
        "The signs are reversed: each error is the estimate minus what replaces it.": -errors,
        "The pull is the mean of the true signals, and not their sum.": [*errors[:3], -15],
        "Swap 3 has the wrong sign: it is the mean signal used, minus the true one.": (
            errors * [1, 1, 1, -1]
        ),
        "Swap 3 compares means, so share the lookout's error among all three.": (
            errors * [1, 1, 1, 3]
        ),
    }
    names = [*(f"swap 2 for robot {i}" for i in range(3)), "swap 3"]
    near(answer, errors, mistakes=mistakes, names=names)


@exercise(
    "08-push",
    answer="push_by_hand",
    hints=[
        "M is the length of the move (−3, 0, 0), and the left side that of the change in b.",
        "N is the length of the estimates minus their mean, (−3, 0, 3).",
    ],
)
def _push(answer: Any) -> None:
    def with_disagreement(apart: float) -> list[float]:
        return [3, apart, 3, 3 + 3 * 2 * 3 + 2 * 3 * apart]

    expected = with_disagreement(np.sqrt(18))
    mistakes = {
        "A stack's length is the root of the sum of its squared entries.": with_disagreement(6),
        "The right side has Δ too.": [*expected[:3], expected[3] - 3],
    }
    names = ["M_0", "N_0", "left side", "right side"]
    # An N_0 that was rounded to one decimal place moves the right side by 0.26.
    near(answer, expected, mistakes=mistakes, names=names, rtol=0.012)


@exercise(
    "08-best-exponent",
    answer="best_exponent",
    hints=[
        "No step is shorter than about T^(−c), so V_path is at most about T^c times P_T.",
        "The terms have the exponents c, 1 − c, c + 0.4 and 0.4. Make the two largest equal.",
    ],
)
def _best_exponent(answer: Any) -> None:
    growth = 0.4
    mistakes = {
        "Those are Theorem 1's steps. A moving optimum wants longer ones.": (0.5, 0.5 + growth),
        "You leave out V_path, which grows faster as the steps get shorter.": (0.5, 0.5),
    }
    expected = (1 - growth) / 2, (1 + growth) / 2
    near(answer, expected, mistakes=mistakes, names=["c", "exponent of the bound"])


@exercise(
    "08-two-coins",
    answer="resting_points",
    hints=[
        "The direction is x + (1 + first error)(1 + second error). Average it over the tosses.",
        "Two coins have four equally likely outcomes, and one coin has two. Set the mean to zero.",
    ],
)
def _two_coins(answer: Any) -> None:
    measured = 1 + np.array([-0.5, 0.5])
    expected = -np.outer(measured, measured).mean(), -np.mean(measured**2)
    mistakes: dict[str, Any] = {
        "With one coin the two errors always share a sign, so their product has no mean of zero.": (
            -1,
            -1,
        ),
        "The signs are reversed: x must cancel the mean of the product.": np.negative(expected),
    }
    near(answer, expected, mistakes=mistakes, names=["point for two coins", "point for one coin"])


@exercise(
    "08-peeking",
    answer="average_bet",
    hints=[
        "The error (4, 0) is mixed to (3, 1). Subtract (4, 0) to get its echo.",
        "That error moves the first agent by −0.4. Work out the bet for +4 and for −4.",
    ],
)
def _peeking(answer: Any) -> None:
    errors = np.array([[4.0, 0], [-4, 0]])
    echoes = errors @ np.array([[0.75, 0.25], [0.25, 0.75]]) - errors
    average = np.vecdot(echoes, np.array([3, 1]) - 0.1 * errors).mean()
    mistakes = {
        "Only the old stake's part cancels. The error has also moved the first agent.": 0,
        "Check the signs: an agent steps against its direction.": -average,
        "That is the bet with every weight ½. These weights leave a smaller echo.": 2 * average,
        "Subtract the stored error after mixing: only the rest is the echo.": -3 * average,
    }
    near(answer, average, mistakes=mistakes)


@exercise(
    "08-printed-optimum",
    answer="total_losses",
    hints=[
        "At both points ν = 0.2. Each of the two agents pays 4ν², so the team pays 8ν².",
        "The team pays x_1² + (x_2 − 2)² + 8ν².",
    ],
)
def _printed_optimum(answer: Any) -> None:
    points = np.array([[1.2, -0.8], [-0.8, 1.2]])
    own, shared = ((points - [0, 2]) ** 2).sum(axis=1), 4 * points.mean(axis=1) ** 2
    mistakes = {"Both agents pay 4ν², so count it twice.": own + shared}
    names = ["loss at the printed point", "loss at the swapped point"]
    near(answer, own + 2 * shared, mistakes=mistakes, names=names)


@exercise(
    "08-drift",
    answer="rounds_to_drift",
    hints=[
        "In one coordinate, a round adds the mean over n robots of a difference of two noises.",
        "Variances of independent terms add: that is 2σ²/n a round, in each of two coordinates.",
    ],
)
def _drift(answer: Any) -> None:
    rounds = 2**2 / (2 * 2 * 0.5**2 / 10)
    mistakes = {
        "A factor of 2 is missing: there are two noises in a round, and two coordinates.": (
            2 * rounds
        ),
        "There are two noises in a round, and two coordinates: count both.": 4 * rounds,
        "The mean of n independent noises has 1/n of the variance of one.": rounds / 10,
        "The mean square must reach 2², and not 2.": rounds / 2,
    }
    near(answer, rounds, mistakes=mistakes)


@exercise(
    "08-double-sum",
    answer="first_failure",
    hints=[
        "The inner sum is ½ + ¼ + …, with t − 1 terms, which is 1 − 2^(1 − t).",
        "Add up t (1 − 2^(1 − t)) for t = 1, 2, …, and compare with 4T each time.",
    ],
)
def _double_sum(answer: Any) -> None:
    t = np.arange(1, 50)
    first = t[np.cumsum(t * (1 - 0.5 ** (t - 1))) > 4 * t][0]
    near(answer, first, rtol=1e-9)


written(
    "08-covered",
    hints=[
        "Go through the list: the sets, convexity, bounded gradients, Lipschitz gradients.",
        "The gradient of ‖ν − target‖ is a unit vector that points away from the target.",
        "Put ν halfway between two positions of the target. Where do the two gradients point?",
    ],
)
