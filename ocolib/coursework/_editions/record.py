"""The record of each edition: 1.zip, 2.zip and so on, of its notebooks without their outputs."""

import json
import zipfile
from collections.abc import Sequence
from pathlib import Path

from ocolib.coursework._cells import json_in, solutions_path

_FOLDER = Path(__file__).parent


def records() -> list[dict[str, bytes]]:
    """Each edition's notebooks by name, from the oldest edition on."""
    found = []
    for path in _paths():
        with zipfile.ZipFile(path) as archive:
            found.append({name: archive.read(name) for name in archive.namelist()})
    return found


def record(lessons: Sequence[Path]) -> Path | None:
    """Record these lessons and their solutions as a new edition, unless they are the last one."""
    files = {
        path.relative_to(lesson.parent).as_posix(): _without_outputs(path)
        for lesson in lessons
        for path in (lesson, solutions_path(lesson))
        if path.exists()
    }
    if [files] == records()[-1:]:
        return None
    path = _FOLDER / f"{max((int(path.stem) for path in _paths()), default=0) + 1}.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():  # undated, so the same lessons give the same bytes
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
    return path


def _paths() -> list[Path]:
    numbered = (path for path in _FOLDER.glob("*.zip") if path.stem.isdecimal())
    return sorted(numbered, key=lambda path: int(path.stem))


def _without_outputs(path: Path) -> bytes:
    notebook = json_in(path.read_bytes())
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"])
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
    return json.dumps(notebook, ensure_ascii=False, sort_keys=True).encode()
