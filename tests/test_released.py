"""Notebooks of the first edition still run, get the same marks, and can be brought up to date."""

import re
from pathlib import Path

import nbformat
import pytest
import released
from classroom import sheet, snapshot, write
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from ocolib import _resources
from ocolib.cli import main
from ocolib.coursework._cells import answer_cells, lesson_paths, read, read_cells
from ocolib.coursework._editions import editions, recognise
from ocolib.coursework._editions.originals import original
from ocolib.coursework._registry import find
from ocolib.coursework._this_python import ThisPython

# What the first release's own `ocolib grade` wrote for `released.write_class`. Never remake them.
SHEETS = Path(__file__).parent / "released_sheets"

# Every call to the library and to matplotlib is still made. Only laying out and painting are left
# out: they are the same for every edition, and take a third of the time.
UNPAINTED = """
import matplotlib.axis, matplotlib.figure, matplotlib.layout_engine
matplotlib.layout_engine.ConstrainedLayoutEngine.execute = lambda *arguments: None
matplotlib.figure.Figure.draw = matplotlib.axis.Axis.draw = lambda *arguments: None
del matplotlib
"""


def run_all(notebook, folder):
    """What each exercise's cell prints. Nothing may raise."""
    notebook.cells.insert(0, nbformat.v4.new_code_cell(UNPAINTED))
    manager = AsyncKernelManager(kernel_spec_manager=ThisPython())
    client = NotebookClient(
        notebook, km=manager, timeout=600, startup_timeout=600, force_raise_errors=True
    )
    client.execute(cleanup_kc=True, cwd=str(folder))
    return {
        id: "".join(output.get("text", "") for output in cell.outputs)
        for id, cell in answer_cells(notebook).items()
        if cell.cell_type == "code"
    }


def unremarked(row):
    """A row's notes, less those that say that these answers are the model solutions."""
    return re.sub(r" ?The same as the model solution: [\w, -]+\.", "", row["notes"])


def test_record_has_the_released_exercises():
    listed = Path(__file__).with_name("released_exercises.txt").read_text(encoding="utf-8")
    ids = {line.split()[0] for line in listed.splitlines() if line[:1].isdecimal()}
    assert {found.id for lesson in editions()[0] for found in lesson.exercises} == ids


def test_no_exercise_of_any_edition_has_gone_or_changed_its_answers_name():
    for lesson in (lesson for edition in editions() for lesson in edition):
        for cell in (cell for cell in lesson.cells if cell.exercise):
            answer = find(cell.exercise).answer
            assert (answer is not None) == (cell.kind == "code")
            assert answer is None or cell.source.endswith(f'check("{cell.exercise}", {answer})')


@pytest.mark.parametrize("name", released.LESSONS)
def test_released_notebook_runs_and_its_answers_pass(name, tmp_path):
    printed = run_all(released.solved(name), tmp_path)
    assert {id: text for id, text in printed.items() if "Correct" not in text} == {}


@pytest.mark.parametrize(("name", "options"), [("all", []), ("02", ["--lesson", "02"])])
def test_released_class_gets_the_released_sheet(name, options, tmp_path):
    released.write_class(tmp_path / "class")
    out = tmp_path / "grades.csv"
    assert main(["grade", str(tmp_path / "class"), "--out", str(out), *options]) == 0
    rows = [list((row | {"notes": unremarked(row)}).items()) for row in sheet(out)]
    expected = [list(row.items()) for row in sheet(SHEETS / f"{name}.csv")]
    assert rows == expected


def test_each_sitting_of_each_edition_is_known_by_its_content():
    course = editions()
    for index, edition in enumerate(course):
        for lesson in edition:
            unmarked = [cell._replace(exercise="") for cell in lesson.cells]
            assert recognise("homework.ipynb", unmarked, course).get(index) is lesson, lesson.name


def test_no_lesson_is_taken_for_a_students_work_in_a_download(tmp_path, monkeypatch):
    """If this fails, a stub lacks its `...`, or only a stub changed: then record an edition."""
    for path in lesson_paths():
        write(tmp_path / "notebooks" / path.name, path.read_text(encoding="utf-8"))
    monkeypatch.setattr(_resources, "NOTEBOOKS", tmp_path / "notebooks")
    assert [path.name for path in lesson_paths() if original(path) != path.read_bytes()] == []


def test_every_released_answer_earns_its_mark_after_an_update(tmp_path, capsys):
    folder, answers = tmp_path / "class/ann", {}
    for name in released.LESSONS:
        write(folder / f"{name}.ipynb", released.as_copied(released.solved(name)))
        answers |= released.exercises(released.solved(name))
    assert main(["copy", str(folder), "--update"]) == 0
    assert "Not carried" not in capsys.readouterr().out
    before = snapshot(folder)
    assert main(["copy", str(folder), "--update"]) == 0
    assert snapshot(folder) == before

    assert main(["grade", str(folder.parent), "--out", str(tmp_path / "grades.csv")]) == 0
    rows = sheet(tmp_path / "grades.csv")
    assert [(row["file"], row["status"], unremarked(row)) for row in rows] == [
        (f"ann/{path.name}", "ok", "") for path in lesson_paths()
    ]
    marks = {id: row[id] for row in rows for id in answers if row[id]}
    assert marks == {id: "1" if c.cell_type == "code" else c.source for id, c in answers.items()}


def test_updated_lesson_runs_with_the_students_helpers(tmp_path):
    write(tmp_path / "02_mirror_descent.ipynb", released.awkward())
    assert main(["copy", str(tmp_path), "--update", "--lesson", "02"]) == 0
    printed, sources = {}, []
    for path in lesson_paths(["02"]):
        nbformat.validate(notebook := read(tmp_path / path.name))
        printed |= run_all(notebook, tmp_path)
        sources += [cell.source for cell in read_cells(tmp_path / path.name)]
    passed = {id for id, text in printed.items() if "Correct" in text}
    assert passed == {"02-detour", "02-elastic-step", "02-floor"}
    assert "My answer to 02-comeback.\n\nAnd a second paragraph." in sources
