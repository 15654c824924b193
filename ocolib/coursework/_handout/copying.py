"""Write what a folder lacks of the course, and say if what it has is out of date."""

import os
import shlex
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from ocolib.coursework._cells import BACKUPS, lesson_paths
from ocolib.coursework._feedback import say
from ocolib.coursework._handout.checkout import keep_answers_out, worked_lessons
from ocolib.coursework._handout.files import Variant, course_files
from ocolib.coursework._handout.folder import Folder, Notebook, is_working_copy
from ocolib.coursework._own_exercises import OwnExercises


def copy_course(
    path: Path,
    variant: Variant = "blank",
    only: Sequence[str] = (),
    quiet: bool = False,
    own: OwnExercises | None = None,
) -> None:
    """Write the lessons, or `only` some. A changed file is skipped, in silence if `quiet`."""
    lessons, folder = lesson_paths(only), Folder(path)
    if not is_working_copy(path):
        keep_answers_out(lessons)
    numbers = {lesson.name[:2] for lesson in lessons}
    outdated = [old for old in folder.outdated() if old.lesson and old.lesson.number in numbers]
    # New sittings beside an old notebook would set its exercises twice.
    held_back = {old.name[:2] for old in outdated if folder.is_lesson(old.name)}
    lessons = [lesson for lesson in lessons if lesson.name[:2] not in held_back]
    solutions = lessons if variant == "solved" or is_working_copy(path) else []
    replaces_blank = (variant == "solved" or own) and path.exists()
    untouched = course_files("blank", lessons) if replaces_blank else {}
    written = 0
    for name, content in course_files(variant, lessons, solutions, own).items():
        if (there := folder.read(name)) == content:
            continue
        if there is None or there == untouched.get(name):
            folder.write(name, content)
            written += 1
        elif not quiet:
            say(f"Skipped {name}: a different file of that name is there.")
    if written or not quiet:
        say(f"Wrote {written} of the course's files to {path}.")
    if own:
        say(own.summary(lessons))
    _offer_update(folder, outdated, variant, sorted(numbers) if only else [])


def _offer_update(
    folder: Folder, outdated: list[Notebook], variant: Variant, numbers: list[str]
) -> None:
    worked = worked_lessons() if is_working_copy(folder.path) else {}
    waiting = [
        name for name in worked if folder.is_new(Notebook(name, worked[name], folder.course))
    ]
    if outdated:
        names = ", ".join(notebook.name for notebook in outdated)
        say(f"Newer lessons exist. These are of an earlier edition, and were left alone: {names}.")
    if waiting:
        say(f"There is work that your working copy lacks in {', '.join(waiting)}.")
    if variant == "nbgrader" and outdated:
        say("For the new edition, copy into a new folder.")
    elif outdated or waiting:
        # With this Python's path, since start.py's environment is not activated.
        command = [sys.executable, "-m", "ocolib", "copy", str(folder.path.resolve()), "--update"]
        command += ["--solved"] * (variant == "solved") + [f"--lesson={n}" for n in numbers]
        say(f"This command moves your answers over, and keeps the old files in {BACKUPS}.")
        say("Close the notebooks, and then run it:")
        say("    " + (subprocess.list2cmdline if os.name == "nt" else shlex.join)(command))
