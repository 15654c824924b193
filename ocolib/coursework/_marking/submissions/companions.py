"""A student's files other than notebooks: those that the code needs, and those to be read."""

import re
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from ocolib import _resources
from ocolib.coursework._cells import BACKUPS
from ocolib.coursework._marking.submissions.files import File
from ocolib.coursework._marking.submissions.names import original_name

LARGEST = 20_000_000
_MOST_NAMED = 5
PICTURES = ".png", ".jpg", ".jpeg", ".gif", ".webp"
_DOCUMENTS = *PICTURES, ".pdf", ".heic", ".doc", ".docx", ".odt", ".rtf", ".tex", ".md", ".txt"


def companions(notebook: File, files: Sequence[File], code: str = "") -> dict[str, Path]:
    """The files beside a notebook or below, by the names that the student knew them by."""
    folder = notebook.name.parent
    stamp = notebook.name.name.removesuffix(original_name(notebook.name.name))
    files = [f for f in files if not f.is_notebook and f.path.stat().st_size < LARGEST]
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
            if not _is_ours(file.name):
                elsewhere.setdefault(unnumbered, file.path)
    return elsewhere | exact


def _numbers_in(file: File) -> list[int]:
    return [int(number) for number in re.findall(r"\d{1,20}", str(file.name))]


def extras(files: Sequence[File]) -> list[File]:
    """What the student added to the course, with the documents first."""
    found = [file for file in files if not (file.is_notebook or file.fault or _is_ours(file.name))]
    return sorted(found, key=lambda file: not is_document(file))


def listed(files: Sequence[File]) -> str:
    names = ", ".join(original_name(file.name.name) for file in files[:_MOST_NAMED])
    return names + f" and {len(files) - _MOST_NAMED} more" * (len(files) > _MOST_NAMED)


def is_document(file: File) -> bool:
    """Whether it could hold a written answer. A platform's receipt has no name of its own."""
    name = file.name.name
    is_receipt = re.search(r"_attempt_[\d-]+\.txt$", name) or name.lower() == "readme.md"
    is_typed_online = re.search(r"(_text|onlinetext)\.html$", name)
    return bool(file.name.suffix.lower() in _DOCUMENTS or is_typed_online) and not is_receipt


def _is_ours(name: PurePosixPath) -> bool:
    """Whoever hands in a whole copy of the course hands in its pages and code too."""
    folders = {"docs": _resources.DOCS, "data": _resources.DATA}
    for depth, part in enumerate(name.parts[:-1], 1):
        inside = PurePosixPath(*name.parts[depth:])
        if part in folders and (folders[part] / inside).is_file():
            return True
        if part in (BACKUPS, "ocolib", "tests", "benchmarks") and name.suffix in (".py", ".txt"):
            return True
    return name.name == "requirements.txt"
