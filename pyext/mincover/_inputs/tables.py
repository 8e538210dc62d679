"""Tables of pandas, polars, Arrow and Dask, and all else that comes as rows and columns.

How a table holds a graph is decided by the rules that files go by (internal/table), from its first rows.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._labels import Labels, as_array, is_missing, plain
from .._native.handle import Handle
from .._optional import is_from
from .._warn import warn
from . import endpoints, matrices, scores
from .request import Request

# The rules see up to this many rows, and fewer of a wide table, but never too few to tell a matrix.
_SAMPLE_ROWS, _SAMPLE_CELLS, _FEWEST_ROWS, _CELL_LENGTH = 1000, 20_000, 12, 200


@dataclass(frozen=True)
class Table:
    names: list[Any] | None  # None if the columns have only positions
    width: int
    height: int
    column: Callable[[int, int | None], NDArray[Any]]  # by position, up to the given row

    @classmethod
    def of_array(cls, array: NDArray[Any]) -> "Table":
        return cls(None, array.shape[1], len(array), lambda i, end: array[:end, i])

    @classmethod
    def of_columns(cls, names: list[Any] | None, columns: Sequence[Any]) -> "Table":
        lengths = [len(column) for column in columns]
        if len(set(lengths)) > 1:
            raise ValueError(f"the columns {names or ''} of a table must have one length, not {lengths[:20]}")
        return cls(names, len(columns), max(lengths, default=0), lambda i, end: _as_column(columns[i][:end]))

    @classmethod
    def of_rows(cls, names: list[Any] | None, rows: Sequence[Any]) -> "Table":
        return cls(names, len(rows[0]), len(rows), lambda i, end: _as_column([row[i] for row in rows[:end]]))

    @classmethod
    def of_records(cls, records: Sequence[Any]) -> "Table":
        for row, record in enumerate(records):
            if not isinstance(record, Mapping):
                raise ValueError(f"edge {row} must be a dict like the others, not {record!r}")
        names = list(dict.fromkeys(key for record in records for key in record))
        return cls(names, len(names), len(records), lambda i, end: _as_column([r.get(names[i]) for r in records[:end]]))

    def cells(self, first_column: int = 0) -> NDArray[Any]:
        return np.column_stack([self.column(i, None) for i in range(first_column, self.width)])


def _as_column(values: Any) -> NDArray[Any]:
    if hasattr(values, "to_pylist"):
        values = values.to_pandas()
    if hasattr(values, "__array__"):
        return np.asarray(values)
    return np.fromiter(values, object, len(values))


def is_frame(data: Any) -> bool:
    return (
        is_from(data, "pandas", "DataFrame")
        or is_from(data, "dask", "DataFrame")
        or is_from(data, "dask_expr", "DataFrame")
        or is_from(data, "polars", "DataFrame", "LazyFrame")
        or is_from(data, "pyarrow", "Table", "RecordBatch")
    )


def collected(frame: Any) -> Any:
    """A lazy table's rows."""
    if is_from(frame, "polars", "LazyFrame"):
        return frame.collect()
    return frame.compute() if is_from(frame, "dask") or is_from(frame, "dask_expr") else frame


def table_of(frame: Any) -> Table:
    if is_from(frame, "pandas"):
        names = [plain(name) for name in frame.columns]
        named = None if names == list(range(len(names))) else names
        return Table(named, len(names), len(frame), lambda i, end: np.asarray(frame.iloc[:end, i]))
    if is_from(frame, "pyarrow"):
        return Table.of_columns(list(frame.column_names), frame.columns)
    return Table.of_columns(list(frame.columns), frame.get_columns())


