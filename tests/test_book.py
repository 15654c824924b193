"""The book's parts that need neither Sphinx nor a browser."""

import base64
import io
import itertools
import json
import math
from html.parser import HTMLParser

import nbformat
import pytest
from classroom import write
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

import ocolib as oco
from book import command, drawing, markup, pages, reference, site, sittings
from book.links import relinked
from book.reels import Control, reels_of, thinned
from book.sources import BookError, _without_remarks, lesson_paths, read_sitting
from ocolib import _resources, display
from ocolib._jupyter import WIDGET_TYPE
from ocolib.coursework._cells import answer_cells, read, solutions_path

LINE = """
from ocolib.display import Choice, Play, explore
@explore(height=1, slope=Play(0, 2), side=Choice({'<b>up</b>': 1, '"down"': -1}, label="a & b"))
def line(ax, slope, side):
    ax.plot([0, side * slope * scale])
"""


def slider(values, start=0):
    return Control("slider", [f"{value:g}" for value in values], start)


def sitting(setup="scale = 1", explorer=LINE, prose="Slide."):
    shown = new_output("display_data", {"text/plain": "<Explorer: A line.>"})
    exercise = new_code_cell("raise SystemExit", metadata={"exercise": "01-regret"})
    cells = [new_markdown_cell(prose), new_code_cell(setup), exercise]
    return new_notebook(cells=[*cells, new_code_cell(explorer, outputs=[shown])])


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.integers(2, 200), min_size=1, max_size=3), st.integers(0, 200), st.data())
def test_thinning_keeps_the_ends_the_start_and_what_the_text_names(sizes, named, data):
    controls = [slider(range(size), data.draw(st.integers(0, size - 1))) for size in sizes]
    controls.append(Control("choice", ["a", "b", "c"], 1, is_choice=True))
    kept = thinned(controls, f"Set it to {named}.", most=300)
    assert math.prod(map(len, kept)) <= 300
    assert kept[-1] == [0, 1, 2]
    for control, notches, size in zip(controls, kept, sizes):
        assert notches == sorted(set(notches))
        assert {0, control.start, size - 1, min(named, size - 1)} <= set(notches)
    if 3 * math.prod(sizes) <= 300:
        assert kept[:-1] == [list(range(size)) for size in sizes]


@pytest.mark.parametrize(
    "value, words",
    [(0.7, "0.70"), (1300, "1,300"), (-3, "$-3$"), (1e-5, "0.00001"), (1e-5, "1e-5"), (7, "7.")],
)
def test_a_value_is_known_however_the_text_writes_it(value, words):
    control = slider([101, value, *range(102, 140)])
    assert 1 in thinned([control], f"Try {words} next", most=5)[0]
    assert 1 not in thinned([control], "Try it", most=5)[0]


def test_frames_are_kept_until_code_that_comes_before_them_changes(tmp_path):
    def folder(notebook):
        return reels_of("01_line", notebook, tmp_path)[0].folder

    longer = sitting(prose="Other words.")
    longer.cells.append(new_code_cell("later = 1"))
    assert folder(longer) == folder(sitting())
    assert folder(sitting(setup="scale = 2")) != folder(sitting())
    assert folder(sitting(explorer=LINE.replace("0, 2", "0, 3"))) != folder(sitting())


def test_a_docstring_of_the_library_is_no_reason_to_draw_again(tmp_path):
    def code(text):
        write(tmp_path / "module.py", text)
        return _without_remarks(tmp_path / "module.py")

    plain = code('def f():\n    "One."\n    return 1')
    assert code('def f():  # why\n    """Other."""\n\n    return 1') == plain
    assert code('def f():\n    "One."\n    return 2') != plain


