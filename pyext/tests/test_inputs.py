import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
import rustworkx
import scipy.sparse

import mincover as mc

NAMED = {"to": ["b", "c", "b"], "note": [1, 2, 3], "from": ["a", "b", "d"]}
PAIRS = [(10, 20), (20, 30), (40, 20)]


def rustworkx_with_a_gap():
    graph = rustworkx.generators.star_graph(5)
    graph.remove_node(1)
    return graph


@pytest.mark.parametrize(
    ("graph", "centre"),
    [
        (nx.MultiDiGraph(PAIRS * 2), 20),
        (nx.Graph([((0, 1), "x"), ((0, 1), frozenset([2])), ((0, 1), 2**70)]), (0, 1)),
        (igraph.Graph.TupleList(zip(NAMED["from"], NAMED["to"], strict=True)), "b"),
        (igraph.Graph.Star(4, center=2), 2),
        (rustworkx_with_a_gap(), 0),
        *[(table(NAMED), "b") for table in (pd.DataFrame, polars.DataFrame, polars.LazyFrame, pyarrow.table)],
        (pd.DataFrame(NAMED, dtype="category"), "b"),
        (pd.DataFrame(PAIRS, dtype="Int64"), 20),
        (pd.DataFrame({"a": [1, 2, 3], "b": ["x"] * 3}), "x"),
        *[(np.array(PAIRS, dtype), 20) for dtype in (np.uint8, np.int64, float)],
        (np.array(PAIRS) * -(2**40), -20 * 2**40),
        (np.array(PAIRS).astype(str), "20"),
        (iter(PAIRS), 20),
        ({20: [10, 30, 40], 10: []}, 20),
        *[(nx.to_scipy_sparse_array(nx.star_graph(3), format=f), 0) for f in ("csr", "csc", "coo", "lil", "dok")],
    ],
)
def test_a_star_of_any_kind_gives_its_centre_as_a_plain_label(graph, centre):
    g = mc.Graph(graph)
    (found,) = mc.solve(g)
    assert (g.n, g.m, found, type(found)) == (4, 3, centre, type(centre))


@pytest.mark.parametrize("dtype", [np.int32, np.int64])
def test_mapped_read_only_arrays_are_borrowed(dtype, tmp_path):
    matrix = nx.to_scipy_sparse_array(nx.karate_club_graph())
    for name in ("indptr", "indices"):
        np.save(tmp_path / name, getattr(matrix, name).astype(dtype))
    indptr, indices = (np.load(tmp_path / f"{name}.npy", mmap_mode="r") for name in ("indptr", "indices"))
    g = mc.Graph.from_csr(indptr, indices, copy=False)
    assert g.zero_copy and np.shares_memory(g._contents.rows.indices, indices) and mc.solve(g).size == 14


@pytest.mark.parametrize(
    ("indptr", "indices", "reason"),
    [
        ([0, 1, 1], np.array([1]), "not symmetric"),
        ([0, 2, 4], np.array([1, 1, 0, 0]), "repeats"),
        ([0, 1, 2], np.array([1, 0], np.int16), "dtype"),
        ([0, 1, 2], np.array([1, 0], ">i4"), "byte order"),
        ([0, 1, 2], np.array([1, 9, 0])[::2], "contiguous"),
    ],
)
def test_arrays_that_need_mending_are_copied_or_refused(indptr, indices, reason):
    before = indices.copy()
    g = mc.Graph.from_csr(np.array(indptr), indices)
    assert (g.m, g.zero_copy) == (1, False) and (indices == before).all() and indices.flags.writeable
    with pytest.raises(ValueError, match=reason):
        mc.Graph.from_csr(np.array(indptr), indices, copy=False)


@pytest.mark.filterwarnings("ignore:the matrix stores")
def test_every_stored_entry_is_an_edge_and_the_diagonal_can_be_ignored():
    matrix = scipy.sparse.csr_array(([0.0, 0.0, 1.0], [1, 0, 2], [0, 1, 2, 3]))
    assert mc.solve(matrix).size == 2
    g = mc.Graph(matrix, loops="ignore")
    assert (mc.solve(g).size, g.zero_copy, g.to_scipy().nnz, len(g.to_networkx().edges)) == (1, True, 2, 1)


