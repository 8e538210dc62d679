"""Asking the library about an input in memory: the roles of its columns, its graph, and the check of its reading.

Files go by the same code there (internal/read).
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _reading
from .._contents import Contents
from .._doubts import Doubt, Way
from .._labels import is_missing
from .._native.handle import Handle
from .._reading import Reading
from .request import OF_FILE, Request
from .tables import Table

# The library sees up to this many rows, and fewer of a wide table, but never too few to tell a matrix.
SAMPLE_ROWS, _SAMPLE_CELLS, _FEWEST_ROWS, _CELL_LENGTH = 1000, 20_000, 12, 200
_LABELS_SEEN = 1 << 18

# What another library has loaded has no format, so other options say the same.
_FOR_FORMATS = {
    "edgelist": ("source target", [0, 1]),
    "matrix": ("above absolute", [0, True]),
    "['matrix', True]": ("above absolute two_mode", [0, True, True]),
}


def _doubt(fields: Mapping[str, Any], request: Request, is_text: bool) -> Doubt:
    """One of the library's doubts, with the ways that are open to this caller."""
    ways = []
    for option, value, purpose in (way.values() for way in fields["Ways"] or ()):
        if option in OF_FILE and request.role == "nodes":
            option, value = "node_options", {option: value}
        elif option.startswith("format") and not is_text:
            option, value = _FOR_FORMATS[str(value)]
        if option not in OF_FILE or request.role != "answer":
            ways.append(Way(option, value, purpose))
    return Doubt(fields["Cause"], tuple(ways), *request.place(fields["Line"]), in_memory=not request.file)


def outcome(handle: Handle, request: Request, is_text: bool = False) -> dict[str, Any]:
    """What the library has found, once its refusal is raised, or its warnings are given."""
    fields = handle.finish().fields()
    if "refusal" in fields:
        raise _doubt(fields["refusal"], request, is_text).error()
    for doubt in fields["found"]["Reading"]["Doubts"] or ():
        _doubt(doubt, request, is_text).warn()
    return fields


@dataclass(frozen=True)
class Roles:
    """A table.Roles, with the reading so far and the handle to go on from."""

    handle: Handle
    reading: Reading
    matrix: dict[str, bool]  # empty unless the table is one
    source: list[int]
    target: list[int]
    scores: list[dict[str, Any]]
    qualifiers: list[list[int]]
    labels: list[int]
    selected: list[int]
    coordinates: list[int]


def ask(
    request: Request, roles: Roles | None = None, arrays: Sequence[Any] = (), **question: Any
) -> tuple[Handle, dict[str, Any]]:
    """Call mincover_private_table."""
    text = json.dumps(request.for_library(in_memory=True) | question | {"File": request.file})
    handle = Handle("private_table", text.encode(), roles.handle if roles else 0, list(arrays), len(arrays))
    return handle, outcome(handle, request)


def spelled(values: Any) -> list[str]:
    """The first cells or labels as the library is to see them."""

    def text(value: Any) -> str:
        return "{}" if isinstance(value, Mapping) else "" if is_missing(value) else str(value)[:_CELL_LENGTH]

    cells = values[:_LABELS_SEEN]
    cells = cells.tolist() if getattr(cells, "dtype", None) == np.int64 else cells
    return [str(cell)[:_CELL_LENGTH] if type(cell) in (str, int) else text(cell) for cell in cells]


def choose(table: Table, request: Request, counts: list[dict[str, Any]] | None = None, **more: Any) -> Roles:
    """The roles of a table's columns. `counts` are for a table of items, and `more` joins the request."""
    rows = min(SAMPLE_ROWS, max(_SAMPLE_CELLS // max(table.width, 1), _FEWEST_ROWS))
    columns = [spelled(table.spelled(i, rows)) for i in range(table.width)]
    cells = list(zip(*columns, strict=True)) or [("",) * table.width] * (table.names is None)  # which shows its width
    top: dict[str, Any] = {"Names": table.names and list(map(str, table.names)), "Rows": cells, "Height": table.height}
    top |= {"InMemory": table.lines is None, "Levels": table.levels, "Counts": counts}
    handle, fields = ask(request, Top=top, **request.for_library(table.names, table.lines is None), **more)
    found: dict[str, Any] = {name.lower(): value or [] for name, value in fields["found"]["Roles"].items()}
    return Roles(handle, _reading.from_library(fields["found"]["Reading"]), **found)


def check(graph: Contents, request: Request, **known: Any) -> None:
    """Check a graph that the library has not read. Without loops or more that is known, there is nothing to ask."""
    if known or (graph.rows.loop_count > 1 and request.loops is None):
        in_edges = int(np.count_nonzero(np.diff(graph.rows.indptr)))
        ask(request, Known={"Loops": graph.rows.loop_count, "InEdges": in_edges, **known})
