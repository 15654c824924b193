"""Keep a problem's shortcuts and its `exact` twin true when `dataclasses.replace` changes it.

`replace` copies every field that it is not given. One of them records what the others were, so the
new problem can tell what has changed.
"""

from dataclasses import fields, replace
from typing import Any, NamedTuple

# What decides the optimum, each with its derivatives. Those alone decide nothing.
_DEFINING = {
    "agents": (),
    "dim": (),
    "domain": (),
    "regularizer": (),
    "loss": ("gradient", "aggregate_gradient"),
    "bifunction": ("gradient",),
    "constraint": ("jacobian",),
    "feature": ("feature_jacobian",),
}
_SHORTCUTS = ("dynamic_optimum", "static_optimum")


class Lineage(NamedTuple):
    parts: dict[str, Any]
    stale: frozenset[str] = frozenset()  # shortcuts that were written for another problem
    wrappers: tuple[tuple[str, int], ...] = ()  # the kind and seed of each, innermost first
    exact_is_lost: bool = False


def settle(problem: Any) -> None:
    """Bring a problem that has just been made into line with the one that it was copied from."""
    old = problem._lineage or Lineage(_parts(problem))
    changed = {k: part for k, part in _parts(problem).items() if part is not old.parts.get(k)}
    redefined = changed.keys() & _DEFINING
    stale = frozenset(_SHORTCUTS if redefined else old.stale).difference(changed)
    lost = old.exact_is_lost and "exact" not in changed
    if problem.exact and changed and "exact" not in changed:
        spoiled = {k for k in changed if old.parts[k] is not getattr(problem.exact, k)}
        lost |= bool(spoiled & redefined)
        # A derivative that a wrapper has spoiled goes along only with a new function.
        kept_back = spoiled.difference(_SHORTCUTS, *(_DEFINING[name] for name in redefined))
        carried = {name: part for name, part in changed.items() if name not in kept_back}
        if carried and not lost:
            object.__setattr__(problem, "exact", replace(problem.exact, **carried))
    object.__setattr__(problem, "_lineage", Lineage(_parts(problem), stale, old.wrappers, lost))


def wrapped(problem: Any, kind: str, seed: int, **spoiled: Any) -> Any:
    """The problem with spoiled feedback, which is still scored on the exact one."""
    new, old = replace(problem, exact=problem.exact or problem, _lineage=None, **spoiled), problem
    lineage = old._lineage._replace(parts=_parts(new), wrappers=(*wrappers(old), (kind, seed)))
    object.__setattr__(new, "_lineage", lineage)
    return new


def wrappers(problem: Any) -> tuple[tuple[str, int], ...]:
    return problem._lineage.wrappers


def exact_problem(problem: Any) -> Any:
    """The problem on which comparators are scored."""
    if getattr(problem, "exact", None) and problem._lineage.exact_is_lost:
        raise ValueError(
            "a function that a wrapper had changed was replaced, so the exact problem is no longer "
            "known: replace it on the problem without the wrapper, and wrap the result"
        )
    return getattr(problem, "exact", None) or problem


def shortcut(problem: Any, name: str) -> Any:
    """`dynamic_optimum` or `static_optimum`, unless the problem has changed since it was given."""
    return None if name in problem._lineage.stale else getattr(problem, name)


def _parts(problem: Any) -> dict[str, Any]:
    return {f.name: getattr(problem, f.name) for f in fields(problem) if f.name != "_lineage"}
