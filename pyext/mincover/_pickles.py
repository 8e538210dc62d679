"""Arrays in pickles, as plain Python values: numpy's own pickles do not open under an older numpy.

Version 1 held the arrays themselves. Version 2 holds what `pack` makes, and the columns of a table of nodes.
Version 3 adds a graph's reading, and version 4 the scores of its edges.

What a pickle says of sizes, positions and answers is checked as it is opened, since other code relies on it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._labels import Labels, frozen, plain

VERSION = 4


@contextmanager
def opening(state: dict[str, Any], what: str) -> Iterator[None]:
    """Around the reading of a state. Any part that is missing, or not what it must be, gives a ValueError."""
    if isinstance(version := state.get("version"), int) and version > VERSION:
        raise ValueError(f"this {what} was pickled by a later release of mincover (version {version})")
    try:
        require(isinstance(version, int), "it has no version")
        yield
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"this pickled {what} is damaged: {cause}") from error


def require(holds: Any, otherwise: str) -> None:
    if not holds:
        raise ValueError(otherwise)


class _Time:
    """Unpickles as a numpy date or duration, by way of its public constructor."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __reduce__(self) -> tuple[Any, ...]:
        unit, step = np.datetime_data(self.value.dtype)
        return type(self.value), (int(self.value.astype(np.int64)), f"{step}{unit}")


def _portable(value: Any) -> Any:
    if isinstance(value, np.datetime64 | np.timedelta64):
        return _Time(value)
    return type(value)(map(_portable, value)) if type(value) in (tuple, frozenset) else plain(value)


def _restored(value: Any) -> Any:
    """Undoes `_portable` where no pickle has, as in ``copy.copy``."""
    if type(value) in (tuple, frozenset):
        return type(value)(map(_restored, value))
    return value.value if isinstance(value, _Time) else value


def pack(array: NDArray[Any] | None) -> Any:
    if array is None:
        return None
    if array.dtype != object:
        return array.dtype.str, array.shape, array.tobytes()
    items = array.tolist()
    return items if set(map(type, items)) <= {str, int} else [_portable(item) for item in items]


def unpack(stored: Any) -> Any:
    """The read-only array that any version has stored, or None."""
    if isinstance(stored, tuple):
        dtype, shape, data = stored
        return np.frombuffer(data, dtype).reshape(shape)
    if isinstance(stored, list):
        items = stored if set(map(type, stored)) <= {str, int} else map(_restored, stored)
        stored = np.fromiter(items, object, len(stored))
    return None if stored is None else frozen(stored)


def labels_of(stored: Any, n: int) -> Labels:
    """The labels of n vertices."""
    given = _by_vertex(stored, n, "labels")
    if given is not None and not (given.dtype.kind == "i" and (given[1:] > given[:-1]).all()):
        require(len(set(given.tolist())) == n, "two vertices have one label")
    return Labels(n, given)


def weights_of(stored: Any, n: int) -> NDArray[Any] | None:
    weights = _by_vertex(stored, n, "weights")
    require(weights is None or (weights.dtype.kind in "if" and np.isfinite(weights).all()), "a weight is no number")
    return weights


def columns_of(state: dict[str, Any], n: int) -> dict[Any, NDArray[Any]]:
    columns = {name: unpack(column) for name, column in state.get("columns", {}).items()}
    require(all(len(column) == n for column in columns.values()), f"its columns are not those of {n} vertices")
    return columns


def _by_vertex(stored: Any, n: int, what: str) -> NDArray[Any] | None:
    array: NDArray[Any] | None = unpack(stored)
    require(array is None or array.shape == (n,), f"its {what} are not those of {n} vertices")
    return array


def are_positions(array: NDArray[Any], n: int) -> bool:
    return array.ndim == 1 and array.dtype.kind == "i" and (len(array) == 0 or 0 <= array.min() <= array.max() < n)
