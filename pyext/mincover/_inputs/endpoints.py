"""Edges by label, in two columns or in pairs, as edges by position.

Labels are sorted where they can be, so that the order of the edges changes no answer.
"""

import heapq
import itertools
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._doubts import Doubt, Way
from .._labels import Labels, as_array, is_missing
from .._native.handle import SLICE
from .._optional import load
from .._warn import warn
from . import rules, texts
from .request import Request
from .tables import as_column

Edges = tuple[NDArray[np.int32], Labels]

# Python hears Ctrl-C only between calls, so none handles more labels than this.
_BATCH = 1 << 16

# Labels are compared for look-alikes up to this many.
_COMPARED = 1 << 18


def read_pairs(pairs: Iterable[Any], request: Request) -> Contents:
    ends, labels = from_pairs(pairs)
    if not request.trust_labels:
        doubt_labels(labels, request, by_hand=True)
    return Contents.from_edges(ends, labels, request.loop_rule, only_endpoints=True)


def doubt_labels(labels: Labels, request: Request, by_hand: bool = False) -> None:
    """Tell of labels that a reader has split or merged: 1 and "1", " b" and "b", or ids too long for a float.

    `by_hand` says that the labels come from no table, so that one odd pair, or another case, may well be meant.
    """
    if labels.given is None or labels.given.dtype != object:
        return
    compared = labels.given[:_COMPARED].tolist()
    spellings = compared
    if set(map(type, compared)) != {str}:
        compared = [label for label in compared if isinstance(label, str | int | float)]
        spellings = [label if isinstance(label, str) else str(label).removesuffix(".0") for label in compared]
        if long := [label for label in compared if isinstance(label, float) and abs(label) >= 2**53]:
            warn(f"the label {long[0]!r} is a float, too long for one to keep ids apart; load ids as integers or text")
            return
    if request.thresholds is not None:
        rules.warn_if("placeholder", request, Labels=spellings)
    found = rules.ask("lookalikes", request, Labels=spellings, Case="none" if by_hand else "words")["answer"] or []
    twins = [(compared[i], compared[j]) for i, j in found]
    may_be_meant = by_hand and len(twins) == 1 and type(twins[0][0]) is not type(twins[0][1])
    if twins and not may_be_meant:
        cause = f"{twins[0][0]!a} and {twins[0][1]!a} look alike, and are read as different vertices"
        Doubt(cause, (Way("nodes", None, "to list both, if they are"),), request.file).warn()


def from_columns(first: Any, second: Any) -> Edges:
    """The columns are as their library holds them."""
    if len(first) >= texts.WORTH_ENCODING and (encoded := texts.encode(first, second)) is not None:
        codes, names = encoded
        return np.column_stack(np.split(codes, 2)).ravel(), Labels(len(names), names)
    first, second = as_integers(as_column(first)), as_integers(as_column(second))
    if first.dtype.kind == second.dtype.kind == "i" and len(first):
        return _from_integers(first, second) if len(first) < _BATCH else _aside(_from_integers, first, second)
    pd = load("pandas")
    index: dict[Any, int] = defaultdict(itertools.count().__next__)
    codes = np.empty(2 * len(first), np.int32)
    for at in range(0, len(first), _BATCH):
        ends = np.column_stack(
            [pd.Series(column[at : at + _BATCH], dtype=object).to_numpy() for column in (first, second)]
        )
        codes[2 * at : 2 * at + ends.size] = np.fromiter(map(index.__getitem__, ends.flat), np.int32, ends.size)
    return _sorted(codes, list(index))


def _aside(function: Callable[..., Edges], *args: Any) -> Edges:
    """Call in another thread, so that this one hears Ctrl-C during long numpy calls."""
    outcome: Future[Edges] = Future()

    def run() -> None:
        try:
            outcome.set_result(function(*args))
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    while not wait([outcome], SLICE).done:
        pass
    return outcome.result()


def as_integers(column: NDArray[Any]) -> NDArray[Any]:
    """A column of whole numbers as int64; any other as it is."""
    if column.dtype.kind == "u" and column.max(initial=0) < 2**63:
        return column.astype(np.int64)
    if column.dtype.kind == "f" and (abs(column) <= 2.0**53).all() and (column == np.trunc(column)).all():
        return column.astype(np.int64)
    return column


def _from_integers(first: NDArray[Any], second: NDArray[Any]) -> Edges:
    ends = np.empty((len(first), 2), np.int32)
    least, most = int(min(first.min(), second.min())), int(max(first.max(), second.max()))
    if least < 0 or most > 8 * len(first) + 1024:
        labels, codes = np.unique(np.column_stack([first, second]).ravel(), return_inverse=True)
        return codes.astype(np.int32), Labels(len(labels), labels.astype(np.int64))
    present = np.zeros(most + 1, bool)
    present[first] = present[second] = True
    if present.all():
        ends[:, 0], ends[:, 1] = first, second
        return ends.ravel(), Labels(most + 1)
    rank = np.cumsum(present, dtype=np.int32) - 1
    ends[:, 0], ends[:, 1] = rank[first], rank[second]
    return ends.ravel(), Labels(int(rank[-1]) + 1, np.flatnonzero(present))


def from_pairs(pairs: Iterable[Any]) -> Edges:
    index: dict[Any, int] = {}
    codes = []
    for row, pair in enumerate(pairs):
        try:
            u, v = [] if isinstance(pair, str | bytes | dict) else list(pair)
            codes += [index.setdefault(u, len(index)), index.setdefault(v, len(index))]
        except (TypeError, ValueError):
            raise ValueError(f"edge {row} must be a pair of hashable labels, not {pair!r}") from None
    return _sorted(np.array(codes, np.int64), list(index))


def _sorted(codes: NDArray[Any], labels: list[Any]) -> Edges:
    """The edges for codes that number the labels in the order of their first mention."""
    for code, label in enumerate(labels):
        if is_missing(label):
            raise ValueError(f"an endpoint of edge {(codes == code).argmax() // 2} is missing: {label!r} is no label")
    try:
        places, key = range(len(labels)), labels.__getitem__
        runs = [sorted(places[at : at + _BATCH], key=key) for at in places[::_BATCH]]
        order = np.fromiter(heapq.merge(*runs, key=key), np.int64, len(labels))
    except (TypeError, ValueError):
        order = np.arange(len(labels))
    rank = np.empty(len(labels), np.int32)
    rank[order] = np.arange(len(labels))
    return _take(rank, codes), Labels(len(labels), _take(as_array(labels), order))


def _take(values: NDArray[Any], places: NDArray[Any]) -> NDArray[Any]:
    """values[places], a batch at a time."""
    taken = np.empty(len(places), values.dtype)
    for at in range(0, len(places), _BATCH):
        taken[at : at + _BATCH] = values[places[at : at + _BATCH]]
    return taken
