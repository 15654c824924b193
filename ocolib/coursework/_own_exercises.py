"""An instructor's own exercises. Each ends a sitting, and its check stays private."""

import textwrap
import traceback
from collections.abc import Sequence
from pathlib import Path

from nbformat import NotebookNode, v4

from ocolib.coursework._cells import PLACEHOLDER, as_cell, lesson_paths, names_in
from ocolib.coursework._editions import Edition, sitting_holding
from ocolib.coursework._registry import Exercise, declared_in, exercises_of

_HEADING = "## Exercises from your instructor\n\nThese have no `check` line: they are marked later."


class OwnExercises:
    """The exercises that a file declares. A ValueError says what is wrong with it."""

    def __init__(self, file: Path) -> None:
        if not file.is_file():
            raise ValueError(f"--exercises must name a Python file, and {file} is no file")
        self.file = file.resolve()
        self._by_sitting: dict[str, list[Exercise]] = {}
        try:
            for found in declared_in(self.file):
                self._add(found)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [
                f", line {frame.lineno}" for frame in frames if frame.filename == str(self.file)
            ]
            kind = "" if type(error) is ValueError else f"{type(error).__name__}: "
            raise ValueError(f"{file}{''.join(lines[-1:])}: {kind}{error}") from error
        if not self._by_sitting:
            raise ValueError(f"{file} declares no exercise, with `@exercise` or with `written`")

    def _add(self, new: Exercise) -> None:
        [path, *_] = lesson_paths([new.sitting or new.id[:2]])
        earlier = [found for others in self._by_sitting.values() for found in others]
        if new.id[:2] != path.name[:2]:
            raise ValueError(f"the id {new.id} must start with the number of {path.stem}")
        for other in [*exercises_of(new.id).values(), *earlier]:
            if other.id == new.id:
                raise ValueError(f"the id {new.id} is taken: choose another")
            if new.answer and (other.id[:2], other.answer) == (new.id[:2], new.answer):
                raise ValueError(f"{new.id}: {other.id} has an answer called {new.answer} too")
        if new.stub and new.answer not in names_in(textwrap.dedent(new.stub)).defined:
            raise ValueError(f"{new.id}: stub= must be Python that defines {new.answer}")
        self._by_sitting.setdefault(path.stem, []).append(new)

    def handout_cells(self, sitting: str) -> list[NotebookNode]:
        for found in self._by_sitting.get(sitting, []):
            if not found.question.strip():
                raise ValueError(f"{self.file.name}: to hand {found.id} out, give it a question=")
        return self._cells(sitting)

    def add_to(self, course: list[Edition]) -> None:
        """Every edition gets them, so that they count whichever a student has."""
        for edition in course:
            for sitting, exercises in self._by_sitting.items():
                if lesson := sitting_holding(edition, sitting):
                    cells = [as_cell(cell) for cell in self._cells(sitting)]
                    lesson.extend(cells, {found.id: found for found in exercises})

    def summary(self, lessons: Sequence[Path]) -> str:
        copied = {path.stem for path in lessons}
        return "\n".join(
            f"{', '.join(found.id for found in exercises)}: for the end of {sitting}"
            + ("." if sitting in copied else ", which is not in this copy.")
            for sitting, exercises in self._by_sitting.items()
        )

    def _cells(self, sitting: str) -> list[NotebookNode]:
        cells = []
        for found in self._by_sitting.get(sitting, []):
            question = f"### Exercise {found.id}\n\n{textwrap.dedent(found.question).strip()}"
            stub = (
                textwrap.dedent(found.stub).strip() or f"{found.answer} = ...  # your answer here"
            )
            answer = v4.new_code_cell(stub) if found.answer else v4.new_markdown_cell(PLACEHOLDER)
            answer.metadata.update(exercise=found.id, tags=["exercise", "raises-exception"])
            cells += [v4.new_markdown_cell(question), answer]
        cells[:0] = [v4.new_markdown_cell(_HEADING)] if cells else []
        for number, cell in enumerate(cells):
            cell.id = f"instructor-{number}"  # or no two copies would be the same file
        return cells
