"""The k-swap neighbourhood of a cover, step by step."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._display import cards
from ._graph import Graph, contents_of, graph_of
from ._labels import frozen
from ._native.handle import Handle
from ._optional import load
from ._solve import real, whole
from ._steps import construct
from ._types import (
    GraphData,
    Label,
    LabelArray,
    OwnLabel,
)

if TYPE_CHECKING:
    import pandas as pd


Move = tuple[NDArray[np.int32], NDArray[np.int32]]  # the positions to remove and to add


@dataclass(frozen=True)
class Swap:
    """An exchange of vertices in a cover.

    Attributes:
        remove: The labels that leave the cover.
        add: The labels that enter it.
    """

    remove: tuple[OwnLabel, ...]
    add: tuple[OwnLabel, ...]

    @property
    def k(self) -> int:
        """The number of vertices that move."""
        return len(self.remove) + len(self.add)

    def _repr_html_(self) -> str:
        facts = {
            "leave": len(self.remove),
            "enter": len(self.add),
            "cover size": f"{len(self.add) - len(self.remove):+}",
        }
        sides = (("Leave", self.remove), ("Enter", self.add))
        notes = [f"{verb}: {cards.listing(side, len(side))}" for verb, side in sides if side]
        return cards.card(f"{self.k}-swap", "", facts, *notes)


Swap.__module__ = "mincover"


class Neighborhood:
    """A cover that can be searched for k-swaps, and changed by them.

    A k-swap is a connected set of k vertices whose exchange makes the cover smaller by one, so k is odd. If any change
    of up to k vertices improves the cover, such a swap does. A cover without one is called k-optimal.

    Args:
        graph: A `Graph`, or anything that makes one.
        cover: Labels or a Result. None starts from `construct(graph)`.

    Raises:
        ValueError: The cover leaves an edge uncovered, or holds a label that is no vertex.

    Examples:
        >>> n = Neighborhood([(1, 2), (2, 3), (3, 4), (4, 5)], [1, 3, 5])
        >>> n.find(3), n.find(5)
        (None, Swap(remove=(1, 3, 5), add=(2, 4)))
        >>> n.apply(n.find(5))
        >>> n.size
        2
    """

    __module__ = "mincover"

    def __init__(self, graph: Graph | GraphData, cover: Iterable[Label] | None = None) -> None:
        contents = contents_of(graph)
        self._graph, self._labels = graph_of(contents), contents.labels
        self._mask = np.zeros(self._graph.n, bool)
        self._mask[self._labels.positions(construct(self._graph) if cover is None else cover, "the cover")] = True
        self._check(self._mask, "the cover")
        self._moves: list[Move] = []

    def _check(self, mask: NDArray[np.bool_], what: str) -> None:
        if bare := contents_of(self._graph).uncovered(np.flatnonzero(mask).astype(np.int32), 1):
            raise ValueError(f"{what} leaves the edge {bare[0]!r} uncovered")

    @property
    def cover(self) -> LabelArray:
        """The labels of the current cover."""
        return frozen(self._labels.take(np.flatnonzero(self._mask)))

    @property
    def size(self) -> int:
        """The size of the current cover."""
        return int(np.count_nonzero(self._mask))

    @property
    def history(self) -> "pd.DataFrame":
        """A DataFrame of the swaps applied and not undone: `k`, `remove`, `add`, and the cover's `size` after each."""
        pd = load("pandas")
        rows, size = [], self.size
        for swap in map(self._swap, reversed(self._moves)):
            rows.append((swap.k, swap.remove, swap.add, size))
            size += len(swap.remove) - len(swap.add)
        return pd.DataFrame(rows[::-1], columns=["k", "remove", "add", "size"])

    def scores(self) -> "pd.DataFrame":
        """Tell what moving each vertex would do.

        Returns:
            A DataFrame by label of `in_cover`, `loss` and `gain`. The loss of a cover vertex is the number of edges
                that only it covers. The gain of any other vertex is the number of uncovered edges that it would cover,
                which is 0 while the cover is whole.
        """
        pd = load("pandas")
        index = pd.Index(self._labels.array, name="node", tupleize_cols=False)
        return pd.DataFrame({"in_cover": self._mask.copy(), "loss": self._losses(), "gain": 0}, index=index)

    def _losses(self) -> NDArray[Any]:
        return self._search("find", 1, None).finish().array("losses", np.int32).astype(np.int64)

    def _search(self, mode: str, k: int, time_limit: float | None, mask: Any = None, **page: int) -> Handle:
        if whole("k", k) < 1:
            raise ValueError(f"k must be at least 1, not {k}")
        cover = np.flatnonzero(self._mask if mask is None else mask).astype(np.int32)
        options = {"mode": mode, "k": min(int(k), 2**31 - 1), "time_limit": real("time_limit", time_limit), **page}
        return Handle("swaps", contents_of(self._graph).rows.handle, cover, len(cover), options=options)

    def _swap(self, move: Move) -> Swap:
        return Swap(tuple(self._labels.take(move[0]).tolist()), tuple(self._labels.take(move[1]).tolist()))

    def find(self, k: int, *, time_limit: float | None = None) -> Swap | None:
        """Find a smallest improving swap, without making it.

        Args:
            k: The most vertices that may move.
            time_limit: Seconds. None searches to the end.

        Returns:
            The swap, or None, which proves that the cover is k-optimal.

        Raises:
            TimeoutError: Time ran out first.
            ValueError: `k` is below 1, or allows swaps of more than 1,001 vertices.
        """
        moves, complete = _outcome(self._search("find", k, time_limit))
        if not complete:
            raise TimeoutError(f"the search for a swap of up to {k} vertices ran out of time")
        return self._swap(moves[0]) if moves else None

    def swaps(self, k: int, *, time_limit: float | None = None) -> Iterator[Swap]:
        """Iterate over the improving swaps of one size, for the cover as it is now.

        Args:
            k: The exact number of vertices that move.
            time_limit: The seconds of searching in all. None searches to the end.

        Returns:
            An iterator that gives each swap once.

        Raises:
            TimeoutError: Time ran out. The swaps that were found come first.
            ValueError: `k` is out of range, as for `find`.
        """
        return self._pages(k, time_limit, self._mask.copy())

    def _pages(self, k: int, time_left: float | None, mask: NDArray[np.bool_]) -> Iterator[Swap]:
        # Each page searches from the start and is four times the last, so repeats cost a third more.
        skip, limit = 0, 1
        while True:
            began = time.monotonic()
            moves, complete = _outcome(self._search("list", k, time_left, mask, skip=skip, limit=limit))
            if time_left is not None:
                time_left = max(time_left - (time.monotonic() - began), 0)
            yield from map(self._swap, moves)
            if not complete:
                raise TimeoutError(f"the search for swaps of {k} vertices ran out of time")
            if len(moves) < limit:
                return
            skip, limit = skip + limit, min(max(4 * limit, 64), 1 << 20)

    def apply(self, swap: Swap) -> None:
        """Make a swap.

        Args:
            swap: One of any shape, which need not improve the cover.

        Raises:
            ValueError: It removes a vertex that is not in the cover, adds one that is, or leaves an edge uncovered. The
                cover then stays as it was.
            TypeError: The swap is None, as from a `find` that found nothing.
        """
        if swap is None:
            raise TypeError("there is no swap to apply: it is None")
        move = self._labels.positions(swap.remove, "the swap"), self._labels.positions(swap.add, "the swap")
        mask = self._mask.copy()
        for side, wanted, fault in (
            (move[0], True, "removes {!r}, which is not"),
            (move[1], False, "adds {!r}, which is"),
        ):
            for v in side:
                if mask[v] != wanted or self._mask[v] != wanted:
                    raise ValueError(f"the swap {fault.format(self._labels.at(v))} in the cover")
                mask[v] = not wanted
        self._check(mask, "the swap")
        self._mask = mask
        self._moves.append(move)

    def undo(self) -> Swap:
        """Take back the last swap.

        Returns:
            The swap, as it was applied.

        Raises:
            IndexError: There is none to take back.
        """
        if not self._moves:
            raise IndexError("there is no swap to undo")
        move = self._moves.pop()
        self._mask[move[0]], self._mask[move[1]] = True, False
        return self._swap(move)

    def climb(self, k_max: int, *, time_limit: float | None = None) -> int:
        """Apply smallest swaps until the cover is `k_max`-optimal.

        Args:
            k_max: The most vertices that one swap may move.
            time_limit: Seconds. None climbs to the end.

        Returns:
            The number of swaps that were made.

        Raises:
            TimeoutError: Time ran out. Then, as after Ctrl-C, the swaps so far are kept.
            ValueError: `k_max` is out of range, as for `find`.
        """
        search = self._search("climb", k_max, time_limit)
        interrupt = None
        try:
            search.finish()
        except KeyboardInterrupt as error:
            interrupt = error
        try:
            moves, complete = _outcome(search)
        except RuntimeError:
            if interrupt is None:
                raise
            moves = []  # it was stopped before it began
        if moves:  # all at once, so that Ctrl-C is not kept waiting
            moved = np.concatenate([side for move in moves for side in move])
            self._mask ^= np.bincount(moved, minlength=len(self._mask)) % 2 == 1
            self._moves += moves
        if interrupt is not None:
            raise interrupt
        if not complete:
            raise TimeoutError(f"the climb ran out of time after {len(moves)} swaps, which are kept")
        return len(moves)

    def __repr__(self) -> str:
        return f"Neighborhood({self._graph!r}, size={self.size}, swaps={len(self._moves)})"

    def _repr_html_(self) -> str:
        return cards.card(
            "Neighborhood", "", {f"of {self._graph.n:,} in the cover": self.size, "swaps": len(self._moves)}
        )


def _outcome(search: Handle) -> tuple[list[Move], bool]:
    flat, moves, at = search.finish().array("swaps", np.int32), [], 0
    while at < len(flat):
        count = int(flat[at])
        moves.append((flat[at + 1 : at + 1 + count], flat[at + 1 + count : at + 2 * count]))
        at += 2 * count
    return moves, search.fields()["complete"]
