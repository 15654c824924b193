"""An instructor's own exercises: the guide's example, handed out and marked."""

import re

import nbformat
import pytest
from classroom import code, markdown, snapshot, write
from marker import Marked, answer_cells, models, notebook, read

from ocolib import _resources
from ocolib.cli import main
from ocolib.coursework._registry import exercises_of

GUIDE = (_resources.DOCS / "marking.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"(?s)```python\n(.*?)```", GUIDE)[1]
FILE, CHECKED, WRITTEN = "01_regret.ipynb", "01-my-clip", "01-my-why"
RIGHT = "def clip(y, radius):\n    return max(-radius, min(y, radius))"
START = "from ocolib.coursework.authoring import exercise, written\n"


def test_example_is_handed_out_without_its_check_and_marked(tmp_path):
    write(own := tmp_path / "mine.py", EXAMPLE)
    copy = ["copy", str(tmp_path / "handout"), "--lesson", "01a"]
    assert main(copy) == main([*copy, "--exercises", str(own)]) == 0
    before = snapshot(tmp_path)
    assert main([*copy, "--exercises", str(own)]) == 0 and snapshot(tmp_path) == before
    nbformat.validate(worked := read(tmp_path / "handout" / FILE))
    assert "np.clip" not in "".join(cell.source for cell in worked.cells[-5:])

    write(tmp_path / "class/blank" / FILE, worked)
    answer_cells(worked)[CHECKED].source = RIGHT
    answer_cells(worked)[WRITTEN].source = "It is convex."
    write(tmp_path / "class/ann" / FILE, worked)
    # From a handout that the instructor added to by hand.
    by_hand = notebook(name="01a")
    by_hand.cells += [markdown("Now clip it."), code("clip = lambda y, radius: min(y, radius)")]
    write(tmp_path / "class/bo" / FILE, by_hand)

    marked = Marked(tmp_path, "--exercises", own)
    found = {
        n: (r[CHECKED], r[WRITTEN], r["max_score"], r["notes"]) for n, r in marked.rows.items()
    }
    assert found == {
        "ann": ("1", "It is convex.", "5", ""),
        "blank": ("0", "", "5", ""),
        "bo": ("0", "", "5", ""),
    }
    assert "Not quite" in marked.feedback("bo") and "It is convex." in marked.answers(WRITTEN)
    assert CHECKED not in exercises_of("01")


def test_file_reads_what_lies_beside_it_and_its_own_bug_is_not_the_students(tmp_path):
    write(tmp_path / "own/radius.txt", "2")
    write(tmp_path / "own/own_cases.py", "CASES = []")
    source = "import own_cases\nopen('radius.txt').close()\n" + EXAMPLE.replace(
        "-radius,", "-raduis,"
    )
    write(own := tmp_path / "own/mine.py", source)
    worked = notebook(models("01a"), "01a")
    worked.cells.append(code(RIGHT))
    write(tmp_path / "class/ann" / FILE, worked)
    marked = Marked(tmp_path, "--exercises", own)
    assert (marked.rows["ann"]["score"], marked.rows["ann"]["status"]) == ("4", "error")
    assert f"The check of {CHECKED} itself failed: NameError" in marked.rows["ann"]["notes"]
    assert marked.totals["ann"]["pending"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("", "declares no exercise"),
        ("1 / 0", "mine.py, line 2: ZeroDivisionError"),
        ("def (", "SyntaxError"),
        ("written('mine')", "line 2: id must look like"),
        ("written('77-a')", "there is no lesson '77'"),
        ("written('01-a', sitting='02b')", "must start with the number of 02b"),
        ("written('01-regret')", "the id 01-regret is taken"),
        ("written('01-a', question='?'); written('01-a')", "the id 01-a is taken"),
        ("written('01-a')", "give it a question="),
        ("exercise('01-a', answer='store_regret')(print)", "has an answer called store_regret"),
        (
            "exercise('01-a', answer='f', stub='g = ...')(print)",
            "stub= must be Python that defines f",
        ),
    ],
)
def test_faulty_file_is_refused_with_its_cause(source, message, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("ocolib.coursework._handout.folder.editions", lambda: [[]])  # to save time
    write(own := tmp_path / "mine.py", START + source)
    assert (
        main(["copy", str(tmp_path / "handout"), "--lesson", "01a", "--exercises", str(own)]) == 1
    )
    assert message in capsys.readouterr().err
    assert not (tmp_path / "handout").exists()
