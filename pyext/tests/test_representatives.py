"""Who stands for whom, against a plain reference."""

import copy
import io
import json
import pickle
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import mincover as mc
from mincover import _representatives
from mincover._outputs import answers

DATA = Path(__file__).with_name("data")

# Thresholds, with a number that is the higher the closer a score is, or None if the score does not pass.
DIRECTIONS = [
    ({"above": 0.1}, lambda x: x if x > 0.1 else None),
    ({"below": 0.1}, lambda x: -x if x < 0.1 else None),
    ({"above": 0.3, "absolute": True}, lambda x: abs(x) if abs(x) > 0.3 else None),
    ({"below": 0.6, "absolute": True}, lambda x: -abs(x) if abs(x) < 0.6 else None),
    ({"above": -np.inf, "below": 0.1}, lambda x: -x if x < 0.1 else None),
]


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(_representatives, "_BLOCK", 7)


def as_dict(series):
    return {node: None if other is pd.NA else other for node, other in series.items()}


def check(graph, edges, rng):
    """Solve in a random way, and compare. Each edge is two labels and a closeness, which is None if it is no edge."""
    labels = graph.labels.tolist()
    weights = rng.integers(1, 4, graph.n) if rng.random() < 0.5 else None
    barred = [label for label in labels if rng.random() < 0.15]
    if rng.random() < 0.5:
        result = mc.solve(graph, weight=weights, include=barred, threads=1)
        kept = set(labels) - set(result)
    else:
        result = mc.independent_set(graph, weight=weights, exclude=barred, threads=1)
        kept = set(result)
    merit = {label: (0 if weights is None else weights[v], -v) for v, label in enumerate(labels)}
    arcs = [(u, v, near) for a, b, near in edges if near is not None for u, v in ((a, b), (b, a))]
    expected = {}
    for label in labels:
        offers = [(near, merit[v], v) for u, v, near in arcs if u == label and v in kept]
        expected[label] = label if label in kept else max(offers)[-1] if offers else None
    assert list(as_dict(result.representatives()).items()) == list(expected.items())
    assert as_dict(pickle.loads(pickle.dumps(result)).representatives()) == expected


def derived(graph, rng):
    """The same edges, by one of the ways from a Graph to another."""
    labels = graph.labels.tolist()
    ways = [
        lambda: graph,
        lambda: pickle.loads(pickle.dumps(graph)),
        lambda: copy.deepcopy(graph),
        lambda: mc.Graph(graph, loops="ignore"),
        lambda: mc.Graph(graph, nodes=[labels[v] for v in rng.permutation(graph.n)]),
        lambda: mc.Graph(graph, nodes=["alone" if isinstance(labels[0], str) else -1, *labels]),
    ]
    return ways[rng.integers(len(ways))]()


def draw_scores(rng, size):
    return rng.integers(-4, 5, size) / 4  # with many ties


@pytest.mark.parametrize("seed", range(20))
def test_without_scores_the_heaviest_and_then_the_first_stands_in(seed):
    rng = np.random.default_rng(seed)
    ends = rng.integers(0, 15, (25, 2))
    arcs = np.concatenate([ends, ends[:, ::-1]]).T
    matrix = scipy.sparse.csr_array((np.ones(50), tuple(arcs)), shape=(16, 16))
    graph = mc.Graph(matrix if seed % 2 else ends, loops="keep")
    check(derived(graph, rng), [(u, v, 0) for u, v in ends.tolist()], rng)


@pytest.mark.parametrize("seed", range(60))
def test_the_first_score_of_a_table_says_who_is_closest(seed):
    rng = np.random.default_rng(seed)
    thresholds, closeness = DIRECTIONS[seed % len(DIRECTIONS)]
    names = np.array([f"v{v}" for v in range(12)], object) if seed % 2 else 3 * np.arange(12)
    table = pd.DataFrame(names[rng.integers(0, 12, (60, 2))], columns=["a", "b"])
    table["p"], table["r"] = rng.random(60).round(3), draw_scores(rng, 60)
    options = {"source": "a", "target": "b", "score": "r", **thresholds}
    passes = np.ones(60, bool)
    if rng.random() < 0.5:
        options |= {
            "score": ["r", "p"],
            "above": [thresholds.get("above"), 0.2],
            "below": [thresholds.get("below"), None],
        }
        passes = table.p > 0.2
    in_file = seed % 3 > 0
    graph = (
        mc.read(io.StringIO(table.to_csv(index=False)), **options) if in_file else mc.Graph.from_edges(table, **options)
    )
    rows = table[passes]
    check(derived(graph, rng), zip(rows.a, rows.b, map(closeness, rows.r), strict=True), rng)


