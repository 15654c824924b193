"""`ocolib copy --update`, and what `copy` says without it, on a lesson that has been split."""

import itertools
import json

import nbformat
import pytest
from classroom import DOUBLE, HALF, WHY, code, markdown, snapshot, write
from local_course import LocalCourse, answers, names_after_running

from ocolib.coursework._cells import PLACEHOLDER, answer_cells, read
from ocolib.coursework._handout.folder import Folder

FIRST, MORE = "01_first.ipynb", "01b_more.ipynb"
PICTURE = {"image/png": "AAAA"}


@pytest.fixture
def course(tmp_path, monkeypatch, capsys):
    return LocalCourse(tmp_path / "checkout", monkeypatch, capsys)


@pytest.fixture
def folder(course, tmp_path):
    """A copy of the first edition with lesson 01 solved, now that the second is out."""
    course.ocolib("copy", tmp_path / "ann")
    write(tmp_path / "ann" / FIRST, course.lesson())
    course.publish_second_edition()
    return tmp_path / "ann"


def edit(path, change):
    notebook = read(path)
    change(notebook.cells)
    write(path, notebook)


def rewrite(path, id, source):
    notebook = read(path)
    answer_cells(notebook)[id].source = source
    write(path, notebook)


def sources(folder):
    return {path.name: [c.source for c in read(path).cells] for path in folder.glob("*.ipynb")}


def test_answers_move_and_the_old_files_are_kept(course, folder):
    old = {name: (folder / name).read_bytes() for name in (FIRST, "docs/notation.md")}
    was, untouched = answers(folder / FIRST), (folder / "02_second.ipynb").read_bytes()
    printed = course.ocolib("copy", folder, "--update")

    assert answers(folder / MORE) == {"01-double": was["01-double"], "01-why": "Because it is."}
    assert answers(folder / FIRST)["01-half"] == was["01-half"]
    assert "third = ..." in answers(folder / FIRST)["01-third"]
    assert {name: (folder / "before-update/1" / name).read_bytes() for name in old} == old
    assert (folder / "02_second.ipynb").read_bytes() == untouched
    assert "Second edition" in (folder / "docs/notation.md").read_text()
    assert f"to {FIRST}: 01-half." in printed and f"to {MORE}: 01-double, 01-why." in printed
    assert "Not carried" not in printed
    assert (folder / "before-update/1/report.txt").read_text() in printed
    for name in FIRST, MORE:
        nbformat.validate(read(folder / name))


def test_a_second_update_changes_nothing_even_after_more_work(course, folder):
    course.ocolib("copy", folder, "--update")
    rewrite(folder / FIRST, "01-half", "half = 0.5  # second thoughts")
    rewrite(folder / MORE, "01-why", PLACEHOLDER)
    before = snapshot(folder)
    assert "already up to date" in course.ocolib("copy", folder, "--update")
    assert "Newer" not in course.ocolib("copy", folder)
    assert snapshot(folder) == before


def test_a_later_update_has_a_subfolder_of_its_own(course, folder):
    course.ocolib("copy", folder, "--update")
    first = snapshot(folder / "before-update/1")
    write(folder / FIRST, course.lesson())  # an editor that was left open saves the old one again
    rewrite(folder / FIRST, "01-why", "On second thoughts.")
    course.ocolib("copy", folder, "--update")
    assert snapshot(folder / "before-update/1") == first
    assert answers(folder / "before-update/2" / FIRST)["01-why"] == "On second thoughts."
    assert {"Because it is.", "On second thoughts."} <= set(sources(folder)[MORE])
    assert sum("x + x" in source for source in sources(folder)[MORE]) == 1


def test_helpers_and_the_lessons_old_variables_come_along(course, folder):
    helper = "def times(x):\n    return math.prod([x, *factors])  # mine"
    edit(folder / FIRST, lambda cells: cells.insert(DOUBLE - 1, code(helper)))
    rewrite(folder / FIRST, "01-double", "twice = times(1)\ndouble = lambda x: twice * x")
    course.ocolib("copy", folder, "--update")
    assert helper in sources(folder)[MORE]
    names = names_after_running(folder / MORE)
    assert (names["double"](4), names["factors"]) == (8, [7])


def test_function_keeps_the_old_value_of_a_name_that_the_lesson_has_changed(course, folder):
    rewrite(folder / FIRST, "01-double", "double = lambda x: factors[0] * x\nseen = double(4)")
    course.ocolib("copy", folder, "--update")
    assert names_after_running(folder / MORE)["seen"] == 8


