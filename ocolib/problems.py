"""The four kinds of problem.

Every callable takes all agents at once: x is (agents, dim), and row i of the result is agent i's
function at agent i's point. With `batched=True` they also take leading axes, (…, agents, dim),
which spares the network-wide metrics one call for each agent. The metrics test that claim.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from .bregman import ElasticNet
from .sets import Domain
from .support import lineage
from .support.checks import Array, count, instance

__all__ = [
    "AggregativeProblem",
    "ConsensusProblem",
    "CoupledProblem",
    "EquilibriumProblem",
    "Problem",
]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Problem:
    """What the four kinds share.

    Parameters
    ----------
    agents, dim, domain
        Each of `agents` agents picks a point of `domain`, with `dim` coordinates.
    batched
        Whether the callables accept leading axes.
    dynamic_optimum, static_optimum
        Optional shortcuts for `oco.comparator`: `dynamic_optimum(t)` is round t's best decision,
        `static_optimum(rounds)` the best fixed one. After `dataclasses.replace` gives the problem
        another loss, constraint, domain or regularizer, the old shortcuts are no longer used.
    exact
        Set by wrappers that spoil the feedback: the problem on which comparators are scored.
        `dataclasses.replace` changes it along with the problem.
    """

    agents: int
    dim: int
    domain: Domain
    batched: bool = False
    dynamic_optimum: Callable[[int], Array] | None = None
    static_optimum: Callable[[int], Array] | None = None
    exact: "Problem | None" = None
    _lineage: Any = None

    shared: ClassVar[bool]  # whether all agents seek the same point
    # Each callable's result shape. n: agents, p: dim, m: constraints, d: aggregate's dimension.
    _results: ClassVar[dict[str, str]]

    def __post_init__(self) -> None:
        shape = (count("agents", self.agents), count("dim", self.dim))
        instance("domain", self.domain, Domain, "a set such as oco.Box(0, 1)")
        self.domain._points(np.zeros(shape))
        for name in self._results:
            instance(name, getattr(self, name), Callable, "a function")
        for name in ("dynamic_optimum", "static_optimum"):
            instance(name, getattr(self, name), (Callable, type(None)), "a function or None")
        if self.shared and self.domain._shape[:-1] not in ((), (1,)):
            probes = np.linspace(-1e3, 1e3, 9)[:, None, None] * np.cos(np.arange(self.dim))
            points = self.domain.project(np.broadcast_to(probes, (9, *shape)))
            if not np.allclose(points, points[:, :1]):
                raise ValueError("domain differs by agent, but these agents share one decision")
        lineage.settle(self)

    @property
    def constrained(self) -> bool:
        """Whether there is a long-term constraint."""
        return getattr(self, "constraint", _no_constraint) is not _no_constraint

    def _default_pair(self, names: tuple[str, str], defaults: tuple[Any, Any]) -> None:
        """Fill in a function and its Jacobian, which come together or not at all."""
        missing = [getattr(self, n) in (None, default) for n, default in zip(names, defaults)]
        if missing[0] != missing[1]:
            raise TypeError(f"{names[missing[0]]} is given, so {names[missing[1]]} is needed too")
        if missing[0]:
            for name, default in zip(names, defaults):
                object.__setattr__(self, name, default)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.agents} agents, dim {self.dim}, {self.domain!r}>"


def _no_constraint(t: int, x: Array) -> Array:
    return np.zeros((*x.shape[:-1], 0))


def _no_jacobian(t: int, x: Array) -> Array:
    return np.zeros((*x.shape[:-1], 0, x.shape[-1]))


def _identity(x: Array) -> Array:
    return x.copy()


def _identity_jacobian(x: Array) -> Array:
    return np.broadcast_to(np.eye(x.shape[-1]), (*x.shape, x.shape[-1]))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _Constrained(Problem):
    gradient: Callable[[int, Array], Array]
    constraint: Callable[[int, Array], Array] = _no_constraint
    jacobian: Callable[[int, Array], Array] = _no_jacobian

    def __post_init__(self) -> None:
        self._default_pair(("constraint", "jacobian"), (_no_constraint, _no_jacobian))
        super().__post_init__()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _Composite(_Constrained):
    loss: Callable[[int, Array], Array]
    regularizer: ElasticNet | Callable[[int], ElasticNet | None] | None = None

    _results = {"loss": "n", "gradient": "np", "constraint": "nm", "jacobian": "nmp"}

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.regularizer, ElasticNet | type) or not callable(self.regularizer):
            self._check_regularizer("regularizer", self.regularizer)

    def regularizer_at(self, t: int) -> ElasticNet | None:
        """Round t's regularizer, whether the problem has one for all rounds or one for each."""
        if self.regularizer is None or isinstance(self.regularizer, ElasticNet):
            return self.regularizer
        r = self.regularizer(t)
        self._check_regularizer(f"the regularizer of round {t}", r)
        return r

    def _check_regularizer(self, name: str, r: Any) -> None:
        instance(name, r, ElasticNet | None, "an oco.ElasticNet or None")
        for weights in (r.l1, r.l2) if r else ():
            if np.ndim(weights) and self.shared:
                raise ValueError(f"{name} differs by agent, but these agents share one decision")
            if np.shape(weights) not in ((), (self.agents,)):
                raise ValueError(f"{name} has {len(weights)} weights for {self.agents} agents")


