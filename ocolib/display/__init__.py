"""Pictures and sliders for notebooks. All drawing is ordinary matplotlib."""

from ocolib.display._controls import Choice, Play, Slider
from ocolib.display._explorer import Explorer, explore
from ocolib.display._figure import figure
from ocolib.display._holds import holds
from ocolib.display._network import plot_network
from ocolib.display._plots import plot_sides, plot_simplex, simplex_xy
from ocolib.display._style import COLORS
from ocolib.display._sweep import plot_sweep
from ocolib.display._trace import plot_trace
from ocolib.display._upload import upload

__all__ = [
    "COLORS",
    "Choice",
    "Explorer",
    "Play",
    "Slider",
    "explore",
    "figure",
    "holds",
    "plot_network",
    "plot_sides",
    "plot_simplex",
    "plot_sweep",
    "plot_trace",
    "simplex_xy",
    "upload",
]
