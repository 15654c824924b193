"""The marks sheet and the feedback pages. Whatever a student wrote stays text in both."""

import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path

from ocolib.coursework._feedback import say, sentence
from ocolib.coursework._marking.attempt import Result

_LONGEST_FIELD = 30_000  # a spreadsheet's cell holds little more
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Feedback for {student}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse; width: 100% }}
td, th {{ border-top: 1px solid #bbb; padding: .4em .8em; text-align: left; vertical-align: top }}
td {{ white-space: nowrap; width: 1% }}
td:last-child {{ white-space: pre-wrap; overflow-wrap: anywhere; width: auto }}
</style>
<h1>Feedback for {student}</h1>
{lessons}
</html>
"""


def write_sheet(rows: Sequence[Result], out: Path, folder: Path) -> Path:
    """Write the CSV, and return where. An earlier sheet, maybe marked by hand, is kept."""
    lessons = sorted((row.lesson for row in rows if row.lesson), key=lambda lesson: lesson.name)
    ids = dict.fromkeys(found.id for lesson in lessons for found in lesson.exercises)
    text = io.StringIO()
    columns = ["student", "lesson", "score", "max_score", "status", *ids, "file", "notes"]
    sheet = csv.DictWriter(text, columns)
    sheet.writeheader()
    for row in rows:
        fields = {
            "student": row.student,
            "lesson": row.lesson.name if row.lesson else "",
            "score": row.score,
            "max_score": row.max_score,
            "status": row.status,
            **{id: _mark(row, id) for id in (row.lesson.answer_names if row.lesson else [])},
            **row.written,
            "file": row.file.relative_to(folder).as_posix() if row.file else "",
            "notes": " ".join(row.notes),
        }
        sheet.writerow({name: _as_text(str(value)) for name, value in fields.items()})
    # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    content = text.getvalue().encode(
        "ascii" if text.getvalue().isascii() else "utf-8-sig", "replace"
    )

    if out.exists():
        if out.read_bytes() == content:
            return out
        names = (out.with_stem(f"{out.stem}.{number}") for number in itertools.count(1))
        spare = next(name for name in names if not name.exists())
        try:
            out.rename(spare)
            say(f"The earlier {out.name} is kept as {spare.name}.")
        except PermissionError:  # it is open in Excel
            out = spare
    out.write_bytes(content)
    return out


def _mark(row: Result, id: str) -> int:
    return int(id in row.verdicts and row.verdicts[id].status == "correct")


def _as_text(field: str) -> str:
    """A spreadsheet would run a field that starts like a formula."""
    field = re.sub(r"[\x00-\x08\x0b-\x1f]", "", field)[:_LONGEST_FIELD]
    return f"'{field}" if field.lstrip().startswith(("=", "+", "-", "@")) else field


def write_feedback(rows: Sequence[Result], folder: Path) -> None:
    """Write a page for each student. The rows of one student are consecutive."""
    taken = set()
    for student, own in itertools.groupby(rows, key=lambda row: row.student):
        name = re.sub(r"[^\w-]+", "_", student).strip("_-")[:60] or "student"
        # Some file systems ignore case, and Windows keeps a few names for its devices.
        while name.casefold() in taken or re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", name):
            name += "_"
        taken.add(name.casefold())
        lessons = "\n".join(line for row in own for line in _section(row))
        page = _PAGE.format(student=escape(student), lessons=lessons)
        (folder / f"{name}.html").write_text(page, encoding="utf-8", errors="replace")


def _section(row: Result) -> Iterator[str]:
    if row.lesson:
        yield f"<h2>{escape(row.lesson.name)}: {row.score} of {row.max_score}</h2>"
    if row.status != "ok":
        yield f"<p><strong>Status: {escape(row.status)}.</strong></p>"
    if row.lesson and (row.verdicts or row.written):
        yield "<table><tr><th>Exercise</th><th>Mark</th><th>Comment</th></tr>"
        for id in (found.id for found in row.lesson.exercises):
            if row.written.get(id):
                mark, comment = "marked by hand", row.written[id]
            elif id in row.written:
                mark, comment = "", "Not attempted."
            else:
                mark = f"{_mark(row, id)} of 1"
                comment = sentence(row.verdicts[id]) if id in row.verdicts else "Not reached."
            yield f"<tr><td>{escape(id)}</td><td>{mark}</td><td>{escape(comment)}</td></tr>"
        yield "</table>"
    yield from (f"<p>{escape(note)}</p>" for note in row.notes)
