"""Offline solvers behind the comparators, for functions known only as callables."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from ..bregman import ElasticNet, Euclidean
from ..sets import Ball, Box, BudgetBox, Domain, Polytope, Reals, Simplex
from ..support.checks import Array

_SQP_VARIABLES = 120  # SQP needs few evaluations, but its cost is cubic in the variables
_PLAIN = Euclidean(0.5)


@dataclass(frozen=True)
class Program:
    """Minimize value + regularizer over the domain, subject to constraint ≤ 0.

    Without a `value`, `gradient` is a monotone map, and its variational inequality is solved.
    """

    value: Callable[[Array], float] | None
    gradient: Callable[[Array], Array]
    constraint: Callable[[Array], Array]
    jacobian: Callable[[Array], Array]
    regularizer: ElasticNet
    domain: Domain
    rows: tuple[int, int]
    label: str

    def step(self, x: Array, direction: Array, length: float) -> Array:
        """The proximal step. `length` = 0 projects."""
        shape = self.rows if self.domain._shape[:-1] else x.shape
        l1, l2 = length * self.regularizer.l1, length * self.regularizer.l2
        moved = np.broadcast_to(x - length * direction, shape)
        result = _PLAIN._step(self.domain, moved, np.zeros(shape), l1, l2)
        return result if result.shape == x.shape else result[0]

    def excess(self, x: Array) -> float:
        """Roughly the distance to the constraints, whatever their units."""
        lengths = np.maximum(np.linalg.norm(self.jacobian(x), axis=1), 1.0)
        return float((self.constraint(x) / lengths).max(initial=0.0) / (1 + np.abs(x).max()))

    def failure(self, cause: str) -> RuntimeError:
        return RuntimeError(
            f"the solver found no comparator for {self.label}: {cause}. Are the functions smooth "
            "and convex, with a minimum, and their gradients right? Otherwise give the problem a "
            "static_optimum or dynamic_optimum"
        )


def solve(program: Program, start: Array) -> Array:
    known = isinstance(program.domain, Reals | Box | Ball | Simplex | BudgetBox | Polytope)
    if program.value and known and start.size <= _SQP_VARIABLES:
        x = _sequential_quadratic(program, start)
        if x is not None:
            return x
    return _method_of_multipliers(program, _feasible_point(program, start))


def _sequential_quadratic(program: Program, start: Array) -> Array | None:
    """SciPy's SLSQP, or None if it fails. With l1, extra variables s ≥ |x| keep it smooth."""
    from scipy.optimize import minimize

    value, r, size = program.value, program.regularizer, start.size
    assert value is not None
    A, b = _linear_rows(program, start)
    equal = np.isclose(A @ A.T, -np.vecdot(A, A)) & np.isclose(A @ A.T, -np.vecdot(A, A)[:, None])
    equal &= b[:, None] == -b  # opposite rows that pin a value; SLSQP wants these as equalities
    pinned, loose = np.triu(equal).any(axis=1) & A.any(axis=1), ~equal.any(axis=1)
    E, e, A, b = A[pinned], b[pinned], A[loose], b[loose]
    extra = size if r.l1 else 0
    if extra:
        eye = np.eye(size)
        A = np.vstack([np.pad(A, ((0, 0), (0, size))), np.block([[eye, -eye], [-eye, -eye]])])
        E, b = np.pad(E, ((0, 0), (0, size))), np.append(b, np.zeros(2 * size))
    scale = max(np.abs(program.gradient(start)).max(), r.l1, r.l2) or 1.0

    def objective(z: Array) -> tuple[float, Array]:
        x = z[:size].reshape(start.shape)
        total = value(x) + r.l2 * np.vdot(x, x) + r.l1 * z[size:].sum()
        slope = np.append(program.gradient(x) + 2 * r.l2 * x, np.full(extra, r.l1))
        return total / scale, slope / scale

    def slack(z: Array) -> Array:
        x = z[:size].reshape(start.shape)
        return -np.concatenate([A @ z - b, program.constraint(x), _ball(program, x)[0]])

    def slack_jacobian(z: Array) -> Array:
        x = z[:size].reshape(start.shape)
        J = np.vstack([program.jacobian(x), _ball(program, x)[1]])
        return -np.vstack([A, np.hstack([J, np.zeros((len(J), extra))])])

    z = np.append(start, np.abs(start).ravel()[:extra])
    constraints = [
        {"type": "ineq", "fun": slack, "jac": slack_jacobian},
        {"type": "eq", "fun": lambda z: E @ z - e, "jac": lambda z: E},
    ]
    for tolerance in (1e-14, 1e-11, 1e-8):  # the tightest is sometimes lost in rounding
        options = {"ftol": tolerance, "maxiter": 500}
        try:
            result = minimize(
                objective, z, method="SLSQP", jac=True, constraints=constraints, options=options
            )
        except ValueError:  # it may probe just outside the domain, where a function is undefined
            return None
        if not np.abs(result.x).max() < 1e12:
            return None
        z, x = result.x, result.x[:size].reshape(start.shape)
        x = program.step(x, x, 0)
        if result.success and program.excess(x) < 1e-7:
            return x
    return None


