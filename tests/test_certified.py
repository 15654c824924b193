"""A numerical comparator is right, in any units, or it is refused."""

import cvxpy as cp
import numpy as np
import pytest
from convex_problems import Case
from scipy.special import expit

import ocolib as oco

GOAL = np.array([[1.0], [2.0], [3.0]])


def separable(f, slope, domain, agents=3, dim=1, share=None, signs=(1.0,)):
    """Σ f(x_ij), and in each coordinate a mean of at most `share` (with both signs, exactly)."""
    parts = dict(loss=lambda t, x: f(x).sum(axis=1), gradient=lambda t, x: slope(x))
    if share is not None:
        J = np.vstack([sign * np.eye(dim) for sign in signs])
        parts["constraint"] = lambda t, x: (x - share) @ J.T
        parts["jacobian"] = lambda t, x: np.broadcast_to(J, (agents, *J.shape))
    return oco.CoupledProblem(agents=agents, dim=dim, domain=domain, **parts)


def best(problem, **options):
    return oco.comparator(problem, 1, "static", **options)[0]


def test_random_problems_agree_with_cvxpy():
    """The seed picks the kind and the family in turn, so each of the 12 pairs comes ten times."""
    refused = []
    for case in map(Case, range(120)):
        try:
            found = oco.comparator(case.problem, 2, case.when)
        except RuntimeError:
            refused.append(case.label)
            continue
        assert max(case.error(found)) < 1e-6, case.label
    assert len(refused) <= 120 / 20, refused


@pytest.mark.parametrize("floor", [1e-3, 1e-6, 1e-9, 1e-12, 0])
@pytest.mark.parametrize(
    "f, slope, power",
    [
        (lambda x: -GOAL * np.log(x), lambda x: -GOAL / x, 1),
        (lambda x: GOAL / x, lambda x: -GOAL / x**2, 0.5),
        (lambda x: -GOAL * np.sqrt(x), lambda x: -GOAL / np.sqrt(x) / 2, 2),
    ],
    ids=["log", "reciprocal", "root"],
)
def test_three_flows_share_a_link(f, slope, power, floor):
    found = best(separable(f, slope, oco.Box(floor, 1), share=1 / 3))
    np.testing.assert_allclose(found, GOAL**power / (GOAL**power).sum(), rtol=1e-6)


def test_metrics_start_the_solver_from_the_trace():
    """The loss is defined only between 7 and 8, which no guess finds."""
    problem = separable(
        lambda x: -np.log(x - 7) - GOAL * np.log(8 - x),
        lambda x: -1 / (x - 7) + GOAL / (8 - x),
        oco.Box(0, 100),
    )
    with pytest.raises(RuntimeError, match="Pass an x0"):
        best(problem)
    right = 7 + 1 / (1 + GOAL)
    np.testing.assert_allclose(best(problem, x0=7.5), right)
    network = oco.Network.from_graph(oco.graphs.path(3))
    trace = oco.run(oco.PrimalDualMirrorDescent(0.01, 0, 0), problem, network, 5, x0=7.5)
    np.testing.assert_allclose(oco.regret(trace, "static"), oco.regret(trace, right), atol=1e-7)


@pytest.mark.parametrize("sign", [(1.0,), (1e-9,), (1e6, -1e6)])
@pytest.mark.parametrize("agents, unit", [(3, 1e-6), (120, 1e6), (150, 1), (150, 1e6), (2400, 1e6)])
def test_units_do_not_matter(agents, unit, sign):
    goal = np.resize(GOAL, (agents, 1))
    f, slope = lambda x: (x / unit - goal) ** 2, lambda x: 2 * (x / unit - goal) / unit
    found = best(separable(f, slope, oco.Box(0, 5 * unit), agents, share=unit, signs=sign))
    np.testing.assert_allclose(found / unit, goal - 1, atol=1e-6)


@pytest.mark.parametrize("agents, dim, signs", [(10, 2, [1]), (50, 10, [1]), (100, 24, [1, -1])])
def test_absolute_values_with_a_budget(agents, dim, signs):
    goal, w = np.random.default_rng(0).uniform([0, 1], 2, (agents, dim, 2)).transpose(2, 0, 1)
    f, slope = lambda x: w * abs(x - goal), lambda x: w * np.sign(x - goal)
    found = best(separable(f, slope, oco.Box(0, 3), agents, dim, 0.7, signs))
    x = cp.Variable((agents, dim))
    total = cp.sum(x, axis=0) / agents
    rules = [x >= 0, x <= 3, total == 0.7 if len(signs) == 2 else total <= 0.7]
    least = cp.Problem(cp.Minimize(cp.sum(cp.multiply(w, cp.abs(x - goal)))), rules)
    assert f(found).sum() == pytest.approx(least.solve(cp.HIGHS), rel=1e-7)
    assert found.mean(axis=0).max() <= 0.7 + 1e-9


@pytest.mark.parametrize("cars", [5, 6])
def test_overnight_charging(cars):
    price, need = np.random.default_rng(0).uniform(0.019, 0.035, 24), np.linspace(8, 16, cars)
    domain = oco.BudgetBox(0, 4, need, 2 * need)
    found = best(separable(lambda x: price * x, lambda x: price + 0 * x, domain, cars, 24, 3))
    x = cp.Variable((cars, 24))
    rules = [x >= 0, x <= 4, cp.sum(x, 1) >= need, cp.sum(x, 0) <= 3 * cars]
    least = cp.Problem(cp.Minimize(cp.sum(x @ price)), rules).solve(cp.HIGHS)
    assert (found @ price).sum() == pytest.approx(least, rel=1e-8)


