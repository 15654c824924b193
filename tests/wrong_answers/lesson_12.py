"""Answers to try the checks with. docs/contributing.md explains the tables."""

from collections import namedtuple

import numpy as np
from scipy import stats

import ocolib as oco

State = namedtuple("State", "x nu total")


def patient(shift=1, divide=True, keep=0, always_mix=False, late_mix=False, clock=1):
    class Patient:
        def __init__(self, alpha, period):
            self.alpha, self.period = alpha, period

        def init(self, x, problem, network):
            return State(x, x, 0 * x)

        def step(self, t, state, problem, network):
            x, nu, total = state
            total = total + problem.gradient(t, x, nu) + problem.aggregate_gradient(t, nu, nu)
            acts = (t + shift) % self.period == 0
            mixed = network.mix(clock * t, nu) if acts or always_mix else nu
            if not acts:
                return State(x, nu, total)
            moved = problem.domain.project(x - self.alpha(t) * total / self.period**divide)
            nu = network.mix(t, nu + moved - x) if late_mix else mixed + moved - x
            return State(moved, nu, keep * total)

    return Patient


def own_effect(x, v, tariff, k):
    n = len(x)
    return tariff + k * (n * v) ** 2 + 2 * k * n * v * x, 2 * k * n**2 * v * x


def car_by_car(x, v, tariff, k):
    v *= len(x)
    return [tariff + k * load**2 for load in v], [2 * k * len(x) * a * b for a, b in zip(x, v)]


class InPlace(patient()):
    def init(self, x, problem, network):
        return State(x, x.copy(), np.zeros(x.shape))

    def step(self, t, state, problem, network):
        x, nu, mean = state
        mean += (problem.gradient(t, x, nu) + problem.aggregate_gradient(t, nu, nu)) / self.period
        if t % self.period == self.period - 1:
            nu[:] = network.mix(t, nu) - x
            x[:] = problem.domain.project(x - self.alpha(t) * mean)
            nu += x
            mean.fill(0)
        return state


def bill_inputs(rng):
    cars, hours = rng.integers(1, 7, 2)
    return *rng.uniform(0, 7, (2, cars, hours)), rng.normal(size=hours), rng.exponential()


def acts_like_ours(algorithm):
    rng = np.random.default_rng(1)
    prices, x0 = rng.normal(size=(30, 2)), rng.random((3, 2))
    problem = oco.AggregativeProblem(
        agents=3,
        dim=2,
        domain=oco.Box(0, 1),
        loss=lambda t, x, v: np.vecdot(x, prices[t] + v / 2),
        gradient=lambda t, x, v: prices[t] + v / 2,
        aggregate_gradient=lambda t, x, v: x / 2,
    )
    network = oco.Network.from_graph(oco.graphs.path(3))
    for period in (1, 4, 6):
        theirs, ours = (
            oco.run(kind(lambda t: 2 / (t + 3), period), problem, network, 30, x0)
            for kind in (algorithm, InPlace)
        )
        if not np.allclose(theirs.x, ours.x) or theirs.sent[-1] != ours.sent[-1]:
            return False
    return True


def lean(pull=2, transpose=False, late_mix=False, own_plan=False, cars=None):
    def one_round(x, nu, tariff, W, k, alpha):
        load = (cars or len(x)) * (x if own_plan else nu)
        moved = 10 * oco.Simplex().project((x - alpha * (tariff + pull * k * load)) / 10)
        W = W.T if transpose else W
        return moved, W @ (nu + moved - x) if late_mix else W @ nu + moved - x

    return one_round


def round_inputs(rng):
    cars, hours = rng.integers(1, 7, 2)
    x = 10 * rng.dirichlet(np.ones(hours), cars)
    kept = rng.random()
    W = kept * np.eye(cars) + (1 - kept) * np.roll(np.eye(cars), 1, axis=0)
    nu, tariff = rng.uniform(-1, 10, x.shape), rng.uniform(-0.5, 0.5, hours)
    return x, nu, tariff, W, rng.uniform(0, 0.05), rng.uniform(0, 50)


