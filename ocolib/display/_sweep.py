"""A sweep's results, with confidence bands."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ocolib.display._style import COLORS
from ocolib.support.checks import number


def plot_sweep(
    ax: Axes,
    table: Any,
    x: str,
    y: str = "value",
    by: str | None = None,
    *,
    confidence: float = 0.95,
    colors: Mapping[Any, str] | None = None,
) -> None:
    """Draw the mean of column `y` over seeds against column `x`, with a curve for each `by`.

    The band is Student's confidence interval for that mean, not the spread of single runs.
    Failed runs are left out, and the legend says how many.
    """
    from scipy.special import stdtrit

    level = (1 + number("confidence", confidence, 0, 1, strict=True)) / 2
    keys = [x, "seed"] if by is None else [by, x, "seed"]
    if missing := [name for name in (y, *keys) if name not in table]:
        raise ValueError(f"table has no column {missing[0]!r}; it has {', '.join(map(str, table))}")
    if table.dropna(subset=y).duplicated(keys).any():
        raise ValueError(
            f"table has several rows for one {' and '.join(keys)}: another parameter varies too. "
            "Name it in by, or select one of its values first"
        )
    for name, rows in [(y, table)] if by is None else table.groupby(by, sort=False):
        groups = rows.dropna(subset=y).groupby(x)[y]
        mean = groups.mean()
        half = stdtrit(groups.count().to_numpy() - 1, level) * groups.sem().to_numpy()
        failed = int(rows["error"].notna().sum()) if "error" in rows else 0
        label = str(name) if by is None or isinstance(name, str) else f"{by} = {name}"
        label = label.replace("$", r"\$") + (f" ({failed} failed)" if failed else "")
        color = (colors or {}).get(name, COLORS.get(name))
        at, centre = np.asarray(mean.index), mean.to_numpy()
        (line,) = ax.plot(at, centre, marker="o" if len(at) < 15 else "", color=color, label=label)
        ax.fill_between(at, centre - half, centre + half, color=line.get_color(), alpha=0.2, lw=0)
    ax.set(xlabel=x, ylabel=y)
    ax.legend()
