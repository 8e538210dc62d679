"""Graphs of networkx, igraph and rustworkx, and views of them. They are told by type, so that none is imported."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._doubts import Doubt, Way
from .._labels import Labels, as_array
from .._native.rows import Rows
from .._optional import is_from
from . import pairs
from .request import Request

_OF_EDGES = ("OutEdgeView", "OutEdgeDataView", "EdgeViewABC", "EdgeList", "WeightedEdgeList", "EdgeIndexMap", "EdgeSeq")
_OF_VERTICES = ("NodeView", "NodeDataView", "DiDegreeView", "VertexSeq")
_LIBRARIES = ("networkx", "igraph", "rustworkx")


def library_of(data: Any) -> str | None:
    for kind in type(data).__mro__:
        library = (kind.__module__ or "").split(".")[0]
        if library in _LIBRARIES and kind.__name__.endswith("Graph"):
            return library
    return None


def read(graph: Any, request: Request) -> Contents:
    if (library := library_of(graph)) != "networkx":
        ends, labels = igraph_edges(graph) if library == "igraph" else rustworkx_edges(graph)
        return Contents.from_edges(ends, labels, request.loop_rule)
    indptr, indices, labels = networkx_rows(graph)
    rows = Rows.from_csr(indptr, indices, request.loop_rule, True if graph.is_directed() else None)
    rows.zero_copy = False  # the arrays are our own
    return Contents(rows, labels)


def is_view(data: Any, kinds: tuple[str, ...] = _OF_EDGES + _OF_VERTICES) -> bool:
    return any(is_from(data, library, *kinds) for library in _LIBRARIES)


def read_view(view: Any, request: Request) -> Contents:
    if is_view(view, _OF_VERTICES):
        raise TypeError(f"a {type(view).__name__} holds a graph's vertices and none of its edges; pass the graph")
    if is_from(view, "igraph"):
        names = view.graph.vs["name"] if "name" in view.graph.vs.attributes() else range(view.graph.vcount())
        edges = [(names[edge.source], names[edge.target]) for edge in view]
    else:
        edges = [edge[:2] for edge in (view.values() if is_from(view, "rustworkx", "EdgeIndexMap") else view)]
    return pairs.read_pairs(edges, replace(request, has_nodes=True))


def networkx_rows(graph: Any) -> tuple[NDArray[Any], NDArray[Any], Labels]:
    """CSR arrays straight from the adjacency dicts, with every loop over edges in C."""
    nodes = list(graph)
    rows = list(map(dict(graph.adjacency()).__getitem__, nodes))
    indptr = np.zeros(len(nodes) + 1, np.int64)
    np.cumsum(np.fromiter(map(len, rows), np.int64, len(rows)), out=indptr[1:])
    position = dict(zip(nodes, range(len(nodes)), strict=True))
    indices = np.fromiter(map(position.__getitem__, chain.from_iterable(rows)), np.int32, indptr[-1])
    return indptr, indices, Labels(len(nodes), as_array(nodes))


def igraph_labels(graph: Any) -> Labels:
    """The attribute "name" if there is one, and otherwise the indices."""
    named = "name" in graph.vs.attributes()
    return Labels.checked(graph.vcount(), graph.vs["name"]) if named else Labels(graph.vcount())


def igraph_edges(graph: Any) -> tuple[NDArray[np.int32], Labels]:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
    return ends, igraph_labels(graph)


def rustworkx_edges(graph: Any) -> tuple[NDArray[np.int32], Labels]:
    """The labels are the node indices, which skip those of removed nodes."""
    indices = np.asarray(graph.node_indices(), np.int64)
    ends = np.asarray(graph.edge_list(), np.int64).ravel()
    return np.searchsorted(indices, ends).astype(np.int32), Labels(len(indices), indices)


def attribute(graph: Any, name: str) -> dict[Any, Any]:
    """A node attribute, by label."""
    library = library_of(graph)
    if library == "networkx":
        values = dict(graph.nodes(data=name))
        on_edges = any(name in data for *_, data in islice(graph.edges(data=True), 1))
    elif library == "igraph":
        labels = igraph_labels(graph).array.tolist()
        column = graph.vs[name] if name in graph.vs.attributes() else [None] * len(labels)
        values = dict(zip(labels, column, strict=True))
        on_edges = name in graph.es.attributes()
    elif library == "rustworkx":
        nodes = zip(graph.node_indices(), graph.nodes(), strict=True)
        values = {v: node.get(name) if isinstance(node, Mapping) else getattr(node, name, None) for v, node in nodes}
        on_edges = False
    else:
        way = Way("nodes", None, "for a table that has it")
        raise Doubt(f"this input has no node attribute {name!r}", (way,)).error()
    for label, value in values.items():
        if value is None:
            cause = ": the edges have one, but weights belong to vertices, as in weight=G.degree" if on_edges else ""
            raise ValueError(f"vertex {label!r} has no attribute {name!r}{cause}")
    return values
