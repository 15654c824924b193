"""The marks sheet. Its columns are a released format."""

import re
from collections.abc import Sequence

from ocolib.coursework._marking.reports.outputs import as_csv
from ocolib.coursework._marking.result import Result

_PASTED_PICTURE = re.compile(r"data:image/[\w+]+;base64,[\w+/=]+")


def marks_sheet(rows: Sequence[Result]) -> bytes:
    lessons = sorted((row.lesson for row in rows if row.lesson), key=lambda lesson: lesson.name)
    ids = dict.fromkeys(found.id for lesson in lessons for found in lesson.exercises)
    columns = ["student", "lesson", "score", "max_score", "status", *ids, "file", "notes"]
    return as_csv(columns, map(_fields, rows))


def _fields(row: Result) -> dict[str, object]:
    return {
        "student": row.student.label,
        "lesson": row.lesson.name if row.lesson else "",
        "score": row.score,
        "max_score": row.max_score,
        "status": row.status,
        **{id: int(row.is_correct(id)) for id in (row.lesson.answer_names if row.lesson else [])},
        **{id: _PASTED_PICTURE.sub("picture", answer.text) for id, answer in row.written.items()},
        "file": row.file.name if row.file else "",
        "notes": " ".join([*row.notes, *row.remarks]),
    }
