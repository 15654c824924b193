"""Dates as people write them, and which of day and month comes first."""

import re
from datetime import date
from itertools import pairwise

from ..support.checks import warn

_WORD = r"[^\W\d_]{2,12}"
DATE = (
    r"\d{4}[-/.年] ?\d\d?[-/.月] ?\d\d?[.日]?"
    r"|\d\d?[-/.] ?\d\d?[-/.] ?(?:\d{4}|\d\d)\.?"
    rf"|\d\d?(?:st|nd|rd|th|er)?[-/. ]*(?:de )?{_WORD}[-/., ]*(?:de )?(?:\d{{4}}|\d\d)"
    rf"|{_WORD}[-. ]+\d\d?(?:st|nd|rd|th)?[-, ]+\d{{4}}"
    rf"|\d{{4}}[-/ ]{_WORD}[-/ ]\d\d?"
    r"|(?:19|20)\d\d[01]\d[0-3]\d"
)

# How the months begin in English, German, Dutch, French, Spanish, Italian and the Nordic languages.
_MONTHS = (
    "jan|jän|ene|gen feb|fév|fev mar|mär|mrz|maa|mrt apr|avr|abr may|mai|mei|maj|mag jun|juin|giu"
    " jul|juil|lug aug|aoû|aou|ago sep|set oct|okt|ott|out nov dec|dez|déc|dic|des"
).split()


def dates(spellings: dict[str, int], dayfirst: bool | None) -> dict:
    """The date of each spelling; `spellings` gives a line on which each stands.

    One order of day and month has to fit the whole column. Where both do, the one that gives
    consecutive days wins, and failing that a date with dots has its day first.
    """
    orders = {None: ["dmy", "mdy", "ymd"], True: ["dmy"], False: ["mdy"]}[dayfirst]
    readings: dict = {order: {text: _date(text, order) for text in spellings} for order in orders}
    fitting = [order for order in orders if all(readings[order].values())]
    likely = [order for order in fitting if _consecutive({*readings[order].values()})]
    likely = likely or [order for order in fitting if order != "ymd"]
    if not likely:
        failures = ([text for text in spellings if not readings[o][text]] for o in orders[:2])
        text = min(failures, key=len)[0]
        raise ValueError(f"line {spellings[text]}: {text!r} is not a date, or swaps day and month")

    chosen = readings[likely[0]]
    rivals = [order for order in fitting if order != "ymd" and readings[order] != chosen]
    if rivals and not (likely[0] == "dmy" and all("." in text for text in spellings)):
        rival = readings[rivals[0]]
        text = next(text for text in spellings if rival[text] != chosen[text])
        doubt = f"{text!r} may be {chosen[text]} or {rival[text]}; set dayfirst=True or False"
        if rivals[0] in likely:
            raise ValueError(f"line {spellings[text]}: {doubt}")
        if all(day.day == 1 for day in rival.values()):
            warn(f"the dates are read as consecutive days, but {doubt}")
    return chosen


def _consecutive(days: set[date]) -> bool:
    gaps = [(later - earlier).days for earlier, later in pairwise(sorted(days))]
    return gaps.count(1) > len(gaps) / 2


def _date(text: str, order: str) -> date | None:
    """`order` matters only if the spelling leaves it open."""
    fields = re.findall(r"\d+", text)
    if len(fields) == 1:
        fields = [text[:4], text[4:6], text[6:]]
    elif len(fields) == 2:
        words = re.findall(r"[^\W\d_]{3,}", text.lower())
        months = [n for word in words for n, name in enumerate(_MONTHS, 1) if re.match(name, word)]
        fields, order = [fields[0], months[0] if months else 0, fields[1]], "dmy"
    if len(fields[0]) == 4:
        order = "ymd"
    year, month, day = (int(fields[order.index(letter)]) for letter in "ymd")
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return date(year, month, day) if 1900 < year < 2200 else None
    except ValueError:
        return None
