"""Find the students in a folder, and read what they handed in."""

import json
import re
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from ocolib.coursework._cells import lesson_paths

_LARGEST_NOTEBOOK = 100_000_000
_NOTEBOOK_SUFFIX = re.compile(r"(\.ipynb)+(\.json|\.txt)?$", re.IGNORECASE)  # as browsers save
_PLATFORMS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_",  # Moodle
        r".+_(?P<name>(?P<id>[^_]+))_attempt_\d{4}-\d\d-\d\d",  # Blackboard
        r"(?P<id>\d+)-\d+ - (?P<name>.+?) - ",  # Brightspace
        r"(?P<name>.+?)(_late)?_(?P<id>\d{3,})_\d{3,}_",  # Canvas
    )
]


class Cell(NamedTuple):
    """What marking needs of a cell. Its stored outputs are not among that."""

    kind: str
    source: str
    exercise: str


def is_notebook(path: Path) -> bool:
    return bool(_NOTEBOOK_SUFFIX.search(path.name))


def students_in(folder: Path, ignore: Path) -> dict[str, list[Path]]:
    """Each student's files. The folder `ignore` is our own feedback."""
    lessons = [path.stem for path in lesson_paths()]
    entries = [path for path in sorted(folder.iterdir()) if _visible(path.name)]
    if any(path.stem in lessons and is_notebook(path) for path in entries):
        # The folder is itself a copy of the course.
        entries = [path for path in entries if path.name not in ("data", "docs", "solutions")]

    files: dict[tuple[str, str], list[Path]] = defaultdict(list)
    for entry in entries:
        if matches := [match for pattern in _PLATFORMS if (match := pattern.match(entry.name))]:
            student = matches[0]["name"], matches[0]["id"]
        elif entry.is_dir() and entry.resolve() != ignore.resolve():
            student = entry.name, ""
        elif is_notebook(entry) or entry.suffix.lower() == ".zip":
            student = _name_in(entry, lessons), ""
        else:
            continue
        files[student] += _files_under(entry) if entry.is_dir() else [entry]

    namesakes = Counter(name for name, _ in files)
    return {
        f"{name} ({id})" if id and namesakes[name] > 1 else name: paths
        for (name, id), paths in files.items()
    }


def _visible(name: str) -> bool:
    return not name.startswith(".") and name not in ("__MACOSX", "__pycache__", "site-packages")


def _files_under(folder: Path) -> list[Path]:
    found = []
    for path in sorted(folder.iterdir()):
        if not _visible(path.name):
            continue
        if path.is_file():
            found.append(path)
        elif path.is_dir() and not path.is_symlink():  # a link could lead in a circle
            found += _files_under(path)
    return found


def _name_in(file: Path, lessons: list[str]) -> str:
    """What is left of a file's name without the lesson's."""
    stem = _NOTEBOOK_SUFFIX.sub("", file.name) if is_notebook(file) else file.stem
    if stem in lessons:
        return file.parent.resolve().name
    name = re.sub("|".join(map(re.escape, lessons)), "", stem, flags=re.IGNORECASE)
    # "01_regret (2)" is somebody else's download, and "02_mirror_descent (2)" a third person's.
    if name == stem or re.fullmatch(r"[\W_]*(copy)?[\W_]*\d{0,2}\W*", name, re.IGNORECASE):
        return stem
    return name.strip(" _-.")


def read_cells(path: Path) -> list[Cell]:
    """The cells of a notebook, which need not pass nbformat's validation. Else a ValueError."""
    try:
        if path.stat().st_size > _LARGEST_NOTEBOOK:
            raise ValueError(f"it is over {_LARGEST_NOTEBOOK // 10**6} MB")
        content = path.read_bytes()
        text = content.decode(json.detect_encoding(content), errors="replace")
        return [_cell(cell) for cell in json.loads(text, strict=False)["cells"]]
    except (OSError, ValueError) as error:
        raise ValueError(f"{path.name} cannot be read as a notebook: {error}") from error
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(f"{path.name} is not laid out as a notebook is") from error


def _cell(cell: dict[str, Any]) -> Cell:
    source = "".join(cell.get("source") or "").replace("\r\n", "\n")
    source = source.encode(errors="replace").decode()  # JSON allows half a surrogate pair
    exercise = (cell.get("metadata") or {}).get("exercise", "")
    return Cell(str(cell.get("cell_type")), source.strip("\n").rstrip(), str(exercise))
