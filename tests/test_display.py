import base64
import gc
import io

import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from scipy import sparse

import ocolib as oco
from ocolib._jupyter import WIDGET_TYPE, pre_save_hook
from ocolib.display import (
    COLORS,
    Choice,
    Play,
    Slider,
    explore,
    figure,
    plot_network,
    plot_sides,
    plot_trace,
    simplex_xy,
)

T = np.arange(1, 101)


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)


def panel(explorer):
    return explorer._stage._panels[0]


def line(ax, a):
    ax.plot([0, 1], [0, a], label="line")
    ax.set(xlabel="x", ylabel="y", title=f"a = {a}")
    ax.legend()


@pytest.fixture
def shown(monkeypatch):
    things = []
    for module in ("_figure", "_explorer"):
        monkeypatch.setattr(f"ocolib.display.{module}.display", things.append)
    return things


def test_figure_is_a_small_opaque_png_with_alt_text(shown):
    with figure(panels=(2, 2), alt="Four roots.") as axes:
        for ax in axes.flat:
            ax.plot(T, np.sqrt(T))
    data, metadata = shown[0]._repr_mimebundle_()
    png = base64.b64decode(data["image/png"])
    assert metadata["image/png"]["alt"] == "Four roots."
    assert data["text/plain"] == "<Picture: Four roots.>"
    assert len(png) < 50_000
    assert Image.open(io.BytesIO(png)).convert("RGBA").getpixel((0, 0)) == (255, 255, 255, 255)


def test_drawing_leaves_the_users_style_alone():
    with matplotlib.rc_context({"font.size": 31}):
        before = matplotlib.rcParams.copy()
        with figure() as ax:
            ax.plot(T)
        explore(a=(1, 3))(line).set(a=3)
        assert dict.items(matplotlib.rcParams) == dict.items(before)


def test_explorer_shows_itself_as_one_bundle_and_saves_as_a_picture(shown):
    explorer = explore(alt="A line.", a=(1, 3))(line)
    assert shown == [explorer]
    data, _ = explorer._repr_mimebundle_()
    assert set(data) == {WIDGET_TYPE, "image/png", "text/plain"}
    alone = {WIDGET_TYPE: {}}
    cells = [{"outputs": [{"data": data}, {"data": alone}, {"text": "hi"}]}, {"source": "prose"}]
    notebook = {"metadata": {"widgets": {}}, "cells": cells}
    pre_save_hook({"type": "notebook", "content": notebook}, path="a.ipynb")
    pre_save_hook({"type": "file", "content": "text"})
    assert set(data) == {"image/png", "text/plain"}
    assert alone and not notebook["metadata"]


def test_cached_picture_is_what_matplotlib_would_draw():
    explorer = explore(a=Slider(1, 10, value=10))(line)
    explorer.set(a=7)
    canvas = explorer._stage._canvas
    canvas.figure.set_layout_engine("none")
    canvas.draw()
    assert np.abs(np.asarray(canvas.buffer_rgba())[..., :3] - pixels(explorer.png)).max() <= 4


GRID = np.meshgrid(np.linspace(0, 1, 6), np.linspace(0, 1, 6))
DRAWINGS = {
    "scatter": lambda ax, a: ax.scatter([0, a, 4], [0, 1, 2]),
    "bar": lambda ax, a: (ax.bar([f"bar {a}", "b"], [a, 4], label=f"{a}"), ax.legend()),
    "stairs": lambda ax, a: ax.stairs([a, 4]),
    "fill": lambda ax, a: ax.fill_between([0, 1], [a, 4]),
    "imshow": lambda ax, a: ax.imshow(np.eye(a + 1)),
    "contour": lambda ax, a: ax.contour(*GRID, GRID[0] + GRID[1] ** a),
    "quiver": lambda ax, a: ax.quiver(*GRID, GRID[0], GRID[1] ** a),
    "text": lambda ax, a: ax.annotate("here", (0, 0), (a / 100, 0), arrowprops={}),
    "lines": lambda ax, a: (ax.axhline(4), ax.axhline(0), ax.axhline(a), ax.invert_yaxis()),
    "ticks": lambda ax, a: ax.set_xticks([0, 1], ["a", str(a)]),
    "log": lambda ax, a: ax.loglog([1, 10, 100], [1, a, 100]),
    "log at times": lambda ax, a: (ax.semilogy if a == 2 else ax.plot)([1, 5, 9]),
    "label at times": lambda ax, a: a == 2 and ax.set(xlabel="x", title="title"),
    "colour bar": lambda ax, a: ax.figure.colorbar(ax.imshow(np.eye(a + 1))),
    "twin": lambda ax, a: ax.twinx().plot([0, a, 4]),
    "network": lambda ax, a: plot_network(ax, nx.path_graph(3), values=[0, a, 4], labels=True),
}


