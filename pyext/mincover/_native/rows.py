"""The edges of a graph, by position."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._labels import as_numpy, frozen, is_missing
from .._pickles import are_positions, require, unpack
from .handle import Handle

# From this many entries on, the library's copy of a graph is given up for ours, so that it is held once.
_HELD_ONCE = 1 << 20


class Rows:
    """Symmetric compressed sparse rows. They live in numpy arrays, which outlast a fork; the library borrows them.

    With `loops` "ignore" the arrays may hold loops that do not count. `zero_copy` says that they are the user's.
    """

    def __init__(
        self, indptr: NDArray[Any], indices: NDArray[Any], loops: str, m: int, zero_copy: bool = False
    ) -> None:
        self.indptr, self.indices, self.loops, self.m, self.zero_copy = indptr, indices, loops, m, zero_copy
        self._cached: Handle | None = None
        self._loop_count: int | None = 0 if loops == "ignore" else None

    @classmethod
    def from_handle(cls, handle: Handle, fields: dict[str, Any], loops: str) -> "Rows":
        """The rows of a graph that the library has built."""
        rows = cls(handle.array("indptr", np.int64), handle.array("indices", np.int32), loops, int(fields["m"]))
        rows._loop_count = int(fields["loops"])
        if len(rows.indices) < _HELD_ONCE:
            rows._cached = handle
        return rows

    @classmethod
    def from_edges(cls, n: int, ends: NDArray[np.int32], loops: str) -> "Rows":
        handle = Handle("from_edges", n, ends, len(ends) // 2, options={"loops": loops}).finish()
        return cls.from_handle(handle, handle.fields(), loops)

    @classmethod
    def from_csr(cls, indptr: Any, indices: Any, loops: str, copy: bool | None) -> "Rows":
        indptr, indptr_in_place = index_array("indptr", indptr, copy)
        indices, indices_in_place = index_array("indices", indices, copy)
        rows = cls(indptr, indices, loops, 0, indptr_in_place and indices_in_place)
        if not rows.zero_copy and copy is None:
            copy = True  # or half the graph would still hang on the caller's array
        handle = rows._borrow({None: "auto", True: "always", False: "never"}[copy])
        fields = handle.fields()
        if not fields["borrowed"]:
            return cls.from_handle(handle, fields, loops)
        rows.m, rows._cached, rows._loop_count = int(fields["m"]), handle, int(fields["loops"])
        return rows

    @classmethod
    def restored(cls, state: dict[str, Any]) -> "Rows":
        """The rows in a pickle. That they are symmetric is checked by the library, when it first borrows them."""
        indptr, indices = (index_array(name, unpack(state[name]), None)[0] for name in ("indptr", "indices"))
        rows = cls(indptr, indices, state["loops"], state["m"])
        ascends = len(indptr) > 0 and indptr[0] == 0 and (indptr[1:] >= indptr[:-1]).all()
        require(ascends and indptr[-1] == len(indices), "the lengths of its rows do not add up")
        require(are_positions(indices, rows.n), "a neighbour is no vertex")
        require(rows.loops in ("keep", "ignore"), "it has no rule for loops")
        arcs = np.count_nonzero(np.repeat(np.arange(rows.n, dtype=np.int32), np.diff(indptr)) != indices)
        require(2 * rows.m == arcs, "its count of edges is wrong")
        return rows

    def _borrow(self, copy: str) -> Handle:
        arrays = (self.n, self.indptr, self.indptr.itemsize, len(self.indices), self.indices, self.indices.itemsize)
        return Handle("from_csr", *arrays, options={"loops": self.loops, "copy": copy}).finish()

    @property
    def n(self) -> int:
        return len(self.indptr) - 1

    @property
    def handle(self) -> Handle:
        handle = self._cached
        if handle is None or not handle.usable:
            handle = self._cached = self._borrow("never")
        return handle

    @property
    def loop_count(self) -> int:
        """The number of loops that count."""
        if self._loop_count is None:
            self._loop_count = int(self.handle.fields()["loops"])
        return self._loop_count

    def degrees(self) -> NDArray[Any]:
        """The number of each vertex's edges, with any loop that counts."""
        if self.loops == "keep":
            return np.diff(self.indptr)
        return np.bincount(self.arcs()[0], minlength=self.n)

    def without_loops(self) -> "Rows":
        return Rows(self.indptr, self.indices, "ignore", self.m, self.zero_copy)

    def neighbours(self, v: int) -> NDArray[Any]:
        return self.indices[self.indptr[v] : self.indptr[v + 1]]

    def uncovered(self, cover: NDArray[np.int32], most: int) -> NDArray[np.int32]:
        """The ends of up to `most` edges that the cover misses, or of all if that is negative."""
        return Handle("uncovered", self.handle, cover, len(cover), most).finish().array("edges", np.int32)

    def arcs(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """Both directions of each edge, and each loop that counts."""
        if self.zero_copy:
            self.uncovered(np.empty(0, np.int32), 0)  # which refuses arrays that have been changed
        tails = np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.indptr))
        kept = tails != self.indices if self.loops == "ignore" else slice(None)
        return tails[kept], self.indices[kept]

    def edges(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """Each edge once, and each loop that counts."""
        tails, heads = self.arcs()
        once = tails <= heads
        return tails[once], heads[once]


def index_array(name: str, given: Any, copy: bool | None) -> tuple[NDArray[Any], bool]:
    """An array that the library can read, and whether it is the given one's memory."""
    array = as_numpy(given)
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not the shape {array.shape}")
    if array.dtype.kind not in "iu" and len(array):
        if (gap := next((i for i, value in enumerate(array) if is_missing(value)), None)) is not None:
            raise ValueError(f"{name}[{gap}] is missing")
        raise TypeError(f"{name} must hold integers, not {array.dtype}")
    if isinstance(given, list | tuple | range):
        reason = "is no array"
    elif array.dtype not in (np.dtype(np.int32), np.dtype(np.int64)):
        reason = f"has the dtype {array.dtype.str}, not int32 or int64 in native byte order"
    elif not (array.flags.c_contiguous and array.flags.aligned):
        reason = "is not contiguous and aligned"
    else:
        return frozen(array), True
    if copy is False:
        raise ValueError(f"the arrays cannot be used in place: {name} {reason}")
    return frozen(np.array(array, np.int64)), False
