"""A matrix of scores, which become edges past a threshold."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._labels import Labels, as_numpy, listed
from .._optional import is_from
from .._reading import extended
from . import files, matrices, opening, tables, texts
from .request import Request
from .thresholds import Thresholds


def read(matrix: Any, thresholds: Thresholds, labels: Iterable[Any] | None, request: Request) -> Contents:
    request = replace(request, role="matrix", thresholds=thresholds)
    graph = _read_file(matrix, request) if opening.accepts(matrix) else _read_in_memory(matrix, thresholds)
    reading = graph.reading or extended(None)
    if reading._notes:
        reading = extended(reading, f"Edges where {thresholds.describe('the entry')}", **thresholds.options())
    if labels is not None:
        values = listed(labels)
        graph = replace(graph, labels=Labels.checked(graph.labels.n, values))
        reading = replace(extended(reading, labels=values), _nameless=False)
    return replace(graph, reading=reading, only_endpoints=False)


def _read_file(file: Any, request: Request) -> Contents:
    assert request.thresholds is not None
    (test,) = request.thresholds.tests
    has_limit = test.above is not None or test.below is not None
    # As text the labels keep the order of the rows.
    as_text = replace(request, labels="text", thresholds=request.thresholds if has_limit else None)
    with opening.opened(file, as_text) as found:
        if found.foreign:
            data = found.load()
            with found.explained():
                graph = _read_in_memory(tables.frame_of(data) if isinstance(data, dict) else data, request.thresholds)
            inner = graph.reading or extended(None)
            return replace(
                graph,
                reading=replace(
                    inner, _notes=(f"The format {found.foreign}", *inner._notes), _choices={"format": None}
                ),
            )
        graph = files.from_library(found, request.thresholds)
    if found.reading._nameless or request.labels != "text":
        graph = replace(graph, labels=Labels(graph.labels.n, texts.as_integers(graph.labels.array)))
    return replace(graph, reading=extended(found.reading, format=None, labels=None, loops=None))


def _read_in_memory(matrix: Any, thresholds: Thresholds) -> Contents:
    (test,), labels = thresholds.tests, None
    if tables.is_frame(matrix):
        matrix, labels = _cells_of_frame(tables.collected(matrix))
        note = "A matrix without labels" if labels is None else "A matrix with labels"
        reading = extended(None, note)
    else:
        reading = extended(None)
    try:
        matrices.check_square(shape := np.shape(matrix))
    except ValueError as error:
        raise ValueError(
            str(error) if "square" in str(error) else "the rows of a matrix must have one length"
        ) from None
    if matrices.is_sparse(matrix):
        entries = matrix.tocsr().tocoo()  # which adds up repeats
        passing = test.passes(entries.data, thresholds.absolute)
        ends, values = np.column_stack([entries.row, entries.col])[passing], entries.data[passing]
    else:
        numbers = matrices.numbers_of(as_numpy(matrix))
        ends = np.argwhere(test.passes(numbers, thresholds.absolute))
        if test.passes(np.zeros(1), thresholds.absolute)[0]:
            ends = _without_blank_triangle(ends, numbers)
        values = numbers[ends[:, 0], ends[:, 1]]
    ends = ends.astype(np.int32).ravel()
    graph = Contents.from_edges(ends, labels or Labels(shape[0]), "ignore")
    return replace(graph, scores=thresholds.scores(ends, values), reading=replace(reading, _nameless=labels is None))


def _cells_of_frame(frame: Any) -> tuple[NDArray[Any], Labels | None]:
    """The entries, with columns in the order of the rows. The labels are the index, a first column, or the names."""
    table = tables.table_of(frame)
    n, across, down = table.height, table.names, None
    if is_from(frame, "pandas"):
        down = None if is_from(frame.index, "pandas", "RangeIndex") else frame.index
        across = None if is_from(frame.columns, "pandas", "RangeIndex") else list(frame.columns)
    elif across == [f"column_{i}" for i in range(n)]:  # as polars names columns that have no names
        across = None
    has_label_column = down is None and across is not None and table.width == n + 1
    if has_label_column and across is not None:
        down, across = table.column(0), across[1:]
    matrices.check_square((n, table.width - has_label_column))
    cells = table.cells(int(has_label_column)) if n else np.empty((0, 0))
    if down is None:
        return cells, None if across is None else Labels.checked(n, across)
    labels = Labels.checked(n, down)
    return cells if across is None else matrices.in_row_order(cells, labels, across), labels


def _without_blank_triangle(ends: NDArray[Any], numbers: NDArray[Any]) -> NDArray[Any]:
    """Where only one triangle is filled in, the zeros of the other are no scores."""
    is_score = (numbers != 0) & (numbers == numbers)
    upper, lower = np.triu(is_score, 1).any(), np.tril(is_score, -1).any()
    return ends if upper == lower else ends[(ends[:, 0] < ends[:, 1]) == upper]