ROUTES = {
    "grows": lambda ax, a: ax.plot([0, 1], [0, 3**a]),
    "shrinks": lambda ax, a: ax.plot([0, 0.3**a], [1, 2]),
    "wanders": lambda ax, a: ax.plot([a, a + 1], [-a, a]),
    "long labels": lambda ax, a: (ax.set_yticks([0.5], ["8" * 4 * a]), ax.set_ylabel("y")),
    "turned labels": lambda ax, a: (
        ax.plot([0, 1], label="line"),
        ax.set_xticks([0.5], ["8" * a], rotation=90),
        ax.legend(),
    ),
    "title size": lambda ax, a: ax.set_title("title", fontsize=9 + a),
    "bar at times": lambda ax, a: a == 2 and ax.figure.colorbar(ax.imshow(np.eye(2))),
    "bar at first": lambda ax, a: a == 1 and ax.figure.colorbar(ax.imshow(np.eye(2))),
    "upside down at times": lambda ax, a: (ax.plot([0, a]), a == 2 and ax.invert_yaxis()),
    "hidden at times": lambda ax, a: (ax.plot([0, a]), a == 2 and ax.set_visible(False)),
    "no axes at times": lambda ax, a: (ax.plot([0, a]), a == 2 and ax.axis("off")),
    "log at times": DRAWINGS["log at times"],
}


@pytest.mark.parametrize("name", ROUTES)
def test_a_picture_does_not_depend_on_the_moves_before_it(name):
    explorer = explore(height=2, a=[1, 2, 3])(ROUTES[name])
    seen = {1: explorer.png}
    for a in 2, 3, 1, 3, 2, 1:  # from each value to each other
        explorer.set(a=a)
        assert seen.setdefault(a, explorer.png) == explorer.png, a


@pytest.mark.parametrize("scale", ["linear", "log", "symlog"])
def test_a_stretched_frame_holds_the_data_and_is_not_mostly_empty(scale):
    spans = [(1, 2), (1, 2.5), (1, 40), (0.01, 2), (0.5, 3), (5, 9), (1e-9, 1e9)]
    spans += [] if scale == "log" else [(0, 7), (-3, 2), (-50, -1)]

    @explore(height=2, span=spans)
    def explorer(ax, span):
        ax.plot(span)
        ax.set_yscale(scale)

    for span in spans:
        explorer.set(span=span)
        low, high = panel(explorer).transData.transform([(0, y) for y in span])[:, 1]
        frame = panel(explorer).bbox
        assert frame.y0 < low and high < frame.y1 and high - low > frame.height / 10, span


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", DRAWINGS)
def test_a_move_changes_the_picture_and_leaves_no_trace(name):
    explorer = explore(a=[1, 2])(DRAWINGS[name])
    first = explorer.png
    explorer.set(a=2)
    assert explorer.png != first
    explorer.set(a=1)
    assert explorer.png == first


def test_frame_is_steady_until_the_data_leave_it_or_shrink_to_a_sliver():
    explorer = explore(a=Slider(0.01, 100, value=1))(line)
    first = panel(explorer).get_ylim()
    explorer.set(a=0.5)
    assert panel(explorer).get_ylim() == first
    explorer.set(a=2)
    grown = panel(explorer).get_ylim()
    explorer.set(a=2.3)
    assert panel(explorer).get_ylim() == grown and grown[1] > 2.3
    explorer.set(a=0.02)
    assert 0.02 < panel(explorer).get_ylim()[1] < 0.04


