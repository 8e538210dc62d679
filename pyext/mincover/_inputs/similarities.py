"""A matrix of scores, which become edges past a threshold."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from .._contents import Contents
from .._labels import Labels, as_numpy, listed
from .._optional import is_from
from .._reading import extended, joined
from . import built, matrices, opening, tables
from .request import Request
from .thresholds import Thresholds


def read(matrix: Any, thresholds: Thresholds, labels: Iterable[Any] | None, request: Request) -> Contents:
    request = replace(request, role="matrix", thresholds=thresholds)
    graph = _read_file(matrix, request) if opening.accepts(matrix) else _read_in_memory(matrix, request)
    reading = extended(graph.reading, format=None, labels=None, loops=None, zeros=None)
    if reading._notes:
        reading = extended(reading, ("threshold", thresholds.describe("the entry")), **thresholds.options())
    if labels is not None:
        values = listed(labels)
        graph = replace(graph, labels=Labels.checked(graph.labels.n, values))
        reading = replace(extended(reading, labels=values), _nameless=False)
    return replace(graph, reading=reading, only_endpoints=False)


def _read_file(file: Any, request: Request) -> Contents:
    # As text the labels keep the order of the rows.
    with opening.opened(file, replace(request, labels=None if request.two_mode else "text")) as found:
        if found.foreign:
            data = found.load()
            with found.explained():
                graph = _read_in_memory(tables.frame_of(data) if isinstance(data, dict) else data, found.request)
            return replace(graph, reading=joined(found.reading, graph.reading))
        graph = found.graph()
    if not request.two_mode and (found.reading._nameless or request.labels != "text"):
        graph = replace(graph, labels=Labels(graph.labels.n, built.as_integers(graph.labels.array)))
    return graph


def _read_in_memory(matrix: Any, request: Request) -> Contents:
    if matrices.is_sparse(matrix):
        return matrices.read_sparse(matrix, request)
    if not tables.is_frame(matrix):
        try:
            cells = as_numpy(matrix)
        except ValueError:
            raise ValueError("the rows of a matrix must have one length") from None
        return matrices.read_dense(cells, request)
    table = tables.table_of(frame := tables.collected(matrix))
    down, across, first = None, table.names, 0
    if is_from(frame, "pandas"):
        down, across = (None if is_from(axis, "pandas", "RangeIndex") else axis for axis in frame.axes)
    elif across == [f"column_{i}" for i in range(table.width)]:  # as polars names columns that have no names
        across = None
    if down is None and across is not None and table.height:
        first = table.width == table.height + 1 or isinstance(table.column(0, 1)[0], str)
        down, across = (table.column(0), across[1:]) if first else (None, across)
    cells = table.cells(first) if table.height and table.width else np.empty((table.height, table.width))
    graph = matrices.read_dense(cells, request, down, across)
    return replace(graph, reading=extended(graph.reading, ("matrix", across is not None, down is not None)))
