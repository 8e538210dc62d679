"""The graph in a file."""

import io
import os
from dataclasses import replace
from typing import Any

import numpy as np

from .._contents import Contents
from .._labels import Labels
from .._optional import require
from .._reading import extended
from . import markup, opening, pairs, stored, tables, texts
from .convert import convert
from .opening import Opened
from .request import Request
from .thresholds import Thresholds

_WITH_ATTRIBUTES = ("graphml", "gexf", "gml", "dot")


def read(file: Any, request: Request) -> Contents:
    with opening.opened(file, replace(request, label=None)) as found:
        request = replace(found.request, label=request.label)
        if request.label is not None and found.foreign not in _WITH_ATTRIBUTES:
            formats = ", ".join(_WITH_ATTRIBUTES)
            raise ValueError(f"{request.file}: label names a node attribute, which only these formats have: {formats}")
        return _read_foreign(found, request) if found.foreign else from_library(found)


def from_library(found: Opened, thresholds: Thresholds | None = None) -> Contents:
    """The graph that the library has read. `thresholds` are those of its scores, if the request has none."""
    assert found.handle is not None
    request, reading = found.request, found.reading
    names = texts.split(found.handle.array("names", np.uint8))
    graph = Contents.from_handle(found.handle, request.loop_rule, Labels(len(names), names) if len(names) else None)
    if len(names) and "\r" in names[0]:  # labels of several columns
        parts = np.array([label.split("\r") for label in names], object).T
        typed = [part if request.labels == "text" else texts.as_integers(part) for part in parts]
        graph = replace(graph, labels=Labels(graph.labels.n, tables.as_tuples(typed)))
        reading = extended(reading, labels=request.labels)
    if "source" in reading.options:
        reading = pairs.completed(reading, graph, found.fields["reading"]["Rows"], request.thresholds)
    thresholds = thresholds or request.thresholds
    if thresholds is not None:
        ends, values = found.handle.array("scored_ends", np.int32), found.handle.array("scores", np.float64)
        graph = replace(graph, scores=thresholds.scores(ends, values))
    only_endpoints = "source" in reading.options and request.thresholds is not None
    return replace(graph, reading=reading, only_endpoints=only_endpoints or bool(np.diff(graph.rows.indptr).all()))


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
    inner = graph.reading or extended(None)
    reading = replace(inner, _notes=(f"The format {format}", *inner._notes))
    choices = {"format": format, "label": request.label, "labels": request.labels or inner.options.get("labels")}
    if format not in stored.LOADERS:
        choices["encoding"] = request.encoding
    return replace(graph, reading=extended(reading, **choices))


def _read_text(text: str, format: str, request: Request) -> Contents:
    if format == "gml":
        return markup.read_gml(text, request.label).contents(request.label, request)
    if format in _WITH_ATTRIBUTES:
        readers = {"graphml": markup.read_graphml, "gexf": markup.read_gexf, "dot": markup.read_dot}
        return readers[format](text).contents(request.label, request)
    if format == "graph6":
        return convert(stored.parse_graph6(text), request)
    if format == "lgl":
        with opening.on_disk(io.StringIO(text)) as (location, _, _):
            return convert(require("igraph", "reading lgl").Graph.Read_Lgl(os.fsdecode(location)), request)
    nx = require("networkx", f"reading {format}")
    graph = nx.parse_leda(text) if format == "leda" else nx.parse_multiline_adjlist(iter(text.splitlines()))
    return convert(graph, request)
