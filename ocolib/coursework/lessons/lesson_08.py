"""Exercises of the lesson on aggregative losses."""

from typing import Any

import numpy as np

from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, written
from ocolib.coursework.lessons._cases import horizons, scale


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


def _false_pull_regret(s: Any) -> float:
    """The second agent mirrors the first, so ν stays at 0, and so does the optimum's loss."""
    x, tracker, regret = 0.0, float(s[0]), 0.0
    for t, change in enumerate(np.diff(s, append=0).tolist()):
        regret += x**2
        x = min(2.0, max(-2.0, x - (x + tracker) / max(t, 1) ** 0.5))
        tracker = (0.0 if t % 3 == 2 else tracker) + change
    return regret


@exercise(
    "08-false-pull",
    answer="false_pull",
    hints=[
        "The true pull is 0. Work out agent 1's estimate y in rounds 3, 4 and 5, in terms of s.",
        "It is s_t minus the s of the last round in which the agents talked.",
        "Short steps average y over many rounds. Make that average as far from 0 as you can.",
    ],
)
def _false_pull(answer: Any) -> None:
    for rounds in horizons(300, 10_000):
        s = array(answer(rounds), shape=(rounds,), what=f"false_pull({rounds})")
        if np.abs(s).max() > 1 + 1e-9:
            raise Mistake("Every s_t must lie between -1 and 1.")
        regret = _false_pull_regret(s)
        if regret >= rounds:
            continue
        # Agent 1's tracker is s_t minus the s of the last talk, and they talk in rounds 2, 5, …
        bias = np.mean(s[3:] - np.repeat(s[2::3], 3)[: rounds - 3])
        if np.ptp(s) == 0:
            advice = "A constant s has no gradient variation: one talk removes the error."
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
