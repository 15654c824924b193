"""From a series of prices to one row of 24 hours a day."""

import numpy as np
import pandas as pd

from ..support.checks import warn
from ._clock import NIGHT, zone_with


def daily(prices: pd.Series) -> pd.DataFrame:
    """Arrange prices as one row a day and one column an hour, on the local clock.

    Prices within an hour are averaged, and so are the two of autumn's repeated hour. Spring's
    skipped hour gets the mean of its neighbours. A day that lacks any other interval is dropped,
    with a warning that names it.

    Parameters
    ----------
    prices : pandas.Series
        Indexed by the start of each interval, as `read_prices` returns it.

    Returns
    -------
    pandas.DataFrame
        Indexed by day, with the columns 0 to 23.
    """
    if not isinstance(prices, pd.Series) or not isinstance(prices.index, pd.DatetimeIndex):
        raise TypeError("prices must be a pandas Series indexed by time, as read_prices returns")
    if prices.empty or prices.index.hasnans:
        raise ValueError("prices is empty, or has an entry with no time")
    time = prices.index.tz_localize(None)
    days = pd.date_range(time.min(), time.max(), normalize=True, name="day", unit=time.unit)
    rows = pd.DataFrame({"day": time.normalize(), "hour": time.hour, "minute": time.minute})
    rows["price"] = prices.to_numpy(dtype=float, na_value=np.nan)
    # Markets have moved from hours to quarters, so each day has its own step.
    step = rows.groupby("day")["minute"].agg(lambda minutes: np.gcd.reduce([60, *minutes]))
    hours = rows[np.isfinite(rows["price"])].groupby(["day", "hour"])
    table = hours["price"].mean().unstack().reindex(index=days, columns=range(24))
    counts = hours["minute"].nunique().unstack().reindex_like(table).fillna(0)
    full = counts.eq(60 // step.reindex(days), axis=0)

    complete = full.all(axis=1)
    for day in days[(full.sum(axis=1) == 23) & (table.count(axis=1) == 23)]:
        if full.loc[day].idxmin() in NIGHT and zone_with(23, day):
            table.loc[day] = table.loc[day].interpolate(limit_direction="both")
            complete[day] = True
    if not complete.all():
        warn(f"dropped incomplete days: {_spans(days[~complete])}")
    return table[complete].rename_axis(columns="hour")


def _spans(days: pd.DatetimeIndex) -> str:
    """Name every day, or the ends of a run of more than a week."""
    runs = np.split(days.strftime("%Y-%m-%d"), np.flatnonzero(days.diff().days > 1))
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 7 else ", ".join(run) for run in runs)
