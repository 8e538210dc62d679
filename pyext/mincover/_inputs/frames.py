"""A DataFrame as a graph. Only those of pandas need care: their index may hold labels, or endpoints."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._contents import Contents
from .._doubts import Doubt, Way
from .._labels import Labels, plain
from .._optional import is_from
from .._reading import extended
from . import matrices, pairs, tables
from .request import Request


def read(frame: Any, request: Request) -> Contents:
    frame = tables.collected(frame)
    if not is_from(frame, "pandas"):
        return pairs.read(tables.table_of(frame), request)
    may_be_matrix = request.source is None and request.thresholds is None and not request.rows_are_edges
    if may_be_matrix and _is_labelled_matrix(frame):
        labels = Labels.checked(len(frame), frame.index)
        graph = matrices.read_dense(matrices.in_row_order(frame.to_numpy(), labels, frame.columns), labels, request)
        return replace(graph, reading=extended(None, "A matrix, whose index names its columns"))
    if index_holds_endpoints(frame, request):
        frame = frame.reset_index()
    elif request.source is None and is_cross_table(frame):
        cause = (
            "the index and the columns of this table share some labels, as in a crosstab, but an adjacency matrix "
            "has the same on both sides; reindex it"
        )
        raise Doubt(cause, (Way("source target", None, "if each row is an edge"),), in_memory=True).error()
    return pairs.read(tables.table_of(frame), request)


def texts(labels: Any) -> set[str]:
    return {str(plain(label)) for label in labels}


def _all_numbers(frame: Any) -> bool:
    return all(dtype.kind in "biuf" for dtype in frame.dtypes)


def _is_labelled_matrix(frame: Any) -> bool:
    """Whether the index names the columns. The default 0, 1, 2 on both sides says nothing, so the values decide."""
    n = len(frame)
    if n == 0 or n != frame.shape[1] or texts(frame.index) != texts(frame.columns):
        return False
    if n == 1 or list(frame.index) != list(range(n)):
        return True
    return n == 2 and not is_from(frame.columns, "pandas", "RangeIndex") and not np.diagonal(frame.to_numpy()).any()


def is_cross_table(frame: Any) -> bool:
    if frame.index.nlevels > 1 and frame.columns.nlevels > 1:
        return _all_numbers(frame)
    if frame.index.nlevels > 1 or is_from(frame.index, "pandas", "RangeIndex") or not _all_numbers(frame):
        return False
    return frame.columns.name is not None or (
        frame.index.dtype.kind == "O" and bool(frame.columns.isin(frame.index).any())
    )


def index_holds_endpoints(frame: Any, request: Request) -> bool:
    """Whether the index has named levels, without which the columns have no endpoints."""
    levels = [name for name in frame.index.names if name is not None]
    if len(levels) < frame.index.nlevels or any(name in frame.columns for name in levels):
        return False
    if request.source is not None:
        wanted = [c for side in (request.source, request.target) for c in (side if isinstance(side, list) else [side])]
        return any(column in levels for column in wanted)
    ends = {"source", "target", "src", "dst", "from", "to", "u", "v"}
    named_below = sum(str(name).lower() in ends for name in frame.columns)
    named_above = sum(str(name).lower() in ends for name in levels)
    return named_below < 2 and (named_above + named_below >= 2 or frame.shape[1] < 2)
