"""Drive real JupyterLab in headless Chromium. The tests and the slider benchmark share this."""

import contextlib
import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.parse
import urllib.request
from pathlib import Path

OCOLIB_LAB = [sys.executable, "-c", "from ocolib.cli import main; raise SystemExit(main())", "lab"]
CHROMIUM_FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
NO_CHROMIUM = "no Chromium: put it on PATH, or run `playwright install chromium`"
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # keep every cell in the page
    "docmanager-extension/plugin": {"autosave": False},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}

# Notes in `window.watch` when keys are pressed, pictures are painted and the kernel speaks.
WATCH = """() => {
  const panel = jupyterapp.shell.currentWidget, kernel = panel.sessionContext.session.kernel;
  const watch = window.watch = {panel, kernel, inputs: [], pictures: [], errors: [], last: 0};
  watch.unanswered = new Set();  // a slow kernel is silent, and still says that it is idle
  document.addEventListener('load', event => {
    if (event.target.tagName === 'IMG')
      requestAnimationFrame(() => watch.pictures.push(performance.now()));
  }, true);
  for (const type of ['keydown', 'mousemove'])
    document.addEventListener(type, () => watch.inputs.push(watch.last = performance.now()), true);
  kernel.anyMessage.connect((_, {direction, msg: {channel, header, parent_header, content}}) => {
    watch.last = performance.now();
    if (direction === 'send' && channel === 'shell') watch.unanswered.add(header.msg_id);
    if (content.execution_state === 'idle') watch.unanswered.delete(parent_header.msg_id);
    if (header.msg_type === 'error') watch.errors.push(`${content.ename}: ${content.evalue}`);
    if (header.msg_type === 'stream' && content.name === 'stderr') watch.errors.push(content.text);
  });
}"""
PIXELS = """node => [...node.closest('.jp-Cell').querySelectorAll('.jp-OutputArea img')].map(i => {
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [i.naturalWidth, i.naturalHeight];
  if (i.naturalWidth) canvas.getContext('2d').drawImage(i, 0, 0);
  return i.naturalWidth ? canvas.toDataURL() : '';
}).join()"""


def find_chromium():
    """The path of $CHROMIUM, of a Chromium on PATH or of Playwright's own; or None."""
    from playwright.sync_api import sync_playwright

    for name in (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"):
        if name and (path := shutil.which(name)):
            return path
    with sync_playwright() as playwright:
        return shutil.which(playwright.chromium.executable_path)


def chromium_or_skip():
    """For a test: CI must have a browser, but a student need not."""
    import pytest

    return find_chromium() or (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_CHROMIUM)


@contextlib.contextmanager
def serve(folder, command=OCOLIB_LAB, dark=False):
    """Run JupyterLab on `folder` with throw-away settings; yield its address and token."""
    import psutil

    token = secrets.token_hex(16)
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        log = Path(home, "server.log")
        with log.open("wb") as file:
            server = psutil.Popen(
                [*command, str(folder), *options],
                env=_environment(Path(home), dark),
                stdout=file,
                stderr=subprocess.STDOUT,
            )
        try:
            yield wait_for(server, log, token), token
        finally:
            family = [server, *server.children(recursive=True)] if server.poll() is None else []
            for process in family:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()
            server.wait()


def _environment(home, dark):
    theme = {"apputils-extension/themes": {"theme": "JupyterLab Dark"}} if dark else {}
    for name, value in (SETTINGS | theme).items():
        file = home / "JUPYTERLAB_SETTINGS_DIR" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(value), encoding="utf-8")
    folders = """JUPYTER_CONFIG_DIR JUPYTER_DATA_DIR JUPYTER_RUNTIME_DIR IPYTHONDIR
        JUPYTERLAB_SETTINGS_DIR JUPYTERLAB_WORKSPACES_DIR""".split()
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return os.environ | {name: str(home / name) for name in folders} | {"PATH": path}


