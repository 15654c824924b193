"""Sensors that fit one linear model together, under a constraint that changes every round."""

from collections.abc import Iterable

import numpy as np

from ..algorithms.base import Decay
from ..algorithms.baselines.central import VirtualQueue
from ..algorithms.baselines.clipped import ClippedPrimalDual
from ..algorithms.composite import CompositeMirrorDescent
from ..network import Network
from ..problems import ConsensusProblem
from ..randomness import RandomRounds
from ..sets import Box
from ..support.checks import Array, count, number
from ._experiment import Experiment
from ._outside_ball import minimize_outside_ball

_LIMIT = 5.0


def regression(
    seed: int = 0,
    *,
    agents: int = 100,
    dim: int = 10,
    readings: int = 4,
    link_probability: float = 0.1,
    gamma0: float = 0.15,
) -> Experiment:
    """The example of the paper behind `CompositeMirrorDescent` (its Section V and Table II).

    Each round, agent i gets readings h = H·1 + noise, with H uniform on [−1, 1] and standard normal
    noise. Its loss is ½ ‖Hx − h‖² on [−5, 5]^dim, and its constraint b − log(1 + ‖x‖²) ≤ 0, with b
    uniform on [2, 3]. The baselines are "clipped" and "queue".

    The constraint keeps x outside a ball, so it is not convex and the theorems do not cover it.
    The comparators are global optima all the same. They raise a RuntimeError if the box binds too,
    which takes far fewer readings in a round than the default's 400.

    Parameters
    ----------
    readings
        The rows of each agent's H.
    link_probability
        See `oco.Network.random`.
    gamma0
        The steps are α = 1/(t + 1) and γ = gamma0/α.
    """
    n, p, d = count("agents", agents), count("dim", dim), count("readings", readings)
    network = Network.random(n, number("link_probability", link_probability, 0, 1), seed)
    method = CompositeMirrorDescent.strongly_convex(gamma0, mu=1.0)
    clipped = ClippedPrimalDual(Decay(1, scale=0.7), Decay(0.5), Decay(0.5))

    def draw(rng: np.random.Generator, rounds: int) -> tuple[Array, Array]:
        H = rng.uniform(-1, 1, (rounds, n, d, p))
        return H, H @ np.ones(p) + rng.standard_normal((rounds, n, d))

    data = RandomRounds(draw, seed, "readings", block=16)
    levels = RandomRounds(lambda rng, rounds: rng.uniform(2, 3, (rounds, n)), seed, "levels")

    def residual(t: int, x: Array) -> Array:
        """Hx − h as (agents, readings, points): one matrix product for each agent."""
        H, h = data(t)
        return H @ x.reshape(-1, n, p).transpose(1, 2, 0) - h[..., None]

    def loss(t: int, x: Array) -> Array:
        errors = residual(t, x)
        return np.einsum("ndk,ndk->kn", errors, errors).reshape(x.shape[:-1]) / 2

    def gradient(t: int, x: Array) -> Array:
        return (data(t)[0].mT @ residual(t, x)).transpose(2, 0, 1).reshape(x.shape)

    def size(x: Array) -> Array:
        return 1 + np.einsum("...p,...p->...", x, x)[..., None]

    def best(rounds: Iterable[int]) -> Array:
        A, b, level = np.zeros((p, p)), np.zeros(p), 0.0
        for t in rounds:
            H, h = data(t)
            H = H.reshape(-1, p)
            A, b, level = A + H.T @ H, b + h.ravel() @ H, max(level, levels(t).max())
        x = minimize_outside_ball(A, b, np.sqrt(np.expm1(level)))
        if np.abs(x).max() > _LIMIT:
            raise RuntimeError(
                "the best fit leaves the box, so no comparator is certain to be optimal: "
                "raise agents or readings"
            )
        return x

    problem = ConsensusProblem(
        agents=n,
        dim=p,
        domain=Box(-_LIMIT, _LIMIT),
        loss=loss,
        gradient=gradient,
        constraint=lambda t, x: levels(t)[:, None] - np.log(size(x)),
        jacobian=lambda t, x: (-2 * x / size(x))[..., None, :],
        batched=True,
        dynamic_optimum=lambda t: best([t]),
        static_optimum=lambda rounds: best(range(rounds)),
    )
    baselines = {"clipped": lambda rounds: clipped, "queue": VirtualQueue.known_horizon}
    return Experiment(problem, network, lambda rounds: method, baselines=baselines)
