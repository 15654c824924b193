"""Watch and reset a notebook's names. rerun.py runs this inside the kernel."""

import builtins
import dataclasses
import numbers
from collections.abc import Mapping

import networkx as nx
import numpy as np
import pandas as pd
from IPython import get_ipython

_after_cell = []  # the bindings that each cell's first run left


def _bindings():
    shell = get_ipython()
    return {name: v for name, v in shell.user_ns.items() if name not in shell.user_ns_hidden}


def _contents(thing):
    """What an object holds, without its caches. None if we cannot look inside it."""
    if isinstance(thing, list | tuple):
        return list(thing)
    if isinstance(thing, Mapping):
        return list(thing.items())
    if isinstance(thing, np.ndarray):
        return [thing.tolist()]
    if isinstance(thing, np.random.Generator):
        return [repr(thing.bit_generator.state)]
    if isinstance(thing, pd.DataFrame | pd.Series):
        return [thing.to_numpy(), *(list(axis) for axis in thing.axes)]
    if isinstance(thing, nx.Graph):
        return [nx.to_dict_of_dicts(thing)]
    if callable(thing):
        return None
    if dataclasses.is_dataclass(thing):
        names = [field.name for field in dataclasses.fields(thing)]
        return [getattr(thing, name) for name in names if not name.startswith("_")]
    if type(thing).__module__ == "__main__":
        return [getattr(thing, "__dict__", None)]
    return None


def _same(a, b, in_doubt, depth=8):
    """Whether two values are equal. `in_doubt` is the answer for functions, axes and the like."""
    if a is b:
        return True
    if type(a).__name__ != type(b).__name__:  # by name, since a cell may define its class anew
        return False
    if isinstance(a, np.ndarray | np.inexact | float) and np.asarray(a).dtype.kind in "fc":
        # Some BLAS libraries round differently when an array lies elsewhere in memory.
        return np.shape(a) == np.shape(b) and np.allclose(a, b, 1e-9, 1e-12, equal_nan=True)
    if isinstance(a, np.ndarray) and a.dtype != object:
        return np.array_equal(a, b)
    if isinstance(a, numbers.Number | np.generic | str | bytes | range | set | frozenset):
        return a == b
    ours, theirs = _contents(a), _contents(b)
    if ours is None or depth == 0:
        return in_doubt
    return len(ours) == len(theirs) and all(
        _same(one, other, in_doubt, depth - 1) for one, other in zip(ours, theirs)
    )


def remember():
    """Note the names as a cell's first run leaves them."""
    _after_cell.append(_bindings())


def reused_names():
    """The names to which cells give different values, each with the cells that change it."""
    setters = {}
    for cell, (before, after) in enumerate(zip([{}, *_after_cell], _after_cell)):
        for name, value in after.items():
            if name not in before or not _same(before[name], value, in_doubt=False):
                setters.setdefault(name, []).append(cell)
    return {name: cells for name, cells in setters.items() if len(cells) > 1}


def forget_caches():
    """A cached function would not read its names again."""
    for value in _bindings().values():
        if hasattr(value, "cache_clear") and value.__module__ == "__main__":
            value.cache_clear()


def reset(cell, hidden, lent):
    """Bind names as Run All left them, without `hidden`, and `lent` as `cell` first met them."""
    namespace = get_ipython().user_ns
    for name in _bindings():
        del namespace[name]
    # Hiding a name such as `max` would only uncover the built-in one.
    hidden = set(hidden) - set(vars(builtins))
    namespace.update({name: v for name, v in _after_cell[-1].items() if name not in hidden})
    found = _after_cell[cell - 1] if cell else {}
    namespace.update({name: found[name] for name in lent if name in found})


def changed_names():
    """The names whose values are not those that Run All left."""
    final = _after_cell[-1]
    return [
        name
        for name, value in _bindings().items()
        if name in final and not _same(final[name], value, in_doubt=True)
    ]
