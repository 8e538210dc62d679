"""The user's names for vertices, and the way between them and positions."""

from bisect import bisect_left
from collections.abc import Collection, Hashable, Iterable
from decimal import Decimal
from functools import cached_property
from itertools import islice
from numbers import Real
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ._optional import is_from

_HAVE_NAN = (float, np.floating, np.datetime64, np.timedelta64, Decimal)


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view


def plain(value: Any) -> Any:
    """A Python value for a numpy scalar."""
    return value.item() if isinstance(value, np.number | np.str_ | np.bytes_ | np.bool_) else value


def is_missing(value: Any) -> bool:
    """Whether a value is None, a NaN or NaT of any type, pandas's NA, or numpy's `masked`."""
    if isinstance(value, _HAVE_NAN):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def unmasked(values: Any) -> Any:
    """A masked array, or a list of its rows or entries, with NaN or None for what is masked. All else is as it is.

    numpy drops a mask in silence. So whatever takes a user's array passes it through here, and then treats what was
    masked as it treats any other missing value.
    """
    if type(values) in (list, tuple):
        has_masks = any(issubclass(kind, np.ma.MaskedArray) for kind in set(map(type, values)))
        return type(values)(map(unmasked, values)) if has_masks else values
    if not isinstance(values, np.ma.MaskedArray):
        return values
    if names := values.dtype.names:
        fields = {name: unmasked(values[name]) for name in names}
        layout = [(name, field.dtype, field.shape[values.ndim :]) for name, field in fields.items()]
        records = np.empty(values.shape, layout)
        for name, field in fields.items():
            records[name] = field
        return records
    cells = np.asarray(values)
    if np.ma.is_masked(values):
        is_real = cells.dtype.kind == "f"
        cells = cells.astype(cells.dtype if is_real else object)
        cells[values.mask] = np.nan if is_real else None
    return cells[()]  # which is a scalar for `masked` itself


def as_numpy(values: Any) -> NDArray[Any]:
    """An array in which what was masked is missing. Nullable numbers come alike from all versions of pandas."""
    # Before 2.2, pandas gives objects for those, and a float32 would lose its type.
    dtype = getattr(getattr(values, "dtype", None), "numpy_dtype", None)
    if dtype is not None and dtype.kind in "iuf" and values.isna().any():
        values = values.to_numpy(dtype if dtype.kind == "f" else np.float64, na_value=np.nan)
    elif dtype is not None and dtype.kind in "biuf" and not values.isna().any():
        values = values.to_numpy(dtype)
    return np.asarray(unmasked(values))


def listed(values: Iterable[Any]) -> Collection[Any]:
    """Labels from the user as an array or a list. Arrow's scalars, which equal nothing else, become plain values."""
    items: Any = values.to_pylist() if hasattr(values, "to_pylist") else values
    items = unmasked(items if isinstance(items, np.ndarray) else list(items))
    if isinstance(items, list) and items and is_from(items[0], "pyarrow", "Scalar"):
        return [item.as_py() for item in items]
    return cast("Collection[Any]", items)


