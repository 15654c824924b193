"""Agents share resources whose use and supply change every round."""

import numpy as np

from ..algorithms.baselines.central import MOSP, SaddlePoint, VirtualQueue
from ..algorithms.primal_dual import PrimalDualMirrorDescent
from ..bregman import ElasticNet, Euclidean
from ..network import Network
from ..problems import CoupledProblem
from ..randomness import RandomRounds, generator
from ..sets import Box
from ..support.checks import Array, count, number
from ._experiment import Experiment
from ._nearest_point import nearest_point

__all__ = ["resource_allocation"]

_UPPER = 5.0
_WEIGHT = 30.0  # of ‖x − y‖² in the loss, and of ‖x‖² in the regularizer
_GEOMETRY = Euclidean(10.0)


def resource_allocation(
    seed: int = 0,
    *,
    agents: int = 50,
    dim: int = 6,
    constraints: int = 5,
    c: float | None = None,
    kappa: float = 0.5,
    drift: float = 0.0,
    link_probability: float = 0.2,
    l1: float = 1.0,
) -> Experiment:
    """The example of the paper on time-varying coupled constraints, with its three baselines.

    Agent i picks x in [0, 5]^dim and pays ⟨π, x⟩ + 30 ‖x − y‖² + l1 ‖x‖₁ + 30 ‖x‖². Together the
    agents must keep Σ (D x − d) ≤ 0. The prices π and matrices D are drawn anew each round, and y
    and d are built so that a known point is optimal and meets every constraint with equality. A
    random doubly stochastic matrix stirs that point's coordinates each round.

    The baselines are "saddle point", "MOSP" and "virtual queue". At the default sizes no fixed
    decision is feasible for much over 100 rounds, and a static comparator then raises ValueError.

    Parameters
    ----------
    c, kappa
        The exponents of `PrimalDualMirrorDescent.theorem`. By default c = max(κ, 1 − κ).
    drift
        From 0 to 1. At 0 the stirring matrix is a random mixture of three permutations, and the
        optimum soon settles. `drift` moves weight onto one of them: at 1 it never settles.
    link_probability
        That of `Network.random`. For thousands of agents, keep it near a few divided by `agents`.
    l1
        y stays as it is for l1 = 1, so a larger weight lowers each coordinate of the optimum by
        (l1 − 1) / 120, down to zero. d follows the optimum.

    References
    ----------
    X. Yi, X. Li, L. Xie and K. H. Johansson, A Distributed Algorithm for Online Convex Optimization
    with Time-Varying Coupled Inequality Constraints, Section V.
    """
    n, p, m = count("agents", agents), count("dim", dim), count("constraints", constraints)
    kappa = number("kappa", kappa, 0, 1, strict=True)
    method = PrimalDualMirrorDescent.theorem(
        max(kappa, 1 - kappa) if c is None else c, kappa, _GEOMETRY
    )
    network = Network.random(n, number("link_probability", link_probability, 0, 1), seed)
    regularizer = ElasticNet(number("l1", l1), _WEIGHT)
    shift = (regularizer.l1 - 1) / (4 * _WEIGHT)

    block = int(np.clip(2**16 // (n * p), 1, 64))
    stirred = _Stirred(seed, (n, p), number("drift", drift, 0, 1), block)
    prices = _whole_numbers(seed, "prices", 0, 10, (n, p), block)
    usage = _whole_numbers(seed, "usage", -5, 5, (n, m, p), block)

    def target(t: int) -> Array:
        return 2 * stirred(t) + (prices(t) + 1) / (2 * _WEIGHT)

    def loss(t: int, x: Array) -> Array:
        gap = x - target(t)
        return np.vecdot(prices(t), x) + _WEIGHT * np.vecdot(gap, gap)

    def optimum(t: int) -> Array:
        return (stirred(t) - shift).clip(0, _UPPER) if shift else stirred(t)

    def constraint(t: int, x: Array) -> Array:
        return np.matvec(usage(t), x - optimum(t))

    def best_fixed(rounds: int) -> Array:
        # On the box, round t costs 60 ‖x − (stirred − shift)‖² plus a constant.
        def halfspaces(t: int) -> tuple[Array, Array]:
            A = usage(t).swapaxes(0, 1).reshape(m, n * p)
            return A, A @ optimum(t).ravel()

        centre = sum(map(stirred, range(rounds)), np.zeros((n, p))) / rounds - shift
        return nearest_point(centre.ravel(), _UPPER, halfspaces, rounds).reshape(n, p)

    problem = CoupledProblem(
        agents=n,
        dim=p,
        domain=Box(0, _UPPER),
        loss=loss,
        gradient=lambda t, x: 2 * _WEIGHT * (x - 2 * stirred(t)) - 1,  # π cancels against y's
        constraint=constraint,
        jacobian=lambda t, x: np.broadcast_to(usage(t), (*x.shape[:-1], m, p)),
        regularizer=regularizer,
        batched=True,
        dynamic_optimum=optimum,
        static_optimum=best_fixed,
    )
    baselines = {
        "saddle point": lambda T: SaddlePoint(T**-0.5, T**-0.5, T**-0.5, _GEOMETRY),
        "MOSP": MOSP.known_horizon,
        "virtual queue": VirtualQueue.known_horizon,
    }
    return Experiment(problem, network, lambda rounds: method, baselines=baselines)


def _whole_numbers(
    seed: int, name: str, lo: int, hi: int, shape: tuple[int, ...], block: int
) -> RandomRounds:
    def draw(rng: np.random.Generator, rounds: int) -> Array:
        return rng.integers(lo, hi + 1, (rounds, *shape), dtype=np.int16).astype(float)

    return RandomRounds(draw, seed, name, block)


class _Stirred:
    """x⁰_{t+1} = A_t x⁰_t for each agent, where A_t is a mixture of three random permutations."""

    def __init__(self, seed: int, shape: tuple[int, int], drift: float, block: int) -> None:
        n, p = shape

        def draw(rng: np.random.Generator, rounds: int) -> tuple[Array, Array]:
            weights = (1 - drift) * rng.dirichlet(np.ones(3), (rounds, n)) + [drift, 0, 0]
            cells = np.arange(n * p).reshape(n, 1, p)
            return weights, rng.permuted(np.broadcast_to(cells, (rounds, n, 3, p)), axis=-1)

        self._mixtures = RandomRounds(draw, seed, "stirring", block)
        self._points = [generator(seed, "first optimum").uniform(0, _UPPER, shape)]
        self._points[0].flags.writeable = False
        self._furthest = (0, self._points[0])

    def __call__(self, t: int) -> Array:
        # An endless run never looks back, so earlier points are kept only once one is asked for.
        latest, point = self._furthest
        if t >= latest:
            for s in range(latest, t):
                point = self._next(s, point)
            self._furthest = (t, point)
            return point
        points = self._points
        for s in range(len(points), t + 1):
            points[s : s + 1] = [self._next(s - 1, points[s - 1])]  # safe if two threads do it
        return points[t]

    def _next(self, t: int, point: Array) -> Array:
        weights, orders = self._mixtures(t)
        point = np.vecmat(weights, point.take(orders))
        point.flags.writeable = False
        return point
