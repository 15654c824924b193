"""Build the book with one lesson's frames, and read it in Chromium, from disk and from a host."""

import base64
import functools
import importlib.util
import io
import os
import re
import sys
import threading
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from browser import CHROMIUM_FLAGS, chromium_or_skip
from classroom import run
from exercise_cells import SITTINGS, read
from nbclient import NotebookClient
from PIL import Image

pytestmark = pytest.mark.skipif(
    not os.environ.get("CI") and not importlib.util.find_spec("myst_nb"),
    reason="needs the book's tools: run `python start.py book` once",
)

ROOT = Path(__file__).parents[1]
ROBOTS = "notebooks/08c_aggregative_paper"  # its first explorer has a play button and a choice
PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}
PIXELS = """image => {
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [image.naturalWidth, image.naturalHeight];
  canvas.getContext('2d').drawImage(image, 0, 0);
  return canvas.toDataURL().split(',')[1];
}"""


def build(folder):
    call = f"main(sys.argv[1:], Path({str(folder)!r}))"
    script = f"import sys; from book.command import Path, main; sys.exit({call})"
    return run(sys.executable, "-c", script, "--lesson", "08", "--no-browser", cwd=ROOT)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "the book"
    build(folder)
    return folder


@pytest.fixture(scope="module")
def hosted(book):
    """Its address on a host where, as on Pages, it is not at the top."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *args):
            pass

    handler = functools.partial(Quiet, directory=book.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/the%20book/"
        server.shutdown()


@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import sync_playwright

    path = chromium_or_skip()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def phone(chromium, book, hosted):
    """A page that notes its requests and its troubles. What it asks of other hosts is held back."""
    page = chromium.new_page(**PHONE)
    page.set_default_timeout(120_000)
    page.asked, page.troubles = [], []
    page.route(re.compile(rf"^(?!file:|blob:|{re.escape(hosted)})"), lambda route: route.abort())
    page.on("request", lambda request: page.asked.append(request.url))
    page.on("pageerror", lambda error: page.troubles.append(str(error)))
    page.on("console", lambda said: said.type == "error" and page.troubles.append(said.text))
    yield page
    page.close()
    assert [url for url in page.asked if not url.startswith((book.as_uri(), hosted, "blob:"))] == []


class Links(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.targets, self.anchors = [], {""}
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.targets += [(tag, found[name]) for name in ("href", "src") if found.get(name)]
        self.anchors.add(found.get("id"))


def test_every_link_leads_somewhere_and_nothing_is_loaded_from_elsewhere(book):
    pages = {page: Links(page) for page in book.rglob("*.html") if "_static" not in page.parts}
    broken = []
    for page, links in pages.items():
        for tag, link in links.targets:
            url = urlsplit(link)
            if url.scheme or url.netloc:
                fine = tag == "a"
            else:
                target = Path(os.path.normpath(page.parent / unquote(url.path or page.name)))
                fine = book in target.parents and target.is_file()
                fine &= target not in pages or unquote(url.fragment) in pages[target].anchors
            broken += [] if fine else [f"{page.name}: {link}"]
    assert len(pages) > len(SITTINGS) and broken == []


def test_every_page_reads_from_disk_on_a_phone(book, phone):
    script = Path(__file__).with_name("book_pages.js").read_text(encoding="utf-8")
    others = [page for page in book.glob("*/*.html") if page.parent.name[0] not in "_n"]
    sittings = {book / "notebooks" / f"{path.stem}.html": path for path in SITTINGS}
    faults = []
    for page in [book / "index.html", *sittings, *others]:
        phone.goto(page.as_uri())
        found = phone.evaluate(script)
        faults += [f"{page.name}: {fault}" for fault in found["faults"]]
        if page in sittings:
            prose = [c.source for c in read(sittings[page]).cells if c.cell_type == "markdown"]
            written = re.findall(r"\$\$.+?\$\$|\$.+?\$", "\n".join(prose), re.DOTALL)
            assert found["formulas"] == len(written), page.name
    assert not faults + phone.troubles, "\n".join(faults + phone.troubles)


def test_a_wide_formula_is_broken_into_lines_and_keeps_its_signs_in_order(book, phone):
    signs = "boxes => boxes.map(box => [...box.querySelectorAll('mjx-c')].map(c => c.className))"
    phone.set_viewport_size({"width": 1400, "height": 900})
    phone.goto((book / "notebooks" / "09b_equilibrium_proof.html").as_uri())
    phone.evaluate("MathJax.startup.promise")
    formulas = phone.locator("div.math:not(:has(mjx-mtable)):visible")
    whole = formulas.evaluate_all(signs)
    phone.set_viewport_size(PHONE["viewport"])
    phone.locator("div.math .formula-piece").first.wait_for()
    assert formulas.evaluate_all(signs) == whole
    assert (
        formulas.evaluate_all("boxes => boxes.filter(b => b.scrollWidth > b.clientWidth + 2)") == []
    )
    assert phone.locator(".numbered > p").first.inner_text() == "(1)"


def test_each_sitting_offers_its_unsolved_notebook(book):
    for path in SITTINGS:
        page = book / "notebooks" / f"{path.stem}.html"
        assert ("a", path.name) in Links(page).targets
        offered, ours = (
            [cell.source for cell in read(file).cells if cell.cell_type == "code"]
            for file in (page.with_suffix(".ipynb"), path)
        )
        assert offered == ours
    assert list(book.rglob("solutions")) == []


@pytest.mark.parametrize("from_disk", [True, False])
def test_the_offer_saves_the_notebook(book, hosted, phone, from_disk):
    phone.goto(f"{f'{book.as_uri()}/' if from_disk else hosted}notebooks/00_start_here.html")
    with phone.expect_download() as waiting:
        phone.get_by_role("link", name="Download this notebook").tap()
    assert waiting.value.suggested_filename == "00_start_here.ipynb"
    assert (
        waiting.value.path().read_bytes() == (book / "notebooks/00_start_here.ipynb").read_bytes()
    )


def rgb(encoded):
    image = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
    return image.size, image.tobytes()


def wait_for_frame(explorer, name):
    explorer.locator(f'img[src$="/{name}.webp"]').wait_for()
    return explorer.locator("img")


def test_keys_and_taps_bring_the_picture_that_the_notebook_draws(hosted, phone):
    notebook = nbformat.read(ROOT / f"{ROBOTS}.ipynb", as_version=4)
    last = next(i for i, c in enumerate(notebook.cells) if "def robots_moving" in c.source)
    move = "robots_moving.set(t=6, intruders='spread, fast'); robots_moving"
    notebook.cells[last + 1 :] = [nbformat.v4.new_code_cell(move)]
    drawn = NotebookClient(notebook).execute().cells[-1].outputs[0].data["image/png"]

    phone.goto(f"{hosted}{ROBOTS}.html")
    explorer = phone.locator(".explorer").first
    explorer.scroll_into_view_if_needed()
    assert {url[-9:] for url in phone.asked if "-0-" in url and "/frames/" in url} <= {"/0-0.webp"}
    for _ in range(3):
        explorer.get_by_role("slider", name="round").press("ArrowRight")
    explorer.get_by_role("radio", name="spread, fast").tap()
    assert rgb(wait_for_frame(explorer, "3-2").evaluate(PIXELS)) == rgb(drawn)
    assert explorer.get_by_role("slider").get_attribute("aria-valuetext") == "6"
    assert phone.troubles == []


def test_play_runs_from_disk_to_the_end_and_never_shows_a_gap(book, phone):
    phone.goto((book / f"{ROBOTS}.html").as_uri())
    explorer = phone.locator(".explorer").first
    explorer.get_by_role("slider").fill("55")
    wait_for_frame(explorer, "55-0")
    explorer.evaluate("""root => {
      window.seen = [];
      const note = (image) => seen.push(image.complete && image.naturalWidth && image.src);
      new MutationObserver(() => note(root.querySelector('img')))
        .observe(root.querySelector('.picture'), {childList: true, subtree: true});
    }""")
    explorer.get_by_role("button", name="Play").tap()
    wait_for_frame(explorer, "60-0")
    explorer.get_by_role("button", name="Play", pressed=False).wait_for()
    seen = [source and source.rpartition("/")[2] for source in phone.evaluate("seen")]
    assert seen == [f"{notch}-0.webp" for notch in range(56, 61)]


def test_a_frame_that_does_not_arrive_is_not_mistaken_for_the_last_one(hosted, phone):
    phone.route("**/1-0.webp", lambda route: route.abort())
    phone.goto(f"{hosted}{ROBOTS}.html")
    explorer = phone.locator(".explorer").first
    explorer.get_by_role("slider").press("ArrowRight")
    explorer.get_by_text("could not be loaded").wait_for()
    explorer.get_by_role("slider").press("ArrowRight")
    wait_for_frame(explorer, "2-0")
    assert explorer.get_by_role("status", include_hidden=True).inner_text() == ""


@pytest.mark.parametrize("from_disk", [True, False])
def test_search_finds_a_sitting_and_a_function(book, hosted, phone, from_disk):
    top = f"{book.as_uri()}/" if from_disk else hosted
    phone.goto(f"{top}search.html?q=metropolis")
    for link in "notebooks/03_consensus.html", "#ocolib.graphs.metropolis_weights":
        phone.locator(f'#search-results a[href*="{link}"]').first.wait_for()
    phone.goto(f"{top}search.html?q=push-sum")
    assert phone.locator("#search-results li a").first.inner_text().startswith("5. Push-sum")
    assert phone.troubles == []


def test_a_second_build_has_nothing_to_do(book):
    printed = build(book)
    assert "0 of " in printed and "The pages are up to date" in printed
