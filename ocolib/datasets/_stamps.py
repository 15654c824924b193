"""From cells with a date, a time or both, to each interval's start on the local clock."""

import re

import numpy as np
import pandas as pd

from ..support.checks import warn
from ._clock import CLOCK, is_changing, seconds, zone_with
from ._dates import DATE, dates
from ._names import START, UTC, marks_by_name, says

_ZONE = r"(?:Z|UTC|GMT)?[-+]\d\d?(?::?\d\d)?(?!\d|[-/.]\d\d?[-/.])|Z|UTC"
_TAIL = (
    rf"(?:\s?(?P<zone>{_ZONE}))?(?:\s?[(\[]?(?:[A-Z]{{1,5}}|\w+/\w+|Uhr|h|\*)[)\]]?)?"
    r"(?P<until>\s*(?:[-–—/]|to|bis)\s*\w.*\d.*|\s*[-–—]\s*\d\d?)?"
)
STAMP = re.compile(
    rf"(?:[^\W\d_]{{2,10}}\.?,?\s+)??(?P<date>{DATE})"
    rf"(?:(?:[T\s,_:]+|\s-\s|\sat\s|(?<=\d{{8}}))(?P<clock>{CLOCK}|\d{{4}}|\d{{6}}){_TAIL})?"
)
HOUR = re.compile(rf"(?:(?i:hour|he|hr|h)[\s_]?)?(?P<clock>{CLOCK}|\d{{3,4}})(?:[ab]|\.0)?{_TAIL}")
SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?|1\d{9}(?:000)?(?:\.0)?")  # Excel's days; Unix time

_HOUR = pd.Timedelta(hours=1)


def _split(cells: pd.Series, pattern: re.Pattern[str]) -> pd.DataFrame:
    """The named parts of each cell, which has to match; a part that is absent is empty."""
    parts = []
    for line, cell in cells.items():
        if not (match := pattern.fullmatch(cell)):
            raise ValueError(f"line {line}: {cell!r} in {cells.name!r} is not a date or time")
        parts.append(match.groups(""))
    return pd.DataFrame(parts, cells.index, [*pattern.groupindex], object)


def _spell_serial(cell: str) -> str:
    """Excel's day number or a Unix time, written out as a date."""
    if not SERIAL.fullmatch(cell):
        return cell
    if (days := float(cell.replace(",", "."))) < 1e5:
        return str(np.datetime64("1899-12-30T00:00") + round(days * 1440))
    return f"{np.datetime64(round(int(cell[:10]) / 60), 'm')}Z"


def starts(
    table: pd.DataFrame,
    date: str,
    hour: str | None,
    utc: pd.Series | None,  # which the table is sorted by
    dayfirst: bool | None,
    marks: str | None,
    timezone: str | None,
) -> pd.DataFrame:
    """Each row's ``start`` on the local clock, and its UTC ``offset`` if the file has one."""
    parts = _split(table[date].map(_spell_serial), STAMP)
    calendar = dates({text: n for n, text in parts["date"].drop_duplicates().items()}, dayfirst)
    day = pd.to_datetime(parts["date"].map(calendar)).astype("datetime64[ns]")
    if hour:
        parts = _split(table[hour], HOUR)

    clock, marks = parts["clock"].map(seconds), marks or marks_by_name(hour or date)
    offset = parts["zone"].map({zone: _offset(zone) for zone in parts["zone"].unique()})
    # In 13:00-14:00 the tail is the end of a range, though it is spelled like an offset.
    if ((-offset - clock) % 86400).between(1, 3600).mean() > 0.5 and (offset < 0).any():
        offset, marks = offset * np.nan, "start"
    elif parts["until"].any():
        marks = "start"
    zone = timezone
    if says(hour or date, UTC) and offset.isna().all():
        offset, zone = offset.fillna(0), "UTC"

    if hour and all(map(str.isdigit, parts["clock"].unique())):
        count = parts["clock"].astype(int)
        if count.max() <= 300:  # above that, 2300 is a time of day
            time = _counted(day, count, marks, zone, utc is not None)
            return _on_one_clock(time, offset, timezone)
        clock = parts["clock"].str.zfill(4).map(seconds)
    for line in clock.index[clock.isna()]:
        raise ValueError(f"line {line}: {parts['clock'][line]!r} is not a time of day")

    # Some files close a day with 00:00 where they mean 24:00.
    closing = (clock == 0) & (clock.shift() >= 23 * 3600) & (day == day.shift())
    if closing.sum() > (clock == 0).sum() / 2:
        clock = clock.mask(clock == 0, 86400)
    time = day + pd.to_timedelta(clock, unit="s")
    if marks == "end" if marks else clock.max() == 86400 or _are_ends(time, offset, utc):
        if not zone and utc is not None and marks_by_name(utc.name):
            lag = (time - utc).min() - _step(time) * int(says(utc.name, START))
            zone = {0: "Europe/London", 2: "Europe/Helsinki"}.get(lag / _HOUR)  # else like Berlin
        time, jump = _ends_to_starts(time.dt.ceil("min"), zone)
        time, offset = time + jump * _HOUR, offset + jump * 3600
    return _on_one_clock(time, offset, timezone)