def test_limits_that_the_function_sets_are_kept():
    @explore(a=Slider(1, 10, value=10))
    def explorer(ax, a):
        ax.plot([0, a], [a, a / 2])
        ax.set_xlim(0, a / 2)
        ax.set_ylim(bottom=0)

    top = panel(explorer).get_ylim()[1]
    explorer.set(a=8)
    assert panel(explorer).get_xlim() == (0, 4)
    assert panel(explorer).get_ylim() == (0, top)


@pytest.mark.parametrize("digits, lines", [(3, 1), (5, 1), (7, 1), (9, 1), (1, 2)])
def test_labels_that_grow_are_not_cut_off(digits, lines):
    @explore(digits=Slider(1, 9, value=1), lines=[1, 2])
    def explorer(ax, digits, lines):
        ax.set_yticks([0.5], ["8" * digits])
        ax.set(ylabel="y", title="\n".join(["title"] * lines))

    explorer.set(digits=digits, lines=lines)
    needed, picture = panel(explorer).get_tightbbox(), panel(explorer).figure.bbox
    assert needed.x0 >= 0 and needed.y1 <= picture.y1


def test_200_moves_lay_out_once_and_keep_nothing():
    explorer = explore(height=1.5, a=Slider(300, 600, 1, value=600))(line)

    def census(values):
        for a in values:
            explorer._selectors["a"].index = a - 300
        gc.collect()
        things = gc.get_objects()
        return sum(type(thing) is Figure for thing in things), len(things)

    figures, objects = census(range(300, 350))
    # The same values again, since matplotlib has a (bounded) cache of the texts it has measured.
    figures_after, objects_after = census([*range(300, 350)] * 4)
    assert explorer.values == {"a": 349}
    assert explorer._stage.layouts == 1
    assert figures_after <= figures
    assert objects_after - objects < 200


def test_an_error_is_shown_as_text_at_a_move_and_raised_otherwise():
    def fussy(ax, a):
        if a == 3:
            raise ValueError("<b>three</b>")
        line(ax, a)

    explorer = explore(a=(1, 3))(fussy)
    first = explorer.png
    explorer._selectors["a"].index = 2
    assert "ValueError: &lt;b&gt;three" in explorer._message.value
    with pytest.raises(ValueError, match="three"):
        explorer.set(a=3)
    explorer.set(a=2)
    assert (explorer._message.value, explorer.png) == ("", first)
    with pytest.raises(ValueError, match="three"):
        explore(a=[3, 1])(fussy)


def test_set_draws_once_and_a_bad_value_moves_nothing():
    calls = []
    controls = {"a": (0.0, 1.0), "b": Choice({"one": 1, "none": None}), "t": Play(0, 10, 5)}
    explorer = explore(**controls)(lambda ax, **values: calls.append(values))
    explorer.set(a=0.123, b=None, t=7)
    assert calls == [{"a": 0.5, "b": 1, "t": 0}, {"a": 0.123, "b": None, "t": 7}]
    with pytest.raises(ValueError, match="t must be an integer from 0 to 10"):
        explorer.set(a=0.0123, t=11)
    with pytest.raises(TypeError, match="no control 'c'"):
        explorer.set(c=1)
    assert explorer.values == calls[-1]


def test_notches():
    assert Slider(2, 5).values == [2, 3, 4, 5]
    assert Slider(0, 0.3, 0.1).values == [0, 0.1, 0.2, 0.3]
    assert Slider(0, 7, 3).values == [0, 3, 6, 7]
    assert {type(value) for value in Slider(1, 1000, log=True).values} == {int}
    assert {type(value) for value in Slider(0, 1, value=0.5).values} == {float}
    assert {0.01, 0.1, 1, 10} <= set(Slider(0.01, 10, log=True).values)
    assert 20 < len(Slider(1, 10**6).values) < 70
    assert Slider.over([1, 4, 9], value=4).start == 1


