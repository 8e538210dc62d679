"""A checked answer."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _pickles, _representatives, _weights
from ._contents import Contents
from ._display import cards, plots
from ._graph import Graph, contents_of, graph_of
from ._labels import Labels, frozen
from ._native.handle import Handle
from ._optional import load
from ._types import (
    Closest,
    GraphData,
    Label,
    LabelArray,
    OwnLabel,
)

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


TITLES = {"cover": "Vertex cover", "independent-set": "Independent set", "clique": "Clique"}

# A pickle takes its graph along, for `draw` and `representatives`, up to this many edges.
_PICKLED_EDGES = 10_000


class Result:
    """An answer, checked against the input, with a proof of how good it is.

    It is immutable, can be pickled, and supports `len`, `in` and iteration over plain Python labels.

    Attributes:
        problem: "cover", "independent-set" or "clique".
        mask: The answer by vertex position.
        size: The number of its vertices.
        weight: The total weight; without weights, the size.
        bound: Proven: no cover is lighter, and no independent set or clique heavier.
        optimal: Whether the weight meets the bound: exactly for integer weights, and to a relative 1e-9 for others.
        status: Why the run ended: "optimal", "converged", "time_limit", "target" or "stopped".
        elapsed: The seconds of solving.
    """

    __module__ = "mincover"  # pickles name the public place

    problem: str
    mask: NDArray[np.bool_]
    size: int
    weight: int | float
    bound: int | float
    optimal: bool
    status: str
    elapsed: float
    _labels: Labels
    _graph: Contents | None
    _columns: dict[Any, NDArray[Any]]
    _weights: NDArray[Any] | None
    _stats: dict[str, Any]
    _trace: NDArray[np.float64]

    @classmethod
    def _from_handle(
        cls, handle: Handle, graph: Contents | Labels, weights: NDArray[Any] | None, **stats: Any
    ) -> "Result":
        """The library's answer for a graph, or for the labels of one that stays on the workers."""
        contents, labels = (None, graph) if isinstance(graph, Labels) else (graph, graph.labels)
        fields = handle.finish(labels.at).fields()
        mask = np.zeros(labels.n, bool)
        mask[handle.array("vertices", np.int32)] = True
        weight = int(fields["size"]) if weights is None else _weights.total(weights[mask])
        result = cls.__new__(cls)
        result.__dict__.update(
            {name: fields[name] for name in ("problem", "optimal", "status", "elapsed")},
            mask=frozen(mask),
            size=int(fields["size"]),
            weight=weight,
            bound=weight if fields["optimal"] else type(weight)(float(fields["bound"])),
            _labels=labels,
            _graph=contents,
            _columns={} if contents is None else contents.columns,
            _weights=weights,
            _stats=fields["stats"] | stats if stats else fields["stats"],
            _trace=handle.array("trace", np.float64).reshape(-1, 3),
        )
        return result

    @cached_property
    def nodes(self) -> LabelArray:
        """The answer as a read-only array of labels, in the order of the vertices."""
        return frozen(self._labels.take(np.flatnonzero(self.mask)))

    @property
    def gap(self) -> float:
        """The distance between weight and bound, relative to the larger."""
        return relative_gap(self.weight, self.bound)

    @property
    def stats(self) -> dict[str, float]:
        """Counts and seconds by stage. After k-swaps, "k_optimal" is the k up to which no swap improves the answer."""
        return dict(self._stats)

    @property
    def trace(self) -> "pd.DataFrame":
        """A DataFrame of `seconds`, `best` and `bound`, with a row for each move of either."""
        pd = load("pandas")
        return pd.DataFrame(self._trace.copy(), columns=["seconds", "best", "bound"])

    def to_frame(self) -> "pd.DataFrame":
        """Give the answer as a table.

        Returns:
            A DataFrame with a row for each vertex: its `node` label, whether it is `selected`, and any `weight`. The
                columns of the graph's table of nodes follow. One whose name is taken gets the ending "_given".
        """
        pd = load("pandas")
        shown = {"node": self._labels.array, "selected": self.mask}
        if self._weights is not None:
            shown["weight"] = self._weights
        for name, column in self._columns.items():
            if name not in shown or not np.array_equal(shown[name], column):
                shown[f"{name}_given" if name in shown else name] = column
        return pd.DataFrame(shown, copy=True)

    def representatives(
        self, *, closest: Closest | None = None, graph: Graph | GraphData | None = None
    ) -> "pd.Series[OwnLabel]":
        """Say which kept vertex stands for each vertex.

        The kept vertices are those of an independent set, or those outside a cover. Each stands for itself. A dropped
        vertex gets a kept neighbour: the closest, if the graph came from scores, a matrix or points. Otherwise, and
        among equally close ones, it gets the heaviest by the weights of this run, and then the first.

        The closest neighbour has the highest first score under `above`, the lowest under `below`, and the least
        distance among points. Signs do not count under `absolute`, or in a matrix without a threshold, where the
        largest entry is the closest. A pair that passed the thresholds in several rows counts with its closest.

        Args:
            closest: `"highest"` or `"lowest"`, to say which scores are the closest. It has no effect without scores.
            graph: The graph again, for a result that was pickled without its large graph, or whose graph stayed on
                Dask's workers. It must have the same labels.

        Returns:
            A Series named "representative", with a row for each vertex, by label. The value is missing where a dropped
                vertex has no kept neighbour, as after `exclude` or with a loop. Integer labels have the dtype `Int64`.

        Raises:
            ValueError: The answer is a clique, or `graph` is needed and is missing or has other vertices.

        Warns:
            UserWarning: The first score has both `above` and `below`, and `closest` is not given; the highest is then
                taken. Or the graph may have had scores, and was pickled by a release that kept none.

        Examples:
            >>> import mincover as mc
            >>> pairs = {"a": ["ann", "bo"], "b": ["bo", "cy"], "r": [0.6, 0.9]}
            >>> mc.independent_set(mc.Graph.from_edges(pairs, score="r", above=0.5)).representatives().to_dict()
            {'ann': 'ann', 'bo': 'cy', 'cy': 'cy'}
        """
        _representatives.check_request(self.problem, closest)
        contents = self._graph_for("representatives", graph)
        kept = ~self.mask if self.problem == "cover" else self.mask
        weights = self._weights
        if contents.labels is not self._labels:
            places = self._labels.search(contents.labels.array)
            if len(places) != len(kept):
                raise ValueError(f"the graph has {len(places)} vertices, but this is an answer for {len(kept)}")
            if (places < 0).any():
                raise ValueError(f"this answer's graph had no vertex {contents.labels.at(places.argmin())!r}")
            kept = kept[places]
            weights = None if weights is None else weights[places]
        return _representatives.as_series(contents.labels, _representatives.choose(contents, kept, weights, closest))

    def _graph_for(self, method: str, given: Any) -> Contents:
        if given is not None:
            return contents_of(given)
        if self._graph is None:
            raise ValueError(
                "this result was pickled without its large graph, or that stayed on the workers; "
                f"pass it as {method}(graph=...), which loads all of it"
            )
        return self._graph

    def _pictured(self) -> plots.Pictured:
        weighted = self._weights is not None
        return plots.Pictured(
            TITLES[self.problem], self.problem == "clique", weighted, self.weight, self.bound, self._trace
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Plot the best answer and the bound over time.

        Args:
            ax: The axes to plot on. None makes new ones.

        Returns:
            The axes.

        Raises:
            ImportError: matplotlib is not installed.
        """
        return plots.plot_result(self._pictured(), ax)

    def draw(
        self,
        around: Label | None = None,
        *,
        max_nodes: int = 150,
        ax: "Axes | None" = None,
        graph: Graph | GraphData | None = None,
        labels: bool | None = None,
    ) -> "Axes":
        """Draw the graph with the answer marked.

        Args:
            around: The vertex near which a large graph is drawn. None takes one of the answer.
            max_nodes: The most vertices to draw.
            ax: The axes to draw on. None makes new ones.
            graph: The graph again, for a result that was pickled without its large graph, or whose graph stayed on
                Dask's workers.
            labels: Whether to show the vertices' names. None shows them if they are few.

        Returns:
            The axes.

        Raises:
            ValueError: `around` is no vertex, or `graph` is needed and is missing or lacks a vertex of the answer.
            ImportError: matplotlib is not installed.
        """
        g = self._graph_for("draw", graph)
        mask = np.zeros(g.labels.n, bool)
        mask[g.labels.positions(self, "the result")] = True
        return plots.draw_result(self._pictured(), g, mask, around, max_nodes, ax, labels)

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[OwnLabel]:
        labels: list[Any] = self.nodes.tolist()
        return iter(labels)

    def __contains__(self, label: object) -> bool:
        position = self._labels.find(label)
        return position >= 0 and bool(self.mask[position])

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a Result is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Result is immutable")

    def __getstate__(self) -> dict[str, Any]:
        graph = self._graph
        return {
            "version": _pickles.VERSION,
            **{name: getattr(self, name) for name in _PLAIN_FIELDS},
            "mask": _pickles.pack(self.mask),
            "labels": _pickles.pack(self._labels.given),
            "weights": _pickles.pack(self._weights),
            "columns": {name: _pickles.pack(column) for name, column in self._columns.items()},
            "stats": self._stats,
            "trace": _pickles.pack(self._trace),
            "graph": graph_of(graph) if graph is not None and graph.rows.n + graph.rows.m <= _PICKLED_EDGES else None,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        with _pickles.opening(state, "Result"):
            mask = _pickles.unpack(state["mask"])
            _pickles.require(mask.dtype == bool and mask.ndim == 1, "its answer is no mask")
            self.__dict__.update(
                {name: state[name] for name in _PLAIN_FIELDS},
                mask=mask,
                _labels=_pickles.labels_of(state["labels"], len(mask)),
                _weights=_pickles.weights_of(state["weights"], len(mask)),
                _columns=_pickles.columns_of(state, len(mask)),
                _stats=dict(state["stats"]),
                _trace=_pickles.unpack(state["trace"]).reshape(-1, 3),
                _graph=None if state["graph"] is None else state["graph"]._contents,
            )
            self._check_claims()

    def _check_claims(self) -> None:
        """Check all that a pickle says of its answer, but for the bound, whose proof is not kept."""
        require, size = _pickles.require, int(np.count_nonzero(self.mask))
        require(self.problem in TITLES, f"there is no problem {self.problem!r}")
        weight = size if self._weights is None else _weights.total(self._weights[self.mask])
        require((self.size, self.weight) == (size, weight), "its size or its weight is not that of its vertices")
        require(self.bound == self.weight or not self.optimal, "it is said to be optimal, and misses its bound")
        if self._graph is None:
            return
        require(self._graph.labels.n == len(self.mask), "its graph has other vertices")
        if self.problem == "clique":
            require(self._graph.missing_edges(np.flatnonzero(self.mask))[0] == 0, "its answer is no clique")
        else:
            independent = ~self.mask if self.problem == "cover" else self.mask
            tails, heads = self._graph.rows.arcs()
            require(not (independent[tails] & independent[heads]).any(), "its answer is not valid in its graph")

    def __repr__(self) -> str:
        weight = "" if self._weights is None else f"weight={self.weight}, "
        return (
            f"Result({self.problem}, size={self.size}, {weight}bound={self.bound}, gap={self.gap:.2%}, "
            f"status={self.status!r}, elapsed={cards.seconds(self.elapsed)})"
        )

    def _repr_html_(self) -> str:
        facts: dict[str, Any] = {f"of {self._labels.n:,} vertices": self.size}
        if self._weights is not None:
            facts["weight"] = self.weight
        facts["lower bound" if self.problem == "cover" else "upper bound"] = self.bound
        facts |= {"gap": f"{self.gap:.2%}", "time": cards.seconds(self.elapsed)}
        nodes = cards.listing(self.nodes[: cards.SHOWN].tolist(), self.size)
        return cards.card(TITLES[self.problem], self.status.replace("_", " "), facts, nodes, good=self.optimal)


_PLAIN_FIELDS = ("problem", "size", "weight", "bound", "optimal", "status", "elapsed")


def relative_gap(weight: float, bound: float) -> float:
    return 0.0 if weight == bound else abs(weight - bound) / max(abs(weight), abs(bound))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run. `result` is the best answer so far, or None if the graph was still being read."""

    __module__ = "mincover"

    def __init__(self, result: Result | None = None) -> None:
        super().__init__(result)
        self._fetch: Callable[[], Result] | None = None
        self._result = result

    @classmethod
    def _pending(cls, fetch: Callable[[], Result]) -> "Interrupted":
        """One for a run that is still checking its answer."""
        interrupted = cls()
        interrupted._fetch = fetch
        return interrupted

    @property
    def result(self) -> Result | None:
        """The best answer so far. On a large graph the first use waits until it has been checked."""
        if self._fetch is not None:
            self._result, self._fetch = self._fetch(), None
        return self._result

    @result.setter
    def result(self, result: Result | None) -> None:
        self._result, self._fetch = result, None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,)

    def __str__(self) -> str:
        if self._fetch is not None:
            return "the best so far is .result"
        return "before there was an answer" if self.result is None else f"the best so far is .result: {self.result!r}"
