"""Where to test a problem's functions, when nothing is known of its units."""

from typing import NamedTuple, TypeAlias

import numpy as np

from ..problems import Problem
from ..sets.outline import outline
from ..support.checks import Array


class Sample(NamedTuple):
    t: int
    x: Array
    y: Array
    remote: bool  # whether the points may be much further out than the problem ever goes


Samples: TypeAlias = list[Sample]


def draw_samples(problem: Problem, rounds: int, rng: np.random.Generator, size: int) -> Samples:
    """Pairs of points off the boundary: half of them near 0, and half from all over the domain."""
    domain, shape = problem.domain, (problem.agents, problem.dim)
    lo, hi, *_ = outline(domain, shape)
    bounded, nearest = np.isfinite(hi - lo), domain.project(np.zeros(shape))
    half = np.where(bounded, hi - lo, 0) / 2
    inward = np.where(bounded, half, 1.0)
    middle = domain.project(np.clip(nearest, lo + inward, np.maximum(hi - inward, lo + inward)))

    def point(scale: float, everywhere: bool) -> Array:
        noise = rng.normal(0, scale, (3, 1 if problem.shared else shape[0], shape[1]))
        around = nearest + noise
        if everywhere:  # an unbounded coordinate gets any size from 1e-7 to 1e8
            around = np.where(
                bounded, middle + half * noise / scale, nearest + noise * scale**4 / 100
            )
        x = np.tensordot(rng.dirichlet(np.ones(3)), domain.project(around), axes=1)
        return x + 1e-6 * (middle - x)  # a function may be singular on the boundary

    times = np.linspace(0, rounds - 1, size).round().astype(int).tolist()
    return [
        Sample(t, point(scale, k % 2 == 1), point(scale, k % 2 == 1), k % 2 == 1)
        for k, (t, scale) in enumerate(zip(times, 10 ** rng.uniform(-1, 2, size)))
    ]
