"""Recording an edition, and marking a class that was handed two."""

import pytest
from classroom import SmallCourse, split_lesson, write

FIRST, MORE = "01_first", "01b_more"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = SmallCourse(tmp_path_factory.mktemp("course"))
    course.publish_second_edition()
    return course


@pytest.fixture(scope="module")
def mixed_class(course, tmp_path_factory):
    folder = tmp_path_factory.mktemp("marking") / "class"
    new = split_lesson("2 * x", "0.5", "1 / 3", "It just does.")
    for name, sitting in new.items():
        write(folder / "new" / f"{name}.ipynb", sitting)
    write(folder / "new in part" / f"{FIRST}.ipynb", new[FIRST])
    write(folder / "old" / "homework.ipynb", course.lesson())
    write(folder / "updated" / f"{FIRST}.ipynb", course.lesson())
    course.ocolib("copy", folder / "updated", "--update", "--lesson", "01")
    # The backup has the better answers, and must not count.
    write(folder / "updated" / f"{MORE}.ipynb", split_lesson("x", "0", "0", "Unsure.")[MORE])
    return folder


def summary(rows):
    return [(r["student"], r["lesson"], r["score"], r["max_score"], r["status"]) for r in rows]


def test_each_student_is_marked_out_of_what_they_were_handed(course, mixed_class):
    rows = course.marks(mixed_class)
    assert summary(rows) == [
        ("new", FIRST, "2", "2", "ok"),
        ("new", MORE, "1", "1", "ok"),
        ("new in part", FIRST, "2", "2", "ok"),
        ("new in part", MORE, "0", "1", "missing"),
        ("old", FIRST, "2", "2", "ok"),
        ("updated", FIRST, "1", "2", "ok"),
        ("updated", MORE, "0", "1", "ok"),
    ]
    assert (rows[4]["01-double"], rows[4]["01-third"]) == ("1", "")
    assert rows[6]["01-why"] == "Unsure." and not any(row["notes"] for row in rows[4:])


def test_a_new_sitting_is_due_as_the_old_notebook_that_held_it(course, mixed_class):
    assert summary(course.marks(mixed_class, "--lesson", "01b")) == [
        ("new", MORE, "1", "1", "ok"),
        ("new in part", MORE, "0", "1", "missing"),
        ("old", FIRST, "2", "2", "ok"),
        ("updated", MORE, "0", "1", "ok"),
    ]


def test_an_edition_is_recorded_once_and_never_with_answers(tmp_path):
    course = SmallCourse(tmp_path)
    course.publish_second_edition()
    assert "2.zip" in course.record() and "last recorded" in course.record()
    write(tmp_path / "notebooks/02_second.ipynb", course.lesson("02_second"))
    assert "hold answers" in course.python("-m", "ocolib.coursework._editions", succeeds=False)
    assert sorted(path.name for path in tmp_path.rglob("*.zip")) == ["1.zip", "2.zip"]
