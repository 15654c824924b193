"""Mark real sittings in this process, and read what comes of it."""

import base64
import copy
import csv
import functools
import io
import zipfile
from contextlib import redirect_stderr, redirect_stdout
from unittest import mock

import nbformat
from classroom import sheet
from PIL import Image

from ocolib.cli import main
from ocolib.coursework._cells import answer_cells, lesson_paths, read, solutions_path
from ocolib.coursework._editions import editions

# A sitting with one written exercise and two checked ones. Untouched code needs no kernel.
SITTING, WRITTEN, CHECKED = "02c_changing_advisers", "02-comeback", "02-floor"
FILE = f"{SITTING}.ipynb"
_editions = functools.cache(editions)


@functools.cache
def _blank(name):
    notebook = read(lesson_paths([name])[0])
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
    return notebook


def notebook(answers=(), name=SITTING):
    worked = copy.deepcopy(_blank(name))
    for id, source in dict(answers).items():
        answer_cells(worked)[id].source = source
    return worked


def answering(text):
    return notebook({WRITTEN: text})


def models(name=SITTING):
    solutions = read(solutions_path(lesson_paths([name])[0]))
    return {id: cell.source for id, cell in answer_cells(solutions).items()}


def position(worked, id):
    return worked.cells.index(answer_cells(worked)[id])


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", compression) as archive:
        for name, member in members.items():
            is_notebook = isinstance(member, dict)
            archive.writestr(name, nbformat.v4.writes(member) if is_notebook else member)
    return content.getvalue()


def photo(width=40):
    content = io.BytesIO()
    Image.new("RGB", (width, 20), "navy").save(content, "png")
    return content.getvalue()


def attached(name="image.png", width=40):
    return {name: {"image/png": base64.b64encode(photo(width)).decode()}}


class Marked:
    """One run of `ocolib grade` on `folder/class`, with its outputs in `folder`."""

    def __init__(self, folder, *options, succeeds=True):
        self.folder, printed = folder, io.StringIO()
        command = ["grade", folder / "class", "--out", folder / "grades.csv", *options]
        # Reading the editions is most of a small run. Own exercises change them, so get their own.
        course = editions if "--exercises" in options else _editions
        with mock.patch("ocolib.coursework._marking.grading.editions", course):
            with redirect_stdout(printed), redirect_stderr(printed):
                status = main(list(map(str, command)))
        self.printed = printed.getvalue()
        assert (status == 0) == succeeds, self.printed
        if succeeds:
            self.rows = {row["student"]: row for row in sheet(folder / "grades.csv")}
            self.totals = {row["student"]: row for row in sheet(folder / "grades_totals.csv")}

    def feedback(self, name):
        return (self.folder / f"grades_feedback/{name}.html").read_text(encoding="utf-8")

    def answers(self, id=WRITTEN):
        return (self.folder / f"grades_answers/{id}.html").read_text(encoding="utf-8")


def type_marks(folder, marks, encoding="utf-8-sig", **dialect):
    """Type `{student: (points, comment)}` in each one's last row, and save as Excel does."""
    rows = sheet(folder / "grades_by_hand.csv")
    for student, row in {row["student"]: row for row in rows}.items():
        if student in marks:
            row["points"], row["comment"] = marks[student]
    with (folder / "grades_by_hand.csv").open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)
