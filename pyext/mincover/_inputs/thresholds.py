"""A matrix of scores, which become edges past a threshold."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._labels import Labels
from .._optional import is_from
from .._warn import warn
from . import matrices
from .scores import passes


def read_matrix(matrix: Any, above: float | None, below: float | None, labels: Iterable[Any] | None) -> Contents:
    matrices.check_square(np.shape(matrix))
    if above is not None and below is not None and above >= below:
        warn(f"no score is both above {above} and below {below}; for either sign, pass the absolute values")
    n = np.shape(matrix)[0]
    own = Labels(n)
    if matrices.is_sparse(matrix):
        entries = matrix.tocsr().tocoo()  # which adds up repeats
        ends = np.column_stack([entries.row, entries.col])[passes(entries.data, above, below)]
    else:
        cells = np.ma.filled(matrix.astype(float), np.nan) if np.ma.is_masked(matrix) else np.asarray(matrix)
        if is_from(matrix, "pandas", "DataFrame"):
            own = Labels.checked(n, matrix.index)
            if not any(is_from(side, "pandas", "RangeIndex") for side in matrix.axes):
                cells = matrices.in_row_order(cells, own, matrix.columns)
            elif is_from(matrix.index, "pandas", "RangeIndex"):
                own = Labels.checked(n, matrix.columns)
        numbers = matrices.numbers_of(cells)
        ends = np.argwhere(passes(numbers, above, below))
        if passes(np.zeros(1), above, below)[0]:
            ends = _without_blank_triangle(ends, numbers)
    return Contents.from_edges(
        ends.astype(np.int32).ravel(), own if labels is None else Labels.checked(n, labels), "ignore"
    )


def _without_blank_triangle(ends: NDArray[Any], numbers: NDArray[Any]) -> NDArray[Any]:
    """Where only one triangle is filled in, the zeros of the other are no scores."""
    upper, lower = np.triu(numbers, 1).any(), np.tril(numbers, -1).any()
    return ends if upper == lower else ends[(ends[:, 0] < ends[:, 1]) == upper]
