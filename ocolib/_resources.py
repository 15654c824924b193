"""Where the lessons, data and docs are: inside an installed wheel, or beside a checkout."""

from pathlib import Path


def _folder(name: str) -> Path:
    package = Path(__file__).resolve().parent
    in_wheel = package / f"_{name}"
    return in_wheel if in_wheel.is_dir() else package.parent / name


NOTEBOOKS = _folder("notebooks")
DATA = _folder("data")
DOCS = _folder("docs")
WORKING_COPY = NOTEBOOKS.parent / "my-course"  # what start.py opens, and git ignores
