"""The first lesson as a student meets it: through `ocolib lab`, in a real browser."""

import shutil
from pathlib import Path

import pytest
from browser import chromium_or_skip, jupyterlab

from ocolib._jupyter import WIDGET_TYPE

LESSON = Path(__file__).resolve().parents[1] / "notebooks" / "00_start_here.ipynb"


@pytest.fixture
def lab(tmp_path):
    chromium_or_skip()
    shutil.copy(LESSON, tmp_path)
    with jupyterlab(tmp_path) as lab:
        yield lab


def test_a_slider_moves_the_picture_and_a_picture_outlives_the_kernel(lab, tmp_path):
    lab.open(LESSON.name)
    lab.run_all()
    _, handle = lab.sliders()[0]
    cell = handle.evaluate("h => watch.panel.content.widgets.findIndex(c => c.node.contains(h))")
    lab.wait_for_picture(handle)
    before = lab.pixels(handle)
    lab.press(handle, lab.key_with_room(handle))
    lab.wait_for_picture(handle, other_than=before)
    assert lab.errors() == []

    lab.save()
    lab.stop_kernel()
    saved = (tmp_path / LESSON.name).read_text(encoding="utf-8")
    assert saved != LESSON.read_text(encoding="utf-8")
    assert WIDGET_TYPE not in saved

    lab.open(LESSON.name)
    picture = lab.page.locator(".jp-Notebook .jp-Cell").nth(cell).locator(".jp-RenderedImage img")
    picture.first.scroll_into_view_if_needed()
    lab.wait_for_picture(picture.first)
    assert picture.first.is_visible()
    assert lab.errors() == []
