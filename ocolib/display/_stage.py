"""Fast redrawing. Frames, titles and legends are kept as pixels; only the data are drawn anew."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from PIL import Image

from ocolib.display._figure import Grid, pixels
from ocolib.display._panel import Limits, Panel
from ocolib.display._style import house_style

_DPI = 120
_SLACK = (11, 6)  # pixels by which labels may spread, across and up, before a new layout


class _Sprite(NamedTuple):
    key: Any
    corner: tuple[int, int]
    rgba: np.ndarray
    reach: list[Bbox]  # the room it needs, which may be partly off the picture


class Stage:
    """One figure, on which a function draws again and again.

    Each picture keeps the limits and layout of the first where it can, and learns nothing from
    any other. So the same drawing gives the same pixels, whatever came before it.
    """

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._first_limits: list[dict[str, Limits]] = []
        self._first_places: list[Bbox] = []
        self._first_rooms: list[Bbox] = []
        self._reusable = False
        self.layouts = 0

    def render(self, draw: Callable[[Any], object]) -> Image.Image:
        """The picture that `draw(axes)` makes."""
        with house_style():
            reusable, self._reusable = self._reusable, False  # stays False if `draw` raises
            if not (reusable and self._draw_again(draw)):
                self._build()
                draw(self._axes)
            is_first = not self._first_limits
            first_limits = self._first_limits or [{} for _ in self._panels]
            limits = [panel.steady(first) for panel, first in zip(self._panels, first_limits)]
            if self._has_extras():
                for panel in self._panels:
                    panel.place_legend()
                self._canvas.draw()
            else:
                self._paint(is_first)
                self._reusable = True
            self._first_limits = self._first_limits or limits
        return pixels(self._canvas)

    def _build(self) -> None:
        self._canvas, self._axes = self._grid.make(_DPI, axes_class=Panel)
        self._figure: Any = self._canvas.figure
        self._panels: list[Panel] = np.ravel(self._axes).tolist()
        self._scratch = RendererAgg(*self._canvas.get_width_height(), _DPI)
        self._sprites: dict[Any, _Sprite] = {}
        self._first_places = self._first_places or self._places()
        self._wipe()

    def _places(self) -> list[Bbox]:
        return [panel.get_position(original=True).frozen() for panel in self._panels]

    def _wipe(self) -> None:
        for panel, place in zip(self._panels, self._first_places):
            panel.wipe()
            panel.set_position(place)
            panel.set_in_layout(True)  # which `set_position` turns off

    def _draw_again(self, draw: Callable[[Any], object]) -> bool:
        """False if it needs a new figure: a setting of the last call, say, would linger."""
        before = [panel.kinds_of_setting() for panel in self._panels]
        self._wipe()
        draw(self._axes)
        clean = all(kinds <= p.kinds_of_setting() for kinds, p in zip(before, self._panels))
        return clean and not self._has_extras()

    def _has_extras(self) -> bool:
        """Colour bars, twin axes and the like cannot be wiped, so they get a new figure."""
        children = set(self._figure.get_children()) - {self._figure.patch}
        return children != set(self._panels) or any(p.child_axes for p in self._panels)

    def _paint(self, is_first: bool) -> None:
        layers = [self._layers(panel) for panel in self._panels] if self._first_rooms else []
        if not layers or not all(map(_fits, layers, self._first_rooms)):
            layers = self._lay_out()
        if is_first:
            self._first_places = self._places()
            self._first_rooms = list(map(_room, self._panels, layers))
        renderer = self._canvas.get_renderer()
        renderer.clear()
        self._figure.patch.draw(renderer)
        for panel, (frame, *captions) in zip(self._panels, layers):
            _paste(renderer, frame)
            for artist in panel.data() if panel.get_visible() else []:
                artist.draw(renderer)
            for caption in captions:
                _paste(renderer, caption)

    def _lay_out(self) -> list[list[_Sprite]]:
        self.layouts += 1
        for panel in self._panels:
            panel.place_legend()
            for artist in panel.data():
                artist.set_in_layout(isinstance(artist, Text))
        self._figure.get_layout_engine().execute(self._figure)
        return [self._layers(panel) for panel in self._panels]

    def _layers(self, panel: Panel) -> list[_Sprite]:
        """The frame, which goes under the data, then the titles and legend, which go over."""
        if not panel.get_visible():
            return [self._sprite(panel, None, [])]
        panel.apply_aspect()
        place = panel.bbox.bounds
        layers = [self._sprite(panel, panel.frame_key(), panel.frame())]
        for title in panel.titles:
            if title.get_text():
                key = place, title.get_text(), repr(title.get_color())
                layers.append(self._sprite(title, key, [title], partial(_shrink, title, panel)))
        if panel.legend_ is not None:
            key = place, panel.legend_key, panel.get_xlabel()
            layers.append(self._sprite((panel, "legend"), key, [panel.legend_], panel.place_legend))
        return layers

    def _sprite(
        self,
        slot: Any,
        key: Any,
        artists: Sequence[Artist],
        prepare: Callable[[], None] = lambda: None,
    ) -> _Sprite:
        """The artists' pixels, drawn again only when `key` changes."""
        if slot not in self._sprites or self._sprites[slot].key != key:
            prepare()
            self._scratch.clear()
            for artist in artists:
                artist.draw(self._scratch)
            rgba = np.asarray(self._scratch.buffer_rgba())
            left, top, right, bottom = Image.fromarray(rgba).getbbox() or (0, 0, 0, 0)
            corner, cut = (left, len(rgba) - bottom), rgba[top:bottom, left:right][::-1].copy()
            reach = [box for artist in artists for box in _reach(artist, self._scratch)]
            if cut.size and not isinstance(slot, Text):
                reach.append(Bbox.from_bounds(*corner, right - left, bottom - top))
            self._sprites[slot] = _Sprite(key, corner, cut, reach)
        return self._sprites[slot]


def _shrink(title: Text, panel: Panel) -> None:
    """Make a long title smaller rather than let it run off the picture or into the next."""
    middle = panel.bbox.intervalx.mean()
    room = min(panel.column_width() - 12, 2 * (panel.figure.bbox.width - middle) - 6)
    excess = title.get_window_extent().width / room
    if excess > 1:
        title.set_fontsize(max(float(title.get_fontsize()) / excess, 7))


def _reach(artist: Artist, renderer: RendererAgg) -> list[Bbox]:
    """Where an artist's outermost text is. Only a title's height counts, since it is shrunk."""
    if isinstance(artist, Axis) and artist.get_visible():
        return [artist.label.get_window_extent(renderer)] if artist.label.get_text() else []
    if isinstance(artist, Text):
        return [artist.get_window_extent(renderer).expanded(0, 1)]
    return [artist.get_window_extent(renderer)] if isinstance(artist, Legend) else []


def _room(panel: Panel, layers: list[_Sprite]) -> Bbox:
    """The part of the picture that a panel's labels may fill."""
    cell = panel.get_position(original=True).transformed(panel.figure.transFigure)
    return Bbox.union([cell, *(box for sprite in layers for box in sprite.reach)]).padded(*_SLACK)


def _fits(layers: list[_Sprite], room: Bbox) -> bool:
    corners = (point for sprite in layers for box in sprite.reach for point in box.get_points())
    return all(room.fully_contains(x, y) for x, y in corners)


def _paste(renderer: Any, sprite: _Sprite) -> None:
    if sprite.rgba.size:
        renderer.draw_image(renderer.new_gc(), *sprite.corner, sprite.rgba)
