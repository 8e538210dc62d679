import json
import re
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

TOUR = Path(__file__).parents[1] / "gophernotes" / "tour.ipynb"


def cards(notebook):
    """The HTML of the outputs, less the times."""
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    return [
        re.sub(r">[\d.e+]+ m?s<", "><", data["text/html"])
        for data in shown
        if "text/html" in data
    ]


def run(notebook, kernel):
    return NotebookClient(notebook, kernel_name=kernel, timeout=280).execute(cwd=TOUR.parent)


@pytest.fixture(scope="module")
def ours(jupyter):
    """The tour's cards on our own kernel."""
    notebook = nbformat.read(TOUR, 4)
    for cell in notebook.cells:
        cell.source = cell.source.replace('"../../', '"mincover/')
    return cards(run(notebook, "mincover"))


def test_the_tour_shows_on_our_kernel_what_it_has_stored(ours):
    def titles(shown):
        return [re.search("<b>(.*?)</b>", card)[1] for card in shown]

    assert (
        titles(ours)
        == titles(cards(nbformat.read(TOUR, 4)))
        == ["Graph", "Vertex cover", "Reduction", "3-swap"]
    )


@pytest.mark.skipif(not shutil.which("gophernotes"), reason="gophernotes is not on the PATH")
def test_gophernotes_shows_the_same_cards_and_survives_a_nil_swap(jupyter, ours):
    spec = {
        "argv": ["gophernotes", "{connection_file}"],
        "display_name": "Go",
        "env": {"GODEBUG": "gotypesalias=0"},
    }
    (jupyter / "kernels" / "gophernotes").mkdir()
    (jupyter / "kernels" / "gophernotes" / "kernel.json").write_text(json.dumps(spec))
    notebook = nbformat.read(TOUR, 4)
    notebook.cells.append(nbformat.v4.new_code_cell("n.Find(ctx, 1)"))
    assert cards(run(notebook, "gophernotes")) == [*ours, "&lt;nil&gt;"]
