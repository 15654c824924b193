"""The small course in this process, which is much quicker where no kernel has to find it."""

from classroom import CHECKS, SmallCourse

from ocolib import _resources
from ocolib.cli import main
from ocolib.coursework import _registry
from ocolib.coursework._cells import answer_cells, lesson_paths, read
from ocolib.coursework._editions import record


class LocalCourse(SmallCourse):
    def __init__(self, root, monkeypatch, capsys):
        self.root, self._capsys = root, capsys
        self.write_first_edition()
        folders = {"NOTEBOOKS": "notebooks", "DOCS": "docs", "WORKING_COPY": "my-course"}
        for name, folder in folders.items():
            monkeypatch.setattr(_resources, name, root / folder)
        monkeypatch.setattr(record, "_FOLDER", root)
        for number in "01", "02":
            _registry.exercises_of(number)  # or the real ones would be declared only in the copy
        monkeypatch.setattr(_registry, "_declared", dict(_registry._declared))
        for number in "01", "02":
            exec(CHECKS.replace("NN", number), {})

    def record(self):
        record.record(lesson_paths())

    def ocolib(self, *arguments, succeeds=True):
        self._capsys.readouterr()
        status = main(list(map(str, arguments)))
        printed = "".join(self._capsys.readouterr())
        assert succeeds in (status == 0, None), printed
        return printed


def answers(path):
    return {id: cell.source for id, cell in answer_cells(read(path)).items()}


def names_after_running(path):
    """The variables that a notebook ends with. Any cell that raises fails the test."""
    names = {}
    for cell in read(path).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    return names
