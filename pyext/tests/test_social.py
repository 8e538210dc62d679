"""Social data as people export it: two kinds of vertex, missing ends, parts, and what only looks like edges."""

import gzip
import io
import warnings
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

import mincover as mc
from mincover._cli import main

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PATH = {frozenset(edge) for edge in [(1, 2), (2, 3), (3, 4)]}
MEMBERS = pd.DataFrame({"member": [1, 1, 2, 10], "club": [1, 2, 2, 2]})
INCIDENCE = np.array([[1, 1], [0, 1], [0, 1]])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def text(lines):
    return io.StringIO(lines.replace("/", "\n") + "\n")


def edges(graph):
    return {frozenset(edge) for edge in graph.to_networkx().edges}


class Stream:
    """A table that only has Arrow's stream, as a relation of DuckDB's does."""

    def __init__(self, columns):
        self.table = pa.table(columns)

    def __arrow_c_stream__(self, requested_schema=None):
        return self.table.__arrow_c_stream__(requested_schema)


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        ("# left,right/1,2/2,3/3,4", {}),
        ("source,target/1,2/source,target/2,3/source,target/3,4", {}),
        ("wer,wen/1,2/wer,wen/2,3/3,4", {"header": True}),
        ("1::2::5/2::3::4/3::4::5/1::2::3", {}),
        ("1::2/2::3/3::4", {"delimiter": "::"}),
        ("u v/1 2/2 3/3 4", {}),
        ("user_id,friend_id,day/1,2,1/2,3,1/3,4,2", {}),
        ("Person.id|Person.id|since/1|2|2010-01-01/2|3|2010-01-02/3|4|2010-01-02", {}),
        ("pupil,pick1,pick2/2,1,3/4,3,", {"format": "adjlist"}),
        ("Class 4b/pupil,pick1,pick2,/2,1,3,/4,3,,/1,2,,", {"format": "adjlist"}),
        ("a,b,c/2,1,3/4,3,", {"format": "adjlist", "header": True}),
        ("source,target/1,2/2,3/3,4/4,/,1", {"missing": "ignore"}),
        ("1 2/2 3/3 4/4 -1/1 -1", {"missing": "ignore"}),
    ],
)
def test_an_export_of_a_path_is_read_in_silence(lines, options):
    assert edges(mc.read(text(lines), **options)) == PATH


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (text(":START_ID(Person),:END_ID(Club)/1,2/2,3"), "number different things"),
        (text("id,friend1,friend2/31,35,33/32,33,34/33,34,31/34,31,32/35,32,31"), "holds vertices too"),
        (text("1 2 3/0 2 3 4/0 1/0 1 4 5 2/1 3/3 0 1".replace(" ", "\t")), "holds vertices too"),
        (text("source,target/a,\"['b', 'c']\"/b,\"['c']\""), "several things"),
        ({"a": [("b", 0.5), ("c", 0.2)], "b": [("c", 0.1)]}, "several things"),
        (text("star_name,film_title,hero_name/A,Up,Cal/B,Rio,Rio/C,Up,Sam/D,Jaws,Sam/E,Big,Jo/F,It,Al"), "labels too"),
        ({"p": [1, 2, 1], "q": [2, 3, 3]}, "may head columns"),
        ({(1, 2): {}, (2, 3): {}}, "pass list"),
        (np.array([[0, 1, 2], [1, 2, 3], [2, 3, 0], [3, 0, 1], [4, 0, 2]]), "read as the endpoints, but"),
        (pd.DataFrame({"source": [1.3e17, 2.6e17], "target": [2.6e17, 3.9e17]}), "rounded"),
    ],
)
def test_what_only_looks_like_edges_is_warned_of(given, words):
    with pytest.warns(UserWarning, match=words) as caught:
        mc.Graph(given)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (pd.DataFrame({"source": ["a", "b"], "target": [["b", "c"], ["c"]]}), "explode"),
        (pd.DataFrame(np.eye(3, dtype=int), index=[*"abc"], columns=[*"xyz"]), "two_mode=True"),
        (type("DataFrame", (), {"__module__": "pyspark.sql"})(), r"\.toArrow\(\)"),
    ],
)
def test_what_has_no_one_reading_is_refused(given, words):
    with pytest.raises((ValueError, TypeError), match=words):
        mc.Graph(given)


def test_records_of_two_data_sets_are_not_merged_in_silence():
    lines = "p,source_dataset_l,unique_id_l,source_dataset_r,unique_id_r/0.9,crm,1,web,2/0.9,crm,2,web,3"
    for named in ({}, {"source": "unique_id_l", "target": "unique_id_r"}):
        with pytest.warns(UserWarning, match="more than one family, sample or data set"):
            mc.read(text(lines), score="p", above=0.5, **named)


