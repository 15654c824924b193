"""A time that appears twice: a clock change, a second series, a copied row or a mistake."""

import pandas as pd

from ..support.checks import warn
from ._clock import NIGHT, zone_with
from ._names import ZONE, folded, listing, says
from ._numbers import is_number

_INSTANT = ["start", "offset"]


def one_series(
    rows: pd.DataFrame, labels: pd.DataFrame, where: dict, timezone: str | None
) -> pd.DataFrame:
    """One price for each interval, in time order. `labels` holds the other columns."""
    kept, choices = rows, ""
    while name := _key(kept, cells := labels.loc[kept.index], timezone):
        where[name] = cells[name].value_counts(sort=False).idxmax()
        kept = kept[cells[name] == where[name]]
        choices += f". {name!r} has {listing(cells[name].unique())}"
        if where[name].isdigit() and not rows["start"].dt.hour.any():
            choices += f"; but if it numbers the periods of a day, set time={name!r}"
    if choices:
        raise ValueError(f"the file holds several series; choose one, as in where={where}{choices}")

    repeats = _repeats(rows, timezone)
    different = repeats.drop_duplicates()
    for time, lines in different.groupby("start").groups.items():
        if len(lines) > 1:
            raise ValueError(f"lines {lines[0]} and {lines[1]} give different prices for {time}")
    if len(copies := repeats.index.difference(different.index)):
        warn(f"left out lines that repeat an earlier time and price: {listing(copies)}")
    if rows["start"].diff().median() < pd.Timedelta(0):  # so that the earlier of two stays first
        rows = rows[::-1]
    return rows.drop(copies).sort_values(_INSTANT, ascending=[True, False], kind="stable")


def _repeats(rows: pd.DataFrame, timezone: str | None) -> pd.DataFrame:
    """The rows that share their time with another, but for autumn's repeated hour."""
    repeats = rows[rows.duplicated(_INSTANT, keep=False)]
    day = repeats["start"].dt.normalize()
    autumn = [
        date
        for date, start in repeats["start"].groupby(day)
        if len(start) == 2 * start.nunique() and set(start.dt.hour) in [{hour} for hour in NIGHT]
        if zone_with(25, date, timezone)
    ]
    return repeats[~(day.isin(autumn) & repeats["offset"].isna())]


def _key(rows: pd.DataFrame, labels: pd.DataFrame, timezone: str | None) -> str | None:
    """A column that names two zones, or tells repeated times apart without losing the others."""
    time, repeated, ranks = rows["start"], _repeats(rows, timezone)["start"], {}
    for name, cells in labels.items():
        values = {*map(folded, cells.unique())} - {""}
        is_zone = says(name, ZONE) and len(values) > 1 and not any(map(is_number, values))
        share = time.groupby(cells).nunique().max() / time.nunique()
        if is_zone or (share > 0.5 and (cells.groupby(repeated).nunique() > 1).mean() > 0.5):
            ranks[name] = is_zone, share, len(values)
    return max(ranks, key=ranks.__getitem__, default=None)
