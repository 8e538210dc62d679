"""The ids in a partition's two endpoint columns. This runs on the workers.

Ids are compared as they are, never by a hash: integers as int64 where they fit, and all others as Python objects.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._inputs.columns import as_integers
from .._labels import as_array, plain


class UnreadableError(ValueError):
    """The ids are not all integers, or all text."""


@dataclass(frozen=True)
class Column:
    distinct: NDArray[Any]  # ascending
    codes: NDArray[Any]  # for each row, the position of its id among those


def read_columns(partition: Any, number: int) -> tuple[Column, Column]:
    first, second = (_read(partition.iloc[:, i], f"partition {number}") for i in (0, 1))
    _check_alike([first.distinct, second.distinct], f"partition {number}")
    return first, second


def _read(series: Any, place: str) -> Column:
    import pandas as pd
    import pyarrow

    place = f"column {series.name!r} of {place}"
    if (missing := np.asarray(series.isna())).any():
        raise UnreadableError(f"an endpoint is missing in row {missing.argmax()} of the {place}")
    in_python = series.dtype.kind == "O" and getattr(series.dtype, "storage", "python") == "python"
    if in_python and not hasattr(series, "cat") and pd.api.types.infer_dtype(series) == "string":
        series = series.astype(pd.ArrowDtype(pyarrow.large_string()))  # pandas compares objects only up to a NUL
    codes, found = series.factorize()
    distinct = as_integers(np.asarray(found))
    if distinct.dtype.kind == "f":
        odd = distinct[(distinct != np.trunc(distinct)) | (abs(distinct) > 2.0**53)][0]
        raise UnreadableError(f"the {place} holds the float {plain(odd)!r}; load the ids as integers or text")
    kind = pd.api.types.infer_dtype(distinct) if len(distinct) else "integer"
    if kind not in ("integer", "string"):
        raise UnreadableError(f"the ids must be all integers or all text, and those in the {place} are {kind}")
    distinct = as_array(distinct) if kind == "integer" else distinct.astype(object)
    order = np.argsort(distinct)
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order))
    return Column(distinct[order], rank[codes])


def _check_alike(lists: list[NDArray[Any]], place: str) -> None:
    examples = {isinstance(ids[0], str): plain(ids[0]) for ids in lists if len(ids)}
    if len(examples) > 1:
        raise UnreadableError(
            f"the ids must be all integers or all text, but there are both {examples[False]!r} and "
            f"{examples[True]!r} in {place}; give the endpoint columns one type"
        )


def union(*lists: NDArray[Any]) -> NDArray[Any]:
    """The distinct ids of some ascending lists, ascending."""
    _check_alike(list(lists), "the table")
    ids = np.concatenate(lists)
    ids.sort(kind="stable")  # which merges runs
    return ids[np.append(True, ids[1:] != ids[:-1])] if len(ids) else ids


def fingerprint(first: Column, second: Column) -> int:
    """A number that changes with the rows of a partition, but not with their order."""
    from pandas.util import hash_array

    tails, heads = (hash_array(ids.distinct, categorize=False)[ids.codes] for ids in (first, second))
    return int(hash_array(tails * np.uint64(3) + heads).sum())
