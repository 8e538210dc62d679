"""Which kept vertex stands for each dropped one.

A candidate is an edge from a dropped vertex to a kept one. With scores, only the closest candidates of a vertex
count. Of those that count it gets the heaviest, and then the first. The edges go through numpy a block at a time,
so that Ctrl-C is heard and the memory that this takes follows the vertices, not the edges.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._contents import Contents
from ._doubts import Doubt, Way
from ._labels import Labels
from ._native.rows import Rows
from ._optional import load
from ._scores import Scores
from ._types import Closest
from ._warn import warn

if TYPE_CHECKING:
    import pandas as pd

NOBODY = -1
_BLOCK = 1 << 20  # edges

# The dropped and the kept end of some edges.
Candidates = tuple[NDArray[Any], NDArray[Any]]


def check_request(problem: str, closest: str | None) -> None:
    if problem == "clique":
        raise ValueError("a clique has no representatives; a cover or an independent set has")
    if closest not in (None, "highest", "lowest"):
        raise ValueError(f"closest must be one of highest, lowest, not {closest!r}")


def choose(
    graph: Contents, kept: NDArray[np.bool_], weights: NDArray[Any] | None, closest: Closest | None
) -> NDArray[np.intp]:
    """The position of each vertex's representative, or NOBODY."""
    if graph.scores_lost:
        warn(
            "this graph was pickled by a release that kept no scores, so each representative is the heaviest or the "
            "first neighbour; if it came from scores, a matrix or points, build it again to get the closest"
        )
    if graph.scores is None:
        candidates = _all_candidates(graph.rows, kept)
    else:
        candidates = _closest_candidates(graph.scores, kept, closest or _direction(graph.scores))
    n = len(kept)
    by_rank = np.arange(n) if weights is None else np.argsort(-weights, kind="stable")
    rank = np.empty(n, np.int32)
    rank[by_rank] = np.arange(n)
    best_rank = np.where(kept, rank, np.int32(n))
    for dropped, keepers in candidates:
        np.minimum.at(best_rank, dropped, rank[keepers])
    chosen: NDArray[np.intp] = np.append(by_rank, NOBODY)[best_rank]
    return chosen


def _direction(scores: Scores) -> Closest:
    if scores.closest is None:
        cause = "the scores have a threshold on either side, and the highest is taken for the closest"
        Doubt(cause, (Way("closest", "highest", "for similarities"), Way("closest", "lowest", "for distances"))).warn()
    return scores.closest or "highest"


def _all_candidates(rows: Rows, kept: NDArray[np.bool_]) -> Iterator[Candidates]:
    for tails, heads in _arcs(rows):
        wanted = ~kept[tails] & kept[heads]
        yield tails[wanted], heads[wanted]


def _arcs(rows: Rows) -> Iterator[tuple[NDArray[Any], NDArray[Any]]]:
    """The tails and the heads of the arcs, a block of whole rows at a time."""
    if rows.zero_copy:
        rows.uncovered(np.empty(0, np.int32), 0)  # which refuses arrays that have been changed
    cuts = np.searchsorted(rows.indptr, np.arange(0, len(rows.indices), _BLOCK))
    for first, end in pairwise([*cuts, rows.n]):
        offsets = rows.indptr[first : end + 1]
        yield np.repeat(np.arange(first, end), np.diff(offsets)), rows.indices[offsets[0] : offsets[-1]]


def _closest_candidates(scores: Scores, kept: NDArray[np.bool_], closest: Closest) -> Iterator[Candidates]:
    best = np.full(len(kept), -np.inf, scores.values.dtype)
    for (dropped, _), closeness in _scored_candidates(scores, kept, closest):
        np.maximum.at(best, dropped, closeness)
    for (dropped, keepers), closeness in _scored_candidates(scores, kept, closest):
        wanted = closeness == best[dropped]
        yield dropped[wanted], keepers[wanted]


def _scored_candidates(
    scores: Scores, kept: NDArray[np.bool_], closest: Closest
) -> Iterator[tuple[Candidates, NDArray[Any]]]:
    """The candidates, each with a number that is the higher the closer it is."""
    for start in range(0, len(scores.values), _BLOCK):
        first, second = scores.ends[2 * start : 2 * (start + _BLOCK)].reshape(-1, 2).T
        first_is_kept = kept[first]
        wanted = np.flatnonzero(first_is_kept != kept[second])
        first, second, first_is_kept = first[wanted], second[wanted], first_is_kept[wanted]
        candidates = np.where(first_is_kept, second, first), np.where(first_is_kept, first, second)
        values = scores.values[start + wanted]
        if scores.absolute:
            values = abs(values)
        yield candidates, values if closest == "highest" else -values


def as_series(labels: Labels, chosen: NDArray[np.intp]) -> "pd.Series[Any]":
    """Integer labels stay integers beside a missing one, since floats would round the long ones."""
    pd = load("pandas")
    missing = chosen == NOBODY
    values: Any = labels.take(chosen)
    if values.dtype == object:
        values[missing] = None
    else:
        values = pd.arrays.IntegerArray(values, missing)
    index = pd.Index(labels.array, dtype=labels.array.dtype, name="node", tupleize_cols=False, copy=True)
    return pd.Series(values, index, dtype=values.dtype, name="representative")
