"""The real data that come with the course. data/README.md gives their origin and licences."""

import csv
import datetime
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from .._resources import DATA
from ..support.checks import one_of


class Sessions(NamedTuple):
    """One day's visits to a car park, one entry for each car.

    Attributes
    ----------
    arrival, departure : ndarray
        Local hours since midnight: 7.5 is half past seven.
    kwh : ndarray
        The energy that the car took.
    """

    arrival: np.ndarray
    departure: np.ndarray
    kwh: np.ndarray


def dutch_prices(year: int = 2022) -> np.ndarray:
    """Dutch day-ahead electricity prices in EUR/MWh, on the local clock.

    Parameters
    ----------
    year : int
        From 2015 to 2023. The data begin on 5 January 2015 and end on 30 September 2023.

    Returns
    -------
    ndarray of shape (days, 24)
    """
    years = _rows_by_start("dutch_prices_by_day.csv", len("2022"))
    if str(year) not in years:
        raise ValueError(f"year must be an integer from {min(years)} to {max(years)}, not {year!r}")
    return np.array([row[1:] for row in years[str(year)]], dtype=float)


def dutch_prices_file() -> Path:
    """The Dutch prices of 2022 as an ordinary CSV file, to try `read_prices` on."""
    return DATA / "dutch_prices_2022.csv"


def charging_sessions(day: str | datetime.date = "2019-06-12") -> Sessions:
    """The cars that came, charged and left on one day at the Jet Propulsion Laboratory.

    Parameters
    ----------
    day : str or date
        A day of June 2019, as ``"2019-06-12"``. Weekends have very few cars.
    """
    days = _rows_by_start("jpl_sessions.csv", len("2019-06-12"))
    if str(day) not in days:
        raise ValueError(f"day must be one with sessions, not {day!r}: {', '.join(days)}")
    _, arrivals, departures, kwh = zip(*days[str(day)])
    return Sessions(_hours(arrivals), _hours(departures), np.array(kwh, dtype=float))


def backbones() -> list[str]:
    """The names that `backbone` and `backbone_file` take."""
    return sorted(path.stem for path in (DATA / "backbones").glob("*.gml"))


def backbone_file(name: str) -> Path:
    """The GML file of a backbone network, to try `read_graph` on."""
    one_of("name", name, *backbones())
    return DATA / "backbones" / f"{name}.gml"


def backbone(name: str) -> nx.Graph:
    """A real, connected backbone network; each named node has a ``pos``, (longitude, latitude).

    Parameters
    ----------
    name : str
        One of `backbones()`, such as ``"abilene"`` or ``"germany50"``.
    """
    graph = nx.read_gml(backbone_file(name))
    for node in graph.nodes.values():
        node["pos"] = (node.pop("lon"), node.pop("lat"))
    return graph


@cache
def _rows_by_start(file: str, characters: int) -> dict[str, list[list[str]]]:
    """The rows of a shipped table, grouped by the first characters of their date."""
    rows = csv.reader((DATA / file).read_text(encoding="utf-8").splitlines()[1:])
    return {key: [*group] for key, group in groupby(rows, lambda row: row[0][:characters])}


def _hours(clock_times: tuple[str, ...]) -> np.ndarray:
    return np.array([time.split(":") for time in clock_times], dtype=float) @ [1, 1 / 60, 1 / 3600]
