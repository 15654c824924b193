"""Times of day, and the days on which clocks change."""

import re
from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

CLOCK = r"\d\d?(?:[:.h]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?)?(?:\s?[AaPp]\.?[Mm]\b\.?)?"
NIGHT = (23, 0, 1, 2, 3)  # the hours that some country skips or repeats

# One zone for each calendar of summer time; the first that fits a day is assumed.
_ZONES = (
    "Europe/Berlin America/New_York Australia/Sydney Pacific/Auckland America/Mexico_City"
    " America/Santiago America/Sao_Paulo Asia/Jerusalem Africa/Cairo"
).split()


@cache
def seconds(clock: str) -> float:
    """Seconds since midnight of 13:30, 1:30 PM, 1330 or 24:00; NaN if there is no such time."""
    hour, minute, second, *_ = *map(int, re.findall(r"\d\d?", clock)), 0, 0, 0
    if half := re.search(r"([ap])\.?m", clock.lower()):
        hour = hour % 12 + (12 if half[1] == "p" or hour > 12 else 0)
    total = 3600 * hour + 60 * minute + second
    return total if max(minute, second) < 60 and total <= 86400 else float("nan")


def zone_with(hours: int, day: datetime, timezone: str | None = None) -> str | None:
    """A time zone in which this day has 23 or 25 `hours`, if there is one."""
    for name in [timezone] if timezone else _ZONES:
        start = datetime(day.year, day.month, day.day, tzinfo=ZoneInfo(name))
        if (start + timedelta(days=1)).timestamp() - start.timestamp() == 3600 * hours:
            return name
    return None


def is_changing(hours: int, time: datetime, timezone: str | None) -> bool:
    """Whether the clock skips this time on a day of 23 `hours`, or repeats it on one of 25."""
    zone = ZoneInfo(zone_with(hours, time, timezone) or "UTC")
    first = datetime(*time.timetuple()[:4], tzinfo=zone)
    return first.utcoffset() != first.replace(fold=1).utcoffset()
