"""Tell the students in a folder apart. In doubt, files are kept apart, and `doubts` says so."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ocolib.coursework._cells import BACKUPS
from ocolib.coursework._marking.submissions.files import Entry, File, Folder, files_in, has_notebook
from ocolib.coursework._marking.submissions.names import (
    Signature,
    name_beside_lesson,
    signatures,
    sitting_in,
    stem_of,
)

_OURS = "data", "docs", "solutions", BACKUPS
_A_CROWD = 4  # so many differently named notebooks of one sitting are not one person's drafts


@dataclass(eq=False)
class Student:
    """`label` is unique in the class, and may change when a namesake arrives; `key` does not."""

    name: str
    key: tuple[str, ...]
    evidence: str
    id: str = ""
    files: list[File] = field(default_factory=list)
    label: str = ""
    aliases: list[str] = field(default_factory=list)  # what a gradebook may call them


class Class:
    """The students in a folder, and the files that are nobody's."""

    def __init__(self, tree: Folder, folder_name: str) -> None:
        self.unclaimed: list[File] = []
        self.doubts: list[str] = []
        self._by_key: dict[tuple[str, ...], Student] = {}
        self._sort(tree, folder_name, "")
        self.students = list(self._by_key.values())
        _shorten_names(self.students)
        self._label()
        self.students.sort(key=lambda student: student.label.casefold())

    def _sort(self, folder: Folder, folder_name: str, prefix: str) -> None:
        """Share out a folder that holds several people's work. Their names start with `prefix`."""
        entries = folder.entries
        if is_a_copy := any(_is_unrenamed(e) and isinstance(e, File) for e in entries):
            entries = [entry for entry in entries if entry.name.name not in _OURS]
        signed = signatures(entries)
        loose, others = defaultdict(list), []
        for entry in entries:
            name = entry.name.name
            if signature := signed.get(entry):
                self._give(
                    entry, signature.name, signature, f"{signature.platform} id", signature.id
                )
            elif isinstance(entry, Folder) and _has_signed_work(entry, signed.values()):
                self._sort(entry, name, prefix)
            elif isinstance(entry, Folder) and _is_a_class(entry, entries):
                self.doubts.append(f"{entry.name} is taken to hold several people's work.")
                is_all = not any(has_notebook(other) for other in entries if other is not entry)
                self._sort(entry, name, prefix if is_all else f"{prefix}{name}/")
            elif isinstance(entry, Folder) and not entry.is_zip:
                self._give(entry, prefix + name, ("folder", str(entry.name)), "folder")
            elif isinstance(entry, Folder) or entry.is_notebook:
                own = name_beside_lesson(name) or stem_of(name)
                loose[folder_name if _is_unrenamed(entry) else prefix + own].append(entry)
            else:
                others.append(entry)
        for name, named in loose.items():
            self._give_loose(named, name, prefix)
        owners = {self._by_key[key] for key in self._by_key if self._by_key[key].files}
        if is_a_copy and len(owners) == 1:
            owners.pop().files += others
        else:
            self.unclaimed += others

    def _give_loose(self, entries: list[Entry], name: str, prefix: str) -> None:
        """A name in common joins different sittings, but never two notebooks of the same one."""
        sittings = [sitting_in(entry.name.name) for entry in entries]
        if len(entries) == 1 or (all(sittings) and len(set(sittings)) == len(sittings)):
            for entry in entries:
                self._give(entry, name, ("name", str(entry.name.parent), name), "file name")
            return
        for entry in entries:
            self._give(entry, prefix + stem_of(entry.name.name), (str(entry.name),), "file name")
        self._doubt(str(entry.name) for entry in entries)

    def _give(self, entry: Entry, name: str, key: tuple[str, ...], how: str, id: str = "") -> None:
        student = self._by_key.setdefault(key, Student(name, tuple(key), how, id))
        student.files += files_in(entry)

    def _doubt(self, names: Iterable[str]) -> None:
        self.doubts.append(f"Kept apart, though they may be one person: {'; '.join(names)}.")

    def _label(self) -> None:
        namesakes = defaultdict(list)
        for student in self.students:
            namesakes[student.name].append(student)
        taken: Counter[str] = Counter()
        for name, students in namesakes.items():
            for student in students:
                student.label = name
                if name in ("anon", "") or len(students) > 1:
                    where = str(student.files[0].name) if student.files else ""
                    if detail := student.id or (student.evidence != "folder" and where):
                        student.label = f"{name} ({detail})".strip()
                taken[student.label] += 1
                if taken[student.label] > 1:
                    student.label += f" ({student.key[-1]})"
            if len(students) > 1 and not all(student.id for student in students):
                self._doubt(student.label for student in students)


