"""Photographs the explorer in JupyterLab, on a server of its own. It needs Chromium."""

import contextlib
import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

PICTURE = Path(__file__).parents[1] / "img/explorer.png"
CELLS = [
    "import networkx as nx\nimport mincover as mc\n\nG = nx.karate_club_graph()\nmc.solve(G)",
    "mc.explore(G, k=7)",
]
PATIENCE = 120_000  # milliseconds


def notebook() -> str:
    cells: list[dict[str, object]] = [
        {"cell_type": "code", "source": code, "metadata": {}, "outputs": [], "execution_count": None} for code in CELLS
    ]
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    return json.dumps({"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 4})


@contextlib.contextmanager
def served(home: Path) -> Iterator[str]:
    """Yields the address of the notebook."""
    (home / "explorer.ipynb").write_text(notebook())
    token = secrets.token_hex()
    flags = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    folders = {"JUPYTER_CONFIG_DIR": str(home / "config"), "JUPYTER_RUNTIME_DIR": str(home / "run")}
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *flags], cwd=home, env=os.environ | folders) as server:
        try:
            while not list(home.glob("run/jpserver-*-open.html")):
                if server.poll() is not None:
                    raise SystemExit("JupyterLab did not start")
                time.sleep(0.1)
            url = json.loads(next(home.glob("run/jpserver-*.json")).read_text())["url"]
            yield f"{url}lab/tree/explorer.ipynb?token={token}"
        finally:
            server.terminate()


def main() -> None:
    expect.set_options(timeout=PATIENCE)
    with tempfile.TemporaryDirectory() as home, served(Path(home)) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 1300})
        page.set_default_timeout(PATIENCE)
        page.goto(address)
        expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
        page.locator(".jp-Cell .cm-content").first.click()
        for _ in CELLS:
            page.keyboard.press("Shift+Enter")
        explorer = page.locator(".mc-explorer")
        explorer.get_by_role("button", name="Find swap").click()
        expect(explorer.locator("circle.mc-enter").first).to_be_visible()
        page.wait_for_timeout(1000)  # for the colours to settle
        top, bottom = page.locator(".jp-InputArea-editor").first.bounding_box(), explorer.bounding_box()
        assert top and bottom
        top["height"] = bottom["y"] + bottom["height"] - top["y"] + 1
        page.screenshot(path=PICTURE, clip=top)


if __name__ == "__main__":
    main()