def _linear_rows(program: Program, start: Array) -> tuple[Array, Array]:
    if isinstance(program.domain, Ball):
        return np.zeros((0, start.size)), np.zeros(0)
    A, b = program.domain._halfspaces(program.rows)
    points = start.size // program.rows[1]
    A, b = block_diag(*[A] * points), b[:points].ravel()
    return A[np.isfinite(b)], b[np.isfinite(b)]


def _ball(program: Program, x: Array) -> tuple[Array, Array]:
    """The domain as constraints and their Jacobian, if it is a ball."""
    if not isinstance(program.domain, Ball):
        return np.zeros(0), np.zeros((0, x.size))
    x = np.atleast_2d(x)
    radii = program.domain.radius.ravel()[: len(x)]
    return np.vecdot(x, x) - radii**2, 2 * block_diag(*x)


def _feasible_point(program: Program, start: Array) -> Array:
    """Minimize the squared violation; for convex constraints a positive minimum is conclusive."""
    if program.excess(start) <= 0:
        return start

    def slope(x: Array) -> Array:
        return (np.maximum(program.constraint(x), 0) @ program.jacobian(x)).reshape(x.shape)

    def step(x: Array, direction: Array, length: float) -> Array:
        return program.step(x - length * direction, x, 0)

    x = _accelerated(slope, step, start, 1e-10 * np.abs(slope(start)).max())[0]
    if program.excess(x) > 1e-5:
        raise ValueError(
            f"the feasible set is empty: no decision meets the constraints of {program.label}, "
            "so there is no comparator"
        )
    return x


def _method_of_multipliers(program: Program, x: Array) -> Array:
    inner = _accelerated if program.value else _extragradient
    scale = max(np.abs(program.gradient(x)).max(), 1e-3)
    prices = np.zeros_like(program.constraint(x))
    lengths = np.linalg.norm(program.jacobian(x), axis=1)
    penalty = scale / (1 + np.abs(x).max()) / max(lengths.max(initial=0.0), 1e-3) ** 2

    def slope(x: Array) -> Array:
        if not len(prices):
            return program.gradient(x)
        push = np.maximum(prices + penalty * program.constraint(x), 0) @ program.jacobian(x)
        return program.gradient(x) + push.reshape(x.shape)

    previous, accuracy = np.inf, 1e-3 if len(prices) else 1e-9
    for _ in range(60):
        x, converged = inner(slope, program.step, x, accuracy * scale)
        if not converged:
            raise program.failure("it did not converge")
        change = np.maximum(program.constraint(x), -prices / penalty)
        prices = prices + penalty * change
        error = np.abs(change / np.maximum(lengths, 1)).max(initial=0.0) / (1 + np.abs(x).max())
        if error < 1e-8 and accuracy <= 1e-8:
            return x
        penalty *= 3 if error > max(previous / 2, 1e-8) else 1
        previous, accuracy = error, max(accuracy / 10, 1e-9)
    raise program.failure("the constraints were not met")


Step = Callable[[Array, Array, float], Array]


def _safe_step(
    slope: Callable[[Array], Array], step: Step, x: Array, here: Array, length: float
) -> tuple[Array, Array, float]:
    """Halve the length until the slope changes little along the step."""
    while True:
        y = step(x, here, length)
        there = slope(y)
        if length * np.linalg.norm(there - here) <= 0.9 * np.linalg.norm(y - x) or length < 1e-14:
            return y, there, length
        length /= 2


def _stationarity(x: Array, y: Array, here: Array, there: Array, length: float) -> float:
    """The size of a subgradient at y, the step's end; inf if the step is lost in rounding."""
    return np.inf if length < 1e-14 else float(np.abs((x - y) / length + there - here).max())


def _accelerated(
    slope: Callable[[Array], Array], step: Step, x: Array, tolerance: float, limit: int = 20_000
) -> tuple[Array, bool]:
    """Nesterov's method with restarts (O'Donoghue and Candès, Adaptive Restart)."""
    ahead, here, length, streak = x, slope(x), 1.0, 0
    for _ in range(limit):
        y, there, length = _safe_step(slope, step, ahead, here, 1.1 * length)
        if _stationarity(ahead, y, here, there, length) <= tolerance:
            return y, True
        if length < 1e-14 or np.abs(y).max() > 1e12:
            break
        streak = 0 if np.vdot(ahead - y, y - x) > 0 else streak + 1
        ahead, x = step(y + streak / (streak + 3) * (y - x), y, 0), y
        here = slope(ahead) if streak else there
    return x, False


def _extragradient(
    slope: Callable[[Array], Array], step: Step, x: Array, tolerance: float
) -> tuple[Array, bool]:
    """Korpelevich's method: look one step ahead, then step with the slope found there."""
    length = 1.0
    for _ in range(20_000):
        here = slope(x)
        y, there, length = _safe_step(slope, step, x, here, 1.1 * length)
        if _stationarity(x, y, here, there, length) <= tolerance:
            return y, True
        if length < 1e-14 or np.abs(y).max() > 1e12:
            break
        x = step(x, there, length)
    return x, False
