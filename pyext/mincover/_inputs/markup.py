"""Files that describe nodes and edges with their attributes: GraphML, GEXF, GML and DOT.

Only the structure, the labels and the weights are wanted. networkx's readers of the two XML formats lose nested
graphs and refuse mixed ones, so those are walked with the standard library's parser.
"""

import re
import warnings
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any
from xml.etree import ElementTree

import numpy as np

from .. import _weights
from .._contents import Contents
from .._labels import Labels
from .._optional import require
from .request import Request

_NUMBERS = {"int": int, "integer": int, "long": int, "float": float, "double": float}


@dataclass
class Described:
    """The attributes of each node by its id, in the file's order, and the edges between ids."""

    nodes: dict[Any, dict[str, Any]] = field(default_factory=dict)
    edges: list[tuple[Any, Any]] = field(default_factory=list)

    def contents(self, label: str | None, request: Request) -> Contents:
        ends = [end for edge in self.edges for end in edge]
        self.nodes |= {end: {} for end in ends if end not in self.nodes}
        labels = Labels.checked(len(self.nodes), self.nodes)
        graph = Contents.from_edges(labels.search(ends).astype(np.int32), labels, request.loop_rule)
        if label is not None:
            if lacking := [node for node, attributes in self.nodes.items() if attributes.get(label) is None]:
                known = sorted({name for attributes in self.nodes.values() for name in attributes})
                raise ValueError(f"the node {lacking[0]!r} has no attribute {label!r}; the nodes have {known}")
            graph = replace(graph, labels=Labels.checked(len(self.nodes), [a[label] for a in self.nodes.values()]))
        weights = [attributes.get("weight") for attributes in self.nodes.values()]
        if weights and all(isinstance(weight, int | float) for weight in weights):
            graph = replace(graph, weights=_weights.by_position(weights, graph.labels))
        return graph


def _parse_xml(text: str) -> ElementTree.Element:
    root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if len(graphs := root.findall("graph")) != 1:
        raise ValueError(f"it must hold one graph, and has {len(graphs)}")
    if root.find(".//hyperedge") is not None:
        raise ValueError("it has hyperedges, which join more than two vertices")
    return root


def _required(element: ElementTree.Element, name: str) -> str:
    if name not in element.attrib:
        raise ValueError(f"a <{element.tag}> lacks its {name}: {element.attrib}")
    return element.attrib[name]


def _typed(text: str | None, kind: str | None) -> Any:
    try:
        return _NUMBERS[kind or ""](text)
    except (KeyError, TypeError, ValueError):
        return text


def _edges(root: ElementTree.Element) -> list[tuple[Any, Any]]:
    return [(_required(edge, "source"), _required(edge, "target")) for edge in root.iterfind(".//edge")]


def read_graphml(text: str) -> Described:
    root = _parse_xml(text)
    keys = {key.get("id"): key for key in root.iterfind("key")}
    defaults = {
        key.get("attr.name", name or ""): _typed(key.findtext("default"), key.get("attr.type"))
        for name, key in keys.items()
        if key.get("for", "all") in ("node", "all") and key.find("default") is not None
    }
    found = Described(edges=_edges(root))
    for node in root.iterfind(".//graph/node"):
        attributes = found.nodes[_required(node, "id")] = dict(defaults)
        for data in node.iterfind("data"):
            key = keys.get(data.get("key"), data)
            if (drawn := data.findtext(".//NodeLabel")) is not None:  # as yEd has it
                attributes.setdefault("label", drawn)
            else:
                attributes[key.get("attr.name", data.get("key", ""))] = _typed(data.text, key.get("attr.type"))
    return found


def read_gexf(text: str) -> Described:
    root = _parse_xml(text)
    keys = {key.get("id"): key for key in root.iterfind("graph/attributes[@class='node']/attribute")}
    defaults = {key.get("title", ""): _typed(key.findtext("default"), key.get("type")) for key in keys.values()}
    found = Described(edges=_edges(root))
    for node in root.iterfind(".//nodes/node"):
        attributes = found.nodes[_required(node, "id")] = {**defaults, "label": node.get("label")}
        for value in node.iterfind("attvalues/attvalue"):
            key = keys.get(value.get("for", value.get("id")), value)
            attributes[key.get("title", "")] = _typed(value.get("value"), key.get("type"))
    return found


def read_gml(text: str, label: str | None) -> Described:
    """Without `label`, the nodes go by their attribute "label" if all have their own."""
    nx = require("networkx", "reading gml")
    # Published files repeat edges without saying so, which networkx refuses outside a multigraph.
    text = re.sub(r"\bmultigraph\s+[01]\b", "", text, count=1)
    text = re.sub(r'(?m)^(\s*(?:\w+\s+(?:"[^"]*"|[\d.]+)\s+)*graph\s*\[)', r"\1 multigraph 1 ", text, count=1)
    graph = nx.parse_gml(text.splitlines(), label=None)
    names = dict(graph.nodes(data="label"))
    if label is None and None not in names.values() and len(set(names.values())) == len(names):
        graph = nx.relabel_nodes(graph, names)
    return Described({node: {"id": node, **data} for node, data in graph.nodes(data=True)}, list(graph.edges()))


# pydot fails on an attribute that is named like its own arguments, as igraph's "name" is. So those are given a prefix.
_DOT_PREFIX = "mincover_"
_DOT_CLASH = re.compile(r'"(?:[^"\\]|\\.)*"|\b(name|src|dst|obj_dict)(?=\s*=)', re.DOTALL)


def read_dot(text: str) -> Described:
    text = _DOT_CLASH.sub(lambda found: _DOT_PREFIX + found[1] if found[1] else found[0], text)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # pyparsing warns of how pydot uses it
        graphs = require("pydot", "reading dot").graph_from_dot_data(text)
    if not graphs or len(graphs) > 1:
        raise ValueError("it must hold one graph in valid DOT")
    _walk_dot(graphs[0].obj_dict, found := Described())
    return found


def _dot_name(name: Any) -> str:
    """A name without its quotes and its port."""
    quoted = re.match(r'"((?:[^"\\]|\\.)*)"', str(name), re.DOTALL)
    return quoted[1].replace('\\"', '"') if quoted else str(name).partition(":")[0]


def _walk_dot(graph: Any, found: Described) -> list[str]:
    """Gather a graph or subgraph, and return its nodes: an edge to a subgraph is one to each of them."""
    members = []
    for name, statements in graph["nodes"].items():
        if name not in ("node", "edge", "graph", '"\\n"'):
            members.append(_dot_name(name))
            attributes = found.nodes.setdefault(members[-1], {})
            for key, value in chain.from_iterable(statement["attributes"].items() for statement in statements):
                attributes[key.removeprefix(_DOT_PREFIX)] = _dot_name(value)
    for subgraph in chain.from_iterable(graph["subgraphs"].values()):
        members += _walk_dot(subgraph, found)
    for ends in graph["edges"]:
        tails, heads = (_walk_dot(end, found) if isinstance(end, dict) else [_dot_name(end)] for end in ends)
        found.edges += [(u, v) for u in tails for v in heads]
        members += tails + heads
    return members
