"""The check that runs each cell again, tried on one faulty and one sound notebook."""

import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import nbformat
import pytest

CELLS, EXPLORERS = "Each cell again after Run All", "Explorers after Run All"
IMPORTS = """import functools, itertools
import networkx as nx
import numpy as np
from ocolib.display import explore, figure"""

# Each fault has names of its own: its cells, the one that must be blamed, and what is said of it.
FAULTS = {
    "a later cell rebinds": (["a = [1]", "print(a[0])", "a = None"], 1, "reads `a`"),
    "an earlier cell rebinds": (["b = 1", "b = 2", "print(b)"], 2, "reads `b`"),
    "a later cell restores it": (["c = 1", "print(c)", "c = 2", "c = 1"], 1, "reads `c`"),
    "no output": (["d = 1", "assert d > 0", "d = 2"], 1, "reads `d`"),
    "a loop's variable": (["e = 9", "print(e)", "for e in range(3): pass"], 1, "reads `e`"),
    "two names": (["f = g = 1", "print(f + g)", "f = g = None"], 1, "reads `f`.*reads `g`"),
    "a function's global": (["h = 1\ndef get(): return h", "get()", "h = 2"], 1, "reads `h`"),
    "a function": (["def i(): return 1", "i()", "def i(): return 2"], 1, "reads `i`"),
    "behind a cache": (
        ["j = 1\ncached = functools.cache(lambda: j)", "cached()", "j = 2"],
        1,
        "reads `j`",
    ),
    "counting": (["k = 0", "k += 1"], 1, "reads `k`"),
    "an append": (["log = []", "log.append(1)"], 0, "gives `log` another value"),
    "an entry": (["m = np.zeros(2)", "total = m.sum()", "m[0] = 1"], 1, "gives `total` another"),
    "an edge": (["ring = nx.path_graph(3)", "ring.add_edge(0, 2)"], 0, "gives `ring` another"),
    "a shared generator": (
        ["rng = np.random.default_rng(0)", "assert rng.random() < 1"],
        0,
        r"gives `rng` another value than Run All left \(later used in Cell \d+\)",
    ),
    "no seed": (["noise = np.random.default_rng().random(3)"], 0, "gives `noise` another"),
    "a deleted name": (["n = 1", "print(n)", "del n"], 1, "raises NameError: name 'n'"),
    "other text": (["tick = itertools.count()", "print(next(tick))"], 1, "shows '1.*place of '0"),
    "another value": (["tock = itertools.count()", "next(tock)"], 1, "shows '1' in place of '0'"),
    "other pixels": (
        ["rise = itertools.count()", "with figure() as ax: ax.plot([0, next(rise)])"],
        1,
        "draws another picture",
    ),
    "an explorer's pixels": (
        ["lift = itertools.count()", "@explore(p=[1, 2])\ndef up(ax, p): ax.plot([p, next(lift)])"],
        1,
        "draws another picture",
    ),
}
# Only the second option reads the name, and only running the first cell again would change it.
FAULTY_EXPLORER = [
    "top = 5",
    "top = 3\n@explore(q=[0, 1])\ndef line(ax, q): ax.plot([1, top if q else 0])",
]
SOUND = [
    "size, grid = 3, np.arange(3.0)\nsquare = functools.cache(lambda v: v * v)",
    "rng = np.random.default_rng(0)\nfor t in range(size): print(rng.random(), square(t))",
    "rng = np.random.default_rng(1)\nrows = []\nfor t in (7, 8): rows.append(rng.random())\nrows",
    "size, grid = 3, np.arange(3.0)\ngap = np.array([np.nan, np.inf])",
    "class Point:\n    def __init__(self): self.x, self.me = grid + 1, self\npoint = Point()",
    "with figure() as ax: ax.plot(grid, point.x)",
    "with figure() as ax: ax.plot(rows)",
    "@explore(r=[1, 2])\ndef curve(ax, r): ax.plot(grid**r)",
    "raise ValueError('the same each time')",
]


def write(path, sources):
    cells = [nbformat.v4.new_code_cell(source) for source in [IMPORTS, *sources]]
    for cell in cells:
        marks = {"explorer": "@explore", "raises-exception": "raise "}
        cell.metadata.tags = [tag for tag, mark in marks.items() if mark in cell.source]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def pytest_in(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent)}
    command = [sys.executable, "-m", "pytest", *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=600)


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    """What each test of each notebook complains of: nothing, if it passes."""
    folder = tmp_path_factory.mktemp("notebooks")
    faulty = [source for sources, _, _ in FAULTS.values() for source in sources]
    write(folder / "faulty.ipynb", faulty + FAULTY_EXPLORER)
    write(folder / "sound.ipynb", SOUND)
    pytest_in(folder, "-p", "notebook_checks", "--nbval", "--nbval-current-env", "--junitxml=out")
    found = {"faulty": {}, "sound": {}}
    for case in ElementTree.parse(folder / "out").iter("testcase"):
        notebook = case.get("classname").partition(".")[0]
        found[notebook][case.get("name")] = "".join(child.text for child in case)
    return found


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_found_and_its_cell_named(verdicts, fault):
    earlier = list(FAULTS)[: list(FAULTS).index(fault)]
    _, culprit, complaint = FAULTS[fault]
    number = 1 + sum(len(FAULTS[name][0]) for name in earlier) + culprit
    paragraph = re.search(rf"^Cell {number} .*(\n    .*)+", verdicts["faulty"][CELLS], re.MULTILINE)
    assert paragraph and re.search(complaint, paragraph[0], re.DOTALL), verdicts["faulty"][CELLS]


def test_an_explorer_may_not_read_a_name_that_an_earlier_cell_would_reset(verdicts):
    assert "An explorer reads `top`" in verdicts["faulty"][EXPLORERS]


def test_only_the_second_run_finds_these_faults(verdicts):
    failed = {name for name, complaint in verdicts["faulty"].items() if complaint}
    assert failed == {CELLS, EXPLORERS}


def test_scratch_names_equal_values_and_steady_errors_are_allowed(verdicts):
    assert {CELLS, EXPLORERS} < set(verdicts["sound"])
    assert not any(verdicts["sound"].values()), verdicts["sound"]


def test_a_notebook_named_on_the_command_line_gets_the_check():
    root = Path(__file__).parents[1]
    listing = pytest_in(root, "--collect-only", "-q", "notebooks/solutions/01_regret.ipynb")
    assert CELLS.encode() in listing.stdout
