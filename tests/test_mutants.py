"""A slip in a model solution must be refused, if it changes the result.

Whether it does is never decided by the check's own cases, but by the lesson's INPUTS and VALID in
wrong_answers/.
"""

import copy

import numpy as np
import pytest
from exercise_cells import answer_from, every_checked, listed, model_answer, solution
from mutants import mutants, passes

from ocolib.coursework._judging import judge
from ocolib.coursework._registry import find

pytestmark = pytest.mark.filterwarnings("ignore")
SEED = 271828  # no check draws from it


def close(value, target, rtol):
    if isinstance(target, tuple):
        return len(value) == len(target) and all(close(*pair, rtol) for pair in zip(value, target))
    value, target = np.asarray(value, dtype=float), np.asarray(target, dtype=float)
    fits = value.shape == target.shape or value.size == target.size == 1
    return fits and np.allclose(value, target, rtol, atol=1e-6)


def rightness(id, model):
    """A predicate on answers that owes nothing to the check."""
    if valid := listed("VALID", id):
        return valid
    if not callable(model):
        return lambda answer: close(answer, model, rtol=0.02)
    draw = listed("INPUTS", id)
    assert draw, f"add {id} to INPUTS or VALID in tests/wrong_answers/lesson_{id[:2]}.py"
    rng = np.random.default_rng(SEED)
    inputs = [draw(rng) for _ in range(300)]
    pairs = [(case, model(*copy.deepcopy(case))) for case in inputs]
    return lambda answer: all(close(answer(*copy.deepcopy(x)), y, rtol=1e-4) for x, y in pairs)


def holds(predicate, answer):
    try:
        return bool(predicate(answer))
    except Exception:
        return False


@every_checked
def test_slips_in_the_model_solution_are_refused(sitting, id):
    is_right = rightness(id, model_answer(sitting, id))
    assert is_right(model_answer(sitting, id))
    refused = 0
    for source in mutants(solution(sitting, id).source):
        try:
            answer = answer_from(sitting, id, source, passes=passes)
        except Exception:  # the cell itself fails, so there is nothing to check
            continue
        verdict = judge(find(id), answer)
        if verdict.status == "correct":
            assert holds(is_right, answer), f"This is wrong, but passes:\n{source}"
            continue
        refused += 1
        if listed("VALID", id):
            assert not holds(is_right, answer), f"This is right, but {verdict}:\n{source}"
    assert refused


HALVING = """
def halvings(x):
    count = 0
    while True:
        if abs(x) ** 2 < 1:
            return count
        x, count = x / 2, count + 1
check("99-halvings", halvings)
"""


@pytest.mark.parametrize("slip", ["abs(x) < 1", "x ** 2 < 1", "2 > 1", "count - 1", "_pass == 2"])
def test_the_usual_slips_are_made(slip):
    assert any(slip in source for source in mutants(HALVING))


def test_a_mutant_cannot_loop_for_ever():
    namespace = {"passes": passes}
    exec(next(source for source in mutants(HALVING) if "(x, count + 1)" in source), namespace)
    with pytest.raises(Exception, match="never ends"):
        namespace["halvings"](3.0)