def test_written_answer_keeps_its_pictures(course, folder):
    def draw(cells):
        cells[WHY].update(source="![One](attachment:a.png)", attachments={"a.png": PICTURE})
        other = markdown("![Two](attachment:a.png)", attachments={"a.png": {"image/png": "BBBB"}})
        cells.insert(WHY + 1, other)

    edit(folder / FIRST, draw)
    course.ocolib("copy", folder, "--update")
    cell = answer_cells(read(folder / MORE))["01-why"]
    shown = [part.partition(")")[0] for part in cell.source.split("attachment:")[1:]]
    assert [cell.attachments[name]["image/png"] for name in shown] == ["AAAA", "BBBB"]


def test_answers_are_found_in_cells_that_lost_their_marks(course, folder):
    def strip(cells):
        cells[WHY].source = PLACEHOLDER
        cells[WHY - 1].source += "\n\nAnswered in the question."
        cells[HALF].source = "half = 1 /"  # unfinished, and not even Python
        cells[DOUBLE] = code("def double(x):\n    return 2 * x")

    edit(folder / FIRST, strip)
    course.ocolib("copy", folder, "--update")
    assert answers(folder / FIRST)["01-half"] == "half = 1 /"
    assert list(answers(folder / MORE).values()) == [
        "def double(x):\n    return 2 * x",
        "Answered in the question.",
    ]


def test_note_with_no_place_is_reported_and_one_by_an_exercise_is_carried(course, folder):
    edit(folder / FIRST, lambda cells: cells.insert(HALF + 1, markdown("Halving is easy.")))
    edit(folder / FIRST, lambda cells: cells.insert(3, markdown("Ask about factors.")))
    printed = course.ocolib("copy", folder, "--update")
    assert "Halving is easy." in sources(folder)[FIRST]
    assert f"Not carried: cell 4 of before-update/1/{FIRST}, which starts `Ask about" in printed


def test_two_answers_to_one_exercise_are_both_kept(course, folder, tmp_path):
    course.ocolib("copy", tmp_path / "new")
    write(folder / MORE, read(tmp_path / "new" / MORE))
    rewrite(folder / MORE, "01-double", "double = lambda x: 2 * x")
    rewrite(folder / MORE, "01-why", "A newer reason.")
    newer = (folder / MORE).read_bytes()
    course.ocolib("copy", folder, "--update")
    assert list(answers(folder / MORE).values()) == ["double = lambda x: 2 * x", "A newer reason."]
    assert "x + x" in "".join(sources(folder)[MORE]) and "Because it is." in sources(folder)[MORE]
    assert (folder / "before-update/1" / MORE).read_bytes() == newer


@pytest.mark.parametrize("content", ["", '{"cells": [', "[1]", '{"cells": []}', "<<<<<<< HEAD"])
def test_unreadable_notebook_is_kept_and_reported(content, course, folder):
    write(folder / FIRST, content)
    printed = course.ocolib("copy", folder, "--update")
    assert (folder / "before-update/1" / FIRST).read_text() == content
    assert f"Not carried: before-update/1/{FIRST}" in printed
    assert "01-third" in answers(folder / FIRST)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_notebook_of_an_older_format_from_a_text_editor_is_carried(encoding, course, folder):
    cells = [{"cell_type": c.cell_type, "source": c.source} for c in course.lesson().cells]
    (folder / FIRST).write_text(json.dumps({"cells": cells}), encoding=encoding)
    course.ocolib("copy", folder, "--update")
    assert "x + x" in answers(folder / MORE)["01-double"]


def test_renamed_lesson_gives_its_answers_once_and_stays(course, folder):
    mine = (folder / FIRST).rename(folder / "week one.ipynb")
    content = mine.read_bytes()
    assert "week one.ipynb" in course.ocolib("copy", folder)
    course.ocolib("copy", folder, "--update")
    assert answers(folder / MORE)["01-why"] == "Because it is." and mine.read_bytes() == content
    assert "Newer" not in course.ocolib("copy", folder)


