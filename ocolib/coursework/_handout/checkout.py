"""Work that somebody did in a checkout's own notebooks/. It is only ever read."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ocolib import _resources
from ocolib.coursework._cells import cells_in, lesson_paths, solutions_path
from ocolib.coursework._editions.originals import git, original
from ocolib.coursework._feedback import say


def worked_lessons() -> dict[str, bytes]:
    """The lessons that hold answers, and those that `git stash` put away, by where they are."""
    worked = {
        f"notebooks/{path.name}": path.read_bytes()
        for path in lesson_paths()
        if original(path) not in (None, path.read_bytes())
    }
    lessons = {f"notebooks/{path.name}" for path in lesson_paths()}
    for number, stash in enumerate(_stashes()):
        for name in _names("diff", f"{stash}^", stash):
            before, after = (git("show", f"{commit}:{name}") for commit in (f"{stash}^", stash))
            with suppress(ValueError):
                if [c.source for c in cells_in(before)] == [c.source for c in cells_in(after)]:
                    continue  # it was only run
            if after and name in lessons:
                worked[f"git-stash-{number}/{Path(name).name}"] = after
    return worked


def own_files() -> dict[str, bytes]:
    """The files in notebooks/ that are not ours, and those that `git stash` took from there."""
    files: dict[Path, bytes] = {}
    for stash in reversed(_stashes()):
        for commit, names in [
            (stash, _names("diff", "--diff-filter=A", f"{stash}^", stash)),
            (f"{stash}^3", _names("ls-tree", "-r", f"{stash}^3")),  # from `git stash -u`
        ]:
            files |= {_resources.NOTEBOOKS.parent / n: git("show", f"{commit}:{n}") for n in names}
    ours = {path for lesson in lesson_paths() for path in (lesson, solutions_path(lesson))}
    for path in set(_resources.NOTEBOOKS.rglob("*")) - ours:
        if path.is_file():
            files[path] = path.read_bytes()
    own = {path.relative_to(_resources.NOTEBOOKS): files[path] for path in files.keys() - ours}
    return {
        name.as_posix(): content
        for name, content in sorted(own.items())
        if not any(part.startswith((".", "__pycache__")) for part in name.parts)
    }


def how_to_restore() -> list[str]:
    """How to make the worked lessons in notebooks/ clean again."""
    by_commit: dict[str, list[str]] = {}
    for path in lesson_paths():
        if (clean := original(path)) != path.read_bytes():
            name = f"notebooks/{path.name}"
            commits = (c for c in ("HEAD", "@{upstream}") if git("show", f"{c}:{name}") == clean)
            by_commit.setdefault(next(commits, ""), []).append(name)
    return [
        f"Your answers are still in {', '.join(names)} too, where they fail the tests. "
        + (
            f"To restore, run in {_resources.NOTEBOOKS.parent}:\n"
            f'    git checkout "{commit}" -- {" ".join(names)}'
            if commit
            else "To restore, take the same files from a fresh download."
        )
        for commit, names in by_commit.items()
    ]


def keep_answers_out(lessons: Sequence[Path]) -> None:
    """Say which lessons are handed out in their clean version, and refuse if one has none."""
    for path in lessons:
        if (clean := original(path)) is None:
            raise ValueError(f"{path} holds answers: replace it with one from a fresh download")
        if clean != path.read_bytes():
            say(f"{path} seems to hold answers, so its last clean version is used.")


def _stashes() -> list[str]:
    return git("stash", "list", "--format=%H").decode().split()


def _names(command: str, *arguments: str) -> list[str]:
    listed = git(command, "--name-only", "-z", *arguments, "--", "notebooks")
    return [os.fsdecode(name) for name in listed.split(b"\0") if name]
