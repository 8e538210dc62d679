"""Graphs of networkx, igraph and rustworkx. They are told by their type, so that none of the three is imported."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._labels import Labels, as_array


def library_of(data: Any) -> str | None:
    for kind in type(data).__mro__:
        library = kind.__module__.split(".")[0]
        if library in ("networkx", "igraph", "rustworkx") and kind.__name__.endswith("Graph"):
            return library
    return None


def networkx_rows(graph: Any) -> tuple[NDArray[Any], NDArray[Any], Labels]:
    """CSR arrays straight from the adjacency dicts, with every loop over edges in C."""
    nodes = list(graph)
    rows = list(map(dict(graph.adjacency()).__getitem__, nodes))
    indptr = np.zeros(len(nodes) + 1, np.int64)
    np.cumsum(np.fromiter(map(len, rows), np.int64, len(rows)), out=indptr[1:])
    position = dict(zip(nodes, range(len(nodes)), strict=True))
    indices = np.fromiter(map(position.__getitem__, chain.from_iterable(rows)), np.int32, indptr[-1])
    return indptr, indices, Labels(len(nodes), as_array(nodes))


def igraph_edges(graph: Any) -> tuple[NDArray[np.int32], Labels]:
    """The labels are the attribute "name" if there is one, and otherwise the indices."""
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
    named = "name" in graph.vs.attributes()
    return ends, Labels.checked(graph.vcount(), graph.vs["name"]) if named else Labels(graph.vcount())


def rustworkx_edges(graph: Any) -> tuple[NDArray[np.int32], Labels]:
    """The labels are the node indices, which have gaps where nodes were removed."""
    indices = np.asarray(graph.node_indices(), np.int64)
    ends = np.asarray(graph.edge_list(), np.int64).ravel()
    return np.searchsorted(indices, ends).astype(np.int32), Labels(len(indices), indices)


def attribute(graph: Any, name: str, labels: Labels) -> list[Any]:
    """A node attribute, by position."""
    library = library_of(graph)
    if library == "networkx":
        values = [value for _, value in graph.nodes(data=name)]
    elif library == "igraph":
        values = graph.vs[name] if name in graph.vs.attributes() else [None] * labels.n
    elif library == "rustworkx":
        values = [node.get(name) if isinstance(node, Mapping) else getattr(node, name, None) for node in graph.nodes()]
    else:
        raise ValueError(f"this input has no node attribute {name!r}; pass the weights as a mapping or an array")
    for v, value in enumerate(values):
        if value is None:
            raise ValueError(f"vertex {labels.at(v)!r} has no attribute {name!r}")
    return list(values)
