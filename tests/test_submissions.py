"""Whose files are whose, and what is made of zips."""

import zipfile

import pytest
from classroom import snapshot, write
from marker import FILE, WRITTEN, Marked, answering, notebook, zipped

from ocolib.coursework._cells import lesson_paths
from ocolib.coursework._marking.submissions import files
from ocolib.coursework._marking.submissions.companions import companions
from ocolib.coursework._marking.submissions.students import Class

WHEN, MOODLE = "attempt_2024-09-05-23-59-00", "assignsubmission_file"


def understood(folder, contents):
    """`contents` is names, or contents by name."""
    for name in contents:
        write(folder / "class" / name, contents[name] if isinstance(contents, dict) else "")
    (folder / "scratch").mkdir()
    return Class(files.read_tree(folder / "class", folder / "scratch", lambda _: False), "class")


# Each student's label, and files. @ is a sitting's name.
CLASSES = {
    "moodle": {"Jo Doe": [f"Jo Doe_4711_{MOODLE}/@.ipynb", f"Jo Doe_4711_{MOODLE}_/more.pdf"]},
    "moodle, flat": {"Jo Doe": [f"Jo Doe_4711_{MOODLE}_@.ipynb"]},
    "moodle, namesakes": {f"Li ({n})": [f"Li_{n}_{MOODLE}/@.ipynb"] for n in (7, 8)},
    "moodle, a folder deeper": {
        "Ann Lee": [f"OCO-HW1/Ann Lee_101_{MOODLE}/@.ipynb"],
        "Bo Kim": [f"OCO-HW1/Bo Kim_102_{MOODLE}/@.ipynb"],
    },
    "moodle, two downloads": {
        "Ann Lee": [f"late/x/Ann Lee_101_{MOODLE}/@.ipynb", f"first/Ann Lee_101_{MOODLE}/@.ipynb"],
        "Bo Kim": [f"first/Bo Kim_102_{MOODLE}/@.ipynb"],
    },
    "canvas": {"doejo": ["doejo_LATE_4711_99120_@-1.ipynb", "doejo_4711_99007_hw.ipynb"]},
    "canvas, a short id": {"leeann": ["leeann_42_977_@.ipynb", "leeann_42_978_@.ipynb"]},
    "canvas, drafts": {
        "kimbo": ["kimbo_7_text.html"],
        "leeann": ["leeann_42_977_draft.ipynb", "leeann_42_978_final.ipynb"],
    },
    "canvas, namesakes": {"li (111)": ["li_111_900_@.ipynb"], "li (222)": ["li_222_901_@.pdf"]},
    "canvas, anonymous": {
        "anon (aB3xZ)": ["anon_aB3xZ_99883_@.ipynb", "LATE_anon_aB3xZ_99884_final.ipynb"],
        "anon (ab3xz)": ["anon_ab3xz_99885_@.ipynb"],
    },
    "canvas, a folder deeper": {
        "kimbo": ["submissions/kimbo_43_978_@.ipynb"],
        "leeann": ["submissions/leeann_42_977_@.ipynb"],
    },
    "canvas, a late folder": {
        "kimbo": ["late/kimbo_LATE_43_978_@.ipynb"],
        "leeann": ["leeann_42_977_@.ipynb"],
    },
    "blackboard": {"jdoe": [f"Week 1_jdoe_{WHEN}_@.ipynb", f"Week 1_jdoe_{WHEN}.txt"]},
    "blackboard, surnames": {
        name: [f"HW 1_{name}_{WHEN}_@.ipynb"] for name in ("ann_smith", "bob_smith")
    },
    "blackboard, first names": {
        name: [f"HW_1_{name}_{WHEN}_@.ipynb"] for name in ("ann_lee", "ann_smith")
    },
    "blackboard, a long title": {name: [f"Set_one_{name}_{WHEN}_@.ipynb"] for name in ("a", "b_a")},
    "brightspace": {"Jo Doe": ["4711-880 - Jo Doe - Jan 6, 2025 1000 AM - @.ipynb"]},
    "brightspace, two dates": {
        "Bo Kim": [f"22222-678 - Bo Kim- Sep {day}, 2024 1159 PM - @.ipynb" for day in (5, 6)],
        "Cy Wu-Li": ["22222-679 - Cy Wu-Li - Sep 5, 2024 1159 PM/@.ipynb"],
    },
    "github": {f"hw1-{name}": [f"hw1-{name}/@.ipynb"] for name in ("ann", "bo")},
    "folders like canvas": {f"MATH_301_2026_{n}": [f"MATH_301_2026_{n}/@.ipynb"] for n in "ab"},
    "files like canvas": {f"math_301_2026_{n}": [f"math_301_2026_{n}_@.ipynb"] for n in "ab"},
    "numbers like canvas": {f"hw_1_{n}": [f"hw_1_{n}.ipynb"] for n in ("2001_ann", "2002_bo")},
    "only numbers like canvas": {f"hw_1_{n}": [f"hw_1_{n}_@.ipynb"] for n in (201, 202, 203)},
    "like canvas, in folders": {name: [f"{name}/hw_1_2026_@.ipynb"] for name in ("ann", "bo")},
    "named": {"ann": ["ann_@.ipynb"], "bo": ["@-bo.IPYNB"], "cy": ["cy.ipynb.txt"]},
    "named, two sittings": {"ann": ["ann_@.ipynb", "ann_01_regret.ipynb"]},
    "one word for two people": {"@_final": ["@_final.ipynb"], "final_@": ["final_@.ipynb"]},
    "a folder and a file": {"ann": ["ann/@.ipynb"], "ann (ann_@.ipynb)": ["ann_@.ipynb"]},
    "downloads": {f"@ ({n})": [f"@ ({n}).ipynb"] for n in (1, 2)},
    "a copy of the course": {"class": ["@.ipynb", "helper.py"]},
    "a folder deeper": {name: [f"a/b/{name}/@.ipynb"] for name in ("ann", "bo")},
    "named, a folder deeper": {name: [f"week/{name}_@.ipynb"] for name in ("ann", "bo")},
    "a folder deeper, and a latecomer": {
        "eve": ["eve/@.ipynb"],
        **{f"week/{name}": [f"week/{name}/@.ipynb"] for name in "abcd"},
    },
    "sections": {name: [f"{name}/@.ipynb"] for name in ("a/ann", "a/bo", "b/cy", "b/di")},
    "flat sections": {name: [f"{name}_@.ipynb"] for name in ("a/ann", "a/bo", "b/cy", "b/di")},
    "a late folder": {name: [f"{name}/@.ipynb"] for name in ("ann", "bo", "late/cy", "late/di")},
    "dated like canvas": {
        f"{n}_2026_120{k}_{k}x": [f"{n}_2026_120{k}_{k}x.ipynb"]
        for k, n in enumerate(["hw3", "hw3"])
    }
    | {"li": ["li_1_900_@.ipynb"]},
    "named, with documents": {
        "ann": ["ann.ipynb", "ann.pdf"],
        "annie": ["annie_@.ipynb", "annie_proof.pdf"],
    },
    "scratch notebooks": {"ann": [f"ann/{name}.ipynb" for name in "@abcd"]},
    "versions": {"ann": [f"ann/{name}/@.ipynb" for name in ("v1", "v2", "old", "final copy")]},
    "weeks": {name: [f"{name}/{w}/@.ipynb" for w in ("week1", "week2")] for name in ("ann", "bo")},
    "drafts": {"ann": ["ann/draft.ipynb", "ann/final.ipynb"], "bo": ["bo/@.ipynb"]},
    "one student's copies": {"ann": ["ann/@.ipynb", "ann/@-Copy1.ipynb", "ann/old/@.ipynb"]},
    "one student's clone": {"ann": ["ann/my-course/@.ipynb", "ann/notebooks/@.ipynb"]},
}


