"""Filling in a platform's gradebook. The files are modelled on the platforms' documentation."""

import pytest
from classroom import sheet, snapshot, write
from marker import CHECKED, FILE, WRITTEN, Marked, answering, notebook, type_marks

WHEN = "attempt_2024-09-05-23-59-00"
# The files of Ann, of Bo, and of somebody who is not enrolled; the heading; the export.
# In the export, ANN and BO stand where the totals belong. Cy hands in nothing.
PLATFORMS = {
    "moodle": (
        [f"{who}_assignsubmission_file/" for who in ("Ann Lee_101", "Bo Kím_102", "Cy Wu_109")],
        "Grade",
        '\ufeffIdentifier,"Full name",Status,Grade,"Maximum Grade","Last modified (grade)",Note\n'
        '"Participant 102","Bo Kím",Submitted,BO,2.00,"Friday, 6 September 2024",101\n'
        '"Participant 103","Cy Wu","No submission",,2.00,-,"two\nlines"\n'
        '"Participant 101","Ann Lee",Submitted,ANN,2.00,-,=1+1\n',
    ),
    "canvas": (
        ["leeann_42_900_", "kímbo_LATE_43_901_", "wucy_49_902_"],
        "HW 1",
        "Student,ID,SIS User ID,Section,HW 10 (7),HW 1 (5412),Current Score\r\n"
        "    Points Possible,,,,100.00,2.00,(read only)\r\n"
        '"Lee, Ann",42,0043,A,43,ANN,\r\n'
        '"Kím, Bo",43,0042,A,90,BO,\r\n'
        '"Wu, Cy",44,0044,A,42,EX,',
    ),
    "brightspace": (
        [
            f"{n}-678 - {who}- Sep 5, 2024 1159 PM - "
            for n, who in enumerate(["Ann Lee", "Bo Kim", "Wu"])
        ],
        "HW 1",
        "OrgDefinedId,Last Name,First Name,HW 1 Points Grade <MaxPoints:2>,End-of-Line Indicator\n"
        "#1,Lee,Ann,ANN,#\n#0,Kím,Bo,BO,#\n#2,Wu,Cy,,#\n",
    ),
    "blackboard": (
        [f"HW 1_{who}_{WHEN}_" for who in ("ann_smith", "bob_smith", "smith")],
        "HW 1",
        '"Last Name"\t"First Name"\t"Username"\t"HW 1 [Total Pts: 2 Score] |77"\n'
        '"Smith"\t"Ann"\t"ann_smith"\t"ANN"\n"Smith"\t"Bob"\t"bob_smith"\t"BO"\n'
        '"Smith"\t"Cy"\t"cy_smith"\t""\n',
    ),
    "github": (
        ["hw-1-ann-lee/", "hw-1-bo/", "lee/"],
        "points",
        "sep=;\nWeek 1;;\nemail;points;name\nann-lee@example.org;ANN;\nbo@example.org;BO;\nx;;Cy\n",
    ),
}


def marked_class(folder, prefixes):
    """Ann has 0.5 of 3, and the others 0."""
    for prefix, work in zip(prefixes, [answering("A proof."), notebook(), notebook()]):
        write(folder / f"class/{prefix}{FILE}", work)
    Marked(folder)
    type_marks(folder, {sheet(folder / "grades_by_hand.csv")[0]["student"]: ("0.5", "")})


def fill(folder, export, *options, **keywords):
    write(folder / "export.csv", export if isinstance(export, bytes) else export.encode())
    options = "--gradebook", folder / "export.csv", "--out-of", 3, *options
    return Marked(folder, *options, **keywords).printed


def filled(folder):
    return (folder / "grades_gradebook.csv").read_bytes()


@pytest.mark.parametrize("platform", PLATFORMS)
def test_one_column_is_filled_and_every_other_byte_stays(platform, tmp_path):
    prefixes, heading, export = PLATFORMS[platform]
    encoding = {"blackboard": "utf-16", "brightspace": "cp1252"}.get(platform, "utf-8")
    marked_class(tmp_path, prefixes)
    blank = export.replace("ANN", "").replace("BO", "").encode(encoding)
    printed = fill(tmp_path, blank, "--column", heading)
    assert filled(tmp_path) == export.replace("ANN", "0.5").replace("BO", "0").encode(encoding)
    assert (tmp_path / "export.csv").read_bytes() == blank
    strangers, absent = printed.partition("match nobody")[2].split("nothing handed in")
    assert strangers.count("\n  ") == absent.count("\n  ") == 1 and "Cy" in absent.title()


@pytest.fixture
def folder(tmp_path):
    marked_class(tmp_path, ["Ann Lee/", "Bo Kim/"])
    return tmp_path


def test_totals_are_scaled_in_the_files_own_notation_and_changes_are_listed(folder):
    printed = fill(
        folder, "n;HW;old\nAnn Lee;1,0;7,25\nBo Kim;0,00;\n", "--column", "hw", "--out-of", 15
    )
    assert filled(folder) == b"n;HW;old\nAnn Lee;2,5;7,25\nBo Kim;0;\n"
    assert "Replaced:\n  Ann Lee: 1,0 becomes 2,5\nThe file" in printed


