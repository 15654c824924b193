"""A drawing function with controls for its arguments."""

import copy
import html
import io
import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from ocolib._jupyter import WIDGET_TYPE
from ocolib.display._controls import Control, as_control
from ocolib.display._figure import SCREEN_DPI, Grid, Panels, Picture
from ocolib.display._stage import Stage


class Explorer:
    """A picture that follows its controls. Make one with `explore`.

    Attributes
    ----------
    function
        The drawing function.
    controls : dict
        Each argument's control, with its ``label``, its ``values`` and their ``names``.
    values : dict
        Where each control stands.
    png : bytes
        The picture now.
    """

    def __init__(
        self, function: Callable[..., object], controls: Mapping[str, Any], grid: Grid, alt: str
    ) -> None:
        self.function = function
        self._controls = {name: copy.copy(as_control(name, c)) for name, c in controls.items()}
        self._grid, self._alt, self._stage = grid, alt, Stage(grid)
        self._setting = False
        self._selectors, shown = {}, []
        for name, control in self._controls.items():
            self._selectors[name], widget = control._widgets(control.label or name)
            self._selectors[name].observe(self._moved, "index")
            widget.layout.margin = "2px 16px 2px 0"
            shown.append(widget)
        self._message = widgets.HTML(layout={"display": "none"})
        self._image = widgets.Image(width=round(grid.inches[0] * SCREEN_DPI))
        panel = widgets.Box(shown, layout={"flex_flow": "row wrap", "align_items": "center"})
        self._box = widgets.VBox([panel, self._message, self._image])
        self._draw()

    @property
    def controls(self) -> dict[str, Control]:
        return dict(self._controls)

    @property
    def values(self) -> dict[str, Any]:
        return {name: c.values[self._selectors[name].index] for name, c in self._controls.items()}

    @property
    def png(self) -> bytes:
        return bytes(self._image.value)

    def set(self, **values: Any) -> None:
        """Move controls, by name, and draw once. An error in the function is raised."""
        if unknown := [name for name in values if name not in self._controls]:
            raise TypeError(f"no control {unknown[0]!r}; there are {', '.join(self._controls)}")
        # Finding a value may add a notch, so work on copies until all are known to be good.
        controls = {name: copy.copy(self._controls[name]) for name in values}
        indices = {name: controls[name]._index(value, name) for name, value in values.items()}
        self._controls |= controls
        self._setting = True
        try:
            for name, index in indices.items():
                selector = self._selectors[name]
                if len(selector.options) != len(controls[name].values):
                    selector.options = controls[name]._options()
                selector.index = index
        finally:
            self._setting = False
        self._draw()

    def _moved(self, change: Any) -> None:
        # The browser sends a control's next value only when the kernel has dealt with the last,
        # so drawing right here, rather than in the background, is what prevents a backlog.
        if not self._setting:
            try:
                self._draw()
            except Exception:
                pass  # already shown above the picture; JupyterLab would hide a traceback

    def _draw(self) -> None:
        try:
            image = self._stage.render(lambda axes: self.function(axes, **self.values))
        except Exception as error:
            self._show_error(error)
            raise
        file = io.BytesIO()
        image.save(file, "png", compress_level=1)
        self._picture = Picture(image, self._alt, self._grid.inches[0])
        self._image.value = file.getvalue()
        self._message.value, self._message.layout.display = "", "none"
        self._image.layout.visibility = None

    def _show_error(self, error: Exception) -> None:
        frames = traceback.extract_tb(error.__traceback__)
        name = getattr(self.function, "__name__", None)
        lines = [f"in {name}: {frame.line}" for frame in frames if frame.name == name]
        text = html.escape("\n".join([f"{type(error).__name__}: {error}", *lines[-1:]]))
        style = "white-space: pre-wrap; line-height: 1.4; color: var(--jp-error-color1, red)"
        self._message.value = f'<pre style="{style}">{text}</pre>'
        self._message.layout.display = None
        self._image.layout.visibility = "hidden"  # it belongs to other values

    def __repr__(self) -> str:
        return f"<Explorer: {self._alt}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self._picture._repr_mimebundle_()
        view = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return data | {WIDGET_TYPE: view, "text/plain": repr(self)}, metadata


def explore(
    panels: Panels = 1,
    *,
    alt: str = "",
    height: float | None = None,
    widths: Sequence[float] | None = None,
    **controls: Any,
) -> Callable[[Callable[..., object]], Explorer]:
    """Decorate a drawing function to show it at once, with a control for each argument.

    The function gets the axes, then the controls' values by name, and is called again at each
    move. Limits that it sets are kept. Others stay as in the first picture, unless the data
    leave them or shrink to a sliver. So a picture depends on the controls' values, and not on
    earlier moves. A legend goes under its panel unless it is given a ``loc``. Colour bars, twin
    axes and figure titles work, but make each move several times slower.

    Parameters
    ----------
    panels, alt, height, widths
        As for `figure`.
    **controls
        A `Slider`, `Choice` or `Play` for each argument. A tuple ``(lo, hi)`` or
        ``(lo, hi, step)`` is short for a slider, and a list for a choice.

    Examples
    --------
    >>> @explore(alt="A line.", slope=(-2.0, 2.0))
    ... def line(ax, slope):
    ...     ax.plot([0, 1], [0, slope])
    <Explorer: A line.>
    >>> line.set(slope=1.5)
    """
    if callable(panels):
        raise TypeError("explore needs its controls: write @explore(name=(lo, hi))")
    grid = Grid(panels, height or (3.6 if isinstance(panels, int) else None), widths)

    def show(function: Callable[..., object]) -> Explorer:
        explorer = Explorer(function, controls, grid, alt)
        display(explorer)
        return explorer

    return show
