"""Draws the README's picture, and those that the manual's examples make."""

import os
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
from matplotlib.figure import Figure

import mincover as mc
from mincover._display.plots import CHOSEN, OTHER

from . import examples

DOCS = Path(__file__).parents[1]
ILLUSTRATED = ["tutorial.md", "guides/thin-points.md"]
DOTS_PER_INCH = 110

PLACES = {
    "a": (0.0, 1.7), "b": (0.0, 0.3), "c": (0.9, 1.0), "d": (2.0, 1.7), "e": (2.0, 0.3),
    "f": (3.1, 1.0), "g": (4.0, 1.8), "h": (4.1, 0.9), "i": (3.7, 0.0),
}  # fmt: skip
EDGES = ["ac", "bc", "cd", "ce", "de", "df", "ef", "fg", "fh", "fi"]


def three_problems() -> Figure:
    graph = nx.Graph([tuple(edge) for edge in EDGES])
    answers = {
        "Vertex cover: {} touch every edge": mc.solve(graph),
        "Independent set: {} share no edge": mc.independent_set(graph),
        "Clique: {} are all linked": mc.clique(graph),
    }
    figure, panels = plt.subplots(1, len(answers), figsize=(9.6, 2.1), layout="constrained")
    for panel, (title, answer) in zip(panels, answers.items(), strict=True):
        colours = [CHOSEN if vertex in answer else OTHER for vertex in graph]
        nx.draw(graph, PLACES, panel, node_color=colours, node_size=260, edge_color="grey", width=1.5)
        panel.set_title(title.format(answer.size))
        panel.margins(0.08)
    return figure


def main() -> None:
    plt.switch_backend("Agg")
    three_problems().savefig(DOCS / "img/problems.png", dpi=DOTS_PER_INCH)
    plt.close("all")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for page in ILLUSTRATED:
            for file, figure in examples.run(DOCS / page):
                figure.savefig(file, dpi=DOTS_PER_INCH, bbox_inches="tight")


if __name__ == "__main__":
    main()
