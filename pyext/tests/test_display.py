import matplotlib.pyplot as plt
import networkx as nx
import pytest

import mincover as mc

HOSTILE = "<img src=x onerror=alert(1)>$\\bad{$"


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_labels_stay_text():
    g = mc.Graph([("a", HOSTILE), (HOSTILE, "b")])
    for shown in (g, mc.solve(g), mc.Neighborhood(g, ["a", "b"]).find(3)):
        assert "&lt;img" in shown._repr_html_() and "<img" not in shown._repr_html_()
    ax = mc.solve(g).draw()
    ax.figure.canvas.draw()
    assert HOSTILE in [text.get_text() for text in ax.texts]


def test_a_large_graph_is_drawn_in_part(hard):
    r = mc.solve(hard, time_limit=0.05)
    assert "(40 shown)" in r.draw(around=7, max_nodes=40).get_title()
    assert [line.get_ydata()[-1] for line in r.plot().lines] == [r.size, r.bound]


def test_compare_gives_a_row_and_a_line_for_each_run(hard):
    table = mc.compare(hard, methods=["auto", "fastvc"], seeds=[1, 2], time_limit=0.05)
    assert table[["method", "seed"]].values.tolist() == [["auto", 1], ["auto", 2], ["fastvc", 1], ["fastvc", 2]]
    assert len(plt.gca().lines) == 4


def test_the_explorer_finds_applies_and_undoes():
    w = mc.explore(nx.path_graph("abcde"), ["a", "c", "e"], k=3)
    w.act({"action": "find"})
    assert w.swap is None and "3-optimal" in w.scene["message"]
    w.k = 5
    w.act({"action": "find"})
    assert [node["role"] for node in w.scene["nodes"]] == ["leave", "enter", "leave", "enter", "leave"]
    w.act({"action": "apply"})
    w.act({"action": "select", "vertex": 1})
    assert w.cover.tolist() == ["b", "d"] and w.selected == "b" and "loss 2" in w.scene["message"]
    w.act({"action": "undo"})
    assert w.neighborhood.size == 3


def test_the_explorer_steps_through_the_reductions():
    w = mc.explore(nx.karate_club_graph())
    w.act({"action": "rules"})
    sizes = [w.reduction.graph.n]
    while w.scene["can"]["next"]:
        w.act({"action": "next"})
        sizes.append(w.reduction.graph.n)
    assert sizes == sorted(set(sizes), reverse=True) and (sizes[0], sizes[-1], w.reduction.offset) == (34, 0, 14)
    w.act({"action": "back"})
    assert w.reduction.graph.n == sizes[-2]


def test_the_explorer_has_a_swap_to_find_and_tells_what_it_leaves_out():
    w = mc.explore(nx.les_miserables_graph())
    w.act({"action": "find"})
    assert w.swap is not None
    w.act({"action": "rules"})
    w.act({"action": "next"})
    assert "one neighbour" in w.scene["message"] and len(w.scene["edges"]) == 254
    assert "900 of the 1,225 edges" in mc.explore(nx.complete_graph(50)).scene["message"]


def test_the_vertex_drawn_around_is_marked():
    ax = mc.solve([("a", HOSTILE), (HOSTILE, "b")]).draw(around=HOSTILE)
    ax.figure.canvas.draw()
    assert ax.get_legend().get_texts()[-1].get_text().strip() == HOSTILE
