"""Edges by label, in tables, arrays or pairs, as edges by position.

Labels are sorted where they can be, so that the order of the edges changes no answer.
"""

import heapq
import itertools
import re
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Set
from concurrent.futures import Future, wait
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._labels import Labels, as_array, is_missing
from ._native import SLICE

Edges = tuple[NDArray[np.int32], Labels]

# Python hears Ctrl-C only between calls, so none handles more labels than this.
_BATCH = 1 << 16

_ENDPOINT_NAMES = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("source", "destination"), ("u", "v"),
    ("node1", "node2"), ("id1", "id2"), ("sourceid", "targetid"), ("fromid", "toid"), ("start", "end"),
]  # fmt: skip

# The names that the reader of files knows (core/format/layout.go), for tables with none of those above.
_THING = "(node|vertex|id|user|person|name|character|protein|gene|author|actor|col|column)(id)?"
_END = "(node|vertex|id)?({}|tail|head)(node|vertex)?(id|name|label)?"
_ENDPOINT_PATTERNS = [
    (
        _END.format("source|src|from|start|origin|sender"),
        _END.format("target|tgt|dst|dest|destination|to|end|receiver|recipient"),
    ),
    (_THING + "[1a]", _THING + "[2b]"),
]


def is_table(data: Any) -> bool:
    return type(data).__module__.split(".")[0] in ("pandas", "polars", "pyarrow") and (
        hasattr(type(data), "columns") or hasattr(data, "column_names")
    )


def _endpoint_columns(names: list[Any], source: Any, target: Any) -> tuple[int, int]:
    if source is not None and target is not None:
        for wanted in (source, target):
            if wanted not in names and not (isinstance(wanted, int) and 0 <= wanted < len(names)):
                raise ValueError(f"there is no column {wanted!r}; the columns are {names}")
        first, second = (names.index(wanted) if wanted in names else wanted for wanted in (source, target))
        return first, second
    if source is not None or target is not None:
        raise ValueError("source and target must be given together")
    bare = [re.sub(r"[\W_]", "", str(name).lower()) for name in names]
    for one, other in _ENDPOINT_NAMES:
        if one in bare and other in bare:
            return bare.index(one), bare.index(other)
    if len(names) < 2:
        raise ValueError(f"a table of edges needs two columns, and this has {names}")
    if all(name in ("weight", "weights") for name in bare[2:]):
        return 0, 1
    for patterns in _ENDPOINT_PATTERNS:
        starts, ends = ([i for i, name in enumerate(bare) if re.fullmatch(pattern, name)] for pattern in patterns)
        if pairs := [(i, j) for i in starts for j in ends if i != j]:
            return pairs[0]
    raise ValueError(
        f"which of the columns {names} are the endpoints? Use Graph.from_edges(table, source=..., target=...)"
    )


def from_table(table: Any, source: Any = None, target: Any = None) -> Edges:
    """Edges from a pandas, polars or Arrow table."""
    if type(table).__name__ == "LazyFrame":
        table = table.collect()
    names = list(table.column_names if type(table).__module__.startswith("pyarrow") else table.columns)
    columns = []
    for i in _endpoint_columns(names, source, target):
        column = table.iloc[:, i] if hasattr(type(table), "iloc") else table[names[i]]
        if hasattr(column, "to_pylist"):
            column = column.to_pandas()
        columns.append(np.asarray(column))
    return from_columns(*columns)


def from_array(array: NDArray[Any], source: Any = None, target: Any = None) -> Edges:
    if array.size == 0:
        return from_pairs([])
    if array.ndim != 2 or (array.shape[1] != 2 and source is None):
        raise ValueError(
            f"an array of edges must have the shape (m, 2), not {array.shape}; "
            "pass an adjacency matrix as scipy.sparse.csr_array(matrix)"
        )
    first, second = _endpoint_columns(list(range(array.shape[1])), source, target)
    return from_columns(np.asarray(array)[:, first], np.asarray(array)[:, second])


