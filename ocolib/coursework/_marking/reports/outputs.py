"""The files of a marking run. Whatever a person may have typed in one is never overwritten."""

import csv
import hashlib
import io
import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ocolib.coursework._feedback import say
from ocolib.support.files import write_whole

_LONGEST_FIELD = 30_000  # a spreadsheet's cell holds little more


class Outputs:
    """All are named after the sheet. A hidden ledger tells which are still as they were written."""

    def __init__(self, sheet: Path) -> None:
        self.sheet = sheet
        self.feedback, self.answers = self._beside("feedback"), self._beside("answers")
        self.by_hand, self.points = self._beside("by_hand.csv"), self._beside("points.csv")
        self.totals = self._beside("totals.csv")
        self._ledger = sheet.with_name(f".{sheet.stem}_written")

    def _beside(self, ending: str) -> Path:
        return self.sheet.with_name(f"{self.sheet.stem}_{ending}")

    def gradebook(self, exported: Path) -> Path:
        return self._beside(f"gradebook{exported.suffix}")

    def includes(self, path: Path) -> bool:
        """Whether this is an output, of this run or an earlier one."""
        endings = "feedback|answers|by_hand|points|totals|gradebook"
        pattern = rf"(?i){re.escape(self.sheet.stem)}(_({endings})(\.\w+)*|(\.\d+)?\.csv)"
        is_beside = path.parent.resolve() == self.sheet.parent.resolve()
        return is_beside and bool(re.fullmatch(pattern, path.name))

    def write(self, path: Path, content: bytes) -> Path:
        """Write a file, and return where. The earlier sheet is kept even if it is untouched."""
        if path.exists() and path.read_bytes() == content:
            return path
        try:
            if path.exists() and (path == self.sheet or not self._is_untouched(path)):
                spare = _spare(path)
                path.rename(spare)
                say(f"The earlier {path.name} is kept as {spare.name}.")
            write_whole(path, content)
        except PermissionError:  # it is open in Excel
            write_whole(path := _spare(path), content)
        self._record([content])
        return path

    def write_pages(self, folder: Path, pages: Mapping[str, str]) -> None:
        """Replace all the pages in a folder. Those that somebody has edited move to another."""
        folder.mkdir(exist_ok=True)
        contents = {name: page.encode(errors="replace") for name, page in pages.items()}
        spare = _spare(folder)
        for old in sorted(folder.glob("*.html")):
            if self._is_untouched(old) or old.read_bytes() == contents.get(old.name):
                old.unlink()
            else:
                spare.mkdir(exist_ok=True)
                old.rename(spare / old.name)
        if spare.exists():
            say(f"Pages in {folder.name} that may hold your own words are kept in {spare.name}.")
        self._record(contents.values())
        for name, content in contents.items():
            (folder / name).write_bytes(content)

    def _is_untouched(self, path: Path) -> bool:
        return self._ledger.exists() and _digest(path.read_bytes()) in self._ledger.read_bytes()

    def _record(self, contents: Iterable[bytes]) -> None:
        known = self._ledger.read_bytes() if self._ledger.exists() else b""
        new = [digest for digest in map(_digest, contents) if digest not in known]
        write_whole(self._ledger, known + b"".join(new))


def _digest(content: bytes) -> bytes:
    return f"{hashlib.sha256(content).hexdigest()}\n".encode()


def _spare(path: Path) -> Path:
    stem, suffix = (path.stem, path.suffix) if path.is_file() else (path.name, "")
    names = (path.with_name(f"{stem}.{number}{suffix}") for number in itertools.count(1))
    return next(name for name in names if not name.exists())


def as_csv(columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> bytes:
    text = io.StringIO()
    sheet = csv.DictWriter(text, columns)
    sheet.writeheader()
    sheet.writerows({name: as_text(str(value)) for name, value in row.items()} for row in rows)
    # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig", "replace")


def as_text(field: str) -> str:
    """A spreadsheet would run a field that starts like a formula."""
    field = re.sub(r"[\x00-\x08\x0b-\x1f]", "", field)[:_LONGEST_FIELD]
    return f"'{field}" if field.lstrip().startswith(("=", "+", "-", "@")) else field


def shown(points: float) -> str:
    return f"{points:.2f}".rstrip("0").rstrip(".")
