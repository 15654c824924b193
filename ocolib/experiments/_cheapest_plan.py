"""The linear program behind the charging experiments' comparators."""

import numpy as np
from scipy import sparse

from ..sets import BudgetBox
from ..support.checks import Array


def cheapest_plan(plans: BudgetBox, prices: Array, cap: float) -> Array:
    """argmin Σ ⟨prices_i, x_i⟩ with x_i in `plans`, and Σ x_i ≤ cap in every slot."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    cars, slots = prices.shape
    lo, hi = (np.broadcast_to(bound, prices.shape).ravel() for bound in (plans.lo, plans.hi))
    used = np.flatnonzero((lo != 0) | (hi != 0))  # a car that is away needs no variable
    car, slot = np.divmod(used, slots)
    where = (np.append(car, cars + slot), np.tile(np.arange(len(used)), 2))
    # A row for each car's energy, then one for each slot's load.
    sums = sparse.csc_array((np.ones(2 * len(used)), where), shape=(cars + slots, len(used)))
    least = np.append(np.broadcast_to(plans.min_total, (cars, 1)), np.full(slots, -np.inf))
    most = np.append(np.broadcast_to(plans.max_total, (cars, 1)), np.full(slots, cap))
    # With no integer variable this is HiGHS's LP solver, and it takes two-sided rows.
    rows, bounds = LinearConstraint(sums, least, most), Bounds(lo[used], hi[used])
    result = milp(prices.ravel()[used], constraints=rows, bounds=bounds)
    if result.status == 2:
        raise ValueError(f"the feasible set is empty: a cap of {cap:g} cannot charge these cars")
    if not result.success:
        raise RuntimeError(f"the solver found no cheapest plan: {result.message}")
    plan = np.zeros((cars, slots))
    plan[car, slot] = result.x
    return plans.project(plan)
