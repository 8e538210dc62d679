"""Dicts: of neighbours, of columns, of records, of edges, or of the rows of a matrix."""

import re
from collections.abc import Iterable, Mapping, Set
from numbers import Number
from typing import Any

import numpy as np

from .._contents import Contents
from .._labels import Labels
from .._optional import is_from
from .._warn import warn
from . import endpoints, matrices, pairs, tables
from .request import Request
from .tables import Table

_SOURCE = re.compile(r"(?i)(source|src|from|sender|origin)[\W_]?(node|id|name)?")
_TARGET = re.compile(r"(?i)(target|tgt|dst|dest|destination|to|receiver|recipient)[\W_]?(node|id|name)?")
_LISTS_SEEN, _CELLS_SEEN = 10, 1000  # in telling columns from lists of neighbours
_COLUMN = re.compile(
    r"(?i)[abuvxyij]|start|end|head|tail|weight|.*[\W_]id|(node|vertex|id|user|person|col|column)[\W_]?[012ab]"
)


def read(data: Mapping[Any, Any], request: Request) -> Contents:
    if not data or is_from(data, "networkx"):
        return read_neighbours(data, request)
    values = list(data.values())
    if request.rows_are_edges or (_names_endpoints(data) and not _keys_recur(data)):
        return pairs.read(_columns(data), request)
    if all(isinstance(key, tuple) and len(key) in (2, 3) for key in data) and all(map(_is_attributes, values)):
        if any(values) or not isinstance(values[0], Mapping):
            return endpoints.read_pairs([key[:2] for key in data], request)
        warn("the keys are read as vertices without neighbours; if they are edges, pass list(the_dict)")
    elif all(isinstance(row, Mapping) for row in values):
        if (found := _read_nested(data, values, request)) is not None:
            return found
    elif (found := _read_even_lists(data, values, request)) is not None:
        return found
    return read_neighbours(data, request)


def _names_endpoints(keys: Iterable[Any]) -> bool:
    names = [key for key in keys if isinstance(key, str)]
    return any(map(_SOURCE.fullmatch, names)) and any(map(_TARGET.fullmatch, names))


def _keys_recur(data: Mapping[Any, Any]) -> bool:
    """Whether the keys stand among the neighbours, as the source and target of a flow network do."""
    rows = [row for row in data.values() if isinstance(row, list | tuple | Set | Mapping)]
    return len(set(map(len, rows))) > 1 or any(isinstance(u, str) and u in data for row in rows for u in row)


def _is_attributes(value: Any) -> bool:
    return all(isinstance(key, str) for key in value) if isinstance(value, Mapping) else isinstance(value, Number)


def _columns(data: Mapping[Any, Any]) -> Table:
    return tables.table_of(tables.frame_of(data))


def _read_nested(data: Mapping[Any, Any], rows: list[Any], request: Request) -> Contents | None:
    """The graph of a dict of dicts that is a DataFrame's to_dict, and None for one of neighbours."""
    inner = rows[0].keys()
    if not inner or any(row.keys() != inner for row in rows) or any(isinstance(x, Mapping) for x in rows[0].values()):
        return None
    if inner == data.keys() or set(map(str, inner)) == set(map(str, data)):
        labels = Labels.checked(len(data), data)
        cells = np.array([[row[key] for key in inner] for row in rows], object)
        return matrices.read_dense(matrices.in_row_order(cells, labels, inner), labels, request)
    if _names_endpoints(inner):
        return pairs.read(Table.of_records(rows), request)
    if len(rows) > 1 and inner.isdisjoint(data):
        warn(
            f"every key is read as a vertex with the same neighbours {list(inner)[:5]}; if these are the rows or the "
            "columns of a table, pass it as a DataFrame, and if they are neighbours, as lists"
        )
    return None


def _read_even_lists(data: Mapping[Any, Any], rows: list[Any], request: Request) -> Contents | None:
    """The graph of a dict of equally long lists that is a matrix, and None for one of neighbours."""
    if not all(isinstance(row, list | tuple) or getattr(row, "ndim", 0) == 1 for row in rows):
        return None
    length = len(rows[0])
    if length < 2 or len(rows) < 2 or any(len(row) != length for row in rows):
        return None
    tops = [list(row)[:_CELLS_SEEN] for row in rows[:_LISTS_SEEN]]
    repeats = any(len(set(map(repr, top))) < len(top) for top in tops)
    if length == len(rows) > 2 and repeats and (found := pairs.as_matrix(Table.of_columns(list(data), rows), request)):
        return found
    are_vertices = any(isinstance(u, str | int) and u in data for row in rows for u in list(row)[:_CELLS_SEEN])
    named_like_columns = all(isinstance(key, str) and _COLUMN.fullmatch(key) for key in list(data)[:2])
    small_matrix = length == len(rows) == 2 and all(x in (0, 1) for row in rows for x in row)
    keys_head_columns = named_like_columns and not are_vertices
    if repeats or small_matrix or keys_head_columns:
        warn(
            f"the keys {list(data)[:5]} are read as vertices, and the lists as their neighbours; if these are "
            "columns, pass them as a DataFrame, and if they are neighbours, as sets"
        )
    return None


def read_neighbours(neighbours: Mapping[Any, Any], request: Request) -> Contents:
    for vertex, row in neighbours.items():
        if isinstance(row, str | bytes) or not isinstance(row, Iterable):
            raise TypeError(f"the neighbours of {vertex!r} must be a collection of labels, not {row!r}")
    # A leading loop at each key gives an isolated vertex its label, and is cut off again.
    listed = [(u, u) for u in neighbours] + [(u, v) for u, row in neighbours.items() for v in row]
    ends, labels = endpoints.from_pairs(listed)
    if not request.trust_labels and not is_from(neighbours, "networkx"):
        endpoints.doubt_labels(labels, request, by_hand=True)
    return Contents.from_edges(ends[2 * len(neighbours) :], labels, request.loop_rule)
