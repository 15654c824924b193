"""What a student calls: `check` and `hint`."""

import io
import re
import sys
from collections import Counter
from contextlib import redirect_stderr
from typing import Any

from ocolib.coursework._judging import Verdict, judge
from ocolib.coursework._registry import Exercise, find

_OPENINGS = {
    "correct": "Correct.",
    "absent": "No answer was found.",
    "blank": "Not attempted yet.",
    "unfinished": "Not finished yet. Fill in every `...` to have it checked.",
    "wrong": "Not quite.",
    "crashed": "Your code crashed.",
}
_PATIENCE = 20.0  # seconds for one call: a right answer may well search a grid in plain Python
_hints_given: Counter[str] = Counter()


def check(id: str, answer: Any = ..., *, strict: bool = False) -> None:
    """Print whether an answer is right, and if not, what is wrong with it.

    Parameters
    ----------
    id
        The exercise, such as ``"01-projected-step"``.
    answer
        Your function or value.
    strict
        Raise an AssertionError unless the answer is right, as nbgrader's test cells must.
        Otherwise nothing is ever raised.
    """
    if strict:
        # nbgrader fails a cell that writes to stderr, as a progress bar or a student's print may.
        with redirect_stderr(io.StringIO()):
            verdict = judge(find(id), answer, _PATIENCE)
        if verdict.status != "correct":
            raise AssertionError(sentence(verdict))
        return say(sentence(verdict))
    if (exercise := _find_or_explain(id)) is None:
        return
    if exercise.check is None:
        say(f"{id} is for pen and paper: compare your answer with the worked solution.")
        return
    verdict = judge(exercise, answer, _PATIENCE)
    advice = f' For a hint, run hint("{id}").' if verdict.status in ("blank", "unfinished") else ""
    say(sentence(verdict) + advice)


def hint(id: str) -> None:
    """Print the hints you have had for an exercise, and one more.

    Parameters
    ----------
    id
        The exercise, such as ``"01-projected-step"``.
    """
    if (exercise := _find_or_explain(id)) is None:
        return
    _hints_given[id] += 1
    for number, text in enumerate(exercise.hints[: _hints_given[id]], start=1):
        say(f"Hint {number} of {len(exercise.hints)}: {text}")
    if _hints_given[id] < len(exercise.hints):
        say("Run this again for the next hint.")


def sentence(verdict: Verdict) -> str:
    """A verdict as the student reads it."""
    return f"{_OPENINGS[verdict.status]} {verdict.message}".strip()


def say(text: str) -> None:
    """Print, even where the output cannot spell a Greek letter, as in a pipe on Windows."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    text = re.sub(r"[\x00-\x08\x0b-\x1f]", "?", text)  # a file's name could steer a terminal
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def _find_or_explain(id: str) -> Exercise | None:
    if not isinstance(id, str):
        say('The first argument is the exercise\'s id, in quotes, such as "01-projected-step".')
        return None
    try:
        return find(id)
    except Exception as error:
        unknown = type(error) is LookupError
        say(str(error) if unknown else f"The checks of {id} could not be loaded: {error!r}")
        return None
