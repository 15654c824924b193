"""Open the course in JupyterLab."""

import os
import sys
from pathlib import Path
from urllib.parse import quote

from ocolib import _resources
from ocolib.coursework._cells import lesson_paths
from ocolib.coursework._feedback import say
from ocolib.coursework._handout.copying import copy_course
from ocolib.coursework._handout.folder import is_working_copy
from ocolib.coursework._handout.updating import update_course


def open_lab(folder: Path, jupyter_arguments: list[str]) -> None:
    """Copy what `folder` lacks, and serve it until the user stops the server."""
    from jupyterlab.labapp import LabApp

    root = folder = folder.resolve()
    if folder == _resources.NOTEBOOKS.resolve():
        root = folder.parent  # a checkout, whose lessons link to ../docs
    elif is_working_copy(folder) and not any(folder.glob("*.ipynb")):
        folder.mkdir(exist_ok=True)
        say(f"Making your working copy of the course, in {folder}.")
        update_course(folder)
    else:
        copy_course(folder, quiet=True)
    folder.mkdir(parents=True, exist_ok=True)
    first = "".join(path.name for path in lesson_paths()[:1])

    settings = {
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.root_dir": root,
        "ServerApp.allow_root": True,
        "ServerApp.kernel_spec_manager_class": "ocolib.coursework._this_python.ThisPython",
        "FileContentsManager.pre_save_hook": "ocolib._jupyter.pre_save_hook",
        "LabApp.default_url": "/lab/tree/" + quote((folder / first).relative_to(root).as_posix()),
    }
    given = {_setting(argument) for argument in jupyter_arguments if argument.startswith("--")}
    ours = [f"--{name}={value}" for name, value in settings.items() if _setting(name) not in given]
    # So that `!pip install` in a cell reaches this environment too.
    _prepend("PATH", Path(sys.executable).parent)
    # So that a link to the notation opens it rendered, and no offer of news covers the lesson.
    _prepend("JUPYTER_CONFIG_PATH", Path(__file__).with_name("jupyter_config"))
    LabApp.launch_instance([*ours, *jupyter_arguments])


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))


def _setting(argument: str) -> str:
    """`--ServerApp.allow_root=True` and `--allow-root` are one setting, to be given once."""
    return argument.partition("=")[0].lstrip("-").rpartition(".")[2].replace("-", "_")
