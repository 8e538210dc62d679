"""Points: cosine, many dimensions, geometry and embeddings."""

import io
import json
import struct
import tracemalloc

import numpy as np
import pandas as pd
import polars
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from scipy.spatial.distance import cdist

import mincover as mc
from mincover._inputs import near

pytestmark = pytest.mark.filterwarnings("error")

SITES = {"site": list("pqrs"), "height": [410, 455, 430, 470], "nests": [3, 1, 6, 2]}
METRES = [(500000.0, 5205164.0), (500076.0, 5205164.0), (515205.0, 5205183.0), (530353.0, 5216354.0)]
DEGREES = [(9.0, 60.0), (9.006, 60.0), (9.0, 60.006), (100.0, 47.1)]  # a degree of longitude is the shorter here
WKT = [f"POINT ({x} {y})" for x, y in METRES]


def joined(graph):
    return graph.to_scipy().toarray() > 0


def within(distances, radius):
    return (distances <= radius) & ~np.eye(len(distances), dtype=bool)


def pairs_of(points, radius, **options):
    """The edges by label, once the reading's options have given the same."""
    graph = mc.Graph.from_points(points, radius, **options)
    again = mc.Graph.from_points(points, **graph.reading.options)
    labels = graph.labels.tolist()
    assert again.labels.tolist() == labels and (joined(again) == joined(graph)).all()
    return [(labels[u], labels[v]) for u, v in np.argwhere(np.triu(joined(graph)))]


@pytest.fixture
def ways(monkeypatch):
    """The type of each search by products, with blocks so small that there are several."""
    used, search = [], near._by_products
    monkeypatch.setattr(near, "_by_products", lambda *given: used.append(given[-1].dtype.name) or search(*given))
    monkeypatch.setattr(near, "_PANEL", 192)
    monkeypatch.setattr(near, "_STRIP", 64)
    return used


def cloud(n=500, width=43):
    return np.random.default_rng(1).normal(size=(n, width))


CLOUDS = {
    "plain": (lambda x: x, ["float32"]),
    "float32": (lambda x: x.astype(np.float32), ["float32"]),
    "by columns": (np.asfortranarray, ["float32"]),
    "whole numbers": (np.round, ["float32"]),
    "far from the origin": (lambda x: x + 1e11, ["float32"]),
    "huge": (lambda x: (x * 1e36).astype(np.float32), ["float32"]),
    "tiny": (lambda x: (x * 1e-36).astype(np.float32), ["float32"]),
    "duplicates": (lambda x: x[np.arange(len(x)) % 170], ["float32"]),
    "an outlier": (lambda x: np.vstack([x, x[:1] * 1e30]), ["float64"]),
    "far clusters": (lambda x: x + 1e4 * (np.arange(len(x)) % 2)[:, None], ["float64"]),
    "very far clusters": (lambda x: x + 1e10 * (np.arange(len(x)) % 2)[:, None], []),
}


@pytest.mark.parametrize("name", CLOUDS)
def test_products_give_the_edges_and_scores_of_the_tree(name, ways, monkeypatch):
    change, expected = CLOUDS[name]
    points = change(cloud())
    distances = cdist(points, points)
    radius = np.sort(distances.ravel())[5000]  # which some pair has exactly
    graph = mc.Graph.from_points(points, radius)
    assert ways == expected
    assert (joined(graph) >= within(distances, radius)).all()
    assert (joined(graph) <= within(distances, radius * 1.0021)).all()
    monkeypatch.setattr(near, "_MANY_AXES", 1000)
    by_tree = mc.Graph.from_points(points, radius)
    assert (joined(graph) == joined(by_tree)).all()
    assert (np.sort(graph._contents.scores.values) == np.sort(by_tree._contents.scores.values)).all()


