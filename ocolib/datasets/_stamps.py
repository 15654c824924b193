"""From cells that hold a date, a time or both, to the start of each interval on the local clock."""

import re

import numpy as np
import pandas as pd

from ocolib.datasets._clock import CLOCK, is_repeated, seconds, zone_with
from ocolib.datasets._dates import DATE, dates
from ocolib.support.checks import warn

_ZONE = r"(?:Z|UTC|GMT)?[-+]\d\d?(?::?\d\d)?(?!\d|[-/.]\d\d?[-/.])|Z|UTC"
_TAIL = (
    rf"(?:\s?(?P<zone>{_ZONE}))?(?:\s?[(\[]?(?:[A-Z]{{1,5}}|\w+/\w+|Uhr|h|\*)[)\]]?)?"
    r"(?P<until>\s*(?:[-–—/]|to|bis)\s*\w.*\d.*|\s*[-–—]\s*\d\d?)?"
)
STAMP = re.compile(
    rf"(?:[^\W\d_]{{2,10}}\.?,?\s+)??(?P<date>{DATE})"
    rf"(?:(?:[T\s,_:]+|\s-\s|\sat\s|(?<=\d{{8}}))(?P<clock>{CLOCK}|\d{{4}}|\d{{6}}){_TAIL})?"
)
HOUR = re.compile(rf"(?:(?i:hour|he|hr|h)[\s_]?)?(?P<clock>{CLOCK}|\d{{3,4}})[ab]?{_TAIL}")
SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?|1\d{9}(?:000)?(?:\.0)?")  # Excel's days; Unix time

_HOUR = pd.Timedelta(hours=1)


def split(cells: pd.Series, pattern: re.Pattern[str]) -> pd.DataFrame:
    """The named parts of each cell, which has to match; a part that is absent is empty."""
    parts = []
    for line, cell in zip(cells.index.tolist(), cells.tolist()):
        if not (match := pattern.fullmatch(cell)):
            raise ValueError(f"line {line}: {cell!r} in {cells.name!r} is not a date or time")
        parts.append(match.groups(""))
    return pd.DataFrame(parts, index=cells.index, columns=list(pattern.groupindex), dtype=object)


def spell_serials(cells: pd.Series) -> pd.Series:
    """Excel's day numbers and Unix times, written out as dates."""
    serial = cells[[bool(SERIAL.fullmatch(cell)) for cell in cells]]
    value = serial.str.replace(",", ".").astype(float)
    unix = np.select([value < 1e5, value < 1e10], [(value - 25569) * 86400, value], value / 1000)
    text = np.datetime_as_string(np.round(unix / 60).astype("int64").astype("datetime64[m]"))
    spelled = pd.Series(np.char.add(text, np.where(value < 1e5, "", "Z")), serial.index, object)
    return cells.where(~cells.index.isin(serial.index), spelled)


def starts(
    stamps: pd.Series,
    hours: pd.Series | None,
    *,
    dayfirst: bool | None,
    marks: str | None,
    timezone: str | None,
    in_utc: bool,
) -> pd.DataFrame:
    """Each row's ``start`` on the local clock, and its UTC ``offset`` where the file has one."""
    parts = split(stamps, STAMP)
    first_lines = parts["date"].drop_duplicates()
    calendar = dates(dict(zip(first_lines, first_lines.index)), dayfirst)
    day = pd.to_datetime(parts["date"].map(calendar)).astype("datetime64[ns]")
    if hours is not None:
        parts = split(hours, HOUR)

    clock = parts["clock"].map(seconds)
    offset = parts["zone"].map({zone: _offset(zone) for zone in parts["zone"].unique()})
    # In 13:00-14:00 the tail is the end of a range, though it is spelled like an offset.
    if ((-offset - clock) % 86400).between(1, 3600).mean() > 0.5 and (offset < 0).any():
        offset, marks = offset * np.nan, "start"
    elif parts["until"].any():
        marks = "start"
    if in_utc and offset.isna().all():
        offset = offset.fillna(0)

    if hours is not None and all(map(str.isdigit, parts["clock"].unique())):
        count = parts["clock"].astype(int)
        if count.max() <= 300:  # above that, 2300 is a time of day
            zone = "UTC" if in_utc else timezone
            return _on_one_clock(_counted(day, count, marks, zone), offset, timezone)
        clock = parts["clock"].str.zfill(4).map(seconds)
    if clock.isna().any():
        line = clock.isna().idxmax()
        raise ValueError(f"line {line}: {parts['clock'][line]!r} is not a time of day")

    # Some files close a day with 00:00 where they mean 24:00.
    closing = (clock == 0) & (clock.shift() >= 23 * 3600) & (day == day.shift())
    if closing.sum() > (clock == 0).sum() / 2:
        clock = clock.mask(clock == 0, 86400)
    time = day + pd.to_timedelta(clock, unit="s")
    if marks == "end" or (marks is None and _look_like_ends(time, clock, offset)):
        time = _ends_to_starts(time, timezone)
    return _on_one_clock(time, offset, timezone)


def _offset(zone: str) -> float:
    if not zone:
        return np.nan
    size = re.search(r"(\d\d?):?(\d\d)?$", zone)
    return (-1 if "-" in zone else 1) * seconds(":".join(size.groups("0"))) if size else 0.0


