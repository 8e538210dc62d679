import networkx as nx
import pytest

import mincover as mc


def test_find_apply_and_undo():
    n = mc.Neighborhood([("a", "b"), ("b", "c"), ("z", "z")], ["a", "c", "z"])
    assert n.scores().loss.to_dict() == {"a": 1, "b": 0, "c": 1, "z": 1}
    swap = n.find(4)
    assert n.find(1) is None and swap == mc.Swap(("a", "c"), ("b",))
    n.apply(swap)
    assert n.cover.tolist() == ["b", "z"] and n.history[["k", "size"]].values.tolist() == [[3, 2]]
    with pytest.raises(ValueError, match="removes 'a', which is not in the cover"):
        n.apply(swap)
    with pytest.raises(ValueError, match=r"leaves the edge \('a', 'b'\) uncovered"):
        n.apply(mc.Swap(("b",), ()))
    assert n.undo() == swap and n.size == 3 and n.history.empty


def test_swaps_lists_each_once_across_pages():
    n = mc.Neighborhood(nx.star_graph(30), range(1, 31))
    assert len(set(swaps := list(n.swaps(3)))) == len(swaps) == 30 * 29 // 2
    assert list(n.swaps(2)) == []


def test_climbing_ends_at_a_local_optimum(hard):
    n = mc.Neighborhood(hard, mc.construct(hard, "trivial"))
    assert n.climb(5) == hard.n - n.size == len(n.history)
    assert n.find(5) is None and mc.is_cover(hard, n.cover)


def test_losses_count_the_edges_that_one_vertex_covers_alone():
    graph = nx.gnm_random_graph(60, 150, seed=1)
    graph.add_edges_from((v, v) for v in range(0, 60, 7))
    n = mc.Neighborhood(graph, graph)
    n.climb(3)
    cover = set(n.cover.tolist())
    alone = {v: sum(u == v or u not in cover for u in graph[v]) for v in graph}
    assert n.scores().loss.to_dict() == alone and len(cover) < 60


def test_running_out_of_time_is_never_no_swap(hard):
    n = mc.Neighborhood(hard, mc.solve(hard, time_limit=0.2))
    with pytest.raises(TimeoutError):
        n.climb(201, time_limit=0.05)
    with pytest.raises(TimeoutError):
        n.find(201, time_limit=0)
    with pytest.raises(TimeoutError):
        list(n.swaps(201, time_limit=0.05))
