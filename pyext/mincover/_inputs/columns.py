"""Columns on their way to the library: as numbers, as text, or as codes for labels of any other type.

Each kind of column is converted by its own library, so that no number or text becomes a Python object on the way.
"""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._doubts import Doubt, Way
from .._labels import as_array, is_missing, listed, plain
from .._optional import is_from, load
from . import built, rules
from .request import Request
from .rules import Roles
from .tables import as_column

_BATCH = 1 << 13  # cells: files.RowsAPiece. Python hears Ctrl-C only between calls, so none handles more
_TYPES_SEEN = 100  # of each batch of objects; `join` refuses any later one that is no text


class Typed(NamedTuple):
    """A files.Typed."""

    kind: str
    stride: int
    data: NDArray[Any]
    starts: list[int] | None = None


def build(
    typed: list[Typed], height: int, request: Request, roles: Roles | None = None, objects: Any = None, **more: Any
) -> Contents:
    """The graph of some columns. `objects` are the labels, if the endpoints are codes. `more` joins a files.Columns."""
    more["Typed"] = [{"Kind": column.kind, "Stride": column.stride, "Starts": column.starts} for column in typed]
    more["Spellings"] = None if objects is None else rules.spelled(objects)
    handle, fields = rules.ask(request, roles, [column.data for column in typed], Height=height, **more)
    handle.drop_sources()
    return built.contents(handle, fields["found"], request, objects)


