"""Whether a folder is one student's, or holds the work of several."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from ocolib.coursework._cells import BACKUPS
from ocolib.coursework._marking.submissions.files import Entry, File, Folder, files_in, has_notebook
from ocolib.coursework._marking.submissions.names import (
    Signature,
    name_beside_lesson,
    signatures,
    sitting_in,
)

IN_A_COPY = "data", "docs", "solutions", BACKUPS
_COPIES = "notebooks", "my-course", "ocolib-course", "handout"
_VERSION_WORDS = (
    "version|draft|final|old|new|copy|backup|attempt|(re)?submission|untitled|week|hw|v"
)
_A_VERSION = re.compile(rf"(?i)(?:[\W_]|\d{{1,2}}(?!\d)|{_VERSION_WORDS})*+")
_A_CROWD = 4  # so many differently named notebooks of one sitting are not one person's drafts


def _signatures_in(folder: Folder) -> Iterator[Signature]:
    signed = signatures(folder.entries)
    for entry in folder.entries:
        if entry in signed and (isinstance(entry, Folder) or entry.is_notebook):
            yield signed[entry]
        elif isinstance(entry, Folder):
            yield from _signatures_in(entry)


def has_signed_work(folder: Folder, beside: Iterable[Signature]) -> bool:
    """Whether a platform's download is in here. One name like Canvas's could be chance."""
    found = set(_signatures_in(folder))
    by_chance = len(found) == 1 and {each.platform for each in found} == {"Canvas"}
    return bool(found) and (not by_chance or any(each.platform == "Canvas" for each in beside))


def is_a_class(folder: Folder, neighbours: Sequence[Entry]) -> bool:
    """Whether a folder is a class or a part of one, and not a student with some drafts."""
    if len(parts := _parts(folder)) < 2:  # as for most students: no notebook need be read
        return False
    beside = (entry for entry in neighbours if entry is not folder and has_notebook(entry))
    rivals = _rivals(folder)
    return rivals >= _A_CROWD or (
        rivals > 1
        and (
            all(isinstance(part, Folder) for part in parts)
            or all(isinstance(other, Folder) and _rivals(other) > 1 for other in beside)
        )
    )


def _parts(folder: Folder) -> list[Entry]:
    """The entries with notebooks, below any folders that only wrap them."""
    ours = *IN_A_COPY, *_COPIES
    parts = [part for part in folder.entries if has_notebook(part) and part.name.name not in ours]
    return _parts(parts[0]) if len(parts) == 1 and isinstance(parts[0], Folder) else parts


def _rivals(folder: Folder) -> int:
    """The most differently named parts of a folder that hold one and the same sitting."""
    names = defaultdict(set)
    for part in _parts(folder):
        name = name_beside_lesson(part.name.name)
        for file in files_in(part):
            if file.is_notebook and not _A_VERSION.fullmatch(name) and (sitting := _sitting(file)):
                names[sitting].add(name)
    return max(map(len, names.values()), default=0)


def _sitting(file: File) -> bytes | str:
    """A notebook's first exercise stands for its sitting. A scratch notebook has none."""
    with suppress(OSError), file.path.open("rb") as content:
        if first := re.search(
            rb'(check\(\\"|"exercise": ?")(\d\d-[\w-]+)', content.read(20_000_000)
        ):
            return first[2]
    return sitting_in(file.name.name)