class ConsensusProblem(_Composite):
    """All agents seek one x that minimizes mean_i f_i(x) + r(x), with every g_i(x) ≤ 0.

    Parameters
    ----------
    loss, gradient
        (t, x) -> (n,) and (n, p).
    constraint, jacobian
        Optional: (t, x) -> (n, m) and (n, m, p).
    regularizer
        Optional: an `ElasticNet`, or a function t -> `ElasticNet`.
    """

    shared = True


class CoupledProblem(_Composite):
    """Agent i owns x_i. Together they minimize Σ f_i(x_i) + r(x_i), with Σ g_i(x_i) ≤ 0.

    The parameters are those of `ConsensusProblem`, but the regularizer may differ by agent.
    """

    shared = False


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AggregativeProblem(Problem):
    """Agent i owns x_i. Together they minimize Σ f_i(x_i, ν), where ν = mean_i ψ_i(x_i).

    Parameters
    ----------
    loss, gradient, aggregate_gradient
        (t, x, v) -> f (n,), ∇₁f (n, p) and ∇₂f (n, d). Row i of v is the ν that agent i uses.
    feature, feature_jacobian
        x -> ψ (n, d) and its Jacobian (n, d, p). The identity by default.
    """

    loss: Callable[[int, Array, Array], Array]
    gradient: Callable[[int, Array, Array], Array]
    aggregate_gradient: Callable[[int, Array, Array], Array]
    feature: Callable[[Array], Array] = _identity
    feature_jacobian: Callable[[Array], Array] = _identity_jacobian

    shared = False
    _results = {
        "feature": "nd",
        "feature_jacobian": "ndp",
        "loss": "n",
        "gradient": "np",
        "aggregate_gradient": "nd",
    }

    def __post_init__(self) -> None:
        self._default_pair(("feature", "feature_jacobian"), (_identity, _identity_jacobian))
        super().__post_init__()

    def aggregate(self, x: Array) -> Array:
        """The true ν, which no agent sees, repeated in every row: (n, d)."""
        return _mean_for_all(self.feature(x))

    def total_gradient(self, t: int, x: Array) -> Array:
        """The gradient of Σ f_i(x_i, ν(x)) by the chain rule, as a central planner sees it."""
        nu = self.aggregate(x)
        pull = _mean_for_all(self.aggregate_gradient(t, x, nu))
        return self.gradient(t, x, nu) + np.vecmat(pull, self.feature_jacobian(x))


def _mean_for_all(rows: Array) -> Array:
    n = rows.shape[-2]
    return (rows.sum(axis=-2, keepdims=True) / n).repeat(n, axis=-2)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class EquilibriumProblem(_Constrained):
    """All agents seek one x with Σ f_i(x, y) ≥ 0 for every y that has Σ g_i(y) ≤ 0.

    Parameters
    ----------
    bifunction
        (t, x, y) -> (n,), convex in y and zero at y = x.
    gradient
        (t, x) -> (n, p): the gradient of f(x, ·) at x.
    constraint, jacobian
        Optional: (t, x) -> (n, m) and (n, m, p).
    """

    bifunction: Callable[[int, Array, Array], Array]

    shared = True
    _results = {"bifunction": "n", "gradient": "np", "constraint": "nm", "jacobian": "nmp"}
