"""The argument `prefer`, for a given graph."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .. import _weights
from .._contents import Contents
from .._labels import listed, plain
from .._optional import is_from
from .._warn import warn
from . import subsets, weights


def resolve(graph: Contents, prefer: Any, source: Any) -> dict[str, Any]:
    """The library's options for it: scores by position, or the positions of an earlier answer."""
    if prefer is None or prefer is False:
        return {}
    prefer = subsets.labels_of(prefer, graph.labels, skip_unknown=True)
    if _holds_labels(prefer):
        labels = prefer.nodes if is_from(prefer, "mincover", "Result") else listed(prefer)
        found = graph.labels.search(labels)
        if len(found) and (found < 0).all() and graph.labels.n:
            warn(
                f"the preference plays no part, since none of its labels is a vertex: it has "
                f"{plain(next(iter(labels)))!r:.80}, and the graph {graph.labels.at(0)!r:.80}"
            )
        return {"previous": found[found >= 0].astype(np.int32)}
    try:
        # A score for a label that the graph lacks cannot change the answer, so it gets no warning.
        return {"prefer": _weights.for_library(weights.resolve(graph, prefer, source, doubt_extra=False))}
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"prefer is read as a score by vertex, like a weight, and {error}") from None


def _holds_labels(prefer: Any) -> bool:
    """An array or a column holds scores, unless it holds text."""
    if hasattr(prefer, "__array__") and np.ndim(prefer) == 1 and len(prefer):
        return all(isinstance(value, str) for value in listed(prefer))
    by_vertex = isinstance(prefer, str | bytes | Mapping) or hasattr(prefer, "__array__")
    view = is_from(prefer, "networkx", "DiDegreeView", "NodeDataView")
    return isinstance(prefer, Iterable) and not by_vertex and not view
