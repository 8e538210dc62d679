"""The graph that the library has made of a file or a table, with its labels as Python has them."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _reading
from .._contents import Contents
from .._labels import Labels
from .._native.handle import Handle
from .request import Request
from .tables import as_tuples

INTEGER = re.compile(r"0|-?[1-9]\d{0,18}")


def split(data: NDArray[np.uint8]) -> NDArray[Any]:
    """Texts that each end in a NUL."""
    cells = data.tobytes().decode().split("\0")
    return np.fromiter(cells, object, len(cells) - 1)


def as_integers(cells: NDArray[Any]) -> NDArray[Any]:
    """Text as int64, if all of it is integers that fit, in their plain spelling."""
    return cells.astype(np.int64) if all(INTEGER.fullmatch(x) and abs(int(x)) < 2**63 for x in cells) else cells


def contents(handle: Handle, found: dict[str, Any], request: Request, objects: Any = None) -> Contents:
    """The graph of a files.Found. `objects` are the labels of a table whose endpoints were codes."""
    thresholds, names = request.thresholds, split(handle.array("names", np.uint8))
    reading = _reading.from_library(found["Reading"], thresholds.describe() if thresholds else None)
    graph = Contents.from_handle(handle, reading.options["loops"], Labels(len(names), names) if len(names) else None)
    is_of_text = "header" in reading._choices
    sides = next((step[1:] for step in found["Reading"]["Notes"] or () if step[0] == "two modes"), None)
    if sides is None:
        labels = _typed(graph.labels.array, is_of_text, request, objects)
    else:
        parts = []
        for side, are_integers in zip(sides, found["AreIntegers"], strict=True):
            ids = np.array([name[len(side) + 1 :] for name in names if name.startswith(f"{side}\r")], object)
            ids = _typed(ids.astype(np.int64) if are_integers else ids, is_of_text, request, objects)
            parts.append(as_tuples([np.full(len(ids), side, object), ids]))
        labels = np.concatenate(parts)
    if len(labels) and isinstance(labels[0], tuple) and sides is None:
        reading = _reading.extended(reading, labels=request.labels)
    if thresholds is not None:
        ends, values = handle.array("scored_ends", np.int32), handle.array("scores", np.float64)
        graph = replace(graph, scores=thresholds.scores(ends, values))
    if "source" in reading.options:
        repeats = found["Reading"]["Rows"] - sum(reading._left_out.values()) - graph.rows.m - graph.rows.loop_count
        reading = replace(reading, _left_out={**reading._left_out, "repeat": repeats})
        reading = _reading.extended(reading, **(thresholds.options() if thresholds else {}))
    only_endpoints = "source" in reading.options or bool(np.diff(graph.rows.indptr).all())
    return replace(graph, labels=Labels(len(labels), labels), reading=reading, only_endpoints=only_endpoints)


def _typed(labels: NDArray[Any], is_of_text: bool, request: Request, objects: Any) -> NDArray[Any]:
    """Labels in place of their codes, and as tuples where a text has had them in several columns."""
    if objects is not None:
        return np.asarray(objects[labels])
    if not (is_of_text and len(labels) and "\r" in str(labels[0])):
        return labels
    parts = np.array([label.split("\r") for label in labels], object).T
    return as_tuples([part if request.labels == "text" else as_integers(part) for part in parts])
