"""The HTML of pictures, explorers and hints. static/explorer.js brings the explorers to life."""

import json
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from book.reels import FRAMES, Control, Reel


class Picture(NamedTuple):
    source: str
    alt: str
    width: int
    height: int


def picture(shown: Picture) -> str:
    # Its size is given so that the page does not jump when the picture arrives.
    return (
        f'<div class="picture"><img src="{escape(shown.source)}" alt="{escape(shown.alt)}" '
        f'width="{shown.width}" height="{shown.height}" loading="lazy"></div>'
    )


def explorer(reel: Reel, still: Picture, root: str) -> str:
    """`root` leads from the page to the book's top. Without its frames, it is the `still`."""
    if not reel.is_whole():
        note = "This copy of the book was built without this picture's sliders."
        return f'{picture(still)}<p class="no-frames">{note}</p>'
    controls = reel.controls()
    frames = f"{root}{FRAMES}/{reel.folder.name}/"
    first = reel.file(tuple(control.start for control in controls)).name
    fields = [
        _control(f"explorer-{reel.number}-{place}", control, notches)
        for place, (control, notches) in enumerate(zip(controls, reel.notches()))
    ]
    return (
        f'<div class="explorer" role="group" aria-label="{escape(still.alt)}" '
        f'data-frames="{escape(frames)}"><div class="controls">{"".join(fields)}</div>'
        f"{picture(still._replace(source=frames + first))}"
        '<p class="status" role="status"></p>'
        "<noscript>The sliders need JavaScript.</noscript></div>"
    )


def _control(id: str, control: Control, notches: Sequence[int]) -> str:
    label = escape(control.label)
    if control.is_choice:
        options = "".join(
            f'<label><input type="radio" name="{id}" value="{notch}" autocomplete="off"'
            f"{' checked' * (notch == control.start)}><span>{escape(name)}</span></label>"
            for notch, name in enumerate(control.names)
        )
        return (
            f'<div class="control choice" role="radiogroup" aria-labelledby="{id}">'
            f'<span id="{id}">{label}</span>{options}</div>'
        )
    named = json.dumps([[notch, control.names[notch]] for notch in notches])
    play = ""
    if control.interval is not None:
        # Fewer notches last longer each, so that the whole takes as long as in the notebook.
        interval = round(control.interval * len(control.names) / len(notches))
        play = (
            f'<button type="button" data-interval="{interval}" aria-pressed="false" '
            f'aria-label="Play: {label}"></button>'
        )
    return (
        f'<div class="control slider" data-notches="{escape(named)}">'
        f'<label for="{id}">{label}</label><input type="range" id="{id}" min="0" '
        f'max="{len(notches) - 1}" value="{notches.index(control.start)}" autocomplete="off">'
        f'<span class="value" aria-hidden="true">{escape(control.names[control.start])}</span>'
        f"{play}</div>"
    )


def hints(texts: Sequence[str]) -> str:
    """Each hint is folded inside the one before it."""
    folded = ""
    for number, text in reversed(list(enumerate(texts, start=1))):
        summary = f"<summary>Hint {number} of {len(texts)}</summary>"
        words = escape(" ".join(text.split()))
        folded = f'<details class="exercise-hint">{summary}<p>{words}</p>{folded}</details>'
    return folded


def download(name: str) -> str:
    return (
        f'<p class="notebook-offer"><a href="{escape(name)}" download>Download this notebook</a> '
        '<span>Its code runs <a href="../index.html#run-it">in JupyterLab</a>.</span></p>'
    )
