"""Watch a student's code while it runs: for forbidden calls, and for a loop that never ends."""

import inspect
import math
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import FrameType
from typing import Any


class Overdue(BaseException):
    """Not an Exception, so that a student's own `except Exception` lets it through."""


@contextmanager
def time_limit(answer: Any, seconds: float) -> Iterator[None]:
    """Raise `Overdue` inside the answer's own code, once it has run for too long."""
    deadline = time.monotonic() + seconds
    modules = ("__main__", getattr(answer, "__module__", None))

    def on_line(*_: Any) -> Any:
        if time.monotonic() > deadline:
            raise Overdue(f"Your code was stopped after {seconds:g} seconds")
        return on_line

    def on_call(frame: FrameType, *_: Any) -> Any:
        return on_line if frame.f_globals.get("__name__") in modules else None

    if seconds == math.inf or sys.gettrace() is not None:  # a debugger may pause for ever
        yield
        return
    sys.settrace(on_call)  # unlike an alarm signal, this works on Windows
    try:
        yield
    finally:
        sys.settrace(None)


@contextmanager
def forbidden_calls(forbid: Sequence[Any]) -> Iterator[list[str]]:
    """Collect the names of the forbidden functions that get called, under any alias."""
    names = {}
    for item in forbid:
        for member in vars(item).values() if inspect.isclass(item) else [item]:
            if code := getattr(inspect.unwrap(member), "__code__", None):
                names[code] = item.__qualname__
    used: list[str] = []

    def notice(frame: FrameType, event: str, _: Any) -> None:
        if event == "call" and frame.f_code in names:
            used.append(names[frame.f_code])

    previous = sys.getprofile()
    if not names or not (previous is None or callable(previous)):  # cProfile cannot be put back
        yield used
        return
    sys.setprofile(notice)
    try:
        yield used
    finally:
        sys.setprofile(previous)
