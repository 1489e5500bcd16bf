"""The explorer in a real JupyterLab."""

import json
import re
import secrets

import panel as pn
import pytest
from packaging.version import Version
from playwright.sync_api import expect

from dircomm_app.shell.server import free_port
from tests.browser.driving import running

CELLS = [
    'import dircomm_core as dc\nexplorer = dc.explore(dc.example("toy"))\nexplorer',
    'print("first:", explorer.harvest[0].kind, explorer.harvest[0] == explorer.path[0])',
    "explorer.harvest = explorer.harvest.renamed(1, 'From a cell')\nexplorer.selection = 1",
]
USER = "lab/user-settings/@jupyterlab/{}.jupyterlab-settings".format
SETTINGS = {
    USER("apputils-extension/notification"): {"fetchNews": "false", "checkForUpdates": False},
    "labconfig/page_config.json": {"buildCheck": False},
}


@pytest.fixture
def notebook(chromium_found, tmp_path):
    """The address of a notebook of CELLS, in a JupyterLab that has none of the user's settings."""
    import nbformat  # it comes with JupyterLab, which the run on the lowest bounds lacks

    cells = [nbformat.v4.new_code_cell(each) for each in CELLS]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "a.ipynb")
    for name, values in SETTINGS.items():
        file = tmp_path / "config" / name
        file.parent.mkdir(parents=True)
        file.write_text(json.dumps(values))
    folders = {f"JUPYTER_{each.upper()}_DIR": each for each in ("config", "data", "runtime")}
    env = {name: str(tmp_path / each) for name, each in {**folders, "IPYTHONDIR": "ipy"}.items()}
    port, token = free_port("127.0.0.1"), secrets.token_hex()
    flags = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"),
        f"--ServerApp.root_dir={tmp_path}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--LanguageServerManager.autodetect=False",
    ]
    with running("-m", "jupyterlab", *flags, env={**env, "JUPYTER_TOKEN": token}):
        yield f"http://127.0.0.1:{port}/doc/tree/a.ipynb?token={token}"


def run(page, index):
    cell = page.locator(".jp-CodeCell").nth(index)
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")
    return cell


@pytest.mark.skipif(
    Version(pn.__version__) < Version("1.11"), reason="an older Panel asks its CDN for stylesheets"
)
def test_a_community_kept_by_hand_is_there_in_the_next_cell(notebook, visit):
    screen = visit(notebook, size=(1440, 1200))
    page = screen.page
    page.get_by_text(re.compile(r"Python 3.* \| Idle")).wait_for()
    run(page, 0)
    screen.until("drawn.blocks.length === 2")
    expect(page.locator("#scatters .bk-Figure")).to_have_count(2)

    # Key by key: to JupyterLab, "b" could mean a new cell.
    page.get_by_label("Find a node").press_sequentially("ber")
    expect(page.get_by_role("group", name="Nodes").locator(".found")).to_have_text(["berries"])
    page.keyboard.press("Enter")
    screen.button("as terminal").click()
    screen.until("drawn.subject === 'path'")
    screen.slide(0)
    page.get_by_role("button", name="Keep").click()
    expect(screen.status).to_contain_text("3 communities")
    expect(page.locator(".jp-CodeCell")).to_have_count(len(CELLS))
    expect(run(page, 1).locator(".jp-OutputArea")).to_contain_text("first: kept True")

    run(page, 2)
    expect(page.get_by_role("tab", name="Selected")).to_have_attribute("aria-selected", "true")
    page.evaluate("void Bokeh.documents.reverse()")  # the first is the extension's, and empty
    screen.until_points("selected points", "data.position[0] === 1")
    x, y = (screen.points("harvest points", each)[0] for each in ("size", "conductance"))
    screen.title.scroll_into_view_if_needed()
    screen.click_point("conductance", x, y)
    screen.until_points("selected points", "data.position[0] === 0")

    run(page, 0)  # this also clears the output that brought Panel's scripts
    expect(screen.status).to_contain_text("2 communities")
    screen.until("drawn.blocks.length === 2")
    assert not page.locator("[data-mime-type='application/vnd.jupyter.stderr']").all_inner_texts()
