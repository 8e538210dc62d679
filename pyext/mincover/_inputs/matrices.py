"""Matrices in memory, sparse and dense."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._doubts import Doubt, Way
from .._labels import Labels, as_array, listed
from .._native.rows import Rows
from .._reading import Reading
from . import columns, rules
from .request import Request
from .tables import as_floats, as_label


def is_sparse(data: Any) -> bool:
    return hasattr(type(data), "tocsr")


def _shape(matrix: Any, request: Request, is_labelled: bool = False) -> tuple[int, int]:
    shape = matrix.shape
    if len(shape) != 2 or (shape[0] != shape[1] and not request.two_mode and not is_labelled):
        ways = (Way("two_mode", True, "if its rows and columns are different kinds of thing"),) * (len(shape) == 2)
        raise Doubt(f"an adjacency matrix must be square, not of shape {shape}", ways).error()
    return shape[0], shape[1]


def _entries(csr: Any, zeros: NDArray[np.bool_]) -> dict[str, Any]:
    """A table.Entries, for a sparse matrix that stores zeros in the given places."""
    tails = np.searchsorted(csr.indptr, places := np.flatnonzero(zeros), "right") - 1
    stray = np.flatnonzero(tails != csr.indices[places])
    first = f"({tails[stray[0]]}, {csr.indices[places[stray[0]]]})" if len(stray) else ""
    return {"Zeros": len(stray), "FirstZero": {"Cell": first}}


def read_sparse(matrix: Any, request: Request) -> Contents:
    """The graph of the entries that a matrix stores, or of those among them that pass the thresholds."""
    (n, k), copy, loops, thresholds = _shape(matrix, request), request.copy, request.loop_rule, request.thresholds
    in_place = matrix.format in ("csr", "csc") and thresholds is None and not request.two_mode
    if copy is False and not in_place:
        raise ValueError(f"a {matrix.format} matrix cannot be used in place; csr and csc can, with one kind of vertex")
    csr = matrix if in_place else matrix.tocsr()  # direction is ignored, so columns serve as rows
    # Zeros that fill up a block or a diagonal were never stored by choice.
    zeros = "ignore" if matrix.format in ("bsr", "dia") else request.zeros
    is_asked = zeros is None and not (thresholds and thresholds.has_limit) and not csr.data.all()
    entries = _entries(csr, csr.data == 0) if is_asked else {}
    if thresholds is not None or request.two_mode:
        cells = csr.tocoo()
        kept = cells.data != 0 if zeros == "ignore" and thresholds is None else slice(None)
        ends = [cells.row[kept], cells.col[kept] + (n if request.two_mode else 0)]
        typed = [columns.of_numbers(column) for column in ends + [cells.data] * (thresholds is not None)]
        by_position = _by_position(request, cells.data.dtype)
        order, known = n + k if request.two_mode else n, {"Entries": entries}
        graph = columns.build(typed, len(ends[0]), replace(by_position, missing="ignore"), Lone=order, Known=known)
        return _labelled(graph, request, _two_kinds(Labels(n), Labels(k)) if request.two_mode else None, zeros=zeros)
    rows = Rows.from_csr(csr.indptr, csr.indices, loops, copy if in_place else None)
    if not csr.data.all():
        rows = _without_zeros(csr, rows, zeros, copy)
    rows.zero_copy &= in_place
    if csr.nnz == 2 * n and not rows.zero_copy and len(rows.indices) != csr.nnz:
        entries["Incidence"] = bool((np.diff(matrix.tocsc().indptr) == 2).all())
    graph = Contents(rows, Labels(n))
    rules.check(graph, request, **({"Entries": entries} if entries else {}))
    return _labelled(graph, request, None, zeros=zeros or "edges")


def _without_zeros(csr: Any, rows: Rows, zeros: str | None, copy: bool | None) -> Rows:
    """The rows of a matrix less the stored zeros that are no edges: those on the diagonal, and others on request."""
    tails = np.repeat(np.arange(rows.n, dtype=np.int32), np.diff(csr.indptr))
    is_zero, on_diagonal = csr.data == 0, tails == csr.indices
    dropped = is_zero if zeros == "ignore" else is_zero & on_diagonal
    if not (dropped & ~on_diagonal).any():
        if rows.loops == "ignore" or not dropped.any():
            return rows
        if dropped[on_diagonal].all():
            return rows.without_loops()
    if copy is False:
        raise ValueError("the matrix cannot be used in place: it stores zeros that are no edges; use eliminate_zeros()")
    ends = np.column_stack([tails[~dropped], csr.indices[~dropped].astype(np.int32)])
    return Rows.from_edges(rows.n, ends.ravel(), rows.loops)


def _numbers(cells: NDArray[Any]) -> NDArray[Any]:
    def fault(place: int) -> str:
        return "an adjacency matrix must hold numbers, but row {}, column {}".format(*divmod(place, cells.shape[1]))

    return cells if cells.dtype.kind in "biufc" else as_floats(cells, fault)


def read_dense(cells: NDArray[Any], request: Request, down: Any = None, across: Any = None) -> Contents:
    """The graph of the entries that are neither 0 nor NaN, or that pass the thresholds.

    `down` and `across` are the labels of the rows and of the columns, if they have any. 7 and "7" match.
    """
    n, k = _shape(cells, request, down is not None and across is not None)
    if request.copy is False:
        raise ValueError("a dense matrix cannot be used in place; csr and csc can")
    rows, others = (
        Labels(count) if given is None else Labels.checked(count, map(as_label, listed(given)))
        for count, given in ((n, down), (k, across))
    )
    labels = rows if down is not None else others if across is not None else None
    places = np.arange(k) if down is None or across is None else rows.match(others.array)
    if request.two_mode:
        names = [getattr(given, "name", None) for given in (down, across)]
        places, labels = np.arange(n, n + k), _two_kinds(rows, others, *names)
    elif len(new := np.flatnonzero(places < 0)):
        places[new] = np.arange(n, n + len(new))
        labels = Labels.checked(n + len(new), [*rows.array.tolist(), *others.take(new).tolist()])
    elif (np.diff(places) < 0).any():  # so that a triangle is one
        cells, places = cells[:, np.argsort(places)], np.sort(places)
    values = _numbers(cells)
    is_turned = values.flags.f_contiguous and n == k and not request.two_mode and (places < n).all()
    typed = [columns.of_numbers((values.T if is_turned else values).ravel())]  # direction is ignored
    graph = columns.build(typed, n, _by_position(request, values.dtype), Across=places.tolist())
    return _labelled(graph, request, labels)


def _by_position(request: Request, dtype: np.dtype[Any]) -> Request:
    """The request for a matrix whose vertices have been numbered here, those of a second kind after the first."""
    thresholds = request.thresholds and replace(request.thresholds, types={0: dtype})
    return replace(request, two_mode=None if request.two_mode is None else False, thresholds=thresholds)


def _two_kinds(rows: Labels, others: Labels, left: Any = None, right: Any = None) -> Labels:
    left, right = ("left", "right") if None in (left, right) or left == right else (left, right)
    pairs = [(side, label) for side, own in ((left, rows), (right, others)) for label in own.array.tolist()]
    return Labels(len(pairs), as_array(pairs))


def _labelled(graph: Contents, request: Request, labels: Labels | None, **choices: Any) -> Contents:
    choices |= {"loops": graph.rows.loops, "two_mode": request.two_mode}
    reading = Reading(_choices=choices, _nameless=labels is None)
    return replace(graph, labels=labels or Labels(graph.labels.n), reading=reading, only_endpoints=False)
