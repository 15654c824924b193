"""A time that appears twice: a clock change, a second series, a copied row or a mistake."""

from unicodedata import normalize

import numpy as np
import pandas as pd

from ocolib.datasets._clock import NIGHT, zone_with
from ocolib.datasets._numbers import is_number
from ocolib.datasets._price_columns import ZONE, says
from ocolib.datasets._rows import listing
from ocolib.support.checks import warn

_INSTANT = ["start", "offset"]


def one_series(rows: pd.DataFrame, labels: pd.DataFrame, timezone: str | None) -> pd.DataFrame:
    """Insist on one price for each interval. `labels` holds the file's other columns."""
    repeats = rows[rows.duplicated(_INSTANT, keep=False)]
    day = repeats["start"].dt.normalize()
    autumn = [
        date
        for date, start in repeats["start"].groupby(day)
        if len(start) == 2 * start.nunique() and set(start.dt.hour) in [{hour} for hour in NIGHT]
        if zone_with(25, date, timezone)
    ]
    repeats = repeats[~(day.isin(autumn) & repeats["offset"].isna())]
    _refuse_several_series(repeats["start"], labels)

    different = repeats.drop_duplicates()
    clashes = different[different.duplicated(_INSTANT, keep=False)]["start"]
    if len(clashes):
        lines = clashes.index[clashes == clashes.iloc[0]]
        raise ValueError(
            f"lines {lines[0]} and {lines[1]} give different prices for {clashes.iloc[0]}, which"
            " no clock change explains; choose rows with where=, or the times with time="
        )
    copies = repeats.index.difference(different.index)
    if len(copies):
        warn(f"left out lines that repeat an earlier time and price: {listing(copies)}")
    return rows.drop(copies)


def _refuse_several_series(repeated: pd.Series, labels: pd.DataFrame) -> None:
    """Name the column that tells most of the repeated times apart, or that names two zones."""
    suspects = []
    for name, cells in labels.items():
        values = [value for value in cells.unique() if value]
        if len(values) < 2 or (is_number(values[0]) and not all(map(str.isdigit, values))):
            continue
        is_zone = says(name, ZONE) and not says(name, "time ?zone") and not is_number(values[0])
        is_zone = is_zone and len({normalize("NFKC", value).casefold() for value in values}) > 1
        told_apart = (cells[repeated.index].groupby(repeated).nunique() - 1).sum()
        if is_zone or (told_apart and len(values) <= len(cells) / 2):
            suspects.append((-told_apart, not is_zone, len(values), name, values))
    if suspects:
        *_, name, values = min(suspects)
        raise ValueError(
            f"the file holds several series; choose one, as in where={{{name!r}: {values[0]!r}}}."
            f" {name!r} has {listing(values)}"
        )


def in_time_order(rows: pd.DataFrame) -> pd.DataFrame:
    """Sort by the clock, keeping the earlier of a repeated hour's two prices in front."""
    if np.sign(rows["start"].diff().dt.total_seconds()).sum() < 0:
        rows = rows[::-1]
    return rows.sort_values(_INSTANT, ascending=[True, False], kind="stable")
