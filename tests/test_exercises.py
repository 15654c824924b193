"""Every exercise of every sitting. A new sitting is found by its file name."""

import inspect
import sys
from pathlib import Path

import numpy as np
import pytest
from exercise_cells import (
    SITTINGS,
    answer_from,
    code_cells,
    every_checked,
    every_written,
    listed,
    model_answer,
    read,
    solution,
    stub,
)

from ocolib.coursework._cells import PLACEHOLDER, answer_cells, names_in, solutions_path
from ocolib.coursework._judging import judge
from ocolib.coursework._registry import exercises_of, find

# Each line has an id and, unless the exercise is for pen and paper, its answer's name.
RELEASED = (Path(__file__).parent / "released_exercises.txt").read_text("utf-8").splitlines()

every_lesson = pytest.mark.parametrize("lesson", sorted({path.name[:2] for path in SITTINGS}))
every_sitting = pytest.mark.parametrize("sitting", SITTINGS, ids=lambda path: path.stem)


def exercises_in(path):
    tagged = [cell for cell in read(path).cells if "exercise" in cell.metadata.get("tags", [])]
    return sorted((cell.metadata.get("exercise", ""), cell.cell_type) for cell in tagged)


@every_lesson
def test_each_declared_exercise_is_in_exactly_one_sitting(lesson):
    sittings = [path for path in SITTINGS if path.name.startswith(lesson)]
    found = [each for path in sittings for each in exercises_in(path)]
    declared = exercises_of(lesson).values()
    assert sorted(found) == sorted((e.id, "code" if e.check else "markdown") for e in declared)


@every_sitting
def test_sitting_and_its_solutions_have_the_same_exercises(sitting):
    solutions = solutions_path(sitting)
    assert exercises_in(sitting) == (exercises_in(solutions) if solutions.exists() else [])


@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line.split()[0])
def test_released_exercise_keeps_its_id_its_kind_and_its_answers_name(line):
    id, _, answer = line.partition(" ")
    assert find(id).answer == (answer or None)
    assert (find(id).check is not None) == bool(answer)


@every_lesson
def test_lesson_has_enough_exercises_and_each_has_hints(lesson):
    declared = exercises_of(lesson).values()
    if lesson != "00":
        assert len(declared) >= 4
        assert {found.check is None for found in declared} == {True, False}
    for found in declared:
        assert found.hints and all(len(text) > 10 for text in found.hints), found.id


@every_sitting
def test_sitting_opened_without_the_library_says_how_to_install_it(sitting, monkeypatch):
    for name in [name for name in sys.modules if name.partition(".")[0] == "ocolib"]:
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(ImportError, match=r"python start\.py.*pip install"):
        exec(code_cells(sitting)[0].source, {})


@every_checked
def test_solution_and_other_right_answers_pass(sitting, id):
    assert judge(find(id), model_answer(sitting, id)) == ("correct", "")
    for k, answer in enumerate(listed("RIGHT", id) or []):
        assert judge(find(id), answer) == ("correct", ""), f"RIGHT[{id!r}][{k}]"


def respelled(value, collection):
    """The same numbers, with every array and sequence made into another kind of collection."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return collection([respelled(item, collection) for item in value])
    return value


@every_checked
@pytest.mark.parametrize("collection", [list, tuple, iter])
def test_solution_passes_in_any_collection_and_may_spoil_its_arguments(sitting, id, collection):
    model = model_answer(sitting, id)

    def careless(*arguments, **keywords):
        result = respelled(model(*arguments, **keywords), collection)
        for argument in arguments:
            if isinstance(argument, np.ndarray):
                argument.fill(7)
            elif isinstance(argument, list):
                argument.clear()
        return result

    answer = careless if inspect.isfunction(model) else respelled(model, collection)
    assert judge(find(id), answer) == ("correct", "")


@every_checked
def test_stub_counts_as_not_attempted(sitting, id):
    answer = answer_from(sitting, id, stub(sitting, id).source)
    assert judge(find(id), answer) == ("blank", "")


@every_checked
def test_wrong_answers_are_told_what_is_wrong(sitting, id):
    attempts = listed("WRONG", id)
    assert attempts, f"add one to tests/wrong_answers/lesson_{id[:2]}.py"
    for answer, phrase in attempts:
        verdict = judge(find(id), answer)
        assert verdict.status == "wrong", (phrase, verdict)
        assert phrase and phrase in verdict.message
        assert "could not use" not in verdict.message


@every_checked
def test_answer_is_checked_at_once_and_cannot_stop_run_all(sitting, id):
    assert "raises-exception" in stub(sitting, id).metadata.tags
    for cell in stub(sitting, id), solution(sitting, id):
        assert cell.source.strip().splitlines()[-1] == f'check("{id}", {find(id).answer})'


@every_checked
def test_no_other_cell_touches_a_name_that_the_answer_defines(sitting, id):
    own = (
        names_in(stub(sitting, id).source).defined | names_in(solution(sitting, id).source).defined
    )
    others = [cell for cell in code_cells(sitting) if cell is not stub(sitting, id)]
    others += [
        cell
        for other, cell in answer_cells(read(solutions_path(sitting))).items()
        if other != id and cell.cell_type == "code"
    ]
    for cell in others:
        shared = own & set().union(*names_in(cell.source))
        assert not shared, f"{shared} also in:\n{cell.source}"


@every_written
def test_written_exercise_is_blank_and_has_a_worked_solution(sitting, id):
    assert stub(sitting, id).source.strip() == PLACEHOLDER
    assert len(solution(sitting, id).source.split()) >= 20
