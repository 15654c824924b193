"""Run a sitting, and draw frames with its own explorers. This happens in a process of its own."""

import base64
import functools
import io
import json
import os
import signal
import sys
from collections.abc import Sequence

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from PIL import Image
from traitlets.config import Config

from book.reels import Control, Frame, Reel
from book.sources import ROOT, BookError
from ocolib.display import Choice, Explorer
from ocolib.support.files import write_whole


def prepare(scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    os.environ |= {"TQDM_DISABLE": "1", "IPYTHONDIR": scratch}
    os.chdir(ROOT / "notebooks")  # as in a kernel, a sitting finds the files beside it
    sys.path.append("")


@functools.lru_cache(maxsize=1)
def explorers_of(sitting: str, code: Sequence[str]) -> list[Explorer]:
    """Run the cells, and collect the explorers that they name."""
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.reset()
    found: list[Explorer] = []
    for source in code:
        with capture_output():
            result = shell.run_cell(source)
        if error := result.error_before_exec or result.error_in_exec:
            first_line = source.partition("\n")[0]
            raise BookError(f"in {sitting}, the cell that starts {first_line!r} raises {error!r}")
        for thing in shell.user_ns.values():
            if isinstance(thing, Explorer) and thing not in found:
                found.append(thing)
    return found


def describe(reel: Reel) -> None:
    """Write down what controls the explorer has."""
    controls = [
        Control(
            control.label or name,
            control.names,
            control.start,
            isinstance(control, Choice),
            getattr(control, "interval", None),
        )
        for name, control in _explorer(reel).controls.items()
    ]
    reel.folder.mkdir(parents=True, exist_ok=True)
    write_whole(reel.description, json.dumps(controls).encode())


def draw(reel: Reel, frames: Sequence[Frame]) -> None:
    explorer = _explorer(reel)
    for frame in frames:
        notches = list(zip(explorer.controls.items(), frame))
        try:
            with capture_output():
                explorer.set(**{name: control.values[i] for (name, control), i in notches})
        except Exception as error:
            where = ", ".join(f"{name}={control.names[i]}" for (name, control), i in notches)
            name = explorer.function.__name__
            raise BookError(f"in {reel.sitting}, {name} raises {error!r} at {where}") from None
        stored, _ = explorer._repr_mimebundle_()  # the very pixels that a notebook would save
        write_whole(reel.file(frame), webp(base64.b64decode(stored["image/png"])))


def webp(png: bytes) -> bytes:
    """The same pixels, in fewer bytes. More effort than this takes long, and gains little."""
    file = io.BytesIO()
    Image.open(io.BytesIO(png)).save(file, "webp", lossless=True, method=1, quality=50)
    return file.getvalue()


def _explorer(reel: Reel) -> Explorer:
    explorers = explorers_of(reel.sitting, reel.code)
    if reel.number >= len(explorers):
        raise BookError(
            f"{reel.sitting} was saved with more explorers than its cells give a name to. "
            "Use @explore as a decorator, then restart the kernel, run all and save."
        )
    return explorers[reel.number]
