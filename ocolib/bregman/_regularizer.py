"""The regularizer, which a mirror step keeps whole instead of linearizing it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..support.checks import Array, fits, floats, number, per_agent


@dataclass(frozen=True, eq=False)
class ElasticNet:
    """The regularizer r(x) = l1 ‖x‖₁ + l2 ‖x‖². Call it to get r at each point.

    Each weight is a number, or one number for each agent.
    """

    l1: Any = 0.0
    l2: Any = 0.0

    def __post_init__(self) -> None:
        for name in ("l1", "l2"):
            if np.ndim(weight := getattr(self, name)):
                object.__setattr__(self, name, per_agent(name, weight)[:, 0])
                weight = getattr(self, name).min(initial=0.0)
            number(name, weight)

    def __call__(self, x: ArrayLike) -> Array:
        x = floats("x", x)
        self.weights(x.shape)
        return self.l1 * np.abs(x).sum(axis=-1) + self.l2 * np.vecdot(x, x)

    def gradient(self, x: ArrayLike) -> Array:
        """A subgradient, for methods that linearize r."""
        x = floats("x", x)
        l1, l2 = self.weights(x.shape)
        return l1 * np.sign(x) + 2 * l2 * x

    def weights(self, shape: tuple[int, ...]) -> tuple[Any, Any]:
        """l1 and l2, as numbers or columns that broadcast against points of this shape."""
        return _column("l1", self.l1, shape), _column("l2", self.l2, shape)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ElasticNet) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, ...]:
        return tuple(np.ravel(self.l1)), tuple(np.ravel(self.l2))


def _column(name: str, weight: Any, shape: tuple[int, ...]) -> Any:
    if not getattr(weight, "ndim", 0):
        return float(weight)
    fits(name, (len(weight), 1), shape)
    return weight[:, None]


def present(weight: Any) -> bool:
    """Whether any agent has this weight. For a number it is far quicker than `np.any`."""
    return bool(weight.any()) if isinstance(weight, np.ndarray) else weight != 0


def own(weight: Any, x: Array, index: tuple[int, ...]) -> float:
    """The weight of the point `x[index]`."""
    return float(np.broadcast_to(weight, x.shape)[index][0])