@pytest.mark.parametrize(("radius", "m"), [(0, 300), (np.inf, 300 * 299 // 2)])
def test_products_take_the_extreme_radii(radius, m, ways):
    assert mc.Graph.from_points(np.tile(cloud(100), (3, 1)), radius).m == m
    assert ways == ["float32"]


def test_products_take_no_copy_of_the_points(ways):
    points = cloud(3000, 400).astype(np.float32)
    tracemalloc.start()
    try:
        mc.Graph.from_points(points, 24)
        assert ways and tracemalloc.get_traced_memory()[1] < points.nbytes
    finally:
        tracemalloc.stop()


def test_too_many_pairs_are_refused_beforehand():
    with pytest.raises(MemoryError, match="pairs of points"):
        mc.Graph.from_points(cloud(400_000, 8), 100)


@pytest.mark.parametrize("width", [1, 3, 40])
@pytest.mark.parametrize("radius", [0.02, 0.7, 2])
def test_cosine_joins_as_by_all_the_cosines(width, radius, ways):
    points = cloud(400, width)
    scaled = points * 10.0 ** np.linspace(-250, 250, 400)[:, None]
    graph = mc.Graph.from_points(scaled, radius, metric="cosine")
    assert (joined(graph) == within(cdist(points, points, "cosine"), radius)).all()


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
@pytest.mark.parametrize("width", [12, 384])
def test_scaled_copies_have_no_cosine_distance(dtype, width):
    points = cloud(100, width).astype(dtype)
    assert mc.Graph.from_points(np.vstack([points, points, points * dtype(3.7)]), 0, metric="cosine").m == 300


def test_cosine_keeps_which_neighbour_is_closest():
    angles = np.array([0, 0.3, 0.4, 0.1])
    points = np.column_stack([np.cos(angles), np.sin(angles)]) * [[1], [1], [50], [50]]
    graph = mc.Graph.from_points(points, 1 - np.cos(0.3), metric="cosine")
    scores = graph._contents.scores
    assert graph.m == 5 and scores.closest == "lowest"
    assert np.allclose(scores.values, 2 * np.sin(abs(np.diff(angles[scores.ends.reshape(-1, 2)]).ravel()) / 2))


def test_a_zero_vector_is_named():
    with pytest.raises(ValueError, match="point 'b' has the length 0"):
        mc.Graph.from_points([(1, 0), (0, 0)], 0.1, "ab", "cosine")


class Shape:
    """As shapely's."""

    def __init__(self, *coordinates):
        self.__geo_interface__ = {"type": "Point", "coordinates": coordinates}


SPELLINGS = {
    "WKT": lambda x, y: f"POINT ({x} {y})",
    "EWKT": lambda x, y: f"SRID=32632;Point({x} {y})",
    "WKT with Z": lambda x, y: f"POINT Z ({x} {y} 7)",
    "WKT with M": lambda x, y: f"POINT M ({x} {y} {x * 100})",
    "WKB": lambda x, y: struct.pack("<BIdd", 1, 1, x, y),
    "big-endian WKB with Z": lambda x, y: struct.pack(">BIddd", 0, 1001, x, y, 7),
    "WKB with M": lambda x, y: bytearray(struct.pack("<BIddd", 1, 2001, x, y, x * 100)),
    "hex EWKB with Z": lambda x, y: struct.pack("<BIIddd", 1, 0xA0000001, 32632, x, y, 7).hex().upper(),
    "objects": Shape,
    "GeoArrow": lambda x, y: {"x": x, "y": y},
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_column_of_geometry_places_the_points(spelling, tmp_path):
    cells = [SPELLINGS[spelling](*point) for point in METRES]
    frame = pd.DataFrame(SITES | {"geom": cells})
    assert pairs_of(frame, 500) == pairs_of(frame, 500, coordinates="geom") == [("p", "q")]
    assert pairs_of(frame.set_index("site").geom, 500) == [("p", "q")]
    assert pairs_of(frame.geom.to_numpy(), 500) == [(0, 1)]
    if isinstance(cells[0], str):
        frame.to_csv(tmp_path / "sites.csv", index=False)
        assert pairs_of(tmp_path / "sites.csv", 500) == [("p", "q")]
    if isinstance(cells[0], str | bytes):
        assert pairs_of(cells, 500) == pairs_of(polars.Series(cells), 500) == pairs_of(pa.array(cells), 500) == [(0, 1)]


def test_a_height_counts_on_a_plane_and_not_on_the_sphere():
    cells = ["POINT Z (9 60 0)", "POINT Z (9 60 800)"]
    assert pairs_of(cells, 500) == []
    assert pairs_of(cells, 0, metric="haversine") == [(0, 1)]


def geojson():
    rows = pd.DataFrame(SITES).to_dict("records")
    features = [
        {"type": "Feature", "properties": row, "geometry": {"type": "Point", "coordinates": list(point)}}
        for row, point in zip(rows, DEGREES, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features}


def geoparquet(path, points, **column):
    frame = pd.DataFrame(SITES | {"geom": [SPELLINGS["WKB"](*point) for point in points], "other": WKT})
    table = pa.Table.from_pandas(frame.set_index("site"))
    geo = json.dumps({"primary_column": "geom", "columns": {"geom": {"encoding": "WKB", **column}}})
    pq.write_table(table.replace_schema_metadata(table.schema.metadata | {"geo": geo}), path)
    return path


def test_degrees_have_the_longitude_first_and_ask_for_a_metric(tmp_path):
    (tmp_path / "sites.geojson").write_text(json.dumps(geojson()))
    ewkt = pd.DataFrame(SITES | {"geom": [f"SRID=4326;POINT({x} {y})" for x, y in DEGREES]})
    for points in geojson(), tmp_path / "sites.geojson", ewkt, geoparquet(tmp_path / "sites.parquet", DEGREES):
        assert pairs_of(points, 0.5, metric="haversine") == [("p", "q")]
        with pytest.warns(UserWarning, match="look like degrees") as warnings:
            assert pairs_of(points, 0.007) == [("p", "q"), ("p", "r")]
        assert len(warnings) == 1
    graph = mc.Graph.from_points(geojson(), 0.5, metric="haversine")
    assert list(mc.solve(graph, weight="nests")) == ["q"]
    assert mc.Graph.from_points({"type": "FeatureCollection", "features": []}, 1, metric="haversine").n == 0


def test_projected_points_are_not_for_haversine(tmp_path):
    legacy = geojson() | {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}}
    stored = geoparquet(tmp_path / "sites.parquet", METRES, crs={"type": "ProjectedCRS"})
    assert pairs_of(stored, 500) == [("p", "q")]
    for points in legacy, stored, ["SRID=32632;POINT(1 2)"]:
        with pytest.raises(ValueError, match="are projected"):
            mc.Graph.from_points(points, 1, metric="haversine")


@pytest.mark.parametrize("row", [0, 2])
@pytest.mark.parametrize(
    "cell",
    [
        "LINESTRING (0 0, 1 1)",
        "POINT EMPTY",
        "POINT (1, 2)",
        "nowhere",
        None,
        struct.pack("<BIdd", 1, 1, np.nan, np.nan),
        struct.pack("<BIIdddd", 1, 2, 2, 0, 0, 1, 1),
        {"type": "MultiPoint", "coordinates": [[1, 2]]},
    ],
)
def test_what_is_no_point_is_named(cell, row):
    frame = pd.DataFrame(SITES | {"geom": [*WKT[:row], cell, *WKT[row + 1 :]]})
    with pytest.raises(ValueError, match=f"row {row} of the column 'geom', .* is no point; drop such rows"):
        mc.Graph.from_points(frame, 500)


def test_points_must_be_alike_and_in_one_column():
    for second in "POINT Z (1 2 3)", "SRID=3857;POINT (1 2)":
        with pytest.raises(ValueError, match=r"row 1 .* differs from the first"):
            mc.Graph.from_points(["POINT (1 2)", second], 1)
    for more, metric in ({"from": WKT, "to": WKT}, None), ({"geom": WKT}, "cosine"):
        with pytest.raises(ValueError, match="which of the columns"):
            mc.Graph.from_points(SITES | more, 1, metric=metric)


def test_named_columns_are_kept_beside_geometry():
    longitude, latitude = np.transpose(DEGREES)
    shapes = ["POLYGON ((0 0, 1 1, 0 1, 0 0))"] * 4
    for cells in WKT[::-1], shapes:
        frame = pd.DataFrame(SITES | {"lon": longitude, "lat": latitude, "geom": cells})
        assert pairs_of(frame, 0.5, metric="haversine") == [("p", "q")]
        assert pairs_of(frame, 16, coordinates=["height", "nests"]) == [("q", "s")]
        assert pairs_of({"site": SITES["site"], "x": [0, 5, 9, 1], "y": [0] * 4, "geom": cells}, 1) == [("p", "s")]


def test_what_only_looks_packed_is_not():
    index = pd.MultiIndex.from_tuples([(0, 0), (0, 1), (5, 5)])
    frame = pd.DataFrame({"f": [1, 9, 2], "friends": [[1], [0, 2], []], "code": ["000000000200000000"] * 3}, index)
    assert pairs_of(frame[["friends", "code", "f"]].assign(g=0), 1) == [((0, 0), (5, 5))]
    assert pairs_of([{"x": 0, "y": 0}, {"x": 0, "y": 5}], 1, coordinates="x") == [(0, 1)]


def embeddings():
    vectors = cloud(6, 100).astype(np.float32)
    vectors[4] = 3 * vectors[1]
    return vectors


@pytest.mark.parametrize("ids", [["the", "of", "and", "to", "in", "a"], [70, 12, 55, 31, 99, 8]])
@pytest.mark.parametrize("header", [True, False])
def test_a_file_of_embeddings_needs_no_options(ids, header, tmp_path):
    frame = pd.DataFrame(embeddings(), ids).add_prefix("e").reset_index(names="token")
    frame.to_csv(tmp_path / "vectors.txt", sep="," if header else " ", header=header, index=False)
    for points in tmp_path / "vectors.txt", frame if header else frame.set_axis(range(101), axis=1):
        assert pairs_of(points, 1e-9, metric="cosine") == [(ids[1], ids[4])]


def test_a_few_numbers_after_what_may_be_an_id_are_refused():
    with pytest.raises(ValueError, match="which of the columns"):
        mc.Graph.from_points(io.StringIO("7,0.5,0.25\n9,0.1,0.3\n"), 0.1, metric="cosine")


def test_a_column_of_lists_places_the_points(tmp_path):
    vectors, others = embeddings(), {"doc": list("abcdef"), "x": [1.5] * 6, "y": [2.5] * 6}
    frame = pd.DataFrame(others | {"embedding": list(vectors)})
    frame.to_parquet(tmp_path / "docs.parquet")
    fixed = polars.DataFrame(others | {"embedding": vectors})
    for points in frame, frame.set_index("doc").embedding, fixed, polars.from_pandas(frame), tmp_path / "docs.parquet":
        assert pairs_of(points, 0, metric="cosine") == [("b", "e")]
    for cell, fault in (None, "is no point"), (vectors[0, :5], "differs from the first"):
        with pytest.raises(ValueError, match=f"(?s)row 5 of the column 'embedding'.* {fault}"):
            mc.Graph.from_points(frame.assign(embedding=[*vectors[:5], cell]), 0, metric="cosine")
