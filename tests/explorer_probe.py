"""Move every control of a notebook's explorers. This runs inside the kernel."""

import gc
import warnings

from ocolib.display import Choice, Explorer

_first_pictures = {}


def pictures(explorer, order=list):
    """The picture at the start, at both ends of each slider, and for each option of a choice."""
    name, start = explorer.function.__name__, explorer.values
    stops = {"the start": start}
    for argument, control in explorer.controls.items():
        for index in range(len(control.values)) if isinstance(control, Choice) else (0, -1):
            stops[f"{argument}={control.names[index]}"] = start | {argument: control.values[index]}
    seen = {}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            for where in order(stops):
                explorer.set(**stops[where])
                seen[where] = explorer.png
                assert not caught, f"{name} warns at {where}: {caught[0].message}"
        finally:
            if where != "the start":
                explorer.set(**start)
    for argument, control in explorer.controls.items():
        first, last = (seen[f"{argument}={control.names[end]}"] for end in (0, -1))
        assert first != last, f"{name} shows one picture at both ends of {argument}"
    return seen


def try_new():
    """Try the explorers that the last cell made."""
    everyone = {thing for thing in gc.get_objects() if type(thing) is Explorer}
    new = everyone - set(_first_pictures)
    assert new, "the cell is tagged `explorer` but made none"
    _first_pictures.update(dict.fromkeys(new, {}))  # a faulty one is reported only once
    for explorer in new:
        _first_pictures[explorer] = pictures(explorer)


def try_again():
    """Every explorer must still draw what it drew right after its own cell, in any order."""
    faults = []
    for explorer, before in _first_pictures.items():
        now = pictures(explorer, reversed) if before else {}
        if changed := [where for where in before if now[where] != before[where]]:
            name = explorer.function.__name__
            faults.append(f"{name} now draws something else at {', '.join(changed)}")
    causes = "a later cell changes a name that it reads, it is not seeded, or it remembers moves"
    assert not faults, f"{'; '.join(faults)}: {causes}"
