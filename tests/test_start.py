"""start.py, with a real virtual environment but a stand-in for the course: no download."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from classroom import run, write

START = Path(__file__).parents[1] / "start.py"
ECHO = "import sys; print('in', sys.prefix, 'with', *sys.argv[1:]); sys.exit('fail' in sys.argv)"
SHARED_OUT = "-n auto --dist loadscope"


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path.resolve() / "my course"
    write(root / "pyproject.toml", "")
    write(root / "ocolib/__main__.py", ECHO)
    write(root / "pytest.py", ECHO)
    shutil.copy(START, root)
    return root


def start(checkout, *arguments, succeeds=True):
    offline = {**os.environ, "PIP_NO_INDEX": "1"}
    command = sys.executable, checkout / "start.py", *arguments
    return run(*command, cwd=checkout.parent, env=offline, succeeds=succeeds)


def test_start_recovers_installs_once_and_hands_over(checkout):
    venv = checkout / ".venv"
    write(checkout / "requirements.txt", "./absent")
    assert "installation failed" in start(checkout, succeeds=False)

    write(venv / "half-installed", "")
    write(checkout / "requirements.txt", "")
    assert f"in {venv} with lab my-course --no-browser" in start(checkout, "--no-browser")
    assert not (venv / "half-installed").exists()

    # `python -m pip` now finds this one, which shows when it is called, and with what.
    write(checkout / "pip.py", ECHO)
    assert start(checkout).strip() == f"in {venv} with lab my-course"
    printed = start(checkout, "test", "-k", "fail", succeeds=False)
    assert "-e .[test]" in printed and f"with {SHARED_OUT} -k fail" in printed
    assert start(checkout, "test").strip() == f"in {venv} with {SHARED_OUT}"
    # pytest heeds the last of a repeated option.
    assert start(checkout, "test", "-n0").strip().endswith(f"{SHARED_OUT} -n0")
    assert start(checkout, "test", "-p", "no:xdist").strip() == f"in {venv} with -p no:xdist"
    write(checkout / "book/__main__.py", ECHO)
    printed = start(checkout, "book", "--lesson", "05")
    assert "-e .[book]" in printed and printed.strip().endswith(f"in {venv} with --lesson 05")

    write(venv / "users-own-package", "")
    write(checkout / "pyproject.toml", "# a new dependency")
    assert "-r requirements.txt" in start(checkout)
    assert (venv / "users-own-package").exists()


def test_start_leaves_a_folder_that_is_no_environment_alone(checkout):
    write(checkout / ".venv/notes.txt", "mine")
    assert "not a virtual environment" in start(checkout, succeeds=False)
    assert (checkout / ".venv/notes.txt").exists()


def test_unknown_word_gets_the_usage(checkout):
    assert "python start.py test" in start(checkout, "tset", succeeds=False)
    assert not (checkout / ".venv").exists()


def test_old_python_is_told_so():
    pretend = f"import runpy, sys; sys.version_info = (3, 9); runpy.run_path({str(START)!r})"
    assert "needs Python 3.11 or newer" in run(sys.executable, "-c", pretend, succeeds=False)