def of_numbers(values: NDArray[Any]) -> Typed:
    """A column of numbers, in place where the library can read it so."""
    if values.dtype not in (np.int32, np.int64, np.float32, np.float64, np.uint8):
        wider = {"b": np.uint8, "i": np.int64}.get(values.dtype.kind, np.float64)
        values = (abs(values) if values.dtype.kind == "c" else values).astype(wider)
    if len(values) < 2 or values.strides[0] <= 0 or values.strides[0] % values.itemsize or not values.flags.aligned:
        values = values.copy()
    stride = max(values.strides[0] // values.itemsize, 1) if len(values) > 1 else 1
    span = np.lib.stride_tricks.as_strided(values, (max((len(values) - 1) * stride + 1, 0),), (values.itemsize,))
    return Typed(values.dtype.str[1:], stride, span)


def of_any(values: Any) -> Typed:
    """A column as text, whatever it holds."""

    def join(cells: Any) -> bytes:
        texts = (text.replace("\0", " ").strip() for text in rules.spelled(as_column(cells)))
        return "\0".join(texts).encode(errors="replace")

    return _of_text(values, join) or of_numbers(np.empty(0))


def of_scores(values: Any) -> tuple[Typed, np.dtype[Any]]:
    """A column of scores, and their type. Objects that are all float32 stay so. Text is read as that of a file is."""
    cells = as_column(values)
    if cells.dtype.kind not in "biufc":
        is_single = all(type(cell) is np.float32 or is_missing(cell) for cell in cells)
        try:
            cells = np.array([np.nan if is_missing(x) else float(x) for x in cells], np.float32 if is_single else float)
        except (TypeError, ValueError):
            return of_any(cells), np.dtype(float)
    return of_numbers(cells), cells.dtype


def _joined(cells: Any) -> Any:
    """The bytes of some cells, with a NUL between each two, or None unless all are text."""
    if hasattr(cells, "__arrow_array__") and hasattr(cells, "_pa_array"):  # of pandas, and held by Arrow
        cells = cells.__arrow_array__()
    if is_from(cells, "polars"):
        is_text = str(cells.dtype).startswith(("String", "Categorical", "Enum")) and cells.null_count() == 0
        return cells.cast(str).str.join("\0").item().encode() if is_text else None
    if is_from(cells, "pyarrow"):
        pyarrow, compute = load("pyarrow"), load("pyarrow.compute")
        if "string" not in str(getattr(cells.type, "value_type", cells.type)):
            return None
        cells = cells.cast(pyarrow.large_string())
        cells = cells.combine_chunks() if hasattr(cells, "chunks") else cells
        row = pyarrow.LargeListArray.from_arrays([0, len(cells)], cells)
        return compute.binary_join(row, pyarrow.scalar("\0", cells.type))[0].as_buffer()
    if getattr(getattr(cells, "dtype", None), "kind", "O") not in "OUT":
        return None
    cells = cells if isinstance(cells, list) else np.asarray(cells).tolist()
    return "\0".join(cells).encode() if set(map(type, cells[:_TYPES_SEEN])) == {str} else None


def _of_text(column: Any, join: Callable[[Any], Any] = _joined) -> Typed | None:
    """A column whose every cell is text that the library can take: valid, and without a NUL. Labels are not empty."""
    data, starts = bytearray(), [0]
    for at in range(0, len(column), _BATCH):
        try:
            data += join(column[at : at + _BATCH])
        except (TypeError, ValueError, NotImplementedError):
            return None
        data.append(0)
        is_end = np.frombuffer(data, np.uint8, offset=starts[-1]) == 0
        has_empty = join is _joined and (is_end[0] or (is_end[1:] & is_end[:-1]).any())
        if has_empty or np.count_nonzero(is_end) != min(_BATCH, len(column) - at):
            return None
        starts.append(len(data))
    return Typed("text", 1, np.frombuffer(data, np.uint8), starts) if data else None


def as_integers(column: NDArray[Any]) -> NDArray[Any]:
    """A column of whole numbers as int64; any other as it is."""
    are_whole = column.dtype.kind == "f" and (abs(column) <= 2.0**53).all() and (column == np.trunc(column)).all()
    fit = column.dtype.kind == "u" and column.max(initial=0) < 2**63
    return column.astype(np.int64) if are_whole or fit else column


def of_labels(column: Any) -> Typed | None:
    """A column that is all text or all integers, or else None."""
    if is_from(column, "pandas") and column.dtype == object:
        column = np.asarray(column)  # which is sliced faster
    if (text := _of_text(column)) is not None:
        return text
    cells = as_integers(as_column(column))
    if cells.dtype == object and all(type(cell) is int for cell in cells):
        cells = as_array(cells)
    return of_numbers(cells) if cells.dtype.kind == "i" else None


def objects_of(column: Any) -> Any:
    """A column's cells as the labels that they are. Gaps make floats of integers, which is undone."""
    cells = as_integers(as_column(column))
    if cells.dtype.kind == "f" and (gaps := np.isnan(cells)).any():
        are_whole = as_integers(cells[~gaps]).dtype.kind == "i"
        exact = zip(listed(column), gaps, strict=True)
        return [plain(cell) if gap or not are_whole else int(cell) for cell, gap in exact]
    return cells if cells.dtype == object else load("pandas").Series(cells, dtype=object).to_numpy()


def coded(first: Any, second: Any, request: Request, lone: int = 0) -> tuple[list[Typed], NDArray[Any]]:
    """Two columns as codes, and the labels that those stand for. The first `lone` rows only name a vertex.

    Labels are sorted where they can be, so that the order of the edges changes no answer.
    """
    index: dict[Any, int] = defaultdict(itertools.count().__next__)
    codes, first, second = np.empty(2 * len(first), np.int32), objects_of(first), objects_of(second)
    for at in range(0, len(first), _BATCH):
        cells = [cell for row in zip(first[at : at + _BATCH], second[at : at + _BATCH], strict=True) for cell in row]
        batch: list[int] = []
        try:
            batch += map(index.__getitem__, cells)
            codes[2 * at : 2 * at + len(cells)] = batch
        except TypeError as error:
            raise ValueError(
                f"edge {at + len(batch) // 2 - lone} must be a pair of hashable labels, and has "
                f"{cells[len(batch)]!r:.80} ({error}); give each neighbour a row of its own, as DataFrame.explode does"
            ) from None
    labels, skips = list(index), request.missing == "ignore"
    gaps = {code for code, v in enumerate(labels) if is_missing(v) or (skips and type(v) is str and not v)}
    if gaps and not skips:
        cause = f"an endpoint of edge {(codes == min(gaps)).argmax() // 2 - lone} is missing: {labels[min(gaps)]!r}"
        raise Doubt(f"{cause} is no label", (Way("missing", "ignore", "if such rows are no edges"),)).error()
    order = [code for code in range(len(labels)) if code not in gaps]
    try:
        runs = [sorted(order[at : at + _BATCH], key=labels.__getitem__) for at in range(0, len(order), _BATCH)]
        order = list(heapq.merge(*runs, key=labels.__getitem__))
    except (TypeError, ValueError):
        pass
    rank = np.full(len(labels), -1, np.int32)
    rank[order] = np.arange(len(order))
    codes = rank[codes]
    codes[1 : 2 * lone : 2] = -1
    return [of_numbers(codes[::2]), of_numbers(codes[1::2])], as_array([labels[code] for code in order])