def _is_unrenamed(entry: Entry) -> bool:
    name = entry.name.name
    return has_notebook(entry) and stem_of(name).lower() == sitting_in(name)


def _signatures_in(folder: Folder) -> Iterator[Signature]:
    signed = signatures(folder.entries)
    for entry in folder.entries:
        if entry in signed and (isinstance(entry, Folder) or entry.is_notebook):
            yield signed[entry]
        elif isinstance(entry, Folder):
            yield from _signatures_in(entry)


def _has_signed_work(folder: Folder, beside: Iterable[Signature]) -> bool:
    """Whether a platform's download is in here. One name like Canvas's could be chance."""
    found = set(_signatures_in(folder))
    by_chance = len(found) == 1 and {each.platform for each in found} == {"Canvas"}
    return bool(found) and (not by_chance or any(each.platform == "Canvas" for each in beside))


def _is_a_class(folder: Folder, neighbours: Sequence[Entry]) -> bool:
    """Whether a folder is a class or a section of one, and not a student with some drafts."""
    beside = [entry for entry in neighbours if entry is not folder and has_notebook(entry)]
    if _rivals(folder) >= (_A_CROWD if beside else 2):
        return True
    # Sections hold nothing but folders, and unlike students' own, these all differ in name.
    sections = [entry for entry in [folder, *beside] if isinstance(entry, Folder)]
    parts = [part for section in sections for part in section.entries if has_notebook(part)]
    return (
        len(sections) == len(beside) + 1
        and all(isinstance(part, Folder) for part in parts)
        and len({part.name.name for part in parts}) == len(parts)
        and has_notebook(folder)
        and any(_rivals(section) > 1 for section in sections)
    )


def _rivals(folder: Folder) -> int:
    """The most differently named parts of a folder that hold one and the same sitting."""
    ours = *_OURS, "notebooks", "my-course"
    parts = [part for part in folder.entries if has_notebook(part) and part.name.name not in ours]
    if len(parts) == 1 and isinstance(parts[0], Folder):
        return _rivals(parts[0])
    names = defaultdict(set)
    for part in parts:
        name = name_beside_lesson(part.name.name) if isinstance(part, File) else part.name.name
        for file in files_in(part):
            if name and file.is_notebook:
                names[sitting_in(file.name.name)].add(name)
    return max(map(len, names.values()), default=0)


def _shorten_names(students: Sequence[Student]) -> None:
    """Blackboard and GitHub Classroom put the assignment's name before each username."""
    for student in students:
        student.aliases = list(dict.fromkeys([student.name, student.name.rpartition("/")[2]]))
    for evidence, separator in ("Blackboard id", "_"), ("folder", "-"):
        group = [student for student in students if student.evidence == evidence]
        shared = os.path.commonprefix([student.name.split(separator)[:-1] for student in group])
        for student in group:
            parts = student.name.split(separator)
            student.aliases += [separator.join(parts[n + 1 :]) for n in range(len(shared))]
            if evidence != "folder":  # a username may have an underscore, but has no space
                titled = [n + 1 for n, part in enumerate(shared) if re.search(r"[\d ]", part)]
                cut = max(titled, default=len(shared) if len(group) > 1 else 1)
                student.name, student.id = separator.join(parts[cut:]), ""
