"""Time `ocolib grade` on a class that hands in solved copies of one sitting."""

import csv
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def marking_seconds(lesson: str = "01a", students: int = 30, jobs: int | None = None) -> float:
    """Wall time of the whole command, on every core unless `jobs` says otherwise."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)

        def ocolib(*arguments: str) -> None:
            command = [sys.executable, "-m", "ocolib", *arguments]
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        ocolib("copy", "solved", "--solved", "--lesson", lesson)
        [solved] = (folder / "solved").glob("*.ipynb")
        (folder / "class").mkdir()
        for student in range(students):
            shutil.copy(solved, folder / "class" / f"student{student}.ipynb")

        started = time.perf_counter()
        ocolib("grade", "class", *(["--jobs", str(jobs)] if jobs else []))
        seconds = time.perf_counter() - started

        with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as sheet:
            full_marks = sum(row["score"] == row["max_score"] for row in csv.DictReader(sheet))
    if full_marks != students:
        raise RuntimeError(f"only {full_marks} of {students} solved copies got full marks")
    return seconds


def main() -> None:
    together, in_turn = marking_seconds(), marking_seconds(jobs=1)
    print(f"30 copies of 01_regret: {together:.0f} s on every core, {in_turn:.0f} s on one")
