"""Text tables with a row for each item, which the command line takes for a matrix or for points."""

from typing import Any

import numpy as np

from .._warn import warn
from .nodes import decoded
from .scored_files import cells_of

_MISSING = ("", "NA", "N/A", "n/a", "null")
_LABEL_NAMES = ("", "id", "name", "label", "node")


def _as_numbers(cells: Any, delimiter: str) -> Any:
    """Text as floats, NaN where it is missing. Anything else raises ValueError."""
    text = np.asarray(cells, str)
    text = np.char.replace(text, ",", ".") if delimiter == ";" and text.size else text
    return np.where(np.isin(text, _MISSING), "nan", text).astype(float)


def _has_text(cells: Any, delimiter: str) -> bool:
    try:
        _as_numbers(cells, delimiter)
    except ValueError:
        return True
    return False


def _checked_numbers(cells: Any, delimiter: str, expected: str) -> Any:
    if _has_text(cells, delimiter):
        row = next(i for i in range(len(cells)) if _has_text(cells[i], delimiter))
        cell = next(cell for cell in cells[row] if _has_text([cell], delimiter))
        raise ValueError(f"{expected}, but row {row + 1} of the data holds {cell!r}")
    return _as_numbers(cells, delimiter)


def matrix(data: bytes, delimiter: str | None, encoding: str | None) -> Any:
    """A DataFrame of a square table, with or without labels above it and beside it."""
    import pandas as pd

    frame, delimiter = cells_of(decoded(data, encoding), delimiter)
    cells, (height, width) = frame.to_numpy(), frame.shape
    framed = height == width > 1 and (cells[0, 0] == "" or _has_text(cells[0], delimiter))
    top, left = int(framed or height == width + 1), int(framed or width == height + 1)
    if (top or left) and not framed and not _has_text(cells[0] if top else cells[:, 0], delimiter):
        top = left = 0  # numbers are no sure sign of labels, so the matrix is not square
    expected = "a threshold without --score is for a square matrix of numbers"
    numbers = _checked_numbers(cells[top:, left:], delimiter, expected)
    rows, columns = cells[top:, 0] if left else None, cells[0, left:] if top else None
    return pd.DataFrame(numbers, rows, columns)


def points(data: bytes, delimiter: str | None, encoding: str | None, coordinates: str | None) -> Any:
    """A DataFrame of the coordinates. A first column of text, or with a name like "id", gives the labels."""
    import pandas as pd

    frame, delimiter = cells_of(decoded(data, encoding), delimiter)
    cells = frame.to_numpy()
    header = _has_text(cells[0, -1:] if coordinates is None else cells[0], delimiter)
    names, cells = list(cells[0]) if header else [str(i) for i in range(frame.shape[1])], cells[int(header) :]
    labelled = names[0].lower() in _LABEL_NAMES or _has_text(cells[:, 0], delimiter)
    wanted = coordinates.split(",") if coordinates else names[int(labelled) :]
    if coordinates is None and len(wanted) > 2:
        raise ValueError(f"say with --coordinates which of the columns {wanted[:20]} place the points")
    for name in wanted:
        if name not in names:
            raise ValueError(f"there is no column {name!r}; the columns are {names[:20]}")
    numbers = _checked_numbers(cells[:, [names.index(name) for name in wanted]], delimiter, "coordinates are numbers")
    if labelled and len(cells) and cells[-1, 0].lower() in ("total", "totals", "grand total", "sum"):
        warn(f"the last row, {cells[-1, 0]!r}, is read as a point; if it adds up the others, remove it")
    return pd.DataFrame(numbers, cells[:, 0] if labelled else None, wanted)
