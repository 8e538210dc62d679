"""Columns of text on their way to the library and back: as bytes, with a NUL after each cell.

The library numbers the names of a large table (internal/read/names). Each kind of column is joined by its own library,
so that no cell becomes a Python object on the way.
"""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native.handle import Handle
from .._optional import is_from

WORTH_ENCODING = 2000  # rows; for fewer, a dict is quicker than the call
_BATCH = 1 << 16  # cells between two chances to hear Ctrl-C
_INTEGER = re.compile(r"0|-?[1-9]\d{0,17}")


def split(data: NDArray[np.uint8]) -> NDArray[Any]:
    cells = data.tobytes().decode().split("\0")
    return np.fromiter(cells, object, len(cells) - 1)


def as_integers(cells: NDArray[Any]) -> NDArray[Any]:
    """Text as int64, if all of it is integers in their plain spelling."""
    return cells.astype(np.int64) if all(map(_INTEGER.fullmatch, cells)) else cells


def _joined(cells: Any) -> Any:
    """The bytes of some cells, with a NUL between each two, or None unless all are text."""
    if hasattr(cells, "__arrow_array__") and hasattr(cells, "_pa_array"):  # of pandas, and held by Arrow
        cells = cells.__arrow_array__()
    if is_from(cells, "polars"):
        is_text = str(cells.dtype).startswith(("String", "Categorical", "Enum")) and cells.null_count() == 0
        return cells.cast(str).str.join("\0").item().encode() if is_text else None
    if is_from(cells, "pyarrow"):
        import pyarrow
        import pyarrow.compute

        if cells.null_count or "string" not in str(getattr(cells.type, "value_type", cells.type)):
            return None
        cells = cells.cast(pyarrow.large_string())
        cells = cells.combine_chunks() if hasattr(cells, "chunks") else cells
        row = pyarrow.LargeListArray.from_arrays([0, len(cells)], cells)
        return pyarrow.compute.binary_join(row, pyarrow.scalar("\0", cells.type))[0].as_buffer()
    if getattr(getattr(cells, "dtype", None), "kind", "O") not in "OUT":
        return None
    cells = cells if isinstance(cells, list) else np.asarray(cells).tolist()
    return "\0".join(cells).encode() if type(cells[0]) is str else None


def encode(*columns: Any) -> tuple[NDArray[np.int32], NDArray[Any]] | None:
    """For all cells of the columns in turn, their places among the distinct ones; and those, ascending.

    It is None unless every cell is text that the library can take.
    """
    data = bytearray()
    for column in columns:
        for at in range(0, len(column), _BATCH):
            try:
                joined = _joined(column[at : at + _BATCH])
            except (TypeError, ValueError, NotImplementedError):  # a cell is no text, or no valid one
                return None
            if joined is None:
                return None
            data += joined
            data.append(0)
    handle = Handle("private_encode", np.frombuffer(data, np.uint8), len(data)).finish()
    codes = handle.array("codes", np.int32)
    return (codes, split(handle.array("names", np.uint8))) if len(codes) == sum(map(len, columns)) else None
