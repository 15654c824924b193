"""Which exercises there are. A lesson's are imported when one of them is first asked for."""

import importlib
import importlib.util
import re
import runpy
import sys
from collections.abc import Callable, Sequence
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Check = Callable[[Any], None]


@dataclass(frozen=True)
class Exercise:
    """One exercise. A pen-and-paper one has no `answer` name and no `check`."""

    id: str
    hints: tuple[str, ...]
    answer: str | None = None
    check: Check | None = None
    forbid: tuple[Callable[..., Any], ...] = ()
    question: str = ""
    stub: str = ""
    sitting: str = ""


_declared: dict[str, Exercise] = {}
_own: list[list[Exercise]] = []  # has an entry while an instructor's file runs


def exercise(
    id: str,
    *,
    answer: str,
    hints: Sequence[str] = (),
    forbid: Sequence[Callable[..., Any]] = (),
    question: str = "",
    stub: str = "",
    sitting: str = "",
) -> Callable[[Check], Check]:
    """Declare the decorated function as the check of an exercise.

    The check is given the student's answer, and raises `Mistake` if that is wrong.

    Parameters
    ----------
    id
        The lesson's number and a few words, such as ``"01-projected-step"``.
    answer
        The name that the student's cell defines.
    hints
        From a nudge to nearly the solution.
    forbid
        Functions, methods or classes that would do the exercise for the student.
    question, stub, sitting
        For an instructor's own exercise: its text in Markdown, the code that the student starts
        from, and the sitting that it ends, such as ``"01b"`` (by default the lesson's first).
    """
    if not answer.isidentifier():
        raise ValueError(f"answer must be the name that the student defines, not {answer!r}")

    def declare(check: Check) -> Check:
        _declare(Exercise(id, tuple(hints), answer, check, tuple(forbid), question, stub, sitting))
        return check

    return declare


def written(id: str, *, hints: Sequence[str] = (), question: str = "", sitting: str = "") -> None:
    """Declare a pen-and-paper exercise, which a person marks. The arguments are `exercise`'s."""
    _declare(Exercise(id, tuple(hints), question=question, sitting=sitting))


def _declare(new: Exercise) -> None:
    if not re.fullmatch(r"\d\d(-[a-z0-9]+)+", new.id):
        raise ValueError(f"id must look like '01-projected-step', not {new.id!r}")
    # An instructor's file may import a lesson's checks, and those remain the course's.
    if _own and not sys._getframe(2).f_globals["__name__"].startswith("ocolib."):
        _own[-1].append(new)
    else:
        _declared[new.id] = new


def declared_in(file: Path) -> list[Exercise]:
    """Run an instructor's file. Its exercises are kept apart from the course's."""
    found: list[Exercise] = []
    _own.append(found)
    sys.path.insert(0, str(file.parent))  # its own data and modules lie beside it
    try:
        with chdir(file.parent):
            runpy.run_path(str(file))
    finally:
        sys.path.remove(str(file.parent))
        _own.pop()
    return found


def exercises_of(lesson: str) -> dict[str, Exercise]:
    """The exercises, by id, of the lesson whose name starts with the same two digits."""
    number = lesson[:2]
    module = f"ocolib.coursework.lessons.lesson_{number}"
    if number.isdecimal() and importlib.util.find_spec(module):
        importlib.import_module(module)
    return {id: found for id, found in _declared.items() if id[:2] == number}


def find(id: str) -> Exercise:
    """The exercise with this id, or a LookupError that lists the lesson's ids."""
    known = exercises_of(str(id))
    if id not in known:
        others = f" This lesson has: {', '.join(known)}." if known else ""
        raise LookupError(f"There is no exercise {id!r}.{others}")
    return known[id]
