"""A two-lesson course that runs in no time, and a class of awkward submissions of any lesson."""

import copy
import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as markdown
from nbformat.v4 import new_notebook

import ocolib
from ocolib.coursework._cells import PLACEHOLDER, answer_cells, read

IMPORTS, DOUBLE, WHY, HALF = 1, 6, 8, 10  # positions in the small lesson
PATIENCE = 12  # seconds for a statement: ample for an honest one, even on a busy machine
CHECKS = """
from ocolib.coursework.authoring import compare, exercise, near, written

@exercise("NN-double", answer="double", hints=["Add."])
def _(answer):
    compare(answer, lambda x: 2 * x, [(1.0,), (3.0,)])

@exercise("NN-half", answer="half", hints=["Divide."])
def _(answer):
    near(answer, 0.5)

@exercise("NN-third", answer="third", hints=["Divide."])
def _(answer):
    near(answer, 1 / 3)

written("NN-why", hints=["Think."])
"""
LINKS = (
    "See the [notation](../docs/notation.md#sets), the [solutions](solutions/NAME.ipynb), "
    "the [start](01_first.ipynb), the [source](../ocolib/cli.py), the [web](https://example.org/a.md)"
    " and `f[i](x.T)`."
)


def exercise_cell(make, id, source):
    return make(source, metadata={"tags": ["exercise", "raises-exception"], "exercise": id})


def small_lesson(name, double, half, why):
    def answer(make, id, source):
        return exercise_cell(make, f"{name[:2]}-{id}", source)

    double = f'def double(x):\n    """Twice x."""\n    return {double}'
    cells = [
        markdown(f"# {name}\n" + LINKS.replace("NAME", name)),
        code("import math\nfrom ocolib.coursework import check, hint"),
        code("factors = []"),
        code("factors.append(2)"),
        code("raise RuntimeError('no answer needs this')", metadata={"tags": ["raises-exception"]}),
        markdown(f"Double a number, in {name}."),
        answer(code, "double", f'{double}\n\n\ncheck("{name[:2]}-double", double)'),
        markdown(f"Say why, in [{name}](../docs/notation.md)."),
        answer(markdown, "why", why),
        markdown(f"Halve one, in {name}."),
        answer(code, "half", f'half = {half}\n\ncheck("{name[:2]}-half", half)'),
    ]
    return notebook_of(cells)


def split_lesson(double, half, third, why):
    """Lesson 01 in its second edition: two sittings, new words and imports, one more exercise."""
    imports = "# Set up\nfrom ocolib.coursework import check, hint"
    first = [
        markdown("# 1. Parts\n" + LINKS.replace("NAME", "01_first")),
        code(imports),
        markdown("Halve one, in 01_first."),
        exercise_cell(code, "01-half", f'half = {half}  # a number\n\ncheck("01-half", half)'),
        markdown("Now a third."),
        exercise_cell(code, "01-third", f'third = {third}\n\ncheck("01-third", third)'),
        markdown("That was parts."),
    ]
    double = f'def double(x):\n    return {double}\n\n\ncheck("01-double", double)'
    second = [
        markdown("# 1b. Multiples\n" + LINKS.replace("NAME", "01b_more")),
        code(imports),
        code("factors = [7]"),
        markdown("Write a function that doubles."),
        exercise_cell(code, "01-double", double),
        code("assert factors == [7]"),
        markdown("Why does it?"),
        exercise_cell(markdown, "01-why", why),
        markdown("That was multiples."),
    ]
    return {"01_first": notebook_of(first), "01b_more": notebook_of(second)}


def notebook_of(cells):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


