"""Arrays, Series and iterables: of pairs, longer rows or records, or two rows of sources and targets."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._labels import as_numpy, unmasked
from .._optional import is_from
from .._warn import warn
from . import mappings, matrices, pairs
from .request import Request
from .tables import Table

_TRIPLE = 3  # the cells of an edge with its weight
_DOUBTFUL_SIDES = (4, 5)  # of a square that may also be a few edges with their attributes
_TRIANGLE = 3  # its rows give the same graph as edges and as lists of neighbours
_ROWS_SEEN = 100  # before all are compared with each other
_WHICH_WAY = (
    "use Graph.from_edges(rows, source=0, target=1) for an edge a row, or Graph(zip(*rows)) for sources above targets"
)


def read_series(series: Any, request: Request) -> Contents:
    """A Series of pairs, or of each vertex's neighbours as ``groupby(...).apply(list)`` makes it."""
    rows = series.tolist()
    are_lists = rows and all(isinstance(row, list | set | np.ndarray) for row in rows)
    if are_lists and not is_from(series.index, "pandas", "RangeIndex"):
        if any(len(row) != 2 for row in rows) and series.index.is_unique:
            return pairs.read_neighbours(dict(zip(series.index, rows, strict=True)), request)
        if series.index.name is not None or series.index.dtype.kind == "O":
            warn("the values of the Series are read as edges; if they are the neighbours of its index, use to_dict()")
    return read(rows, request)


def is_array(data: Any) -> bool:
    return hasattr(data, "__array__") and (isinstance(data, np.ndarray) or len(getattr(data, "shape", ())) == 2)


def read_array(data: Any, request: Request) -> Contents:
    array = as_numpy(data)
    if not array.dtype.names and np.ma.is_masked(data):  # with NaN in their place, edges might pass for a matrix
        place = tuple(np.argwhere(data.mask)[0].tolist())
        raise ValueError(
            f"the array has masked entries, as at {place}; drop their rows, or for a matrix pass its filled(0)"
        )
    if array.dtype.names and array.ndim == 1:
        return pairs.read(Table.of_array(array), request)
    if array.size == 0 or (array.ndim == 1 and array.dtype == object):
        return read(array.ravel().tolist(), request)
    if array.ndim != 2:
        raise ValueError(f"an array must hold an edge a row or be an adjacency matrix, not of the shape {array.shape}")
    height, width = array.shape
    if request.source is not None or width == 2:
        return pairs.read(Table.of_array(array), request)
    is_numeric = array.dtype.kind in "biuf" and (width != _TRIPLE or array.dtype == bool)  # and no weighted edges
    is_plain_square = height == width and (height not in _DOUBTFUL_SIDES or array.dtype == bool)
    if is_numeric and (is_plain_square or (request.two_mode and not request.rows_are_edges and height != 2)):
        return matrices.read_dense(array, request)
    if height == 2 and _is_edge_index(array):
        return pairs.read(Table.of_array(array.T), request)
    if width == _TRIPLE and not (height == 2 and _could_be_edge_index(array)):
        return pairs.read(Table.of_array(array), request)
    if (found := pairs.as_matrix(Table.of_array(array), request)) is not None:
        return found
    what, way = "is no adjacency matrix, and has no one reading as edges", "two_mode=True for a matrix of two kinds"
    if height == width:
        what, way = "may be an adjacency matrix, or have an edge a row", "Graph.from_matrix for a matrix"
    raise ValueError(f"an array of the shape {array.shape} {what}; {_WHICH_WAY}, or {way}")


def _could_be_edge_index(array: NDArray[Any]) -> bool:
    whole = array.dtype.kind != "f" or (array == np.trunc(array)).all()
    return bool(whole and len({isinstance(cell, str) for cell in array[:, :_TRIPLE].ravel().tolist()}) == 1)


def _is_edge_index(array: NDArray[Any]) -> bool:
    """Whether two rows are sources and targets. Three columns may be two weighted edges, unless they number a graph."""
    if not _could_be_edge_index(array) or array.shape[1] < _TRIPLE:
        return False
    if array.shape[1] > _TRIPLE:
        is_binary = array.dtype.kind in "biuf" and array.min() >= 0 and array.max() <= 1
        return not (is_binary and (array[0] == array[1]).any())
    return array.dtype.kind in "iu" and bool((array[0] != array[1]).all() and array.max() <= len(np.unique(array)))