@pytest.mark.parametrize("form", ["array", "sparse", "frame", "file", "lower", "upper", "blank half"])
@pytest.mark.parametrize("direction", range(len(DIRECTIONS) + 1))
def test_the_entries_of_a_matrix_say_who_is_closest(form, direction):
    rng = np.random.default_rng([direction, len(form)])
    thresholds, closeness = [*DIRECTIONS, ({}, lambda x: abs(x) or None)][direction]
    n, options = 10, {}
    matrix = draw_scores(rng, (n, n))  # not symmetric, so each pair has two scores
    cells = [(u, v) for u in range(n) for v in range(n)]
    given = matrix.astype(np.float32)
    if form == "sparse":
        given, cells = scipy.sparse.csr_array(matrix), [cell for cell in cells if matrix[cell]]
    elif form == "frame":
        given = pd.DataFrame(matrix)
    elif form != "array":
        cells = [(u, v) for u, v in cells if form == "file" or (u < v if form == "upper" else u > v)]
        rows = [[matrix[cell] for cell in cells if cell[0] == u] for u in range(n)]
        if form == "blank half":
            rows = np.tril(matrix, -1)
        elif form != "file":
            options = {"diagonal": False}
        given = io.StringIO("".join(" ".join(map(str, row)) + "\n" for row in rows if len(row)))
    graph = mc.Graph.from_matrix(given, **thresholds, **options)
    check(derived(graph, rng), [(u, v, closeness(matrix[u, v])) for u, v in cells], rng)


@pytest.mark.parametrize("seed", range(12))
def test_the_nearest_point_stands_in(seed):
    rng = np.random.default_rng(seed)
    if seed % 2:
        points, radius, metric = rng.integers(0, 8, (25, 2)), 3, "euclidean"
        distances = np.sqrt(((points[:, None] - points) ** 2).sum(axis=2))
    else:
        points, radius, metric = rng.uniform(55, 65, (25, 2)), 300, "haversine"
        up, along = np.radians(points).T
        cosines = np.outer(np.sin(up), np.sin(up)) + np.outer(np.cos(up), np.cos(up)) * np.cos(along[:, None] - along)
        distances = 6371.0088 * np.arccos(np.minimum(cosines, 1))
    given = io.StringIO(pd.DataFrame(points, columns=["lat", "lon"]).to_csv(index=False)) if seed % 4 == 0 else points
    graph = mc.Graph.from_points(given, radius, metric=metric)
    check(derived(graph, rng), [(u, v, -distances[u, v]) for u, v in np.argwhere(distances <= radius).tolist()], rng)


def path(**thresholds):
    """The path a - b - c, whose second edge has the higher score."""
    return mc.Graph.from_edges({"u": ["a", "b"], "v": ["b", "c"], "r": [1e-300, 1e-200]}, score="r", **thresholds)


def test_between_two_thresholds_the_caller_says_which_score_is_closest():
    result = mc.independent_set(path(above=0, below=1))
    with pytest.warns(UserWarning, match='closest="lowest" for distances'):
        assert result.representatives()["b"] == "c"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert [result.representatives(closest=way)["b"] for way in ("highest", "lowest")] == ["c", "a"]
    with pytest.raises(ValueError, match="closest must be one of highest, lowest, not 'near'"):
        result.representatives(closest="near")


def test_a_clique_has_none():
    with pytest.raises(ValueError, match="a clique has no representatives"):
        mc.clique([(0, 1)]).representatives()


