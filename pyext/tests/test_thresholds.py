import gzip
import io

import numpy as np
import pandas as pd
import pytest

import mincover as mc
from mincover._cli import main

KIN = "FID\tID1\tID2\tN_SNP\tKinship\nf\tann\tbob\t90\t0.3\nf\tbob\tcy\t90\t0.2\nf\tcy\tdee\t90\t0.1\n"
ROWS = [("ann", "bob", 0.3), ("bob", "cy", 0.2), ("cy", "dee", 0.1), ("dee", "dee", 1.0)]
FRAME = pd.DataFrame(ROWS, columns=["a", "b", "Kinship"])


@pytest.mark.parametrize(
    "content",
    [
        KIN.encode(),
        gzip.compress(KIN.encode()),
        KIN.replace("\t", "   ").replace("\n", "\n  ").encode(),
        KIN.replace("\t", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-16"),
        FRAME.to_parquet(),
    ],
    ids=["tabs", "gzip", "aligned", "spreadsheet", "parquet"],
)
def test_a_file_with_a_threshold_keeps_the_items_without_conflict(content):
    graph = mc.read(io.BytesIO(content), score="Kinship", above=0.1)
    assert list(mc.independent_set(graph)) == ["ann", "cy", "dee"]


@pytest.mark.parametrize("table", [FRAME, FRAME.to_dict("list"), FRAME.to_dict("records"), ROWS, FRAME.to_numpy()])
def test_a_table_with_a_threshold(table):
    assert list(mc.independent_set(mc.Graph.from_edges(table, score=2, above=0.1))) == ["ann", "cy", "dee"]
    assert mc.Graph.from_edges(table, score=2, below=0.2).m == 1


def test_numbers_in_a_file_are_labels_as_without_a_threshold():
    assert mc.read(io.StringIO("1 2 0.5\n2 10 0.1\n"), score=2, above=0.2).labels.tolist() == [1, 2, 10]


def test_an_id_in_two_families_is_doubted():
    with pytest.warns(UserWarning, match="'cy' occurs in more than one family"):
        mc.read(io.StringIO(KIN.replace("f\tcy", "g\tcy")), score="Kinship", above=0)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: mc.read(io.StringIO(KIN.replace("0.2", "")), score="Kinship", above=0), "'bob', 'cy'.* is missing"),
        (lambda: mc.read(io.StringIO("a b r p\nx y 0.5 1\ny z 1\n"), score="r", above=0), "row 3 has fewer"),
        (lambda: mc.Graph.from_edges(FRAME, score="kin", above=0), "no column 'kin'"),
        (lambda: mc.Graph.from_edges(FRAME, above=0), "score names a column"),
        (lambda: mc.Graph.from_matrix(np.ones((2, 3)), above=0), "square"),
        (lambda: mc.Graph.from_points([(0, 0)], -1), "radius must be 0 or more"),
        (lambda: mc.Graph.from_points([(0, 0), (1, np.nan)], 1, "ab"), "point 'b' is missing"),
        (lambda: mc.Graph.from_points([(0, 0), (91, 0)], 1, "ab", "haversine"), "latitude of point 'b'"),
    ],
)
def test_bad_input_names_the_place(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_points_are_joined_as_by_all_their_distances(monkeypatch):
    monkeypatch.setattr("mincover._inputs.near._PAIRS_AT_ONCE", 500)
    points = np.random.default_rng(1).integers(-9, 10, (200, 2)) * [10, 20]
    others = ~np.eye(200, dtype=bool)
    near = np.linalg.norm(points[:, None] - points, axis=2) <= 20
    assert (mc.Graph.from_points(points, 20).to_scipy().toarray() == near & others).all()
    latitude, longitude = np.radians(points).T[:, :, None]
    cosine = np.sin(latitude) * np.sin(latitude.T)
    cosine += np.cos(latitude) * np.cos(latitude.T) * np.cos(longitude - longitude.T)
    frame = pd.DataFrame(points[:, ::-1], columns=["lon", "lat"])
    graph = mc.Graph.from_points(frame, 1500, metric="haversine")
    assert (graph.to_scipy().toarray() == (cosine >= np.cos(1500 / 6371.0088)) & others).all()


def test_the_command_line_takes_thresholds_and_preferences(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pairs.kin").write_text(KIN)
    (tmp_path / "before.txt").write_text("bob\ndee\ngone\n")
    (tmp_path / "people.csv").write_text("id,rank\nann,5\nbob,1\ncy,2\ndee,1\n")
    solve = "solve pairs.kin --score Kinship --above 0 --output kept.txt --problem independent-set --prefer "
    for prefer, kept in (("before.txt", ["bob", "dee"]), ("rank --nodes people.csv", ["ann", "cy"])):
        assert main((solve + prefer).split()) == 0, capsys.readouterr()
        assert (tmp_path / "kept.txt").read_text().split() == kept


@pytest.mark.parametrize(
    ("content", "flags", "cover"),
    [
        (",a,b,c\na,1,0.9,0\nb,0.9,1,0.8\nc,0,0.8,1\n", "--above 0.5", "b"),
        ("a;b;c\n1;0,9;0\n0,9;1;0,8\n0;NA;1\n", "--above 0.5", "b"),
        ("0 1 9\n1 0 1\n9 1 0\n", "--below 2", "1"),
        ("name,lon,lat\na,100,0\nb,101,0\nc,102,0\n", "--radius 150 --metric haversine", "b"),
        ("id,x,y,age\n7,0,0,50\n8,1,0,20\n9,2,0,90\n", "--radius 1 --coordinates x,y", "8"),
    ],
)
def test_the_command_line_takes_matrices_and_points(tmp_path, monkeypatch, content, flags, cover):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "items.csv").write_text(content)
    assert main(f"solve items.csv --output cover.txt {flags}".split()) == 0
    assert (tmp_path / "cover.txt").read_text().split() == [cover]


@pytest.mark.parametrize(
    "text",
    [
        "#FID1 IID1 FID2 IID2 R\n1 x 2 y 0.5\n",
        " CHR_A  BP_A  SNP_A  CHR_B  BP_B  SNP_B  R\n 1 10 x 1 20 y 0.5 \n",
    ],
)
def test_the_tables_of_plink_need_no_columns_named(text):
    assert mc.read(io.StringIO(text), score="R", above=0.2).labels.tolist() == ["x", "y"]


def test_thresholds_at_their_edges():
    distances = np.array([[0, 1, 9], [0, 0, 9], [0, 0, 0]])
    assert [mc.Graph.from_matrix(half, below=2).m for half in (distances, distances.T)] == [1, 1]
    assert mc.Graph.from_points([[0, 0, 0], [1, 1, 1]], 3**0.5).m == 1
    with pytest.warns(UserWarning, match="no score is both"):
        mc.Graph.from_matrix(distances, above=0.9, below=-0.9)


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]", object])
@pytest.mark.parametrize("last", [0.0, None])
def test_a_float32_score_of_a_tenth_is_not_above_a_tenth(dtype, last):
    scores = pd.Series([np.float32(0.1), np.float32(0.5), None if last is None else np.float32(last)], dtype=dtype)
    table = pd.DataFrame({"source": ["a", "b", "c"], "target": ["b", "c", "d"], "r": scores})
    g = mc.Graph.from_edges(table, score="r", above=0.1, missing="ignore")
    assert list(g.to_networkx().edges) == [("b", "c")]


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]"])
def test_a_float32_entry_of_a_tenth_is_not_above_a_tenth(dtype):
    matrix = pd.DataFrame([[1, 0.1, 0.5], [0.1, 1, None], [0.5, None, 1]], dtype=dtype)
    assert list(mc.Graph.from_matrix(matrix, above=0.1).to_networkx().edges) == [(0, 2)]