def read_frame(frame: Any, request: Request) -> Contents:
    frame = collected(frame)
    if not is_from(frame, "pandas"):
        return read(table_of(frame), request)
    if request.source is None and request.score is None and not request.rows_are_edges and _is_labelled_matrix(frame):
        labels = Labels.checked(len(frame), frame.index)
        return matrices.read_dense(matrices.in_row_order(frame.to_numpy(), labels, frame.columns), labels, request)
    if _index_holds_endpoints(frame, request):
        frame = frame.reset_index()
    elif request.source is None and _is_cross_table(frame):
        raise ValueError(
            "the index and the columns of this table share some labels, as in a crosstab, but an adjacency matrix "
            "has the same on both sides. Reindex it, or use Graph.from_edges(table, source=..., target=...)"
        )
    return read(table_of(frame), request)


def _texts(labels: Any) -> set[str]:
    return {str(plain(label)) for label in labels}


def _all_numbers(frame: Any) -> bool:
    return all(dtype.kind in "biuf" for dtype in frame.dtypes)


def _is_labelled_matrix(frame: Any) -> bool:
    """Whether the index names the columns. The default 0, 1, 2 on both sides says nothing, so the values decide."""
    n = len(frame)
    if n == 0 or n != frame.shape[1] or _texts(frame.index) != _texts(frame.columns):
        return False
    if n == 1 or list(frame.index) != list(range(n)):
        return True
    return n == 2 and not is_from(frame.columns, "pandas", "RangeIndex") and not np.diagonal(frame.to_numpy()).any()


def _is_cross_table(frame: Any) -> bool:
    if frame.index.nlevels > 1 and frame.columns.nlevels > 1:
        return _all_numbers(frame)
    if frame.index.nlevels > 1 or is_from(frame.index, "pandas", "RangeIndex") or not _all_numbers(frame):
        return False
    return frame.columns.name is not None or (
        frame.index.dtype.kind == "O" and bool(frame.columns.isin(frame.index).any())
    )


def _index_holds_endpoints(frame: Any, request: Request) -> bool:
    """Whether the index has named levels, without which the columns have no endpoints."""
    levels = [name for name in frame.index.names if name is not None]
    if len(levels) < frame.index.nlevels or any(name in frame.columns for name in levels):
        return False
    if request.source is not None:
        return request.source in levels or request.target in levels
    ends = {"source", "target", "src", "dst", "from", "to", "u", "v"}
    named_below = sum(str(name).lower() in ends for name in frame.columns)
    named_above = sum(str(name).lower() in ends for name in levels)
    return named_below < 2 and (named_above + named_below >= 2 or frame.shape[1] < 2)


