"""Geometries, regularizers, and the mirror step that joins them to a feasible set."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..sets import Ball, Domain
from ..sets.quadratic import minimize_quadratic
from ..support.checks import Array, fits, floats, frozen, instance, number, per_agent, rounding
from . import _entropic
from ._regularizer import ElasticNet, own, present

__all__ = ["ElasticNet", "Entropy", "Euclidean", "Geometry", "Mahalanobis", "mirror_step"]


class Geometry(ABC):
    """A Bregman divergence D(x, y): how far a step from y to x counts as being."""

    @abstractmethod
    def divergence(self, x: ArrayLike, y: ArrayLike) -> Array:
        """D(x, y), along the last axis."""

    @property
    @abstractmethod
    def modulus(self) -> float:
        """The largest σ with D(x, y) ≥ σ/2 ‖x − y‖² (for `Entropy`: on the simplex, in ‖·‖₁)."""

    @abstractmethod
    def _step(self, domain: Domain, anchor: Array, direction: Array, l1: Any, l2: Any) -> Array:
        """argmin ⟨direction, x⟩ + l1 ‖x‖₁ + l2 ‖x‖² + D(x, anchor) over the domain."""


class Euclidean(Geometry):
    """D(x, y) = scale ‖x − y‖², with one scale for all or one for each agent.

    There is no ½: a step moves by direction / (2 scale), so `Euclidean(0.5)` is gradient descent.
    """

    def __init__(self, scale: ArrayLike = 1.0) -> None:
        self.scale = per_agent("scale", scale)
        number("scale", self.scale.min(), strict=True)
        self._curvature = 2 * self.scale if self.scale.ndim else 2 * float(self.scale)

    def divergence(self, x: ArrayLike, y: ArrayLike) -> Array:
        gap = floats("x", x) - floats("y", y)
        fits("scale", self.scale.shape, gap.shape)
        return (self.scale * gap**2).sum(axis=-1)

    @property
    def modulus(self) -> float:
        return 2 * float(self.scale.min())

    def _step(self, domain: Domain, anchor: Array, direction: Array, l1: Any, l2: Any) -> Array:
        if self.scale.ndim:
            fits("scale", self.scale.shape, anchor.shape)
        free = anchor - direction / self._curvature
        curvature = self._curvature + 2 * l2
        if present(l2):
            free *= self._curvature / curvature
        return domain._shrink(free, l1 / curvature) if present(l1) else domain._project(free)

    def __repr__(self) -> str:
        return f"Euclidean(scale={self.scale.squeeze()})"


class Mahalanobis(Geometry):
    """D(x, y) = (x − y)ᵀ matrix (x − y), for a symmetric positive definite matrix."""

    def __init__(self, matrix: ArrayLike) -> None:
        self.matrix = M = frozen("matrix", matrix)
        if M.ndim != 2 or M.shape[0] != M.shape[1] or not M.size:
            raise ValueError(f"matrix must be square, not of shape {M.shape}")
        if np.abs(M - M.T).max() > max(1e-10, 10 * rounding(M)) * np.abs(M).max():
            raise ValueError("matrix must be symmetric")
        self._eigenvalues, self._axes = np.linalg.eigh(M)
        if self._eigenvalues[0] <= 1e-14 * self._eigenvalues[-1]:
            raise ValueError(
                f"matrix must be positive definite, but has eigenvalue {self._eigenvalues[0]:.3g}"
            )

    def divergence(self, x: ArrayLike, y: ArrayLike) -> Array:
        gap = self._sized(floats("x", x) - floats("y", y))
        return np.vecdot(gap @ self.matrix, gap)

    @property
    def modulus(self) -> float:
        return 2 * float(self._eigenvalues[0])

    def _sized(self, x: Array) -> Array:
        if x.shape[-1:] != self.matrix.shape[1:]:
            raise ValueError(f"matrix has shape {self.matrix.shape}, but the points {x.shape}")
        return x

    def _step(self, domain: Domain, anchor: Array, direction: Array, l1: Any, l2: Any) -> Array:
        # The objective is ½ xᵀHx + cᵀx + l1 ‖x‖₁. Only points that leave the set need a solver.
        c = direction - 2 * self._sized(anchor) @ self.matrix
        x = -(c @ self._axes / (2 * (self._eigenvalues + l2))) @ self._axes.T
        unsolved = np.argwhere((domain._excess(x) > 0) | present(l1))

        def H(i: tuple[int, ...]) -> Array:
            return 2 * (self.matrix + own(l2, x, i) * np.eye(len(self.matrix)))

        if isinstance(domain, Ball):
            radii = np.broadcast_to(domain.radius, x.shape)[..., 0]
            for i in map(tuple, unsolved):
                x[i] = _minimize_in_ball(H(i), c[i], own(l1, x, i), radii[i])
        elif len(unsolved):
            A, b = domain._halfspaces(x.shape)
            for i in map(tuple, unsolved):
                finite = np.isfinite(b[i])
                x[i] = minimize_quadratic(H(i), c[i], A[finite], b[i][finite], own(l1, x, i))
        return domain._project(x)  # removes rounding only

    def __repr__(self) -> str:
        return f"Mahalanobis(<array {self.matrix.shape}>)"


def _minimize_in_ball(H: Array, c: Array, l1: float, radius: float) -> Array:
    """Raise the ball's multiplier until the minimizer lies on the sphere."""
    from scipy.optimize import brentq

    eye = np.eye(len(c))

    def minimizer(price: float) -> Array:
        if l1:
            return minimize_quadratic(H + price * eye, c, eye[:0], c[:0], l1)
        return np.asarray(np.linalg.solve(H + price * eye, -c), dtype=float)

    def excess(price: float) -> float:
        return float(np.linalg.norm(minimizer(price))) - radius

    if radius == 0 or excess(0) <= 0:
        return minimizer(0)
    return minimizer(brentq(excess, 0, 2 * np.linalg.norm(c) / radius, xtol=1e-300, maxiter=500))


