"""Start the app and Chromium, and drive one page. The browser benchmark uses this too."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120_000  # milliseconds: with a cold cache, kernels compile first
_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
_DIRCOMM = "import sys; from dircomm_core.cli.main import main; sys.exit(main())"

expect.set_options(timeout=PATIENCE)


def find_chromium():
    return os.environ.get("DIRCOMM_CHROMIUM") or next(
        filter(None, map(shutil.which, _BROWSERS)), None
    )


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=_FLAGS)


@contextmanager
def running(*arguments, env=None):
    """Run Python with these arguments, and yield the first address that it prints."""
    with tempfile.TemporaryDirectory() as folder, open(log := Path(folder, "log"), "w") as file:
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdout=file,
            stderr=file,
            cwd=ROOT,
            env={**os.environ, **(env or {})},
        )
        try:
            deadline = time.monotonic() + 5 * PATIENCE / 1000
            while not (found := re.search(r"(http://\S+)\s", log.read_text())):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.02)
            yield found[1]
        finally:
            process.terminate()  # so that it removes its temporary files
            try:
                process.wait(20)
            finally:
                process.kill()
        assert "Traceback" not in log.read_text(), log.read_text()


def dircomm_serve(*arguments, env=None):
    return running("-c", _DIRCOMM, "serve", "--port", 0, *arguments, env=env)


class Screen:
    """One visitor's page. `faults` collects console errors and requests to other hosts."""

    def __init__(self, browser, url, size=(1440, 900)):
        self.faults = []
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]})
        page = self.page = self.context.new_page()
        page.set_default_timeout(PATIENCE)
        own = ("/".join(url.split("/")[:3]) + "/", "data:", "blob:")
        page.on("console", lambda note: note.type == "error" and self.faults.append(note.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", lambda ask: ask.url.startswith(own) or self.faults.append(ask.url))
        self.status = page.locator("#header .status")
        self.title = page.locator("#header h1")
        self.alert = page.locator("[role=alert]")
        self.dialog = page.locator("#upload dialog")
        self.matrix = page.locator("#matrix canvas")
        self.rows = page.locator("#tabs tbody tr")
        self.pane = page.locator("[role=tabpanel]:not([inert])")
        self.slider = page.get_by_label("Step", exact=True)
        page.goto(url, wait_until="commit")

    def close(self):
        self.context.close()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def tab(self, name):
        tab = self.page.get_by_role("tab", name=name)
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")

    def settle(self):
        """Wait until no work runs and the matrix shows what was last asked for."""
        expect(self.page.locator("#header .bar")).to_have_attribute("aria-busy", "false")
        expect(self.matrix).to_have_attribute("aria-busy", "false")
        return self

    def harvested(self, title):
        """Wait until the harvest of this network is complete and drawn."""
        expect(self.title).to_have_text(title)
        expect(self.status).to_have_text(re.compile(r"^[1-9][\d,]* communit"))
        self.until("drawn.blocks.length > 0")
        return self.settle()

    def open(self, title):
        self.page.locator("#networks").get_by_role("button", name=title).click()
        return self.harvested(title)

    def pick(self, name, content, label="Open a file"):
        """Choose a file, which opens its preview. `content` is text or bytes."""
        data = content.encode() if isinstance(content, str) else content
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        self.page.locator(f"#upload input[aria-label='{label}']").set_input_files(file)

    def upload(self, name, content):
        self.pick(name, content)
        self.dialog.get_by_role("button", name=re.compile("^Open")).click()

    def download(self, name):
        self.button("Download").click()
        with self.page.expect_download() as download:
            self.button(name).click()
        return download.value.path()

    def link(self):
        """The link to share."""
        self.button("Share a link").click()
        link = self.page.get_by_label("Link to share").input_value()
        self.page.keyboard.press("Escape")
        return link

    def set(self, label, value):
        """Change an advanced setting."""
        if not self.page.locator("details[open]").count():
            self.page.get_by_text("Advanced").click()
        field = self.page.locator("#controls label", has_text=label).locator("select, input")
        if isinstance(value, str):
            field.select_option(label=value)
        else:
            field.fill(str(value))
            field.blur()

    def grow(self, query, role="terminal"):
        self.page.get_by_label("Find a node").fill(query)
        self.page.keyboard.press("Enter")
        expect(self.page.get_by_role("listbox")).to_have_count(0)
        self.button(f"as {role}").click()
        self.until("drawn.scene === 'path'")

    def slide(self, step):
        self.slider.fill(str(step))
        self.until(f"drawn.step === {step}")

    def drawn(self, expression, canvas=None):
        """Evaluate JavaScript on `drawn`, the frame that is on the matrix's canvas."""
        return (canvas or self.matrix).evaluate(f"({{drawn}}) => {expression}")

    def until(self, condition, canvas=None):
        handle = (canvas or self.matrix).element_handle()
        self.page.wait_for_function(f"({{drawn}}) => drawn && ({condition})", arg=handle)

    def spot(self, window):
        """Where the middle of (top, bottom, left, right) is on the page."""
        x, y, width, height = self.drawn(f"drawn.camera.box({list(window)})")
        box = self.matrix.bounding_box()
        return box["x"] + x + width / 2, box["y"] + y + height / 2

    def pixels(self, colour, canvas=None):
        """How many of the canvas's pixels have about this colour, such as "#1448c0"."""
        script = """(canvas, wanted) => {
            const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
            let found = 0
            for (let at = 0; at < data.length; at += 4) {
                const near = (value, channel) => Math.abs(data[at + channel] - value) < 12
                found += data[at + 3] > 100 && wanted.every(near)
            }
            return found
        }"""
        return (canvas or self.matrix).evaluate(script, list(bytes.fromhex(colour[1:])))

    def points(self, source, column="position"):
        """A column of a chart's data, such as "harvest points" or "path steps"."""
        return self.page.evaluate(f"[...{_model(source)}.data.{column}]")

    def until_points(self, source, condition):
        self.page.wait_for_function(f"(({{data}}) => {condition})({_model(source)})")

    def click_point(self, chart, x, y):
        """Click at data coordinates in the chart "conductance", "commonality" or "curve"."""
        script = f"""([x, y]) => {{
            const view = Bokeh.index.find_one({_model(chart)})
            const box = view.el.getBoundingClientRect()
            return [box.x + view.frame.x_scale.compute(x), box.y + view.frame.y_scale.compute(y)]
        }}"""
        self.page.mouse.click(*self.page.evaluate(script, [x, y]))


def _model(name):
    return f"Bokeh.documents[0].get_model_by_name({name!r})"
