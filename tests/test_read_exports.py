"""Small files modelled on real exports, in exports/. Each invites a wrong reading."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ocolib.datasets import read_graph, read_prices

pytestmark = pytest.mark.filterwarnings("error")

EXPORTS = Path(__file__).parent / "exports"


def edges(graph):
    """Each edge as u-v or u>v, and its weight after a colon."""
    found = set()
    for u, v, weight in graph.edges(data="weight"):
        ends = f"{u}>{v}" if graph.is_directed() else "-".join(sorted((u, v)))
        found.add(ends if weight is None else f"{ends}:{weight:g}")
    return found


@pytest.mark.parametrize(
    ("name", "options", "nodes", "expected"),
    [
        ("grid_lines.csv", {}, 4, "Ash-Brook Brook-Cliff Ash-Cliff Cliff-Dale"),
        ("grid_lines_numbered.csv", {}, 4, "10-11 11-12 12-13 10-13"),
        ("grid_lines_mixed_names.csv", {}, 4, "5-6_low 7-8 6_low-7 5-8"),
        ("branch_resistance.csv", {}, 3, "11-12 12-13 11-13"),
        ("konect_asym.txt", {}, 4, "1>2:0.5 2>1:7.25 2>3:1.5 3>4:2.5 4>1:3.5"),
        ("general.mtx", {}, 5, "1>2:3 2>1:8 2>3:1 3>4:2 4>5:6 5>1:4"),
        ("general.mtx", {"header": True}, 5, "1>2:3 2>1:8 2>3:1 3>4:2 4>5:6 5>1:4"),
        ("isolated.mtx", {}, 7, "1-2:0.5 2-3:1.5 3-4:2.5 4-5:3.5 1-5:4.5"),
        ("gephi_directed.csv", {}, 3, "Ash>Brook:2 Brook>Ash:5 Brook>Cliff:1"),
    ],
)
def test_graphs(name, options, nodes, expected):
    graph = read_graph(EXPORTS / name, **options)
    assert (len(graph), edges(graph)) == (nodes, set(expected.split()))
    assert graph.graph == {}


def test_isolated_nodes_keep_the_files_numbers():
    assert list(nx.isolates(read_graph(EXPORTS / "isolated.mtx"))) == ["6", "7"]


@pytest.mark.parametrize("header", [None, True])
def test_a_table_of_nodes_is_refused(header):
    with pytest.raises(ValueError, match="table of nodes"):
        read_graph(EXPORTS / "gephi_nodes.csv", header=header)


@pytest.mark.parametrize(
    ("name", "options", "first", "step", "count", "mean"),
    [
        ("ends_beside_gmt_end.csv", {}, "2023-06-14", "h", 24, 39.05),
        ("ends_beside_gmt_end.csv", {"timezone": "America/Chicago"}, "2023-06-14", "h", 24, 39.05),
        ("half_hour_codes.csv", {"encoding": "cp932"}, "2022-06-14", "30min", 96, 14.175),
        (
            "two_keys_and_group.csv",
            {"column": "MW", "where": {"NODE": "PINE_1", "LMP_TYPE": "LMP"}},
            *("2022-06-14", "h", 48, 17.875),
        ),
    ],
)
def test_prices(name, options, first, step, count, mean):
    prices = read_prices(EXPORTS / name, **options)
    assert list(prices.index) == list(pd.date_range(first, periods=count, freq=step))
    assert prices.mean() == pytest.approx(mean)


def test_hour_25_is_the_repeated_hour():
    file = EXPORTS / "hour_25_is_the_repeat.csv"
    prices = read_prices(file, "MW", timezone="America/Los_Angeles")
    assert set(prices.index.normalize()) == {pd.Timestamp("2022-11-06")}
    assert list(prices.index.hour) == [0, 1, *range(1, 24)]
    assert list(prices) == list(20 + 1.5 * np.arange(25))
    with pytest.warns(UserWarning, match="timezone="):
        assert read_prices(file, "MW").equals(prices)


def test_the_keys_are_named_and_the_group_is_not():
    with pytest.raises(ValueError, match="where={'NODE': 'PINE_1', 'LMP_TYPE': 'LMP'}") as error:
        read_prices(EXPORTS / "two_keys_and_group.csv", "MW")
    assert "GROUP" not in str(error.value)


def test_a_date_in_the_title_is_refused_without_advice():
    with pytest.raises(ValueError, match="^the rows have no date[^=]*$"):
        read_prices(EXPORTS / "date_in_title.txt")