def wait_for(server, log, token):
    """The address of a server, once it answers. Jupyter logs its address before it listens."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + 600
    while server.poll() is None and time.monotonic() < deadline:
        if found := re.search(r"(http://127\.0\.0\.1:\d+)/", log.read_text("utf-8", "replace")):
            with contextlib.suppress(OSError):
                opener.open(f"{found[1]}/api/status?token={token}", timeout=30).close()
                return found[1]
        time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text('utf-8', 'replace')}")


@contextlib.contextmanager
def jupyterlab(folder, **options):
    """Yield a `Lab` on `folder`, whose browser can reach that server and nothing else."""
    from playwright.sync_api import sync_playwright

    chromium = find_chromium()
    if chromium is None:
        raise RuntimeError(NO_CHROMIUM)
    with serve(folder, **options) as (address, token), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport={"width": 1400, "height": 1100})
        page.set_default_timeout(300_000)
        page.route(
            lambda url: url.startswith("http") and not url.startswith(f"{address}/"),
            lambda route: route.abort(),
        )
        try:
            yield Lab(page, address, token)
        finally:
            browser.close()


class Lab:
    """What a student does in JupyterLab."""

    def __init__(self, page, address, token):
        self.page, self._address, self._token = page, address, token

    def open(self, name):
        """Load the page afresh with this notebook alone, and wait for its kernel."""
        path = urllib.parse.quote(name)
        self.page.goto(f"{self._address}/lab/tree/{path}?reset&token={self._token}")
        self.page.wait_for_function(
            """name => {
              const panel = window.jupyterapp?.shell.currentWidget;
              return panel?.context?.path === name
                && panel.sessionContext?.session?.kernel?.status === 'idle';
            }""",
            arg=name,
        )
        self.page.evaluate(WATCH)
        self.settle(1000)

    def settle(self, quiet=300):
        """Wait until the kernel is idle and nothing has happened for `quiet` ms."""
        self.page.wait_for_function(
            """quiet => watch.kernel.status === 'idle' && !watch.unanswered.size
              && performance.now() - watch.last > quiet""",
            arg=quiet,
            polling=50,
        )

    def run_all(self):
        self.page.evaluate("""async () => {
          await jupyterapp.commands.execute('notebook:clear-all-cell-outputs');
          await jupyterapp.commands.execute('notebook:run-all-cells');
        }""")
        self.settle(1000)

    def save(self):
        self.page.evaluate("() => watch.panel.context.save()")

    def stop_kernel(self):
        self.page.evaluate("() => watch.panel.sessionContext.shutdown()")

    def errors(self):
        """Exceptions and stderr from the kernel, and widgets or explorers that show an error."""
        shown = self.page.locator(".jp-OutputArea").all_inner_texts()
        broken = [text for text in shown if "model not found" in text or "Loading widget" in text]
        signs = ".widget-html pre[style*=error], .jupyter-widgets-error-widget"
        failed = self.page.locator(signs).all_inner_texts()
        return self.page.evaluate("watch.errors") + broken + failed

    def sliders(self):
        """The label and the handle of each slider."""
        return [
            (slider.locator(".widget-label").inner_text(), slider.locator(".noUi-handle").first)
            for slider in self.page.locator(".jp-Notebook .widget-slider").all()
        ]

    def pixels(self, element):
        """The pictures in the cell that holds `element`."""
        return element.evaluate(PIXELS)

    def wait_for_picture(self, element, other_than=""):
        """Wait until the cell that holds `element` shows a picture, and not that one."""
        self.page.wait_for_function(
            f"([node, old]) => ![old, ''].includes(({PIXELS})(node))",
            arg=[element.element_handle(), other_than],
            polling=200,
        )

    def notch(self, handle, which="now"):
        """The position of a slider: "now", or its "min" or "max"."""
        return float(handle.get_attribute(f"aria-value{which}"))

    def key_with_room(self, handle, preferred="ArrowRight"):
        """An arrow key that can still move the slider."""
        ends = {self.notch(handle, "min"): "ArrowRight", self.notch(handle, "max"): "ArrowLeft"}
        return ends.get(self.notch(handle), preferred)

    def move_to(self, handle, notch):
        """Put a slider at a position, as if by hand."""
        handle.evaluate("(h, notch) => h.closest('.noUi-target').noUiSlider.set(notch)", notch)
        self.settle()

    def press(self, handle, key):
        """Milliseconds from a key press to the new picture, or None if no pixel changed."""
        before = self._reach(handle)
        self.page.keyboard.press(key)
        self.settle()
        inputs, pictures = self.page.evaluate("[watch.inputs, watch.pictures]")
        return pictures[-1] - inputs[0] if pictures and self.pixels(handle) != before else None

    def drag(self, handle, steps=40):
        """Drag to the far end; return how many pictures came after the last move, and how late."""
        self._reach(handle)
        box = handle.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        track = handle.evaluate("h => h.closest('.noUi-base').getBoundingClientRect().toJSON()")
        end = track["right"] if 2 * x < track["left"] + track["right"] else track["left"]
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(end, y, steps=steps)
        self.page.mouse.up()
        self.settle(800)
        inputs, pictures = self.page.evaluate("[watch.inputs, watch.pictures]")
        late = [moment - inputs[-1] for moment in pictures if moment > inputs[-1]]
        return len(late), max(late, default=0.0)

    def _reach(self, handle):
        handle.evaluate("h => h.scrollIntoView({block: 'center'})")
        handle.focus()
        before = self.pixels(handle)
        self.page.wait_for_timeout(100)
        self.page.evaluate("() => { watch.inputs = []; watch.pictures = []; }")
        return before
