"""A missing value is never read as the value that lies under it, wherever an array is taken."""

from decimal import Decimal

import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest

import mincover as mc

PATH = [(0, 1), (1, 2), (2, 3)]

# Each makes a column of some whole numbers, of which the second is missing if `hide` is true.
COLUMNS = {
    "masked integers": lambda values, hide: np.ma.array(values, mask=[v is None for v in with_gap(values, hide)]),
    "listed mask": lambda values, hide: list(COLUMNS["masked integers"](values, hide)),
    "nullable": lambda values, hide: pd.array(with_gap(values, hide), "Int64"),
    "categorical": lambda values, hide: pd.Categorical(with_gap(values, hide)),
    "arrow": lambda values, hide: pyarrow.array(with_gap(values, hide)),
    "polars": lambda values, hide: polars.Series(with_gap(values, hide)),
}


def with_gap(values, hide):
    return [values[0], None if hide else values[1], *values[2:]]


def updated(**changes):
    live = mc.Dynamic(PATH)
    live.update(**changes)
    return live.n


# A use, the numbers for its column, what it gives if none is missing, and otherwise the place in its error.
USES = {
    "weight": (lambda c: mc.solve(PATH, weight=c).weight, [5, 1, 7, 2], 3, "weight of vertex 1 is"),
    "weights": (lambda c: mc.Graph(PATH, weights=c).weights.sum(), [5, 1, 7, 2], 15, "weight of vertex 1 is"),
    "weight of reduce": (lambda c: mc.reduce(PATH, weight=c).offset, [5, 1, 7, 2], 3, "weight of vertex 1 is"),
    "weight of Dynamic": (lambda c: mc.Dynamic(PATH, weight=c).weight, [5, 1, 7, 2], 3, "weight of vertex 1 is"),
    "column of nodes": (
        lambda c: mc.solve(mc.Graph(PATH, nodes={"id": [0, 1, 2, 3], "cost": c}), weight="cost").weight,
        [5, 1, 7, 2],
        3,
        "weight of vertex 1 is",
    ),
    "include": (lambda c: list(mc.solve(PATH, include=c)), [0, 2], [0, 2], "include holds (None|nan|<NA>|masked)"),
    "exclude": (lambda c: list(mc.solve(PATH, exclude=c)), [0, 2], [1, 3], "exclude holds (None|nan|<NA>|masked)"),
    "initial": (lambda c: mc.solve(PATH, initial=c).size, [0, 2], 2, "initial holds (None|nan|<NA>|masked)"),
    "is_cover": (lambda c: mc.is_cover(PATH, c), [0, 2], True, "holds (None|nan|<NA>|masked)"),
    "nodes": (lambda c: mc.Graph(PATH, nodes=c).n, [0, 9, 1, 2, 3], 5, "label of vertex 1 is missing"),
    "labels": (lambda c: mc.Graph.from_csr([0, 1, 2], [1, 0], c).n, [7, 8], 2, "label of vertex 1 is missing"),
    "indptr": (lambda c: mc.Graph.from_csr(c, [1, 0]).m, [0, 1, 2], 1, r"indptr\[1\] is missing"),
    "indices": (lambda c: mc.Graph.from_csr([0, 1, 2], c).m, [1, 0], 1, r"indices\[1\] is missing"),
    "endpoints": (lambda c: mc.Graph({"source": c, "target": [4, 5, 6]}).m, [1, 2, 3], 3, "edge 1 is missing"),
    "scored endpoints": (
        lambda c: mc.Graph.from_edges({"source": c, "target": [4, 5, 6], "r": [1, 1, 1]}, score="r", above=0).m,
        [1, 2, 3],
        3,
        "edge 1 is missing",
    ),
    "scores": (
        lambda c: mc.Graph.from_edges({"source": [1, 2, 3], "target": [4, 5, 6], "r": c}, score="r", above=0).m,
        [1, 2, 3],
        3,
        r"pair \('2', '5'\) is missing",
    ),
    "points": (lambda c: mc.Graph.from_points(c, 1).m, [1, 2, 4], 1, "point 1 is missing"),
    "add_nodes": (lambda c: updated(add_nodes=c), [7, 8], 6, "add_nodes, the label of vertex 1 is missing"),
    "remove_nodes": (lambda c: updated(remove_nodes=c), [0, 1], 2, "remove_nodes, the label of vertex 1 is missing"),
}


