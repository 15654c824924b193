"""Build the wheel, install it in a clean environment elsewhere, and do an instructor's week."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import released
from classroom import PATIENCE, awkward_class, run, sheet, write

from ocolib.coursework._cells import lesson_paths

pytestmark = pytest.mark.skipif(
    not os.environ.get("CI"), reason="installs every dependency afresh: set CI=true to run it"
)

ROOT = Path(__file__).parents[1]
LITTER = [
    "notebooks/.ipynb_checkpoints/01_regret-checkpoint.ipynb",
    "data/__pycache__/make.pyc",
    "docs/.DS_Store",
]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of the checkout, with the litter that use leaves in one."""
    copy = tmp_path_factory.mktemp("source")
    for name in "ocolib", "notebooks", "data", "docs":
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in "pyproject.toml", "README.md", "LICENSE":
        shutil.copy(ROOT / name, copy)
    for name in LITTER:
        write(copy / name, "")
    write(copy / "my-course/01_regret.ipynb", "a student's working copy")
    return copy


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    dist = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--wheel", "--outdir", dist, source)
    return next(dist.glob("*.whl"))


@pytest.fixture(scope="module")
def elsewhere(wheel, tmp_path_factory):
    """An empty folder, and a way to run there the commands of a new environment with the wheel."""
    venv, folder = tmp_path_factory.mktemp("venv"), tmp_path_factory.mktemp("elsewhere")
    run(sys.executable, "-m", "venv", venv)
    scripts = venv / ("Scripts" if os.name == "nt" else "bin")
    # Python compiles just the modules that get used, and keeps them, which is much quicker.
    unset = {"PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "JUPYTER_PATH"}
    environment = {name: value for name, value in os.environ.items() if name not in unset}

    def command(name, *arguments):
        return run(scripts / name, *arguments, cwd=folder, env=environment)

    # uv and rfc3987 only save time, as in .ci/run.
    packages = [wheel, "rfc3987"]
    by_uv = [sys.executable, "-m", "uv", "pip", "install", "--python", venv, *packages]
    if subprocess.run(by_uv, capture_output=True).returncode:
        command("python", "-m", "pip", "install", "--no-compile", *packages)
    return folder, command


def package_in(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name for name in archive.namelist() if ".dist-info/" not in name}


def test_wheel_holds_the_course_and_no_litter(wheel, source):
    expected = set()
    for top in "ocolib", "notebooks", "data", "docs":
        for path in filter(Path.is_file, (source / top).rglob("*")):
            name = path.relative_to(source).as_posix()
            if name not in LITTER and "/." not in name:
                expected.add(name if top == "ocolib" else f"ocolib/_{name}")
    assert package_in(wheel) == expected


def test_install_from_git_brings_the_same_files(wheel, source, tmp_path):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "The course"]:
        run(*git, *arguments, cwd=source)
    options = "--no-deps", "--no-compile", "--target", tmp_path
    run(sys.executable, "-m", "pip", "install", *options, f"git+{source.as_uri()}")
    installed = filter(Path.is_file, (tmp_path / "ocolib").rglob("*"))
    assert {path.relative_to(tmp_path).as_posix() for path in installed} == package_in(wheel)


def test_installed_course_is_copied_and_runs(elsewhere):
    folder, command = elsewhere
    assert "site-packages" in command("python", "-c", "import ocolib; print(ocolib.__file__)")
    assert command("jupyter-lab", "--version").strip()[0].isdigit()
    command("ocolib", "copy", "course")
    names = [path.name for path in lesson_paths()]
    assert sorted(path.name for path in (folder / "course").glob("*.ipynb")) == names
    command("jupyter-execute", f"course/{names[0]}")


def test_installed_course_knows_the_released_edition(elsewhere):
    folder, command = elsewhere
    write(folder / "old/02_mirror_descent.ipynb", released.solved("02_mirror_descent"))
    assert "Newer lessons exist" in command("ocolib", "copy", "old", "--lesson", "02")
    assert "02-floor" in command("ocolib", "copy", "old", "--lesson", "02", "--update")


def test_installed_course_marks_an_awkward_class(elsewhere):
    folder, command = elsewhere
    command("ocolib", "copy", "blank", "--lesson", "01a")
    command("ocolib", "copy", "solved", "--lesson", "01a", "--solved")
    name = lesson_paths(["01a"])[0].name
    expected = awkward_class(folder / "class", folder / "blank" / name, folder / "solved" / name)
    # This one keeps both cores busy until its time is up, and test_grading.py marks it too.
    shutil.rmtree(folder / "class" / "endless loop")
    del expected["endless loop"]
    command("ocolib", "grade", "class", "--out", "grades.csv", "--timeout", PATIENCE)
    rows = sheet(folder / "grades.csv")
    assert {row["student"]: (int(row["score"]), row["status"]) for row in rows} == expected
