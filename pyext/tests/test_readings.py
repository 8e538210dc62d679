"""Inputs with more than one reading, the options that settle them, and the harm that input and output must not do."""

import ast
import copy
import graphlib
import gzip
import io
import lzma
import pickle
import subprocess
import sys
import zlib
from pathlib import Path

import dask.dataframe
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow
import pytest
import scipy.sparse

import mincover as mc

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

P = nx.path_graph(4)
A = nx.to_numpy_array(P, dtype=int)
TIMED = pd.DataFrame({"a": [0, 1, 2], "b": [1, 2, 3], "time": [7, 8, 9]})
BANNER = "%%MatrixMarket matrix coordinate real general\n"
NESTED = '<node id="g"><graph><node id="x"/><node id="y"/><edge source="x" target="y" directed="true"/></graph></node>'


class Frame(pd.DataFrame):
    pass


def text(content):
    return io.StringIO(content)


@pytest.mark.parametrize(
    "given",
    [
        A,
        np.array(P.edges).T,
        np.nonzero(A),
        [(0, 1, 5), (1, 2, 0.5), (2, 3, 2)],
        P.edges(data=True),
        {"source": [0, 1, 2], "target": [1, 2, 3]},
        Frame(TIMED),
        dask.dataframe.from_pandas(TIMED, 2),
        pd.DataFrame(A, index=(names := [f"node{i}" for i in range(1, 5)]), columns=names),
        pd.DataFrame({"user_a": [*"abc"], "user_b": [*"bcd"], "start": [1, 3, 5], "end": [2, 4, 6]}),
        text("boss,aide,from,to\na,b,2001-01-01,2002-01-01\nb,c,2003-01-01,2004-01-01\nc,d,2005-01-01,2006-01-01"),
        TIMED.itertuples(),
        text("graph {\ngraph [rankdir=LR];\nw -- x -- y -- z\n}\n"),
        text("w -> x\nx -> y\ny -> z\n"),
        text("(7, 8)\n(8, 9)\n(9, 10)\n"),
        text("7: 8\n8: 7 9\n9: 10\n"),
        text("# time source target\n50 1 2\n60 2 3\n70 3 4\n"),
        text('"from" "to"\n"1" 5 6\n"2" 6 7\n"3" 7 8\n'),
        text("*Vertices 4 2\n*Matrix\n1 0.000000e+00\n1 1\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n"),
        text("*Vertices 4\n*Arcs\n1: 1 2\n1: 2 3\n2: 3 4\n"),
        text(BANNER + "% 4 4 4\n1 1 0\n2 1 5\n3 2 5\n4 3 5\n"),
    ],
)
def test_a_path_in_any_form_is_read_in_silence(given):
    assert nx.is_isomorphic(mc.Graph(given).to_networkx(), P)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (scipy.sparse.csr_array(([0, 0], [1, 0], [0, 1, 2])), "zeros="),
        (A + np.eye(4), "loops="),
        (np.zeros((2, 2)), "adjacency matrix"),
        (pd.DataFrame({"a": [1, 2], "b": ["1", "x"]}), "look alike"),
        (pd.DataFrame({"a": ["a", "b"], "c": [" b", "d"]}).set_axis(["from", "to"], axis=1), "look alike"),
        (pd.DataFrame({"from": [1e18], "to": [2e18]}), "too long"),
        (pyarrow.table([[1], [2], [3]], ["source", "source", "target"]), "more than one column"),
        (text("1 -1 0\n-1 1 0\n0 0 0\n"), "whole diagonal"),
        (text("4 3\n0 1\n0 2\n0 3\n"), "may count"),
        (text("0,1\n50,51\n51,52\n"), "a header or an edge"),
        (text("9000 21 22\n9020 22 23\n9040 23 24\n"), "1 and 2, which share"),
        (text("target,weight,since\na,1,2001\nb,2,2002\n"), "measurement"),
    ],
)
def test_another_reading_is_warned_of(given, message):
    with pytest.warns(UserWarning, match=message):
        mc.Graph(given)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([("a", ["b"]), ("a", ["c"])], "neighbours of 'a' again"),
        (text("p cnf 3 1\n1 2 0\n"), "a formula"),
        (text(BANNER + "% 5 5 2\n3 4 1\n1 2 1\n"), "3 by 4"),
        (text("[[0, 1], [1"), "cannot read it as json"),
    ],
)
def test_what_has_no_sound_reading_is_refused(given, message):
    with pytest.raises(ValueError, match=message):
        mc.Graph(given)


