"""Tables with a row for each item, from a file or from memory: nodes, points, and the vertices of an answer."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._labels import Labels, frozen, is_missing
from .._optional import is_from
from .._optional import load as load_library
from .._reading import Reading
from .._warn import warn
from . import built, geometry, opening, rules, tables
from .columns import as_integers
from .opening import Opened
from .request import Request
from .rules import Roles
from .tables import Table

_OF_LABELS = re.compile(r"(?i)[_ ]*(((node|vertex)[_ ]*)?id|nodes?|vertex|name|label|key)[_ ]*")
_TOTALS = ("total", "totals", "grand total", "grandtotal", "sum")


@dataclass(frozen=True)
class Items:
    table: Table
    request: Request  # with the file's name
    reading: Reading
    promised: list[int] | None = None  # the counts in the first line of a solution of PACE's
    systems: Mapping[Any, str] = field(default_factory=dict)  # of the columns of geometry, with the main one first

    def place(self, row: int) -> str:
        """The start of a message about a row."""
        if self.table.lines is not None:
            return "{}, line {}: ".format(*self.request.place(self.table.lines[row]))
        return f"{self.request.file}: " if self.request.file else ""

    def labels_in(self, columns: list[int], graph: Labels | None, end: int | None = None) -> NDArray[Any]:
        """The labels that some columns hold. Those of a file stay as they are spelled if the graph's are text."""
        as_text = self.request.labels == "text" or (graph is not None and isinstance(graph.n and graph.at(0), str))
        parts = []
        for i in columns:
            values = as_integers(self.table.column(i, end))
            is_spelled = self.table.texts is not None and (as_text or values.dtype.kind != "i")
            parts.append(self.table.spelled(i, end) if is_spelled else values)
        return tables.as_tuples(parts)

    def roles(self, graph: Labels | None, nameless: bool = False, packed: Mapping[int, str] | None = None) -> Roles:
        """What the columns are for, given the labels of the graph that the table is about, if there is one."""
        request = self.request
        if graph is not None and request.label is None:
            request = replace(request, label=self._columns_of_tuples(graph))
        counts = [self._count(i, graph) | {"Packing": (packed or {}).get(i, "")} for i in range(self.table.width)]
        return rules.choose(self.table, request, counts, Order=0 if graph is None else graph.n, Nameless=nameless)

    def _count(self, i: int, graph: Labels | None) -> dict[str, Any]:
        """A table.Count. The rest of a column is looked at only if its top could be labels, and there is a choice."""
        head = self.table.column(i, rules.SAMPLE_ROWS)
        if head.dtype.kind == "f" if graph is None else self.table.width == 1:
            return {}
        try:
            values = self.labels_in([i], graph, rules.SAMPLE_ROWS)
            if self.request.role == "answer" or _is_unique(values):
                values = self.labels_in([i], graph)
            found = np.empty(0, int) if graph is None or values.dtype == bool else graph.match(values)
            return {"Vertices": len(np.unique(found[found >= 0])), "Unique": _is_unique(values)}
        except TypeError:  # the cells are lists or the like
            return {}

    def _columns_of_tuples(self, graph: Labels) -> list[int] | None:
        """The first run of columns that together hold some of the graph's labels, if those are tuples."""
        parts = len(first) if graph.n and isinstance(first := graph.at(0), tuple) else 0
        for start in range(self.table.width - parts + 1 if parts > 1 else 0):
            columns = list(range(start, start + parts))
            if (graph.match(self.labels_in(columns, graph)) >= 0).any():
                return columns
        return None

    def checked(self, values: NDArray[Any]) -> Labels:
        """Labels for all the rows."""
        try:
            return Labels.checked(len(values), values)
        except ValueError as error:
            firsts: dict[Any, int] = {}
            repeats = (row for row, label in enumerate(values.tolist()) if firsts.setdefault(label, row) != row)
            row = next(chain((row for row, label in enumerate(values) if is_missing(label)), repeats))
            raise ValueError(f"{self.place(row)}{error}") from None

    def other_columns(self, used: Collection[int]) -> dict[Any, NDArray[Any]]:
        """The columns that go with the vertices. Two that differ under one name become cost.1 and cost.2."""
        table, found = self.table, list[tuple[Any, NDArray[Any]]]()
        for i in range(table.width - table.levels):
            name, values = table.name(i), table.column(i)
            if i not in used and not any(name == other and np.array_equal(values, kept) for other, kept in found):
                found.append((f"Unnamed: {i}" if name == "" else name, values))
        repeats, seen, columns = Counter(name for name, _ in found), Counter[Any](), {}
        for name, values in found:
            seen[name] += 1
            columns[f"{name}.{seen[name]}" if repeats[name] > 1 else name] = frozen(np.array(values))
        return columns

    def doubt_total(self, labels: Labels, graph: Labels | None = None) -> None:
        last = labels.at(labels.n - 1) if labels.n else None
        if str(last).lower().strip(" :") in _TOTALS and (graph is None or graph.find(last) < 0):
            warn(f"{self.place(-1)}the last row, {last!r}, is read as a vertex; if it adds up the others, remove it")


