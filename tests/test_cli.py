"""`ocolib copy`, `ocolib lab`, and what the command line refuses."""

import json
import re
import secrets
import subprocess
import sys
import urllib.request
from pathlib import Path

import nbformat
import pytest
from browser import wait_for
from classroom import SmallCourse, snapshot, write

from ocolib import _resources
from ocolib.cli import _split_folder, main
from ocolib.coursework._cells import LEFT_OUT, answer_cells, lesson_paths, read


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return SmallCourse(tmp_path_factory.mktemp("course"))


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_copy_has_no_solutions_and_brings_the_pages_it_links_to(course, tmp_path):
    course.ocolib("copy", tmp_path)
    lessons = {"01_first.ipynb", "02_second.ipynb"}
    assert files_in(tmp_path) == lessons | {"docs/notation.md", "docs/map.png"}
    assert read(tmp_path / "02_second.ipynb").cells[0].source.splitlines()[1] == (
        f"See the [notation](docs/notation.md#sets), the solutions{LEFT_OUT}, "
        f"the [start](01_first.ipynb), the source{LEFT_OUT}, the [web](https://example.org/a.md)"
        " and `f[i](x.T)`."
    )
    notation = (tmp_path / "docs/notation.md").read_text()
    assert notation == "![Map](map.png) [Back](../01_first.ipynb)"


def test_copy_replaces_no_changed_file(course, tmp_path):
    course.ocolib("copy", tmp_path)
    write(tmp_path / "01_first.ipynb", "a student's work")
    printed = course.ocolib("copy", tmp_path, "--solved")
    assert re.findall(r"Skipped (\S+):", printed) == ["01_first.ipynb"]
    assert (tmp_path / "01_first.ipynb").read_text() == "a student's work"
    assert "x + x" in answer_cells(read(tmp_path / "02_second.ipynb"))["02-double"].source
    assert (tmp_path / "solutions/02_second.ipynb").exists()


@pytest.mark.parametrize("edition", [[], ["--solved"], ["--nbgrader"]], ids=str)
def test_real_copy_is_valid_has_no_dead_link_and_can_be_repeated(edition, tmp_path, capsys):
    assert main(["copy", str(tmp_path), *edition]) == 0
    assert [path.name for path in sorted(tmp_path.glob("*.ipynb"))] == [
        path.name for path in lesson_paths()
    ]
    for page in [*tmp_path.rglob("*.ipynb"), *tmp_path.rglob("*.md")]:
        text = page.read_text(encoding="utf-8")
        if page.suffix == ".ipynb":
            nbformat.validate(notebook := read(page))
            text = "\n".join(c.source for c in notebook.cells if c.cell_type == "markdown")
        for target in re.findall(r'(?:\]\(|href="|src=")([^:()"#\s]+\.(?:ipynb|md|png|py))', text):
            assert (page.parent / target).is_file(), f"{page.name} links to {target}"
        assert "--solved" not in text, f"{page.name} says how to get the answers"
    before = snapshot(tmp_path)
    assert main(["copy", str(tmp_path), *edition]) == 0
    assert snapshot(tmp_path) == before and "Skipped" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["copy", "file.zip"], "is a file"),
        (["copy", "new", "--lesson", "77"], "no lesson '77'"),
        (["copy", str(_resources.NOTEBOOKS), "--solved"], "holds the originals"),
        (["copy", "absent", "--update"], "leave out --update"),
        (["copy", "file.zip", "--update"], "is a file"),
        (["copy", ".", "--update", "--nbgrader"], "not for nbgrader"),
        (["copy", str(_resources.NOTEBOOKS), "--update"], "holds the originals"),
        (["lab", "file.zip"], "is a file"),
        (["copy", "new", "--exercises", "absent.py"], "is no file"),
        (["copy", ".", "--update", "--exercises", "file.zip"], "for a new handout"),
        (["grade", ".", "--out-of", "10"], "give --gradebook, --column and"),
        ("grade . --gradebook grades.csv --column HW --out-of 1".split(), "rename it"),
        (["grade", "absent"], "not a folder"),
        (["grade", "file.zip"], "unzip it"),
        (["grade", "."], "no notebook"),
        (["grade", ".", "--out", "file.zip"], "--out must name a .csv"),
    ],
)
def test_bad_input_is_refused_and_nothing_written(
    arguments, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "file.zip", "kept")
    assert main(arguments) == 1
    assert message in capsys.readouterr().err
    assert snapshot(tmp_path) == {tmp_path / "file.zip": b"kept"}


@pytest.mark.parametrize("seconds", ["0", "-1", "nan", "inf", "soon"])
def test_timeout_must_be_positive(seconds, capsys):
    with pytest.raises(SystemExit):
        main(["grade", ".", "--timeout", seconds])
    assert "--timeout: must be a positive number" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "folder", "passed_on"),
    [
        ("--port 8890", "ocolib-course", "--port 8890"),
        ("--no-browser here", "here", "--no-browser"),
        ("--port=8890 here", "here", "--port=8890"),
        ("here --port 8890", "here", "--port 8890"),
    ],
)
def test_lab_tells_its_folder_from_jupyters_arguments(arguments, folder, passed_on):
    assert _split_folder(arguments.split()) == (Path(folder), passed_on.split())


@pytest.mark.parametrize(
    ("folder", "lessons"), [("my lessons", ""), ("my-course", ""), ("notebooks", "notebooks/")]
)
def test_lab_serves_the_first_lesson_with_this_python(course, folder, lessons, tmp_path):
    another_python = {"argv": ["elsewhere"], "display_name": "Other", "language": "python"}
    write(tmp_path / "kernels/python3/kernel.json", json.dumps(another_python))
    places = ["JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR"]
    token = secrets.token_hex(16)
    with (tmp_path / "log").open("w") as log:
        server = subprocess.Popen(
            [sys.executable, "-m", "ocolib", "lab", folder, "--no-browser", "--port", "0"],
            cwd=course.root,
            env=course.environment
            | dict.fromkeys(places, str(tmp_path))
            | {"JUPYTER_TOKEN": token},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    try:
        address, first = wait_for(server, tmp_path / "log", token), f"{lessons}01_first.ipynb"
        assert f"{address}/lab/tree/{first}?" in (tmp_path / "log").read_text()

        def ask(path, body=None):
            url = f"{address}/api/{path}?token={token}"
            data = body and json.dumps(body).encode()
            request = urllib.request.Request(url, data, method="PUT" if body else "GET")
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                request
            ) as reply:
                return json.load(reply)

        assert ask("kernelspecs")["kernelspecs"]["python3"]["spec"]["argv"][0] == sys.executable
        assert ask("contents/docs/notation.md")["size"] > 0
        notebook = ask(f"contents/{first}")["content"]
        notebook["metadata"]["widgets"] = {}
        ask(f"contents/{lessons}saved.ipynb", {"type": "notebook", "content": notebook})
        assert "widgets" not in read(course.root / folder / "saved.ipynb").metadata
    finally:
        server.kill()
        server.wait()