def _offset(zone: str) -> float:
    if not (size := re.search(r"(\d\d?):?(\d\d)?$", zone)):
        return 0 if zone else np.nan
    return (-1 if "-" in zone else 1) * seconds(":".join(size.groups("0")))


def _counted(
    day: pd.Series, count: pd.Series, marks: str | None, zone: str | None, in_order: bool
) -> pd.Series:
    """Starts from hours 0 to 23, or from hours or shorter periods counted from 1."""
    last = count.groupby(day).max()
    per_hour = max(1, round(last.max() / 24))
    if per_hour not in (1, 2, 4, 12) or (per_hour > 1 and (last == 24).sum() > 1):
        raise ValueError("the periods of a day are not all hours, halves, quarters or 5 minutes")
    is_spring = len(last) == count.min() == 1 and zone_with(23, last.index[0])
    if not marks and count.min() > 0 and last.max() < 24 and not is_spring:
        raise ValueError("hour 1 may start or end at 01:00; set marks='start' or marks='end'")
    first = marks == "end" if marks else count.min() > 0
    start = day + (count - first) * _HOUR / per_hour

    # A day numbered 1 to 23 or 1 to 25 counts the hours that pass, not those on the clock.
    lengths = (last + 1 - first) / per_hour
    for date, length in lengths[(lengths == 23) | (lengths > 24)].items():
        periods = count[day == date]
        found = zone_with(length, date, zone)
        if found and periods.nunique() == length * per_hour:
            # Some markets call the repeated hour 25.
            passed = pd.Index(periods.factorize(sort=not in_order)[0]) * _HOUR / per_hour
            midnight = date.tz_localize(found, True, "shift_forward")
            start[periods.index] = (midnight + passed).tz_localize(None)
            if zone is None:
                warn(f"on {date.date()} the clock is taken to change as in {found}; set timezone=")
        elif length > 24:
            raise ValueError(f"line {periods.idxmax()}: {date.date()} has no period {last[date]}")
    return start


def _step(time: pd.Series) -> pd.Timedelta:
    return min([_HOUR, *time.drop_duplicates().sort_values().diff().mode()])


def _are_ends(time: pd.Series, offset: pd.Series, utc: pd.Series | None) -> bool:
    """Whether times under a header that doesn't say so mark the ends of their intervals."""
    step, utc_marks = _step(time), None
    if utc is not None:
        offset, utc_marks = (time - utc).dt.total_seconds(), marks_by_name(utc.name)
    if utc_marks and step < _HOUR / 2:  # clocks differ by whole half-hours
        return (offset.iloc[0] % 1800 == 0) == (utc_marks == "end")
    first, last = (t - t.normalize() for t in (time.min(), time.max()))
    whole_days = first == step and not last
    if utc_marks == "end":
        if whole_days or not first:
            return whole_days
    elif not whole_days or offset[time.idxmin()] == step.total_seconds():  # whole days of UTC
        return False
    advice = "set marks='end' if they are, or else marks='start'"
    if step == _HOUR or not whole_days:
        raise ValueError(f"the times may be the ends of intervals; {advice}")
    warn(f"times that run to midnight are read as the ends of intervals; {advice}")
    return True


def _ends_to_starts(end: pd.Series, zone: str | None) -> tuple[pd.Series, pd.Series]:
    """Each interval's start, and the hours by which the clock went back during it."""
    days = end.groupby(day := (end - pd.Timedelta(seconds=1)).dt.normalize())
    # A file may change from hours to quarters, so each day has its own step.
    start = end - day.map(days.agg(_step).where(days.nunique() > 2, _step(end)))
    after_gap = start[~(start - _HOUR).isin(start)]
    jumped = start.isin([t for t in after_gap.unique() if is_changing(23, t, zone)])
    again = end.duplicated("first" if end.iloc[0] <= end.iloc[-1] else "last")
    again &= end.dt.minute == 0
    fell = again & end.isin([t for t in end[again].unique() if is_changing(25, t, zone)])
    return start, fell.astype(int) - jumped


def _on_one_clock(time: pd.Series, offset: pd.Series, timezone: str | None) -> pd.DataFrame:
    """Move times with offsets to `timezone`, or check that they already share a clock."""
    if offset.notna().any():
        if offset.hasnans:
            raise ValueError(f"line {offset.isna().idxmax()} has no UTC offset, but others do")
        utc = time - pd.to_timedelta(offset, unit="s")
        changes = utc.sort_values()[lambda times: offset[times.index].diff().fillna(0) != 0]
        if timezone:
            time = utc.dt.tz_localize("UTC").dt.tz_convert(timezone).dt.tz_localize(None)
            offset = (time - utc).dt.total_seconds()
        elif np.ptp(offset) > 3600 or (changes.diff() < pd.Timedelta(days=7)).any():
            raise ValueError(f"line {changes.index[0]} is on another clock; choose a timezone=")
    return pd.DataFrame({"start": time, "offset": offset})