@pytest.mark.parametrize("case", CLASSES)
@pytest.mark.parametrize("sitting", lesson_paths(["02a", "10b"]), ids=lambda path: path.stem)
def test_each_file_goes_to_its_own_student(case, sitting, tmp_path):
    expected = {
        label.replace("@", sitting.stem): {name.replace("@", sitting.stem) for name in names}
        for label, names in CLASSES[case].items()
    }
    found = understood(tmp_path, set().union(*expected.values()))
    assert {s.label: {str(file.name) for file in s.files} for s in found.students} == expected


def test_our_own_folders_and_litter_are_no_students(tmp_path):
    ours = ["docs/notation.md", f"solutions/{FILE}", f"before-update/1/{FILE}", "__MACOSX/a/._x"]
    assert [student.label for student in understood(tmp_path, [FILE, *ours]).students] == ["class"]


def test_the_folder_is_explained_before_marking(tmp_path, monkeypatch):
    for name in f"Ann Lee_101_{MOODLE}/{FILE}", f"final_{FILE}", FILE.replace(".", "_final."):
        write(tmp_path / "class" / name, notebook())
    write(tmp_path / "class/whose.pdf", "")
    monkeypatch.setattr("ocolib.coursework._marking.grading._mark_all", lambda *_: int("halt"))
    printed = Marked(tmp_path, succeeds=False).printed
    assert f"Ann Lee (by Moodle id 101): {FILE}" in printed
    assert "Kept apart, though they may be one person" in printed
    assert "nothing shows whose they are: whose.pdf" in printed


