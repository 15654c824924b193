"""What the checks in `lessons/`, and an instructor's own, are written with."""

from ocolib.coursework._comparing import compare, near
from ocolib.coursework._judging import Mistake
from ocolib.coursework._numbers import array, number
from ocolib.coursework._registry import exercise, written

__all__ = ["Mistake", "array", "compare", "exercise", "near", "number", "written"]
