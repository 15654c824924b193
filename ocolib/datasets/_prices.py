"""Read a file of electricity prices, as markets and spreadsheets write them."""

import re
from collections.abc import Mapping
from typing import Literal
from zoneinfo import ZoneInfo

import pandas as pd

from ..support.checks import instance, warn
from . import _price_columns as columns
from ._files import MAX_MEGABYTES, Source, check_option, decode, read_bytes
from ._names import END, TOTAL, find, folded, listing, marks_by_name, says
from ._numbers import MISSING, numbers
from ._price_table import first_dated_row, price_table
from ._repeats import one_series
from ._rows import WORKBOOK, find_separator, sheet_rows, text_rows
from ._stamps import starts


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
    instance("where", where := where or {}, Mapping, "a dict such as {'Zone': 'NL'}")
    check_option("dayfirst", dayfirst, True, False)
    check_option("marks", marks, "start", "end")
    try:
        ZoneInfo(timezone or "UTC")
    except (KeyError, ValueError, TypeError, OSError):
        raise ValueError(f"timezone must be like 'Europe/Berlin', not {timezone!r}") from None
    content = read_bytes(path, max_megabytes)
    if content.startswith(WORKBOOK):
        cells, separator = sheet_rows(content, sheet, max_megabytes, first_dated_row), ""
    else:
        text = decode(content, encoding)
        if re.match(r'\s*(<[^>]+>\s*<|[{\[]\s*["{\[])', text):
            raise ValueError("JSON, XML and HTML are not read")
        cells = text_rows(text, separator := find_separator(text))

    table = _select(price_table(cells), where)
    sample = columns.samples(table)
    date, hour = columns.time_columns(sample, time and find(table, time, "time"))
    minutes = hour and columns.minutes_column(sample)
    local = [name for name in (date, minutes, hour) if name]
    times = [*local, *columns.date_columns(sample), *columns.hour_columns(sample)]
    column = find(table, column, "column") if column else columns.price_column(sample, times)
    table = _priced_rows(table, column, date, hour)

    utc, in_utc = None, columns.utc_column(table, sample, local)
    if in_utc and timezone and marks_by_name(in_utc) and not time:
        date, hour, minutes, marks = in_utc, None, None, None
    elif in_utc:
        utc = starts(table, in_utc, None, None, dayfirst, "start", None)["start"].rename(in_utc)
        table = table.loc[utc.sort_values(kind="stable").index]
    elif not (hour or says(date, END)) and any(says(name, END) for name in times):
        marks = marks or "start"
    rows = starts(table, date, hour, utc, dayfirst, marks, timezone)
    if minutes and not rows["start"].dt.minute.any():
        parts = sorted(sample[minutes], key=int)
        share = table[minutes].map({part: n / len(parts) for n, part in enumerate(parts)})
        rows["start"] += pd.to_timedelta(60 * share.fillna(0), "min")
    rows["price"] = pd.Series(numbers(table[column].to_dict(), decimal, separator))
    labels = table[[name for name in sample if name not in (column, *times)]]
    rows = one_series(rows, labels, dict(where), timezone)
    return pd.Series(rows["price"].array, pd.DatetimeIndex(rows["start"], name="time"), name=column)


def _select(table: pd.DataFrame, where: Mapping[str, object]) -> pd.DataFrame:
    for name, value in where.items():
        cells = table[find(table, name, "where")]
        table = table[cells.isin([c for c in cells.unique() if folded(c) == folded(str(value))])]
        if table.empty:
            raise ValueError(f"where: {name!r} is never {value!r}, only {listing(cells.unique())}")
    return table


def _priced_rows(table: pd.DataFrame, column: str, date: str, hour: str | None) -> pd.DataFrame:
    """Leave out the rows with no price, and notes and totals, which have words for a time."""
    when, is_total = table[date], table.iloc[:, 0].str.fullmatch(TOTAL) & (table[date] == "")
    if hour:  # a date may be written only beside its first hour
        table = table.assign(**{date: when.mask(when == "").ffill().fillna("")})
        when = when.where(table[hour] == "", table[hour])
    priced = ~table[column].str.lower().isin(MISSING)
    worded = priced & (is_total | ~when.str.contains(r"\d|^$"))
    if worded.equals(priced):
        raise ValueError(f"column: {column!r} holds no prices")
    if worded.any():
        warn(f"left out lines that have words in place of a time: {listing(table.index[worded])}")
    return table[priced & ~worded]
