"""Find the table among a price file's rows: its header, and one row for each interval."""

import re
from itertools import islice
from statistics import mode

import pandas as pd

from ._numbers import is_number
from ._rows import Rows, as_table
from ._stamps import HOUR, SERIAL, STAMP

_YMD = re.compile(r"(19|20)\d\d [01]?\d [0-3]?\d")


def price_table(rows: Rows) -> pd.DataFrame:
    """A table of text, indexed by line number."""
    rows = _join_year_month_day(rows)
    if not (found := first_dated_row(rows)):
        raise ValueError(
            "found no rows with both a date, such as 2024-01-31, and a price;"
            " if the dates run along the top, transpose the table"
        )
    first, place = found
    last, header = _header(rows, first, place)
    body = {n: r for n, r in rows.items() if n > last and r != header and r[0][:1] != "#"}
    table = as_table(header or [""] * len(rows[first]), body)
    return _one_row_an_hour(table, header) if _names_hours(header) else table


def first_dated_row(rows: Rows) -> tuple[int, int] | None:
    """The line of the first row with a date and a number, and the place of its date."""
    for pattern in (STAMP, SERIAL):
        dated = (
            (line, place)
            for line, row in rows.items()
            for place in [n for n, cell in enumerate(row) if pattern.fullmatch(cell)][:1]
            if any(map(is_number, row[:place] + row[place + 1 :]))
        )
        if sample := list(islice(dated, 100)):
            usual = mode(place for _, place in sample)
            return next(found for found in sample if found[1] == usual)
    return None


def _header(rows: Rows, first: int, place: int) -> tuple[int, list[str]]:
    """The last row of names above the `first` line of data, if any, and its line."""
    found = {
        line: [" ".join(cell.lstrip("#").split()) for cell in row]
        for line, row in rows.items()
        if line < first and any(row[1:]) and len(row) > place and not STAMP.fullmatch(row[place])
    }
    wordy = [n for n, row in found.items() if _names_hours(row) or not any(map(is_number, row))]
    if not found:
        return first - 1, []
    line = max(wordy or found)
    header, upper = found[line], found.get(line - 1, [])
    is_units = re.fullmatch(r"[(\[].*[)\]]|-?", header[place])
    if is_units and len(upper) == len(header) and upper[place]:
        header = [f"{name} {unit}".strip() for name, unit in zip(upper, header)]
    return line, header


def _names_hours(header: list[str]) -> bool:
    hours = {int(re.findall(r"\d+", name)[0]) for name in header if HOUR.fullmatch(name)}
    return hours >= set(range(1, 24))


def _one_row_an_hour(table: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Unfold a table with a row for each day and a column for each hour."""
    hours = {column: name for column, name in zip(table, names) if HOUR.fullmatch(name)}
    totals = [n for n in table if re.match("(?i)av|mean|min|max|sum|total|base|(off.?)?peak", n)]
    long = table.drop(columns=[*hours, *totals]).loc[table.index.repeat(len(hours))]
    long["hour"] = list(hours.values()) * len(table)
    long["price"] = table[list(hours)].to_numpy().ravel()
    long.index = [f"{line}, {hour!r}" for line in table.index for hour in hours]
    return long.astype(object)


def _join_year_month_day(rows: Rows) -> Rows:
    """Make one cell of a date that fills three, if no cell holds a whole one."""
    sample = list(islice(rows.values(), 200))
    found = [n for r in sample for n in range(len(r) - 3) if _YMD.fullmatch(" ".join(r[n : n + 3]))]
    if len(found) <= sum(any(map(STAMP.fullmatch, row)) for row in sample):
        return rows
    at = found[-1]
    return {
        n: [*r[:at], "-".join(r[at : at + 3]).strip("-"), *r[at + 3 :]] for n, r in rows.items()
    }
