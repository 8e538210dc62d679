"""Edges in memory: a table with a row for each pair, perhaps with scores; plain pairs; or each vertex's neighbours."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._contents import Contents
from .._labels import is_missing
from .._reading import Reading, joined
from . import columns, matrices, rules, tables
from .columns import Typed
from .request import Request
from .rules import Roles
from .tables import Table


def as_matrix(table: Table, request: Request) -> Contents | None:
    """The graph of a table that is plainly a matrix."""
    try:
        roles = rules.choose(table, Request(two_mode=request.two_mode))
    except ValueError:  # it is not even a table of edges
        return None
    return _read_matrix(table, roles, request) if roles.matrix else None


def _read_matrix(table: Table, roles: Roles, request: Request) -> Contents:
    order = [table.width - 1, *range(table.width - 1)] if table.levels else list(range(table.width))
    own = order[roles.matrix["RowLabels"] or roles.matrix["RowNumbers"] :]
    down = table.column(order[0]) if roles.matrix["RowLabels"] else None
    across = None if table.names is None else [table.names[i] for i in own]
    graph = matrices.read_dense(np.column_stack([table.column(i) for i in own]), request, down, across)
    return replace(graph, reading=joined(roles.reading, graph.reading))


def read(table: Table, request: Request) -> Contents:
    roles = rules.choose(table, request)
    if roles.matrix:
        return _read_matrix(table, roles, request)
    typed, objects = _endpoints(_labels(table, roles.source), _labels(table, roles.target), request)
    scores = [columns.of_scores(table.native(score["Position"], None)) for score in roles.scores]
    typed += [column for column, _ in scores]
    for column in (table.native(i, None) for both in roles.qualifiers for i in both):
        typed.append(columns.of_labels(column) or columns.of_any(column))
    if request.thresholds is not None:
        types = {score["Test"]: dtype for score, (_, dtype) in zip(roles.scores, scores, strict=True)}
        request = replace(request, thresholds=replace(request.thresholds, types=types))
    return columns.build(typed, table.height, request, roles, objects)


def _labels(table: Table, positions: list[int]) -> Any:
    """The labels that some columns hold together. One is missing if any part of it is."""
    if len(positions) == 1:
        return table.native(positions[0], None)
    labels = tables.as_tuples([np.asarray(columns.objects_of(table.native(i, None)), object) for i in positions])
    labels[[any(map(is_missing, label)) for label in labels]] = None
    return labels


def _endpoints(first: Any, second: Any, request: Request) -> tuple[list[Typed], Any]:
    source = columns.of_labels(first)
    target = source and columns.of_labels(second)
    if source and target and (request.two_mode or (source.kind == "text") == (target.kind == "text")):
        return [source, target], None
    return columns.coded(first, second, request)


def read_pairs(pairs: Iterable[Any], request: Request) -> Contents:
    first, second = [], []
    for row, pair in enumerate(pairs):
        try:
            u, v = [] if isinstance(pair, str | bytes | dict) else pair
        except (TypeError, ValueError):
            raise ValueError(f"edge {row} must be a pair of hashable labels, not {pair!r}") from None
        first.append(u)
        second.append(v)
    typed, objects = _endpoints(first, second, request)
    return _as_given(columns.build(typed, len(first), request, None, objects, Known={"ByHand": True}), True)


def read_neighbours(neighbours: Mapping[Any, Any], request: Request, **known: Any) -> Contents:
    """`known` is what the check needs to tell these from something else."""
    first, second = list(neighbours), list(neighbours)
    for vertex, row in neighbours.items():
        if isinstance(row, str | bytes) or not isinstance(row, Iterable):
            raise TypeError(f"the neighbours of {vertex!r} must be a collection of labels, not {row!r}")
        second += row
        first += [vertex] * (len(second) - len(first))
    typed, objects = columns.coded(first, second, request, lone=len(neighbours))
    known |= {"ByHand": True, "Lists": True}
    return _as_given(columns.build(typed, len(first), request, None, objects, Known=known), False)


def _as_given(graph: Contents, only_endpoints: bool) -> Contents:
    """A graph that needed no reading."""
    choices = {name: value for name, value in (graph.reading or Reading())._choices.items() if name != "labels"}
    return replace(graph, reading=Reading(_choices=choices), only_endpoints=only_endpoints)