def test_weights_by_attribute_label_or_position():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, costs := {"c": 1, "b": 5, "a": 2}, "cost")
    for weight in ("cost", costs, pd.Series(costs), [2, 5, 1], np.array([2, 5, 1], np.uint8)):
        r = mc.solve(graph, weight=weight)
        assert (list(r), r.weight, type(r.weight)) == (["a", "c"], 3, int)
    carried = mc.Graph(graph, weights="cost")
    assert (mc.solve(carried, weight=True).weight, mc.solve(carried).weight) == (3, 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mc.Graph.from_csr([0, 2, 1], [1]), "indptr decreases at position 2"),
        (lambda: mc.Graph.from_csr([0, 1, 2], [1, 2**62]), r"indices\[1\] = 4611686018427387904"),
        (lambda: mc.Graph.from_csr([], []), "indptr is empty"),
        (lambda: mc.Graph.from_csr([0, 0, 0], [], labels="aa"), "'a' is given to more than one"),
        (lambda: mc.Graph.from_csr([0, 0, 0], [], labels=[1]), "1 labels for 2"),
        (lambda: mc.Graph([(1, 2), (float("nan"), 1)]), "edge 1 is missing: nan"),
        (lambda: mc.Graph(np.array([[1, 2], [3, np.nan]])), "edge 1 is missing"),
        (lambda: mc.Graph(polars.DataFrame({"a": ["x", None], "b": ["y", "z"]})), "edge 1 is missing"),
        (lambda: mc.Graph(nx.Graph([(1, float("nan"))])), "vertex 1 is missing"),
        (lambda: mc.Graph([(1, 2), (1, 2, 3)]), "edge 1 must be a pair"),
        (lambda: mc.Graph(["ab"]), "edge 0 must be a pair"),
        (lambda: mc.Graph(np.ones((9, 4))), "no adjacency matrix"),
        (lambda: mc.Graph(scipy.sparse.csr_array((2, 3))), "square"),
        (lambda: mc.Graph(pd.DataFrame({"a": [1], "b": [2], "c": [3]})), "source=..., target=..."),
        (lambda: mc.Graph.from_edges(pd.DataFrame(NAMED), "from", "x"), "no column 'x'"),
        (lambda: mc.solve(PAIRS, weight={10: 1}), "no weight for vertex 20"),
        (lambda: mc.solve(PAIRS, weight=[1, np.inf, 1, 1]), "vertex 20 is inf"),
        (lambda: mc.solve(PAIRS, weight=[1, 2**53 + 1, 1, 0.5]), "vertex 20 is 9007199254740993"),
        (lambda: mc.solve(PAIRS, weight=[1, "2", 1, 1]), "vertex 20 is '2'"),
        (lambda: mc.solve(nx.Graph(PAIRS), weight="cost"), "vertex 10 has no attribute 'cost'"),
        (lambda: mc.solve(PAIRS, weight=True), "carries no vertex weights"),
        (lambda: mc.solve(PAIRS, method="fastvc", options={"k": 1}), "its options are samples"),
        (lambda: mc.solve(PAIRS, time_limit=-1), "time_limit must not be negative"),
        (lambda: mc.solve(PAIRS, time_limit=float("nan")), "time_limit must be a number"),
        (lambda: mc.solve(PAIRS, threads=0), "threads must be at least 1"),
        (lambda: mc.solve(PAIRS, include=[11]), "include holds 11"),
        (lambda: mc.solve([("a", "b")], exclude=["a", "b"]), r"edge \('a', 'b'\)"),
        (lambda: mc.solve(PAIRS, initial=[10]), r"edge \(20, 30\) uncovered"),
        (lambda: mc.clique(PAIRS, include=[10, 30]), r"no edge \(10, 30\)"),
        (lambda: mc.reduce(PAIRS, ["crown"]), "the rules are degree_0"),
        (lambda: mc.construct(PAIRS, "best"), "the constructions are edge_greedy"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_input_of_the_wrong_kind_is_a_type_error():
    with pytest.raises(TypeError, match="cannot make a graph from int"):
        mc.Graph(42)
    with pytest.raises(TypeError, match="indices must hold integers"):
        mc.Graph.from_csr([0, 1], [0.5])


@pytest.mark.parametrize(
    ("one", "other"), [("Sender", "Recipient"), ("user_a", "user_b"), ("FromNodeId", "ToNodeId"), ("tail", "head")]
)
def test_a_table_and_its_file_have_the_same_endpoints(tmp_path, one, other):
    table = pd.DataFrame({"topic": ["x", "y"], one: ["a", "b"], "place": ["p", "q"], other: ["b", "c"]})
    table.to_csv(tmp_path / "edges.csv", index=False)
    for graph in mc.Graph(table), mc.read(tmp_path / "edges.csv"):
        assert list(mc.solve(graph)) == ["b"]