@pytest.mark.parametrize(
    "mistake, cause",
    [
        (lambda: Slider(1, 1), "lo must be below hi"),
        (lambda: Slider(0, np.inf), "hi must be a finite"),
        (lambda: Slider(0, 1, log=True), "lo > 0"),
        (lambda: Slider(0, 1, step=0), "step must be positive"),
        (lambda: Slider(0, 1, value=2), "value must be an integer from 0 to 1"),
        (lambda: Choice(["a", "b"], value="c"), "value must be one of a, b"),
        (lambda: Choice([]), "two options"),
        (lambda: explore(a=3)(line), "a must be a Slider"),
        (lambda: explore(line), "needs its controls"),
        (lambda: explore(panels=0), "panels"),
        (lambda: plot_network(Figure().subplots(), np.ones((2, 3))), "square"),
        (lambda: plot_network(Figure().subplots(), np.eye(2), values=[1]), "values"),
        (lambda: plot_sides(Figure().subplots(), [1, 2], [1, 2, 3]), "equally many"),
        (lambda: plot_trace([1, 2]), "result of oco.run"),
        (lambda: simplex_xy([0.5, 0.5]), "3 entries"),
    ],
)
def test_bad_input_names_its_cause(mistake, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mistake()


ONE_HEARS_ZERO = np.array([[0.5, 0, 0], [0.5, 0.5, 0.5], [0, 0.5, 0.5]])


@pytest.mark.parametrize(
    "network",
    [
        oco.Network([ONE_HEARS_ZERO]),
        ONE_HEARS_ZERO,
        sparse.csr_array(ONE_HEARS_ZERO),
        nx.DiGraph([(0, 1), (1, 2), (2, 1)]),
    ],
)
def test_only_a_one_way_link_has_an_arrow_and_it_points_at_the_listener(network):
    ax = Figure().subplots()
    plot_network(ax, network, pos=[(0, 0), (1, 0), (1, 1)])
    links, arrows, _ = ax.collections
    (arrow,) = arrows.get_paths()
    tip, corner = arrow.vertices[:2]
    assert len(links.get_segments()) == 2
    assert tip[1] == 0 and tip[0] > corner[0]


def test_a_graph_is_drawn_at_its_own_positions():
    graph = nx.random_geometric_graph(5, 0.5, seed=0)
    dots = plot_network(Figure().subplots(), graph)
    np.testing.assert_allclose(dots.get_offsets(), [graph.nodes[i]["pos"] for i in graph])


def test_simplex_keeps_distances_in_proportion():
    p, q = np.random.default_rng(0).dirichlet([1, 1, 1], size=(2, 10))
    on_page = np.linalg.norm(simplex_xy(p) - simplex_xy(q), axis=1)
    np.testing.assert_allclose(on_page * np.sqrt(2), np.linalg.norm(p - q, axis=1))


def test_plot_trace_shows_the_metrics_and_names_the_comparator(shown):
    problem = oco.CoupledProblem(
        agents=2,
        dim=1,
        domain=oco.Box(0, 2),
        loss=lambda t, x: (x[:, 0] - [1, 2]) ** 2,
        gradient=lambda t, x: 2 * (x - [[1], [2]]),
        constraint=lambda t, x: x - 0.5,
        jacobian=lambda t, x: np.ones((2, 1, 1)),
    )
    algorithm = oco.PrimalDualMirrorDescent(alpha=0.1, beta=0.1, gamma=0.1)
    trace = oco.run(algorithm, problem, oco.Network([np.full((2, 2), 0.5)]), rounds=20)
    decisions, regret, violation = axes = Figure().subplots(1, 3)
    plot_trace({"one": trace, "two": trace}, "static", axes)
    np.testing.assert_array_equal(
        decisions.collections[0].get_segments()[1][:, 1], trace.x[:, 1, 0]
    )
    np.testing.assert_allclose(regret.lines[0].get_ydata(), oco.regret(trace, "static"))
    np.testing.assert_allclose(violation.lines[0].get_ydata(), oco.violation(trace))
    assert "best fixed decision" in regret.get_title()
    assert [curve.get_color() for curve in regret.lines] == [
        COLORS["primal-dual"],
        COLORS["learner"],
    ]
    with pytest.raises(ValueError, match="row of 3"):
        plot_trace(trace, axes=axes[:2])
    plot_trace(trace)
    assert len(shown) == 1
