"""The first edition's notebooks, from the package's record, and a class that worked in them."""

import json
import re
import zipfile
from pathlib import Path

import nbformat
from classroom import code, markdown, write

RECORD = Path(__file__).parents[1] / "ocolib/coursework/_editions/1.zip"
with zipfile.ZipFile(RECORD) as archive:
    FILES = {name.removesuffix(".ipynb"): archive.read(name) for name in archive.namelist()}
LESSONS = [name for name in FILES if "/" not in name]


def blank(name):
    return nbformat.reads(FILES[name].decode(), as_version=4)


def exercises(notebook):
    return {cell.metadata.exercise: cell for cell in notebook.cells if "exercise" in cell.metadata}


def solved(name):
    notebook = blank(name)
    for id, cell in exercises(notebook).items():
        model = exercises(blank(f"solutions/{name}"))[id].source
        cell.source = model if cell.cell_type == "code" else f"My answer to {id}."
    return notebook


def as_copied(notebook):
    """With the links that `ocolib copy` wrote."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            text = re.sub(r"\[([^][]*)\]\(solutions/.*?\)", r"\1 (not in this copy)", cell.source)
            cell.source = text.replace("](../", "](")
    return notebook


def awkward():
    """Lesson 02, solved with helpers, the lesson's own variables, and answers in new cells."""
    notebook = as_copied(solved("02_mirror_descent"))
    cells, answers = notebook.cells, exercises(notebook)
    cells.insert(2, code("from fractions import Fraction\n\ntiny = float(Fraction(1, 10**9))"))
    answers["02-detour"].source = (
        "x = np.array([tiny, 1 - tiny])\nalpha = T / 50_000\nassert kl.divergence(x, x) == 0\n"
        'detour = ([0.5, 0.5], [alpha, 1 - alpha], x)\ncheck("02-detour", detour)'
    )
    floor = answers["02-floor"]
    cells.insert(cells.index(floor) + 1, code(floor.source))
    floor.source = exercises(blank("02_mirror_descent"))["02-floor"].source
    cells.insert(cells.index(answers["02-comeback"]) + 1, markdown("And a second paragraph."))
    return notebook


def write_class(folder):
    name, file = "02_mirror_descent", "02_mirror_descent.ipynb"
    for lesson in LESSONS:
        write(folder / "all" / f"{lesson}.ipynb", as_copied(solved(lesson)))
    write(folder / "blank" / file, blank(name))
    write(folder / "awkward" / file, awkward())

    partial = solved(name)
    answers = exercises(partial)
    answers["02-detour"].source = answers["02-detour"].source.replace("check(", "1 / 0\ncheck(")
    answers["02-elastic-step"].source = "def elastic_step(x, *rest):\n    return x"
    partial.cells.remove(answers["02-floor"])
    partial.cells[2].source += "\nprint(undefined)"
    write(folder / "partial" / file, partial)

    stripped = as_copied(solved(name))
    for cell in stripped.cells:
        cell.metadata.clear()
    write(folder / "stripped" / "final version.ipynb", stripped)

    in_question = blank(name)
    at = in_question.cells.index(exercises(in_question)["02-comeback"])
    in_question.cells[at - 1].source += "\n\nI answer [here](https://example.org)."
    write(folder / f"flat_{file}", in_question)

    bare = {"cell_type": "code", "source": exercises(solved(name))["02-detour"].source}
    write(folder / "bare" / "answers.ipynb", json.dumps({"cells": [bare]}))
    write(folder / "corrupt" / file, FILES[name].decode()[:900])
    write(folder / "other lesson" / "01_regret.ipynb", blank("01_regret"))
    write(folder / "unrelated" / "Untitled.ipynb", json.dumps({"cells": []}))
    write(folder / "pdf only" / "work.pdf", "")
