"""`ocolib copy --nbgrader`, through the real nbgrader."""

import ast
import importlib.util
import os
import sys
import sysconfig

import pytest
from classroom import run, sheet, write

from ocolib.cli import main
from ocolib.coursework._cells import answer_cells, lesson_paths, read, solutions_path
from ocolib.coursework._handout.nbgrader import _with_hidden_solution

pytestmark = pytest.mark.skipif(
    not os.environ.get("CI") and not importlib.util.find_spec("nbgrader"),
    reason="needs nbgrader: pip install '.[nbgrader]'",
)


def as_released(source):
    from nbformat.v4 import new_code_cell
    from nbgrader.preprocessors import ClearSolutions

    cell = new_code_cell(source)
    assert ClearSolutions()._replace_solution_region(cell, "python")
    return cell.source


def test_every_answer_cell_hides_its_solution_and_nothing_else():
    for lesson in lesson_paths():
        for id, stub in answer_cells(read(lesson)).items():
            if stub.cell_type == "code":
                solution = answer_cells(read(solutions_path(lesson)))[id].source
                source = _with_hidden_solution(stub.source, solution)
                assert ast.unparse(ast.parse(source)) == ast.unparse(ast.parse(solution).body[:-1])
                released = as_released(source)
                ast.parse(released)
                added = set(released.replace("#", "").split()) - set(
                    stub.source.replace("#", "").split()
                )
                assert added <= {"YOUR", "CODE", "HERE", "raise", "NotImplementedError()"}, id


def test_lesson_goes_through_generate_autograde_and_export(tmp_path, monkeypatch):
    # nbgrader calls `alembic` by name, and the environment need not be activated.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)

    def nbgrader(*arguments):
        run(sys.executable, "-m", "nbgrader", *arguments, cwd=tmp_path)

    lesson = lesson_paths(["01a"])[0]
    assert main(["copy", str(tmp_path / "source/week1"), "--nbgrader", "--lesson", "01a"]) == 0
    nbgrader("generate_assignment", "week1")

    submission = read(tmp_path / "release/week1" / lesson.name)
    solutions = answer_cells(read(solutions_path(lesson)))
    checked = [id for id, cell in solutions.items() if cell.cell_type == "code"]
    for id, cell in answer_cells(submission).items():
        assert "YOUR " in cell.source
        if id in checked[1:]:
            cell.source = solutions[id].source
    # A slow answer shows our progress bar, which goes to stderr as this does.
    answer_cells(submission)["01-projected-step"].source += (
        "\nimport sys\nquiet = projected_step\n"
        "projected_step = lambda *given: print('50%', file=sys.stderr) or quiet(*given)"
    )
    # Answers need only the imports, and the rest of the lesson is slow.
    imports = next(cell for cell in submission.cells if cell.cell_type == "code")
    submission.cells = [c for c in submission.cells if c is imports or "nbgrader" in c.metadata]
    write(tmp_path / "submitted/ann/week1" / lesson.name, submission)
    nbgrader("autograde", "week1", "--Execute.timeout=600", "--Execute.startup_timeout=600")
    nbgrader("export")

    [row] = sheet(tmp_path / "grades.csv")
    assert (float(row["score"]), float(row["max_score"])) == (len(checked) - 1, len(solutions))
