"""Run an exercise's check on an answer, and turn whatever happens into a verdict."""

import functools
import inspect
import linecache
import math
import traceback
import warnings
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import Any, Literal, NamedTuple

import numpy as np

from ocolib.coursework._registry import Exercise
from ocolib.coursework._values import copied, shown_arguments
from ocolib.coursework._watching import Overdue, forbidden_calls, time_limit


class Mistake(Exception):
    """Raised by a check, with a sentence that tells the student what is wrong."""


class _Blank(Exception):
    """The stub's `...` is still there."""


class Crash(Exception):
    """The student's own code raised."""


class Verdict(NamedTuple):
    status: Literal["correct", "absent", "blank", "unfinished", "wrong", "crashed"]
    message: str = ""


def judge(exercise: Exercise, answer: Any, seconds: float = math.inf) -> Verdict:
    """Check an answer, giving each call `seconds`. Nothing but a keyboard interrupt gets out."""
    assert exercise.check is not None
    try:
        answer = copied(answer)
        if any(gaps := _gaps(answer)):
            return Verdict("blank" if all(gaps) else "unfinished")
        if callable(answer) and not inspect.isclass(answer):
            answer = _guarded(answer, exercise.forbid, seconds)
        # A function is timed call by call. A class's methods are called by the library.
        limit = time_limit(answer, seconds) if inspect.isclass(answer) else nullcontext()
        # A NaN is reported in the student's terms, so NumPy's own warning would only be noise.
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"), limit:
            exercise.check(answer)
    except Overdue as overdue:
        return Verdict("crashed", f"{overdue}. Does a loop never end?")
    except Mistake as mistake:
        return Verdict("wrong", str(mistake))
    except Crash as crash:
        return Verdict("crashed", str(crash))
    except (Exception, SystemExit) as error:
        if _comes_from_a_stub(error):
            return Verdict("blank")
        if place := _place(error):
            return Verdict("crashed", f"{_named(error)}{place}.")
        return Verdict("wrong", f"The check could not use your answer ({_named(error)}).")
    return Verdict("correct")


def _guarded(
    function: Callable[..., Any], forbid: Sequence[Any], seconds: float
) -> Callable[..., Any]:
    """The student's function, made safe for a check to call. It gets copies, to do as it likes."""

    @functools.wraps(function)
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        copies, keywords = copied(arguments), copied(keywords)
        try:
            with forbidden_calls(forbid) as used, time_limit(function, seconds):
                result = copied(function(*copies, **keywords))  # a generator's code runs only now
        except Overdue as overdue:
            raise Overdue(f"{overdue}, given {shown_arguments(function, arguments)}") from None
        except Mistake:
            raise
        except (Exception, SystemExit) as error:
            if _comes_from_a_stub(error):
                raise _Blank from error
            given = shown_arguments(function, arguments)
            raise Crash(f"{_named(error)}{_place(error)}, given {given}.") from error
        if any(_gaps(result)):
            raise _Blank
        if used:
            raise Mistake(f"Your answer calls `{used[0]}`. Here you are to write that yourself.")
        if result is None:
            given = shown_arguments(function, arguments)
            raise Mistake(f"Given {given}, your function returns None. Is a `return` missing?")
        return result

    return guarded


def _gaps(value: Any) -> list[bool]:
    """For each entry, however deeply nested, whether it is still the stub's `...`."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return [gap for item in value for gap in _gaps(item)]
    return [value is ...]


def _comes_from_a_stub(error: BaseException) -> bool:
    if isinstance(error, TypeError | AttributeError):
        return "'ellipsis'" in str(error)  # it was computed with
    return isinstance(error, _Blank | NotImplementedError)


def _named(error: BaseException) -> str:
    text = " ".join(str(error).split()).rstrip(".")[:300]
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def _place(error: BaseException) -> str:
    """The last line of the notebook's own code that the error passed through."""
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        if frame.f_globals.get("__name__") == "__main__":
            source = linecache.getline(frame.f_code.co_filename, line).strip()
            return f", in line {line}" + (f" (`{source}`)" if source else "")
    return ""
