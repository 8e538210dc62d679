"""The views and lists that networkx, igraph and rustworkx give of a graph. Their types say what they hold."""

from dataclasses import replace
from typing import Any

from .._contents import Contents
from .._optional import is_from
from . import pairs
from .request import Request


def _holds_edges(data: Any) -> bool:
    return (
        is_from(data, "networkx", "OutEdgeView", "OutEdgeDataView", "EdgeViewABC")
        or is_from(data, "rustworkx", "EdgeList", "WeightedEdgeList", "EdgeIndexMap")
        or is_from(data, "igraph", "EdgeSeq")
    )


def _holds_vertices(data: Any) -> bool:
    return is_from(data, "networkx", "NodeView", "NodeDataView", "DiDegreeView") or is_from(data, "igraph", "VertexSeq")


def accepts(data: Any) -> bool:
    return _holds_edges(data) or _holds_vertices(data)


def read(data: Any, request: Request) -> Contents:
    if _holds_vertices(data):
        raise TypeError(
            f"a {type(data).__name__} holds a graph's vertices and none of its edges; pass the graph itself"
        )
    if is_from(data, "igraph"):
        graph = data.graph
        names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
        edges = [(names[edge.source], names[edge.target]) for edge in data]
    else:
        edges = [edge[:2] for edge in (data.values() if is_from(data, "rustworkx", "EdgeIndexMap") else data)]
    return pairs.read_pairs(edges, replace(request, has_nodes=True))
