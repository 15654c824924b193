"""Answers to try the checks with. docs/contributing.md explains the tables."""

import numpy as np

import ocolib as oco


def robot_by_robot(grad_1, grad_2, masses):
    masses /= masses.sum()
    return [own + share * sum(grad_2) for own, share in zip(grad_1, masses)]


def gradient_inputs(rng):
    n, p = rng.integers(1, 7, 2)
    return *rng.normal(size=(2, n, p)), 10 ** rng.uniform(-2, 2, n)


def round_inputs(rng):
    n, m, p = rng.integers(1, 6, 3)
    A, (a, c) = rng.normal(size=(n, m, p)), rng.normal(size=2)
    problem = oco.AggregativeProblem(
        agents=n,
        dim=p,
        domain=oco.Box(-1, 1),
        loss=lambda t, x, v: np.cos(a * t + x.sum(axis=1) + c * v.sum(axis=1)),
        gradient=lambda t, x, v: slope(t, x, v) * np.ones(p),
        aggregate_gradient=lambda t, x, v: slope(t, x, v) * np.full(m, c),
        feature=lambda x: np.sin(np.matvec(A, x)),
        feature_jacobian=lambda x: np.cos(np.matvec(A, x))[..., None] * A,
    )

    def slope(t, x, v):
        return -np.sin(a * t + x.sum(axis=1) + c * v.sum(axis=1))[:, None]

    t, x, (nu, y) = int(rng.integers(50)), rng.uniform(-1, 1, (n, p)), rng.normal(size=(2, n, m))
    keep = rng.random()
    W = keep * np.eye(n) + (1 - keep) * np.roll(np.eye(n), 1, axis=0)
    b = problem.aggregate_gradient(t, x, nu) + rng.normal(size=(n, m))
    return problem, t, x, nu, y, b, W, 10 ** rng.uniform(-2, 1)


def by_the_library(problem, t, x, nu, y, b, W, alpha):
    return oco.GradientTracking(alpha).step(t, (x, nu, y, b), problem, oco.Network(W))


def with_the_old_loss(problem, t, x, nu, y, b, W, alpha):
    x_next, nu_next, _, _ = by_the_library(problem, t, x, nu, y, b, W, alpha)
    b_next = problem.aggregate_gradient(t, x_next, nu_next)
    return x_next, nu_next, W @ y + b_next - b, b_next


def measuring_again(problem, t, x, nu, y, b, W, alpha):
    return by_the_library(problem, t, x, nu, y, problem.aggregate_gradient(t, x, nu), W, alpha)


def regret_of_the_library(s):
    sign = np.array([[1.0], [-1.0]])
    problem = oco.AggregativeProblem(
        agents=2,
        dim=1,
        domain=oco.Box(-2, 2),
        loss=lambda t, x, v: (x**2 / 2 + sign * s[t] * v)[:, 0],
        gradient=lambda t, x, v: x,
        aggregate_gradient=lambda t, x, v: sign * s[t],
    )
    network = oco.Network([np.eye(2), np.eye(2), np.full((2, 2), 0.5)])
    trace = oco.run(oco.GradientTracking.theorem(), problem, network, len(s), progress=False)
    return oco.loss(trace)[-1]  # the optimum loses nothing


def pulls(false_pull):
    signals = {T: np.asarray(false_pull(T), dtype=float) for T in (300, 311, 700)}
    return all(
        s.shape == (T,) and abs(s).max() <= 1 and regret_of_the_library(s) >= T
        for T, s in signals.items()
    )


WRONG = {
    "08-road": [
        ((-1.5, 6, 9), "Only your lookout"),
        ((-3, 0, 3), "no longer 6"),
        ((0, 3, 7), "x_2"),
    ],
    "08-round": [
        (measuring_again, "stored b"),
        (with_the_old_loss, "next round's loss"),
        (lambda *case: by_the_library(*case[:6], case[6].T, case[7]), "W @ nu"),
        (lambda *case: by_the_library(*case)[:3], "4 things"),
    ],
    "08-variations": [((2.6, 3), "do not cancel"), ((4.3, 15), "P_T"), ((10.4, 12), "differ")],
    "08-wrong-direction": [
        ((-6, 3, 3, 3), "signs"),
        ((6, -3, -3, -15), "not their sum"),
        ((6, -3, -3, 3), "wrong sign"),
        ((6, -3, -3, -9), "among all three"),
    ],
    "08-push": [((3, 6, 3, 57), "root of the sum"), ((3, 4.2, 3, 43.5), "Δ too")],
    "08-peeking": [(0, "also moved"), (-0.4, "signs"), (0.8, "smaller echo"), (-1.2, "stored")],
    "08-best-exponent": [((0.5, 0.9), "Theorem 1's steps"), ((0.3, 0.6), "too small")],
    "08-two-coins": [((-1, -1), "share a sign"), ((-1, -1.5), "one coin")],
    "08-printed-optimum": [((9.44, 1.44), "twice"), ((1.6, 9.6), "printed point")],
    "08-drift": [(80, "factor of 2"), (4, "1/n"), (20, "2²")],
    "08-double-sum": [(7, "too small"), (9, "too large")],
    "08-centre-of-mass": [
        (lambda a, b, m: a + np.outer(m / max(m.sum(), 1), b.sum(axis=0)), "should be"),
        (lambda a, b, m: a + np.outer(m / m.sum(), abs(b).sum(axis=0)), "should be"),
        (lambda a, b, m: a + m[:, None] / m.sum() * b, "selfish"),
        (lambda a, b, m: a + b.mean(axis=0), "ignore the masses"),
        (lambda a, b, m: a + m @ b / m.sum(), "robot that moves"),
    ],
    "08-selfishness": [(33, "round up"), (4, "too small")],
    "08-false-pull": [
        (lambda T: np.tile([1, 1, -1], T // 3), "false_pull(301)"),
        (lambda T: np.resize([1, 1, -1], T) * (np.arange(T) < 1001), "short of"),
        (lambda T: np.ones(T), "no gradient variation"),
        (lambda T: (-1.0) ** np.arange(T), "average out"),
        (lambda T: np.random.default_rng(0).choice([-1, 1], T), "average out"),
        (lambda T: np.where(np.arange(T) % 3 == 0, -1.0, 1.0), "too small"),
        (lambda T: np.where(np.arange(T) % 3 == 2, -5.0, 5.0), "between -1 and 1"),
    ],
}

RIGHT = {
    "08-round": [by_the_library],
    "08-variations": [(13.0, 15), (13.1, 15)],
    "08-push": [(3, 4.2, 3, 46.5), (3, 4.2, 3, 46.2)],
    "08-centre-of-mass": [robot_by_robot],
    "08-selfishness": [34, 34.0],
    "08-false-pull": [lambda T: (0.9 if t % 3 == 2 else -0.9 for t in range(T))],
}
INPUTS = {"08-centre-of-mass": gradient_inputs, "08-round": round_inputs}
VALID = {"08-false-pull": pulls}
