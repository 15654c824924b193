"""Points and comments typed by hand, weights, totals, and what a second run leaves alone."""

import shutil

import pytest
from classroom import markdown, sheet, snapshot, write
from marker import CHECKED, FILE, WRITTEN, Marked, answering, notebook, type_marks

COMMENT = 'Good; but "why" is $x_t > 0$?\n<b>Café</b>'


def hand_in(folder, name, id, text):
    write(folder / f"class/{name}_{id}_assignsubmission_file/{FILE}", answering(text))


def append(path, line):
    path.write_bytes(path.read_bytes() + f"{line}\r\n".encode())


@pytest.fixture
def folder(tmp_path):
    """After a first run, with the written exercise worth 4."""
    hand_in(tmp_path, "Ann Lee", 101, "Ann's proof.")
    hand_in(tmp_path, "=Bo", 102, "Bo's proof.")
    write(tmp_path / "grades_points.csv", f"exercise,points\n{WRITTEN},4\n")
    assert "for you to mark: 2" in Marked(tmp_path).printed
    return tmp_path


@pytest.mark.parametrize(
    "saved_as",
    [{}, {"encoding": "cp1252", "delimiter": ";"}, {"encoding": "utf-16", "delimiter": "\t"}],
    ids=str,
)
def test_marks_reach_the_pages_and_survive_a_latecomer_of_the_same_name(folder, saved_as):
    type_marks(folder, {"Ann Lee": ("3,5", COMMENT), "'=Bo": ("0", "")}, **saved_as)
    typed = (folder / "grades_by_hand.csv").read_bytes()
    hand_in(folder, "Ann Lee", 103, "Another Ann's proof.")
    hand_in(folder, "李", 104, "Li's proof.")
    marked = Marked(folder)
    assert (folder / "grades_by_hand.csv").read_bytes().startswith(typed)
    totals = {n: (t["total"], t["out_of"], bool(t["pending"])) for n, t in marked.totals.items()}
    assert totals == {
        "'=Bo": ("0", "6", False),
        "Ann Lee (101)": ("3.5", "6", False),
        "Ann Lee (103)": ("0", "6", True),
        "李": ("0", "6", True),
    }
    page = marked.feedback("Ann_Lee_101")
    assert "3.5 of 4" in page and "<msub>" in page and "&lt;b&gt;Café" in page
    assert "Café" not in marked.feedback("Ann_Lee_103")
    assert len(list((folder / "grades_feedback").iterdir())) == 4
    before = snapshot(folder)
    Marked(folder)
    assert snapshot(folder) == before


def test_changed_answer_is_marked_again_and_the_old_points_are_kept(folder):
    type_marks(folder, {"Ann Lee": ("1", "Try again.")})
    hand_in(folder, "Ann Lee", 101, "A better proof.")
    hand_in(folder, "=Bo", 102, "Bo's second proof.")
    marked = Marked(folder)
    assert f"Ann Lee's answer to {WRITTEN} has changed" in marked.printed
    assert marked.totals["Ann Lee"]["pending"]
    rows = [(row["student"], row["comment"]) for row in sheet(folder / "grades_by_hand.csv")]
    assert rows == [("'=Bo", ""), ("Ann Lee", "Try again."), ("Ann Lee", "")]
    type_marks(folder, {"Ann Lee": ("4", ""), "'=Bo": ("2", "")})
    marked = Marked(folder)
    assert [total["total"] for total in marked.totals.values()] == ["2", "4"]
    assert "has changed" not in marked.printed


def test_answer_in_a_second_upload_or_a_new_cell_is_a_change(folder):
    type_marks(folder, {"Ann Lee": ("1", ""), "'=Bo": ("1", "")})
    write(folder / "class/Ann Lee_101_assignsubmission_file/again.ipynb", answering("Short."))
    longer = answering("Bo's proof.")
    longer.cells.append(markdown("And part 2."))
    write(folder / f"class/=Bo_102_assignsubmission_file/{FILE}", longer)
    assert all(total["pending"] for total in Marked(folder).totals.values())