def test_labels_keep_their_type_beside_a_missing_one():
    big = 2**62 + 1
    chosen = mc.solve([(big, 1), (1, 2), (5, 5)]).representatives()
    assert (chosen.dtype, as_dict(chosen)) == ("Int64", {1: 2, 2: 2, 5: None, big: big})
    assert (chosen.name, chosen.index.name) == ("representative", "node")
    assert mc.independent_set([(("f", 1), ("f", 2))], include=[("f", 2)]).representatives()[("f", 1)] == ("f", 2)
    assert mc.solve(mc.Graph()).representatives().empty


def test_a_result_that_was_pickled_without_its_graph_takes_it_again():
    graph = mc.Graph(path(above=0), nodes=["a", "b", "c", *map(str, range(10_000))])
    result = pickle.loads(pickle.dumps(mc.independent_set(graph)))
    with pytest.raises(ValueError, match=r"representatives\(graph=...\)"):
        result.representatives()
    assert result.representatives(graph=mc.Graph(graph, nodes=graph.labels[::-1]))["b"] == "c"
    with pytest.raises(ValueError, match="the graph has 3 vertices, but this is an answer for 10003"):
        result.representatives(graph=path(above=0))
    with pytest.raises(ValueError, match="had no vertex 'x'"):
        mc.solve([("a", "b")]).representatives(graph=[("a", "x")])


def test_stored_scores_open():
    result = pickle.loads((DATA / "version-4-scores.pickle").read_bytes())
    assert result.representatives().to_dict() == {"a": "a", "b": "c", "c": "c"}


def test_an_older_pickle_tells_that_its_scores_are_lost():
    graph = pickle.loads((DATA / "version-3-reading.pickle").read_bytes())
    for again in (graph, pickle.loads(pickle.dumps(graph)), mc.Graph(graph, nodes=graph.labels[::-1])):
        with pytest.warns(UserWarning, match="kept no scores"):
            assert mc.independent_set(again).representatives().notna().all()


@pytest.mark.filterwarnings("error")
def test_an_older_pickle_of_a_plain_table_has_lost_nothing():
    state = mc.read(io.StringIO("source,target\na,b\nb,c\n")).__getstate__() | {"version": 3}
    del state["scores"], state["scores_lost"]
    graph = mc.Graph.__new__(mc.Graph)
    graph.__setstate__(state)
    assert mc.independent_set(graph).representatives()["b"] == "a"


def test_other_graphs_keep_no_scores():
    graphs = [mc.Graph([(0, 1, 0.5), (1, 2, 0.7)]), mc.Graph.from_matrix(1 - np.eye(3))]
    assert [graph.__getstate__()["scores"] for graph in graphs] == [None, None]


def written(tmp_path, name, graph):
    answers.write_representatives(str(tmp_path / name), graph, mc.independent_set(graph))
    return tmp_path / name


def test_representatives_are_written_as_a_table_whose_text_stays_text(tmp_path):
    graph = mc.Graph([("=a", "b,c"), ("b,c", "d"), ("loop", "loop")])
    rows = [("=a", "=a"), ("b,c", "=a"), ("d", "d"), ("loop", None)]
    records = [{"node": node, "representative": other} for node, other in rows]
    assert written(tmp_path, "r.csv", graph).read_text() == "node,representative\n'=a,'=a\n\"b,c\",'=a\nd,d\nloop,\n"
    assert written(tmp_path, "r.txt", graph).read_text().startswith("node\trepresentative\n'=a\t'=a\n")
    assert json.loads(written(tmp_path, "r.json", graph).read_text()) == records
    assert (
        pytest.importorskip("pyarrow.parquet").read_table(written(tmp_path, "r.parquet", graph)).to_pylist() == records
    )
    sheet = pytest.importorskip("openpyxl").load_workbook(written(tmp_path, "r.xlsx", graph)).active
    assert (list(sheet.values)[1:], sheet["B2"].data_type) == (rows, "s")


def test_labels_of_several_columns_are_written_in_as_many(tmp_path):
    table = io.StringIO("F1,I1,F2,I2\nf,1,f,2\nf,2,g,1\nh,1,h,1\n")
    graph = mc.read(table, source=["F1", "I1"], target=["F2", "I2"])
    lines = written(tmp_path, "r.csv", graph).read_text().splitlines()
    assert lines == ["node_1,node_2,representative_1,representative_2", "f,1,f,1", "f,2,f,1", "g,1,g,1", "h,1,,"]