class Elements(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append(text)


def test_only_missing_frames_are_drawn_and_outdated_ones_go(tmp_path):
    [reel] = reels_of(
        "01_line", sitting("scale = len(open('01_regret.ipynb', 'rb').read(1))"), tmp_path
    )
    still = markup.Picture("still.webp", 'A "line" <i>', 600, 100)
    assert "<input" not in markup.explorer(reel, still, "")
    drawing.draw([reel])
    files = [reel.file(frame) for frame in itertools.product(range(3), range(2))]
    assert reel.is_whole() and sorted(reel.folder.glob("*.webp")) == files

    page = Elements(markup.explorer(reel, still, "../"))
    assert {"a & b", "<b>up</b>", '"down"'} <= set(page.texts)
    [image] = [attributes for tag, attributes in page.tags if tag == "img"]
    assert (image["alt"], image["src"]) == (still.alt, f"../frames/{reel.folder.name}/0-0.webp")

    lost = files[3].read_bytes()
    files[3].unlink()
    files[0].write_bytes(b"not drawn again")
    drawing.draw([reel])
    assert (files[3].read_bytes(), files[0].read_bytes()) == (lost, b"not drawn again")

    write(tmp_path / "frames" / "mine" / "notes.txt", "kept")
    drawing.remove_all_but([reel], tmp_path)
    assert reel.is_whole()
    drawing.remove_all_but(reels_of("01_line", sitting(setup="scale = 2"), tmp_path), tmp_path)
    assert [folder.name for folder in (tmp_path / "frames").iterdir()] == ["mine"]


def test_a_frame_that_fails_is_named(tmp_path):
    notebook = sitting(explorer=LINE.replace("* scale", "/ (slope - 2)"))
    with pytest.raises(
        BookError, match="01_line, line raises ZeroDivisionError.* at slope=2, side"
    ):
        drawing.draw(reels_of("01_line", notebook, tmp_path))


def test_a_stored_picture_keeps_its_pixels_and_its_alt_text():
    cells = read_sitting(lesson_paths(["00"])[0]).cells
    output = next(output for cell in cells for output in cell.get("outputs", []))
    files = {}
    shown = sittings.still(output, "", files)
    stored = io.BytesIO(base64.b64decode(output.data["image/png"]))
    ours, theirs = (Image.open(f).convert("RGB") for f in (io.BytesIO(files[shown.source]), stored))
    assert ours.tobytes() == theirs.tobytes()
    assert shown.alt == output.metadata["image/png"]["alt"] != ""


@pytest.mark.parametrize("solutions", [False, True])
def test_solutions_are_left_out_unless_asked_for(solutions):
    [path] = lesson_paths(["01a"])
    files = pages.sources({path: read_sitting(path)}, {path: []}, solutions)
    solved = answer_cells(read(solutions_path(path)))["01-regret"].source
    notebooks = [nbformat.reads(text, 4) for name, text in files.items() if name.endswith(".ipynb")]
    texts = [cell.source for notebook in notebooks for cell in notebook.cells]
    assert (solved in texts) == solutions
    assert any("](solutions/" in text for text in texts) == solutions
    assert (b"notebooks/solutions/" in files["index.md"]) == solutions


@pytest.mark.parametrize(
    "written, published, brings",
    [
        ("[a](../README.md#run-it)", "[a](../index.md#run-it)", []),
        ("[a](../data/README.md)", None, []),
        ("[a](#2.-What's-Next?)", "[a](#2-whats-next)", []),
        ("[a](../LICENSE) [b](https://example.invalid/#Top)", None, ["LICENSE"]),
        ('![a](pictures/00.png) <img src="pictures/01.png">', None, ["00.png", "01.png"]),
        ("[a](../notebooks/solutions/01_regret.ipynb)", "a (not in this copy)", []),
        ("[a](../notebooks/)", "a (not in this copy)", []),
        ("[a](absent.md) `f[i](#X)` $[g](#Y)$", None, []),
    ],
)
def test_links_that_work_in_the_checkout_work_in_the_book(written, published, brings):
    files = {}
    text = relinked(written, "docs/page.md", {"README.md", "data/README.md"}, files)
    assert text == (published or written)
    assert [name.rpartition("/")[2] for name in files] == brings


def test_an_instructors_notebook_needs_no_title_and_brings_no_widget():
    view = {WIDGET_TYPE: {"model_id": "1"}, "text/plain": "IntSlider()"}
    table, sentence = (new_output("stream", text=text) for text in ("a  1\nb  2", "It holds."))
    cells = [new_code_cell("x", outputs=[new_output("display_data", view), table])]
    cells += [new_code_cell("y", outputs=[sentence]), new_markdown_cell("![a](attachment:a.png)")]
    cells[-1].attachments = {"a.png": {"image/png": "AAAA"}}
    page = sittings.page(new_notebook(cells=cells, metadata={"widgets": {}}), [], "", {})
    sittings.add_download(page, "13_mine.ipynb")
    title, first, second, pasted = page.cells
    assert title.source.startswith("# 13_mine") and "download" in title.source
    assert first.source == "x" and "widget" not in nbformat.writes(page)
    assert (first.metadata.tags, second.metadata.tags) == (["columns"], [])
    assert pasted.source == "![a](data:image/png;base64,AAAA)"


def test_no_page_tells_its_reader_to_run_all_or_to_call_hint():
    for path in lesson_paths():
        sittings.add_hints(notebook := read(path), solutions=False)
        prose = "".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
        assert "Run All Cells" not in prose and "run `hint(" not in prose, path.name


def test_answers_left_in_the_lessons_are_not_published(tmp_path, monkeypatch, capsys):
    [path] = lesson_paths(["01a"])
    notebook, solved = read(path), answer_cells(read(solutions_path(path)))["01-regret"].source
    answer_cells(notebook)["01-regret"].source = solved
    write(tmp_path / "notebooks" / path.name, nbformat.writes(notebook))
    monkeypatch.setattr(_resources, "NOTEBOOKS", tmp_path / "notebooks")
    published = read_sitting(tmp_path / "notebooks" / path.name)
    assert answer_cells(published)["01-regret"].source != solved
    assert "01_regret.ipynb seems to hold answers" in capsys.readouterr().out


def test_the_reference_has_every_public_name_under_a_topic():
    found = reference.pages()
    names = {line.rpartition(".")[2] for page in found.values() for line in page.splitlines()}
    modules = oco, oco.graphs, oco.baselines, oco.experiments, oco.datasets, display
    wanted = {name for module in modules for name in module.__all__}
    assert wanted - names == {"baselines", "experiments", "graphs", "StepSize"}
    assert "reference/more.rst" not in found


def test_a_folder_that_is_no_book_is_left_alone(tmp_path, capsys):
    write(tmp_path / "index.html", "mine")
    assert command.main(["--no-browser"], tmp_path) == 1
    assert "not a book that we built" in capsys.readouterr().err
    assert [file.read_text("utf-8") for file in tmp_path.iterdir()] == ["mine"]


def test_an_unknown_lesson_is_refused_before_anything_is_written(tmp_path, capsys):
    with pytest.raises(SystemExit):
        command.main(["--lesson", "77"], tmp_path / "book")
    assert "no lesson '77'; the lessons are 00_start_here" in capsys.readouterr().err
    assert not (tmp_path / "book").exists()


def test_new_pages_replace_ours_and_nobody_elses(tmp_path, monkeypatch):
    runs = []

    def copy_as_sphinx(sources, scratch):
        runs.append(sources)
        if "bad" in sources:
            raise BookError("Sphinx objects.")
        for name, content in sources.items():
            write(scratch / name, content)
        return scratch

    def contents():
        files = (file for file in tmp_path.rglob("*") if file.is_file() and file.name[0] != ".")
        return {file.name: file.read_bytes() for file in files}

    monkeypatch.setattr(site, "_run_sphinx", copy_as_sphinx)
    monkeypatch.setattr(site, "_TOOLS", [])
    site.claim(tmp_path)
    write(tmp_path / "CNAME", b"mine")
    for _ in range(2):
        site.write(tmp_path, {"a": b"1", "solutions/b": b"2"})
    assert len(runs) == 1
    with pytest.raises(BookError):
        site.write(tmp_path, {"bad": b""})
    assert contents() == {"CNAME": b"mine", "a": b"1", "b": b"2"}
    site.write(tmp_path, {"a": b"3"})
    (tmp_path / "a").unlink()
    site.write(tmp_path, {"a": b"3"})
    assert contents() == {"CNAME": b"mine", "a": b"3"}
    assert json.loads((tmp_path / ".ocolib-book.json").read_bytes())["files"] == ["a"]
