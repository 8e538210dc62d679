"""Single steps: checking, constructing, combining and reducing."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _weights
from ._contents import Contents
from ._display import cards
from ._graph import Graph, contents_of, graph_of
from ._inputs.weights import resolve
from ._labels import Labels, frozen
from ._native.handle import Handle
from ._optional import load
from ._result import Result
from ._solve import whole
from ._types import (
    GraphData,
    Label,
    LabelArray,
    OwnLabel,
    Weights,
)

if TYPE_CHECKING:
    import pandas as pd


def is_cover(graph: Graph | GraphData, nodes: Iterable[Label]) -> bool:
    """Tell whether some vertices touch every edge.

    Args:
        graph: A `Graph`, or anything that makes one.
        nodes: Labels or a Result.

    Returns:
        True if each edge, loops too, has an end among the nodes.

    Raises:
        ValueError: A label is no vertex.

    Examples:
        >>> is_cover([(1, 2), (2, 3)], [2])
        True
    """
    g = contents_of(graph)
    return not g.uncovered(g.labels.positions(nodes, "nodes"), 1)


def uncovered_edges(graph: Graph | GraphData, nodes: Iterable[Label]) -> list[tuple[OwnLabel, OwnLabel]]:
    """List the edges that some vertices leave uncovered.

    Args:
        graph: A `Graph`, or anything that makes one.
        nodes: Labels or a Result.

    Returns:
        Each edge, loops too, that has no end among the nodes, once, as a pair of labels.

    Raises:
        ValueError: A label is no vertex.

    Examples:
        >>> uncovered_edges([(1, 2), (2, 3)], [1])
        [(2, 3)]
    """
    g = contents_of(graph)
    return g.uncovered(g.labels.positions(nodes, "nodes"), -1)


def construct(graph: Graph | GraphData, how: str = "edge_greedy", *, seed: int = 0) -> Result:
    """Build a first cover in linear time, without search and without weights.

    Args:
        graph: A `Graph`, or anything that makes one.
        how: "edge_greedy" (FastVC's), "max_gain", "min_gain", "rules" (LinCom's InitVC) or "trivial" (every vertex).
        seed: Fixes the choice among vertices that are equally good.

    Returns:
        The cover, with a quick bound.

    Raises:
        ValueError: There is no such construction.

    Examples:
        >>> construct([(1, 2), (2, 3)], "trivial").size, construct([(1, 2), (2, 3)], "rules").optimal
        (3, True)
    """
    g, options = contents_of(graph), {"how": how, "seed": whole("seed", seed) % 2**64}
    return Result._from_handle(Handle("construct", g.rows.handle, options=options), g, None)


def combine(graph: Graph | GraphData, *covers: Iterable[Label], weight: Weights | None = None) -> Result:
    """Make a cover no worse than any given, by taking from each the places where it is better.

    For two covers the outcome is the best of all that keep what both share. More are taken in one after another.

    Args:
        graph: A `Graph`, or anything that makes one.
        *covers: One or more covers, each as labels or a Result.
        weight: As for `solve`.

    Returns:
        The combined cover, with a quick bound.

    Raises:
        ValueError: No cover is given, or one leaves an edge uncovered or holds a label that is no vertex.

    Examples:
        >>> two_paths = [(1, 2), (2, 3), (4, 5), (5, 6)]
        >>> list(combine(two_paths, [2, 4, 6], [1, 3, 5]))
        [2, 5]
    """
    g = contents_of(graph)
    weights = resolve(g, weight, graph, for_cover=True)
    positions = [g.labels.positions(cover, f"cover {i + 1}") for i, cover in enumerate(covers)]
    options = {"cover": positions, "weights": _weights.for_library(weights)}
    return Result._from_handle(Handle("combine", g.rows.handle, options=options), g, weights)


def reduce(
    graph: Graph | GraphData, rules: Iterable[str] | None = None, *, weight: Weights | None = None
) -> "Reduction":
    """Shrink a graph by rules that keep the optimum. What they leave is called the kernel.

    Args:
        graph: A `Graph`, or anything that makes one.
        rules: Some of "degree_0", "degree_1", "triangle", "fold", "neighborhood", "simplicial", "domination",
            "unconfined", "twin", "funnel", "lp" and "struction"; None is all. Struction makes vertices with weights of
            their own, so it runs only if `weight` is given.
        weight: As for `solve`.

    Returns:
        The kernel, with the way back from its covers to the graph's.

    Raises:
        ValueError: A rule is unknown, or a vertex of the kernel would have an integer weight above `2**53`.

    Examples:
        >>> k = reduce([(1, 2), (2, 3), (3, 4), (4, 5), (5, 1)])
        >>> k.graph.n, k.offset, len(k.lift([]))
        (0, 3, 3)
    """
    g = contents_of(graph)
    names = rules if rules is None or isinstance(rules, str) else ",".join(rules)
    return Reduction(g, names, resolve(g, weight, graph, for_cover=True))


class Reduction:
    """The outcome of `reduce`. The optimum of the input is `offset` plus the optimum of `graph`.

    It cannot be pickled, though its graph can.

    Attributes:
        graph (Graph): The kernel. A vertex has the label of the one that it grew from, though after a fold or a
            struction it stands for several. With weights it carries its own: solve it with `weight=True`.
        offset (int | float): The weight that the rules have put in the cover.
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
    def stats(self) -> "pd.DataFrame":
        """A DataFrame with a row for each `rule`: how often it `applied`, and the vertices that it `removed`.

        The row "fixed" counts the vertices that a loop or a weight settles before any rule runs.
        """
        pd = load("pandas")
        return pd.DataFrame(self._rows, columns=["rule", "applied", "removed"])

    def lift(self, cover: Iterable[Label]) -> LabelArray:
        """Turn a cover of the kernel into a cover of the input.

        Args:
            cover: A cover of `graph`, as labels or a Result.

        Returns:
            The labels of a cover of the input, heavier by at most `offset`. It is optimal if the given one is.

        Raises:
            ValueError: The labels are no cover of the kernel.
        """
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