def test_options_settle_a_matrix():
    stored = scipy.sparse.csr_array(([0, 0], [1, 0], [0, 1, 2]))
    assert [mc.Graph(stored, zeros=zeros).m for zeros in ("edges", "ignore")] == [1, 0]
    assert [mc.solve(mc.Graph(A + np.eye(4), loops=loops)).size for loops in ("keep", "ignore")] == [4, 2]
    assert mc.Graph.from_matrix(np.where(A, 0.9, 0.1), above=0.5).m == 3


def test_nested_graphs_default_weights_and_labels():
    key = '<key id="w" for="node" attr.name="weight" attr.type="int"><default>3</default></key>'
    g = mc.read(text(f"<graphml>{key}<graph>{NESTED}</graph></graphml>"))
    assert (g.n, g.m, g.weights.tolist()) == (3, 1, [3, 3, 3])
    gexf = '<gexf><graph><nodes><node id="0" label="Ann"/></nodes></graph></gexf>'
    assert [mc.read(text(gexf), label=label).labels.tolist() for label in (None, "label")] == [["0"], ["Ann"]]
    assert mc.read(text('Creator "x" graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]')).m == 1


def test_nodes_add_vertices_and_columns(tmp_path):
    path, weights = [(0, 1), (1, 2)], {0: 1, 1: 1, 2: 1, 9: 100}
    with pytest.warns(UserWarning, match="a weight for 9"):
        mc.independent_set(path, weight=weights)
    assert mc.independent_set(mc.Graph(path, nodes=weights), weight=weights).weight == 102
    table = pd.DataFrame({"id": [2, 0, 1], "cost": [1, 1, 10]})
    table.to_csv(tmp_path / "nodes.csv", index=False)
    for nodes in (table, table.set_index("id"), tmp_path / "nodes.csv"):
        r = pickle.loads(pickle.dumps(mc.solve(mc.read(text("0 1\n1 2\n"), nodes=nodes), weight="cost")))
        assert set(r) == {0, 2} and r.to_frame().cost.tolist() == [1, 1, 10]
    with pytest.raises(ValueError, match="vertex 2, which the nodes lack"):
        mc.Graph(path, nodes=[0, 1])
    with pytest.warns(UserWarning, match="adds up the others"):
        mc.Graph(path, nodes={"id": [0, 1, 2, "Total"], "cost": [1, 1, 1, 3]})


def test_weights_go_by_label():
    class Costs(pd.Series):
        pass

    assert set(mc.solve([(0, 1), (1, 2)], weight=Costs([10, 1, 1], [1, 0, 2]))) == {0, 2}
    assert mc.solve(P, weight=P.degree).weight == 3
    with pytest.raises(ValueError, match="the edges have one"):
        mc.solve(nx.karate_club_graph(), weight="weight")


def test_the_backend_keeps_nothing_in_the_graph(monkeypatch):
    monkeypatch.setattr(nx.config, "warnings_to_ignore", {"cache"})
    graph = nx.path_graph(4)
    part = graph.subgraph([0, 2, 3])
    for given in (graph, part):
        nx.approximation.min_weighted_vertex_cover(given, backend="mincover")
    assert b"mincover._" not in pickle.dumps(graph)
    graph.add_edges_from([(0, 2), (0, 3)])
    assert len(nx.approximation.min_weighted_vertex_cover(part, backend="mincover")) == 2
    nx.set_node_attributes(graph, 2**60, "cost")
    with nx.config.backend_priority(algos=["mincover"]):
        assert mc.is_cover(graph, nx.approximation.min_weighted_vertex_cover(graph, "cost"))


