"""Some of a graph's vertices, in a file or a table: an answer to check or to start from, or those to prefer."""

import os
from typing import Any

import numpy as np

from .._labels import Labels, is_missing, plain
from .._warn import warn
from . import items, tables
from .items import Items
from .request import Request


def labels_of(given: Any, graph: Labels, skip_unknown: bool = False) -> Any:
    """The graph's own labels for those in a file or a table. Anything else is returned as it is, and so is a str.

    `skip_unknown` is for an answer to a graph that has since changed: labels that it lacks are then left as they are.
    """
    if not (isinstance(given, os.PathLike) or tables.is_frame(given) or hasattr(given, "read")):
        return given
    found = items.load(given, Request("answer"), graph)
    assert found is not None
    roles = found.roles(graph)
    rows = np.arange(found.table.height)
    if roles.selected:
        rows = rows[_marks(found, roles.selected[0])]
    known = graph
    if found.promised is not None and graph.array.dtype == object:
        known = Labels(graph.n, np.arange(1, graph.n + 1))
        if skip_unknown or found.promised[0] != graph.n:
            warn(
                f"{found.request.file} lists vertices by their positions, which are others if the graph's labels came "
                "in another order then; an answer that is written as .csv or .txt has the labels themselves"
            )
    values = found.labels_in(roles.labels, known)[rows]
    places = known.match(values)
    if not skip_unknown and len(lost := np.flatnonzero(places < 0)):
        raise ValueError(f"{found.place(rows[lost[0]])}{plain(values[lost[0]])!r:.80} is not a vertex of the graph")
    if not skip_unknown and found.promised is not None and (count := found.promised[1]) != len(rows):
        raise ValueError(f"{found.request.file}: the header promises {count} vertices, but the file has {len(rows)}")
    return [plain(value) if place < 0 else graph.at(place) for value, place in zip(values, places, strict=True)]


def _marks(found: Items, column: int) -> Any:
    marks = found.table.column(column)
    for row, mark in enumerate(marks.tolist()):
        if is_missing(mark) or mark not in (True, False):
            name = found.table.name(column)
            raise ValueError(f"{found.place(row)}the column {name!r} must be true or false, and not {mark!r}")
    return marks.astype(bool)
