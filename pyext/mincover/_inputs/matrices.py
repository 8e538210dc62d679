"""Adjacency matrices, sparse and dense."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _weights
from .._contents import Contents
from .._doubts import Doubt, Way
from .._labels import Labels, plain
from .._native.rows import Rows
from .._optional import load
from .._reading import extended
from .._warn import warn
from .request import Request


def is_sparse(data: Any) -> bool:
    return hasattr(type(data), "tocsr")


def check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of shape {shape}")


def read_sparse(matrix: Any, request: Request) -> Contents:
    check_square(matrix.shape)
    n, copy, loops = matrix.shape[0], request.copy, request.loop_rule
    in_place = matrix.format in ("csr", "csc")  # direction is ignored, so columns serve as rows
    if copy is False and not in_place:
        raise ValueError(f"a {matrix.format} matrix cannot be used in place; csr and csc can")
    csr = matrix if in_place else matrix.tocsr()
    rows = Rows.from_csr(csr.indptr, csr.indices, loops, copy if in_place else None)
    if not csr.data.all():
        # Zeros that fill up a block or a diagonal were never stored by choice.
        rows = _without_zeros(csr, rows, "ignore" if matrix.format in ("bsr", "dia") else request.zeros, copy)
    rows.zero_copy &= in_place
    if csr.nnz == 2 * n and not rows.zero_copy and len(rows.indices) != csr.nnz:
        _doubt_incidence(np.diff(matrix.tocsc().indptr))
    return Contents(rows, Labels(n), reading=extended(None, zeros=request.zeros or "edges"))


def _without_zeros(csr: Any, rows: Rows, zeros: str | None, copy: bool | None) -> Rows:
    """The rows of a matrix less the stored zeros that are no edges: those on the diagonal, and others on request."""
    tails = np.repeat(np.arange(rows.n, dtype=np.int32), np.diff(csr.indptr))
    is_zero, on_diagonal = csr.data == 0, tails == csr.indices
    if zeros is None and (stray := np.flatnonzero(is_zero & ~on_diagonal)).size:
        place = (int(tails[stray[0]]), int(csr.indices[stray[0]]))
        cause = f"the matrix stores {len(stray)} zeros off its diagonal, as at {place}, which are read as edges"
        Doubt(cause, (Way("zeros", "ignore"), Way("zeros", "edges"))).warn()
    dropped = is_zero if zeros == "ignore" else is_zero & on_diagonal
    if not (dropped & ~on_diagonal).any():
        if rows.loops == "ignore" or not dropped.any():
            return rows
        if dropped[on_diagonal].all():
            return rows.without_loops()
    if copy is False:
        raise ValueError(
            "the matrix cannot be used in place: it stores zeros that are no edges; call eliminate_zeros()"
        )
    ends = np.column_stack([tails[~dropped], csr.indices[~dropped].astype(np.int32)])
    return Rows.from_edges(rows.n, ends.ravel(), rows.loops)


def _doubt_incidence(column_counts: NDArray[Any]) -> None:
    """Look at a matrix that is not symmetric, given the number of entries in each column."""
    if (column_counts == 2).all():
        warn(
            "the matrix is read as one of adjacency, but is not symmetric and has two entries in each column, as one "
            "of incidence has; Graph.from_matrix silences this"
        )


def numbers_of(cells: NDArray[Any]) -> NDArray[Any]:
    """A matrix as numbers, with NaN for what is missing."""
    if cells.dtype.kind in "biufc":
        return cells
    pd = load("pandas")
    try:
        return np.where(pd.isna(cells), np.nan, cells).astype(np.float64)
    except (TypeError, ValueError):
        place = _weights.first_non_number(cells.ravel().tolist())
        row, column = divmod(place, cells.shape[1])
        raise ValueError(
            f"an adjacency matrix must hold numbers, and has {plain(cells.flat[place])!r} in row {row}, column {column}"
        ) from None


def in_row_order(cells: NDArray[Any], rows: Labels, columns: Any) -> NDArray[Any]:
    """A matrix whose columns, which have the given labels, are in the order of its rows. 7 and "7" match."""
    places = rows.search(list(columns))
    if (places < 0).any():
        places = Labels.checked(rows.n, map(str, rows.array.tolist())).search([str(plain(c)) for c in columns])
    if (places < 0).any() or len(set(places.tolist())) < rows.n:
        raise ValueError("the rows and the columns of an adjacency matrix must have the same labels, each once")
    return cells[:, np.argsort(places)]


def read_dense(cells: NDArray[Any], labels: Labels, request: Request) -> Contents:
    """The graph of the entries that are neither 0 nor NaN."""
    check_square(cells.shape)
    if request.copy is False:
        raise ValueError("a dense matrix cannot be used in place; csr and csc can")
    values, n = numbers_of(cells), labels.n
    is_edge = (values != 0) & (values == values)
    graph = Contents.from_edges(np.argwhere(is_edge).astype(np.int32).ravel(), labels, request.loop_rule)
    if np.count_nonzero(is_edge) == 2 * n and (is_edge != is_edge.T).any():
        _doubt_incidence(is_edge.sum(axis=0))
    if n > 3 and 2 * graph.rows.m == n * (n - 1) and len(np.unique(values[is_edge & ~np.eye(n, dtype=bool)])) > 1:
        warn(
            "no entry off the diagonal is 0, so every pair is an edge. Similarities or distances need a "
            "threshold first, as in `matrix > 0.5`; `matrix != 0` silences this"
        )
    return graph
