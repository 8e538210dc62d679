"""The dicts in which libraries describe a whole graph or table, in memory or as JSON."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from .._contents import Contents
from .._labels import Labels
from .._optional import is_from
from . import frames, nodes, pairs, tables
from .request import Request
from .tables import Table, as_label

_EDGE_KEYS = ("edges", "links", "adjacency")


def _is_list_of(value: Any, *kinds: type) -> bool:
    return isinstance(value, list) and all(isinstance(item, kinds) for item in value[:10])


def _is_node_link(data: Mapping[str, Any]) -> bool:
    keys = [key for key in _EDGE_KEYS if _is_list_of(data.get(key), dict, list, tuple)]
    return bool(keys) and (bool(data[keys[0]]) or "nodes" in data)


def is_table(data: Mapping[str, Any]) -> bool:
    rows = data.get("data")
    return ("columns" in data and _is_list_of(rows, list)) or ("schema" in data and _is_list_of(rows, dict))


def accepts(data: Any) -> bool:
    if isinstance(data, tuple):  # igraph's to_dict_list
        return len(data) == 2 and all(_is_list_of(part, dict) for part in data) and any(data)
    if not isinstance(data, Mapping) or is_from(data, "networkx"):
        return False
    return (
        _is_node_link(data)
        or any(isinstance(data.get(key), dict) and _is_node_link(data[key]) for key in ("elements", "graph"))
        or is_table(data)
        or ("id" in data and _is_list_of(data.get("children"), dict))
    )


def read(data: Any, request: Request) -> Contents:
    if isinstance(data, tuple):
        data = {"nodes": data[0], "edges": data[1]}
    for key in ("elements", "graph"):
        if not _is_node_link(data) and isinstance(data.get(key), dict):
            data = data[key]
    if _is_node_link(data):
        return _read_node_link(data, request)
    if "children" in data:
        return _read_tree(data, request)
    return frames.read(tables.frame_of_document(data), request)


def _fields(item: Any) -> Any:
    """Cytoscape wraps each element in "data"."""
    wrapped = isinstance(item, dict) and isinstance(item.get("data"), dict) and not {"id", "source"} & item.keys()
    return item["data"] if wrapped else item


def _vertex_labels(vertices: list[Any]) -> list[Any]:
    if not any(isinstance(vertex, dict) for vertex in vertices):
        return [as_label(vertex) for vertex in vertices]
    # Cytoscape's ids are text, and networkx keeps the true label, which its edges use, in "value".
    has_values = all({"id", "value", "name"} <= v.keys() and str(v["value"]) == v["id"] for v in vertices)
    keys = ["value"] if has_values else ["id", "key", "name"]
    key = next((key for key in keys if all(key in vertex for vertex in vertices)), None)
    return list(range(len(vertices))) if key is None else [as_label(vertex[key]) for vertex in vertices]


def _read_node_link(data: Mapping[str, Any], request: Request) -> Contents:
    key = next(key for key in _EDGE_KEYS if isinstance(data.get(key), list))
    vertices = [_fields(vertex) for vertex in data["nodes"]] if isinstance(data.get("nodes"), list) else []
    labels, edges = _vertex_labels(vertices), [_fields(edge) for edge in data[key]]
    trusting = replace(request, has_nodes=True)
    if key == "adjacency":
        found = [(u, as_label(v["id"])) for u, row in zip(labels, edges, strict=True) for v in row]
        graph = pairs.read_pairs(found, trusting)
    elif request.source is None and all(isinstance(e, dict) and {"source", "target"} <= e.keys() for e in edges):
        graph = pairs.read_pairs([(as_label(e["source"]), as_label(e["target"])) for e in edges], trusting)
    elif edges and isinstance(edges[0], dict):
        graph = pairs.read(Table.of_records(edges), trusting)
    else:
        graph = pairs.read_pairs([as_label(edge)[:2] if len(edge) == 3 else as_label(edge) for edge in edges], trusting)
    if not vertices:
        return graph
    listed, ends = Labels.checked(len(labels), labels), graph.labels.array
    are_named = all(isinstance(label, str) for label in labels)
    if are_named and ends.dtype != object and not set(map(str, ends)) <= set(labels):
        if len(ends) and (ends.min() < 0 or ends.max() >= listed.n):
            raise ValueError(
                f"edges give vertices by position, from {ends.min()} to {ends.max()}, but there are {listed.n} nodes"
            )
        graph = replace(graph, labels=Labels(len(ends), listed.take(ends)))  # as d3 does
    return nodes.on_vertices(graph, listed)


def _read_tree(root: Mapping[str, Any], request: Request) -> Contents:
    found, waiting = [], [root]
    while waiting:
        parent = waiting.pop()
        waiting += parent.get("children", [])
        found += [(as_label(parent["id"]), as_label(child["id"])) for child in parent.get("children", [])]
    return pairs.read_pairs(found, request)
