"""Find the students in a folder, and the files that each handed in."""

import re
from collections import Counter, defaultdict
from pathlib import Path

from ocolib.coursework._cells import BACKUPS, lesson_paths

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


def is_notebook(path: Path) -> bool:
    return bool(_NOTEBOOK_SUFFIX.search(path.name))


def students_in(folder: Path, ignore: Path) -> dict[str, list[Path]]:
    """Each student's files. The folder `ignore` is our own feedback."""
    lessons = [path.stem for path in lesson_paths()]
    entries = [path for path in sorted(folder.iterdir()) if _visible(path.name)]
    if any(path.stem in lessons and is_notebook(path) for path in entries):
        # The folder is itself a copy of the course.
        ours = "data", "docs", "solutions", BACKUPS
        entries = [path for path in entries if path.name not in ours]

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
