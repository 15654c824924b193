"""Read an answer as numbers, whatever kind of collection holds them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocolib.coursework._judging import Mistake
from ocolib.coursework._values import copied, shown

Array = NDArray[np.float64]
Shape = Sequence[int | None]

UNORDERED = "is a set, which has no order. Here the order matters: use a list."


def array(
    answer: Any, shape: Shape | None = None, what: str = "Your answer", *, ordered: bool = True
) -> Array:
    """The answer as an array of finite numbers, or a `Mistake` about `what`.

    A None in `shape` allows any length along that axis. If the order of the rows means nothing,
    `ordered=False` allows a set of them.
    """
    if not ordered and isinstance(answer, set | frozenset):
        answer = list(answer)
    values = _shaped(answer, shape, what)
    if not np.isfinite(values).all():
        raise Mistake(
            f"{what} holds NaN or infinity. Look for a division by zero, the logarithm of zero "
            "or an overflow."
        )
    return values


def number(answer: Any, what: str = "Your answer") -> float:
    """The answer as one finite number, or a `Mistake` about `what`."""
    return float(array(answer, (), what))


def same(value: Any, target: Any, rtol: float, atol: float) -> bool:
    """Whether `value` spells the numbers of `target`. A tuple's parts may differ in shape."""
    if isinstance(target, tuple):
        pieces = parts(value)
        return len(pieces) == len(target) and all(
            same(*pair, rtol, atol) for pair in zip(pieces, target)
        )
    try:
        ours = _shaped(target, None, "")
        return bool(np.allclose(_shaped(value, ours.shape, ""), ours, rtol, atol, equal_nan=True))
    except Mistake:
        return False


def parts(value: Any) -> list[Any]:
    """The things that a function returned together; none, if it returned one number."""
    if getattr(value, "ndim", 0) > 0:
        return list(np.asarray(value))
    return list(value) if isinstance(value, tuple | list) else []


def _shaped(answer: Any, shape: Shape | None, what: str) -> Array:
    values = _real(answer, what)
    if shape is None:
        return values
    if len(shape) == 0 and values.size == 1:
        values = values.reshape(())
    elif len(shape) == 1 and _is_table(answer) and 1 in values.shape:
        values = values.ravel()
    fits = all(wanted in (None, length) for wanted, length in zip(shape, values.shape))
    if values.ndim != len(shape) or not fits:
        raise Mistake(f"{what} is {_form(values.shape)}, but should be {_form(shape)}.")
    return values


def _is_table(value: Any) -> bool:
    """Whether it is of a kind that can hold a vector only as a row or a column."""
    return isinstance(value, np.matrix) or hasattr(value, "toarray") or hasattr(value, "columns")


def _real(value: Any, what: str) -> Array:
    if isinstance(value, set | frozenset):
        raise Mistake(f"{what} {UNORDERED}")
    try:
        values = np.asarray(value.toarray() if hasattr(value, "toarray") else copied(value))
        if values.dtype.kind == "c":
            values = np.real_if_close(values)  # as eigenvalues often are
        if value is not None and values.dtype.kind in "biufO":
            return values.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise Mistake(f"{what} should be a real number or an array of them, not {shown(value)}.")


def _form(shape: Shape) -> str:
    spelled = str(tuple(shape)).replace("None", "any")
    return f"an array of shape {spelled}" if shape else "one number"
