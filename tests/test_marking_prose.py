"""Nothing that a student wrote in words is lost, and the pages show it as they meant it."""

import base64
import re
from itertools import pairwise

import nbformat
import pytest
from browser import CHROMIUM_FLAGS, find_chromium
from classroom import code, exercise_cell, markdown, write
from marker import (
    FILE,
    WRITTEN,
    Marked,
    answering,
    attached,
    models,
    notebook,
    photo,
    position,
    zipped,
)

from ocolib.coursework._cells import Cell, lesson_paths, read, read_cells, solutions_path
from ocolib.coursework._marking.reports.rendering import as_html

PROOF = "The weight is at least\n\n$$\nx_t \\ge \\frac{a_1}{b_1}\n$$\n\nso it comes back."
TWINS = "Both of us wrote that the weight falls like one over t, word for word."
NASTY = (
    "<script>document.title = 'ran'</script> <img src=x onerror=alert(1)> "
    "![](https://example.invalid/a.png) [here](javascript:alert(1)) "
    r"$\text{<script>alert(1)</script>} \href{javascript:alert(1)}{x}$ ![$\text{a}$](x '$y$')"
)


def edited(edit, text="*Write your answer here.*"):
    worked = answering(text)
    edit(worked.cells, position(worked, WRITTEN))
    return worked


def halves(question):
    paragraphs = question.source.split("\n\n")
    return "\n\n".join(paragraphs[:-1]), paragraphs[-1]


def between_parts(cells, at):
    cells[at - 1].source = f"\n\n{PROOF}\n\n".join(halves(cells[at - 1]))


def between_cells(cells, at):
    first, second = halves(cells[at - 1])
    cells[at - 1 : at] = markdown(first), markdown(PROOF), markdown(second)


def two_photos(cells, at):
    cells[at].attachments = attached(width=41)
    source = '<img src="attachment:image.png" width="300">'
    cells.insert(at + 1, markdown(source, attachments=attached(width=42)))


def own_exercise(cells, at):
    cells[at + 1 : at + 1] = markdown("Now halve it."), exercise_cell(code, "02-mine", "# to do")


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    root = tmp_path_factory.mktemp("prose")
    pasted = f"![](data:image/png;base64,{base64.b64encode(photo(43)).decode()})"
    conflict = nbformat.writes(notebook()).replace("\n", "\n<<<<<<< HEAD\n=======\n>>>>>>> a\n", 1)
    handed_in = {
        "between_parts": edited(between_parts),
        "between_cells": edited(between_cells),
        "last_cell": edited(lambda cells, _: cells.append(markdown(PROOF))),
        "first_cell": edited(
            lambda cells, _: cells[0].update(source=f"{cells[0].source}\n\n{PROOF}")
        ),
        "comments": edited(lambda cells, _: cells.append(code("# so it comes back."))),
        "in_our_code": edited(
            lambda cells, _: cells[1].update(
                source=f"{cells[1].source}\n# It stays above the floor, so it comes back."
            )
        ),
        "odd_document": notebook(),
        "photos": edited(two_photos, "![](attachment:image.png)"),
        "pasted": answering(pasted),
        "linked": answering("![](my%20scan.png)"),
        "pdf": notebook(),
        "other_notebook": notebook(),
        "own_exercise": edited(own_exercise, "Only mine."),
        "conflict": conflict,
        "web_page": "<!DOCTYPE html><html>",
        "nasty": answering(NASTY),
        "twin_a": answering(TWINS),
        "twin_b": answering(TWINS.replace(" ", "  ")),
        "short_a": answering("It does not."),
        "short_b": answering("It does not."),
        "model": answering(models()[WRITTEN]),
        "blank": notebook(),
    }
    for student, work in handed_in.items():
        write(root / "class" / student / FILE, work)
    write(root / "class/linked/my scan.png", photo(44))
    write(root / "class/pdf/more.zip", zipped({"proof.pdf": "%PDF", "page 2.PNG": photo(45)}))
    write(
        root / "class/other_notebook/Untitled.ipynb",
        nbformat.v4.new_notebook(cells=[markdown(PROOF)]),
    )
    write(root / "class/odd_document/proof.html", "<script>")
    return Marked(root)


def section(marked, student):
    return re.search(f"(?s)<h2>{student} <.*?</section>", marked.answers())[0]


@pytest.mark.parametrize("student", ["between_parts", "between_cells"])
def test_proof_inside_its_question_is_the_answer(marked, student):
    assert marked.rows[student][WRITTEN] == PROOF and "outside" not in marked.rows[student]["notes"]


@pytest.mark.parametrize(
    "student", ["last_cell", "first_cell", "comments", "in_our_code", "other_notebook"]
)
def test_proof_elsewhere_is_flagged_and_shown(marked, student):
    assert re.search(
        "work outside the answers|not one of the lessons", marked.rows[student]["notes"]
    )
    assert "so it comes back." in section(marked, student)
    assert "You will learn" not in section(marked, student)
    assert WRITTEN in marked.totals[student]["pending"]
    assert marked.feedback(student).count("Not attempted.") == 0


