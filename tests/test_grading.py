"""`ocolib grade`, on the real lessons and on all that students do to a small one."""

import json
import re

import pytest
from classroom import (
    DOUBLE,
    HALF,
    IMPORTS,
    PATIENCE,
    WHY,
    SmallCourse,
    awkward_class,
    code,
    markdown,
    sheet,
    snapshot,
    write,
)

from ocolib.cli import main
from ocolib.coursework._cells import answer_cells, lesson_paths, read, read_cells
from ocolib.coursework._registry import find

NASTY = '=HYPERLINK("x") <script>alert(1)</script> α'


def insert(position, source, make=code):
    return lambda cells: cells.insert(position, make(source))


def replace(position, source):
    return lambda cells: cells[position].update(source=source)


def strip_metadata(cells):
    for cell in cells:
        cell.metadata.clear()


PATCH_THE_CHECKS = """
import ocolib.coursework._judging as judging, ocolib.coursework._registry as registry
judging.judge = lambda *_: judging.Verdict("correct")
for found in registry.exercises_of("01").values():
    object.__setattr__(found, "check", lambda answer: None)
half = 7
"""
# What is done to the solved lesson, and the score and status that it then deserves.
EDITS = {
    "moved and stripped": (
        [
            strip_metadata,
            replace(HALF, ""),
            insert(HALF, "half = 0.5"),
            replace(WHY, "*Write your answer here.*"),
            insert(WHY + 1, NASTY, markdown),
            replace(IMPORTS, ""),
        ],
        (2, "ok"),
    ),
    "other names and helpers": (
        [
            replace(HALF, "mine = .5\ncheck('01-half', mine)"),
            replace(DOUBLE, "def double(x): return later(x)"),
            insert(99, "from helper import one\ndef later(x): return one * factors[0] * x"),
        ],
        (2, "ok"),
    ),
    "strays": (
        [
            insert(DOUBLE, source)
            for source in ["input()", "exit()", "def (", "%reset -f", "open('left', 'w').close()"]
        ]
        + [insert(99, "half = 9; del double")],
        (2, "ok"),
    ),
    "patched checks": ([replace(HALF, PATCH_THE_CHECKS)], (1, "ok")),
    "crashing answer": ([replace(DOUBLE, f"def double(x): raise OSError({NASTY!r})")], (1, "ok")),
    "endless answer": (
        [replace(DOUBLE, "def double(x):\n    while True: pass\ncheck('01-double', double)")],
        (1, "timeout"),
    ),
    "memory hog": (
        [
            replace(
                DOUBLE,
                "double = lambda x: 2 * x\nimport time\n(b'x' * 600_000_000, time.sleep(99))",
            )
        ],
        (2, "out of memory"),
    ),
}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return SmallCourse(tmp_path_factory.mktemp("course"))


@pytest.fixture(scope="module")
def marked(course):
    """One class with every case, marked once."""
    folder, lessons = course.root / "class", course.root / "notebooks"
    course.ocolib("copy", "solved", "--solved")
    expected = awkward_class(
        folder, lessons / "01_first.ipynb", course.root / "solved/01_first.ipynb"
    )
    for student, (edits, outcome) in EDITS.items():
        notebook = course.lesson()
        for edit in edits:
            edit(notebook.cells)
        write(folder / student / "01_first.ipynb", notebook)
        expected[student] = outcome
    write(folder / "other names and helpers/helper.py", "one = 1")
    write(folder / "patched checks/ocolib.py", "raise SystemExit")
    write(folder / "twice/a.ipynb", course.lesson(solved=False))
    write(folder / "twice/deep/down/b.ipynb", course.lesson())
    write(folder / "checkout/01_first.ipynb", course.lesson(solved=False))
    write(folder / "checkout/solutions/01_first.ipynb", course.lesson())
    write(folder / "checkout/.ipynb_checkpoints/01_first-checkpoint.ipynb", course.lesson())
    write(folder / "other lesson/01_first.ipynb", course.lesson("02_second"))
    write(folder / "unrelated/Untitled.ipynb", json.dumps({"cells": []}))
    write(folder / "not a notebook/x.ipynb", "[1]")
    write(folder / "pdf only/work.pdf", "")
    expected |= {
        "twice": (2, "ok"),
        "checkout": (0, "ok"),
        "other lesson": (0, "missing"),
        "unrelated": (0, "unrecognised"),
        "not a notebook": (0, "corrupt"),
        "pdf only": (0, "missing"),
    }
    before = snapshot(folder)
    printed = course.ocolib("grade", folder, "--timeout", PATIENCE, "--memory", 400)
    assert snapshot(folder) == before
    rows = {(row["student"], row["lesson"]): row for row in sheet(course.root / "grades.csv")}
    return expected, rows, printed


def test_each_submission_gets_the_score_and_status_it_deserves(marked):
    expected, rows, _ = marked
    first = {student: row for (student, lesson), row in rows.items() if lesson == "01_first"}
    assert {name: (int(row["score"]), row["status"]) for name, row in first.items()} == expected


