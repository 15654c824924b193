"""A feedback page for each student, and a page of the class's answers for each written exercise."""

import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path
from urllib.parse import unquote

from ocolib.coursework._cells import Cell
from ocolib.coursework._feedback import sentence
from ocolib.coursework._marking.reports.by_hand import needs_a_look
from ocolib.coursework._marking.reports.outputs import Outputs, shown
from ocolib.coursework._marking.reports.rendering import as_html
from ocolib.coursework._marking.reports.totals import Points, Total
from ocolib.coursework._marking.result import Result
from ocolib.coursework._marking.submissions.companions import PICTURES, companions
from ocolib.coursework._marking.submissions.files import File
from ocolib.coursework._marking.submissions.names import original_name

_SAFE_TO_OPEN = (
    ".pdf .doc .docx .odt .rtf .pages .xopp .heic .tif .tiff .jfif .bmp .txt .zip .rar .7z".split()
)
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src 'unsafe-inline'; img-src data: file: 'self'">
<title>{title}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse }}
td, th {{ border-top: 1px solid #bbb; padding: .4em .8em; text-align: left; vertical-align: top }}
.marks {{ width: 100%; table-layout: fixed }}
.marks > * > tr > :nth-child(1) {{ width: 11em }}
.marks > * > tr > :nth-child(2) {{ width: 7em }}
td > :first-child {{ margin-top: 0 }}
section {{ border-top: 2px solid #555; margin-top: 2em }}
h2 small, summary, .aside {{ color: #555; font-size: 15px; font-weight: normal }}
.work {{ border-left: 3px solid #bbb; margin: .6em 0; padding-left: 1em; overflow-x: auto }}
.comment {{ background: #fff5d6; margin: .6em 0; padding: .1em 1em }}
.verdict, pre {{ white-space: pre-wrap; overflow-wrap: anywhere }}
img {{ max-width: 100%; max-height: 60em }}
math {{ font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre",
 math }}
mi.operator {{ padding: 0 .17em }}
math[display=block] {{ margin: .5em 0 }}
mtd[columnalign=right] {{ text-align: -webkit-right; padding-right: 0 }}
mtd[columnalign=left] {{ text-align: -webkit-left; padding-left: 0 }}
menclose {{ border: 1px solid; padding: .2em }}
</style>
<h1>{title}</h1>
{body}
</html>
"""


def write_pages(totals: Sequence[Total], outputs: Outputs) -> None:
    feedback: dict[str, str] = {}
    taken = set()
    for total in totals:
        name = _file_name(total.student.label) or "student"
        # Some file systems ignore case, and Windows keeps a few names for its devices.
        while name.casefold() in taken or re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", name):
            name += "_"
        taken.add(name.casefold())
        feedback[f"{name}.html"] = _page(f"Feedback for {total.student.label}", _feedback(total))
    outputs.write_pages(outputs.feedback, feedback)

    answers: dict[str, list[tuple[Total, Result]]] = {}
    for total in totals:
        for row in total.rows:
            for id in (found.id for found in row.exercises if not found.answer):
                answers.setdefault(id, []).append((total, row))
    if answers or outputs.answers.exists():
        pages = {
            f"{id}.html": _page(f"Answers to {id}", _answers(id, rows, outputs))
            for id, rows in answers.items()
        }
        outputs.write_pages(outputs.answers, pages)


def _page(title: str, body: Iterable[str]) -> str:
    return _PAGE.format(title=escape(title), body="\n".join(body))


def _file_name(text: str) -> str:
    return re.sub(r"[^\w-]+", "_", text).strip("_-")[:60]


def _feedback(total: Total) -> Iterator[str]:
    so_far = " so far" * bool(total.waiting)
    yield f"<p><strong>Total: {shown(total.earned)} of {shown(total.most)}{so_far}.</strong></p>"
    for row in total.rows:
        points = {e.id: total.points[e.id] for e in row.exercises}
        if row.lesson:
            earned = sum(each.earned or 0 for each in points.values())
            most = sum(each.most for each in points.values())
            yield f"<h2>{escape(row.lesson.name)}: {shown(earned)} of {shown(most)}</h2>"
        if row.status != "ok":
            yield f"<p><strong>Status: {escape(row.status)}.</strong></p>"
        if row.verdicts or row.written or any(p.by_hand or p.comment for p in points.values()):
            yield '<table class="marks"><tr><th>Exercise</th><th>Mark</th><th>Comment</th></tr>'
            for id, each in points.items():
                comment = _comment(each) + _finding(row, id)
                yield f"<tr><td>{escape(id)}</td><td>{_mark(each)}</td><td>{comment}</td></tr>"
            yield "</table>"
        yield from (f"<p>{escape(note)}</p>" for note in row.notes)
        yield from _other_text(row)


def _mark(points: Points) -> str:
    if points.earned is None:
        return "not marked yet"
    return f"{shown(points.earned)} of {shown(points.most)}" if points.most else "not counted"


def _comment(points: Points) -> str:
    if not points.comment:
        return ""
    return f'<div class="comment">{as_html(Cell("markdown", points.comment))}</div>'


def _finding(row: Result, id: str) -> str:
    assert row.lesson is not None
    if id in row.lesson.answer_names:
        verdict = sentence(row.verdicts[id]) if id in row.verdicts else "Not reached."
        return f'<div class="verdict">{escape(verdict)}</div>'
    if id in row.written and row.written[id].cells:
        return _work(row, row.written[id].cells)
    return "Nothing is in the answer's own place." if needs_a_look(row, id) else "Not attempted."


def _work(row: Result, cells: Sequence[Cell]) -> str:
    has_picture = any("![" in cell.source or "<img" in cell.source for cell in cells)
    files = companions(row.file, row.student.files) if row.file and has_picture else {}
    return f'<div class="work">{"".join(as_html(cell, files) for cell in cells)}</div>'


def _other_text(row: Result) -> Iterator[str]:
    for place, cell in row.other_text.items():
        yield f'<p class="aside">{escape(place)}:</p>{_work(row, [cell])}'


def _answers(id: str, rows: Sequence[tuple[Total, Result]], outputs: Outputs) -> Iterator[str]:
    lesson = max((row for _, row in rows), key=lambda row: row.edition).lesson
    assert lesson is not None
    most = shown(rows[0][0].points[id].most)
    yield f"<p>Type points, out of {most}, and comments in {escape(outputs.by_hand.name)}.</p>"
    # The question's cell may start with the end of the lesson's section.
    question = re.split(r"(?m)^(?=#+ Exercise)", lesson.question(id))[-1]
    yield as_html(Cell("markdown", question))
    for model in (cell for cell in lesson.solutions if cell.exercise == id):
        yield f"<details><summary>The model solution</summary>{as_html(model)}</details>"
    for total, row in rows:
        if needs_a_look(row, id):
            yield from _answer(id, total.points[id], row, outputs.answers)
    if silent := [row.student.label for _, row in rows if not needs_a_look(row, id)]:
        yield f"<section><h2>No answer</h2><p>{escape('; '.join(silent))}</p></section>"


def _answer(id: str, points: Points, row: Result, folder: Path) -> Iterator[str]:
    yield f"<section><h2>{escape(row.student.label)} <small>{_mark(points)}</small></h2>"
    yield _comment(points) + _finding(row, id)
    if id in row.written and (text := row.written[id].text) and "base64," not in text:
        yield f"<details><summary>As typed</summary><pre>{escape(text)}</pre></details>"
    yield from _other_text(row)
    for file in row.student.documents:
        link = f"files/{_copy(file, folder / 'files')}"
        name = escape(original_name(file.name.name))
        yield f'<p class="aside">Also handed in: <a href="{link}">{name}</a></p>'
        is_in_answer = id in row.written and original_name(file.name.name) in unquote(
            row.written[id].text
        )
        if file.name.suffix.lower() in PICTURES and not is_in_answer:
            yield f'<img src="{link}" alt="{name}">'
    yield from (f'<p class="aside">{escape(text)}</p>' for text in row.remarks if id in text)
    yield "</section>"


def _copy(file: File, folder: Path) -> str:
    """Copy a document, under a name made from its content, so that notes written on it stay."""
    suffix = file.name.suffix.lower()
    if suffix not in (*PICTURES, *_SAFE_TO_OPEN):  # a web page, say, could hold a script
        suffix = f".{_file_name(suffix)}.txt"
    name = f"{_file_name(Path(original_name(file.name.name)).stem)}-{file.digest[:10]}{suffix}"
    if not (folder / name).exists():
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file.path, folder / name)
    return name
