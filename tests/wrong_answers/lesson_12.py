"""Answers to try the checks with. docs/contributing.md explains the tables."""

from collections import namedtuple

import numpy as np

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


WRONG = {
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
    "12-steep-tariff": [car_by_car, lambda *given: np.stack(car_by_car(*given))],
    "12-seeds-needed": [50],
    "12-patient": [patient(), InPlace],
}
INPUTS = {"12-steep-tariff": bill_inputs}
VALID = {"12-patient": acts_like_ours}