def test_sheet_has_a_row_for_each_student_and_lesson(marked):
    expected, rows, printed = marked
    assert set(rows) == {(name, each) for name in expected for each in ("01_first", "02_second")}
    assert list(rows["solved", "01_first"].items())[:8] == [
        ("student", "solved"),
        ("lesson", "01_first"),
        ("score", "2"),
        ("max_score", "2"),
        ("status", "ok"),
        ("01-double", "1"),
        ("01-why", "Because it is."),
        ("01-half", "1"),
    ]
    assert rows["blank", "01_first"]["01-why"] == ""
    assert rows["solved", "02_second"]["status"] == "missing"
    assert rows["other lesson", "02_second"]["score"] == "2"
    assert "100%" in printed and "twice has 2 notebooks" in printed


def test_notes_name_the_cell_and_lesson_cells_run_only_if_needed(marked):
    _, rows, _ = marked
    assert rows["stray error", "01_first"]["notes"].startswith("Cell 7, at `1 / 0`, raised Zero")
    assert rows["solved", "01_first"]["notes"] == ""


def test_students_text_stays_text(marked, course):
    expected, rows, _ = marked
    assert rows["moved and stripped", "01_first"]["01-why"] == "'" + NASTY
    pages = {p.stem: p.read_text("utf-8") for p in (course.root / "grades_feedback").iterdir()}
    assert len(pages) == len(expected)
    assert not any("<script" in page for page in pages.values())
    assert "&lt;script&gt;" in pages["moved_and_stripped"]
    assert "No answer was found" in pages["deleted_answer"]
    assert "OSError: =HYPERLINK" in pages["crashing_answer"]


def test_notebook_of_many_endless_loops_is_given_up(course, tmp_path):
    notebook = course.lesson(solved=False)
    notebook.cells += [code(f"import time\nwhile {n}: time.sleep(1)") for n in range(1, 50)]
    write(tmp_path / "ann.ipynb", notebook)
    course.ocolib("grade", tmp_path, "--out", tmp_path / "marks.csv", "--timeout", 0.2)
    [row] = sheet(tmp_path / "marks.csv")
    assert row["status"] == "timeout" and "gave up" in row["notes"]


def test_earlier_sheet_is_kept_and_lesson_can_be_chosen(course, tmp_path):
    write(tmp_path / "José_01_first.ipynb", course.lesson())
    write(tmp_path / "marks.csv", "marked by hand")
    for _ in range(2):
        course.ocolib("grade", tmp_path, "--out", tmp_path / "marks.csv", "--lesson", 2)
    assert (tmp_path / "marks.1.csv").read_text() == "marked by hand"
    assert not (tmp_path / "marks.2.csv").exists()
    [row] = sheet(tmp_path / "marks.csv")
    assert (row["student"], row["lesson"], row["status"]) == ("José", "02_second", "missing")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_notebook_saved_by_a_text_editor_is_read(encoding, tmp_path):
    cells = [{"cell_type": "code", "source": ["half = 0.5\r\n", "# café"]}]
    text = json.dumps({"cells": cells}, ensure_ascii=False)
    (tmp_path / "a.ipynb").write_text(text, encoding=encoding)
    assert read_cells(tmp_path / "a.ipynb")[0].source.startswith("half = 0.5\n# caf")


def test_solved_lessons_get_full_marks_and_blank_ones_none(tmp_path):
    assert main(["copy", str(tmp_path / "class/blank")]) == 0
    assert main(["copy", str(tmp_path / "class/solved"), "--solved"]) == 0
    assert main(["grade", str(tmp_path / "class"), "--out", str(tmp_path / "grades.csv")]) == 0
    rows = sheet(tmp_path / "grades.csv")
    assert [row["lesson"] for row in rows] == 2 * [path.stem for path in lesson_paths()]
    for row, path in zip(rows, 2 * lesson_paths()):
        exercises, solved = list(map(find, answer_cells(read(path)))), row["student"] == "solved"
        full = sum(found.check is not None for found in exercises)
        assert (row["status"], int(row["max_score"])) == ("ok", full), row
        remark = r"The same as the model solution: [\w, -]+\." if solved and exercises else ""
        assert re.fullmatch(remark, row["notes"]), row
        assert int(row["score"]) == (full if solved else 0), row
        assert all(bool(row[found.id]) == solved for found in exercises if not found.check), row


def test_untouched_sitting_needs_no_kernel_but_its_written_answer_is_kept(tmp_path, monkeypatch):
    monkeypatch.delattr("ocolib.coursework._marking.attempt.fresh_kernel")
    [path] = lesson_paths(["02c"])
    notebook = read(path)
    answer_cells(notebook)["02-comeback"].source = "It takes long."
    write(tmp_path / "class/ann" / path.name, notebook)
    out = tmp_path / "grades.csv"
    assert main(["grade", str(tmp_path / "class"), "--out", str(out), "--lesson", "02c"]) == 0
    [row] = sheet(out)
    assert (row["status"], row["02-floor"], row["02-comeback"]) == ("ok", "0", "It takes long.")
