"""Slips that could give a wrong score in silence: each gives the right one, or a clear error."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from small_problems import FIVE, make, ring

import ocolib as oco

GOAL = np.array([[1.0], [2.0], [3.0]])
BUDGET = oco.CoupledProblem(
    agents=3,
    dim=1,
    domain=oco.Box(0, 5),
    loss=lambda t, x: ((x - GOAL) ** 2).sum(-1),
    gradient=lambda t, x: 2 * (x - GOAL),
    constraint=lambda t, x: x - 1,
    jacobian=lambda t, x: np.ones((3, 1, 1)),
)
CHANGES = {  # and the optimum after each
    "constraint": (dict(constraint=lambda t, x: x - 0.5), [0, 0.25, 1.25]),
    "domain": (dict(domain=oco.Box(0, 1.5)), [0.25, 1.25, 1.5]),
    "regularizer": (dict(regularizer=oco.ElasticNet(l1=3)), [0, 0.5, 1.5]),
    "loss": (dict(loss=lambda t, x: (x**2).sum(-1), gradient=lambda t, x: 2 * x), [0, 0, 0]),
}


def best(problem, kind="static"):
    return oco.comparator(problem, 1, kind)[0, :, 0]


@pytest.mark.parametrize("kind", ["static", "dynamic"])
@pytest.mark.parametrize("wrap", [lambda p: p, lambda p: oco.noisy_gradients(p, 5.0)])
@pytest.mark.parametrize("name", CHANGES)
def test_replace_leaves_no_stale_shortcut_or_exact_problem(name, wrap, kind):
    known = replace(BUDGET, static_optimum=lambda T: GOAL - 1, dynamic_optimum=lambda t: GOAL - 1)
    change, right = CHANGES[name]
    changed = replace(replace(wrap(known), **change), batched=False)
    np.testing.assert_allclose(best(changed, kind), right, atol=1e-6)


def test_a_shortcut_survives_what_cannot_move_the_optimum():
    known = replace(BUDGET, static_optimum=lambda T: GOAL)  # wrong, to show that it is used
    renewed = replace(BUDGET, domain=oco.Box(0, 9), static_optimum=lambda T: GOAL)
    for problem in (replace(known, batched=True), oco.noisy_gradients(known, 1.0), renewed):
        np.testing.assert_array_equal(best(problem), GOAL[:, 0])


def test_a_regularizer_added_to_an_experiment_counts():
    testbed = oco.experiments.convex_testbed()
    changed = replace(testbed.problem, regularizer=oco.ElasticNet(l1=2.0))
    trace = oco.run(oco.CompositeMirrorDescent.theorem(1 / 16), changed, testbed.network, 20)
    right = oco.comparator(replace(changed, static_optimum=None), 20, "static")
    assert not np.allclose(right[0], testbed.problem.static_optimum(20), atol=1e-2)
    np.testing.assert_allclose(oco.regret(trace, "static"), oco.regret(trace, right), atol=1e-5)


def test_replacing_what_a_bandit_wrapper_changed_is_refused():
    changed = replace(oco.bandit_feedback(BUDGET, 0.1), **CHANGES["loss"][0])
    with pytest.raises(ValueError, match="wrap the result"):
        best(changed)


def test_a_false_batched_gives_the_right_loss_and_a_warning():
    goal = np.arange(9.0).reshape(3, 3)
    problem = oco.ConsensusProblem(
        agents=3,
        dim=3,
        domain=oco.Box(-9, 9),
        loss=lambda t, x: np.linalg.norm(x - goal, axis=1),
        gradient=lambda t, x: np.sign(x - goal),
        batched=True,
    )
    trace = oco.run(oco.DistributedGradientDescent(0.1), problem, ring(), 10)
    with pytest.warns(UserWarning, match="axis=-1"):
        total = oco.loss(trace)[-1]
    distances = np.linalg.norm(trace.x[:, :, None] - goal, axis=-1)
    assert total == pytest.approx(distances.mean(axis=(1, 2)).sum())


@pytest.mark.parametrize("score", [oco.loss, lambda trace: oco.regret(trace, "static")])
def test_a_loss_that_answers_otherwise_when_asked_again_is_refused(score):
    rng = np.random.default_rng(0)
    fickle = replace(BUDGET, loss=lambda t, x: BUDGET.loss(t, x) + rng.normal(size=3))
    with pytest.raises(ValueError, match="asked twice"):
        score(oco.run(FIVE[1], fickle, ring(), 5))


def test_data_that_change_between_the_run_and_its_score_are_noticed():
    goal = GOAL.copy()
    trace = oco.run(FIVE[1], replace(BUDGET, loss=lambda t, x: (x - goal)[:, 0] ** 2), ring(), 5)
    goal += 1
    with pytest.raises(ValueError, match="asked twice"):
        oco.loss(trace)


def test_bandit_feedback_and_noise_both_act_in_either_order():
    x, plain = np.ones((3, 1)), oco.bandit_feedback(BUDGET, 0.1)
    for both in (
        oco.bandit_feedback(oco.noisy_gradients(BUDGET, 100.0), 0.1),
        oco.noisy_gradients(plain, 100.0),
    ):
        errors = [both.gradient(t, x) - plain.gradient(t, x) for t in range(300)]
        assert np.std(errors) == pytest.approx(100, rel=0.1)
    with pytest.raises(ValueError, match="already has bandit"):
        oco.bandit_feedback(plain, 0.1)


def test_two_noises_with_one_seed_are_independent():
    twice, x = oco.noisy_gradients(oco.noisy_gradients(BUDGET, 1.0), 1.0), np.ones((3, 1))
    errors = [twice.gradient(t, x) - BUDGET.gradient(t, x) for t in range(500)]
    assert np.var(errors) == pytest.approx(2, rel=0.15)


@pytest.mark.parametrize("wrap, once", [(oco.lost_links, 0.5), (oco.sleeping_agents, 0.25)])
def test_two_losses_with_one_seed_are_independent(wrap, once):
    twice = wrap(wrap(ring(20), 0.5), 0.5)
    alive = np.mean([twice.links(t) for t in range(200)]) / 40
    assert alive == pytest.approx(once**2, abs=0.025)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
@pytest.mark.parametrize("factor, failures", [(1, ["gradient"]), (2, [])])
def test_the_audit_finds_a_forgotten_two_in_any_units(unit, factor, failures):
    a, b = np.array([[0.02], [0.0175], [0.0625]]), np.array([[2.0], [1.75], [1.0]])
    problem = oco.CoupledProblem(
        agents=3,
        dim=1,
        domain=oco.Box(0, 80 * unit),
        loss=lambda t, x: (a * (x / unit) ** 2 + b * x / unit)[:, 0],
        gradient=lambda t, x: (factor * a * x / unit + b) / unit,
    )
    assert oco.audit(problem, ring(), 20).failures == failures


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("factor, failures", [(1.9, ["gradient"]), (2, [])])
def test_the_audit_tells_float32_from_an_error(factor, failures, seed):
    goal = GOAL.astype(np.float32)
    problem = oco.ConsensusProblem(
        agents=3,
        dim=1,
        domain=oco.Box(0, 5),
        loss=lambda t, x: ((np.float32(x) - goal) ** 2).sum(-1),
        gradient=lambda t, x: factor * (np.float32(x) - goal),
    )
    assert oco.audit(problem, ring(), 20, seed=seed).failures == failures


def test_float32_weights_and_starts_are_accepted():
    third = np.ones(3, np.float32) / 3
    assert oco.Simplex().contains(third) and not oco.Simplex().contains(third * 1.001)
    exact = oco.Network.from_graph(oco.graphs.path(3))
    problem = replace(BUDGET, dim=3, domain=oco.Simplex(), constraint=None, jacobian=None)
    single = oco.Network(exact.matrix(0).astype(np.float32))
    runs = [oco.run(FIVE[1], problem, network, 5, third).x for network in (exact, single)]
    np.testing.assert_allclose(*runs, atol=1e-6)
    np.testing.assert_allclose(single.matrix(0).sum(axis=0), 1, atol=1e-15)


def test_numbered_nodes_keep_their_order_with_a_warning():
    with pytest.warns(UserWarning, match="nodes"):
        network = oco.Network.from_graph(nx.Graph([(1, 4), (2, 4), (3, 4)]))
    assert network.nodes == oco.lost_links(network, 0.5).nodes == [1, 4, 2, 3]
    assert network.nodes[(network.matrix(0) > 0).sum(axis=1).argmax()] == 4


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "links, nodes",
    [([(0, 3), (1, 3), (2, 3)], [0, 1, 2, 3]), ([(1, 2), (2, 3)], [1, 2, 3]), (["ba"], ["b", "a"])],
)
def test_nodes_in_an_order_that_surprises_nobody_need_no_warning(links, nodes):
    assert oco.Network.from_graph(nx.Graph(links)).nodes == nodes


def test_a_graphs_own_weights():
    graph = nx.Graph([(0, 1, {"weight": 0.4}), (1, 2, {"weight": 0.0})])
    expected = [[0.6, 0.4, 0], [0.4, 0.6, 0], [0, 0, 1]]
    np.testing.assert_allclose(oco.Network.from_graph(graph, "edges").matrix(0), expected)
    with pytest.warns(UserWarning, match="edges"):
        assert oco.Network.from_graph(graph).matrix(0)[1, 2] > 0


def test_a_function_that_reuses_its_buffer_does_not_fool_the_tracker():
    problem, buffer = make(oco.CoupledProblem), np.empty((3, 1))
    thrifty = replace(problem, constraint=lambda t, x: np.add(problem.constraint(t, x), 0, buffer))
    runs = [oco.run(FIVE[0], each, ring(), 20)["y"] for each in (problem, thrifty)]
    np.testing.assert_array_equal(*runs)


def test_a_step_may_replace_part_of_a_problem_that_has_the_default_feature():
    class Doubling(oco.GradientTracking):
        def step(self, t, state, problem, network):
            doubled = replace(problem, gradient=lambda *at: 2 * problem.gradient(*at))
            return super().step(t, state, doubled, network)

    plain = make(oco.AggregativeProblem)
    doubled = replace(plain, gradient=lambda *at: 2 * plain.gradient(*at))
    ours = oco.run(Doubling(0.1), plain, ring(), 5)
    np.testing.assert_array_equal(ours.x, oco.run(oco.GradientTracking(0.1), doubled, ring(), 5).x)
