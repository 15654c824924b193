"""What `check` and `hint` say, and the helpers that checks are written with."""

import io
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

from ocolib.coursework import _feedback, _registry, check, hint, lessons
from ocolib.coursework._cells import names_in
from ocolib.coursework.authoring import Mistake, array, compare, exercise, near, number, written


def step(x, gradient, alpha):
    return np.clip(x - alpha * gradient, -1, 1)


def library_step(x, gradient, alpha):
    return step(x, gradient, alpha)


CASES = [
    (np.linspace(-1, 1, 30), np.ones(30), 0.5),
    (np.array([0.5, 0.0]), np.array([-4.0, 1.0]), 0.25),
    (np.array([0.0]), np.array([0.0]), 1.0),
]


@pytest.fixture(autouse=True)
def small_course(monkeypatch):
    monkeypatch.setattr(_registry, "_declared", {})
    monkeypatch.setattr(_feedback, "_hints_given", _feedback.Counter())

    @exercise("99-step", answer="step", hints=["First, α.", "Second."], forbid=[library_step])
    def _(answer):
        compare(answer, step, CASES, mistakes={"Clip it.": lambda x, g, a: x - a * g})

    @exercise("99-third", answer="third", hints=["Divide."])
    def _(answer):
        near(answer, 1 / 3, mistakes={"That is the inverse.": 3})

    written("99-proof", hints=["Think."])


def in_place(x, gradient, alpha):
    x -= alpha * gradient
    return np.clip(x, -1, 1)


def half_written(x, gradient, alpha):
    moved = ...
    return moved * alpha


@pytest.mark.parametrize(
    ("id", "answer", "phrase"),
    [
        ("99-step", step, "Correct."),
        ("99-step", lambda *case: list(step(*case)), "Correct."),
        ("99-step", lambda *case: ..., 'Not attempted yet. For a hint, run hint("99-step")'),
        ("99-step", half_written, "Not attempted"),
        ("99-step", lambda *case: None, "`return` missing"),
        ("99-step", lambda x, g, a: x - a * g, "Clip it. Given x = [0.5, 0], gradient = [-4, 1]"),
        ("99-step", lambda *case: -step(*case), "sign is reversed"),
        ("99-step", lambda *case: 2 * step(*case), "factor of 2."),
        ("99-step", lambda x, g, a: x, "is [0.5, 0], but should be [1, -0.25]"),
        ("99-step", lambda *case: step(*case)[:, None], "shape (2, 1), but should be an array"),
        ("99-step", lambda x, g, a: step(x, g, a) * g / g, "NaN"),
        ("99-step", lambda x, g, a: step(x, g, a) + (len(x) > 9), "entry [0] of your result"),
        ("99-step", lambda *case: "x", "not 'x'"),
        ("99-step", in_place, "Correct."),
        ("99-step", library_step, "calls `library_step`"),
        ("99-step", lambda *case, alias=library_step: alias(*case), "calls `library_step`"),
        ("99-step", lambda x, g, a: x[5], "crashed. IndexError"),
        ("99-step", lambda x: x, "crashed. TypeError"),
        ("99-step", lambda *case: sys.exit(), "crashed. SystemExit"),
        ("99-step", 3, "should be a function"),
        ("99-third", 0.333, "Correct."),
        ("99-third", Fraction(1, 3), "Correct."),
        ("99-third", np.array([1 / 3 + 0j]), "Correct."),
        ("99-third", ..., "Not attempted"),
        ("99-third", (..., ...), "Not attempted"),
        ("99-third", (1, ...), "Not finished yet"),
        ("99-third", [(1, 2), (..., ...)], "Not finished yet"),
        ("99-third", 3, "That is the inverse."),
        ("99-third", 0.5, "0.5 is too large"),
        ("99-third", None, "not None"),
        ("99-third", "0.333", "real number"),
        ("99-third", [1, 2], "should be one number"),
        ("99-third", step, "not a function"),
        ("99-proof", 1, "pen and paper"),
        ("99-stpe", 1, "This lesson has: 99-step"),
        ("..", 1, "no exercise"),
        (step, "99-step", "first argument"),
    ],
)
def test_check_prints_one_line(id, answer, phrase, capsys):
    check(id, answer)
    [line] = capsys.readouterr().out.splitlines()
    assert phrase in line


def test_crash_is_placed_in_the_students_code(capsys, tmp_path):
    cell = tmp_path / "cell.py"
    cell.write_text("def step(x, g, a):\n    y = x\n    return np.stack([y, 1])\n")
    namespace = {"__name__": "__main__", "np": np}
    exec(compile(cell.read_text(), cell, "exec"), namespace)
    check("99-step", namespace["step"])
    assert "in line 3 (`return np.stack([y, 1])`), given x = [0.5, 0]" in capsys.readouterr().out


def test_hints_come_one_at_a_time(capsys):
    seen = []
    for _ in range(3):
        hint("99-step")
        seen.append(capsys.readouterr().out.count("Hint "))
    assert seen == [1, 2, 2]


def test_greek_letters_survive_a_windows_pipe(monkeypatch):
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    hint("99-step")
    pipe.flush()
    assert b"Hint 1 of 2: First" in pipe.buffer.getvalue()


def test_one_broken_lesson_file_spoils_no_other(monkeypatch, tmp_path, capsys):
    (tmp_path / "lesson_98.py").write_text("def (")
    monkeypatch.setattr(lessons, "__path__", [str(tmp_path)])
    check("98-any", 1)
    check("99-third", 1 / 3)
    broken, sound = capsys.readouterr().out.splitlines()
    assert "could not be loaded" in broken and sound == "Correct."


@pytest.mark.parametrize(
    ("answer", "phrase"),
    [
        (lambda w: w, "should return 2 things: total, matrix"),
        (lambda w: (w.sum(), w.T), "Rows and columns are swapped. .* your matrix is"),
        (lambda w: [0, w], "your total is 0, but should be 36"),
    ],
)
def test_compare_names_the_part_of_a_tuple_that_is_wrong(answer, phrase):
    cases = [(np.arange(9.0).reshape(3, 3),)]
    with pytest.raises(Mistake, match=phrase):
        compare(answer, lambda w: (w.sum(), w), cases, outputs=["total", "matrix"])


def test_array_and_number_take_any_spelling():
    assert array(scipy.sparse.eye_array(2), (None, 2)).tolist() == [[1, 0], [0, 1]]
    assert number(np.int8(3)) == 3
    with pytest.raises(Mistake, match=r"shape \(any, 2\)"):
        array([1, 2], (None, 2))
    with pytest.raises(Mistake, match="real number"):
        array([[1], [1, 2]])


def test_names_in_a_cell_leave_out_local_variables():
    source = "%pwd\nimport os\ndef f(a):\n    return a + b\nc = [i for i in {k: d for k in e}]"
    assert names_in(source) == ({"f", "c"}, {"get_ipython", "b", "d", "e"}, {"os"})
