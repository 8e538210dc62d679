"""The networkx backend: its functions, with their contracts, answered by mincover."""

import math
from typing import Any

import networkx as nx

from ._graph import Graph
from ._solve import clique, independent_set, solve


class BackendGraph:
    """A networkx graph with its conversion. Node attributes are read from the original at each call."""

    __networkx_backend__ = "mincover"

    def __init__(self, original: Any) -> None:
        self.original = original
        self.graph = Graph(original)

    def is_directed(self) -> bool:
        return bool(self.original.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.original.is_multigraph())


class Backend:
    @staticmethod
    def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> BackendGraph:
        return BackendGraph(graph)

    @staticmethod
    def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
        return result.original if isinstance(result, BackendGraph) else result

    @staticmethod
    def min_weighted_vertex_cover(G: BackendGraph, weight: str | None = None) -> set[Any]:
        weights = None if weight is None else [w for _, w in G.original.nodes(data=weight, default=1)]
        result = solve(G.graph, weight=weights, progress=False)
        if not result.optimal and result.weight > 2 * result.bound:  # the factor 2 is not yet proven
            theirs = nx.approximation.min_weighted_vertex_cover.orig_func(G.original, weight)
            result = solve(G.graph, weight=weights, initial=theirs, progress=False)
        return set(result)

    @staticmethod
    def maximum_independent_set(G: BackendGraph) -> set[Any]:
        return set(independent_set(Graph(G.graph, loops="ignore"), progress=False))

    @staticmethod
    def max_clique(G: BackendGraph) -> set[Any]:
        return set(clique(G.graph, progress=False))

    @staticmethod
    def large_clique_size(G: BackendGraph) -> int:
        return clique(G.graph, progress=False).size

    @staticmethod
    def max_weight_clique(G: BackendGraph, weight: str | None = "weight") -> tuple[list[Any], int]:
        weights = None
        if weight is not None:
            weights = [w for _, w in G.original.nodes(data=weight)]
            for node, w in zip(G.original, weights, strict=True):
                if w is None:
                    raise KeyError(f"node {node!r} has no attribute {weight!r}")
                if not isinstance(w, int):
                    raise ValueError(f"the {weight!r} of node {node!r} is not an integer")
        result = clique(G.graph, weight=weights, method="exact", time_limit=math.inf, progress=False)
        if not result.optimal:
            raise ValueError("the weights are too large to be added exactly")
        return list(result), int(result.weight)
