"""The graph that the solver reads."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _pickles, _reading, _scores
from ._contents import Contents
from ._display import cards
from ._doubts import Doubt
from ._inputs import files, opening, similarities
from ._inputs import points as _points
from ._inputs.building import completed
from ._inputs.convert import convert
from ._inputs.nodes import Nodes
from ._inputs.request import Request
from ._inputs.thresholds import Thresholds
from ._labels import Labels
from ._native.rows import Rows, index_array
from ._optional import require
from ._outputs import graphs as _written

Loops = Literal["keep", "ignore"]
Zeros = Literal["edges", "ignore"]
Missing = Literal["error", "ignore"]
Limits = float | list[float | None] | None


class Graph:
    """An immutable undirected graph with the user's labels. Build one to solve the same input more than once.

    Direction is ignored and repeated edges count once. An input that can be read in two ways gives an error or a
    warning that names the option that settles it.

    Parameters
    ----------
    data
        A networkx, igraph or rustworkx graph, or a view of its edges; a sparse or dense adjacency matrix; a
        pandas, polars, Arrow or Dask table of edges; an (m, 2) or (2, m) array; an iterable of pairs, triples or
        records; a dict of neighbours or of columns, or a node-link dict; a path or an open file; or a Graph.
        None is the empty graph.
    nodes
        All the vertices, in their order, so that those in no edge exist too: labels, or a table with a row for
        each, or its path. `weight` can then name a column of that table.
    node_id
        The column of `nodes` with the labels, or a list of columns that make tuples. By default it is the column,
        or the index, that holds the endpoints of the edges.
    node_options
        For a file of nodes, a dict of `read`'s options format, encoding, delimiter, quote, decimal, skip, header
        and sheet.
    zeros
        Whether zeros that a sparse matrix stores off its diagonal are ``"edges"`` or to ``"ignore"``. With None
        they are edges, with a warning.
    weights
        Vertex weights to carry, for ``weight=True``: the name of a node attribute or of a column of `nodes`, a
        mapping or Series by label, or an array by position.
    loops
        A vertex with a loop is in every cover. ``"ignore"`` drops loops, as for a matrix's diagonal. None keeps
        them like ``"keep"``, but warns if nearly every vertex has one.
    copy
        For a sparse matrix; see `from_csr`.

    Examples
    --------
    >>> g = Graph([("b", "a"), ("a", "b"), ("b", "c")])
    >>> g, g.labels.tolist()
    (Graph(n=3, m=2), ['a', 'b', 'c'])
    >>> Graph([("a", "b")], nodes=["a", "b", "alone"])
    Graph(n=3, m=1)
    """

    __module__ = "mincover"  # pickles name the public place

    _contents: Contents

    def __init__(
        self,
        data: Any = None,
        nodes: Any = None,
        zeros: Zeros | None = None,
        *,
        weights: Any = None,
        loops: Loops | None = None,
        copy: bool | None = None,
        node_id: Any = None,
        node_options: Mapping[str, Any] | None = None,
    ):
        all_nodes = Nodes(nodes, node_id, node_options)
        request = Request(loops=loops, zeros=zeros, copy=copy, has_nodes=nodes is not None)
        if isinstance(data, Graph):
            rows = data._contents.rows.without_loops() if loops == "ignore" else data._contents.rows
            if copy and rows.zero_copy:
                rows = Rows.from_csr(rows.indptr, rows.indices, rows.loops, True)
            reading = _reading.extended(data._contents.reading, loops=rows.loops)  # which are settled already
            contents = replace(data._contents, rows=rows, reading=reading)
        elif opening.accepts(data):
            contents = files.read(data, request)
        else:
            contents = convert(() if data is None else data, request)
        if copy is False and not contents.rows.zero_copy and not isinstance(data, Graph):
            Doubt("the option copy does not apply to this input: only a sparse matrix can be used in place").warn()
        self._contents = completed(contents, request, all_nodes, weights, data)

    @classmethod
    def from_csr(
        cls,
        indptr: Any,
        indices: Any,
        labels: Iterable[Any] | None = None,
        weights: Any = None,
        *,
        loops: Loops = "keep",
        copy: bool | None = None,
    ) -> "Graph":
        """A graph from compressed sparse rows: the neighbours of v are ``indices[indptr[v]:indptr[v + 1]]``.

        Symmetric int32 or int64 arrays, read-only or memory-mapped too, are read in place and never changed; do
        not change them while the graph is in use. Arrays that need mending (one triangle only, repeats, another
        type) are copied, or refused with the reason under ``copy=False``. ``copy=True`` always copies.

        Examples
        --------
        >>> import numpy as np
        >>> Graph.from_csr(np.array([0, 1, 3, 4]), np.array([1, 0, 2, 1])).zero_copy
        True
        """
        request = Request(loops=loops)
        rows = Rows.from_csr(indptr, indices, request.loop_rule, copy)
        contents = Contents(rows, Labels(rows.n) if labels is None else Labels.checked(rows.n, labels))
        return graph_of(completed(contents, request, Nodes(), weights), cls)

    @classmethod
    def from_edges(
        cls,
        table: Any,
        source: Any = None,
        target: Any = None,
        *,
        nodes: Any = None,
        weights: Any = None,
        loops: Loops | None = None,
        score: Any = None,
        above: Limits = None,
        below: Limits = None,
        absolute: bool = False,
        missing: Missing | None = None,
        node_id: Any = None,
        node_options: Mapping[str, Any] | None = None,
        labels: Literal["text"] | None = None,
    ) -> "Graph":
        """A graph with an edge for each row of a table, an array or an iterable.

        `source` and `target` are the endpoint columns, by name or position; lists of columns make tuple labels.
        Without them, the endpoints are found by the columns' names and values, and `reading` says which they are.
        ``labels="text"`` says that labels which look alike are meant to differ. For the other arguments see `Graph`.

        With `score`, a column's name or position, only the rows whose score is strictly `above` and `below` the
        thresholds that are given are edges. The three may be lists, side by side, and a row must then pass every
        test. `absolute` compares absolute values. A missing score is an error, or with ``missing="ignore"`` no edge.
        The endpoints of all rows are vertices, and an item's score with itself is ignored unless ``loops="keep"``.

        Examples
        --------
        >>> Graph.from_edges({"day": [1, 2], "host": ["a", "b"], "guest": ["b", "c"]}, "host", "guest")
        Graph(n=3, m=2)
        """
        all_nodes, thresholds = (
            Nodes(nodes, node_id, node_options),
            Thresholds.of_table(score, above, below, absolute, missing),
        )
        request = Request(source=source, target=target, thresholds=thresholds, labels=labels, loops=loops)
        request = replace(request, has_nodes=nodes is not None, rows_are_edges=True)
        contents = convert(table, request)
        return graph_of(completed(contents, replace(request, labels=None), all_nodes, weights), cls)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        above: float | None = None,
        below: float | None = None,
        labels: Iterable[Any] | None = None,
        *,
        absolute: bool = False,
        diagonal: bool | None = None,
        nodes: Any = None,
        node_id: Any = None,
        node_options: Mapping[str, Any] | None = None,
        **file_options: Any,
    ) -> "Graph":
        """A graph from a square array, a sparse matrix, a DataFrame or a file. The labels are its own, or `labels`.

        The edges are the entries other than 0, or those strictly `above` and `below` the thresholds that are given;
        `absolute` compares absolute values. The diagonal is ignored, NaN is no edge, and one triangle is enough. Of a
        sparse matrix, only the stored entries are compared with a threshold.

        A file may hold just a triangle, as PLINK and PHYLIP write it, and `diagonal` says whether that has its
        diagonal. `file_options` are `read`'s format, encoding, delimiter, quote, decimal, skip, header and sheet.
        `nodes` is as for `Graph`, and names the rows of a matrix without labels in their order.

        Examples
        --------
        >>> Graph.from_matrix([[1, 0.9, 0.1], [0.9, 1, 0.2], [0.1, 0.2, 1]], above=0.5, labels="abc")
        Graph(n=3, m=1)
        """
        all_nodes, request = (
            Nodes(nodes, node_id, node_options),
            replace(Request.of_file("matrix", file_options), diagonal=diagonal, has_nodes=nodes is not None),
        )
        contents = similarities.read(matrix, Thresholds.of_matrix(above, below, absolute), labels, request)
        return graph_of(completed(contents, request, all_nodes), cls)

    @classmethod
    def from_points(
        cls,
        points: Any,
        radius: float,
        labels: Any = None,
        metric: Literal["euclidean", "haversine"] | None = None,
        *,
        coordinates: Any = None,
        nodes: Any = None,
        node_id: Any = None,
        node_options: Mapping[str, Any] | None = None,
        **file_options: Any,
    ) -> "Graph":
        """A graph with an edge between each two points at most `radius` apart. It needs scipy.

        `points` is an array, a table or a file, with a row for each. `coordinates` lists the columns that place them.
        `labels` names a column, or lists the labels, or is False for the rows' numbers. By default both are found by
        the columns' names and values, and `reading` says which they are. The other columns can be named as `weight`.

        The `metric` is "euclidean" by default. With "haversine" the coordinates are latitude and longitude in degrees,
        in that order unless named otherwise, and `radius` is in kilometres. For the other arguments see `from_matrix`.

        Examples
        --------
        >>> Graph.from_points([(48.86, 2.35), (51.51, -0.13), (40.71, -74.01)], 400, metric="haversine")
        Graph(n=3, m=1)
        """
        all_nodes, request = Nodes(nodes, node_id, node_options), Request.of_file("points", file_options)
        request = replace(request, coordinates=coordinates, metric=metric)
        return graph_of(completed(_points.read(points, radius, labels, request), request, all_nodes), cls)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._contents.labels.n

    @property
    def m(self) -> int:
        """The number of distinct edges between different vertices."""
        return self._contents.rows.m

    @property
    def labels(self) -> NDArray[Any]:
        """The label of each vertex, by position. Read-only."""
        return self._contents.labels.array

    @property
    def weights(self) -> NDArray[Any] | None:
        """The vertex weights that the graph carries, by position, or None."""
        return self._contents.weights

    @property
    def zero_copy(self) -> bool:
        """Whether the graph reads the caller's arrays in place."""
        return self._contents.rows.zero_copy

    @property
    def reading(self) -> _reading.Reading | None:
        """How a file or a table was understood, or None if the graph needed no reading.

        It prints as a short text. Its `options` are the keywords that state every choice, and `left_out` counts
        the rows that gave no edge.

        Examples
        --------
        >>> Graph.from_edges({"a": ["ann", "bo"], "b": ["bo", "cy"], "r": [0.9, 0.1]}, score="r", above=0.5).reading
        Endpoints a and b, where r > 0.5. Left out: 1 row short of the threshold.
        """
        reading = self._contents.reading
        return reading if reading is not None and reading._notes else None

    def to_scipy(self) -> Any:
        """The symmetric adjacency matrix, as a new ``scipy.sparse.csr_array`` of ones, in the order of `labels`."""
        arcs = self._contents.rows.arcs()
        sparse = require("scipy.sparse", "to_scipy")
        return sparse.csr_array((np.ones(len(arcs[0]), np.int64), arcs), shape=(self.n, self.n))

    def to_networkx(self) -> Any:
        """A ``networkx.Graph`` with the same labels, and any weights as the node attribute "weight"."""
        return self._contents.to_networkx(require("networkx", "to_networkx"))

    def write(self, path: "str | os.PathLike[str]", format: str | None = None) -> None:
        """Write the graph in the format that the path's ending tells, or in `format`.

        The file appears whole or not at all. A warning says if the format cannot hold the labels, the weights or
        the isolated vertices.
        """
        _written.write(self._contents, path, format)

    def __getstate__(self) -> dict[str, Any]:
        contents, rows = self._contents, self._contents.rows
        return {
            "version": _pickles.VERSION,
            "indptr": _pickles.pack(rows.indptr),
            "indices": _pickles.pack(rows.indices),
            "labels": _pickles.pack(contents.labels.given),
            "weights": _pickles.pack(contents.weights),
            "columns": {name: _pickles.pack(column) for name, column in contents.columns.items()},
            "only_endpoints": contents.only_endpoints,
            "loops": rows.loops,
            "m": rows.m,
            "reading": _reading.stored(self.reading),
            "scores": _scores.stored(contents.scores),
            "scores_lost": contents.scores_lost,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickles.check_version(state, "Graph")
        indptr, indices = (index_array(name, _pickles.unpack(state[name]), None)[0] for name in ("indptr", "indices"))
        self._contents = Contents(
            Rows(indptr, indices, state["loops"], state["m"]),
            Labels(len(indptr) - 1, _pickles.unpack(state["labels"])),
            _pickles.unpack(state["weights"]),
            {name: _pickles.unpack(column) for name, column in state.get("columns", {}).items()},
            state.get("only_endpoints", False),
            _reading.restored(state.get("reading")),
            _scores.restored(state.get("scores")),
            _scores.may_have_been_lost(state),
        )

    def __repr__(self) -> str:
        loops = self._contents.rows.loop_count
        return f"Graph(n={self.n}, m={self.m}{f', loops={loops}' if loops else ''})"

    def _repr_html_(self) -> str:
        degrees = np.diff(self._contents.rows.indptr)
        facts = {"vertices": self.n, "edges": self.m, "mean degree": round(2 * self.m / max(self.n, 1), 1)}
        facts["max degree"] = int(degrees.max(initial=0))
        if loops := self._contents.rows.loop_count:
            facts["loops"] = loops
        tags = ["weighted"] * (self.weights is not None) + ["zero-copy"] * self.zero_copy
        first = self._contents.labels.take(np.arange(min(self.n, cards.SHOWN))).tolist()
        return cards.card("Graph", ", ".join(tags), facts, cards.listing(first, self.n), str(self.reading or ""))


def graph_of(contents: Contents, kind: type[Graph] = Graph) -> Graph:
    graph = kind.__new__(kind)
    graph._contents = contents
    return graph


def contents_of(data: Any) -> Contents:
    """What a Graph holds, or would if it were made from the data."""
    if data is None:
        raise TypeError("the graph is None")
    return (data if isinstance(data, Graph) else Graph(data))._contents