def _cell(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{}"
    return "" if is_missing(value) else str(value)[:_CELL_LENGTH]


def _judge(table: Table) -> dict[str, Any]:
    count = min(_SAMPLE_ROWS, max(_SAMPLE_CELLS // table.width, _FEWEST_ROWS))
    columns = [[_cell(value) for value in table.column(i, count)] for i in range(table.width)]
    names = None if table.names is None else [str(name) for name in table.names]
    sample = {"Names": names, "Rows": list(zip(*columns, strict=True)), "Height": table.height, "InMemory": True}
    return Handle("private_read_table", json.dumps(sample).encode()).finish().fields()


def position(table: Table, wanted: Any) -> int:
    names = list(range(table.width)) if table.names is None else table.names
    if names.count(wanted) > 1:
        raise ValueError(f"more than one column is named {wanted!r}; give its position instead")
    if wanted in names:
        return names.index(wanted)
    if isinstance(wanted, int) and 0 <= wanted < table.width:
        return wanted
    if isinstance(wanted, str) and wanted.isdecimal() and int(wanted) < table.width:  # from the command line
        return int(wanted)
    if (lower := [str(name).lower() for name in names]).count(str(wanted).lower()) == 1:
        return lower.index(str(wanted).lower())
    raise ValueError(f"there is no column {wanted!r}; the columns are {names}")


def as_matrix(table: Table, request: Request) -> Contents | None:
    """The graph of a table that is plainly an adjacency matrix."""
    found = _judge(table).get("matrix")
    return None if found is None else _read_matrix(table, found, request)


def _read_matrix(table: Table, found: dict[str, bool], request: Request) -> Contents:
    cells = table.cells(found["RowLabels"] or found["RowNumbers"])
    across = None if table.names is None else table.names[table.width - cells.shape[1] :]
    down = as_array(table.column(0, None)) if found["RowLabels"] else across
    labels = Labels(table.height) if down is None else Labels.checked(table.height, down)
    return matrices.read_dense(
        cells if across is None else matrices.in_row_order(cells, labels, across), labels, request
    )


def endpoint_columns(table: Table, request: Request) -> tuple[int, int, list[dict[str, Any]]]:
    """The endpoint columns of a table with scores, and the doubts about them."""
    score = position(table, request.score)
    if request.source is not None:
        return position(table, request.source), position(table, request.target), []
    rest = [i for i in range(table.width) if i != score]
    if len(rest) < 2:
        raise ValueError(
            f"a table with scores needs two columns of endpoints too, and has {table.names or table.width}"
        )
    if len(rest) == 2:
        return rest[0], rest[1], []
    plain_names = [str(name).lstrip("#") for name in table.names or ()]
    for first, second in scores.GENETICS_ENDPOINTS:
        if first in plain_names and second in plain_names:
            return plain_names.index(first), plain_names.index(second), []
    names = table.names and [table.names[i] for i in rest]
    reading = _judge(Table(names, len(rest), table.height, lambda i, end: table.column(rest[i], end))).get("reading")
    if reading is None:
        raise ValueError("this table looks like a matrix; use Graph.from_matrix, or give source and target")
    return rest[reading["Source"]], rest[reading["Target"]], reading["Doubts"]


def read(table: Table, request: Request) -> Contents:
    doubts: list[dict[str, Any]] = []
    if request.score is not None:
        source, target, doubts = endpoint_columns(table, request)
    elif request.source is not None:
        source, target = position(table, request.source), position(table, request.target)
    elif table.width < 2:
        raise ValueError(f"a table of edges needs two columns, and this has {table.names or table.width}")
    elif request.rows_are_edges and table.width == 2:
        source, target = 0, 1
    elif "matrix" in (verdict := _judge(table)):
        if request.rows_are_edges:
            raise ValueError("this table looks like an adjacency matrix; pass it to Graph, or give source and target")
        return _read_matrix(table, verdict["matrix"], request)
    else:
        source, target, doubts = (verdict["reading"][key] for key in ("Source", "Target", "Doubts"))
    for doubt in doubts or ():
        if doubt["Refuse"] and not doubt["If"]:
            raise ValueError(doubt["Message"])
    ends, labels = endpoints.from_columns(table.column(source, None), table.column(target, None), request)
    for doubt in doubts or ():
        if not _holds(doubt["If"], ends, labels.n, table.width):
            continue
        # Unnamed columns beyond the second are the weakest of evidence, so any doubt about them refuses.
        if doubt["Refuse"] or (table.names is None and table.width > 2 and source == 0):
            raise ValueError(
                doubt["Message"]
                .replace(" are read as ", " would be read as ")
                .replace(" is read as ", " would be read as ")
            )
        warn(doubt["Message"])
        break
    if request.score is not None:
        scores.doubt_families(table, ends, labels)
        ends = scores.edges_past(table.column(position(table, request.score), None), ends, labels, request)
    return Contents.from_edges(ends, labels, request.loop_rule, only_endpoints=True)


def _holds(condition: str, ends: NDArray[np.int32], n: int, width: int) -> bool:
    """Whether the whole table meets the condition of a doubt."""
    sources, targets = ends[::2], ends[1::2]
    if condition == "disjoint":
        is_source = np.zeros(n, bool)
        is_source[sources] = True
        return not is_source[targets].any()
    if condition == "all pairs":
        return len(sources) == n * n and np.count_nonzero(sources == targets) == n
    return condition != "square" or len(sources) == width