def _is_unique(values: NDArray[Any]) -> bool:
    if values.dtype != object:
        return len(np.unique(values)) == len(values) and bool((values == values).all())
    distinct = set(values.tolist())
    return len(distinct) == len(values) and not any(is_missing(v) for v in distinct if type(v) is not str)


def load(source: Any, request: Request, graph: Labels | None = None) -> Items | None:
    """The table that a path, a stream, a frame, records or a dict of columns is. Anything else gives None."""
    if not opening.accepts(source):
        source, systems = geometry.framed(source, source) if request.role == "points" else (source, {})
        table = _in_memory(source)
        return None if table is None else Items(table, request, Reading(), systems=systems)
    with opening.opened(source, request, b"" if graph is None else _spellings(graph)) as found:
        if not found.foreign:
            return Items(_from_library(found), found.request, found.reading, found.fields["found"]["Items"]["Promised"])
        data = found.load()
        with found.explained():
            # A table that pandas has written comes as a frame, which has lost the schema.
            stored = load_library("pyarrow.parquet").ParquetDataset(found.path) if found.foreign == "parquet" else data
            data, systems = geometry.framed(data, stored) if request.role == "points" else (data, {})
            return Items(_loaded(data), found.request, found.reading, systems=systems)


def _spellings(graph: Labels) -> bytes:
    """The texts that may stand for a vertex in a cell."""
    labels = graph.array.tolist()
    if graph.array.dtype == object:
        labels += [part for label in labels if isinstance(label, tuple) for part in label]
    return "\0".join(map(str, labels)).encode(errors="replace")


def _in_memory(data: Any) -> Table | None:
    if is_from(data, "pandas", "Series"):
        data = data.to_frame()
    elif (isinstance(data, list) and data and isinstance(data[0], Mapping)) or _holds_columns(data):
        data = tables.frame_of(data)
    elif isinstance(data, np.ndarray) and data.dtype.names:
        return Table.of_array(data)
    return tables.with_index(data) if tables.is_frame(data) else None


def _holds_columns(data: Any) -> bool:
    """Whether a dict is one of columns, and not one whose keys are the labels, such as a dict of neighbours."""
    return isinstance(data, dict) and any(_OF_LABELS.fullmatch(str(key)) and np.ndim(data[key]) == 1 for key in data)


def _loaded(data: Any) -> Table:
    """The table in what JSON, Parquet or numpy has given."""
    if isinstance(data, Mapping) and isinstance(data.get("nodes"), list):  # an answer of ours, or a node-link document
        data = data["nodes"]
    if isinstance(data, np.ndarray) and data.ndim in (1, 2) and not data.dtype.names:
        return Table.of_array(data.reshape(len(data), -1))
    if isinstance(data, list) and not any(isinstance(row, Mapping) for row in data):
        rows = [row if isinstance(row, list) else [row] for row in data]
        if len(set(map(len, rows))) > 1 or any(isinstance(cell, list | dict) for row in rows for cell in row):
            return Table.of_columns(None, [[tables.as_label(row) for row in data]])
        return Table.of_rows(None, rows) if rows else Table.of_columns(None, [[]])
    if isinstance(data, Mapping):
        data = tables.frame_of_document(data) if "data" in data else tables.frame_of(data)
        data.index = built.as_integers(np.array(list(map(str, data.index)), object))  # JSON's keys are all text
    if (table := _in_memory(data)) is None:
        raise ValueError("it holds no table, and no list of labels")
    return table


def _from_library(found: Opened) -> Table:
    handle, fields = found.handle, found.fields["found"]["Items"]
    assert handle is not None

    @cache
    def spelled(i: int) -> NDArray[Any]:
        cells = built.split(handle.array(f"text{i}", np.uint8))
        cells[cells == ""] = None
        return cells

    @cache
    def typed(i: int) -> NDArray[Any]:
        kind, cells = fields["Columns"][i]["Kind"], spelled(i)
        if kind in ("text", "integer"):
            return cells if kind == "text" else cells.astype(np.int64 if cells.astype(bool).all() else float)
        numbers = handle.array(f"numbers{i}", np.float64)
        if kind == "real":
            return numbers
        return np.where(np.isnan(numbers), None, numbers > 0) if np.isnan(numbers).any() else numbers > 0  # type: ignore[call-overload]

    lines = handle.array("lines", np.int32)
    width = len(fields["Columns"])
    return Table(fields["Names"], width, len(lines), lambda i, end: typed(i)[:end], lines=lines, texts=spelled)
