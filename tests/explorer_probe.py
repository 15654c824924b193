"""Move every control of a notebook's explorers. This runs inside the kernel."""

import gc
import warnings

from ocolib.display import Choice, Explorer

_first_pictures = {}
_twins = set()


def pictures(explorer):
    """The picture at the start, at both ends of each slider, and for each option of a choice."""
    name = explorer.function.__name__
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        # A frame remembers earlier moves, so only a fresh explorer gives comparable pixels.
        twin = Explorer(explorer.function, explorer._controls, explorer._grid, "")
        _twins.add(twin)
        start, seen = twin.values, {"the start": twin.png}
        for argument, control in twin._controls.items():
            for index in range(len(control.values)) if isinstance(control, Choice) else (0, -1):
                twin.set(**start | {argument: control.values[index]})
                where = f"{argument}={control.names[index]}"
                seen[where] = twin.png
                assert not caught, f"{name} warns at {where}: {caught[0].message}"
            first, last = (seen[f"{argument}={control.names[end]}"] for end in (0, -1))
            assert first != last, f"{name} shows one picture at both ends of {argument}"
    return seen


def try_new():
    """Try the explorers that the last cell made."""
    everyone = {thing for thing in gc.get_objects() if type(thing) is Explorer}
    new = everyone - _twins - set(_first_pictures)
    assert new, "the cell is tagged `explorer` but made none"
    _first_pictures.update(dict.fromkeys(new, {}))  # a faulty one is reported only once
    for explorer in new:
        _first_pictures[explorer] = pictures(explorer)


def try_again():
    """Every explorer must still draw what it drew right after its own cell."""
    faults = []
    for explorer, before in _first_pictures.items():
        now = pictures(explorer) if before else {}
        if changed := [where for where in before if now[where] != before[where]]:
            name = explorer.function.__name__
            faults.append(f"{name} now draws something else at {', '.join(changed)}")
    causes = "a later cell changes a name that it reads, or its randomness is not seeded"
    assert not faults, f"{'; '.join(faults)}: {causes}"
