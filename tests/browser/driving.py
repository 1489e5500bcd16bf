"""Start the app and Chromium, and drive one page. The browser benchmark uses this too."""

import asyncio
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from bokeh.util.token import get_token_payload
from playwright.sync_api import expect
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from dircomm_app.shell.server import free_port

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120_000  # milliseconds: with a cold cache, kernels compile first
_DOUBLE_TAP_SECONDS = 0.35  # Bokeh takes two quicker clicks on a chart as one gesture
_BROWSERS = (
    "chromium-headless-shell",  # it builds no window, and so opens a page faster
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"),
)
_FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
_TOKEN = r'"token":\s*"([^"]+)"'
_DIRCOMM = "import sys; from dircomm_core.cli.main import main; sys.exit(main())"

expect.set_options(timeout=PATIENCE)


def find_chromium():
    return os.environ.get("DIRCOMM_CHROMIUM") or next(
        filter(None, map(shutil.which, _BROWSERS)), None
    )


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=_FLAGS)


class Served(str):
    """A server's address, which also has the server's `process`."""

    process: subprocess.Popen


@contextmanager
def running(*arguments, env=None, printed=None):
    """Run Python with these arguments, and yield the first address that it prints, as `Served`.

    Its folder for user data is temporary, unless `env` has an XDG_DATA_HOME.
    It must print no traceback, unless the list `printed` is given to receive its output.
    """
    with tempfile.TemporaryDirectory() as folder, open(log := Path(folder, "log"), "w") as file:
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdout=file,
            stderr=file,
            cwd=ROOT,
            env={**os.environ, "XDG_DATA_HOME": folder, **(env or {})},
        )
        try:
            deadline = time.monotonic() + 5 * PATIENCE / 1000
            while not (found := re.search(r"(http://\S+)\s", log.read_text())):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.02)
            served = Served(found[1])
            served.process = process
            yield served
        finally:
            process.terminate()  # so that it removes its temporary files
            try:
                process.wait(20)
            finally:
                process.kill()
        if printed is not None:
            printed.append(log.read_text())
        # `panel serve` can trip over a socket that closes while it shuts down.
        output = log.read_text().partition("Received signal SIGTERM")[0]
        assert printed or "Traceback" not in output, output


def dircomm_serve(*arguments, env=None):
    return running("-c", _DIRCOMM, "serve", "--port", 0, *arguments, env=env)


def panel_serve(*arguments, env=None):
    host = "127.0.0.1"
    address = "--address", host, "--port", free_port(host)
    return running("-m", "panel", "serve", "app", *address, *arguments, env=env)


def census(url):
    """What a server started by pausing_app.py holds."""
    with build_opener(ProxyHandler({})).open(f"{url}census") as answer:
        return json.load(answer)


def pass_by(url, count):
    """Open this many pages and their websockets, and close them: all that a server sees of them."""

    async def connect():
        page = await AsyncHTTPClient().fetch(url, request_timeout=PATIENCE / 1000)
        token = re.search(_TOKEN, page.body.decode())[1]
        socket = await websocket_connect(f"ws{url[4:]}ws", subprotocols=["bokeh", token])
        await socket.read_message()
        return socket

    async def connect_all():
        sockets = [await connect() for _ in range(count)]
        await asyncio.sleep(0.5)  # or the server waits for the last as for one that still loads
        for socket in sockets:
            socket.close()
            await socket.read_message()

    with ThreadPoolExecutor(1) as thread:  # Playwright has this thread's event loop
        thread.submit(asyncio.run, connect_all()).result()


def eventually(ask, holds):
    """The first answer for which the condition holds."""
    deadline = time.monotonic() + PATIENCE / 1000
    while not holds(answer := ask()):
        assert time.monotonic() < deadline, answer
        time.sleep(0.2)
    return answer


