"""Single steps: checking, constructing, combining and reducing."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _weights
from ._contents import Contents
from ._display import cards
from ._graph import contents_of, graph_of
from ._inputs.weights import resolve
from ._labels import Labels, frozen
from ._native.handle import Handle
from ._result import Result
from ._solve import whole


def is_cover(graph: Any, nodes: Iterable[Any]) -> bool:
    """Whether the nodes touch every edge. A label that is no vertex is a ValueError.

    >>> is_cover([(1, 2), (2, 3)], [2])
    True
    """
    g = contents_of(graph)
    return not g.uncovered(g.labels.positions(nodes, "nodes"), 1)


def uncovered_edges(graph: Any, nodes: Iterable[Any]) -> list[tuple[Any, Any]]:
    """The edges, loops too, that have no end among the nodes.

    >>> uncovered_edges([(1, 2), (2, 3)], [1])
    [(2, 3)]
    """
    g = contents_of(graph)
    return g.uncovered(g.labels.positions(nodes, "nodes"), -1)


def construct(graph: Any, how: str = "edge_greedy", *, seed: int = 0) -> Result:
    """Build a first cover in linear time, without search.

    `how` is "edge_greedy" (FastVC's), "max_gain", "min_gain", "rules" (LinCom's InitVC) or "trivial" (every vertex).

    >>> construct([(1, 2), (2, 3)], "trivial").size, construct([(1, 2), (2, 3)], "rules").optimal
    (3, True)
    """
    g, options = contents_of(graph), {"how": how, "seed": whole("seed", seed) % 2**64}
    return Result._from_handle(Handle("construct", g.rows.handle, options=options), g, None)


def combine(graph: Any, *covers: Iterable[Any], weight: Any = None) -> Result:
    """A cover no worse than any given, which takes from each the places where it is better.

    For two covers the outcome is the best of all that keep what both share.

    >>> two_paths = [(1, 2), (2, 3), (4, 5), (5, 6)]
    >>> list(combine(two_paths, [2, 4, 6], [1, 3, 5]))
    [2, 5]
    """
    g = contents_of(graph)
    weights = resolve(g, weight, graph, for_cover=True)
    positions = [g.labels.positions(cover, f"cover {i + 1}") for i, cover in enumerate(covers)]
    options = {"cover": positions, "weights": _weights.for_library(weights)}
    return Result._from_handle(Handle("combine", g.rows.handle, options=options), g, weights)


def reduce(graph: Any, rules: Iterable[str] | None = None, *, weight: Any = None) -> "Reduction":
    """Shrink a graph by rules that keep the optimum.

    `rules` chooses among "degree_0", "degree_1", "triangle", "fold", "neighborhood", "simplicial", "domination",
    "unconfined", "twin", "funnel", "lp" and "struction"; None is all. Struction makes vertices with weights of their
    own, so it runs only if `weight` is given.

    >>> k = reduce([(1, 2), (2, 3), (3, 4), (4, 5), (5, 1)])
    >>> k.graph.n, k.offset, len(k.lift([]))
    (0, 3, 3)
    """
    g = contents_of(graph)
    names = rules if rules is None or isinstance(rules, str) else ",".join(rules)
    return Reduction(g, names, resolve(g, weight, graph, for_cover=True))


class Reduction:
    """The outcome of `reduce`. The optimum of the input is `offset` plus the optimum of `graph`.

    Attributes
    ----------
    graph : Graph
        The kernel. A vertex has the label of the one that it grew from, though after a fold or a struction it
        stands for several. With weights it carries its own: solve it with ``weight=True``.
    offset : int or float
    """

    __module__ = "mincover"

    def __init__(self, source: Contents, rules: str | None, weights: NDArray[Any] | None) -> None:
        self._source = source
        self._options = {"rules": rules, "weights": _weights.for_library(weights)}
        self._cached: Handle | None = None
        handle = self._handle
        fields, self._origins = handle.fields(), handle.array("origins", np.int32)
        self._rows = fields["rules"]
        self._kernel = Contents.from_handle(
            handle, "keep", Labels(len(self._origins), source.labels.take(self._origins))
        )
        self.graph = graph_of(self._kernel)
        whole_weights = weights is None or weights.dtype.kind == "i"
        offset = float(fields["offset"]), float(fields["offset_rest"])
        self.offset: int | float = sum(map(int, offset)) if whole_weights else offset[0]

    @property
    def _handle(self) -> Handle:
        if self._cached is None or not self._cached.usable:  # after a fork, the same rules give the same kernel
            self._cached = Handle("reduce", self._source.rows.handle, options=self._options).finish(
                self._source.labels.at
            )
        return self._cached

    @property
    def stats(self) -> Any:
        """A DataFrame with a row for each `rule`: how often it `applied`, and the vertices that it `removed`.

        The row "fixed" counts the vertices that a loop or a weight settles before any rule runs.
        """
        import pandas as pd

        return pd.DataFrame(self._rows, columns=["rule", "applied", "removed"])

    def lift(self, cover: Iterable[Any]) -> NDArray[Any]:
        """The labels of a cover of the input, heavier by at most `offset` than the given cover of `graph`."""
        positions = self._kernel.labels.positions(cover, "the kernel's cover")
        lifted = Handle("lift", self._handle, positions, len(positions)).finish(self._kernel.labels.at)
        return frozen(self._source.labels.take(lifted.array("vertices", np.int32)))

    def __reduce__(self) -> Any:
        raise TypeError("a Reduction cannot be pickled; pickle its graph, or the input, and reduce that again")

    def __repr__(self) -> str:
        return f"Reduction({graph_of(self._source)!r} to {self.graph!r}, offset={self.offset})"

    def _repr_html_(self) -> str:
        source, kernel = graph_of(self._source), self.graph
        facts = {f"of {source.n:,} vertices left": kernel.n, f"of {source.m:,} edges left": kernel.m}
        used = ", ".join(f"{rule} {removed:,}" for rule, _, removed in self._rows if removed)
        note = f"Removed by {used}" if used else "No rule applies"
        tag = "" if kernel.n else "solved"
        return cards.card("Reduction", tag, {**facts, "offset": self.offset}, note, good=True)
