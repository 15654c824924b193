"""Read a file of electricity prices, as markets and spreadsheets write them."""

from collections.abc import Mapping
from typing import Literal
from zoneinfo import ZoneInfo

import pandas as pd

from ocolib.datasets import _price_columns as columns
from ocolib.datasets._files import MAX_MEGABYTES, Source, decode, read_bytes
from ocolib.datasets._numbers import MISSING, numbers
from ocolib.datasets._price_table import first_dated_row, price_table
from ocolib.datasets._repeats import in_time_order, one_series
from ocolib.datasets._rows import (
    find_separator,
    is_workbook,
    listing,
    only_sheet,
    text_rows,
    workbook_rows,
)
from ocolib.datasets._stamps import SERIAL, spell_serials, starts
from ocolib.support.checks import warn


def read_prices(
    path: Source,
    column: str | None = None,
    where: Mapping[str, object] | None = None,
    *,
    time: str | None = None,
    dayfirst: bool | None = None,
    marks: Literal["start", "end"] | None = None,
    timezone: str | None = None,
    decimal: Literal[".", ","] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    max_megabytes: float = MAX_MEGABYTES,
) -> pd.Series:
    """Read prices from a CSV, TSV or xlsx file.

    An ordinary file needs no options. Where one is ambiguous, the error names the option to set.

    Parameters
    ----------
    path : path or binary file object
    column : str, optional
        The column of prices: its name, or words of it that no other column has.
    where : dict, optional
        The rows to keep, as in ``{"Settlement Point": "HB_HOUSTON"}``.
    time : str, optional
        The column of times.
    dayfirst : bool, optional
        Whether 01/02/2024 is the first of February.
    marks : {"start", "end"}, optional
        Which end of its interval a time marks.
    timezone : str, optional
        The local clock, such as ``"Europe/London"``. Times in UTC or with offsets move to it.
    decimal : {".", ","}, optional
    sheet : str, optional
        The sheet of a workbook.
    encoding : str, optional
    max_megabytes : float
        A larger file is refused.

    Returns
    -------
    pandas.Series
        Prices in the file's unit, in time order, indexed by the start of each interval on the
        file's own clock. Autumn's repeated hour appears twice; rows with no price are left out.

    Examples
    --------
    >>> from ocolib.datasets import dutch_prices_file
    >>> len(read_prices(dutch_prices_file()))
    8760
    """
    _check_options(where, dayfirst, marks, timezone)
    content = read_bytes(path, max_megabytes)
    if is_workbook(content):
        sheets = workbook_rows(content, sheet, max_megabytes)
        dated = {name: rows for name, rows in sheets.items() if first_dated_row(rows)}
        table, separator = price_table(only_sheet(dated or sheets)), ""
    else:
        text = decode(content, encoding)
        separator = find_separator(text)
        table = price_table(text_rows(text, separator))

    table = _select(table, where or {})
    sample = columns.samples(table)
    date, hour = columns.time_columns(sample, time and columns.find(table, time, "time"))
    times = [date, *columns.date_columns(sample), *columns.hour_columns(sample)]
    minutes = columns.minutes_column(sample) if hour else None
    times += [minutes] if minutes else []
    if column is None:
        column = columns.price_column(table, sample, times)
    column = columns.find(table, column, "column")
    table = _priced_rows(table, column, date, hour)

    stamps = spell_serials(table[date]) if SERIAL.fullmatch(table[date].iloc[0]) else table[date]
    in_utc = columns.says(hour or date, columns.UTC)
    rows = starts(
        stamps,
        table[hour] if hour else None,
        dayfirst=dayfirst,
        marks=marks or _marks_by_name(hour or date, in_utc, times),
        timezone=timezone,
        in_utc=in_utc,
    )
    if minutes and not rows["start"].dt.minute.any():
        parts = sorted(sample[minutes], key=int)
        into_hour = {part: 60 * n / len(parts) for n, part in enumerate(parts)}
        rows["start"] += pd.to_timedelta(table[minutes].map(into_hour).fillna(0), unit="min")
    rows["price"] = numbers(dict(zip(table.index, table[column].tolist())), decimal, separator)
    labels = table[[name for name in sample if name != column and name not in times]]
    rows = in_time_order(one_series(rows, labels, timezone))
    return pd.Series(rows["price"].array, pd.DatetimeIndex(rows["start"], name="time"), name=column)


def _check_options(where: object, dayfirst: object, marks: object, timezone: str | None) -> None:
    if where is not None and not isinstance(where, Mapping):
        raise TypeError(f"where must be a dict such as {{'Zone': 'NL'}}, not {where!r}")
    if dayfirst not in (None, True, False):
        raise ValueError(f"dayfirst must be True or False, not {dayfirst!r}")
    if marks not in (None, "start", "end"):
        raise ValueError(f"marks must be 'start' or 'end', not {marks!r}")
    try:
        ZoneInfo(timezone or "UTC")
    except (KeyError, ValueError, TypeError, OSError):
        raise ValueError(f"timezone must be like 'Europe/Berlin', not {timezone!r}") from None


def _select(table: pd.DataFrame, where: Mapping[str, object]) -> pd.DataFrame:
    for name, value in where.items():
        cells = table[columns.find(table, name, "where")]
        wanted = str(value).strip()
        keep = cells == wanted
        table = table[keep if keep.any() else cells.str.casefold() == wanted.casefold()]
        if table.empty:
            raise ValueError(f"where: {name!r} is never {value!r}, only {listing(cells.unique())}")
    return table


def _priced_rows(table: pd.DataFrame, column: str, date: str, hour: str | None) -> pd.DataFrame:
    """Leave out the rows with no price, and notes and totals, which have words for a time."""
    if hour:  # a date may be written only beside its first hour
        above = table[date].where(table[date] != "").ffill().fillna("")
        table = table.assign(**{date: table[date].where(table[hour] == "", above)})
    table = table[~table[column].str.lower().isin(MISSING)]
    when = table[hour].where(table[hour] != "", table[date]) if hour else table[date]
    worded = table.loc[~when.str.contains(r"\d|^$"), column]
    if len(worded) == len(table):
        raise ValueError(f"column: {column!r} holds no prices")
    if len(worded):
        warn(f"left out lines that have words in place of a time: {listing(worded.index)}")
    return table.drop(worded.index)


def _marks_by_name(name: str, in_utc: bool, times: list[str]) -> str | None:
    start, end = columns.says(name, columns.START), columns.says(name, columns.END)
    if start or end:
        return "start" if start else "end"
    # With a second column for the ends, or one in UTC to explain an odd first hour, it is a start.
    beside = columns.END if in_utc else f"{columns.END}|{columns.UTC}"
    is_stamp = name == times[0]
    return "start" if is_stamp and any(columns.says(other, beside) for other in times) else None
