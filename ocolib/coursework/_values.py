"""Copying and showing whatever a student's function takes and returns."""

import inspect
from collections import deque
from collections.abc import Callable, Iterator, Sequence, Set, ValuesView
from itertools import islice
from typing import Any

import networkx as nx
import numpy as np

_LARGEST_SHOWN = 16
_LONGEST_READ = 100_000  # an iterator may be endless


def copied(value: Any) -> Any:
    """A copy of the data in `value`; functions, problems and the like are shared.

    Generators, ranges and views become lists, which can be read twice.
    """
    if type(value) in (int, float):  # a long list is mostly these
        return value
    if isinstance(value, np.ndarray | set | frozenset | nx.Graph):
        return value.copy()
    if isinstance(value, dict):
        return {key: copied(item) for key, item in value.items()}
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return type(value)(*map(copied, value))
    if type(value) in (list, tuple):
        return type(value)(map(copied, value))
    if isinstance(value, Iterator | range | deque | Set | ValuesView):
        return [copied(item) for item in islice(value, _LONGEST_READ)]
    return value


def awkwardness(arguments: Sequence[Any]) -> tuple[bool, bool, bool, int]:
    """A key that sorts the best example first: printable, not degenerate, round, and small."""
    arrays = [value for value in arguments if isinstance(value, np.ndarray) and value.ndim]
    return (
        any(_size(value) > _LARGEST_SHOWN for value in arguments),
        bool(arrays) and len(arrays[0]) < 2,  # one agent, or a simplex of one point
        not _is_round(arguments),
        _size(arguments),
    )


def _size(value: Any) -> int:
    """How many numbers a reader would have to look at."""
    if isinstance(value, list | tuple):
        return sum(map(_size, value))
    return value.size if isinstance(value, np.ndarray) else 1


def _is_round(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return all(map(_is_round, value))
    return not isinstance(value, float) or f"{value:.3g}" == f"{value:.7g}"


def shown(value: Any) -> str:
    """A short, one-line spelling."""
    if isinstance(value, np.ndarray | np.generic):
        if value.size > _LARGEST_SHOWN:
            return f"an array of shape {value.shape}"
        value = value.tolist()
    if isinstance(value, list | tuple):
        if _size(value) > _LARGEST_SHOWN:
            return f"a sequence of {len(value)}"
        return f"[{', '.join(map(shown, value))}]"
    if isinstance(value, float):
        return f"{value + 0.0:.7g}"  # adding zero turns -0 into 0
    if inspect.isroutine(value):
        return "a function"
    text = repr(value)
    return text if len(text) <= 60 and " at 0x" not in text else f"a {type(value).__name__}"


def _parameter_names(function: Callable[..., Any], count: int) -> list[str]:
    """What `function` calls its first `count` arguments."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        parameters = []
    names = [p.name for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD][:count]
    return names + [f"argument {index + 1}" for index in range(len(names), count)]


def shown_arguments(function: Callable[..., Any], arguments: Sequence[Any]) -> str:
    """Such as ``x = [1, 2], alpha = 0.5``."""
    names = _parameter_names(function, len(arguments))
    pairs = [f"{name} = {shown(value)}" for name, value in zip(names, arguments)]
    return ", ".join(pairs) or "no arguments"
