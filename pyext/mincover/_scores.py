"""The scores that have made a graph's edges, which say which neighbour is the closest."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _pickles
from ._types import Closest


@dataclass(frozen=True)
class Scores:
    """The pairs that have passed the thresholds, in any order. A pair may be here more than once."""

    ends: NDArray[np.int32]  # two vertex positions for each
    values: NDArray[np.floating[Any]]  # the first score of each, or a measure that rises with its distance
    closest: Closest | None  # None where there is a threshold on either side, and so no telling
    absolute: bool = False  # their signs do not count

    @classmethod
    def of(
        cls, ends: NDArray[np.int32], values: NDArray[Any], closest: Closest | None, absolute: bool = False
    ) -> "Scores | None":
        """The scores, or None if they tell no two edges apart, as in a matrix of zeros and ones."""
        if values.dtype.kind == "c":
            values = abs(values)
        if values.dtype != np.float32:
            values = values.astype(np.float64, copy=False)
        if len(values) == 0 or values.min() == values.max():
            return None
        return cls(ends, values, closest, absolute)


def stored(scores: Scores | None) -> dict[str, Any] | None:
    """Scores as plain values, for a pickle."""
    if scores is None:
        return None
    return {
        "ends": _pickles.pack(scores.ends),
        "values": _pickles.pack(scores.values),
        "closest": scores.closest,
        "absolute": scores.absolute,
    }


def restored(state: dict[str, Any] | None, n: int) -> Scores | None:
    """The scores of a pickled graph with n vertices."""
    if state is None:
        return None
    ends, values = _pickles.unpack(state["ends"]), _pickles.unpack(state["values"])
    fit = _pickles.are_positions(ends, n) and values.ndim == 1 and len(ends) == 2 * len(values)
    _pickles.require(fit and state["closest"] in ("highest", "lowest", None), "its scores do not fit its vertices")
    return Scores(ends, values, state["closest"], state["absolute"])


def may_have_been_lost(state: dict[str, Any]) -> bool:
    """Whether a pickled graph may have come from scores, and was stored by a release that kept none.

    Only its reading can rule that out, by showing a file or a table of edges that was read without a score.
    """
    if "scores" in state:
        return bool(state["scores_lost"])
    options = (state.get("reading") or {}).get("options", {})
    return "score" in options or not ("source" in options or "format" in options)
