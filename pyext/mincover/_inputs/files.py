"""The graph in a file."""

import io
import os
from dataclasses import replace
from typing import Any

from .._contents import Contents
from .._optional import require
from .._reading import extended, joined
from . import markup, nodes, opening, stored
from .convert import convert
from .opening import Opened
from .request import Request

_WITH_ATTRIBUTES = ("graphml", "gexf", "gml", "dot")


def read(file: Any, request: Request) -> Contents:
    with opening.opened(file, replace(request, label=None)) as found:
        request = replace(found.request, label=request.label)
        if request.label is not None and found.foreign not in _WITH_ATTRIBUTES:
            formats = ", ".join(_WITH_ATTRIBUTES)
            raise ValueError(f"{request.file}: label names a node attribute, which only these formats have: {formats}")
        graph = _read_foreign(found, request) if found.foreign else found.graph()
        return _with_own_nodes(graph, found) if found.bundle and not request.has_nodes else graph


def _with_own_nodes(graph: Contents, found: Opened) -> Contents:
    """The graph with the vertices in no edge that an archive or a workbook lists. A list that lacks some is no help."""
    try:
        whole = nodes.add(graph, nodes.Nodes(found.bundle), found.request)
    except ValueError:
        return graph
    reading = extended(graph.reading, ("nodes", whole.labels.n, "its own list of them"))
    return replace(whole, reading=reading) if whole.labels.n > graph.labels.n else graph


def _read_foreign(found: Opened, request: Request) -> Contents:
    format = found.foreign
    if format in stored.TABLES:
        data = found.load()
        with found.explained():
            graph = convert(data, request)
    elif request.thresholds is not None:
        raise ValueError(f"{request.file}: a score is a column of a table, which the format {format} has not")
    else:
        with found.explained():
            graph = _read_text(found.text(), format, request)
    reading = joined(found.reading, graph.reading)
    choices = {"label": request.label, "labels": request.labels or reading.options.get("labels")}
    if format not in stored.LOADERS:
        choices["encoding"] = request.encoding
    return replace(graph, reading=extended(reading, **choices))


def _read_text(text: str, format: str, request: Request) -> Contents:
    if format in _WITH_ATTRIBUTES:
        readers = {"graphml": markup.read_graphml, "gexf": markup.read_gexf, "dot": markup.read_dot}
        described = markup.read_gml(text, request.label) if format == "gml" else readers[format](text)
        return described.contents(request.label, request)
    if format == "graph6":
        return convert(stored.parse_graph6(text), request)
    if format in ("lgl", "dl"):
        graphs = require("igraph", f"reading {format}").Graph
        with opening.on_disk(io.StringIO(text)) as (location, _, _):
            return convert((graphs.Read_Lgl if format == "lgl" else graphs.Read_DL)(os.fsdecode(location)), request)
    nx = require("networkx", f"reading {format}")
    graph = nx.parse_leda(text) if format == "leda" else nx.parse_multiline_adjlist(iter(text.splitlines()))
    return convert(graph, request)
