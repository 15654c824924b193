"""Lines that an answer does not need cost no mark, and change nothing for the marker."""

import gc
import subprocess
import sys
import warnings

import nbformat
import pytest
from classroom import code, markdown, write
from marker import Marked, models, notebook, position, zipped

from ocolib.coursework import check
from ocolib.coursework._marking.steps import _statements
from ocolib.support import progress

NAME, FILE = "01_regret", "01_regret.ipynb"
MODELS = models(NAME)
REGRET, STEP, HORIZON, SUM = MODELS
WHEEL = {
    "probe.py": "",
    "probe-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: probe\nVersion: 1\n",
    "probe-1.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    "probe-1.dist-info/RECORD": "",
}
# What stands above each of the four right answers, in its cell.
ABOVE = {
    "imports": [
        "import no_such_plots, math",
        "%matplotlib no_such_backend",
        "from google.colab import drive\ndrive.mount('/content')",
        "name = input('Your name? ')",
    ],
    "not python": [
        "My answer, which I'm sure of:",
        "print('left open'",
        "def draft(x)\n    return (x",
        "<<<<<<< HEAD",
    ],
    "magics": ["%%capture", "# slow\n%%timeit -n 1", "%%no_such_magic", "%load_ext no_such_tool"],
}


def installing(folder):
    """Ways to install a package that is at hand, into a folder of the test's own."""
    write(wheel := folder / "probe-1-py3-none-any.whl", zipped(WHEEL))
    words = ["install", "--no-index", "--target", (folder / "site").as_posix(), wheel.as_posix()]
    line = " ".join(words)
    return words, [
        f"%pip {line}",
        f"pip {line}",
        f"import sys\n!{{sys.executable}} -m pip {line}",
        f"printed = !{sys.executable} -m pip {line}",
        f"%%script {sys.executable}\nimport pip; pip.main({words})",
        f"import os\nos.system({f'{sys.executable} -m pip {line}'!r})",
        f"import subprocess\nsubprocess.check_call([sys.executable, '-m', 'pip', *{words}])",
        f"import pip\npip.main({words})",
    ]


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    root = tmp_path_factory.mktemp("code")
    folder = root / "class"
    for student, lines in ABOVE.items():
        answers = {id: f"{line}\n{MODELS[id]}" for id, line in zip(MODELS, lines)}
        write(folder / student / FILE, notebook(answers, NAME))

    installer = notebook(MODELS | {REGRET: f"%conda install probe\n{MODELS[REGRET]}"}, NAME)
    installer.cells[2:2] = map(code, installing(root)[1])
    write(folder / "installs" / FILE, installer)

    own_ways = {
        REGRET: "def store_regret(z, x):\n    import no_such_plots\n    return z @ x + abs(sum(z))",
        STEP: "if __name__ == '__main__':\n    import nil\n    from helper import projected_step",
        HORIZON: f"%%time\n{MODELS[HORIZON]}\nhorizon_needed += 0 * len(spread)",
        SUM: MODELS[SUM].replace("largest_sum =", "%time largest_sum = 0 * spread[0] +"),
    }
    # `spread` is from a cell of the lesson, which is run only if it is seen to be needed.
    write(folder / f"leeann_1234_99881_{FILE}", notebook(own_ways, NAME))
    helper = "import numpy as np\n" + MODELS[STEP].rpartition("check(")[0]
    write(folder / "leeann_1234_99882_helper.py", helper)

    borrowed = "from ocolib.coursework.lessons.lesson_01 import _regret as store_regret"
    odd = notebook(MODELS | {REGRET: borrowed}, NAME)
    for id, kind in (STEP, markdown), (HORIZON, nbformat.v4.new_raw_cell):
        odd.cells[position(odd, id)] = kind(MODELS[id])
    write(folder / "odd" / FILE, odd)
    gc.collect()  # what earlier tests have left
    return Marked(root)


@pytest.mark.parametrize("student", [*ABOVE, "installs", "leeann"])
def test_right_answers_keep_their_marks(marked, student):
    row = marked.rows[student]
    assert (row["score"], row["status"]) == ("4", "ok"), row


def test_each_line_that_failed_has_a_note(marked):
    for cause in "no_such_plots", "no_such_backend", "google", "input(":
        assert cause in marked.rows["imports"]["notes"]
    assert marked.rows["not python"]["notes"].count("SyntaxError") == 4
    assert "no_such_plots" in marked.rows["leeann"]["notes"]


def test_install_lines_install_nothing(marked, tmp_path):
    assert not (marked.folder / "site").exists()
    assert marked.rows["installs"]["notes"].count("install command, which marking skips") == 8
    # Outside marking, the same words do install.
    subprocess.run([sys.executable, "-m", "pip", *installing(tmp_path)[0]], capture_output=True)
    assert (tmp_path / "site/probe.py").exists()


def test_answer_in_a_cell_that_is_not_code_is_named(marked):
    row = marked.rows["odd"]
    assert row["score"] == "2"
    assert f"has code for {STEP}, but is a Markdown cell" in row["notes"]
    assert f"has code for {HORIZON}, but is a raw cell" in row["notes"]


def test_borrowed_answers_are_remarked_on_for_the_instructor_alone(marked):
    assert "imports from the checks' own code" in marked.rows["odd"]["notes"]
    assert f"The same as the model solution: {SUM}" in marked.rows["odd"]["notes"]
    assert "model solution" not in marked.feedback("odd")


def test_marking_leaves_no_socket_open(marked):
    with warnings.catch_warnings(record=True, action="always") as caught:
        gc.collect()
    assert [str(each.message) for each in caught if "unclosed" in str(each.message)] == []


def test_broken_statement_goes_whole_and_changes_no_other():
    pieces = _statements("def a():\n    x = 1\ndef b()\n    return 2\nc = 3")
    assert pieces == ["def b()\n    return 2", "def a():\n    x = 1", "c = 3"]


def test_strict_check_of_a_slow_answer_writes_nothing_to_stderr(capsys, monkeypatch):
    """nbgrader fails a test cell that does."""
    monkeypatch.setattr(progress, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr("tqdm.tqdm", lambda steps, *_, **__: print("bar", file=sys.stderr) or steps)

    def slow(z, x):
        return sum(z[t] * x[t] for t in progress.progress(len(z), "slow")) + abs(sum(z))

    check(REGRET, slow)
    assert "bar" in capsys.readouterr().err
    check(REGRET, slow, strict=True)
    assert capsys.readouterr() == ("Correct.\n", "")
