"""The argument `nodes`: all the vertices, as labels or as a table with a row for each."""

import os
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._contents import Contents
from .._doubts import Doubt, Way
from .._labels import Labels, frozen, listed
from .._native.rows import Rows
from .._reading import extended
from .._warn import warn
from . import items
from .request import OF_FILE, Request


@dataclass(frozen=True)
class Nodes:
    """The keywords `nodes`, `node_id` and `node_options`."""

    given: Any = None
    id: Any = None
    options: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        if self.given is None and (self.id is not None or self.options):
            name = "node_id" if self.id is not None else "node_options"
            raise Doubt("is for a table of nodes, and there is none", (Way("nodes"),), option=name).error()


def on_vertices(graph: Contents, nodes: Labels, place: str = "", ways: tuple[Way, ...] = ()) -> Contents:
    """The graph on the given vertices, in their order. `place` and `ways` are for the error if they lack one."""
    places = nodes.match(graph.labels.array)
    if len(np.unique(places)) < len(places) and (places >= 0).all():  # two labels have one text
        places = nodes.search(graph.labels.array)
    if (places < 0).any():
        lacking = graph.labels.at((places < 0).argmax())
        raise Doubt(f"the graph has the vertex {lacking!r}, which the nodes lack{place}", ways).error()
    if np.array_equal(places, np.arange(nodes.n)):
        return replace(graph, labels=nodes, only_endpoints=False)
    places = places.astype(np.int32)
    rows = Rows.from_edges(nodes.n, places[np.column_stack(graph.rows.edges())].ravel(), graph.rows.loops)
    scores = None if graph.scores is None else replace(graph.scores, ends=places[graph.scores.ends])
    moved = Contents(rows, nodes, reading=graph.reading, scores=scores, scores_lost=graph.scores_lost)
    if nodes.n > graph.labels.n:
        if graph.weights is not None or graph.columns:
            warn("the graph's own weights and columns are dropped, since it has none for the nodes that are added")
        return moved
    order = np.argsort(places)
    weights = None if graph.weights is None else frozen(graph.weights[order])
    return replace(moved, weights=weights, columns={name: frozen(c[order]) for name, c in graph.columns.items()})


def _is_nameless(graph: Contents) -> bool:
    return graph.reading is not None and graph.reading._nameless


def _named(graph: Contents, nodes: Labels, place: str = "", ways: tuple[Way, ...] = ()) -> Contents:
    """The graph on the nodes. Rows that have only numbers take the nodes' labels in order, unless those match."""
    if not _is_nameless(graph) or (nodes.match(graph.labels.array) >= 0).all():
        graph = on_vertices(graph, nodes, place, ways)
    elif nodes.n != graph.labels.n:
        is_triangle = graph.reading is not None and "diagonal" in graph.reading.options
        cause = f"there are {nodes.n} nodes{place} to name the {graph.labels.n} rows"
        raise Doubt(cause, (Way("diagonal", None, "to say if the triangle has it"),) * is_triangle).error()
    reading = graph.reading and replace(graph.reading, _nameless=False)
    return replace(graph, labels=nodes, only_endpoints=False, reading=reading)


def add(graph: Contents, nodes: Nodes, of_edges: Request) -> Contents:
    """The code page and the decimal mark that are given for the edges hold for a file of nodes too."""
    options = dict(nodes.options or {})
    asked = replace(Request.of_file("nodes", options), label=nodes.id)
    request = replace(asked, fallback_encoding=of_edges.encoding, decimal=asked.decimal or of_edges.decimal)
    found = items.load(nodes.given, request, graph.labels)
    asked.check_used(None if found is None else found.reading, "these nodes")
    if found is None:
        return _add_labels(graph, nodes)
    roles = found.roles(graph.labels, _is_nameless(graph))
    labels = Labels(found.table.height)  # if the rows are to go to the vertices in their order
    if roles.labels:
        labels = found.checked(found.labels_in(roles.labels, None if _is_nameless(graph) else graph.labels))
    elif labels.n == graph.labels.n:
        labels = graph.labels
    if "header" not in options:
        found.doubt_total(labels, graph.labels)
    origin, has_choice = found.request.file, found.table.width > 1 or not roles.labels
    place = f" in {origin}" * bool(origin) + "".join(
        f", in the column {found.table.name(i)!r}" for i in roles.labels[:has_choice]
    )
    graph = _named(replace(graph, columns={}), labels, place, (Way("node_id", None, "for another"),) * has_choice)
    graph = replace(graph, node_lines=None if found.table.lines is None else (origin, found.table.lines))
    note = ("nodes", labels.n, origin or "the nodes", *found.reading._notes, *roles.reading._notes)
    choices = {"nodes": os.fsdecode(nodes.given) if isinstance(nodes.given, str | bytes | os.PathLike) else nodes.given}
    choices["node_id"] = roles.reading.options["node_id"] if has_choice else None
    if origin:
        choices["node_options"] = {name: value for name, value in found.reading.options.items() if name in OF_FILE}
        choices |= {name: getattr(of_edges, name) for name in ("encoding", "decimal") if getattr(of_edges, name)}
    return replace(graph, columns=found.other_columns(roles.labels), reading=extended(graph.reading, note, **choices))


def _add_labels(graph: Contents, nodes: Nodes) -> Contents:
    given = nodes.given
    if not isinstance(given, Iterable):
        raise TypeError(f"nodes must be labels, a table with a row for each vertex, or a path, not {given!r}")
    if nodes.id is not None:
        raise ValueError("node_id names a column of a table of nodes, and these are just labels")
    if isinstance(given, Set) and not hasattr(given, "mapping") and not isinstance(given, Mapping):  # in no order
        given = sorted(given, key=lambda v: (type(v).__name__, v if isinstance(v, int | str) else repr(v)))
    values = listed(given)
    graph = _named(graph, Labels.checked(len(values), values))
    if graph.reading is None or not graph.reading._notes:
        return graph
    return replace(graph, reading=extended(graph.reading, ("nodes", len(values), "the nodes"), nodes=values))