def by_scipy(ours, theirs):
    low, high = stats.ttest_rel(ours, theirs).confidence_interval()
    return (low + high) / 2, (high - low) / 2


def interval(ddof=1, factor=None):
    def paired(ours, theirs):
        gaps = ours - theirs
        return gaps.mean(), (factor or stats.t.ppf(0.975, len(gaps) - 1)) * stats.sem(gaps, 0, ddof)

    return paired


def half_widths(summary=np.mean, axis=1):
    def both(differences):
        samples = summary(differences, axis=axis), differences.flatten()
        return [by_scipy(values, 0 * values)[1] for values in samples]

    return both


WRONG = {
    "12-nudge": [
        (lambda a, b, c, nudge: ((c - b) / nudge, (c - a) / nudge), "two nudges apart"),
        (lambda a, b, c, nudge: (c - b, (c - a) / 2), "not always 1"),
        (lambda a, b, c, nudge: ((c - b) / nudge, (c - a) / 2 * nudge), "two-way slope"),
    ],
    "12-lean-round": [
        (lean(pull=1), "The pull adds"),
        (lean(cars=2), "only for two cars"),
        (lean(transpose=True), "transpose"),
        (lean(late_mix=True), "old trackers first"),
        (lean(own_plan=True), "not its own plan"),
    ],
    "12-paired-interval": [
        (interval(ddof=0), "ddof=1"),
        (interval(factor=1.96), "very many seeds"),
        (interval(factor=3.18), "half-width"),
        (lambda ours, theirs: by_scipy(theirs, ours), "other way round"),
    ],
    "12-steep-tariff": [
        (lambda x, v, tariff, k: car_by_car(x, v, abs(tariff), k), "your first gradient"),
        (lambda x, v, tariff, k: car_by_car(x, abs(v), tariff, k), "your second gradient"),
        (lambda x, v, tariff, k: (tariff + k * v**2, 2 * k * v * x), "The load is n ν"),
        (
            lambda x, v, tariff, k: (tariff + k * (len(x) * v) ** 2, 2 * k * len(x) * v * x),
            "one more",
        ),
        (own_effect, "Hold ν still"),
    ],
    "12-one-per-seed": [
        (half_widths(axis=0), "A seed is a row"),
        (half_widths(np.sum), "not its sum"),
        (lambda differences: half_widths()(differences)[::-1], "each seed first"),
    ],
    "12-seeds-needed": [(49173, "without pairing"), (25, "Both bills vary"), (49, "round up")],
    "12-patient": [
        (patient(clock=0), "Check the direction"),
        (patient(shift=0), "count from 0"),
        (patient(divide=False), "Use their mean"),
        (patient(keep=1), "empty it"),
        (patient(late_mix=True), "old tracker first"),
        (patient(always_mix=True), "once for each step"),
    ],
}

RIGHT = {
    "12-lean-round": [lean()],
    "12-paired-interval": [by_scipy, interval()],
    "12-steep-tariff": [car_by_car, lambda *given: np.stack(car_by_car(*given))],
    "12-one-per-seed": [half_widths()],
    "12-seeds-needed": [50],
    "12-patient": [patient(), InPlace],
}
INPUTS = {
    "12-nudge": lambda rng: (*rng.normal(0, 10, 3), rng.uniform(0.001, 3)),
    "12-lean-round": round_inputs,
    "12-steep-tariff": bill_inputs,
    "12-one-per-seed": lambda rng: (rng.normal(1, 5, (rng.integers(2, 30), rng.integers(1, 15))),),
    "12-paired-interval": lambda rng: tuple(rng.normal(200, 50, (2, rng.integers(2, 50)))),
}
VALID = {"12-patient": acts_like_ours}
