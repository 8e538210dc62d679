"""Tables of pandas, polars, Arrow and Dask, and all else that comes as rows and columns, behind one face."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._labels import as_numpy, plain, unmasked
from .._optional import is_from, load, require
from .._weights import first_non_number


@dataclass(frozen=True)
class Table:
    names: list[Any] | None  # None if the columns have only positions
    width: int
    height: int
    native: Callable[[int, int | None], Any]  # a column as its library holds it, by position, up to the given row
    levels: int = 0  # so many columns at the end are a DataFrame's index

    # Only a text file has these: the line of each row, and each column as it is spelled.
    lines: NDArray[Any] | None = None
    texts: Callable[[int], NDArray[Any]] | None = None

    @classmethod
    def of_array(cls, array: NDArray[Any]) -> "Table":
        array = unmasked(array)
        if names := array.dtype.names:
            return cls.of_columns(list(names), [array[name] for name in names])
        return cls(None, array.shape[1], len(array), lambda i, end: array[:end, i])

    @classmethod
    def of_columns(cls, names: list[Any] | None, columns: Sequence[Any]) -> "Table":
        lengths = [len(column) for column in columns]
        if len(set(lengths)) > 1:
            raise ValueError(f"the columns {names or ''} of a table must have one length, not {lengths[:20]}")
        columns = [unmasked(column) for column in columns]
        return cls(names, len(columns), max(lengths, default=0), lambda i, end: columns[i][:end])

    @classmethod
    def of_rows(cls, names: list[Any] | None, rows: Sequence[Any]) -> "Table":
        return cls(names, len(rows[0]), len(rows), lambda i, end: [row[i] for row in rows[:end]])

    @classmethod
    def of_records(cls, records: Sequence[Any]) -> "Table":
        for row, record in enumerate(records):
            if not isinstance(record, Mapping):
                raise ValueError(f"edge {row} must be a dict like the others, not {record!r}")
        names = list(dict.fromkeys(key for record in records for key in record))
        return cls(names, len(names), len(records), lambda i, end: [record.get(names[i]) for record in records[:end]])

    def column(self, i: int, end: int | None = None) -> NDArray[Any]:
        return as_column(self.native(i, end))

    def spelled(self, i: int, end: int | None = None) -> NDArray[Any]:
        return self.column(i, end) if self.texts is None else self.texts(i)[:end]

    def name(self, i: int) -> Any:
        return str(i) if self.names is None else self.names[i]

    def cells(self, first_column: int = 0) -> NDArray[Any]:
        return np.column_stack([self.column(i) for i in range(first_column, self.width)])


def as_column(values: Any) -> NDArray[Any]:
    """Arrow and polars have types that numpy has not, and Arrow some that Python has not. Those come as text."""
    if is_from(values, "polars") and "128" in str(values.dtype):
        values = values.to_list()
    elif hasattr(values, "to_pylist"):
        values = _from_arrow(values)
    if hasattr(values, "__array__"):
        return as_numpy(values)
    return np.fromiter(unmasked(values), object, len(values))


def _from_arrow(values: Any) -> Any:
    for convert in (lambda: values.to_pandas(), lambda: values.to_pylist(), lambda: values.cast("string").to_pylist()):
        with suppress(ValueError, NotImplementedError, OverflowError):
            return convert()
    return [None] * len(values)


def as_floats(cells: NDArray[Any], where: Callable[[int], str]) -> NDArray[Any]:
    """Cells with NaN for what is missing. `where` begins the message about one that is no number."""
    try:
        return (np.where(load("pandas").isna(cells), np.nan, cells) if cells.dtype == object else cells).astype(float)
    except (TypeError, ValueError):
        place = first_non_number(cells.ravel().tolist())
        raise ValueError(f"{where(place)} holds {plain(cells.flat[place])!r:.80}") from None


def as_tuples(columns: Sequence[NDArray[Any]]) -> NDArray[Any]:
    """The labels that several columns make together. One column is as it is."""
    if len(columns) == 1:
        return columns[0]
    return np.fromiter(zip(*(column.tolist() for column in columns), strict=True), object, len(columns[0]))


def as_label(value: Any) -> Any:
    """JSON has made lists of tuples, and Parquet arrays."""
    return tuple(map(as_label, value)) if isinstance(value, list | np.ndarray) else plain(value)


_IN_MEMORY = {"pandas": ("DataFrame",), "polars": ("DataFrame",), "pyarrow": ("Table", "RecordBatch")}
_LAZY = {"polars": ("LazyFrame",), "dask": ("DataFrame",), "dask_expr": ("DataFrame",), "pyspark": ("DataFrame",)}


def _is_one_of(data: Any, kinds: Mapping[str, tuple[str, ...]]) -> bool:
    return any(is_from(data, library, *names) for library, names in kinds.items())


def is_frame(data: Any) -> bool:
    is_column = any(kind.__name__ in ("Series", "ChunkedArray", "Array") for kind in type(data).__mro__)
    is_stream = hasattr(type(data), "__arrow_c_stream__") and not is_column
    return is_stream or _is_one_of(data, _IN_MEMORY) or _is_one_of(data, _LAZY)


def collected(frame: Any) -> Any:
    """A frame with its rows in memory."""
    if _is_one_of(frame, _IN_MEMORY):
        return frame
    if _is_one_of(frame, _LAZY) and not is_from(frame, "pyspark"):
        return frame.collect() if is_from(frame, "polars") else frame.compute()
    if not hasattr(frame, "__arrow_c_stream__"):
        raise TypeError("this Spark DataFrame cannot hand over its rows itself; pass its .toArrow()")
    return require("pyarrow", f"reading a {type(frame).__name__}").table(frame)


def table_of(frame: Any) -> Table:
    if is_from(frame, "pandas"):
        names = [plain(name) for name in frame.columns]
        named = None if names == list(range(len(names))) else names
        return Table(named, len(names), len(frame), lambda i, end: frame.iloc[:end, i].array)
    if is_from(frame, "pyarrow"):
        return Table.of_columns(list(frame.column_names), frame.columns)
    return Table.of_columns(list(frame.columns), frame.get_columns())


def with_index(frame: Any) -> Table:
    """A frame as a table whose last column is its index, unless that only counts the rows."""
    table = table_of(frame := collected(frame))
    index: Any = frame.index if is_from(frame, "pandas") else None
    if index is None or (index.name is None and index.dtype.kind == "i" and np.array_equal(index, range(len(index)))):
        return table
    return _with_more(table, ["index" if index.name is None else index.name], lambda _, end: index[:end])


def with_levels(frame: Any) -> Table:
    """A frame as a table whose last columns are the levels of its index, if those have names or hold text."""
    table = table_of(frame)
    if not is_from(frame, "pandas") or any(name in frame.columns for name in frame.index.names):
        return table
    index = frame.index
    if None in index.names and (index.nlevels > 1 or index.dtype.kind != "O"):
        return table
    names = ["" if name is None else name for name in index.names]
    return _with_more(table, names, lambda level, end: index[:end].get_level_values(level).array)


def _with_more(table: Table, names: list[Any], level: Callable[[int, int | None], Any]) -> Table:
    def native(i: int, end: int | None) -> Any:
        return table.native(i, end) if i < table.width else level(i - table.width, end)

    every = [*(table.names or range(table.width)), *names]
    return Table(every, len(every), table.height, native, len(names))


def frame_of(data: Any, *axes: Any) -> Any:
    """A pandas DataFrame of columns or records."""
    pd = load("pandas")
    if isinstance(data, Mapping):
        data = {name: unmasked(column) for name, column in data.items()}
    try:
        return pd.DataFrame(data, *axes)
    except (TypeError, ValueError, AttributeError) as error:
        raise ValueError("a table must be records, or columns of one length") from error


def frame_of_document(data: Mapping[str, Any]) -> Any:
    """A DataFrame of what pandas writes as JSON in its orients "split" and "table"."""
    frame = frame_of(data["data"], data.get("index"), data.get("columns"))
    return frame.reset_index(drop=True) if data.get("index") == list(range(len(frame))) else frame
