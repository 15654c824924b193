"""Compare an answer with ours, and say only what is true of the difference."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ocolib.coursework._judging import Crash, Mistake
from ocolib.coursework._numbers import UNORDERED, Array, array, parts, same
from ocolib.coursework._values import awkwardness, copied, shown, shown_arguments

_Function = Callable[..., Any]
_Case = tuple[Any, ...]
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")


def near(
    answer: Any,
    expected: ArrayLike,
    *,
    mistakes: Mapping[str, ArrayLike] | None = None,
    names: Sequence[str] = (),
    rtol: float = 1e-2,
    atol: float = 1e-9,
) -> None:
    """Insist on a number or an array, without giving it away.

    `mistakes` maps a message to the value that a usual mistake leads to. `names` are what the
    exercise calls the entries of a vector.
    """
    target = np.asarray(expected, dtype=float)
    values = array(answer, target.shape)
    wrong = ~np.isclose(values, target, rtol, atol)
    if not wrong.any():
        return
    for message, mistaken in (mistakes or {}).items():
        if same(values, mistaken, rtol, atol):
            raise Mistake(message)
    at = tuple(np.argwhere(wrong)[0].tolist())
    verdict = f"is too {'large' if values[at] > target[at] else 'small'}."
    if target.ndim == 0:
        raise Mistake(f"{shown(values)} {verdict}")
    others = " The rest is right." if wrong.sum() == 1 < wrong.size else ""
    raise Mistake(f"Your {_entry(at, names)}, {shown(values[at])}, {verdict}{others}")


def _entry(at: tuple[int, ...], names: Sequence[str]) -> str:
    if len(at) == 1 and names:
        return names[at[0]]
    if len(at) == 1 and at[0] < len(_ORDINALS):
        return f"{_ORDINALS[at[0]]} number"
    return f"entry {list(at)}"


def compare(
    answer: Any,
    reference: _Function,
    cases: Iterable[_Case],
    *,
    mistakes: Mapping[str, _Function] | None = None,
    outputs: Sequence[str] = (),
    rtol: float = 1e-6,
    atol: float = 1e-8,
) -> None:
    """Insist that a function agrees with `reference`; if not, show the plainest input that fails.

    Parameters
    ----------
    answer, reference
        The student's function and ours. If ours returns a tuple, each part is compared.
    cases
        Tuples of arguments: a few picked by hand, and dozens drawn from a seeded generator.
        A small one with round numbers is shown if it fails, and of two such, the earlier.
    mistakes
        Maps a message to a function that makes a usual mistake. The message is given when the
        answer agrees with that function on every case, and crashes only where it does.
    outputs
        Names for the parts of a tuple, to use in messages.
    """
    if not callable(answer):
        raise Mistake("The answer should be a function: pass its name, without calling it.")
    cases = list(cases)
    if not cases or not all(isinstance(case, tuple) for case in cases):
        raise TypeError("cases must be one or more tuples of arguments")
    cases.sort(key=awkwardness)
    results = [_result(answer, case) for case in cases]
    expected = [reference(*copied(case)) for case in cases]
    failures = [i for i in range(len(cases)) if not same(results[i], expected[i], rtol, atol)]
    if not failures:
        return

    def explains(mistake: _Function) -> bool:
        return all(_agrees(*pair, mistake, rtol, atol) for pair in zip(results, cases))

    known = dict(mistakes or {})
    if len(outputs) > 1:
        order = f"Your results are in the opposite order. Return {', then '.join(outputs)}."
        known[order] = lambda *case: reference(*case)[::-1]
    # A crash is no evidence of one mistake rather than another, so a wrong result is needed too.
    returned = [i for i in failures if not isinstance(results[i], Crash)]
    named = (message for message, mistake in known.items() if explains(mistake))
    diagnosis = next(named, "") if returned else ""
    first = returned[0] if diagnosis else failures[0]
    if isinstance(results[first], Crash):
        raise results[first]
    try:
        pattern, example = _difference(results, expected, first, outputs, rtol, atol)
    except Mistake as malformed:
        pattern, example = "", str(malformed)
    given = shown_arguments(reference, cases[first])
    raise Mistake(f"{diagnosis or pattern} Given {given}, {example}".strip())


def _result(answer: _Function, case: _Case) -> Any:
    try:
        return copied(answer(*copied(case)))
    except Crash as crash:
        return crash


def _agrees(result: Any, case: _Case, mistake: _Function, rtol: float, atol: float) -> bool:
    try:
        mistaken = mistake(*copied(case))
    except (ArithmeticError, IndexError, ValueError):
        return isinstance(result, Crash)
    return same(result, mistaken, rtol, atol)


def _difference(
    results: list[Any],
    expected: list[Any],
    first: int,
    outputs: Sequence[str],
    rtol: float,
    atol: float,
) -> tuple[str, str]:
    """What all the cases have in common, if anything, and how case `first` is wrong."""
    what = "your result"
    if isinstance(results[first], set | frozenset):
        raise Mistake(f"{what} {UNORDERED}")
    if isinstance(expected[first], tuple):
        count, results = len(expected[first]), [parts(result) for result in results]
        if len(results[first]) != count:
            listed = f": {', '.join(outputs)}" if outputs else ""
            raise Mistake(f"your function should return {count} things{listed}.")
        pairs = enumerate(zip(results[first], expected[first]))
        part = next(i for i, pair in pairs if not same(*pair, rtol, atol))
        what = f"your {outputs[part]}" if outputs else f"part {part + 1} of your result"
        results = [result[part] if len(result) == count else None for result in results]
        expected = [each[part] for each in expected]

    ours = np.asarray(expected[first], dtype=float)
    theirs = array(results[first], ours.shape, what)
    example = f"{what} is {shown(theirs)}, but should be {shown(ours)}."
    if shown(theirs) == shown(ours):  # too large to print
        at = tuple(np.argwhere(~np.isclose(theirs, ours, rtol, atol))[0].tolist())
        example = f"entry {list(at)} of {what} is {shown(theirs[at])}, not {shown(ours[at])}."
    return _pattern(results, expected, theirs, ours, rtol, atol), example


def _pattern(
    results: list[Any], expected: list[Any], theirs: Array, ours: Array, rtol: float, atol: float
) -> str:
    def always(change: Callable[[Array], Array]) -> bool:
        changed = (change(np.asarray(e, dtype=float)) for e in expected)
        return all(same(r, e, rtol, atol) for r, e in zip(results, changed))

    if always(np.negative):
        return "The sign is reversed."
    if always(np.transpose):
        return "Rows and columns are swapped."
    # One number is always some multiple of another: a factor needs a second, different witness.
    witnesses = np.unique(np.concatenate([np.ravel(e) for e in expected]))
    if ours.any() and np.count_nonzero(witnesses) > 1:
        factor = np.vdot(theirs, ours) / np.vdot(ours, ours)
        if abs(factor) > atol and always(lambda e: factor * e):
            return f"You are off by a constant factor of {factor:.7g}."
    return ""
