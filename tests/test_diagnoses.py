"""A check accepts any spelling of a right answer, and says only true things about a wrong one."""

import itertools
import sys
from collections import deque

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from ocolib.coursework import _feedback, _registry, check
from ocolib.coursework._judging import judge
from ocolib.coursework._registry import Exercise
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near

rng = np.random.default_rng(0)
PICKED = [(np.array([5.0]),), (np.array([1.0, 3.0, 4.0]),)]
CASES = PICKED + [(rng.uniform(0.1, 20, p),) for p in rng.integers(1, 9, 30)]


def shares(y):
    return y / y.sum()


def verdict(checker, answer):
    return judge(Exercise("99-any", (), "answer", checker), answer)


def on_shares(answer, **options):
    return verdict(lambda answer: compare(answer, shares, CASES, **options), answer)


@pytest.mark.parametrize(
    "collection",
    [
        list,
        tuple,
        iter,
        deque,
        pd.Series,
        pd.DataFrame,
        np.matrix,
        np.ma.array,
        lambda values: dict(enumerate(values)).values(),
        lambda values: map(float, values),
        lambda values: scipy.sparse.csr_array(values[None]),
    ],
)
def test_a_vector_may_come_in_any_collection(collection):
    assert on_shares(lambda y: collection(shares(y))) == ("correct", "")
    assert on_shares(lambda y: collection(shares(y + 1))).status == "wrong"


def test_an_answer_may_change_its_argument_and_reuse_its_result():
    buffer = np.empty(9)

    def thrifty(y):
        y /= y.sum()
        buffer[: len(y)] = y
        return buffer[: len(y)]

    assert on_shares(thrifty) == ("correct", "")
    assert PICKED[1][0].tolist() == [1, 3, 4]


def test_a_set_is_taken_only_where_order_means_nothing():
    assert sorted(array({(0, 1), (1, 2)}, (None, 2), ordered=False).tolist()) == [[0, 1], [1, 2]]
    assert "has no order" in on_shares(lambda y: set(shares(y))).message
    with pytest.raises(Mistake, match="has no order"):
        compare(lambda x: {x, 2 * x}, lambda x: (x, 2 * x), [(1,)])


def test_a_crash_inside_a_generator_is_the_students():
    assert on_shares(lambda y: (y[k + 1] for k in range(len(y)))).status == "crashed"


def test_an_endless_generator_is_only_too_long():
    assert "should be an array of shape (3,)" in on_shares(lambda y: itertools.count()).message


@pytest.mark.parametrize(
    ("slip", "diagnosis"),
    [
        (lambda y: y, "Rescale."),
        (lambda y: -shares(y), "The sign is reversed."),
        (lambda y: 1.00002 * shares(y), "You are off by a constant factor of 1.00002."),
    ],
)
def test_a_diagnosis_must_fit_the_random_cases_too(slip, diagnosis):
    mistakes = {"Rescale.": lambda y: y}
    assert on_shares(slip, mistakes=mistakes).message.startswith(diagnosis)
    only_at_first = on_shares(lambda y: slip(y) if len(y) < 6 else 0 * y, mistakes=mistakes)
    assert only_at_first.message.startswith("Given")


def test_a_mistake_is_named_though_it_crashes_on_some_cases_but_not_if_it_always_does():
    mistakes = {"There may be more than three.": lambda y: y / (y @ np.ones(3)) + 1}
    [(message, mistake)] = mistakes.items()
    assert on_shares(mistake, mistakes=mistakes).message.startswith(message)
    assert on_shares(lambda y: y[99], mistakes={message: lambda y: y[50]}).status == "crashed"


def test_one_value_is_no_evidence_of_a_constant_factor():
    with pytest.raises(Mistake, match="^Given"):
        compare(lambda x: 3, lambda x: 2, [(1,), (2,)])


def test_the_example_is_picked_by_hand_and_not_degenerate_unless_no_such_case_fails():
    assert "y = [1, 3, 4]" in on_shares(lambda y: y).message
    assert "y = [5]" in on_shares(lambda y: y if len(y) == 1 else shares(y)).message


def test_a_branch_without_a_return_is_shown_its_input():
    message = on_shares(lambda y: shares(y) if len(y) > 1 else None).message
    assert message.startswith("Given y = [5], your function returns None")


@pytest.mark.parametrize(
    ("answer", "names", "message"),
    [
        ((1, 5), (), "Your second number, 5, is too large. The rest is right."),
        ((0, 5), ("κ", "exponent"), "Your κ, 0, is too small."),
    ],
)
def test_near_names_the_entry_that_is_wrong(answer, names, message):
    assert verdict(lambda answer: near(answer, (1, 2), names=names), answer).message == message


def restless(y):
    while len(y) == 3:
        try:
            y = y + 0
        except Exception:
            continue
    return shares(y)


class Restless:
    def __init__(self):
        restless(np.ones(3))


@pytest.mark.skipif(sys.gettrace() is not None, reason="a debugger is given all the time it wants")
def test_an_endless_loop_is_stopped_and_shown_its_input(monkeypatch, capsys):
    monkeypatch.setattr(_feedback, "_PATIENCE", 0.05)
    monkeypatch.setattr(_registry, "_declared", {})
    exercise("99-function", answer="f", hints=[])(lambda answer: compare(answer, shares, CASES))
    exercise("99-class", answer="C", hints=[])(lambda answer: answer())
    check("99-function", restless)
    assert "given y = [1, 3, 4]. Does a loop never end?" in capsys.readouterr().out
    check("99-class", Restless)
    assert "crashed. Your code was stopped" in capsys.readouterr().out
    assert sys.gettrace() is None