def test_total_that_is_not_final_is_not_filled_in(folder):
    write(folder / "class/Cy" / FILE, answering("Late."))
    write(folder / "class/Di" / FILE, "{broken")
    write(folder / "class/Ed/rest.rar", "")
    for name in "Di", "Ed":
        write(folder / f"class/{name}/01_regret.ipynb", notebook(name="01a"))
    export = "n,HW\nAnn Lee,{}\nBo Kim,EX\nCy,\nDi,{}\nEd,\n"
    options = "--column", "HW", "--out-of", 7
    printed = fill(folder, export.format("", 9), *options)
    assert filled(folder) == export.format(0.5, 9).encode()
    assert f"Cy: {WRITTEN} still to be marked" in printed and "Bo Kim: excused" in printed

    def with_row(row):
        with (folder / "grades_by_hand.csv").open("a", encoding="utf-8") as by_hand:
            by_hand.write(f"{row}\n")
        return fill(folder, export.format("", 9), *options)

    printed = with_row(f"{WRITTEN},Di,1\n{WRITTEN},Ed,1")
    assert "Di: a notebook has the status corrupt" in printed and "Ed: an archive" in printed
    with_row(f"{CHECKED},Di,1")
    assert filled(folder) == export.format(0.5, 2).encode()


@pytest.mark.parametrize(
    ("prefix", "export"),
    [
        ("Ann Lee/", 'Name,Partner,HW\n"Lee, Ann M.",Bo Kim,\nBo Kim,Ann Lee,\n'),
        ("dropped_1001_979_", 'Student,ID,SIS ID,HW\n"Other, Pat",44,1001,\n'),
        ("1-2 - Yang Chen - Sep 5, 2024 9 PM - ", "Last Name,First Name,HW\nYang,Chen,\n"),
        (f"HW 1_j.li_{WHEN}_", "Username,HW\njli,\n"),
        ("ann/", "Last Name,First Name,HW\nJones,Ann,\n"),
    ],
)
def test_coincidence_puts_no_mark_in_another_row(prefix, export, tmp_path):
    for each in prefix, "Bo Kim/":
        write(tmp_path / f"class/{each}{FILE}", notebook())
    assert "--match" in fill(tmp_path, export, "--column", "HW", succeeds=False)


def test_namesakes_get_no_mark_by_name(folder):
    write(folder / "class/bokim" / FILE, notebook())
    write(folder / "class/cy" / FILE, notebook())
    printed = fill(folder, "n,HW\nAnn Lee,\nAnn Lee,\nBo Kim,\ncy,\n", "--column", "HW")
    assert filled(folder) == b"n,HW\nAnn Lee,\nAnn Lee,\nBo Kim,\ncy,0\n"
    assert "lines 2 and 3 fit equally well" in printed and "4 fits somebody else too" in printed


def test_doubtful_id_column_is_refused_and_the_advice_works(tmp_path):
    marked_class(tmp_path, ["a_1_900_", "b_2_901_"])
    export = "ID,Rank,HW\n1,2,\n2,1,\n"
    assert "--match" in fill(tmp_path, export, "--column", "HW", succeeds=False)
    fill(tmp_path, export, "--column", "HW", "--match", "ID")
    assert filled(tmp_path) == b"ID,Rank,HW\n1,2,0.5\n2,1,0\n"


def test_teams_are_not_taken_for_people_and_the_advice_works(tmp_path):
    marked_class(tmp_path, [f"{team}_assignsubmission_file/" for team in ("Red_7", "Blue_8")])
    export = "Identifier,Group,Grade\nParticipant 7,Red,{0}\nParticipant 8,Blue,{1}\nX 9,Red,{0}\n"
    assert "--groups" in fill(tmp_path, export.format("", ""), "--column", "Grade", succeeds=False)
    fill(tmp_path, export.format("", ""), "--column", "Grade", "--groups", "group")
    assert filled(tmp_path) == export.format("0.5", "0").encode()


@pytest.mark.parametrize(
    ("export", "message"),
    [
        ("name,HW 10\nAnn Lee,\n", "no column 'HW'; it has 'name', 'HW 10'"),
        ("name,HW (1),HW (2)\nAnn Lee,,\n", "could be any of the columns 'HW (1)', 'HW (2)'"),
        ("name,HW\nLee, Ann,3\n", "line 2: there are more cells than headings"),
        ("name,HW\nEve,\n", "nobody matches"),
        ("name,HW\n", "nobody matches"),
        ("", "not a table in plain text"),
        (b"PK\x03\x04\0\0", "save it as CSV"),
    ],
)
def test_bad_gradebook_is_refused_before_any_marking(tmp_path, export, message):
    write(tmp_path / "class/Ann Lee" / FILE, notebook())
    assert message in fill(tmp_path, export, "--column", "HW", succeeds=False)
    assert {path.name for path in snapshot(tmp_path) if path.parent == tmp_path} == {
        "class",
        "export.csv",
    }