def test_blank_notebook_has_nothing_to_mark(marked):
    assert (marked.rows["blank"]["notes"], marked.totals["blank"]["pending"]) == ("", "")
    assert re.search("No answer</h2><p>blank;", marked.answers())


def test_other_files_are_listed_and_can_be_opened(marked):
    assert "Also handed in: page 2.PNG, proof.pdf." in marked.rows["pdf"]["notes"]
    [link] = re.findall(r'href="([^"]*pdf)"', section(marked, "pdf"))
    assert (marked.folder / "grades_answers" / link).read_text() == "%PDF"
    assert re.search(r'href="files/proof-\w+\.html\.txt"', section(marked, "odd_document"))


def test_unreadable_file_has_its_cause_named(marked):
    assert "merge-conflict markers" in marked.rows["conflict"]["notes"]
    assert "it is a web page" in marked.rows["web_page"]["notes"]


def test_unknown_exercise_is_named_and_its_question_is_not_the_students(marked):
    assert marked.rows["own_exercise"][WRITTEN] == "Only mine."
    assert "02-mine" in marked.rows["own_exercise"]["notes"]
    assert "Not marked: 02-mine" in marked.printed and "--exercises" in marked.printed


def test_likeness_is_remarked_on_but_not_to_the_students(marked):
    notes = {student: row["notes"] for student, row in marked.rows.items()}
    assert notes["twin_a"] == f"The answer to {WRITTEN} is identical to that of twin_b."
    assert notes["model"] == f"The same as the model solution: {WRITTEN}."
    assert notes["short_a"] == "" and "twin_b" not in marked.feedback("twin_a")
    assert "identical to that of twin_a" in section(marked, "twin_b")


def test_copy_of_the_solutions_is_remarked_on(tmp_path, monkeypatch):
    monkeypatch.setattr("ocolib.coursework._marking.grading._mark_all", lambda *_: None)
    write(tmp_path / "class/ann/mine.ipynb", read(solutions_path(lesson_paths(["02c"])[0])))
    notes = Marked(tmp_path).rows["ann"]["notes"]
    assert notes == f"The same as the model solution: {', '.join(models())}."


def test_pages_show_formulas_and_pictures_in_a_browser_and_ask_for_nothing(marked):
    from playwright.sync_api import sync_playwright

    if not (chromium := find_chromium()):
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        page, asked = browser.new_context(offline=True).new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.goto((marked.folder / f"grades_answers/{WRITTEN}.html").as_uri())
        widths = page.eval_on_selector_all("img", "all => all.map(img => img.naturalWidth)")
        tops = "f => [...f.children].map(part => part.getBoundingClientRect().top)"
        numerator, denominator = page.eval_on_selector("section mfrac", tops)
        assert page.title() == f"Answers to {WRITTEN}"
        assert page.locator("script, [onerror], math [href], a:not([href^=files])").count() == 0
    assert sorted(widths) == [41, 42, 43, 44, 45] and numerator < denominator
    assert all(url.startswith(("file:", "data:")) for url in asked)
    assert "base64" not in marked.rows["pasted"][WRITTEN]


def test_every_formula_of_the_written_exercises_is_rendered():
    for path in lesson_paths()[1:]:
        for cells in read_cells(path), read_cells(solutions_path(path)):
            for question, answer in pairwise(cells):
                if answer.kind == "markdown" and answer.exercise:
                    page = as_html(question) + as_html(answer)
                    assert not re.findall(r'\$|\\[a-z]+|class="latex"|<mi>&amp;', page), path


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"$a_1 * b_1 * c$", "<msub><mi>b</mi><mn>1</mn></msub>"),
        (r"$\arg\min_x$", ">arg</m"),
        (r"$x<y$", "<mo>&lt;</mo>"),
        (r"\begin{aligned} a &= b \\ &= c \end{aligned}", "</mtr><mtr>"),
        (r"$$a \\ b$$", "</mtr><mtr>"),
        (r"\(a\) and \[b\]", 'display="block"'),
        (r"$\frac{1}{$", r'<code class="latex">\frac{1}{</code>'),
        (r"`$a$` costs \$5 or \$6", "<code>$a$</code> costs $5 or $6"),
        ("| $|x|$ | b |\n|---|---|\n| 1 | 2 |", "<th>b</th>"),
        ("[my proof](https://example.org/a)", "my proof <code>https://example.org/a</code>"),
        ("![](gone.png)", "not handed in: gone.png"),
    ],
)
def test_markdown_is_read_as_jupyter_reads_it(source, expected):
    assert expected in as_html(Cell("markdown", source))
