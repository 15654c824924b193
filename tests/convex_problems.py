"""Random convex problems, each written as callables in odd units, and for cvxpy in plain ones."""

from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import numpy as np
from scipy.special import expit

import ocolib as oco

KINDS = [oco.CoupledProblem, oco.ConsensusProblem, oco.AggregativeProblem, oco.EquilibriumProblem]

# An agent's loss is Σ w φ(A x − b), with each φ as (value, slope, in cvxpy).
SMOOTH = {
    "linear": (lambda z: z, np.ones_like, lambda z: z),
    "square": (np.square, lambda z: 2 * z, cp.square),
    "quartic": (lambda z: z**4, lambda z: 4 * z**3, lambda z: cp.power(z, 4)),
    "logistic": (lambda z: np.logaddexp(0, z), expit, cp.logistic),
    "exp": (np.exp, np.exp, cp.exp),
    "huber": (
        lambda z: np.where(abs(z) < 0.3, z**2, 0.6 * abs(z) - 0.09),
        lambda z: 2 * z.clip(-0.3, 0.3),
        lambda z: cp.huber(z, 0.3),
    ),
}
KINKED = {
    "abs": (np.abs, np.sign, cp.abs),
    "hinge": (lambda z: z.clip(0), lambda z: 1.0 * (z > 0), cp.pos),
    "bent abs": (lambda z: abs(z) + z**2, lambda z: np.sign(z) + 2 * z, lambda z: cp.abs(z) + z**2),
}
SINGULAR = {
    "log": (lambda z: -np.log(z), lambda z: -1 / z, lambda z: -cp.log(z)),
    "reciprocal": (lambda z: 1 / z, lambda z: -1 / z**2, cp.inv_pos),
    "root": (lambda z: -np.sqrt(z), lambda z: -0.5 / np.sqrt(z), lambda z: -cp.sqrt(z)),
    "entropy": (lambda z: z * np.log(z), lambda z: np.log(z) + 1, lambda z: -cp.entr(z)),
}
FAMILIES = [SMOOTH, KINKED, SINGULAR]


@dataclass
class Terms:
    """Σ w φ(A x − b) + ⟨c, x⟩, for each round and agent."""

    phi: Any
    A: Any
    b: Any
    w: Any
    c: Any

    def value(self, t, x):
        z = np.matvec(self.A[t], x) - self.b[t]
        return np.vecdot(self.w[t], self.phi[0](z)) + np.vecdot(self.c[t], x)

    def slope(self, t, x):
        z = np.matvec(self.A[t], x) - self.b[t]
        return np.vecmat(self.w[t] * self.phi[1](z), self.A[t]) + self.c[t]

    def model(self, t, i, x):
        return self.w[t, i] @ self.phi[2](self.A[t, i] @ x - self.b[t, i]) + self.c[t, i] @ x


def draw_terms(rng, name, rounds, n, p, tilt):
    mixing = name not in SINGULAR and rng.random() < 0.5
    A = (
        rng.normal(size=(rounds, n, p + 1, p)) / p**0.5
        if mixing
        else np.tile(np.eye(p), (rounds, n, 1, 1))
    )
    b = rng.uniform(-0.5, 1.5, A.shape[:3]) * (name not in SINGULAR)
    w, c = rng.uniform(0.5, 2, A.shape[:3]), tilt * rng.normal(size=(rounds, n, p))
    return Terms((SMOOTH | KINKED | SINGULAR)[name], A, b, w, c)


def draw_domain(rng, name, p, u):
    """A set that holds the point 1/p, in the units u, and its rules in plain units."""
    floor = rng.choice([0, 1e-12, 1e-6])
    A = np.vstack([-np.eye(p), np.ones(p), rng.normal(size=p)])
    b = np.append(np.zeros(p), [2, A[-1].mean() + 0.2])
    return {
        "box": lambda: (oco.Box(-u, 2 * u), lambda x: [x >= -1, x <= 2]),
        "ball": lambda: (oco.Ball(1.2 * u[0]), lambda x: [cp.norm(x) <= 1.2]),
        "reals": lambda: (oco.Reals(), lambda x: []),
        "huge": lambda: (oco.Box(-1e9 * u, 1e9 * u), lambda x: []),
        "positive": lambda: (oco.Box(floor * u, 2 * u), lambda x: [x >= floor, x <= 2]),
        "orthant": lambda: (oco.Box(0, np.inf), lambda x: [x >= 0]),
        "budget": lambda: (
            oco.BudgetBox(0, 2 * u[0], 0.5 * u[0], 1.5 * u[0]),
            lambda x: [x >= 0, x <= 2, cp.sum(x) >= 0.5, cp.sum(x) <= 1.5],
        ),
        "simplex": lambda: (oco.Simplex(), lambda x: [x >= 0, cp.sum(x) == 1]),
        "polytope": lambda: (oco.Polytope(A, b * u[0]), lambda x: [A @ x <= b]),
    }[name]()


