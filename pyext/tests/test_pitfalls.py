"""Inputs that have broken other solvers."""

import networkx as nx
import numpy as np
import pytest

import mincover as mc


def test_a_loop_puts_its_vertex_in_the_cover():
    r = mc.solve([(0, 1), (2, 2)])
    assert (r.size, 2 in r, r.optimal) == (2, True, True)


def test_a_loop_keeps_its_vertex_out_of_the_independent_set():
    assert set(mc.independent_set([(1, 2), (2, 2), (2, 3)])) == {1, 3}


@pytest.mark.parametrize(
    ("graph", "cover", "clique"), [(nx.Graph(), 0, 0), (nx.empty_graph(2000), 0, 1), (nx.path_graph(5000), 2500, 2)]
)
def test_trivial_graphs_are_proven(graph, cover, clique):
    results = [f(graph, time_limit=1000) for f in (mc.solve, mc.independent_set, mc.clique)]
    assert [(r.size, r.status) for r in results] == [(s, "optimal") for s in (cover, len(graph) - cover, clique)]


@pytest.mark.parametrize("method", ["auto", "exact", "numvc", "fastvc", "lincom", "tivc", "eavc", "kswap"])
def test_a_proof_ends_a_long_time_limit(method):
    r = mc.solve(nx.complete_graph(4), method=method, time_limit=1000)
    assert (r.size, r.optimal) == (3, True)
    assert mc.solve([], method=method).optimal


def test_float_weights_are_not_rounded():
    r = mc.solve([("a", "b"), ("b", "c")], weight={"a": 0.6, "b": 0.9, "c": 0.6})
    assert (list(r), r.weight, r.optimal) == (["b"], 0.9, True)


@pytest.mark.parametrize("light", [2**40, 2**53 - 1])
def test_large_integer_weights_are_exact(light):
    r = mc.solve([(0, 1), (2, 3), (4, 5)], weight=[light + 1, light] * 3)
    assert (list(r), r.weight, r.bound) == ([1, 3, 5], 3 * light, 3 * light)
    assert mc.reduce([(0, 1), (2, 3), (4, 5)], weight=[light + 1, light] * 3).offset == 3 * light


def test_a_heavy_centre_loses_to_its_leaves():
    star, weights = nx.star_graph(3), [10, 1, 1, 1]
    assert list(mc.solve(star, weight=weights)) == [1, 2, 3]
    with pytest.raises(ValueError, match="fastvc cannot use weights"):
        mc.solve(star, weight=weights, method="fastvc")


def test_direction_and_repeats_are_ignored():
    assert mc.solve(mc.Graph.from_csr([0, 1, 1], [1])).size == 1
    assert list(mc.solve(nx.star_graph(4).to_directed())) == [0]
    assert mc.Graph([(0, 1), (0, 1), (1, 0)]).m == 1


def test_string_labels_do_not_depend_on_the_hash_seed(python):
    program = "import mincover as mc; print(list(mc.solve({(f'v{i}', f'v{(i * 7 + 1) % 60}') for i in range(60)})))"
    assert python(program, PYTHONHASHSEED="1") == python(program, PYTHONHASHSEED="2")


def test_a_sparse_random_graph_is_proven():
    assert mc.solve(nx.gnm_random_graph(15_000, 21_000, seed=1)).optimal


def test_a_clique_in_a_large_sparse_graph():
    planted = [(u, v) for u in range(0, 12_000, 1000) for v in range(0, u, 1000)]
    r = mc.clique(np.vstack([np.random.default_rng(0).integers(0, 100_000, (400_000, 2)), planted]))
    assert (list(r), r.optimal) == (list(range(0, 12_000, 1000)), True)


def test_reading_what_is_no_file_says_how_to_pass_it():
    with pytest.raises(TypeError, match="not ndarray. For data in memory use Graph"):
        mc.read(np.zeros((3, 2), int))
