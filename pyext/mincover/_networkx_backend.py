"""The networkx backend: its functions, with their contracts, answered by mincover."""

import math
from typing import Any

import networkx as nx

from ._graph import Graph
from ._labels import Labels, as_array
from ._solve import clique, independent_set, solve
from ._weights import by_position


class BackendGraph:
    """What a networkx graph that was pickled after a backend call may hold in its cache. It must still open."""

    __networkx_backend__ = "mincover"
    original: Any


def _original(graph: Any) -> Any:
    """The graph, less its entry in networkx's cache of conversions, whose every use networkx would warn of."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("mincover", None)
    return graph.original if isinstance(graph, BackendGraph) else graph


class Backend:
    """networkx caches conversions in the graph, where they go stale under a view and travel in its pickles.

    So the conversion is the graph itself, and each call reads it afresh.
    """

    @staticmethod
    def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
        return graph

    @staticmethod
    def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
        return _original(result)

    @staticmethod
    def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
        """When chosen by priority, leave to networkx the labels and weights that mincover refuses."""
        graph = _original(args[0] if args else kwargs["G"])
        weight = args[1] if len(args) > 1 else kwargs.get("weight", "weight" if name == "max_weight_clique" else None)
        try:
            labels = Labels(len(graph), as_array(graph))
            if weight is not None:
                weights = by_position([w for _, w in graph.nodes(data=weight, default=1)], labels)
                if abs(weights).sum(dtype=float) >= (2**61 if weights.dtype.kind == "i" else 1e290):
                    return "the weights are too large to be added exactly"
        except (TypeError, ValueError) as error:
            return str(error)
        return True

    @staticmethod
    def min_weighted_vertex_cover(G: Any, weight: str | None = None) -> set[Any]:
        weights = None if weight is None else [w for _, w in _original(G).nodes(data=weight, default=1)]
        graph = Graph(_original(G))
        result = solve(graph, weight=weights, progress=False)
        if not result.optimal and result.weight > 2 * result.bound:  # the factor 2 is not yet proven
            theirs = nx.approximation.min_weighted_vertex_cover.orig_func(_original(G), weight)
            result = solve(graph, weight=weights, initial=theirs, progress=False)
        return set(result)

    @staticmethod
    def maximum_independent_set(G: Any) -> set[Any]:
        return set(independent_set(Graph(_original(G), loops="ignore"), progress=False))

    @staticmethod
    def max_clique(G: Any) -> set[Any]:
        return set(clique(_original(G), progress=False))

    @staticmethod
    def large_clique_size(G: Any) -> int:
        return clique(_original(G), progress=False).size

    @staticmethod
    def max_weight_clique(G: Any, weight: str | None = "weight") -> tuple[list[Any], int]:
        weights = None
        if weight is not None:
            weights = [w for _, w in _original(G).nodes(data=weight)]
            for node, w in zip(_original(G), weights, strict=True):
                if w is None:
                    raise KeyError(f"node {node!r} has no attribute {weight!r}")
                if not isinstance(w, int):
                    raise ValueError(f"the {weight!r} of node {node!r} is not an integer")
        result = clique(_original(G), weight=weights, method="exact", time_limit=math.inf, progress=False)
        if not result.optimal:
            raise ValueError("the weights are too large to be added exactly")
        return list(result), int(result.weight)
