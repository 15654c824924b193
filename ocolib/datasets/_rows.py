"""From delimited text or a workbook to rows of text cells, keyed by line number."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta

import openpyxl
import pandas as pd

from ._files import check_size
from ._names import distinct, listing

Rows = dict[int, list[str]]
WORKBOOK = b"PK\x03\x04"  # how one begins


def find_separator(text: str) -> str:
    """Tab, semicolon, bar or comma, whichever first splits half the lines; else a space."""
    if declared := re.match(r'"?sep=(.)', text):
        return declared[1]
    unquoted = re.sub(r'"[^"\n]*"', "x", text[:200_000])
    lines = [line for line in unquoted.split("\n") if line.strip()][:500]
    commas_fit = len({line.count(",") for line in lines}) == 1 and "," in lines[0]
    for separator in "\t;|,":
        share = sum(separator in line for line in lines) / max(len(lines), 1)
        if share >= (1 if commas_fit else 0.5):
            return separator
    for separator in "\t;|,":  # a short table under a long preamble
        split = [separator in line for line in lines]
        if sum(split) >= 3 and split == sorted(split):
            return separator
    return " "


def text_rows(text: str, separator: str) -> Rows:
    """The rows that are not blank, with their cells trimmed."""
    text = re.sub(r'\A"?sep=.*', "", text)
    if separator == " ":
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, line = {}, 1
    try:
        for row in reader:
            for cell in row if reader.line_num > line else ():
                if cell.partition("\n")[2].count(separator) >= max(len(row) - 1, 1):
                    raise csv.Error("a quotation mark is never closed")
            if any(cells := [cell.strip() for cell in row]):
                rows[line] = cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line} cannot be split into cells: {error}") from None
    return rows


def as_table(header: list[str], body: Rows) -> pd.DataFrame:
    """A table of text, indexed by line number."""
    width = len(header)
    for line, row in body.items():
        if any(row[width:]):
            raise ValueError(f"line {line} has over {width} cells; quote those with a separator")
    names = distinct(name or f"column {n}" for n, name in enumerate(header, 1))
    cells = [row if len(row) == width else (row + [""] * width)[:width] for row in body.values()]
    return pd.DataFrame(cells, [*body], names, object)


def sheet_rows(content: bytes, sheet: str | None, max_megabytes: float, fits: Callable) -> Rows:
    """The rows of the named sheet, or else of the only visible one that `fits`."""
    file = io.BytesIO(content)
    with suppress(zipfile.BadZipFile):  # openpyxl meets it again
        check_size(sum(part.file_size for part in zipfile.ZipFile(file).infolist()), max_megabytes)
    sheets = {}
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which we don't read
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            for page in book.worksheets:
                if page.title == sheet or (sheet is None and page.sheet_state == "visible"):
                    page.reset_dimensions()  # exporters often state the wrong size
                    rows = enumerate(([*map(_as_text, row)] for row in page.values), 1)
                    sheets[page.title] = {line: row for line, row in rows if any(row)}
    except Exception as error:  # openpyxl has no one exception for a bad file
        raise ValueError(f"the workbook is damaged; if it is a zip, unpack it ({error})") from error
    if not sheets:
        raise ValueError(f"sheet={sheet!r} is not among {listing(book.sheetnames)}")
    names = [name for name in sheets if fits(sheets[name])] or [*sheets][:1]
    if len(names) > 1:
        raise ValueError(f"the workbook has several sheets; choose with sheet=: {listing(names)}")
    return sheets[names[0]]


def _as_text(value: object) -> str:
    if isinstance(value, datetime) and value.year <= 1900:  # Excel's 24:00
        value = value - datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, datetime):  # a dragged-down series drifts by milliseconds
        return f"{value + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    if isinstance(value, float):  # a fourth decimal shows that the point is not for thousands
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.15g}")
    return "" if value is None else str(value).strip()
