"""A student's files other than notebooks: those that the code needs, and those to be read."""

import re
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from ocolib import _resources
from ocolib.coursework._cells import BACKUPS
from ocolib.coursework._marking.submissions.files import File
from ocolib.coursework._marking.submissions.names import original_name

_LARGEST = 20_000_000
_MOST_NAMED = 5
PICTURES = ".png", ".jpg", ".jpeg", ".gif", ".webp"
_CODE_AND_DATA = re.compile(
    r"(?i)(\.(py[ci]?|sh|bat|csv|tsv|xlsx?|json|np[yz]|pkl|mat|graphml|gml|mtx|toml|ya?ml|cfg|ini|lock)"
    r"|^(readme(\.\w+)?|license))$"
)


def companions(notebook: File, files: Sequence[File], code: str = "") -> dict[str, Path]:
    """The files beside a notebook or below, by the names that the student knew them by."""
    folder = notebook.name.parent
    stamp = notebook.name.name.removesuffix(original_name(notebook.name.name))
    files = [f for f in files if not f.is_notebook and f.path.stat().st_size < _LARGEST]
    # Of two with one name the later counts, unless the other came with the notebook.
    files.sort(key=lambda file: (file.name.name.startswith(stamp), _numbers_in(file), file.name))
    exact: dict[str, Path] = {}
    elsewhere: dict[str, Path] = {}
    for file in files:
        original = original_name(file.name.name)
        unnumbered = re.sub(r"(-\d{1,2}| ?\(\d+\))(?=\.\w+$)", "", original)  # a second upload
        if file.name.is_relative_to(folder):
            inside = file.name.relative_to(folder)
            if "ocolib" not in inside.parts[:-1]:
                exact[str(inside)] = exact[str(inside.with_name(original))] = file.path
                is_newer_module = original != inside.name and inside.suffix == ".py"
                names = exact if is_newer_module else elsewhere
                names[str(inside.with_name(unnumbered))] = file.path
        elif re.search(rf"\b(import|from) {re.escape(unnumbered.removesuffix('.py'))}\b", code):
            if not is_ours(file.name):
                elsewhere.setdefault(unnumbered, file.path)
    return elsewhere | exact


def _numbers_in(file: File) -> list[int]:
    return [int(number) for number in re.findall(r"\d{1,20}", str(file.name))]


def listed(files: Sequence[File]) -> str:
    own = [original_name(file.name.name) for file in files[:_MOST_NAMED]]
    names = ", ".join(
        name if own.count(name) == 1 else str(file.name) for name, file in zip(own, files)
    )
    return names + f" and {len(files) - _MOST_NAMED} more" * (len(files) > _MOST_NAMED)


def is_document(file: File) -> bool:
    """Whether it could hold a written answer."""
    if re.search(r"_attempt_[\d-]+\.txt$", file.name.name):  # Blackboard's receipt
        return b"no student submission text" not in file.path.read_bytes()
    return not _CODE_AND_DATA.search(file.name.name)


def is_unopened(file: File) -> bool:
    return bool(file.fault) or file.name.suffix.lower() in (".rar", ".7z", ".tar", ".gz", ".tgz")


def is_ours(name: PurePosixPath) -> bool:
    """Whoever hands in a whole copy of the course hands in its pages and code too."""
    folders = {"docs": _resources.DOCS, "data": _resources.DATA}
    for depth, part in enumerate(name.parts[:-1], 1):
        inside = PurePosixPath(*name.parts[depth:])
        if part in folders and (folders[part] / inside).is_file():
            return True
        if part in (BACKUPS, "ocolib", "tests", "benchmarks") and name.suffix in (".py", ".txt"):
            return True
    return name.name == "requirements.txt"