def test_borrowed_arrays_and_updates_are_checked_too():
    with pytest.warns(UserWarning, match="pair with themselves"):
        mc.Graph.from_csr([0, 2, 4], [0, 1, 0, 1])
    assert mc.Graph.from_csr([0, 2, 4], [0, 1, 0, 1], loops="ignore").m == 1
    with pytest.warns(UserWarning, match="look alike"):
        mc.Dynamic([(1, 2), (2, 3)]).update(add_edges=[("2", "3")])
    assert len(mc.Dynamic([(1, 2)]).update(add_nodes=["2", "3"], add_edges=[("2", "3")]).entered) == 1


def test_long_ids_are_integers_with_any_options():
    first = 1_234_567_890_123_456_789
    lines, nodes = (
        f"src,dst,r/{first},{first + 1},1/{first + 1},{first + 2},1",
        "/".join(str(first + v) for v in range(4)),
    )
    for options in ({}, {"score": "r", "above": 0}, {"nodes": text(nodes)}):
        assert mc.read(text(lines), **options).labels.tolist()[:3] == [first, first + 1, first + 2]


def test_scores_in_memory_that_are_text_are_read_as_in_a_file():
    table = pd.DataFrame({"source": [1, 2, 3, 1], "target": [2, 3, 4, 4], "r": ["0,9", "0,8", "1", "0,1"]})
    assert edges(mc.Graph.from_edges(table, score="r", above=0.5)) == PATH
    with pytest.raises(ValueError, match="'high', which is no number"):
        mc.Graph.from_edges(table.replace("1", "high"), score="r", above=0.5)


def test_bars_stay_within_labels_under_a_threshold():
    graph = mc.read(text("a\tb\tr/x|1|p\ty|2|q\t0.9/y|2|q\tz|3|r\t0.1"), score="r", above=0.5)
    assert graph.labels.tolist() == ["x|1|p", "y|2|q", "z|3|r"]


@pytest.mark.parametrize("wrap", [pd.DataFrame, pl.from_pandas, lambda frame: io.StringIO(frame.to_csv(index=False))])
def test_two_modes_keep_equal_ids_apart(wrap):
    graph = mc.Graph(wrap(MEMBERS), two_mode=True)
    assert graph.labels.tolist() == [("member", 1), ("member", 2), ("member", 10), ("club", 1), ("club", 2)]
    assert edges(graph) == {frozenset([("member", u), ("club", v)]) for u, v in MEMBERS.to_numpy().tolist()}
    assert mc.solve(graph).size == 2
    assert mc.Graph(wrap(MEMBERS), two_mode=False, loops="keep").n == 3


@pytest.mark.parametrize(
    "read",
    [
        lambda **options: mc.Graph([(0, 0), (0, 1), (1, 1), (2, 1)], **options),
        lambda **options: mc.Graph({0: [0, 1], 1: [1], 2: [1]}, **options),
        lambda **options: mc.Graph(scipy.sparse.csr_array(INCIDENCE), **options),
        lambda **options: mc.Graph.from_matrix(INCIDENCE, **options),
        lambda **options: mc.Graph.from_matrix(text("1,1/0,1/0,1"), **options),
        lambda **options: mc.read(text("0 0 1/1 1/2 1"), format="adjlist", **options),
    ],
)
def test_two_modes_without_names_are_left_and_right(read):
    pairs = np.argwhere(INCIDENCE).tolist()
    assert edges(read(two_mode=True)) == {frozenset([("left", u), ("right", v)]) for u, v in pairs}


@pytest.mark.parametrize("given", [nx.path_graph(3), mc.Graph([(0, 1)]), text("p edge 2 1/e 1 2")])
def test_two_modes_are_refused_where_they_would_do_nothing(given):
    with pytest.raises(ValueError, match="two_mode does not apply"):
        mc.Graph(given, two_mode=True)


def test_konect_keeps_its_own_labels():
    assert mc.read(text("% bip unweighted/1 1"), two_mode=True).labels.tolist() == ["left 1", "right 1"]


