"""Argument checks shared by the whole library. Each error names the argument and the cause."""

import math
import sys
import warnings
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


DOUBLE, SINGLE = float(np.finfo(np.float64).eps), float(np.finfo(np.float32).eps)


def rounding(values: Any) -> float:
    """The relative rounding error of these numbers: float32's if they fit in it, else float64's.

    The values are read, and not their type, since float32 is often widened on its way here.
    Round numbers such as ¼ fit in any type, and count as exact.
    """
    mantissas = np.frexp(np.asarray(values, dtype=float))[0]
    return SINGLE if (mantissas * 2**12 % 1).any() and not (mantissas * 2**24 % 1).any() else DOUBLE


def all_finite(values: Array) -> bool:
    # One dot product is the quickest test; it can overflow, so a failure is confirmed.
    return math.isfinite(np.vdot(values, values)) or bool(np.isfinite(values).all())


def floats(name: str, value: Any, *, infinite: bool = False, undefined: bool = False) -> Array:
    """`value` as a finite float array; `infinite` lets ±inf through, and `undefined` NaN too."""
    try:
        array = np.asarray(value)
        if value is None or array.dtype.kind in "cUS":
            raise TypeError
        array = array.astype(float, copy=False)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be an array of real numbers, not {value!r:.60}") from None
    if not (undefined or all_finite(array)):
        if np.isnan(array).any():
            raise ValueError(f"{name} contains NaN")
        if not infinite:
            raise ValueError(f"{name} contains an infinite value")
    return array


def frozen(name: str, value: Any, *, infinite: bool = False) -> Array:
    """A read-only copy, which later changes to the caller's array cannot reach."""
    array = floats(name, value, infinite=infinite).copy()
    array.flags.writeable = False
    return array


def start_rows(x0: Any, shape: tuple[int, int]) -> Array:
    """A start for each agent, from one that may be the same for all."""
    x = floats("x0", x0)
    if x.shape not in (shape, shape[1:], ()):
        raise ValueError(f"x0 must have shape (agents, dim) = {shape} or (dim,), not {x.shape}")
    return np.broadcast_to(x, shape).copy()


def warn(message: str) -> None:
    """A warning that names the caller's line, however deep in the library it arises."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("ocolib."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def count(name: str, value: Any, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r:.60}")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return int(value)


def number(
    name: str, value: Any, lo: float = 0.0, hi: float = math.inf, *, strict: bool = False
) -> float:
    """A finite number from `lo` to `hi`; `strict` leaves out both ends."""
    if not isinstance(value, float):
        if not (isinstance(value, Real) or isinstance(value, np.ndarray) and value.ndim == 0):
            raise TypeError(f"{name} must be a number, not {value!r:.60}")
        value = float(value)
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    if not (lo < value < hi if strict else lo <= value <= hi):
        if hi < math.inf:
            wanted = f"{'strictly ' if strict else ''}between {lo:g} and {hi:g}"
        else:
            wanted = f"{'above' if strict else 'at least'} {lo:g}"
        sign = ", which is negative" if value < 0 else ""
        raise ValueError(f"{name} must be {wanted}, not {value:g}{sign}")
    return value


def one_of(name: str, value: Any, *options: str) -> None:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be {' or '.join(map(repr, options))}, not {value!r:.60}")


def instance(name: str, value: Any, kind: Any, example: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be {example}, not {value!r:.60}")


def fits(name: str, shape: tuple[int, ...], target: tuple[int, ...]) -> None:
    """Refuse a parameter that would stretch the points it is applied to."""
    if shape != target[len(target) - len(shape) :] and (
        len(shape) > len(target) or any(a not in (1, b) for a, b in zip(shape[::-1], target[::-1]))
    ):
        raise ValueError(f"{name} has shape {shape}, which does not fit points of shape {target}")


def per_agent(name: str, value: Any, *, infinite: bool = False) -> Array:
    """A number, or one number for each agent, as a column that broadcasts against (agents, dim)."""
    array = frozen(name, value, infinite=infinite)
    if array.ndim > 2 or (array.ndim == 2 and array.shape[1] != 1):
        raise ValueError(f"{name} must be a number or one for each agent, not shape {array.shape}")
    return array[:, None] if array.ndim == 1 else array