def _is_row(item: Any) -> bool:
    is_vector = hasattr(item, "__array__") and len(getattr(item, "shape", ())) == 1
    return is_vector or isinstance(item, list | tuple | range)


def read(data: Iterable[Any], request: Request) -> Contents:
    rows = sorted(data, key=repr) if isinstance(data, Set) else list(data)  # a set's order changes between processes
    rows = unmasked(rows)
    first: Any = rows[0] if rows else None
    if isinstance(first, Mapping):
        return pairs.read(Table.of_records(rows), request)
    if not _is_row(first):
        return pairs.read_pairs(rows, request)
    if isinstance(data, tuple) and len(rows) in (2, _TRIPLE) and all(hasattr(row, "__array__") for row in rows):
        return _read_columns(rows, request)
    if len(first) == 2 and isinstance(first, tuple) and request.source is None:
        if isinstance(first[1], Mapping | list | set):  # as G.adjacency() and dict.items() give
            return mappings.read(_as_dict(rows), request)
        return pairs.read_pairs(rows, request)
    if not all(map(_is_row, rows)):
        return pairs.read_pairs(rows, request)  # which names the faulty row
    if all(len(row) > 2 and isinstance(row[-1], Mapping) for row in rows) and request.source is None:
        return pairs.read_pairs([row[:2] for row in rows], request)
    return _read_rows(rows, request, listed=isinstance(data, list) and isinstance(first, tuple))


def _as_dict(items: list[Any]) -> dict[Any, Any]:
    found: dict[Any, Any] = {}
    for row, (vertex, neighbours) in enumerate(items):
        if vertex in found:
            raise ValueError(f"row {row} lists the neighbours of {vertex!r} again; give each vertex one row")
        found[vertex] = neighbours
    return found


def _read_columns(columns: list[Any], request: Request) -> Contents:
    """A tuple of arrays, as numpy's nonzero and scipy's find return."""
    if len(columns[0]) != 2:
        table = Table.of_columns(None, [as_numpy(column) for column in columns[:2]])
        if len(columns) == len(columns[0]) == _TRIPLE:
            raise ValueError(f"three arrays of three values have no one reading; {_WHICH_WAY}")
        return pairs.read(table, request)
    if request.source is None and (len(columns) == _TRIPLE or columns[0][1] != columns[1][0]):
        warn(f"each of these arrays of two values is read as an edge; {_WHICH_WAY}")
    return pairs.read_pairs(columns, request)


def _read_rows(rows: list[Any], request: Request, listed: bool) -> Contents:
    """Rows of cells. `listed` says that they are a list of tuples, the usual form of edges."""
    even = len(set(map(len, rows))) == 1
    surely_edges = listed or request.source is not None
    if not surely_edges and not request.rows_are_edges and _lists_neighbours(rows):
        if not even or len(rows[0]) != 2:
            return pairs.read_neighbours(dict(enumerate(rows)), request)
        if len(rows) > _TRIANGLE:
            warn("each row is read as an edge; if row v lists the neighbours of v, pass dict(enumerate(rows))")
    if not even or len(rows[0]) == 0:
        return pairs.read_pairs(rows, request)  # which names the faulty row
    names = getattr(rows[0], "_fields", None)
    if names or surely_edges or len(rows[0]) == 2:
        return pairs.read(Table.of_rows(names and list(names), rows), request)
    array = Table.of_rows(None, rows).cells()
    if all(isinstance(cell, int | float | np.number) for cell in array.flat):
        array = np.array(rows) if len(rows) == len(rows[0]) or len(rows) == 2 else array
    if array.shape == (2, _TRIPLE) and _could_be_edge_index(array):
        raise ValueError(f"two rows of three values have no one reading; {_WHICH_WAY}")
    return read_array(array, request)


def _lists_neighbours(rows: list[Any]) -> bool:
    """Whether row v lists the neighbours of v, and each of them lists v, as igraph's get_adjlist has it."""

    def is_listed(u: Any, v: int) -> bool:
        return isinstance(u, int | np.integer) and bool(0 <= u < len(rows) and u != v and v in rows[u])

    if not all(is_listed(u, v) for v, row in enumerate(rows[:_ROWS_SEEN]) for u in row):
        return False
    arcs = {(v, u) for v, row in enumerate(rows) for u in row}
    return all((u, v) in arcs and u != v for v, u in arcs)
