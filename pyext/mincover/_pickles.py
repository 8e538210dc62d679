"""Arrays in pickles, as plain Python values: numpy's own pickles do not open under an older numpy.

Version 1 held the arrays themselves. Version 2 holds what `pack` makes, and the columns of a table of nodes.
Version 3 adds a graph's reading, and version 4 the scores of its edges.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._labels import frozen, plain

VERSION = 4


def check_version(state: dict[str, Any], what: str) -> None:
    if state["version"] > VERSION:
        raise ValueError(f"this {what} was pickled by a later release of mincover (version {state['version']})")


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