def test_two_people_get_two_rows_and_one_person_one(tmp_path):
    write(tmp_path / f"class/HW 1_ann_smith_{WHEN}_{FILE}", answering("Mine."))
    write(tmp_path / f"class/HW 1_bob_smith_{WHEN}_{FILE}", notebook())
    write(tmp_path / f"class/leeann_42_977_{FILE}", answering("A first thought."))
    write(tmp_path / f"class/leeann_42_978_{FILE}", answering("A second, longer thought."))
    marked = Marked(tmp_path)
    answers = {name: row[WRITTEN] for name, row in marked.rows.items()}
    assert answers == {"ann_smith": "Mine.", "bob_smith": "", "leeann": "A second, longer thought."}
    assert "leeann has 2 notebooks" in marked.printed and "A first thought." in marked.answers()


def test_zips_and_notebooks_under_other_names_are_marked(tmp_path):
    work = answering("Found.")
    contents = {
        "ann.zip": zipped({f"hw/{FILE}": work, f"__MACOSX/hw/._{FILE}": "x"}),
        "bo/hw.ZIP": zipped({"inner.zip": zipped({f"a\\b\\{FILE}": work})}),
        "cy/02c.json": work,
        "dee/homework": work,
        "eve_9_123_hw.zip": zipped({FILE: work}),
        "all.zip": zipped({f"{name}_{n}_{MOODLE}/{FILE}": work for n, name in enumerate("fg")}),
        "hal/settings.json": '{"cells": 3}',
    }
    for name, content in contents.items():
        write(tmp_path / "class" / name, content)
    before = snapshot(tmp_path / "class")
    rows = Marked(tmp_path).rows
    assert rows.pop("hal")["status"] == "missing"
    assert {n: row[WRITTEN] for n, row in rows.items()} == dict.fromkeys(
        ["ann", "bo", "cy", "dee", "eve", "f", "g"], "Found."
    )
    assert rows["bo"]["file"] == f"bo/hw.ZIP/inner.zip/a/b/{FILE}"
    assert snapshot(tmp_path / "class") == before


def test_class_is_told_by_its_notebooks_contents(tmp_path):
    found = understood(tmp_path, {f"week/{name}.ipynb": notebook() for name in ("ann", "bo")})
    assert [student.label for student in found.students] == ["ann", "bo"]


def test_zip_of_a_class_that_passes_a_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MOST_FILES", 2)
    members = {f"{name}_{n}_{MOODLE}/{FILE}": notebook() for n, name in enumerate("abc")}
    write(tmp_path / "class/all.zip", zipped(members))
    assert "unzip it yourself" in Marked(tmp_path, succeeds=False).printed