def test_interruption_at_any_write_loses_nothing(course, folder, tmp_path, monkeypatch):
    start, real_write = snapshot(folder), Folder.write

    def fresh_copy(name):
        for path, content in start.items():
            if content is not False:
                write(tmp_path / name / path.relative_to(folder), content.decode())
        return tmp_path / name

    course.ocolib("copy", folder, "--update")
    for allowed in itertools.count():
        writes, other = itertools.count(), fresh_copy(str(allowed))

        def failing(self, name, content, allowed=allowed, writes=writes):
            if next(writes) == allowed:
                raise KeyboardInterrupt
            real_write(self, name, content)

        with monkeypatch.context() as patch:
            patch.setattr(Folder, "write", failing)
            printed = course.ocolib("copy", other, "--update", succeeds=None)
        if "interrupted" not in printed:
            break
        course.ocolib("copy", other, "--update")
        assert sources(other) == sources(folder)
        assert start[folder / FIRST] in snapshot(other / "before-update").values()
    assert allowed > 5


def test_one_lesson_is_updated_but_not_one_sitting_of_it(course, folder):
    old = (folder / FIRST).read_bytes()
    course.ocolib("copy", folder, "--update", "--lesson", "02")
    printed = course.ocolib("copy", folder, "--update", "--lesson", "01b", succeeds=False)
    assert "--lesson 01" in printed
    assert (folder / FIRST).read_bytes() == old and not (folder / MORE).exists()
    course.ocolib("copy", folder, "--update", "--lesson", "01")
    assert answers(folder / MORE)["01-why"] == "Because it is."


def test_solved_copy_gets_the_new_solutions_and_keeps_its_owners_changes(course, tmp_path):
    folder = tmp_path / "mine"
    course.ocolib("copy", folder, "--solved")
    rewrite(folder / FIRST, "01-half", "half = 2 / 4")
    course.publish_second_edition()
    assert "--update --solved" in course.ocolib("copy", folder, "--solved")
    course.ocolib("copy", folder, "--update", "--solved")
    assert answers(folder / MORE)["01-why"] == "It just does."
    assert "x + x" not in "".join(sources(folder)[MORE])
    assert "half = 2 / 4" in sources(folder)[FIRST]
    assert "01-third" in answers(folder / "solutions" / FIRST)
    assert (folder / "before-update/1/solutions" / FIRST).exists()
    assert "already" in course.ocolib("copy", folder, "--update", "--solved")


def test_lesson_taken_from_a_checkout_gets_links_that_work(course, folder):
    write(folder / "02_second.ipynb", course.lesson("02_second"))
    assert "](../docs/" in read(folder / "02_second.ipynb").cells[0].source
    course.ocolib("copy", folder, "--update")
    assert "](docs/notation.md" in read(folder / "02_second.ipynb").cells[0].source
    assert answers(folder / "02_second.ipynb")["02-why"] == "Because it is."
    assert "already up to date" in course.ocolib("copy", folder, "--update")


def test_update_brings_no_solutions_to_a_handout(course, folder):
    course.ocolib("copy", folder, "--update")
    assert not (folder / "solutions").exists()


def test_copy_offers_the_update_and_holds_new_sittings_back(course, folder):
    before = snapshot(folder)
    printed = course.ocolib("copy", folder)
    assert f"were left alone: {FIRST}." in printed and "--update" in printed
    assert snapshot(folder) == before


def test_folder_that_is_merely_worked_in_is_not_called_old(course, tmp_path):
    course.publish_second_edition()
    course.ocolib("copy", tmp_path / "bo")

    def work(cells):
        del cells[4:6]  # the exercise that is new
        cells[0].source += "\n\nBy Bo."
        cells.append(code("print('mine')"))

    edit(tmp_path / "bo" / FIRST, work)
    rewrite(tmp_path / "bo/02_second.ipynb", "02-why", "See [my notes](../notes.md).")
    write(tmp_path / "bo/scratch.ipynb", json.dumps({"cells": [code("double = abs")]}))
    before = snapshot(tmp_path / "bo")
    assert "Newer" not in course.ocolib("copy", tmp_path / "bo")
    assert "already up to date" in course.ocolib("copy", tmp_path / "bo", "--update")
    assert snapshot(tmp_path / "bo") == before


def test_nbgraders_notebooks_are_refused(course, tmp_path):
    course.ocolib("copy", tmp_path / "source", "--nbgrader")
    course.publish_second_edition()
    before = snapshot(tmp_path / "source")
    assert "nbgrader" in course.ocolib("copy", tmp_path / "source", "--update", succeeds=False)
    assert snapshot(tmp_path / "source") == before
