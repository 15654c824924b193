"""Bring a folder up to date with the course, and lose nothing."""

import itertools
from collections.abc import Sequence
from pathlib import Path

import nbformat

from ocolib.coursework._cells import BACKUPS, json_in, lesson_paths, notebook_in
from ocolib.coursework._feedback import say
from ocolib.coursework._handout import checkout
from ocolib.coursework._handout.carrying import Sitting, carry
from ocolib.coursework._handout.files import Variant, course_files
from ocolib.coursework._handout.folder import Folder, Notebook, is_working_copy


def update_course(path: Path, variant: Variant = "blank", only: Sequence[str] = ()) -> None:
    """Replace what is out of date, and carry the student's work into the new lessons.

    Backups are written first, and the record of what was carried last. So after an interruption
    the next update finds the work that is not in the record, and carries it.
    """
    lessons, folder = lesson_paths(only), Folder(path)
    _refuse_nonsense(folder, variant, lessons)
    working = is_working_copy(path)
    if not working:
        checkout.keep_answers_out(lessons)
    solved = {p.name[:2] for p in lesson_paths() if _has_solutions(folder, f"solutions/{p.name}")}
    solutions = [p for p in lessons if variant == "solved" or working or p.name[:2] in solved]
    fresh = course_files(variant, lessons, solutions)
    new = {name: content for name, content in fresh.items() if _is_due(folder, name, content)}
    backup = next(n for k in itertools.count(1) if folder.read(n := f"{BACKUPS}/{k}") is None)

    own = checkout.own_files() if working and not only else {}
    own = {name: content for name, content in own.items() if f"file {name}" not in folder.carried}
    brought = {n: content for n, content in own.items() if n not in fresh and not folder.read(n)}
    sources, kept = _sources(folder, new, brought, backup, {p.name[:2] for p in lessons})

    sittings = [
        Sitting(lesson, notebook_in(new.get(name) or folder.notebooks[name].content))
        for lesson in folder.course[-1]
        if (name := lesson.file) in fresh and (name in new or name in folder.notebooks)
    ]
    carried = [line for source in sources for line in carry(source, sittings, variant == "solved")]
    for sitting in sittings:
        if sitting.changed:
            new[sitting.lesson.file] = (nbformat.v4.writes(sitting.notebook) + "\n").encode()
    replaced = {name: there for name in new if (there := folder.read(name)) is not None}

    report = [f"Replaced {name}." for name in replaced]
    added = [name for name in new if name not in replaced]
    report += [f"Added {name}." for name in added] if folder.notebooks else []
    report += [f"Copied your own {name} from notebooks/." for name in brought]
    report += [f"Not copied, as its name is taken: notebooks/{n}." for n in own if n not in brought]
    report += carried
    if kept or replaced:
        report.append(f"The earlier files are kept whole in {path / backup}, with this report.")
        report += checkout.how_to_restore() if kept else []
        for name, content in (kept | replaced | {"report.txt": "\n".join(report).encode()}).items():
            folder.write(f"{backup}/{name}", content or b"")
    for name, content in (brought | new).items():
        folder.write(name, content)
    done = [*sources, *(folder.notebooks[name] for name in replaced if name in folder.notebooks)]
    folder.remember({notebook.digest for notebook in done} | {f"file {name}" for name in own})
    for line in report:
        say(line)
    chosen = "The chosen lessons" if only else "The lessons"
    say(f"{chosen} in {path} are {'now' if report or new else 'already'} up to date.")


def _refuse_nonsense(folder: Folder, variant: Variant, lessons: list[Path]) -> None:
    if not folder.path.is_dir():
        raise ValueError(f"there is no folder {folder.path}: to make it, leave out --update")
    left_out = {path.name[:2] for path in lesson_paths() if path not in lessons}
    in_part = left_out.intersection(path.name[:2] for path in lessons)
    for old in folder.outdated():
        if old.lesson and (number := old.lesson.number) in in_part:
            raise ValueError(
                f"the answers in {old.name} may belong in any sitting of its lesson: "
                f"update them all, with --lesson {number}"
            )
    if variant == "nbgrader" or any(
        "nbgrader" in (cell.get("metadata") or {})
        for old in folder.outdated()
        for cell in json_in(old.content)["cells"]
    ):
        raise ValueError("--update is not for nbgrader's notebooks: copy them into a new folder")


def _has_solutions(folder: Folder, name: str) -> bool:
    """Whether this file is our worked solutions, and not something that a student saved there."""
    cells = Notebook(name, folder.read(name) or b"", folder.course).cells
    titles = {cell.text for each in folder.course for s in each for cell in s.solutions[:1]}
    return bool(cells) and cells[0].text in titles


def _is_due(folder: Folder, name: str, content: bytes) -> bool:
    """Whether a file is to be written afresh. A notebook that was only worked in or run is not."""
    if (there := folder.read(name)) is None:
        return True
    if there == content or not (folder.path / name).is_file():
        return False
    if not name.endswith(".ipynb"):
        return True
    old, new = (Notebook(name, each, folder.course) for each in (there, content))
    texts, new_texts = ([cell.text for cell in each.cells] for each in (old, new))
    # A file that was taken straight from a checkout links to pages above this folder.
    outside = "](" + "../" * len(Path(name).parts)
    if any(outside in c.source and c.text in new_texts and c not in new.cells for c in old.cells):
        return True
    if name.startswith("solutions/"):
        return bool(old.fault) or _has_solutions(folder, name) and not {*new_texts} <= {*texts}
    blank = old.lesson and texts == [cell.text for cell in old.lesson.cells]
    return not old.up_to_date or bool(blank and texts != new_texts)  # with --solved


def _sources(
    folder: Folder, new: dict[str, bytes], brought: dict[str, bytes], backup: str, numbers: set[str]
) -> tuple[list[Notebook], dict[str, bytes]]:
    """The notebooks to carry work from, and the files of the checkout among them."""

    def notebooks(files: dict[str, bytes], prefix: str = "") -> list[Notebook]:
        return [Notebook(prefix + name, content, folder.course) for name, content in files.items()]

    def is_waiting(notebook: Notebook) -> bool:
        number = notebook.lesson.number if notebook.lesson else Path(notebook.name).name[:2]
        return number in numbers and folder.is_new(notebook)

    worked = checkout.worked_lessons() if is_working_copy(folder.path) else {}
    tracked = list(filter(is_waiting, notebooks(worked, f"{backup}/")))
    replaced = {name: old.content for name, old in folder.notebooks.items() if name in new}
    renamed = [old for old in folder.outdated() if not folder.is_lesson(old.name)]
    own = notebooks({name: brought[name] for name in brought if name.endswith(".ipynb")})
    interrupted = {
        path.relative_to(folder.path).as_posix(): path.read_bytes()
        for path in sorted(folder.path.glob(f"{BACKUPS}/**/*.ipynb"))
        if path.parent.name != "solutions" and path.is_file()
    }
    others = [*renamed, *(each for each in own if each.older), *notebooks(interrupted)]
    sources: dict[str, Notebook] = {}
    for source in [*notebooks(replaced, f"{backup}/"), *tracked, *filter(is_waiting, others)]:
        sources.setdefault(source.digest, source)
    kept = {each.name.removeprefix(f"{backup}/"): each.content for each in tracked}
    return list(sources.values()), kept