def test_mistyped_exercise_among_the_points_is_named(folder):
    append(folder / "grades_points.csv", "02-flor,5")
    assert "but not in this run: 02-flor." in Marked(folder).printed


def test_added_row_overrides_a_check_and_a_weight_of_zero_leaves_out(folder):
    append(folder / "grades_by_hand.csv", f"{CHECKED},Ann Lee,1.5,Nearly.")
    write(folder / "grades_points.csv", f"exercise;points\n{WRITTEN};0\n{CHECKED};2,0\n")
    marked = Marked(folder)
    ann = marked.totals["Ann Lee"]
    assert (ann["total"], ann["out_of"], ann["percent"], ann["pending"]) == ("1.5", "3", "50", "")
    assert marked.rows["Ann Lee"]["score"] == "0" and "Nearly." in marked.feedback("Ann_Lee")


@pytest.mark.parametrize(
    ("file", "line", "message"),
    [
        ("by_hand", f"{CHECKED},Ann Lee,3/4", "line 4: '3/4' is not a number"),
        ("by_hand", f"{CHECKED},Ann Lee,nan", "line 4: 'nan' is not a number"),
        ("by_hand", f"{WRITTEN},Ann Lee,5", f"line 4: {WRITTEN} is worth only 4"),
        ("by_hand", f"{CHECKED},Ann Lee,0,5,so,so", "line 4: there are more cells than headings"),
        ("by_hand", f'{CHECKED},Ann Lee,1,"left open', "line 4: a quotation mark"),
        ("by_hand", f"{CHECKED},Ann Lee,1\n{CHECKED},Ann Lee,0", "line 5: line 4 is for Ann Lee"),
        ("points", f"{WRITTEN},2", f"line 5: {WRITTEN} needs one row"),
        ("points", "02-other,-1", "line 5: '-1' is not a number"),
    ],
)
def test_slip_in_a_typed_sheet_is_named_and_nothing_is_written(folder, file, line, message):
    append(folder / f"grades_{file}.csv", line)
    before = snapshot(folder)
    assert message in Marked(folder, succeeds=False).printed
    assert snapshot(folder) == before


def test_names_sorted_without_their_keys_are_refused(folder):
    path = folder / "grades_by_hand.csv"
    path.write_bytes(path.read_bytes().replace(b"'=Bo", b"Ann Lee"))
    assert "the name is Ann Lee's, but the key is =Bo's" in Marked(folder, succeeds=False).printed


def test_another_class_keeps_all_that_was_typed_and_no_old_page_among_the_new(folder):
    type_marks(folder, {"Ann Lee": ("2", "Last week's.")})
    for name in "grades.csv", "grades_totals.csv", "grades_feedback/Ann_Lee.html":
        append(folder / name, "Typed here.")
    write(folder / "grades_feedback/annotated.pdf", "Mine.")
    shutil.rmtree(folder / "class")
    write(folder / "class/cy" / FILE, notebook())
    assert "not in this run: 1, the first in line 3" in Marked(folder).printed
    assert {p.name for p in (folder / "grades_feedback").iterdir()} == {"cy.html", "annotated.pdf"}
    assert [path.name for path in (folder / "grades_feedback.1").iterdir()] == ["Ann_Lee.html"]
    for name in "grades.1.csv", "grades_totals.1.csv", "grades_feedback.1/Ann_Lee.html":
        assert b"Typed here." in (folder / name).read_bytes()
    assert b"Last week's." in (folder / "grades_by_hand.csv").read_bytes()


def test_outputs_inside_the_class_are_not_taken_for_students(tmp_path):
    write(tmp_path / "class/ann" / FILE, answering("A proof."))
    for _ in range(2):
        write(tmp_path / "class/marks_feedback/old.html", "Typed here.")
        write(tmp_path / "grades.csv", "")
        write(tmp_path / "grades_totals.csv", "")
        printed = Marked(tmp_path, "--out", tmp_path / "class/marks.csv").printed
        assert "Students: 1." in printed and "Left out" not in printed
