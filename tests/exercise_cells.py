"""Find the exercises in the notebooks, and run their cells."""

import functools
import runpy
from pathlib import Path

import pytest

from ocolib.coursework._cells import answer_cells, lesson_paths, solutions_path
from ocolib.coursework._cells import read as read_afresh
from ocolib.coursework._registry import find

read = functools.cache(read_afresh)
SITTINGS = lesson_paths()


def _every(cell_type):
    found = [
        pytest.param(sitting, id, id=f"{sitting.stem}-{id}")
        for sitting in SITTINGS
        for id, cell in answer_cells(read(sitting)).items()
        if cell.cell_type == cell_type
    ]
    return pytest.mark.parametrize(("sitting", "id"), found)


every_checked, every_written = _every("code"), _every("markdown")


def code_cells(sitting):
    return [cell for cell in read(sitting).cells if cell.cell_type == "code"]


def stub(sitting, id):
    return answer_cells(read(sitting))[id]


def solution(sitting, id):
    return answer_cells(read(solutions_path(sitting)))[id]


@functools.cache
def _imports(sitting):
    namespace = {"__name__": "__main__"}
    exec(code_cells(sitting)[0].source, namespace)
    assert "check" in namespace and "hint" in namespace, "the first cell imports both"
    return namespace | {"check": lambda id, answer: None}


def answer_from(sitting, id, code, **names):
    """What an answer cell defines, when run after the sitting's imports and nothing else."""
    namespace = _imports(sitting) | names
    exec(code, namespace)
    return namespace[find(id).answer]


def model_answer(sitting, id):
    return answer_from(sitting, id, solution(sitting, id).source)


@functools.cache
def _tables(number):
    return runpy.run_path(Path(__file__).parent / "wrong_answers" / f"lesson_{number}.py")


def listed(table, id):
    """The exercise's entry in WRONG, RIGHT, INPUTS or VALID of its lesson's file, or None."""
    return _tables(id[:2]).get(table, {}).get(id)