@pytest.mark.parametrize("wrap", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize("labels", [[1, 2, 3], ["a", "b", "c"]])
def test_a_row_without_an_end_leaves_its_other_end(wrap, labels):
    a, b, c = labels
    graph = mc.Graph(wrap({"source": [a, c, None], "target": [b, None, None]}), missing="ignore")
    assert (graph.labels.tolist(), graph.m, graph.reading.left_out) == (labels, 1, {"missing": 2})


def test_a_batch_can_be_replayed():
    live = mc.Dynamic([(1, 2), (2, 3), (3, 4), (4, 5)])
    batch = {"remove_edges": [(1, 2)], "remove_nodes": [5], "add_edges": [(1, 4)]}
    for _ in range(2):
        live.update(**batch, missing="ignore")
        assert edges(live.graph()) == {frozenset(edge) for edge in [(2, 3), (3, 4), (1, 4)]}
    with pytest.raises(ValueError, match="to remove"):
        live.update(**batch)


def test_any_arrow_stream_is_a_table():
    graph = mc.Graph(Stream({"source": [1, 2, 3], "target": [2, 3, 4]}), nodes=Stream({"id": [4, 3, 2, 1, 9]}))
    assert (edges(graph), graph.n) == (PATH, 5)
    assert mc.Graph.from_points(Stream({"x": [0.0, 1.0], "y": [0.0, 0.0]}), 1).m == 1


@pytest.mark.parametrize(
    "column",
    [
        pa.array([1, 2, 3], pa.time64("ns")),
        pa.array([[1], [2, 3], []]),
        pa.UnionArray.from_sparse(pa.array([0, 1, 0], pa.int8()), [pa.array([1, 2, 3]), pa.array([*"abc"])]),
        pa.DictionaryArray.from_arrays([0, 1, 2], pa.array(["a", None, "a"])),
        pl.Series([1, 2, 3], dtype=pl.Int128),
    ],
)
def test_a_column_that_is_not_used_may_hold_anything(column):
    table = pl.DataFrame if isinstance(column, pl.Series) else pa.table
    assert edges(mc.Graph(table({"source": [1, 2, 3], "target": [2, 3, 4], "x": column}))) == PATH


@pytest.mark.parametrize("header", ["", "wer,wen\n"])
def test_a_folder_of_parts_is_one_table(header, tmp_path):
    (tmp_path / "_SUCCESS").touch()
    (tmp_path / "part-00000.csv").write_text(f"{header}1,2\n2,3")
    (tmp_path / "part-00001.csv").touch()
    (tmp_path / "part-00002.csv.gz").write_bytes(gzip.compress(f"{header}3,4\n".encode()))
    assert edges(mc.read(tmp_path)) == PATH
    (tmp_path / "part-00003.csv").write_text(f"{header}5,\n")
    with pytest.raises(ValueError, match=rf"part-00003.csv, line {1 + bool(header)}: an endpoint is missing"):
        mc.read(tmp_path)


def test_an_archive_and_a_workbook_bring_their_own_nodes():
    with zipfile.ZipFile("network.zip", "w") as archive:
        archive.writestr("edges.csv", "source,target\n1,2\n2,3\n3,4\n")
        archive.writestr("nodes.csv", "id,fee\n1,1\n2,1\n3,1\n4,1\n5,1\n")
    book = openpyxl.Workbook()
    book.active.title = "Edges"
    for row in [(None, None, "Visual Properties"), ("Vertex 1", "Vertex 2", "Color"), (1, 2), (2, 3), (3, 4)]:
        book.active.append(row)
    vertices = book.create_sheet("Vertices")
    for row in [(None, "Visual Properties"), ("Vertex", "Color"), *([v] for v in range(1, 6))]:
        vertices.append(row)
    book.save("network.xlsx")
    for name in ("network.zip", "network.xlsx"):
        assert (edges(graph := mc.read(name)), graph.n) == (PATH, 5)


def test_ucinet_files_are_read():
    graph = mc.read(text("DL n=3/format = edgelist1/labels embedded:/data:/ann bo/bo cy"))
    assert edges(graph) == {frozenset(["ann", "bo"]), frozenset(["bo", "cy"])}


def test_costs_go_to_the_rows_that_the_index_names():
    people = pd.DataFrame({"rank": [2, 0, 1], "cost": [1, 9, 2]}, index=[*"abc"])
    graph = mc.Graph(nx.to_scipy_sparse_array(nx.path_graph(3)), nodes=people)
    assert set(mc.solve(graph, weight="cost")) == {"a", "c"}


def test_an_empty_cost_is_named_by_its_file_and_line(tmp_path):
    (tmp_path / "people.csv").write_text("id,cost\na,1\nb,\n")
    with pytest.raises(ValueError, match=r"people\.csv, line 3"):
        mc.solve(mc.Graph([("a", "b")], nodes="people.csv"), weight="cost")


def test_the_backend_can_be_called_again():
    graph = nx.path_graph(3)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert [nx.approximation.min_weighted_vertex_cover(graph, backend="mincover") for _ in "ab"] == [{1}, {1}]


def test_the_command_line_pins_vertices_and_keeps_handles(tmp_path, capsys):
    (tmp_path / "e.csv").write_text("source,target\n@ann,@bo\n@bo,+49cy\n")
    (tmp_path / "bo.txt").write_text("@bo\n")
    assert main(["solve", "e.csv", "--exclude", "bo.txt", "--output", "o.txt"]) == 0
    assert sorted((tmp_path / "o.txt").read_text().split()) == ["+49cy", "@ann"]
    assert main(["solve", "e.csv", "--include", "bo.txt", "--output", "o.csv"]) == 0
    assert "'@bo" in (tmp_path / "o.csv").read_text()
    assert "apostrophe" in capsys.readouterr().err
    assert main(["solve", "e.csv", "--two-mode", "--json"]) == 0
    assert '"n": 4' in capsys.readouterr().out