class Entropy(Geometry):
    """D(x, y) = KL(x ‖ y) = Σ x log(x/y) − x + y, on sets without negative coordinates."""

    def divergence(self, x: ArrayLike, y: ArrayLike) -> Array:
        from scipy.special import kl_div

        return kl_div(_not_negative("x", x), _not_negative("y", y)).sum(axis=-1)

    @property
    def modulus(self) -> float:
        return 1.0

    def _step(self, domain: Domain, anchor: Array, direction: Array, l1: Any, l2: Any) -> Array:
        anchor = _not_negative("anchor", anchor)
        # Work with logarithms, so that a direction of −1000 does not overflow.
        logs = np.log(anchor, out=np.full_like(anchor, -np.inf), where=anchor > 0)
        return _entropic.project(domain, logs - direction - l1, l2)

    def __repr__(self) -> str:
        return "Entropy()"


def _not_negative(name: str, value: ArrayLike) -> Array:
    array = floats(name, value)
    if array.min(initial=0.0) < -1e-12:
        raise ValueError(f"{name} has a negative coordinate, where the KL divergence is undefined")
    return np.maximum(array, 0)


def mirror_step(
    geometry: Geometry,
    domain: Domain,
    anchor: ArrayLike,
    direction: ArrayLike,
    regularizer: ElasticNet | None = None,
    weight: float = 1.0,
) -> Array:
    """argmin over the domain of ⟨direction, x⟩ + weight · r(x) + D(x, anchor).

    With a zero direction and no regularizer this is the Bregman projection of `anchor`.

    Examples
    --------
    >>> from ocolib import Simplex
    >>> mirror_step(Entropy(), Simplex(), [0.5, 0.5], [-1000, -1001]).round(6)
    array([0.268941, 0.731059])
    """
    instance("geometry", geometry, Geometry, "a geometry such as oco.Euclidean()")
    instance("domain", domain, Domain, "a set such as oco.Box(0, 1)")
    anchor, direction = floats("anchor", anchor), floats("direction", direction)
    if anchor.shape != direction.shape:
        if anchor.shape[-1:] == direction.shape[-1:] and anchor.ndim < direction.ndim:
            fits("anchor", anchor.shape, direction.shape)
        else:
            fits("direction", direction.shape, anchor.shape)
        anchor, direction = np.broadcast_arrays(anchor, direction)
    anchor, weight = domain._points(anchor, "anchor"), number("weight", weight)
    if regularizer is None:
        return geometry._step(domain, anchor, direction, 0.0, 0.0)
    instance("regularizer", regularizer, ElasticNet, "an oco.ElasticNet: problem.regularizer_at(t)")
    l1, l2 = regularizer.weights(anchor.shape)
    return geometry._step(domain, anchor, direction, weight * l1, weight * l2)
