"""A DataFrame as a graph. Only those of pandas need care: their index may hold labels, or endpoints."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._contents import Contents
from .._labels import plain
from .._optional import is_from
from .._reading import extended
from . import matrices, pairs, tables
from .request import Request


def read(frame: Any, request: Request) -> Contents:
    frame = tables.collected(frame)
    may_be_matrix = is_from(frame, "pandas") and request.source is None and request.thresholds is None
    if not (may_be_matrix and is_matrix(frame, len(frame), request.rows_are_edges)):
        return pairs.read(tables.with_levels(frame), request)
    graph = matrices.read_dense(frame.to_numpy(), request, frame.index, frame.columns)
    return replace(graph, reading=extended(graph.reading, ("matrix", True, True)))


def is_matrix(top: Any, height: int, rows_are_edges: bool = False) -> bool:
    """Whether the index names the columns, or both are labels as in a crosstab. `top` has the first rows."""
    down, across = ({str(plain(label)) for label in axis[: top.shape[1]]} for axis in top.axes)
    if height == top.shape[1] > 0 and down <= across and len(down) == len(top):
        # The default 0, 1, 2 on both sides says nothing, so the values decide.
        is_pair = height == 2 and not is_from(top.columns, "pandas", "RangeIndex") and not np.diagonal(top).any()
        return not rows_are_edges and (height == 1 or list(top.index) != list(range(len(top))) or is_pair)
    if is_from(top.index, "pandas", "RangeIndex") or any(dtype.kind not in "biuf" for dtype in top.dtypes):
        return False
    if top.index.nlevels > 1:
        return bool(top.columns.nlevels > 1)
    return top.columns.name is not None or (top.index.dtype.kind == "O" and bool(top.columns.isin(top.index).any()))
