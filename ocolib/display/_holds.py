"""Test a step of a proof on numbers, and say how it went."""

import numpy as np
from numpy.typing import ArrayLike

from ocolib.support.checks import Array, floats

_ROUNDING = 1e-9


def holds(name: str, left: ArrayLike, right: ArrayLike, *, equal: bool = False) -> None:
    """Print how ``left <= right`` fares, entry by entry, or raise an AssertionError if it fails.

    Parameters
    ----------
    name
        What the line calls the claim, such as ``"(5)"`` or ``"Theorem 1"``.
    left, right
        The two sides, with an entry for each case. Either may be one number. Rounding is forgiven:
        up to 1e-9, or that share of a side that is larger than 1.
    equal
        Test ``left == right`` instead.

    Examples
    --------
    >>> holds("(5)", [1, 3], [2, 4])
    (5) holds in all 2 cases; the tightest uses 75% of its bound
    """
    left, right = _cases(name, floats("left", left), floats("right", right))
    slack = right - left
    rounding = _ROUNDING * np.maximum(1, np.maximum(np.abs(left), np.abs(right)))
    excess = (np.abs(slack) if equal else -slack) - rounding
    if failures := np.count_nonzero(excess > 0):
        worst = np.unravel_index(excess.argmax(), excess.shape)
        raise AssertionError(
            f"{name} fails in {failures:,} of {left.size:,} cases; the worst, at index "
            f"{[int(i) for i in worst]}, has {left[worst]:.10g} on the left and "
            f"{right[worst]:.10g} on the right"
        )
    line = f"{name} holds" + (f" in all {left.size:,} cases" if left.size > 1 else "")
    if equal:
        print(f"{line}, up to rounding")
    else:
        print(f"{line}; {_tightness(left, right, rounding)}")


def _cases(name: str, left: Array, right: Array) -> tuple[Array, Array]:
    # A column against a row would broadcast to every pair, and test what nobody claimed.
    shape = max(left.shape, right.shape, key=lambda shape: (int(np.prod(shape)), len(shape)))
    if not left.size or not right.size:
        raise ValueError(f"there is no case to test {name} on")
    try:
        return np.broadcast_to(left, shape or 1), np.broadcast_to(right, shape or 1)
    except ValueError:
        raise ValueError(f"the sides of {name} have shapes {left.shape}, {right.shape}") from None


def _tightness(left: Array, right: Array, rounding: Array) -> str:
    who = "the tightest" if left.size > 1 else "it"
    slack = right - left
    if np.all(slack <= rounding):
        return "the two sides are equal"
    positive = right > rounding
    # A share of the bound means something only if no bound is negative.
    if np.all(right >= -rounding) and np.any(left > rounding):
        percent = 100 * np.max(left[positive] / right[positive])
        if percent < 1:
            return f"{who} uses under 1% of its bound"
        return f"{who} uses {np.floor(percent + 1e-4):.0f}% of its bound"
    if np.any(slack <= rounding):
        return "in the tightest the two sides are equal"
    spare = float(f"{slack.min():.2g}")
    return f"{who} has {spare:,.10g} to spare"
