"""A reel is one explorer's frames: which there are to be, and where they are kept."""

import itertools
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from nbformat import NotebookNode

from book.sources import digest, library_digest

FRAMES = "frames"
MOST_FRAMES = 900
Frame = tuple[int, ...]  # a notch of each control


class Control(NamedTuple):
    """What a page needs to know of a slider or a choice."""

    label: str
    names: list[str]
    start: int
    is_choice: bool = False
    interval: int | None = None  # milliseconds a notch, if it has a play button


@dataclass(frozen=True)
class Reel:
    sitting: str
    code: tuple[str, ...]  # the cells to run, which all the sitting's reels share
    number: int  # among the sitting's explorers
    prose: str  # of its section
    folder: Path

    @property
    def description(self) -> Path:
        return self.folder / "controls.json"

    def controls(self) -> list[Control]:
        return [Control(*fields) for fields in json.loads(self.description.read_bytes())]

    def notches(self) -> list[list[int]]:
        """Those of each control that the book offers."""
        return thinned(self.controls(), self.prose)

    def file(self, frame: Frame) -> Path:
        return self.folder / f"{'-'.join(map(str, frame))}.webp"

    def missing(self) -> list[Frame]:
        frames = itertools.product(*self.notches())
        return [frame for frame in frames if not self.file(frame).exists()]

    def is_whole(self) -> bool:
        return self.description.exists() and not self.missing()


def is_explorer(output: Any) -> bool:
    return output.get("data", {}).get("text/plain", "").startswith("<Explorer: ")


def reels_of(sitting: str, notebook: NotebookNode, book: Path) -> list[Reel]:
    """A reel for each explorer that the notebook was saved with."""
    code: list[str] = []
    sections: list[list[str]] = [[]]
    found = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            ending, *new = re.split(r"(?m)^## ", cell.source)
            sections[-1].append(ending)
            sections += [[text] for text in new]
        elif cell.cell_type == "code" and "exercise" not in cell.metadata:
            code.append(cell.source)
            found += [(len(code), sections[-1]) for output in cell.outputs if is_explorer(output)]
    reels = []
    for number, (end, section) in enumerate(found):
        # Other code gets another folder, so neither we nor a browser can show an outdated frame.
        name = f"{sitting}-{number}-{digest([library_digest(), *code[:end]])[:10]}"
        to_run = tuple(code[: found[-1][0]])
        reels.append(Reel(sitting, to_run, number, "\n".join(section), book / FRAMES / name))
    return reels


def thinned(controls: Sequence[Control], prose: str, most: int = MOST_FRAMES) -> list[list[int]]:
    """Drop notches from the longest sliders, until there are at most `most` frames.

    Every option of a choice stays, as do a slider's ends, its start and the values that the prose
    names. If those alone make too many frames, they stay all the same.
    """
    named = set(map(_number, re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?", prose)))
    needed = [_needed(control, named, prose) for control in controls]
    kept = [list(range(len(control.names))) for control in controls]
    strides = [1] * len(controls)
    while math.prod(map(len, kept)) > most:
        spare = [i for i, notches in enumerate(kept) if len(notches) > len(needed[i])]
        if not spare:
            break
        i = max(spare, key=lambda i: len(kept[i]))
        strides[i] += 1  # an even stride, so that a play button keeps its pace
        kept[i] = np.union1d(needed[i], range(0, len(controls[i].names), strides[i])).tolist()
    return kept


def _needed(control: Control, named: set[float | None], prose: str) -> list[int]:
    def is_named(name: str) -> bool:
        number = _number(name)
        return name in prose if number is None else abs(number) in named

    fixed = 0, control.start, len(control.names) - 1
    names = enumerate(control.names)
    return [i for i, name in names if control.is_choice or i in fixed or is_named(name)]


def _number(text: str) -> float | None:
    try:
        return float(text.replace(",", ""))
    except ValueError:
        return None
