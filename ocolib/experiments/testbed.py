"""A small problem that meets every assumption of composite mirror descent's theorems."""

import numpy as np

from ..algorithms.base import Decay
from ..algorithms.baselines.central import VirtualQueue
from ..algorithms.baselines.clipped import ClippedPrimalDual
from ..algorithms.composite import CompositeMirrorDescent
from ..network import Network
from ..problems import ConsensusProblem
from ..randomness import RandomRounds
from ..sets import Box
from ..support.checks import Array, count, instance, number
from ._experiment import Experiment

_MEAN_SLOPE = np.array([1.0, 0.5])


def convex_testbed(
    seed: int = 0,
    *,
    agents: int = 10,
    radius: float = 0.5,
    c: float | None = None,
    gamma0: float = 1 / 16,
    strongly_convex: bool = False,
    link_probability: float = 0.3,
) -> Experiment:
    """Agents seek one point of [−1, 1]² inside a disc, while noisy losses pull them out of it.

    Agent i's loss is ⟨(1, ½) + noise, x⟩, with noise uniform on [−1, 1]², and its constraint is
    ‖x‖² − radius² ≤ 0. The baselines are "clipped" and "queue".

    Parameters
    ----------
    radius
        From 0 to 1. The Slater margin is radius², so the condition fails at 0.
    c
        The steps are α = (t + 1)^-c. By default c = ½, or α = 1/(t + 1) if `strongly_convex`.
    gamma0
        The product αγ. The theorems cover values up to 1/16.
    strongly_convex
        Adds ‖x‖² to each loss, which makes μ = 1.
    link_probability
        See `oco.Network.random`.
    """
    n, radius = count("agents", agents), number("radius", radius, 0, 1)
    instance("strongly_convex", strongly_convex, bool | np.bool_, "True or False")
    network = Network.random(n, number("link_probability", link_probability, 0, 1), seed)
    if strongly_convex and c is None:
        method = CompositeMirrorDescent.strongly_convex(gamma0, mu=1.0)
    else:
        method = CompositeMirrorDescent.theorem(gamma0, 0.5 if c is None else c)
    power = method.alpha.power
    # A plain gradient step of α/2 is as long as the composite method's step of α.
    clipped = ClippedPrimalDual(Decay(power, scale=0.5), Decay(0.5), Decay(0.5))
    slopes = RandomRounds(
        lambda rng, rounds: _MEAN_SLOPE + rng.uniform(-1, 1, (rounds, n, 2)), seed, "slopes"
    )

    def square(x: Array) -> Array:
        return x[..., 0] ** 2 + x[..., 1] ** 2

    def loss(t: int, x: Array) -> Array:
        linear = np.vecdot(slopes(t), x)
        return linear + square(x) if strongly_convex else linear

    def gradient(t: int, x: Array) -> Array:
        return slopes(t) + 2.0 * strongly_convex * x

    def best(slope: Array) -> Array:
        length = float(np.hypot(*slope))
        return -slope / length * (min(radius, length / 2) if strongly_convex else radius)

    problem = ConsensusProblem(
        agents=n,
        dim=2,
        domain=Box(-1, 1),
        loss=loss,
        gradient=gradient,
        constraint=lambda t, x: (square(x) - radius**2)[..., None],
        jacobian=lambda t, x: 2 * x[..., None, :],
        batched=True,
        dynamic_optimum=lambda t: best(slopes(t).mean(axis=0)),
        static_optimum=lambda rounds: best(
            np.mean([slopes(t) for t in range(rounds)], axis=(0, 1))
        ),
    )
    baselines = {"clipped": lambda rounds: clipped, "queue": VirtualQueue.known_horizon}
    return Experiment(problem, network, lambda rounds: method, baselines=baselines)
