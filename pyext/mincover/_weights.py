"""Vertex weights: from what users pass to an array by position, with integers kept exact."""

import math
import re
from collections.abc import Callable, Mapping
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._labels import Labels, frozen, is_missing, plain, unmasked
from ._optional import is_from

LARGEST_INTEGER = 2**53
_SPELLS_NUMBER = re.compile(r"\s*[-+]?[\d.,]*\d([eE][-+]?\d+)?\s*|(?i:true|false)")


def by_position(weights: Any, labels: Labels, lines: tuple[str, NDArray[Any]] | None = None) -> NDArray[Any]:
    """An int64 or float64 array from a mapping or Series by label, or a sequence by position.

    `lines` has the file that the weights are from, and the line of each.
    """

    def fault(v: int, value: Any, rule: str) -> ValueError:
        place = f"{lines[0]}, line {lines[1][v]}: " if lines else ""
        shown = "empty" if lines and is_missing(value) else repr(plain(value))
        return ValueError(f"{place}the weight of vertex {labels.at(v)!r} is {shown}; {rule}")

    if isinstance(weights, Mapping):
        weights = [_look_up(weights, label) for label in labels.array.tolist()]
    elif is_from(weights, "pandas", "Series"):
        weights = _align(weights, labels)
    weights = unmasked(weights)
    if np.ndim(weights) != 1:
        raise TypeError("weights must be an attribute's name, a mapping or Series by label, or an array by position")
    if len(weights) != labels.n:
        raise ValueError(f"{len(weights)} weights for {labels.n} vertices")
    array = np.asarray(weights)
    if array.dtype.kind not in "biuf" or (array.dtype.kind == "f" and isinstance(weights, list | tuple)):
        array = _from_objects(list(weights), fault)
    if array.dtype.kind == "f":
        bad, rule = ~np.isfinite(array), "it must be finite"
    else:
        array = array.astype(np.int64) if array.dtype.itemsize < 8 else array
        bad, rule = (array > LARGEST_INTEGER) | (array < -LARGEST_INTEGER), "integers may be at most 2**53 in size"
    if bad.any():
        v = int(bad.argmax())
        raise fault(v, array[v], rule)
    return frozen(array.astype(np.float64 if array.dtype.kind == "f" else np.int64))


def _look_up(weights: Mapping[Any, Any], label: Any) -> Any:
    try:
        return weights[label]
    except KeyError:
        raise ValueError(f"there is no weight for vertex {label!r}") from None


def _align(series: Any, labels: Labels) -> Any:
    if not series.index.is_unique:
        raise ValueError(f"there is more than one weight for {plain(series.index[series.index.duplicated()][0])!r}")
    rows = series.index.get_indexer(labels.array)
    if (rows < 0).any():
        raise ValueError(f"there is no weight for vertex {labels.at((rows < 0).argmax())!r}")
    return series.to_numpy()[rows]


def _is_number(value: Any) -> bool:
    return hasattr(value, "__float__") and not isinstance(value, str | bytes | complex)


def first_non_number(values: list[Any]) -> int:
    """The place of the value to blame. Where one word has made text of a column of numbers, it is that word."""
    faulty = [i for i, value in enumerate(values) if not _is_number(value)]
    words = (i for i in faulty if isinstance(values[i], str) and not _SPELLS_NUMBER.fullmatch(values[i]))
    return next(words, next((i for i in faulty if not isinstance(values[i], str)), faulty[0] if faulty else 0))


def _from_objects(values: list[Any], fault: Callable[[int, Any, str], ValueError]) -> NDArray[Any]:
    for v, value in enumerate(values):
        if type(value) is float:
            continue
        if not _is_number(value):
            v = first_non_number(values)
            raise fault(v, values[v], "it must be a number")
        if isinstance(value, Integral) and abs(int(value)) > LARGEST_INTEGER:
            raise fault(v, value, "integers may be at most 2**53 in size")
    return np.array(values, np.int64 if all(isinstance(value, Integral) for value in values) else np.float64)


def from_library(weights: NDArray[np.float64]) -> NDArray[Any]:
    """The library's floats, as integers if they all are."""
    whole = (weights == np.trunc(weights)).all() and (abs(weights) <= LARGEST_INTEGER).all()
    return frozen(weights.astype(np.int64)) if whole else weights


def for_library(weights: NDArray[Any] | None) -> NDArray[np.float64] | None:
    return None if weights is None else np.ascontiguousarray(weights, np.float64)


def total(weights: NDArray[Any]) -> int | float:
    """The exact sum of integers, or the correctly rounded sum of floats."""
    if weights.dtype.kind == "f":
        return math.fsum(weights.tolist())
    return (int((weights >> 26).sum()) << 26) + int((weights & (2**26 - 1)).sum())
