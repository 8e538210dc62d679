"""A table's column of scores, of which only those past a threshold make edges."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._labels import Labels, is_missing, plain
from .._warn import warn
from .request import Request

# What KING and PLINK call the two people or variants of a row. Their other columns come in pairs too.
GENETICS_ENDPOINTS = (("IID1", "IID2"), ("ID1", "ID2"), ("SNP_A", "SNP_B"), ("ID_A", "ID_B"))
_FAMILY_COLUMNS = (("FID1", "FID2"), ("FID", "FID"))


def passes(scores: NDArray[Any], above: float | None, below: float | None) -> NDArray[Any]:
    """Which scores are past the thresholds or, without any, other than 0. NaN never is."""
    passing: NDArray[Any] = scores == scores
    if above is None and below is None:
        passing &= scores != 0
    if above is not None:
        passing &= scores > above
    if below is not None:
        passing &= scores < below
    return passing


def edges_past(column: NDArray[Any], ends: NDArray[np.int32], labels: Labels, request: Request) -> NDArray[np.int32]:
    """The endpoints of the rows whose score is past the threshold."""
    numbers = column if column.dtype.kind in "biuf" else np.fromiter(map(_number, column), float, len(column))
    if len(bad := np.flatnonzero(numbers != numbers)):
        row, value = int(bad[0]), plain(column[bad[0]])
        pair = labels.at(ends[2 * row]), labels.at(ends[2 * row + 1])
        fault = "is missing" if is_missing(value) or value == "" else f"is {value!r}, which is no number"
        raise ValueError(f"the score {request.score!r} of the pair {pair} {fault} (row {row}, counting from 0)")
    kept: NDArray[np.int32] = ends.reshape(-1, 2)[passes(numbers, request.above, request.below)].ravel()
    return kept


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return np.nan


def doubt_families(table: Any, ends: NDArray[np.int32], labels: Labels) -> None:
    """KING and PLINK let an id repeat in another family, and two people would then become one vertex."""
    names = [str(name).lstrip("#") for name in table.names or ()]
    for pair in _FAMILY_COLUMNS:
        if all(name in names for name in pair):
            families = np.column_stack([table.column(names.index(name), None) for name in pair]).ravel().astype(str)
            last = np.empty(labels.n, families.dtype)
            last[ends] = families
            if len(shared := np.flatnonzero(last[ends] != families)):
                warn(
                    f"the id {labels.at(ends[shared[0]])!r} occurs in more than one family, and is read as one "
                    "vertex; if those are different people, join family and id into one column"
                )
            return