def test_zip_writes_nothing_outside_the_scratch_folder(tmp_path):
    names = ["../../up.py", f"{tmp_path}/absolute.py", "C:\\drive.py", "a/../../../b.py", FILE]
    [ann] = understood(tmp_path, {"ann.zip": zipped(dict.fromkeys(names, "x"))}).students
    assert len(ann.files) == len(names)
    assert {file.path.parent for file in ann.files} == {tmp_path / "scratch"}
    assert not list(tmp_path.parent.glob("*.py")) and not list(tmp_path.rglob("*.py"))
    # Nor do the names under which a kernel gets them lead anywhere.
    given = companions(next(file for file in ann.files if file.is_notebook), ann.files)
    assert len(given) == 4 and not any(".." in n or ":" in n or n[0] == "/" for n in given)


def with_password(content):
    at = content.rindex(b"PK\x01\x02") + 8
    return content[:at] + b"\x01" + content[at + 1 :]


@pytest.mark.parametrize(
    ("content", "fault", "has_notebook"),
    [
        (zipped({"a.bin": bytes(10_001), "z.ipynb": "x"}), "at a.bin, it passes the limit", True),
        (zipped({"a.zip": zipped({"b": bytes(6000)}), "c": bytes(6000)}), "at c, it passes", False),
        (zipped({f"{n}.txt": "" for n in range(30)} | {"z.ipynb": "x"}), "or 20 files", True),
        (zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({})})})}), "only 3 deep", False),
        (zipped({"a.ipynb": "x"}, zipfile.ZIP_BZIP2), "kind of compression", False),
        (with_password(zipped({"a.ipynb": "x"})), "needs a password", False),
        (zipped({"a.ipynb": "xyz"}, zipfile.ZIP_STORED).replace(b"xyz", b"abc"), "damaged", False),
        (zipped({"a.ipynb": "x"})[:-30], "ann.zip was not opened", False),
    ],
    ids=range(8),
)
def test_zip_past_a_limit_says_so(content, fault, has_notebook, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MOST_BYTES", 10_000)
    monkeypatch.setattr(files, "MOST_FILES", 20)
    [ann] = understood(tmp_path, {"ann.zip": content}).students
    assert fault in " ".join(file.fault for file in ann.files)
    assert any(file.is_notebook for file in ann.files) == has_notebook
    assert sum(path.stat().st_size for path in (tmp_path / "scratch").iterdir()) <= 10_000


@pytest.mark.parametrize(
    ("notebook", "helper", "stale"),
    [
        ("leeann_1234_99881_a.ipynb", "leeann_1234_99882_helper.py", "leeann_1234_99000_helper.py"),
        ("leeann_1234_99881_a.ipynb", "leeann_1234_99882_helper-1.py", "leeann_1234_990_helper.py"),
        (f"Jo_4_{MOODLE}_a.ipynb", f"Jo_4_{MOODLE}_helper.py", None),
        (f"H_jo_{WHEN}_a.ipynb", f"H_jo_{WHEN}_helper.py", f"H_jo_{WHEN[:-1]}9_helper.py"),
        ("1-2 - Jo- Sep 5, 2024 9 PM - a.ipynb", "1-2 - Jo- Sep 5, 2024 9 PM - helper.py", None),
        ("1-2 - Jo - Sep 6, 2024 9 PM/a.ipynb", "1-2 - Jo - Sep 5, 2024 9 PM/helper.py", None),
        ("jo/a.ipynb", "jo/helper (1).py", None),
    ],
)
def test_renamed_helper_gets_its_name_back(notebook, helper, stale, tmp_path):
    [student] = understood(tmp_path, filter(None, [notebook, helper, stale])).students
    [file] = (file for file in student.files if file.is_notebook)
    given = companions(file, student.files, "from helper import f")
    assert given["helper.py"] == tmp_path / "class" / helper