def as_array(values: Collection[Any]) -> NDArray[Any]:
    """Labels as a new array: int64 if all are integers that fit, and objects otherwise."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "i":
        return values.astype(np.int64)
    items = list(values)
    kinds = set(map(type, items))
    if any(issubclass(kind, np.generic) for kind in kinds):
        items = [plain(item) for item in items]
        kinds = set(map(type, items))
    if kinds <= {int} and min(items, default=0) >= -(2**63) and max(items, default=0) < 2**63:
        return np.array(items, np.int64)
    if not kinds <= {str, int, tuple}:
        for position, item in enumerate(items):
            if is_missing(item):
                raise ValueError(f"the label of vertex {position} is missing: {item!r}")
    return np.fromiter(items, object, len(items))


def _spelled(label: Any) -> str:
    """The text of a label. The parts of a tuple may be numbers on one side and text on the other."""
    return str(label).replace("'", "") if isinstance(label, tuple) or str(label).startswith("(") else str(label)


class Labels:
    """The labels of n vertices. Without an array they are the positions, which then cost no memory."""

    def __init__(self, n: int, given: NDArray[Any] | None = None) -> None:
        self.n = n
        self.given = None if given is None else frozen(given)

    @classmethod
    def checked(cls, n: int, values: Iterable[Any]) -> "Labels":
        """Labels from the user, which must be n and distinct."""
        labels = cls(n, as_array(listed(values)))
        array = labels.array
        if array.shape != (n,):
            raise ValueError(f"{array.size} labels for {n} vertices")
        first = labels.search(array)
        if len(repeats := np.flatnonzero(first != np.arange(n))):
            raise ValueError(f"the label {labels.at(repeats[0])!r} is given to more than one vertex")
        return labels

    @cached_property
    def array(self) -> NDArray[Any]:
        return frozen(np.arange(self.n)) if self.given is None else self.given

    def at(self, position: Any) -> Any:
        return int(position) if self.given is None else plain(self.given[position])

    def take(self, positions: NDArray[Any]) -> NDArray[Any]:
        return positions.astype(np.int64) if self.given is None else self.given[positions]

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return {label: position for position, label in enumerate(self.array.tolist())}

    @cached_property
    def _order(self) -> NDArray[np.intp]:
        return np.argsort(self.array, kind="stable")

    def find(self, label: Any) -> int:
        """The position of a label, or -1."""
        if self.given is not None:
            return self._index.get(label, -1)
        whole = isinstance(label, int | float | np.number) and 0 <= label < self.n and label == int(label)
        return int(label) if whole else -1

    def search(self, labels: Collection[Any]) -> NDArray[Any]:
        """The position of each label, or -1."""
        if not (isinstance(labels, np.ndarray) and labels.dtype.kind == "i" and labels.ndim == 1 and self.n > 0):
            return np.fromiter(map(self.find, labels), np.int64, len(labels))
        if self.given is None:
            return np.where((labels >= 0) & (labels < self.n), labels, -1)
        if self.given.dtype == object:
            return self.search(labels.tolist())
        found = self._order[np.searchsorted(self.given, labels, sorter=self._order) % self.n]
        return np.where(self.given[found] == labels, found, -1)

    def match(self, labels: Collection[Any]) -> NDArray[Any]:
        """`search` for labels from another source. Those not found go by their text, so that 7 matches "7"."""
        found = self.search(labels)
        if (found >= 0).all() or (self.array.dtype.kind == "i" and getattr(labels, "dtype", None) == np.int64):
            return found
        own, given = self.array.tolist(), labels.tolist() if isinstance(labels, np.ndarray) else labels
        if {*map(type, own), *map(type, given)} == {str}:
            return found
        by_text = {_spelled(label): place for place, label in enumerate(own)}
        if len(by_text) < self.n:
            return found
        return np.where(found >= 0, found, [by_text.get(_spelled(plain(label)), -1) for label in given])

    def positions(self, nodes: Any, what: str) -> NDArray[np.int32]:
        """The positions of a collection of labels, or of a Result. `what` names it in errors."""
        if getattr(nodes, "_labels", None) is self and hasattr(nodes, "mask"):
            return np.flatnonzero(nodes.mask).astype(np.int32)
        if is_from(nodes, "mincover", "Result"):
            nodes = nodes.nodes
        if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
            raise TypeError(f"{what} must be a collection of labels, not {nodes!r}; put a single label in a list")
        items: Any = listed(nodes)
        if isinstance(items, np.ndarray) and items.dtype == bool:
            raise TypeError(f"{what} must hold labels, not booleans; for a mask, pass graph.labels[mask]")
        found = self.search(items)
        if len(unknown := np.flatnonzero(found < 0)):
            raise ValueError(f"{what} holds {plain(items[unknown[0]])!r}, which is not a vertex of the graph")
        return found.astype(np.int32)


class SortedLabels(Labels):
    """Ascending labels, all integers or all text. They are found by bisection, which needs no index in memory."""

    def find(self, label: Any) -> int:
        labels, label = self.array, plain(label)
        hash(label)  # what cannot be a label is an error, as for any others
        if self.n == 0 or not isinstance(label, str if isinstance(labels[0], str) else Real):
            return -1
        position = bisect_left(labels, label, key=plain)
        return position if position < self.n and self.at(position) == label else -1

    def search(self, labels: Collection[Any]) -> NDArray[Any]:
        own, typed = self.array, isinstance(labels, np.ndarray) and labels.dtype != object and labels.ndim == 1
        kinds = set(map(type, islice(labels, 1) if typed else labels))
        if self.n == 0 or not (kinds == {str} if isinstance(own[0], str) else kinds <= {int, np.int32, np.int64}):
            return np.fromiter(map(self.find, labels), np.int64, len(labels))
        wanted = as_array(labels)
        found = np.searchsorted(own, wanted) % self.n
        return np.where(own[found] == wanted, found, -1)
