"""The argument `prefer`, for a given graph."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .. import _weights
from .._contents import Contents
from .._optional import is_from
from . import weights


def resolve(graph: Contents, prefer: Any, source: Any) -> dict[str, Any]:
    """The library's options for it: scores by position, or the positions of an earlier answer."""
    if prefer is None or prefer is False:
        return {}
    if _holds_labels(prefer):
        found = graph.labels.search(prefer.nodes if is_from(prefer, "mincover", "Result") else list(prefer))
        return {"previous": found[found >= 0].astype(np.int32)}
    try:
        # A score for a label that the graph lacks cannot change the answer, so it gets no warning.
        return {"prefer": _weights.for_library(weights.resolve(graph, prefer, source, doubt_extra=False))}
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"prefer is read as a score by vertex, like a weight, and {error}") from None


def _holds_labels(prefer: Any) -> bool:
    by_vertex = isinstance(prefer, str | bytes | Mapping) or hasattr(prefer, "__array__")
    view = is_from(prefer, "networkx", "DiDegreeView", "NodeDataView")
    return isinstance(prefer, Iterable) and not by_vertex and not view
