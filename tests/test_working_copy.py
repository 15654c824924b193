"""The working copy that `start.py` opens, and answers that were written in notebooks/ itself."""

import os
import shutil
from pathlib import Path

import pytest
from classroom import run, snapshot, write
from jupyterlab.labapp import LabApp
from local_course import LocalCourse, answers

from ocolib.coursework._cells import PLACEHOLDER, read

FIRST, MORE = "01_first.ipynb", "01b_more.ipynb"
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


@pytest.fixture
def course(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(LabApp, "launch_instance", lambda arguments: None)
    for variable in "PATH", "JUPYTER_CONFIG_PATH":  # which `lab` changes
        monkeypatch.setenv(variable, os.getenv(variable, ""))
    return LocalCourse(tmp_path / "checkout", monkeypatch, capsys)


def git(course, *arguments):
    settings = "user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"
    return run("git", *(x for each in settings for x in ("-c", each)), *arguments, cwd=course.root)


def commit(course):
    shutil.copy(Path(__file__).parents[1] / ".gitignore", course.root)
    for arguments in ["init"], ["add", "."], ["commit", "-m", "An edition"]:
        git(course, *arguments)


def start(course):
    """What `start.py` prints. It may not touch the lessons themselves."""
    before = snapshot(course.root / "notebooks")
    printed = course.ocolib("lab", course.root / "my-course")
    assert snapshot(course.root / "notebooks") == before
    return printed


def work_in_place(course):
    write(course.root / "notebooks" / FIRST, course.lesson())
    write(course.root / "notebooks/prices.csv", "1,2")


@needs_git
def test_working_copy_is_ignored_and_links_to_solutions_and_docs(course):
    commit(course)
    start(course)
    mine = course.root / "my-course"
    links = read(mine / FIRST).cells[0].source
    for target in f"solutions/{FIRST}", "docs/notation.md":
        assert f"]({target}" in links and (mine / target).is_file()
    write(mine / FIRST, course.lesson())
    before = snapshot(mine)
    assert start(course) == "" and snapshot(mine) == before
    assert git(course, "status", "--porcelain") == ""


@pytest.mark.parametrize("prepare", [pytest.param(commit, marks=needs_git), LocalCourse.record])
def test_answers_in_place_reach_the_working_copy_and_no_handout(prepare, course, tmp_path):
    prepare(course)
    work_in_place(course)
    assert "To restore" in start(course)
    assert answers(course.root / "my-course" / FIRST) == answers(course.root / "notebooks" / FIRST)
    assert (course.root / "my-course/prices.csv").read_text() == "1,2"
    assert start(course) == ""

    assert "seems to hold answers" in course.ocolib("copy", tmp_path / "handout")
    handed_out = answers(tmp_path / "handout" / FIRST)
    assert handed_out["01-why"] == PLACEHOLDER and "x + x" not in handed_out["01-double"]


def test_with_no_clean_version_answers_are_found_and_a_handout_is_refused(course, tmp_path):
    work_in_place(course)
    start(course)
    assert answers(course.root / "my-course" / FIRST)["01-why"] == "Because it is."
    assert "holds answers" in course.ocolib("copy", tmp_path / "handout", succeeds=False)
    assert not (tmp_path / "handout").exists()


@needs_git
@pytest.mark.parametrize("popped", [False, True])
def test_answers_that_were_stashed_to_pull_are_found(popped, course):
    commit(course)
    work_in_place(course)
    git(course, "stash", "--include-untracked")
    course.publish_second_edition()
    commit(course)
    if popped:  # which leaves git's conflict marks in the notebook
        with pytest.raises(AssertionError, match="CONFLICT"):
            git(course, "stash", "pop")
    start(course)
    assert "x + x" in answers(course.root / "my-course" / MORE)["01-double"]
    assert "1 / 2" in answers(course.root / "my-course" / FIRST)["01-half"]
    assert (course.root / "my-course/prices.csv").read_text() == "1,2"
    assert git(course, "stash", "list") and start(course) == ""


@pytest.mark.parametrize("recorded", [False, True])
def test_old_notebook_put_over_a_new_downloads_is_found(recorded, course):
    course.publish_second_edition()
    if recorded:
        course.record()
    work_in_place(course)
    start(course)
    assert "x + x" in answers(course.root / "my-course" / MORE)["01-double"]


@needs_git
def test_later_work_in_place_is_pointed_out(course):
    commit(course)
    start(course)
    work_in_place(course)
    assert f"your working copy lacks in notebooks/{FIRST}" in start(course)
    course.ocolib("copy", course.root / "my-course", "--update")
    assert answers(course.root / "my-course" / FIRST)["01-why"] == "Because it is."


@needs_git
def test_an_authors_uncommitted_change_is_handed_out(course, tmp_path):
    commit(course)
    lesson = course.lesson(solved=False)
    lesson.cells[0].source = "# A better title"
    write(course.root / "notebooks" / FIRST, lesson)
    assert "answers" not in course.ocolib("copy", tmp_path / "handout")
    assert read(tmp_path / "handout" / FIRST).cells[0].source == "# A better title"


def test_lab_says_when_newer_lessons_exist(course):
    start(course)
    course.publish_second_edition()
    assert "Newer lessons exist" in start(course)
    assert not (course.root / "my-course" / MORE).exists()
