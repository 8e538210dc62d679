"""Real JupyterLab, in headless Chromium, on a server of the test's own."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

pytestmark = pytest.mark.skipif(
    not shutil.which("chromium"), reason="chromium is not installed"
)
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def lab(jupyter, tmp_path_factory):
    """Returns a function that opens a notebook of one cell, runs it, and returns the page."""
    home, token = tmp_path_factory.mktemp("lab"), secrets.token_hex()
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
    ]
    command += [
        f"--IdentityProvider.token={token}",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
    ]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    env = os.environ | {
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_RUNTIME_DIR": str(home / "run"),
    }
    server = subprocess.Popen(command, cwd=home, env=env)
    try:
        while not list(home.glob("run/jpserver-*-open.html")):
            assert server.poll() is None
            time.sleep(0.1)
        url = json.loads(next(home.glob("run/jpserver-*.json")).read_text())["url"]
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))

            def run(kernel, code):
                notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
                notebook.metadata.kernelspec = {"name": kernel, "display_name": kernel}
                nbformat.write(notebook, home / f"{kernel}.ipynb")
                page = browser.new_page(viewport={"width": 1200, "height": 1000})
                page.goto(f"{url}lab/workspaces/{kernel}/tree/{kernel}.ipynb?token={token}")
                page.set_default_timeout(60_000)
                # Running a cell before the kernel is connected would open a dialog instead.
                expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
                page.locator(".jp-Cell .cm-content").first.click()
                page.keyboard.press("Control+Enter")
                return page

            yield run
    finally:
        server.terminate()
        server.wait(30)


def test_a_go_cell_solves_a_graph(lab):
    page = lab(
        "mincover",
        'import ("mincover/core"; "mincover/core/graph")\n'
        "g, _ := graph.FromEdges(ctx, 3, []int32{0, 1, 1, 2})\n"
        "core.Solve(ctx, g, core.Options{})",
    )
    expect(page.locator(".jp-OutputArea-output")).to_contain_text("Vertex coveroptimal")


def test_the_explorer_finds_applies_and_undoes_a_swap(lab):
    page = lab(
        "python3",
        'import mincover as mc\nmc.explore([("a", "<b>b</b>"), ("<b>b</b>", "c")], ["a", "c"])',
    )
    explorer = page.locator(".mc-explorer")
    for button, summary, leaving in (
        ("Find swap", "cover 2", 2),
        ("Apply", "cover 1", 0),
        ("Undo", "cover 2", 2),
    ):
        explorer.get_by_role("button", name=button).click()
        expect(explorer.locator("circle.mc-leave")).to_have_count(leaving)
        expect(explorer.locator(".mc-summary")).to_contain_text(summary)
    explorer.locator("circle.mc-enter").click()
    expect(explorer.get_by_role("status")).to_contain_text("<b>b</b>: degree 2")