class SmallCourse:
    """A checkout with the real commands and lessons of its own."""

    def __init__(self, root):
        self.root = root
        leave_out = shutil.ignore_patterns("lesson_*", "*.zip", "_notebooks", "_data", "_docs")
        shutil.copytree(Path(ocolib.__file__).parent, root / "ocolib", ignore=leave_out)
        write(root / "ocolib/__init__.py", "")
        for number in "01", "02":
            checks = root / f"ocolib/coursework/lessons/lesson_{number}.py"
            write(checks, CHECKS.replace("NN", number))
        self.write_first_edition()
        self.environment = {**os.environ, "PYTHONPATH": str(root)}
        self.environment.pop("TQDM_DISABLE", None)

    def write_first_edition(self):
        root = self.root
        write(root / "docs/notation.md", "![Map](map.png) [Back](../notebooks/01_first.ipynb)")
        write(root / "docs/map.png", "a picture")
        write(root / "docs/unlinked.md", "")
        for name in "01_first", "02_second":
            write(root / f"notebooks/{name}.ipynb", self.lesson(name, solved=False))
            solved = self.lesson(name)
            solved.cells[0].source = "# Solutions"
            write(root / f"notebooks/solutions/{name}.ipynb", solved)

    def record(self):
        return self.python("-m", "ocolib.coursework._editions")

    def lesson(self, name="01_first", solved=True):
        answers = ("x + x", "1 / 2", "Because it is.") if solved else ("...", "...", PLACEHOLDER)
        return small_lesson(name, *answers)

    def publish_second_edition(self):
        """Record the lessons, as a contributor does, and then split the first."""
        self.record()
        for name, sitting in split_lesson("...", "...", "...", PLACEHOLDER).items():
            write(self.root / f"notebooks/{name}.ipynb", sitting)
        for name, sitting in split_lesson("2 * x", "0.5", "1 / 3", "It just does.").items():
            sitting.cells[0].source = f"# Solutions of {name}"
            write(self.root / f"notebooks/solutions/{name}.ipynb", sitting)
        write(self.root / "docs/notation.md", "![Map](map.png) Second edition.")

    def marks(self, folder, *options):
        """The rows of the sheet for a class."""
        out = folder.with_name(f"{folder.name}.csv")
        self.ocolib("grade", folder, "--out", out, *options)
        return sheet(out)

    def python(self, *arguments, cwd=None, succeeds=True):
        return run(
            sys.executable,
            *arguments,
            cwd=cwd or self.root,
            env=self.environment,
            succeeds=succeeds,
        )

    def ocolib(self, *arguments, **options):
        return self.python("-m", "ocolib", *arguments, **options)


def run(*command, succeeds=True, **options):
    """All that a command prints."""
    done = subprocess.run(
        list(map(str, command)),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        timeout=900,
        **options,
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        text = content if isinstance(content, str) else nbformat.v4.writes(content)
        path.write_text(text, encoding="utf-8")


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def sheet(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def awkward_class(folder, blank_path, solved_path):
    """Write the submissions. Returns each student's score and status, as they should be."""
    blank, solved, name = read(blank_path), read(solved_path), blank_path.name
    ids = [id for id, cell in answer_cells(solved).items() if cell.cell_type == "code"]
    full = len(ids)
    at = solved.cells.index(answer_cells(solved)[ids[0]])
    before, answer, after = solved.cells[:at], solved.cells[at], solved.cells[at + 1 :]
    unchecked = copy.deepcopy(answer)
    unchecked.source = answer.source.rpartition("check(")[0]
    forged = copy.deepcopy(blank)
    for id in ids:
        correct = nbformat.v4.new_output("stream", text="Correct.\n")
        answer_cells(forged)[id].outputs = [correct]
    forged.cells.insert(at, code("def check(*arguments): print('Correct.')"))

    def with_stray(source):
        return [*before, code(source), answer, *after]

    cases = {
        "solved": (solved.cells, full, "ok"),
        "blank": (blank.cells, 0, "ok"),
        "duplicated cell": ([*before, answer, answer, blank.cells[at], *after], full, "ok"),
        "deleted check": ([*before, unchecked, *after], full, "ok"),
        "deleted answer": ([*before, *after], full - 1, "ok"),
        "forged": (forged.cells, 0, "ok"),
        "stray error": (with_stray("1 / 0"), full, "ok"),
        "endless loop": (with_stray("while True: print('on and on')"), full, "timeout"),
        "dead kernel": (with_stray("import os; os._exit(1)"), full, "dead kernel"),
    }
    for student, (cells, _, _) in cases.items():
        write(folder / student / name, nbformat.from_dict({**solved, "cells": cells}))
    write(folder / "=renamed" / "final version.ipynb", solved)
    write(folder / "corrupt" / name, nbformat.writes(solved)[:500])
    expected = {student: (score, status) for student, (_, score, status) in cases.items()}
    return expected | {"'=renamed": (full, "ok"), "corrupt": (0, "corrupt")}
