"""The steps that every way to a graph ends with."""

from dataclasses import replace
from typing import Any

from .._contents import Contents
from .._reading import extended
from . import nodes as _nodes
from . import rules
from .nodes import Nodes
from .request import Request
from .weights import resolve


def completed(graph: Contents, request: Request, nodes: Nodes, weights: Any = None, source: Any = None) -> Contents:
    """A graph with its nodes and weights, once it is clear that no option was given in vain."""
    stated = {} if graph.reading is None else graph.reading._choices
    if "loops" not in stated:  # the library has checked what it has read itself
        rules.check(graph, request)
        if graph.reading is not None and not request.role:
            graph = replace(graph, reading=extended(graph.reading, loops=request.loop_rule))
    if nodes.given is not None:
        graph = _nodes.add(graph, nodes, request)
    request.check_used(graph.reading, f"the format {stated['format']}" if stated.get("format") else "this input")
    return graph if weights is None else replace(graph, weights=resolve(graph, weights, source))