YEAR = np.repeat(np.arange(2015.0, 2025), 4).reshape(10, 4)
FEATURES = {
    "year": [YEAR],
    "income": [YEAR, np.random.default_rng(0).normal(5e4, 1e4, YEAR.shape)],
    "square": [YEAR, YEAR**2],
    "twice": [YEAR, 2 * YEAR],
    "seconds": [1.7e9 + 86400 * YEAR],
}
FITS = {  # of the prediction z and the datum b: the loss, its slope, and the loss in cvxpy
    "squares": (lambda z, b: (z - b) ** 2, lambda z, b: 2 * (z - b), lambda z, b: (z - b) ** 2),
    "absolute": (lambda z, b: abs(z - b), lambda z, b: np.sign(z - b), lambda z, b: cp.abs(z - b)),
    "logistic": (
        lambda z, b: np.logaddexp(0, -z * b),
        lambda z, b: -b * expit(-z * b),
        lambda z, b: cp.logistic(-cp.multiply(z, b)),
    ),
}


def fitted_and_least(features, fit, seed):
    """The comparator's loss, and cvxpy's, which gets an orthonormal basis of the same features."""
    A, (f, slope, model) = np.stack([YEAR**0, *FEATURES[features]], axis=-1), FITS[fit]
    b = 0.3 * (YEAR - 2020) + np.random.default_rng(seed).normal(size=YEAR.shape)
    problem = oco.ConsensusProblem(
        agents=4,
        dim=A.shape[-1],
        domain=oco.Reals(),
        loss=lambda t, x: f(np.vecdot(A[t], x), b[t]),
        gradient=lambda t, x: A[t] * slope(np.vecdot(A[t], x), b[t])[:, None],
    )
    basis, sizes, _ = np.linalg.svd((A / A.max(axis=(0, 1))).reshape(40, -1), full_matrices=False)
    z = basis[:, sizes > 1e-12] @ cp.Variable((sizes > 1e-12).sum())
    least = cp.Problem(cp.Minimize(cp.sum(model(z, b.ravel())))).solve(cp.CLARABEL)
    return f(A @ oco.comparator(problem, 10, "static")[0], b).sum(), least


@pytest.mark.parametrize("fit", FITS)
@pytest.mark.parametrize("features", FEATURES)
def test_raw_features(features, fit):
    found, least = fitted_and_least(features, fit, seed=1)
    assert found == pytest.approx(least, rel=1e-5)


def test_kinks_in_a_narrow_valley_are_never_wrong_and_seldom_refused():
    """Trial points fly far along such a valley. They must not loosen the certificate."""
    refused = []
    for seed in range(60):
        try:
            found, least = fitted_and_least("square", "absolute", seed)
        except RuntimeError:
            refused.append(seed)
            continue
        assert found == pytest.approx(least, rel=1e-5), seed
    assert len(refused) <= 60 / 10, refused


@pytest.mark.parametrize("x0", [1e8, 1e16, -1e20, 1e40])
@pytest.mark.parametrize("offset", [0, 1])
@pytest.mark.parametrize("goal", [0, 1])
@pytest.mark.parametrize("power", [1, 2, 4])
def test_a_start_where_a_run_has_diverged(power, goal, offset, x0):
    problem = separable(
        lambda x: offset + abs(x - goal * GOAL) ** power,
        lambda x: power * abs(x - goal * GOAL) ** (power - 1) * np.sign(x - goal * GOAL),
        oco.Reals(),
    )
    assert (abs(best(problem, x0=x0) - goal * GOAL) ** power).sum() < 1e-6


def test_a_kink_beside_the_start_is_not_taken_for_a_minimum():
    f, slope = lambda x: abs(x - 1) / 10 + x, lambda x: np.sign(x - 1) / 10 + 1
    for offset in (0, 1e-14, -1e-13, 1e-9):
        assert best(separable(f, slope, oco.Box(0, 5)), x0=1 + offset).max() < 1e-7


def test_float32_is_solved_to_its_own_precision():
    single, goal = np.float32, GOAL.astype(np.float32)
    f, slope = lambda x: -goal * np.log(single(x)), lambda x: -goal / single(x)
    found = best(separable(f, slope, oco.Box(0, 1), share=1 / 3))
    np.testing.assert_allclose(found, GOAL / 6, rtol=1e-3)


def test_a_set_of_your_own():
    class Disc(oco.sets.Domain):
        def _project(self, x):
            return 1 + oco.Ball(1).project(x - 1)

    found = best(separable(lambda x: x, np.ones_like, Disc(), dim=2))
    np.testing.assert_allclose(found, 1 - 0.5**0.5, rtol=1e-5)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_a_barely_empty_set_is_called_empty(unit):
    with pytest.raises(ValueError, match="empty"):
        best(separable(np.square, lambda x: 2 * x, oco.Box(0, 5), share=-1e-5, signs=[unit]))


@pytest.mark.parametrize(
    "f, slope, domain, advice",
    [
        (lambda x: (x - GOAL) ** 2, lambda x: 2 * x - GOAL, oco.Box(0, 5), "gradient is wrong"),
        (lambda x: -(x**2), lambda x: -2 * x, oco.Box(-1, 5), "not convex"),
        (lambda x: -np.log(x), lambda x: -1 / x, oco.Box(0, np.inf), "Bound the domain"),
    ],
)
def test_a_refusal_says_what_would_help(f, slope, domain, advice):
    with pytest.raises(RuntimeError, match=advice):
        best(separable(f, slope, domain))
