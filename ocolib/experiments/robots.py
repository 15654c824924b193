"""Robots that each shadow an intruder, and together keep their centre on a target."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .. import graphs
from ..algorithms.baselines.central_gradient import CentralGradient
from ..algorithms.tracking import GradientTracking
from ..network import Network
from ..noise import noisy_gradients
from ..problems import AggregativeProblem
from ..sets import Reals
from ..support.checks import Array, count, instance, number
from ._experiment import Experiment

__all__ = ["target_surrounding"]

_RADIUS = 6.0
_PERIOD = 4


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Surrounding(Experiment):
    """The robots' experiment, with the scene for drawing it.

    Attributes
    ----------
    target, intruders
        Their positions in round t: (2,) and (robots, 2).
    """

    target: Callable[[int], Array]
    intruders: Callable[[int], Array]


def target_surrounding(
    seed: int = 0, *, robots: int = 50, spread: bool = False, speed: float = 1.0, noise: float = 0.0
) -> Surrounding:
    """Robot i loses its distance to intruder i, plus that of the robots' centre to the target.

    The target is at (10, 10) + (1, 1)/(t + 1), and the intruders circle it at radius 6. The robots
    start at the origin, and talk over a ring with 2n chords, dealt over four rounds. The loss is
    not smooth and the plane is not bounded, so the example lies outside its paper's assumptions.
    The baseline is "central", projected gradient descent with the same steps.

    Parameters
    ----------
    seed
        Draws the links and the noise.
    spread
        Whether the intruders are evenly spaced round the circle. In the paper they share one
        point. Then a round has many optima, and the comparator puts every robot on the target.
    speed
        The intruders' speed, in radians a round.
    noise
        The deviation of the noise on each gradient coordinate. The paper's noisy run has a
        variance of 0.1 over two coordinates: `noise=0.05 ** 0.5`.

    References
    ----------
    X. Li, X. Yi and L. Xie, Distributed Online Convex Optimization with an Aggregative Variable,
    Section IV.
    """
    n, speed, noise = count("robots", robots), number("speed", speed), number("noise", noise)
    instance("spread", spread, bool | np.bool_, "True or False")
    links = graphs.deal(graphs.ring_with_chords(n, 2 * n, seed), _PERIOD, seed)
    phases = 2 * np.pi * np.arange(n) / n if spread else np.zeros(n)
    start = _RADIUS * np.column_stack([np.sin(phases), np.cos(phases)])
    quarter_turn = start[:, ::-1] * [1, -1]

    def target(t: int) -> Array:
        return np.full(2, 10 + 1 / (t + 1))

    def intruders(t: int) -> Array:
        return start * np.cos(speed * t) + quarter_turn * np.sin(speed * t) + target(t)

    def dynamic_optimum(t: int) -> Array:
        # By the triangle inequality the loss is at least n ‖target − mean z‖, which this attains.
        z = intruders(t)
        return z + (target(t) - z.sum(axis=0) / n)

    def static_optimum(rounds: int) -> Array:
        # Robots with the same intruder can share a position, by convexity.
        z = np.array([intruders(t)[: n if spread else 1] for t in range(rounds)])
        best = _best_formation(z, np.array([target(t) for t in range(rounds)]))
        return np.broadcast_to(best, (n, 2)).copy()

    problem = AggregativeProblem(
        agents=n,
        dim=2,
        domain=Reals(),
        loss=lambda t, x, v: _length(x - intruders(t)) + _length(v - target(t)),
        gradient=lambda t, x, v: _unit(x - intruders(t)),
        aggregate_gradient=lambda t, x, v: _unit(v - target(t)),
        batched=True,
        dynamic_optimum=dynamic_optimum,
        static_optimum=static_optimum,
    )
    return Surrounding(
        noisy_gradients(problem, noise, seed) if noise else problem,
        Network.from_graph(links),
        lambda rounds: GradientTracking.theorem(),
        baselines={"central": lambda rounds: CentralGradient(GradientTracking.theorem().alpha)},
        target=target,
        intruders=intruders,
    )


def _length(v: Array) -> Array:
    return np.sqrt(v[..., 0] ** 2 + v[..., 1] ** 2)


def _unit(v: Array) -> Array:
    """A subgradient of the length: v / ‖v‖, and 0 at the kink."""
    return v / np.maximum(_length(v), 1e-12)[..., None]


def _best_formation(intruders: Array, targets: Array) -> Array:
    """The x that minimizes Σ_t (Σ_i ‖x_i − z_it‖ + n ‖mean x − target_t‖), by Weiszfeld's method.

    Each distance lies below a parabola that touches it at the current x. The parabolas' sum has
    its minimum in closed form, and moving there cannot raise the loss.
    """
    z, goal = intruders @ [1, 1j], targets @ [1, 1j]  # points of the plane as complex numbers
    x, previous = z.mean(axis=0), np.inf
    for _ in range(20_000):
        # The floor keeps the weights finite at a kink.
        own, shared = np.abs(z - x).clip(1e-9), np.abs(goal - x.mean()).clip(1e-9)
        loss = own.mean(axis=1).sum() + shared.sum()
        if previous - loss <= 1e-11 * loss:
            return np.column_stack([x.real, x.imag])
        stiffness, pull, previous = (1 / own).sum(axis=0), (1 / shared).sum(), loss
        rest, aim = (z / own).sum(axis=0) / stiffness, (goal / shared).sum() / pull
        miss = (rest.mean() - aim) / (1 + pull * np.mean(1 / stiffness))
        x = rest - pull * miss / stiffness
    raise RuntimeError("the search for the best fixed formation did not converge")
