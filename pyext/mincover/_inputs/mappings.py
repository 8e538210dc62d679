"""Dicts: of neighbours, of columns, of records, of edges, or of the rows of a matrix."""

import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from itertools import islice
from numbers import Number
from typing import Any

import numpy as np

from .._contents import Contents
from .._optional import is_from
from .._warn import warn
from . import matrices, pairs, rules, tables
from .request import Request
from .tables import Table

_SOURCE = re.compile(r"(?i)(source|src|from|sender|origin)[\W_]?(node|id|name)?")
_TARGET = re.compile(r"(?i)(target|tgt|dst|dest|destination|to|receiver|recipient)[\W_]?(node|id|name)?")
_LISTS_SEEN, _CELLS_SEEN = 10, 1000  # in telling columns from lists of neighbours


def read(data: Mapping[Any, Any], request: Request) -> Contents:
    if not data or is_from(data, "networkx"):
        return pairs.read_neighbours(data, replace(request, has_nodes=True))
    values = list(data.values())
    if request.rows_are_edges or (_names_endpoints(data) and not _keys_recur(data)):
        return pairs.read(tables.table_of(tables.frame_of(data)), request)
    if all(isinstance(key, tuple) and len(key) in (2, 3) for key in data) and all(map(_is_attributes, values)):
        if any(values) or not isinstance(values[0], Mapping):
            return pairs.read_pairs([key[:2] for key in data], request)
        return pairs.read_neighbours(data, request, Otherwise="if they are edges, pass list(the_dict)")
    if all(isinstance(row, Mapping) for row in values):
        return _read_nested(data, values, request) or pairs.read_neighbours(data, request)
    are_lists = all(isinstance(row, list | tuple) or getattr(row, "ndim", 0) == 1 for row in values)
    if not are_lists or len(set(map(len, values))) > 1:
        return pairs.read_neighbours(data, request)
    # Lists of one length may be the columns of a matrix, or of a table.
    top = [rules.spelled([key, *row[:_CELLS_SEEN]]) for key, row in islice(data.items(), _LISTS_SEEN)]
    may_be_matrix = len(values) == len(values[0]) > 2 and any(len(set(row[1:])) < len(row) - 1 for row in top)
    if may_be_matrix and (found := pairs.as_matrix(Table.of_columns(list(data), values), request)):
        return found
    advice = "if they do, pass them as a DataFrame, and otherwise the neighbours as sets"
    return pairs.read_neighbours(data, request, Top={"Rows": top}, Otherwise=advice)


def _names_endpoints(keys: Iterable[Any]) -> bool:
    names = [key for key in keys if isinstance(key, str)]
    return any(map(_SOURCE.fullmatch, names)) and any(map(_TARGET.fullmatch, names))


def _keys_recur(data: Mapping[Any, Any]) -> bool:
    """Whether the keys stand among the neighbours, as the source and target of a flow network do."""
    rows = [row for row in data.values() if isinstance(row, list | tuple | Set | Mapping)]
    return len(set(map(len, rows))) > 1 or any(isinstance(u, str) and u in data for row in rows for u in row)


def _is_attributes(value: Any) -> bool:
    return all(isinstance(key, str) for key in value) if isinstance(value, Mapping) else isinstance(value, Number)


def _read_nested(data: Mapping[Any, Any], rows: list[Any], request: Request) -> Contents | None:
    """The graph of a dict of dicts that is a DataFrame's to_dict, and None for one of neighbours."""
    inner = rows[0].keys()
    if not inner or any(row.keys() != inner for row in rows) or any(isinstance(x, Mapping) for x in rows[0].values()):
        return None
    if inner == data.keys() or set(map(str, inner)) == set(map(str, data)):
        cells = np.array([[row[key] for key in inner] for row in rows], object)
        return matrices.read_dense(cells, request, list(data), list(inner))
    if _names_endpoints(inner):
        return pairs.read(Table.of_records(rows), request)
    if len(rows) > 1 and inner.isdisjoint(data):
        warn(
            f"every key is read as a vertex with the same neighbours {list(inner)[:5]}; if these are the rows or the "
            "columns of a table, pass it as a DataFrame, and if they are neighbours, as lists"
        )
    return None
