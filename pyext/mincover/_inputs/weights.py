"""The argument `weight`, for a given graph."""

import re
from collections.abc import Mapping
from typing import Any

from numpy.typing import NDArray

from .. import _weights
from .._contents import Contents
from .._doubts import Doubt, Way
from .._optional import is_from
from .._warn import warn
from . import graphs, tables


def resolve(
    graph: Contents, weight: Any, source: Any, for_cover: bool = False, doubt_extra: bool = True
) -> NDArray[Any] | None:
    """The weights by position, where the graph was made from `source`."""
    if weight is None or weight is False:
        return None
    if weight is True or (isinstance(weight, str) and weight == "weight"):
        has_column = columns_named(graph, "weight")
        if graph.weights is not None and (weight is True or not has_column):
            return graph.weights
        if not has_column and graphs.library_of(source) is None and graph.labels.n > 0:
            ways = (Way("nodes", None, "for a table that has them"), Way("weight", None, "to give them"))
            cause = "the graph carries no vertex weights, and those of edges play no part in a cover"
            raise Doubt(cause, ways[bool(graph.columns) :]).error()
        weight = "weight" if graph.labels.n > 0 else []
    if isinstance(weight, str):
        if weight in graph.columns or (graph.columns and graphs.library_of(source) is None):
            return _weights.by_position(_column(graph, weight), graph.labels, graph.node_lines)
        weight = graphs.attribute(source, weight)
    elif is_from(weight, "networkx", "DiDegreeView", "NodeDataView"):
        weight = dict(weight)
    elif tables.is_frame(weight):
        raise TypeError(
            "pass a table of vertices as Graph(edges, nodes=table), and the name of its column as the weight"
        )
    weights = _weights.by_position(weight, graph.labels)
    goes_by_label = isinstance(weight, Mapping) or is_from(weight, "pandas", "Series")
    if doubt_extra and graph.only_endpoints and goes_by_label:
        _doubt_extra_labels(graph, weight, for_cover)
    return weights


def columns_named(graph: Contents, name: str) -> list[Any]:
    """The columns of the nodes that a name may mean. Case does not matter, and repeated names have been numbered."""
    pattern = re.compile(re.escape(name) + r"(\.\d+)?", re.IGNORECASE)
    return [name] if name in graph.columns else [c for c in graph.columns if pattern.fullmatch(str(c))]


def _column(graph: Contents, name: str) -> NDArray[Any]:
    found = columns_named(graph, name)
    if not found:
        raise ValueError(f"the nodes have no column {name!r}; theirs are {list(graph.columns)}")
    if len(found) > 1:
        raise ValueError(f"more than one column of the nodes is named {name!r}; name one of {found} instead")
    return graph.columns[found[0]]


def _doubt_extra_labels(graph: Contents, weights: Any, for_cover: bool) -> None:
    """Tell of a weight for a vertex in no edge, unless that could not be in the answer anyway."""
    if len(weights) <= graph.labels.n:
        return
    for label, weight in weights.items():
        if graph.labels.find(label) < 0 and not (for_cover and isinstance(weight, int | float) and weight >= 0):
            warn(
                f"there is a weight for {label!r}, which is in no edge and so is left out; "
                "list all the vertices that are meant with Graph(edges, nodes=...)"
            )
            return
