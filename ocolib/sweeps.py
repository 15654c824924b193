"""Run a function over a grid of parameters and seeds, here or on an executor."""

import itertools
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from .support.checks import count, instance
from .support.progress import progress as _progress

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["sweep"]

_Rows = list[dict[str, Any]]


def sweep(
    function: Callable[..., Any],
    grid: Mapping[str, Iterable[Any]] | None = None,
    seeds: int | Iterable[int] = 10,
    *,
    executor: Any = None,
    progress: bool = True,
) -> "pd.DataFrame":
    """Call `function(**parameters, seed=seed)` for every combination, and tabulate the results.

    Parameters
    ----------
    function
        Returns a number (the column "value"), or a dictionary of them. Curves of one length may
        take the place of numbers: they give a row for each entry, numbered in a column "round"
        unless the dictionary has its own.
    grid
        The values of each parameter.
    seeds
        How many, or which.
    executor
        A `concurrent.futures` executor or a Dask client. By default all runs happen here, in turn.

    Returns
    -------
    pandas.DataFrame
        The parameters, "seed", the results and "error", in the grid's order. A run that fails has
        one row, with its message in "error", and a warning names it. If you interrupt the sweep,
        you get the runs that have finished.

    Examples
    --------
    >>> sweep(lambda a, seed: a + seed, {"a": [10, 20]}, seeds=2).value.tolist()
    [10, 11, 20, 21]
    """
    import pandas as pd

    instance("function", function, Callable, "a function")
    cases = _cases({} if grid is None else grid, seeds)
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures executor, not {executor!r:.60}")

    jobs = [_Job(function, case) for case in cases]
    futures = [executor.submit(_outcome, job) for job in jobs] if executor is not None else []
    outcomes: list[_Rows] = []
    try:
        for k in _progress(len(jobs), "sweep", progress):
            outcomes.append(_outcome(futures[k].result if futures else jobs[k]))
    except KeyboardInterrupt:
        for k in range(len(outcomes), len(jobs)):
            finished = futures and not futures[k].cancel() and futures[k].done()
            outcomes.append(_outcome(futures[k].result) if finished else [{"error": "interrupted"}])

    failed = [
        f"{case}: {rows[0]['error']}" for case, rows in zip(cases, outcomes) if "error" in rows[0]
    ]
    if failed:
        heading = f"{len(failed)} of {len(cases)} runs failed; the column 'error' lists them all."
        warnings.warn("\n".join([heading, *failed[:3]]), stacklevel=2)
    table = pd.DataFrame([case | row for case, rows in zip(cases, outcomes) for row in rows])
    table["error"] = table.pop("error") if failed else None
    return table


def _cases(grid: Mapping[str, Iterable[Any]], seeds: Any) -> _Rows:
    instance("grid", grid, Mapping, 'a dictionary such as {"alpha": [0.1, 1]}')
    if reserved := {"seed", "error"} & set(grid):
        raise ValueError(f"grid must not have {reserved.pop()!r}: the table needs that column")
    axes = {**grid, "seed": range(count("seeds", seeds)) if isinstance(seeds, Integral) else seeds}
    for name, values in axes.items():
        label = "seeds" if name == "seed" else f"grid[{name!r}]"
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise TypeError(f"{label} must be a list of values, not {values!r:.60}")
        axes[name] = list(values)
        if not axes[name]:
            raise ValueError(f"{label} is empty")
    return [dict(zip(axes, values)) for values in itertools.product(*axes.values())]


class _Job:
    """One run. It travels by cloudpickle, which can carry a function defined in a notebook."""

    def __init__(self, function: Callable[..., Any], case: dict[str, Any]) -> None:
        self.function, self.case = function, case

    def __call__(self) -> _Rows:
        result = self.function(**self.case)
        named = dict(result) if hasattr(result, "keys") else {"value": result}
        if clash := set(named) & {*self.case, "error"}:
            raise ValueError(f"the result {clash.pop()!r} has the name of another column")
        columns = {name: np.asarray(value) for name, value in named.items()}
        shapes = {column.shape for column in columns.values()} - {()}
        unusable = any(column.dtype == object or not column.size for column in columns.values())
        if unusable or len(shapes) > 1 or any(len(shape) > 1 for shape in shapes):
            raise TypeError(
                f"function must return numbers, or curves of one length: {result!r:.60}"
            )
        length = shapes.pop()[0] if shapes else 0
        if length and "round" not in {*columns, *self.case}:
            columns = {"round": np.arange(length), **columns}
        lists = [np.broadcast_to(column, length or 1).tolist() for column in columns.values()]
        return [dict(zip(columns, row)) for row in zip(*lists)] or [{}]

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        # It is unpacked inside the run, where a failure costs one row and not the worker.
        return partial, (_unpack_and_run, cloudpickle.dumps((self.function, self.case)))


def _unpack_and_run(packed: bytes) -> _Rows:
    import cloudpickle

    return _Job(*cloudpickle.loads(packed))()


def _outcome(job: Callable[[], _Rows]) -> _Rows:
    try:
        return job()
    except (Exception, SystemExit) as error:
        return [{"error": f"{type(error).__name__}: {error}"}]
