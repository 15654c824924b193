"""A CSV file that somebody else has saved. Every byte that we do not change stays as it was."""

import codecs
import locale
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ocolib.coursework._marking.reports.outputs import as_text

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


@dataclass(eq=False)
class Row:
    """The cells are as in the file, with their quotation marks. Indexing gives their text."""

    line: int
    raw: list[str]
    end: str

    def __getitem__(self, column: int) -> str:
        cell = self.raw[column].strip() if column < len(self.raw) else ""
        if len(cell) > 1 and cell[0] == cell[-1] == '"':
            cell = cell[1:-1].replace('""', '"')
        return cell.encode(errors="replace").decode().strip()

    @property
    def cells(self) -> list[str]:
        return [self[column] for column in range(len(self.raw))]


class Table:
    """The header is the first row with the column `heading`, and `rows` are those below it."""

    def __init__(self, path: Path, heading: str, content: bytes | None = None) -> None:
        self.path = path
        text = self._decode(path.read_bytes() if content is None else content)
        readings = {separator: _split(text, separator) for separator in ",;\t|"}

        def header_under(separator: str) -> Row | None:
            wide = (row for row in readings[separator] if sum(map(bool, row.cells)) > 1)
            return next((row for row in wide if _columns(row, heading)), None)

        headers = {each: header for each in readings if (header := header_under(each))}
        if not headers:
            widest = max(
                (row for rows in readings.values() for row in rows[:5]), key=lambda r: len(r.raw)
            )
            raise ValueError(self._no_column(heading, widest))
        self._separator = max(headers, key=lambda separator: len(headers[separator].raw))
        self._all, self.header = readings[self._separator], headers[self._separator]
        self.rows = [row for row in self._all if row.line > self.header.line and any(row.cells)]
        for row in self.rows:
            if any(re.match(r' *"', raw) and not _QUOTED.fullmatch(raw) for raw in row.raw):
                raise self.error(row, "a quotation mark is out of place")
            if any(row.cells[len(self.header.raw) :]):
                raise self.error(row, "there are more cells than headings")

    def _decode(self, content: bytes) -> str:
        self._mark = next((mark for mark in _MARKS if content.startswith(mark)), b"")
        # Excel saves in its system's code page. Bytes that we misread are still written back.
        code_page = locale.getencoding() if sys.platform == "win32" else "cp1252"
        self.encoding = _MARKS.get(self._mark, "utf-8")
        try:
            text = content.removeprefix(self._mark).decode(self.encoding)
        except UnicodeDecodeError:
            self.encoding = code_page
            text = content.removeprefix(self._mark).decode(code_page, "surrogateescape")
        if "\0" in text or not text.strip():
            raise ValueError(f"{self.path} is not a table in plain text: save it as CSV UTF-8")
        return text

    def column(self, heading: str) -> int:
        columns = _columns(self.header, heading)
        if len(columns) > 1:
            names = ", ".join(repr(self.header[column]) for column in columns)
            raise ValueError(f"in {self.path}, {heading!r} could be any of the columns {names}")
        if not columns:
            raise ValueError(self._no_column(heading, self.header))
        return columns[0]

    def _no_column(self, heading: str, header: Row) -> str:
        names = ", ".join(repr(cell[:60]) for cell in header.cells if cell)
        return f"{self.path} has no column {heading!r}; it has {names}"

    def error(self, row: Row, fault: str) -> ValueError:
        return ValueError(f"{self.path}, line {row.line}: {fault}")

    def number(self, row: Row, column: int) -> float | None:
        """Points, with a decimal point or comma; None for an empty cell."""
        if (text := row[column]) and not re.fullmatch(r"\d{1,6}([.,]\d*)?|[.,]\d+", text, re.ASCII):
            raise self.error(row, f"{text!r} is not a number of points, such as 2 or 0.5")
        return float(text.replace(",", ".")) if text else None

    def set(self, row: Row, column: int, text: str) -> None:
        row.raw += [""] * (column + 1 - len(row.raw))
        text = as_text(text).encode(self.encoding, "replace").decode(self.encoding)
        if row.raw[column].lstrip().startswith('"') or re.search(f'["\n{self._separator}]', text):
            text = '"' + text.replace('"', '""') + '"'
        row.raw[column] = text

    def append(self, cells: Mapping[str, str]) -> None:
        end = self.header.end or "\r\n"
        if self._all[-1].raw == [""] and not self._all[-1].end:
            self._all.pop()
        self._all[-1].end = self._all[-1].end or end
        row = Row(self._all[-1].line + 1, [""] * len(self.header.raw), end)
        for heading, text in cells.items():
            self.set(row, self.column(heading), text)
        self._all.append(row)
        self.rows.append(row)

    def content(self) -> bytes:
        text = "".join(self._separator.join(row.raw) + row.end for row in self._all)
        return self._mark + text.encode(self.encoding, "surrogateescape")


_QUOTED = re.compile(r' *"(?:[^"]|"")*+" *')


def _split(text: str, separator: str) -> list[Row]:
    """The csv module would do, if it kept the cells as they are spelled."""
    field = re.compile(rf"((?:{_QUOTED.pattern})?[^{separator}\r\n]*)([{separator}]|\r\n?|\n|\Z)")
    rows, raw, line = [], [], 1
    for cell, end in field.findall(text):
        raw.append(cell)
        if end != separator:
            rows.append(Row(line, raw, end))
            line, raw = line + 1 + "".join(raw).count("\n"), []
        if not end:
            break
    return rows


def _columns(header: Row, heading: str) -> list[int]:
    """Those with this heading; or else with a tag after it, as in `Homework 1 (5412)`."""
    wanted, cells = _plain(heading), [_plain(cell) for cell in header.cells]
    exact = [n for n, cell in enumerate(cells) if cell == wanted]
    tagged = re.compile(rf"{re.escape(wanted)} ?(points grade\b|[(\[<|])")
    return exact or [n for n, cell in enumerate(cells) if tagged.match(cell)]


def _plain(heading: str) -> str:
    return " ".join(heading.casefold().split())
