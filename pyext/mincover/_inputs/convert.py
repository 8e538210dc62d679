"""The kinds of input in memory, in the order in which they are tried."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from .._contents import Contents
from .._labels import as_numpy
from .._optional import is_from
from . import documents, frames, graphs, mappings, matrices, pairs, sequences, tables
from .request import Request

# The order matters: views of networkx are mappings too, and nearly everything can be iterated.
_KINDS: list[tuple[Callable[[Any], Any], Callable[[Any, Request], Contents]]] = [
    (graphs.library_of, graphs.read),
    (graphs.is_view, graphs.read_view),
    (matrices.is_sparse, matrices.read_sparse),
    (tables.is_frame, frames.read),
    (documents.accepts, documents.read),
    (lambda data: isinstance(data, Mapping), mappings.read),
    (lambda data: is_from(data, "pandas", "Series"), sequences.read_series),
    (sequences.is_array, sequences.read_array),
    (lambda data: isinstance(data, Iterable) and not isinstance(data, str | bytes), sequences.read),
]


def convert(data: Any, request: Request) -> Contents:
    if request.thresholds is not None:
        return _read_scored(data, request)
    for accepts, read in _KINDS:
        if accepts(data):
            return read(data, request)
    raise TypeError(f"cannot make a graph from {type(data).__name__}; help(mincover.Graph) lists the inputs")


def _read_scored(data: Any, request: Request) -> Contents:
    """Only tables have scores. No other reader gets the chance to pass over the threshold."""
    if tables.is_frame(data):
        return frames.read(data, request)
    if isinstance(data, Mapping):
        if documents.is_table(data):
            return frames.read(tables.frame_of_document(data), request)
        if any(isinstance(column, Mapping) for column in data.values()):
            return frames.read(tables.frame_of(data), request)
        return pairs.read(tables.Table.of_columns(list(data), list(data.values())), request)
    if isinstance(data, np.ndarray) and (data.dtype.names or data.ndim == 2):
        return pairs.read(tables.Table.of_array(as_numpy(data)), request)
    rows = list(data) if isinstance(data, Iterable) and not matrices.is_sparse(data) else None
    if rows == []:
        return convert((), Request())
    if rows and isinstance(rows[0], Mapping):
        return pairs.read(tables.Table.of_records(rows), request)
    if rows and all(isinstance(row, tuple | list) and len(row) == len(rows[0]) for row in rows):
        return pairs.read(tables.Table.of_rows(list(getattr(rows[0], "_fields", ())) or None, rows), request)
    raise TypeError(f"score names a column of a table or of rows of one length, not of this {type(data).__name__}")
