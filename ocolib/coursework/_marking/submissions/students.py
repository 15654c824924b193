"""Tell the students in a folder apart. In doubt, files are kept apart, and `doubts` says so."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ocolib.coursework._marking.submissions.companions import is_document, is_ours
from ocolib.coursework._marking.submissions.files import Entry, File, Folder, files_in, has_notebook
from ocolib.coursework._marking.submissions.folders import IN_A_COPY, has_signed_work, is_a_class
from ocolib.coursework._marking.submissions.names import (
    name_beside_lesson,
    signatures,
    sitting_in,
    stem_of,
)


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

    @functools.cached_property
    def extras(self) -> list[File]:
        """The files that the student added to the course, with the documents first."""
        added = [file for file in self.files if not (file.is_notebook or is_ours(file.name))]
        return sorted(added, key=lambda file: not is_document(file))

    @functools.cached_property
    def documents(self) -> list[File]:
        return list(filter(is_document, self.extras))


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
            entries = [entry for entry in entries if entry.name.name not in IN_A_COPY]
        signed = signatures(entries)
        loose, others = defaultdict(list), []
        for entry in entries:
            name = entry.name.name
            if signature := signed.get(entry):
                self._give(
                    entry, signature.name, signature, f"{signature.platform} id", signature.id
                )
            elif isinstance(entry, Folder) and has_signed_work(entry, signed.values()):
                self._sort(entry, name, prefix)
            elif isinstance(entry, Folder) and is_a_class(entry, entries):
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
        here = [s for s in self._by_key.values() if s.key[:2] == ("name", str(folder.name))]
        for file in others:
            is_only_student = is_a_copy and len(self._by_key) == 1
            owners = [s for s in here if is_only_student or _starts_with(file, s.name)]
            (owners[0].files if len(owners) == 1 else self.unclaimed).append(file)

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
            if len(students) > 1 and any(student.evidence == "folder" for student in students):
                self._doubt(student.label for student in students)


def _is_unrenamed(entry: Entry) -> bool:
    name = entry.name.name
    return has_notebook(entry) and stem_of(name).lower() == sitting_in(name)


def _starts_with(file: File, name: str) -> bool:
    """As ann_proof.pdf does with ann, and annie.pdf does not."""
    return bool(re.match(rf"{re.escape(name.rpartition('/')[2])}[\W_]", file.name.name))


def _shorten_names(students: Sequence[Student]) -> None:
    """Blackboard and GitHub Classroom put the assignment's name before each username."""
    for student in students:
        student.aliases = list(dict.fromkeys([student.name, student.name.rpartition("/")[2]]))
    for evidence, separator in ("Blackboard id", "_"), ("folder", "-"):
        group = {s: s.name.split(separator) for s in students if s.evidence == evidence}
        starts = Counter(tuple(parts[:n]) for parts in group.values() for n in range(len(parts)))
        for student, parts in group.items():
            cuts = [n for n in range(1, len(parts)) if starts[tuple(parts[:n])] > len(group) / 2]
            student.aliases += [separator.join(parts[n:]) for n in cuts]
            if evidence != "folder":  # a username may have an underscore, but has no space
                titled = [n for n in cuts if re.search(r"[\d ]", parts[n - 1])]
                cut = max(titled or cuts[: 1 if len(group) == 1 else None], default=1)
                student.name, student.id = separator.join(parts[cut:]), ""
                student.aliases.append(student.name)