@pytest.mark.parametrize("column", COLUMNS)
@pytest.mark.parametrize("use", USES)
def test_a_gap_in_a_column_is_refused_by_its_place(use, column):
    call, values, whole, place = USES[use]
    assert call(COLUMNS[column](values, False)) == whole
    with pytest.raises(ValueError, match=place):
        call(COLUMNS[column](values, True))


def masked(rows, hide):
    """The last cell of the second row is masked if `hide` is true."""
    array = np.ma.array(rows, mask=False)
    array[(1, -1)[: array.ndim]] = np.ma.masked if hide else array[(1, -1)[: array.ndim]]
    return array


def as_records(array):
    records = np.ma.zeros(len(array), [(name, array.dtype) for name in ("source", "target", "r")[: array.shape[1]]])
    for name, column in zip(records.dtype.names, array.T, strict=True):
        records[name] = column
    return records


SCORED, POINTS = [(0, 1, 0.5), (1, 2, 0.9), (2, 3, 0.7), (3, 4, 0.8)], [(0.0, 0.0), (0.0, 1.0), (5.0, 5.0)]
TRIANGLE = [(0, 1, 1), (1, 0, 1), (1, 1, 0)]
ARRAYS = {
    "float weights": (lambda a: mc.solve(PATH, weight=a).weight, [5, 0.5, 7, 2], 2.5, "weight of vertex 1 is"),
    "prefer": (lambda a: list(mc.solve(PATH, prefer=a)), [0, 9, 0, 1], [1, 3], "prefer.* vertex 1 is"),
    "edges": (lambda a: mc.Graph(a).m, PATH, 3, r"masked entries, as at \(1, 1\)"),
    "matrix": (lambda a: mc.Graph(a).m, TRIANGLE, 3, r"masked entries, as at \(1, 2\)"),
    "listed edges": (lambda a: mc.Graph(list(a)).m, PATH, 3, "edge 1 is missing"),
    "tuple of columns": (lambda a: mc.Graph(tuple(a.T)).m, PATH, 3, "edge 1 is missing"),
    "records": (lambda a: mc.Graph(as_records(a)).m, PATH, 3, "edge 1 is missing"),
    "add_edges": (lambda a: updated(add_edges=a + 3), PATH, 7, r"masked entries, as at \(1, 1\)"),
    "scored rows": (lambda a: mc.Graph.from_edges(a, 0, 1, score=2, above=0.6).m, SCORED, 3, "'1', '2'. is missing"),
    "scored records": (
        lambda a: mc.Graph.from_edges(as_records(a), score="r", above=0.6).m,
        SCORED,
        3,
        "'1', '2'. is missing",
    ),
    "points": (lambda a: mc.Graph.from_points(a, 1).m, POINTS, 1, "coordinate 1 of point 1 is missing"),
    "listed points": (lambda a: mc.Graph.from_points(list(a), 1).m, POINTS, 1, "coordinate 1 of point 1 is missing"),
    "chosen coordinates": (
        lambda a: mc.Graph.from_points(a, 1, coordinates=[0, 1]).m,
        POINTS,
        1,
        "coordinate 1 of point 1 is missing",
    ),
}


@pytest.mark.parametrize("use", ARRAYS)
def test_a_masked_entry_is_refused_by_its_place(use):
    call, rows, whole, place = ARRAYS[use]
    assert call(masked(rows, False)) == whole
    with pytest.raises(ValueError, match=place):
        call(masked(rows, True))


def test_a_masked_score_is_no_edge_where_nan_is_none():
    upper = masked(np.triu(TRIANGLE), True)
    assert mc.Graph.from_matrix(upper).m == mc.Graph.from_matrix(list(upper)).m == 2
    scored = mc.Graph.from_edges(masked(SCORED, True), 0, 1, score=2, above=0.6, missing="ignore")
    assert (scored.m, scored.reading.left_out) == (2, {"threshold": 1, "missing": 1})


def test_rows_with_nothing_masked_are_read_in_place():
    assert mc.Graph.from_csr(np.ma.array([0, 1, 2], mask=False), np.ma.array([1, 0]), copy=False).zero_copy


@pytest.mark.parametrize(
    "gap", [None, np.nan, pd.NA, pd.NaT, np.datetime64("NaT"), np.timedelta64("NaT"), Decimal("NaN")]
)
def test_no_kind_of_missing_value_is_a_label(gap):
    with pytest.raises(ValueError, match="edge 1 is missing"):
        mc.Graph([("a", "b"), ("b", gap)])
    with pytest.raises(ValueError, match="label of vertex 2 is missing"):
        mc.Graph([("a", "b")], nodes=["a", "b", gap])
