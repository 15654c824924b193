"""Answers to try the checks with. docs/contributing.md explains the tables."""

import numpy as np
import pandas as pd
from scipy.optimize import linprog


def hour_by_hour(plans, cap):
    wanted = plans.sum(axis=1)
    for hour in plans.T:
        if hour.sum() > cap:
            hour *= cap / hour.sum()
    return pd.Series(wanted - plans.sum(axis=1))


def day_inputs(rng):
    shape = rng.integers(1, 12, 2)
    return rng.uniform(0, 6.6, shape) * (rng.random(shape) < 0.6), 10 ** rng.uniform(-1, 1.5)


def is_awkward(fleet):
    whole = range(25)
    if len(fleet) > 100 or not all(a in whole and d in whole and a < d for a, d, _ in fleet):
        return False
    present = np.array([[a <= hour < d for hour in range(24)] for a, d, _ in fleet])
    needs = np.array([kwh for _, _, kwh in fleet])
    plan = linprog(
        np.zeros(present.size),
        A_ub=np.tile(np.eye(24), len(fleet)),
        b_ub=np.full(24, 5),
        A_eq=np.kron(np.eye(len(fleet)), np.ones(24)),
        b_eq=needs,
        bounds=[(0, 6.6 * there) for there in present.ravel()],
    )
    return plan.success and max(needs / present.sum(axis=1) @ present) >= 15


def by_pouring(tariff, energy, cap):
    for level in sorted(tariff):
        energy -= cap
        if energy < 0:
            return [max(level - price, 0) for price in tariff]


def valley_inputs(rng):
    hours, cap = rng.integers(1, 12), 10 ** rng.uniform(-1, 2.5)
    return rng.normal(50, 80, hours), cap * rng.uniform(0, hours), cap


def over_only(load, safe_load, cap):
    return min([(cap - u) / (x - u) for x, u in zip(load, safe_load) if x > cap], default=1)


def blend_inputs(rng):
    hours, cap = rng.integers(1, 12), 10 ** rng.uniform(-1, 2.5)
    return cap * rng.uniform(0, 1.5, hours), cap * rng.random(hours), cap


WRONG = {
    "10-cheapest-plan": [
        ((0, 0.1, 6.6, 3.3), "Add the surcharge"),
        ((3.4, 0, 0, 6.6), "only part of hours"),
        ((2.2, 6.6, 1.2, 0), "on arrival"),
        ((2.2, 6.6, 0, 3.3), "energy in hour 12"),
    ],
    "10-standing-overload": [(41.4, "enters twice"), (0.775, "69 of them"), (6, "too small")],
    "10-next-trial": [
        ((136, 76, 16), "ordinary midpoints"),
        ((64, 128, 16), "new high"),
        ((64, 32, 64), "disqualifies"),
        ((64, 32, 1), "least overload"),
        ((64, 40, 16), "sixth trial"),
    ],
    "10-water-level": [
        (lambda z, e, cap: np.sort(z)[int(e // cap)] - z, "never negative"),
        (lambda z, e, cap: z.max() - z, "dearest hour"),
        (lambda z, e, cap: np.maximum(np.sort(z)[int(e // cap)], z), "surcharge alone"),
        (lambda z, e, cap: (np.sort(z)[max(int(e // cap) - 1, 0)] - z).clip(0), "last full hour"),
    ],
    "10-guard": [
        (lambda x, u, cap: over_only([x.max()], [u[x.argmax()]], cap), "tallest hour"),
        (lambda x, u, cap: 1 - over_only(x, u, cap), "share of the safe plan"),
        (lambda x, u, cap: min(1, cap / x.max()), "no charging at all"),
    ],
    "10-curtail": [
        (
            lambda x, cap: x @ (1 - cap / np.maximum(x.sum(axis=0), max(cap, 1))),
            "cap = 0.5",
        ),
        (lambda x, cap: x @ (np.maximum(x.sum(axis=0) - cap, 0) / x.sum(axis=0)), "NaN"),
        (lambda x, cap: x @ (cap / np.maximum(x.sum(axis=0), cap)), "still gets"),
        (lambda x, cap: x.sum(axis=1) * max(0, 1 - cap / x.sum(axis=0).max()), "worst hour"),
    ],
    "10-convert-steps": [
        (lambda al, be, ga, a, b, s: (al * s**2 / a, be * b**2 / a, ga * a / b), "your gamma"),
        (
            lambda al, be, ga, a, b, s: (al * max(s, 1) ** 2 / a, be * b**2 / a, ga * a / b**2),
            "your alpha",
        ),
        (lambda al, be, ga, a, b, s: (al * s / a, be * b**2 / a, ga * a / b**2), "enters twice"),
        (lambda al, be, ga, a, b, s: (al * a / s**2, be * a / b**2, ga * b**2 / a), "undo them"),
    ],
    "10-uneven-fleet": [
        ([(0, stay, 5) for stay in range(1, 11)], "peaks at only 14.6"),
        ([(8, 9, 5)] * 3, "No plan keeps the cap"),
        ([(0, 1, 5), (0, 24, 115)], "peaks at only"),
        ([(0, 0.5, 2)], "whole hours"),
    ],
}

RIGHT = {
    "10-cheapest-plan": [[2.2, 4.5, 0, 3.3]],
    "10-standing-overload": [6.4],
    "10-next-trial": [[64, 32, 16]],
    "10-water-level": [by_pouring],
    "10-guard": [over_only],
    "10-curtail": [hour_by_hour, lambda x, cap: x @ np.maximum(1 - cap / x.sum(axis=0), 0)],
    "10-convert-steps": [
        lambda al, be, ga, a, b, s: np.array([al, be, ga]) * [s * s / a, b * b / a, a / b / b]
    ],
    "10-uneven-fleet": [
        {(arrival, 24, 5) for arrival in range(24)},
        pd.DataFrame({"arrival": 0, "departure": range(1, 13), "kwh": 5.0}),
    ],
}
INPUTS = {
    "10-water-level": valley_inputs,
    "10-guard": blend_inputs,
    "10-curtail": day_inputs,
    "10-convert-steps": lambda rng: tuple(10 ** rng.uniform(-2, 2, 6)),
}
VALID = {"10-uneven-fleet": is_awkward}