def _counted(day: pd.Series, count: pd.Series, marks: str | None, zone: str | None) -> pd.Series:
    """Starts from hours 0 to 23, or from hours or shorter periods counted from 1."""
    last = count.groupby(day).max()
    per_hour = max(1, round(last.max() / 24))
    if per_hour not in (1, 2, 4, 12) or (per_hour > 1 and (last == 24).sum() > 1):
        raise ValueError("the periods of a day are not all hours, halves, quarters or 5 minutes")
    if marks is None:
        from_zero, to_midnight = count.min() == 0, count.max() >= 24
        if from_zero == to_midnight and per_hour == 1 and not _is_short_day(day, count):
            raise ValueError(
                f"the hours run from {count.min()} to {count.max()}, so hour 1 may start or end"
                " at 01:00; set marks='start' or marks='end'"
            )
        marks = "start" if from_zero else "end"
    first = int(marks == "end")
    elapsed = (count - first) * (_HOUR / per_hour)
    start = day + elapsed

    # A day numbered 1 to 23 or 1 to 25 counts the hours that pass, not those on the clock.
    lengths = (last + 1 - first) / per_hour
    for date, length in lengths[(lengths == 23) | (lengths > 24)].items():
        rows = day == date
        found = zone_with(int(length), date, zone) if length in (23, 25) else None
        if found and count[rows].nunique() == length * per_hour:
            start[rows] = (
                date.tz_localize(found, True, "shift_forward") + elapsed[rows]
            ).dt.tz_localize(None)
            if zone is None:
                warn(
                    f"{date:%Y-%m-%d} has {length:g} numbered hours, and its clock change is"
                    f" placed as in {found}; set timezone= to confirm or correct that"
                )
        elif length > 24:
            line = count[rows].idxmax()
            raise ValueError(f"line {line}: {date:%Y-%m-%d} has no hour or period {count[line]}")
    return start


def _is_short_day(day: pd.Series, count: pd.Series) -> bool:
    return day.nunique() == 1 and count.min() == 1 and bool(zone_with(23, day.iloc[0]))


def _step(time: pd.Series) -> pd.Timedelta:
    gaps = time.drop_duplicates().sort_values().diff().dropna()
    return min(gaps.mode().min(), _HOUR) if len(gaps) else _HOUR


def _look_like_ends(time: pd.Series, clock: pd.Series, offset: pd.Series) -> bool:
    """Whether times under a header that doesn't say so mark the ends of their intervals."""
    if (clock == 86400).any():
        return True
    first, last, step = time.min(), time.max(), _step(time)
    if first - first.normalize() != step or last != last.normalize():
        return False
    if offset[time.idxmin()] == step.total_seconds():  # whole days of UTC
        return False
    doubt = f"the times run from {first:%H:%M} to midnight, as the ends of intervals do"
    if step == _HOUR:
        raise ValueError(f"{doubt}; set marks='end' if they are, or else marks='start'")
    warn(f"{doubt}, and are read so; set marks='end' to confirm that, or else marks='start'")
    return True


def _ends_to_starts(end: pd.Series, timezone: str | None) -> pd.Series:
    end = end.dt.ceil("min")
    day = (end - pd.Timedelta(seconds=1)).dt.normalize()
    # A file may change from hours to quarters, so each day has its own step.
    steps = end.groupby(day).agg(_step).where(end.groupby(day).nunique() > 2, _step(end))
    start = end - day.map(steps)
    # The interval that ends as the clock jumps from 02:00 to 03:00 began before the jump.
    after_gap = start[(start.dt.hour == 2) & ~(start - _HOUR).isin(start)]
    jumped = [line for line, time in after_gap.items() if zone_with(23, time)]
    # And the one that ends as it falls back from 03:00 to 02:00 began before 03:00.
    again = end.duplicated("first" if end.iloc[0] <= end.iloc[-1] else "last") & (
        end.dt.minute == 0
    )
    fell = end.isin([time for time in end[again].unique() if is_repeated(time, timezone)]) & again
    return start.mask(start.index.isin(jumped), start - _HOUR).mask(fell, start + _HOUR)


def _on_one_clock(time: pd.Series, offset: pd.Series, timezone: str | None) -> pd.DataFrame:
    """Move times with offsets to `timezone`, or check that they already share a clock."""
    if offset.notna().any():
        if offset.isna().any():
            raise ValueError(f"line {offset.isna().idxmax()} has no UTC offset, but others do")
        utc = time - pd.to_timedelta(offset, unit="s")
        if timezone:
            time = utc.dt.tz_localize("UTC").dt.tz_convert(timezone).dt.tz_localize(None)
            offset = (time - utc).dt.total_seconds()
        else:
            utc = utc.sort_values()
            changes = utc[offset[utc.index].diff().fillna(0) != 0]
            if np.ptp(offset) > 3600 or (changes.diff() < pd.Timedelta(days=7)).any():
                raise ValueError(
                    f"line {changes.index[0]}: the UTC offset changes, and not as summer time"
                    " does; choose one clock, as in timezone='Europe/Berlin'"
                )
    return pd.DataFrame({"start": time, "offset": offset})