class Screen:
    """One visitor's page. `faults` collects console errors and requests to other hosts.

    `beside` another screen, it is a second tab of the same browser. `offline`, it has no network.
    """

    def __init__(self, browser, url, size=(1440, 900), beside=None, offline=False):
        self.faults, self._tapped = [], {}
        viewport = {"width": size[0], "height": size[1]}
        self.context = beside.context if beside else browser.new_context(viewport=viewport)
        page = self.page = self.context.new_page()
        page.set_default_timeout(PATIENCE)
        self._offline, self._own = offline, ()
        if offline:
            self.context.set_offline(True)
        page.on("console", lambda note: note.type == "error" and self.faults.append(note.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._note_request)
        self.status = page.locator("#header .status")
        self.title = page.locator("#header h1")
        self.alert = page.locator("[role=alert]")
        self.dialog = page.locator("#upload dialog")
        self.matrix = page.locator("#matrix canvas")
        self.rows = page.locator("#tabs tbody tr")
        self.pane = page.locator("[role=tabpanel]:not([inert])")
        self.slider = page.get_by_label("Step", exact=True)
        self.go(url)

    def go(self, url):
        """Load this address. Its host is the only one that the page may then ask."""
        self._own = (url if self._offline else "/".join(url.split("/")[:3]) + "/", "data:", "blob:")
        self.page.goto(url, wait_until="commit")
        return self

    def _note_request(self, request):
        if not request.url.startswith(self._own):
            self.faults.append(request.url)

    def close(self):
        self.context.close()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def tab(self, name):
        tab = self.page.locator("[role=tablist]").get_by_role("tab", name=name)
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")

    def settle(self):
        """Wait until no work runs and the matrix shows what was last asked for."""
        expect(self.page.locator("#header .bar")).to_have_attribute("aria-busy", "false")
        expect(self.matrix).to_have_attribute("aria-busy", "false")
        return self

    def harvested(self, title):
        """Wait until the harvest of this network is complete and drawn."""
        self.title.wait_for()  # `expect` reads the whole page while its element is missing
        expect(self.title).to_have_text(title)
        expect(self.status).to_have_text(re.compile(r"^[1-9][\d,]* communit"))
        self.until("drawn.blocks.length > 0")
        return self.settle()

    def open(self, title):
        self.page.locator("#networks").get_by_role("button", name=title).click()
        return self.harvested(title)

    def abandon_for(self, title):
        """Open another network, even if that drops work."""
        self.page.locator("#networks").get_by_role("button", name=title).click()
        is_open, leave = self.title.filter(has_text=title), self.button("Leave")
        is_open.or_(leave).wait_for()
        if not is_open.count():
            leave.click()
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

    def token(self):
        """What the token in the page's source holds."""
        return get_token_payload(re.search(_TOKEN, self.page.content())[1])

    def reload(self, title):
        self.page.reload(wait_until="commit")
        return self.harvested(title)

    def set(self, label, value):
        """Change an advanced setting."""
        field = self.page.locator("#controls .field", has_text=label).locator("select, input")
        if not field.is_visible():
            self.page.get_by_text("Advanced").click()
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
        self.until("drawn.subject === 'path'")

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

    def tinted(self, colour, canvas=None):
        """How many of the canvas's pixels have this colour's hue, in any clear tone."""
        script = """(canvas, wanted) => {
            const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
            const hue = (r, g, b) => [r - (g + b) / 2, 0.866 * (g - b)], [x, y] = hue(...wanted)
            let found = 0
            for (let at = 0; at < data.length; at += 4) {
                const [u, v] = hue(data[at], data[at + 1], data[at + 2]), chroma = Math.hypot(u, v)
                const cosine = (u * x + v * y) / chroma / Math.hypot(x, y)
                found += data[at + 3] > 250 && chroma > 40 && cosine > 0.99
            }
            return found
        }"""
        return (canvas or self.matrix).evaluate(script, list(bytes.fromhex(colour[1:])))

    def points(self, source, column="position"):
        """A column of a chart's data, such as "harvest points" or "trail points"."""
        self._await_model(source)
        return self.page.evaluate(f"[...{_model(source)}.data.{column}]")

    def until_points(self, source, condition):
        self._await_model(source)
        self.page.wait_for_function(f"(({{data}}) => {condition})({_model(source)})")

    def click_point(self, chart, x, y):
        """Click at data coordinates in the chart "conductance" or "commonality"."""
        script = f"""([x, y]) => {{
            const view = Bokeh.index.find_one({_model(chart)})
            const box = view.el.getBoundingClientRect()
            return [box.x + view.frame.x_scale.compute(x), box.y + view.frame.y_scale.compute(y)]
        }}"""
        self._await_model(chart)
        self.page.wait_for_function(f"Bokeh.index.find_one({_model(chart)})?.frame.bbox.width > 0")
        time.sleep(max(0, self._tapped.get(chart, 0) + _DOUBLE_TAP_SECONDS - time.monotonic()))
        self.page.mouse.click(*self.page.evaluate(script, [x, y]))
        self._tapped[chart] = time.monotonic()

    def _await_model(self, name):
        """The plots arrive after the first paint."""
        self.page.wait_for_function(f"Boolean({_model(name)})")


def _model(name):
    return f"Bokeh.documents[0].get_model_by_name({name!r})"
