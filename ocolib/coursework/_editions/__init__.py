"""The course's editions, and which of them a notebook was handed out with."""

import math
from collections.abc import Sequence

from ocolib.coursework._cells import Cell, cells_in, lesson_paths, solutions_path
from ocolib.coursework._editions.lesson import Lesson
from ocolib.coursework._editions.originals import original
from ocolib.coursework._editions.record import records

Edition = list[Lesson]


def editions() -> list[Edition]:
    """The recorded editions from the oldest on, and last the course as it is."""
    current = {}
    for path in lesson_paths():
        current[path.name] = original(path) or path.read_bytes()
        if solutions_path(path).exists():
            current[f"solutions/{path.name}"] = solutions_path(path).read_bytes()

    def sittings(files: dict[str, bytes]) -> Edition:
        still_taught = {name[:2] for name in files if name in current and "/" not in name}
        return [
            Lesson(name, cells_in(content, name), files.get(f"solutions/{name}"))
            for name, content in sorted(files.items())
            if name[:2] in still_taught
        ]

    return [sittings(files) for files in [*records(), current]]


def recognise(name: str, cells: Sequence[Cell], course: list[Edition]) -> dict[int, Lesson | None]:
    """The editions that a notebook may be from, the likeliest first, and its sitting in each.

    There are several if nothing in the notebook tells them apart. None is for no sitting.
    """
    fits: list[tuple[tuple[float, ...], tuple[int, ...], int, Lesson | None]] = []
    for index, edition in enumerate(course):
        evidence = {lesson: lesson.evidence(name, cells) for lesson in edition}
        if not any(map(any, evidence.values())):
            fits.append(((0, 0, 0, -math.inf), (), index, None))
            continue
        lesson = max(evidence, key=evidence.__getitem__)
        # The text comes first, since a student may have deleted the exercises that are new.
        shared, lacking = max(s.compare(cells) for s in edition if s.number == lesson.number)
        ids = sum(signs.ids for signs in evidence.values()), evidence[lesson].ids
        fit = shared, *ids, -lacking if shared > lacking else -math.inf
        fits.append((fit, evidence[lesson], index, lesson))
    fits.sort(reverse=True)
    return {index: lesson for fit, _, index, lesson in fits if fit == fits[0][0]}


def sitting_holding(edition: Edition, name: str) -> Lesson | None:
    """A sitting in an edition. One that the edition lacks was then part of the sitting before."""
    so_far = [lesson for lesson in edition if name[:2] <= lesson.name[:3] <= name[:3]]
    return so_far[-1] if so_far else None