class Case:
    """`problem`, and `error`, which says how far cvxpy finds a decision from being right."""

    def __init__(self, seed, agents=None, dim=None):
        rng = np.random.default_rng(seed)
        self.kind = kind = KINDS[seed % 4]
        loss = rng.choice(list(FAMILIES[seed // 4 % 3]))
        self.n = n = agents or int(rng.choice([1, 3, 8]))
        self.p = p = dim or int(rng.choice([1, 2, 3, 6]))
        self.when = "static" if kind is not oco.EquilibriumProblem and seed % 5 < 2 else "dynamic"
        sets = ["positive", "positive", "budget", "simplex", "polytope"]
        if loss not in SINGULAR:
            sets += ["box", "box", "ball"]
        if loss in ("square", "quartic", "bent abs", "entropy", "abs", "huber"):
            sets += ["orthant"] if loss in SINGULAR else ["orthant", "reals", "reals", "huge"]
        where = rng.choice(sets)
        unbounded = where in ("orthant", "reals", "huge")
        rule = (
            "none"
            if kind is oco.AggregativeProblem
            else rng.choice(["none", "linear", "linear", "equality", "square", "abs"])
        )
        regularized = kind in KINDS[:2] and rng.random() < 0.3

        # Units for x, for the loss and for the constraint. Some sets let each coordinate differ.
        self.u = u = np.full(p, 10 ** rng.uniform(-6, 6) if where != "simplex" else 1.0)
        if where in ("box", "positive", "orthant", "reals") and not regularized:
            self.u = u = 10 ** rng.uniform(-6, 6, p) if rng.random() < 0.5 else u
        a, k = 10 ** rng.uniform(-6, 6, 2)
        offset = rng.choice([0, 0, 1e4])
        self.label = f"{kind.__name__} {self.when} {n}×{p} {loss} {where} {rule} r={regularized}"

        domain, self.inside = draw_domain(rng, where, p, u)
        self.f = f = draw_terms(rng, loss, 2, n, p, 0 if unbounded else 0.5)
        parts = dict(agents=n, dim=p, domain=domain)
        parts |= self._constraint(rng, rule, k)
        self.l1, self.l2 = rng.uniform(0, 0.5, (2, 2, 1 if kind.shared else n)) * regularized
        if regularized:
            weights = np.array([a * self.l1 / u[0], a * self.l2 / u[0] ** 2])
            weights = weights[..., 0] if kind.shared else weights
            parts["regularizer"] = lambda t: oco.ElasticNet(*weights[:, t])

        if kind is oco.AggregativeProblem:
            # The crowd's mean costs ‖ν‖² on average, by congestion or by a shared penalty.
            jam = rng.choice([0.0, 1.0])
            self.problem = kind(
                loss=lambda t, x, v: (
                    a * (f.value(t, x / u) + np.vecdot(jam * x + (1 - jam) * v, v / u**2) + offset)
                ),
                gradient=lambda t, x, v: a * (f.slope(t, x / u) + jam * v / u) / u,
                aggregate_gradient=lambda t, x, v: a * (jam * x + 2 * (1 - jam) * v) / u**2,
                **parts,
            )
        elif kind is oco.EquilibriumProblem:
            turn = rng.normal(size=(p, p)) * rng.choice([0, 0.5]) * (not unbounded)
            self.turn = turn = turn - turn.T
            self.problem = kind(
                bifunction=lambda t, x, y: (
                    a
                    * (f.value(t, y / u) - f.value(t, x / u) + np.vecdot(x / u @ turn, (y - x) / u))
                ),
                gradient=lambda t, x: a * (f.slope(t, x / u) + x / u @ turn) / u,
                **parts,
            )
        else:
            self.problem = kind(
                loss=lambda t, x: a * (f.value(t, x / u) + offset),
                gradient=lambda t, x: a * f.slope(t, x / u) / u,
                **parts,
            )

    def _constraint(self, rng, rule, k):
        """One that the point 1/p meets in both rounds."""
        self.g, self.equality, n, p, u = None, rule == "equality", self.n, self.p, self.u
        if rule == "none":
            return {}
        self.g = g = draw_terms(rng, "linear" if self.equality else rule, 2, n, p, 0.5)
        if self.equality:  # the same in each round, and for each agent that must meet it alone
            alike = 1 if self.kind is oco.ConsensusProblem else n
            for array in (g.A, g.b, g.w, g.c):
                array[:] = array[:1, :alike]
        at_inner = np.array([g.value(t, np.full((n, p), 1 / p)) for t in range(2)])
        self.limit = limit = at_inner + (0 if self.equality else rng.uniform(0.02, 0.3, (2, n)))
        signs = k * np.array([1.0, -1.0] if self.equality else [1.0])
        return dict(
            constraint=lambda t, x: (g.value(t, x / u) - limit[t])[:, None] * signs,
            jacobian=lambda t, x: (g.slope(t, x / u) / u)[:, None] * signs[:, None],
        )

    def error(self, best):
        """How much loss the last round's decision gives away, and by how much it breaks a rule."""
        kind, n, rounds = self.kind, self.n, [0, 1] if self.when == "static" else [1]
        given = np.atleast_2d(best[-1] / self.u)
        x = cp.Variable(given.shape)
        own = [x[0 if kind.shared else i] for i in range(n)]
        cost, rules = 0, [rule for row in range(len(given)) for rule in self.inside(x[row])]
        for t in rounds:
            cost += sum(self.f.model(t, i, own[i]) for i in range(n)) / (n if kind.shared else 1)
            if self.l1.any():
                cost += self.l1[t] @ cp.sum(cp.abs(x), axis=1) + self.l2[t] @ cp.sum(x**2, axis=1)
            if kind is oco.AggregativeProblem:
                cost += cp.sum_squares(cp.sum(x, axis=0)) / n
            if kind is oco.EquilibriumProblem:  # no y may do better against the given x
                cost += given[0] @ self.turn @ x[0]
            if self.g:
                g = [self.g.model(t, i, own[i]) - self.limit[t, i] for i in range(n)]
                g = g if kind is oco.ConsensusProblem else [sum(g)]
                rules += [each == 0 if self.equality else each <= 0 for each in g]
        reference = cp.Problem(cp.Minimize(cost), rules)
        least = reference.solve(cp.CLARABEL)
        assert reference.status in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE), self.label
        x.value = given
        broken = max((np.max(rule.violation()) for rule in rules), default=0.0)
        return (cost.value - least) / (1 + abs(least)), broken
