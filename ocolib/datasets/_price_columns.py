"""Which columns of a table hold the time and the price, by their cells and their names."""

import re

import pandas as pd

from ._clock import seconds
from ._names import END, START, UTC, ZONE, listing, says
from ._numbers import MISSING, is_counter, is_number, mostly
from ._stamps import HOUR, SERIAL, STAMP

Sample = dict[str, list[str]]

# Patterns for a column's name, as `says` reads it.
_INDEX = "^(column 1|x|no|nr)$"  # from pandas or R
_EDITED = r"creat|updat|publi|modif|export"
_TIME = r"time|date|datum|stamp|start|\bend|zeit|\b(mtu|ts|utc|hour|day)\b"
_HOUR = (
    r"hour(?!ly)|period|stunde|\b(hr|he|hb|h|hora|heure|ora|uur|time"
    r"|tid|tijd|zeit|uhrzeit|timme|tunti|godzina|hodina)\b"
)
_PRICE = r"pri[cxsj]|pre[ciz]|hinta|cena|lb?mp|rrp|[€$£]|\b(eur|usd|gbp)\b|(/|per) ?[km] ?wh"
_QUANTITY = r"demand|load|volum|quantity|consum|generation|temperature|\b[kmg] ?wh?\b"
_LABEL = (
    r"\b(p?t?id|version|flag|dst|unnamed)\b|^(year|month|week|weekday|day|index|interval|sequence)$"
)


def samples(table: pd.DataFrame) -> Sample:
    """Some different cells from all along each column, leaving out the empty columns."""
    found = {name: [c for c in table[name].unique() if c.lower() not in MISSING] for name in table}
    return {name: c[:100] + c[100 :: len(c) // 300 + 1] for name, c in found.items() if c}


def date_columns(sample: Sample) -> list[str]:
    spelled = [name for name in sample if mostly(sample[name], STAMP.fullmatch)]
    named = r"\b(date|dt)$" if spelled else _TIME
    serial = [n for n in sample if says(n, named) and mostly(sample[n], SERIAL.fullmatch)]
    return ([n for n in spelled if not says(n, _PRICE + r"|\bp?t?id\b")] or spelled) + serial


def hour_columns(sample: Sample) -> list[str]:
    """Columns of times of day, and those that count a day's hours or periods."""
    periods = {46, 48, 50, 92, 96, 100, 288} - {len(sample[n]) for n in date_columns(sample)}
    return [
        name
        for name, cells in sample.items()
        if not says(name, _PRICE + "|real.?time") and mostly(cells, _is_hour)
        if mostly(cells, re.compile(r"\d:\d\d|\d\s*[-–]\s*\d|\d\s?[AP]M").search)
        or says(name, _HOUR)
        or (is_counter(cells) and len(cells) in {23, 24, 25, *periods} and not says(name, ZONE))
    ]


def _is_hour(cell: str) -> object:
    match = not STAMP.fullmatch(cell) and HOUR.fullmatch(cell)
    return match and (match["clock"].isdigit() or seconds(match["clock"]) % 300 == 0)


def time_columns(sample: Sample, time: str | None) -> tuple[str, str | None]:
    """The column of dates, and that of hours if they stand apart. Local starts are preferred."""
    dated, hours = date_columns(sample), hour_columns(sample)
    if time in sample:
        dated, hours = (dated, [time]) if mostly(sample[time], _is_hour) else ([time], hours)
    if not dated:
        serial = [name for name in sample if all(map(SERIAL.fullmatch, sample[name]))]
        hint = f"; for Excel or Unix times, set time=: {listing(serial)}" if serial else ""
        raise ValueError(f"the rows have no date, and one in a title is not read{hint}")

    def rank(name: str) -> tuple[bool, ...]:
        return _in_utc(name, sample), says(name, END), not says(name, START + "|local")

    def key(name: str) -> tuple[bool, ...]:
        if _has_clock(sample[name]):
            return False, *rank(name), False
        return (False, rank(hour)[0] or says(name, UTC), *rank(hour)[1:], True) if hour else (True,)

    hour = min(hours, key=rank, default=None)
    keys = {name: key(name) for name in [n for n in dated if not says(n, _EDITED)] or dated}
    date, *rivals = best = [name for name in keys if keys[name] == min(keys.values())]
    for rival in rivals:  # with no header, a column that runs one ahead has the ends
        has_ends = date.startswith("column ") and sample[date][1:3] == sample[rival][:2]
        if sample[rival] != sample[date] and not has_ends:
            raise ValueError(f"several columns hold times; choose with time=: {listing(best)}")
    return date, None if _has_clock(sample[date]) else hour


def _in_utc(name: str, sample: Sample) -> bool:
    return says(name, UTC) or all(re.search(r"(Z|[-+]00:00|^\D+)$", c) for c in sample[name])


def utc_column(table: pd.DataFrame, sample: Sample, local: list[str]) -> str | None:
    """A column that gives each of the `local` times in UTC too; of two, that of the starts."""
    found = [
        name
        for name in date_columns(sample)
        if _in_utc(name, sample) and not _in_utc(local[-1], sample) and not says(name, _EDITED)
        if table[name].nunique() >= table.groupby(local).ngroups
        if all(map(STAMP.fullmatch, table[name]))
    ]
    return min(found, key=lambda name: says(name, END), default=None)


def _has_clock(cells: list[str]) -> bool:
    clocks = {seconds(match["clock"] or "") for cell in cells if (match := STAMP.fullmatch(cell))}
    return any(clocks) if clocks else {*map(len, cells)} != {5}  # Excel's whole days


def price_column(sample: Sample, times: list[str]) -> str:
    """The one column of numbers that is not plainly something else."""
    free = [n for n in sample if n not in times and any(map(is_number, sample[n]))]
    numeric = [n for n in free if mostly(sample[n]) or says(n, _PRICE)]
    named = [name for name in numeric if says(name, _PRICE)]
    labels = [n for n in numeric if says(n, _LABEL) or (named and is_counter(sample[n]))]
    labels += [n for n in numeric if says(n, _INDEX) and "".join(sample[n]).isdigit()]
    prices = [n for n in numeric if n in named or n not in labels]
    # Beside a plain "West", a "Load zone" may be a price too; beside a "Price", it is not.
    if named or len(prices) == 1:
        prices = [n for n in prices if n in named or not says(n, _QUANTITY)]
    if not numeric:
        raise ValueError("found no column of prices")
    if len(prices) != 1:
        doubt = "several columns may be" if prices else "no column is called"
        raise ValueError(f"{doubt} the price; choose with column=: {listing(prices or numeric)}")
    return prices[0]


def minutes_column(sample: Sample) -> str | None:
    """A column that divides the hour: minutes, or intervals counted from 1."""
    for name, cells in sample.items():
        if says(name, "minute|interval|quarter") and (n := len(cells)) in (2, 4, 12):
            values = {int(cell) for cell in cells if cell.isdecimal()}
            if values in ({*range(1, n + 1)}, {*range(0, 60, 60 // n)}):
                return name
    return None