def from_columns(first: NDArray[Any], second: NDArray[Any]) -> Edges:
    first, second = _as_integers(first), _as_integers(second)
    if first.dtype.kind == second.dtype.kind == "i" and len(first):
        return _from_integers(first, second) if len(first) < _BATCH else _aside(_from_integers, first, second)
    import pandas as pd

    index: dict[Any, int] = defaultdict(itertools.count().__next__)
    codes = np.empty(2 * len(first), np.int32)
    for at in range(0, len(first), _BATCH):
        ends = np.column_stack([pd.Series(column[at : at + _BATCH]).to_numpy(object) for column in (first, second)])
        codes[2 * at : 2 * at + ends.size] = np.fromiter(map(index.__getitem__, ends.flat), np.int32, ends.size)
    return _sorted(codes, list(index))


def _aside(function: Callable[..., Edges], *args: Any) -> Edges:
    """Call in another thread, so that this one hears Ctrl-C during long numpy calls."""
    outcome: Future[Edges] = Future()

    def run() -> None:
        try:
            outcome.set_result(function(*args))
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    while not wait([outcome], SLICE).done:
        pass
    return outcome.result()


def _as_integers(column: NDArray[Any]) -> NDArray[Any]:
    """A column of whole numbers as int64; any other as it is."""
    if column.dtype.kind == "u" and column.max(initial=0) < 2**63:
        return column.astype(np.int64)
    if column.dtype.kind == "f" and (abs(column) <= 2.0**53).all() and (column == np.trunc(column)).all():
        return column.astype(np.int64)
    return column


def _from_integers(first: NDArray[Any], second: NDArray[Any]) -> Edges:
    ends = np.empty((len(first), 2), np.int32)
    least, most = int(min(first.min(), second.min())), int(max(first.max(), second.max()))
    if least < 0 or most > 8 * len(first) + 1024:
        labels, codes = np.unique(np.column_stack([first, second]).ravel(), return_inverse=True)
        return codes.astype(np.int32), Labels(len(labels), labels.astype(np.int64))
    present = np.zeros(most + 1, bool)
    present[first] = present[second] = True
    if present.all():
        ends[:, 0], ends[:, 1] = first, second
        return ends.ravel(), Labels(most + 1)
    rank = np.cumsum(present, dtype=np.int32) - 1
    ends[:, 0], ends[:, 1] = rank[first], rank[second]
    return ends.ravel(), Labels(int(rank[-1]) + 1, np.flatnonzero(present))


def from_pairs(pairs: Iterable[Any]) -> Edges:
    if isinstance(pairs, Set):
        pairs = sorted(pairs, key=repr)  # a set's order changes from one process to the next
    index: dict[Any, int] = {}
    codes = []
    for row, pair in enumerate(pairs):
        try:
            u, v = [] if isinstance(pair, str | bytes) else list(pair)
            codes += [index.setdefault(u, len(index)), index.setdefault(v, len(index))]
        except (TypeError, ValueError):
            raise ValueError(f"edge {row} must be a pair of hashable labels, not {pair!r}") from None
    return _sorted(np.array(codes, np.int64), list(index))


def _sorted(codes: NDArray[Any], labels: list[Any]) -> Edges:
    """The edges for codes that number the labels in the order of their first mention."""
    for code, label in enumerate(labels):
        if is_missing(label):
            raise ValueError(f"an endpoint of edge {(codes == code).argmax() // 2} is missing: {label!r} is no label")
    try:
        places, key = range(len(labels)), labels.__getitem__
        runs = [sorted(places[at : at + _BATCH], key=key) for at in places[::_BATCH]]
        order = np.fromiter(heapq.merge(*runs, key=key), np.int64, len(labels))
    except (TypeError, ValueError):
        order = np.arange(len(labels))
    rank = np.empty(len(labels), np.int32)
    rank[order] = np.arange(len(labels))
    return _take(rank, codes), Labels(len(labels), _take(as_array(labels), order))


def _take(values: NDArray[Any], places: NDArray[Any]) -> NDArray[Any]:
    """values[places], a batch at a time."""
    taken = np.empty(len(places), values.dtype)
    for at in range(0, len(places), _BATCH):
        taken[at : at + _BATCH] = values[places[at : at + _BATCH]]
    return taken
