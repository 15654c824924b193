"""Record the lessons as an edition: `python -m ocolib.coursework._editions`."""

import sys

from ocolib.coursework._cells import lesson_paths
from ocolib.coursework._editions.originals import original
from ocolib.coursework._editions.record import record

if worked := [path.name for path in lesson_paths() if original(path) != path.read_bytes()]:
    sys.exit(f"Commit or restore these first, since they seem to hold answers: {', '.join(worked)}")
written = record(lesson_paths())
print(f"Wrote {written}." if written else "These lessons are the last recorded edition.")
