"""The line that a checked inequality prints, and when it raises."""

import numpy as np
import pytest

from ocolib.display import holds


@pytest.mark.parametrize(
    ("left", "right", "line"),
    [
        (
            np.linspace(0, 0.78, 10_000),
            1,
            "(5) holds in all 10,000 cases; the tightest uses 78% of its bound",
        ),
        (1, 4, "(5) holds; it uses 25% of its bound"),
        (0.9999, 1, "(5) holds; it uses 99% of its bound"),
        (12, 11_139, "(5) holds; it uses under 1% of its bound"),
        ([0, 1], [0, 2], "(5) holds in all 2 cases; the tightest uses 50% of its bound"),
        ([1, 2 + 1e-12], 2, "(5) holds in all 2 cases; the tightest uses 100% of its bound"),
        ([-3, 1], [-2.75, 2], "(5) holds in all 2 cases; the tightest has 0.25 to spare"),
        (-126, 81_000, "(5) holds; it has 81,000 to spare"),
        ([-3, 1], [-3, 2], "(5) holds in all 2 cases; in the tightest the two sides are equal"),
        ([0.1 + 0.2, 0], [0.3, 0], "(5) holds in all 2 cases; the two sides are equal"),
        (np.ones((3, 2)), [2, 4], "(5) holds in all 6 cases; the tightest uses 50% of its bound"),
    ],
)
def test_reports_the_tightest_case(left, right, line, capsys):
    holds("(5)", left, right)
    assert capsys.readouterr().out == line + "\n"


def test_identity_may_not_miss_on_either_side(capsys):
    holds("(7)", [0.1 + 0.2, 1e12 + 1e-3], [0.3, 1e12], equal=True)
    assert capsys.readouterr().out == "(7) holds in all 2 cases, up to rounding\n"
    for left in 0.999, 1.001:
        with pytest.raises(AssertionError, match="fails in 1 of 1"):
            holds("(7)", left, 1, equal=True)


def test_failure_names_the_worst_case_and_a_large_case_excuses_no_other():
    with pytest.raises(AssertionError, match=r"2 of 3 cases.*index \[2\], has 3 on the left and 1"):
        holds("(5)", [0, 1.001, 3], [1e15, 1, 1])


@pytest.mark.parametrize(
    ("left", "right", "message"),
    [
        ([0, np.nan], 1, "left contains NaN"),
        (0, np.inf, "right contains an infinite"),
        ([], 1, "no case"),
        (np.zeros((3, 1)), np.ones(3), "shapes"),
        ([1, 2], [1, 2, 3], "shapes"),
    ],
)
def test_claim_that_tests_nothing_is_refused(left, right, message):
    with pytest.raises(ValueError, match=message):
        holds("(5)", left, right)
