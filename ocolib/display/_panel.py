"""Axes that are drawn on again and again, and keep their frame steady meanwhile."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import UnitData
from matplotlib.container import BarContainer
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import offset_copy

Limits = tuple[float, float]

_GROWTH = 1.6  # a frame that the data leave is stretched by a power of this
_MARGIN = 0.05
_SLIVER = 0.2  # data that fill less of the frame than this get a new one

_FRAME_METHODS = """set_xscale set_yscale set_xticks set_yticks set_xticklabels set_yticklabels
    set_xlabel set_ylabel set_aspect set_box_aspect set_axis_off set_facecolor set_frame_on
    set_visible grid margins tick_params ticklabel_format""".split()
_LOOKS = """get_color get_facecolor get_edgecolor get_linestyle get_linewidth get_marker
    get_markersize get_markerfacecolor get_alpha get_hatch get_label""".split()


class Panel(Axes):
    """Ordinary axes that also note how their frame was set up, so that it can be cached."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self.settings: list[tuple[str, str]] = []
        self._pins: dict[str, tuple[float | None, float | None]] = {}
        super().__init__(*args, **kwargs)
        self._furniture = set(self.get_children())
        self.titles = [child for child in self.get_children() if isinstance(child, Text)]
        self.legend_key: Any = None
        self._kept_legend: Legend | None = None
        self._legend_below = False

    def wipe(self) -> None:
        """Remove what the last call drew, and forget its limits."""
        for artist in self.data():
            artist.remove()
        self.containers.clear()
        self.legend_ = None
        for title in self.titles:
            title.set_text("")
        self.set_prop_cycle(None)
        self.relim()
        for name, axis in self._named_axes():
            if isinstance(axis.get_units(), UnitData):
                axis.set_units(UnitData())  # or old categories would pile up
            limits = (0, 1) if axis.get_scale() == "linear" else (0.1, 0.9)
            getattr(self, f"set_{name}lim")(limits, auto=True)
        self.settings, self._pins = [], {}

    def data(self) -> list[Artist]:
        """What has been plotted, from back to front."""
        children = [a for a in self.get_children() if a not in self._furniture]
        return sorted((a for a in children if a is not self.legend_), key=Artist.get_zorder)

    def frame(self) -> list[Artist]:
        """The background, ticks, labels and spines."""
        if not self.axison:
            return []
        if not self.get_frame_on():
            return [self.xaxis, self.yaxis]
        return [self.patch, self.xaxis, self.yaxis, *self.spines.values()]

    def frame_key(self) -> Any:
        """Equal for two frames that look the same."""
        ticks = [
            axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
            for _, axis in self._named_axes()
            if self.axison
        ]
        return self.settings, ticks, self.viewLim.bounds, self.bbox.bounds

    def kinds_of_setting(self) -> set[str]:
        """What has been set up, whatever the values."""
        categories = {
            name
            for name, axis in self._named_axes()
            if isinstance(axis.get_units(), UnitData) and len(axis.get_majorticklocs())
        }
        return categories | {kind for kind, _ in self.settings}

    def steady(self, first: dict[str, Limits]) -> dict[str, Limits]:
        """Go back to the `first` picture's limits where the data allow; return those chosen."""
        chosen = {}
        for name, axis in self._named_axes():
            if not getattr(self, f"get_autoscale{name}_on")():
                continue
            key = f"{name} {axis.get_scale()}"
            wanted = getattr(self, f"get_{name}lim")()
            order = 1 if wanted[0] < wanted[1] else -1
            lo, hi = wanted[::order]
            if key in first and not self.images:
                lo, hi = _steady_limits(axis, (lo, hi), first[key])
            pinned_lo, pinned_hi = self._pins.get(name, (None, None))[::order]
            lo, hi = lo if pinned_lo is None else pinned_lo, hi if pinned_hi is None else pinned_hi
            if lo >= hi:  # all the data are beyond the pinned end
                lo, hi = wanted[::order]
            getattr(self, f"set_{name}lim")((lo, hi)[::order], auto=None)
            chosen[key] = lo, hi
        return chosen

    def set_xlim(self, left: Any = None, right: Any = None, **options: Any) -> Limits:
        return super().set_xlim(left, right, **self._pin("x", left, right, options))

    def set_ylim(self, bottom: Any = None, top: Any = None, **options: Any) -> Limits:
        return super().set_ylim(bottom, top, **self._pin("y", bottom, top, options))

    def _pin(self, name: str, lo: Any, hi: Any, options: dict[str, Any]) -> dict[str, Any]:
        """When only one end is given, the other goes on following the data."""
        ends = tuple(lo) if np.iterable(lo) else (lo, hi)
        if sum(end is None for end in ends) != 1:
            return options
        self._pins[name] = ends
        return {"auto": None} | options

    def legend(self, *args: Any, **options: Any) -> Legend:
        """The last legend again if it is unchanged. By default it goes below, clear of the data."""
        key = _look([args or self.get_legend_handles_labels(), options])
        if self._kept_legend is None or key != self.legend_key:
            self._legend_below = options.get("loc", "best") in ("best", 0)
            if self._legend_below:
                options |= {"loc": "upper center", "borderaxespad": 0, "frameon": False}
            legend = super().legend(*args, **options)
            if self._legend_below and not {"ncol", "ncols"} & set(options):
                legend = super().legend(*args, **options, ncols=self._columns_for(legend))
            self._kept_legend, self.legend_key = legend, key
        self.legend_ = self._kept_legend
        return self._kept_legend

    def _columns_for(self, legend: Legend) -> int:
        entries = max(len(legend.get_texts()), 1)
        fit = max(int(0.9 * self.column_width() / legend.get_window_extent().width), 1)
        rows = -(-entries // fit)
        return -(-entries // rows)

    def column_width(self) -> float:
        """The pixels across this panel's share of the picture."""
        spec: Any = self.get_subplotspec()
        ratios = spec.get_gridspec().get_width_ratios()
        return self.figure.bbox.width * ratios[spec.colspan.start] / sum(ratios)

    def place_legend(self) -> None:
        """Hang the legend under the tick labels and the axis label."""
        if self.legend_ is not None and self._legend_below:
            labels = self.xaxis.get_tightbbox() if self.axison else None
            drop = max(self.bbox.y0 - labels.y0, 0) if labels else 0
            anchor = offset_copy(self.transAxes, y=-drop - 2, units="dots")
            self.legend_.set_bbox_to_anchor((0.5, 0), anchor)

    def _named_axes(self) -> list[tuple[str, Axis]]:
        return [("x", self.xaxis), ("y", self.yaxis)]


def _noting(name: str) -> Callable[..., Any]:
    method = getattr(Axes, name)

    @functools.wraps(method)
    def noting(self: Panel, *args: Any, **options: Any) -> Any:
        self.settings.append((f"{name} {len(args)} {sorted(options)}", repr((args, options))))
        return method(self, *args, **options)

    return noting


for _name in _FRAME_METHODS:
    setattr(Panel, _name, _noting(_name))


def _steady_limits(axis: Axis, wanted: Limits, first: Limits) -> Limits:
    """Keep `first` unless the data have left it or shrunk to a sliver of it."""
    scale: Any = axis.get_transform()
    data = np.clip(sorted(axis.get_data_interval()), *wanted)
    (lo, hi), (want_lo, want_hi), (bottom, top) = map(scale.transform, (data, wanted, first))
    # Half of the usual margin must stay free, or a marker at the edge would be cut.
    leaves_lo, leaves_hi = (lo + want_lo) / 2 < bottom, (hi + want_hi) / 2 > top
    leaves = leaves_lo or leaves_hi
    if hi - lo < _SLIVER * (max(want_hi, top) - min(want_lo, bottom)) and (hi > lo or leaves):
        return wanted
    if not leaves:
        return first
    with np.errstate(all="ignore"):
        # Whole powers, so that neighbouring values of a control share a frame.
        reach = np.maximum(np.array([top - want_lo, want_hi - bottom]) / (top - bottom), 1)
        down, up = (top - bottom) * _GROWTH ** np.ceil(np.log(reach) / np.log(_GROWTH))
        ends = [top - down if leaves_lo else bottom, bottom + up if leaves_hi else top]
        # A quantity that is never negative gets no negative ticks.
        if data[0] >= 0 >= scale.inverted().transform(ends)[0]:
            ends[0] = -_MARGIN * ends[1] if wanted[0] < 0 else 0
        grown = scale.inverted().transform(ends)
    return (grown[0], grown[1]) if np.isfinite(grown).all() else wanted


def _look(thing: Any) -> Any:
    """What a legend would show of handles, labels and options, in a form that can be compared."""
    if isinstance(thing, BarContainer):
        return _look(thing[:1])
    if isinstance(thing, list | tuple):
        return [_look(item) for item in thing]
    if isinstance(thing, dict):
        return _look(list(thing.items()))
    if isinstance(thing, Artist):
        looks = (getattr(thing, name)() for name in _LOOKS if hasattr(thing, name))
        shown = [look[:1].tolist() if isinstance(look, np.ndarray) else look for look in looks]
        return type(thing), repr(shown)
    return repr(thing)