def test_pickles_hold_no_numpy_internals():
    g = mc.Graph([((np.int64(1), 2), np.datetime64("2020-01-01"))], weights=[1, 2])
    stored = pickle.dumps((g, mc.solve(g)))
    assert b"numpy._core" not in stored and b"numpy.core" not in stored
    assert pickle.loads(stored)[0].labels.tolist() == copy.copy(g).labels.tolist() == g.labels.tolist()


@pytest.mark.parametrize("name", ["g.graphml.xz", "g.gml.zst", "g.gexf", "g.parquet", "g.csv"])
@pytest.mark.not_on("windows", reason="Windows has access lists in place of modes")
def test_writing_keeps_the_mode(name, tmp_path):
    (path := tmp_path / name).touch(0o600)
    mc.Graph(P).write(path)
    assert (path.stat().st_mode & 0o777, mc.read(path).m) == (0o600, 3)


@pytest.mark.parametrize("output", ["-", "/dev/stdout"])
def test_output_goes_to_a_redirected_stream(output, tmp_path):
    (log := tmp_path / "log").write_text("before\n")
    with log.open("a") as stream:
        command = [sys.executable, "-m", "mincover", "solve", "-", "--output", output]
        subprocess.run(command, input=b"a b\nb c\n", stdout=stream, cwd=tmp_path, check=True)
    assert log.read_text().startswith("before\nb\n") and list(tmp_path.iterdir()) == [log]


def test_changed_arrays_are_refused(tmp_path):
    indices = np.array([1, 0, 2, 1])
    g = mc.Graph.from_csr(np.array([0, 1, 3, 4]), indices)
    indices[0] = 99
    for use in (lambda: mc.is_cover(g, [1]), lambda: g.write(tmp_path / "g.csv"), g.to_scipy):
        with pytest.raises(ValueError, match="were changed"):
            use()


limits_addresses = pytest.mark.not_on("windows", "macos", "qemu", reason="only a real Linux enforces `ulimit -v`")
LIMITED = """
import resource
resource.setrlimit(resource.RLIMIT_AS, ({} * 1024, resource.RLIM_INFINITY))
import glob, mincover as mc
for given in sorted(glob.glob("bomb*")) or [[(0, 1), (1, 2)]]:
    try:
        print(mc.solve(given).size)
    except (ValueError, MemoryError) as error:
        print("refused")
"""


@limits_addresses
def test_a_limit_too_low_for_go_raises_and_a_higher_one_does_not(python):
    assert python(LIMITED.format(900_000), OPENBLAS_NUM_THREADS="1") == "refused"
    assert python(LIMITED.format(1_700_000), OPENBLAS_NUM_THREADS="1", GOMAXPROCS="2") == "1"


@limits_addresses
def test_files_that_unpack_to_too_much_are_refused(python, tmp_path):
    xz = bytearray(lzma.compress(b"1 2\n"))
    xz[16] = 39  # a dictionary of 3 GiB, in a block header that ends with its checksum
    xz[20:24] = zlib.crc32(xz[12:20]).to_bytes(4, "little")
    (tmp_path / "bomb.xz").write_bytes(xz)
    for name, head, piece, mebibytes in [
        ("csv", "", ",", 60),
        ("mtx", BANNER + "%", "1 ", 120),
        ("adjlist", "", "1\n", 400),
        ("dimacs", "p edge 1 0\n", "n 1 1\n", 400),
    ]:
        member = gzip.compress((piece * (2**20 // len(piece))).encode())
        (tmp_path / f"bomb.{name}.gz").write_bytes(gzip.compress(head.encode()) + member * mebibytes)
    assert python(LIMITED.format(2_500_000), OPENBLAS_NUM_THREADS="1").split() == ["refused"] * 5


def test_the_package_has_no_import_cycle():
    root, imports = Path(mc.__file__).parent, {}
    for path in root.rglob("*.py"):
        imports[path] = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                imports[path] |= {base.with_suffix(".py"), *(base / f"{name.name}.py" for name in node.names)}
    assert root / "_graph.py" in graphlib.TopologicalSorter(imports).static_order()
