"""A folder that holds a copy of the course, and how old each notebook in it is."""

import hashlib
from pathlib import Path

from ocolib import _resources
from ocolib.coursework._cells import Cell, cells_in
from ocolib.coursework._editions import Edition, editions, recognise
from ocolib.support.files import write_whole

_LEDGER = ".carried"


class Notebook:
    """A notebook that may hold a student's work. It is `older` if of an earlier edition."""

    def __init__(self, name: str, content: bytes, course: list[Edition]) -> None:
        self.name, self.content, self.fault = name, content, ""
        self.cells: list[Cell] = []
        try:
            self.cells = cells_in(content, name)
        except ValueError as error:
            self.fault = str(error)
        file, now = Path(name).name, len(course) - 1
        fits = recognise(file, self.cells, course) if self.cells else {now: None}
        self.lesson = fits.get(now) or next(iter(fits.values()))
        shared, lacking = self.lesson.compare(self.cells) if self.lesson else (0, 1)
        whole = shared > 2 or not lacking  # and not a student's own, with a cell or two of ours
        self.older = now not in fits and whole
        self.up_to_date = now in fits and whole and bool(self.lesson and self.lesson.file == file)
        # Running a notebook again, or saving it, is no new work.
        texts = repr([cell.source for cell in self.cells]).encode() if self.cells else content
        self.digest = hashlib.sha256(texts).hexdigest()


class Folder:
    """`carried` is the digests of the work that an update has already brought in."""

    def __init__(self, path: Path) -> None:
        if path.exists() and not path.is_dir():
            raise ValueError(f"{path} is a file, not a folder")
        if path.resolve() == _resources.NOTEBOOKS.resolve():
            raise ValueError(f"{path} holds the originals: name another folder")
        self.path, self.course = path, editions()
        self.notebooks = {
            file.name: Notebook(file.name, file.read_bytes(), self.course)
            for file in sorted(path.glob("*.ipynb"))
            if file.is_file() and not file.name.startswith(".")
        }
        self.carried = set((self.read(_LEDGER) or b"").decode(errors="replace").splitlines())

    def outdated(self) -> list[Notebook]:
        """Lessons of an earlier edition, and renamed ones whose answers have not been carried."""
        return [
            notebook
            for notebook in self.notebooks.values()
            if notebook.older and (self.is_lesson(notebook.name) or self.is_new(notebook))
        ]

    def is_lesson(self, name: str) -> bool:
        return any(lesson.file == name for lesson in self.course[-1])

    def is_new(self, notebook: Notebook) -> bool:
        return notebook.digest not in self.carried

    def remember(self, digests: set[str]) -> None:
        if digests - self.carried:
            self.carried |= digests
            self.write(_LEDGER, "".join(f"{line}\n" for line in sorted(self.carried)).encode())

    def read(self, name: str) -> bytes | None:
        """None if the name is free; empty if it is taken by something other than a file."""
        path = self.path / name
        if path.is_file():
            return path.read_bytes()
        return b"" if path.exists() or path.is_symlink() else None

    def write(self, name: str, content: bytes) -> None:
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        # Half a lesson, left by an interruption, would pass for a student's work ever after.
        write_whole(path, content)


def is_working_copy(path: Path) -> bool:
    return path.resolve() == _resources.WORKING_COPY.resolve()
