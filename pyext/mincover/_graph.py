"""The graph that the solver reads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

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
from ._native.rows import Rows
from ._optional import require
from ._outputs import graphs as _written
from ._types import (
    Array,
    Columns,
    EdgeRows,
    File,
    FilePath,
    GraphData,
    Label,
    LabelArray,
    Limits,
    Loops,
    Matrix,
    Missing,
    NodeTable,
    Option,
    OwnLabel,
    Points,
    Weights,
    Zeros,
)

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import csr_array


class Graph:
    """An immutable undirected graph with the user's labels. Build one to solve the same input more than once.

    Direction is ignored and repeated edges count once. It can be pickled.

    Args:
        data: A networkx, igraph or rustworkx graph, or a view of its edges; a sparse or dense adjacency matrix; a
            pandas, polars, Arrow or Dask table of edges; an (m, 2) or (2, m) array; an iterable of pairs, triples or
            records; a dict of neighbours or of columns, or a node-link dict; a path or an open file; or a Graph. None
            is the empty graph.
        nodes: All the vertices, in their order, so that those in no edge exist too: labels, or a table with a row for
            each, or its path. `weight` can then name a column of that table.
        zeros: Whether zeros that a sparse matrix stores off its diagonal are `"edges"` or to `"ignore"`. With None they
            are edges, with a warning.
        weights: Vertex weights to carry, for `weight=True`: the name of a node attribute or of a column of `nodes`, a
            mapping or Series by label, or an array by position.
        loops: A vertex with a loop is in every cover. `"ignore"` drops loops, as for a matrix's diagonal. None keeps
            them like `"keep"`, but warns if nearly every vertex has one.
        copy: For a sparse matrix; see `from_csr`.
        node_id: The column of `nodes` with the labels, or a list of columns that make tuples. By default it is the
            column, or the index, that holds the endpoints of the edges. False gives the rows to the vertices in
            their order.
        node_options: For a file of nodes, a dict of `read`'s options format, encoding, delimiter, quote, decimal, skip,
            header and sheet.
        two_mode: True says that the two columns, or the rows and the columns of a matrix, are different kinds of thing,
            as members and clubs are. Equal ids then stay apart: a label is `(column name, id)`, with "left" and "right"
            where there are no names. False says that they are one kind.
        missing: A row that lacks an endpoint or a score is an error. With `"ignore"` it is no edge, and any endpoint
            that it has is still a vertex.

    Raises:
        TypeError: No graph can be made from that kind of data.
        ValueError: The data has a fault or can be read in two ways, or `nodes` lacks a vertex. The message names the
            place, and any option that settles it.
        MemoryError: The graph would not fit in the memory at hand.

    Warns:
        UserWarning: The data may have been meant in another way. The message names the option that settles it.

    Examples:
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
        data: "Graph | GraphData | None" = None,
        nodes: NodeTable | None = None,
        zeros: Zeros | None = None,
        *,
        weights: Weights | None = None,
        loops: Loops | None = None,
        copy: bool | None = None,
        node_id: Columns | None = None,
        node_options: Mapping[str, Option] | None = None,
        two_mode: bool | None = None,
        missing: Missing | None = None,
    ):
        all_nodes = Nodes(nodes, node_id, node_options)
        request = Request(loops=loops, zeros=zeros, copy=copy, has_nodes=nodes is not None)
        request = replace(request, two_mode=two_mode, missing=missing)
        if isinstance(data, Graph):
            Request(two_mode=two_mode).check_used(None, "a Graph")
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
        indptr: Array | Sequence[int],
        indices: Array | Sequence[int],
        labels: Iterable[Label] | None = None,
        weights: Weights | None = None,
        *,
        loops: Loops | None = None,
        copy: bool | None = None,
    ) -> "Graph":
        """Make a graph from compressed sparse rows.

        Symmetric int32 or int64 arrays, read-only or memory-mapped too, are read in place and never changed; do not
        change them while the graph is in use.

        Args:
            indptr: Where each row begins in `indices`, and then where the last one ends.
            indices: The neighbours of vertex v are `indices[indptr[v]:indptr[v + 1]]`.
            labels: A distinct label for each vertex. None numbers them from 0.
            weights: As for `Graph`.
            loops: As for `Graph`.
            copy: None copies only arrays that need mending (one triangle only, repeats, another type). False refuses
                those, and True always copies.

        Returns:
            The graph. Its `zero_copy` says whether it reads the arrays in place.

        Raises:
            ValueError: The arrays are no such rows, or need a copy under `copy=False`; or the labels are not one for
                each vertex.
            TypeError: The arrays do not hold integers.

        Examples:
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
        table: EdgeRows,
        source: Columns | None = None,
        target: Columns | None = None,
        *,
        nodes: NodeTable | None = None,
        weights: Weights | None = None,
        loops: Loops | None = None,
        score: Columns | None = None,
        above: Limits = None,
        below: Limits = None,
        absolute: bool = False,
        missing: Missing | None = None,
        node_id: Columns | None = None,
        node_options: Mapping[str, Option] | None = None,
        labels: Literal["text"] | None = None,
        two_mode: bool | None = None,
    ) -> "Graph":
        """Make a graph with an edge for each row of a table, an array or an iterable.

        With a `score`, only the rows that pass the thresholds are edges. The endpoints of all rows are vertices, and
        the graph keeps its edges' first scores for `Result.representatives`.

        Args:
            table: The rows.
            source: The column with one end of each edge, by name or position. A list of columns makes tuple labels. By
                default the endpoints are found by the columns' names and values, and `reading` says which they are.
            target: The same for the other end.
            nodes: As for `Graph`.
            weights: As for `Graph`.
            loops: As for `Graph`, but an item's score with itself is ignored unless this is `"keep"`.
            score: The column of scores, by name or position. It, `above` and `below` may be lists, side by side, and a
                row must then pass every test.
            above: A row passes only if its score is strictly above this.
            below: A row passes only if its score is strictly below this.
            absolute: Compare the scores' absolute values.
            missing: As for `Graph`.
            node_id: As for `Graph`.
            node_options: As for `Graph`.
            labels: `"text"` says that labels which look alike are meant to differ.
            two_mode: As for `Graph`.

        Returns:
            The graph.

        Raises:
            ValueError: A column is not there or cannot be told, an endpoint or a score is missing, a score is no
                number, or there is a score without a threshold or a threshold without a score.
            TypeError: The data has no rows and columns, or a threshold is no number.

        Examples:
            >>> Graph.from_edges({"day": [1, 2], "host": ["a", "b"], "guest": ["b", "c"]}, "host", "guest")
            Graph(n=3, m=2)
        """
        all_nodes = Nodes(nodes, node_id, node_options)
        thresholds = Thresholds.of_table(score, above, below, absolute)
        request = Request(source=source, target=target, thresholds=thresholds, labels=labels, loops=loops)
        request = replace(request, has_nodes=nodes is not None, rows_are_edges=True, two_mode=two_mode, missing=missing)
        contents = convert(table, request)
        return graph_of(completed(contents, replace(request, labels=None), all_nodes, weights), cls)

    @classmethod
    def from_matrix(
        cls,
        matrix: Matrix | File,
        above: float | None = None,
        below: float | None = None,
        labels: Iterable[Label] | None = None,
        *,
        absolute: bool = False,
        diagonal: bool | None = None,
        two_mode: bool | None = None,
        nodes: NodeTable | None = None,
        node_id: Columns | None = None,
        node_options: Mapping[str, Option] | None = None,
        **file_options: Option,
    ) -> "Graph":
        """Make a graph from a square matrix of scores, such as correlations or distances.

        The edges are the entries other than 0, or those that pass the thresholds. The diagonal is ignored, NaN is no
        edge, and one triangle is enough. The graph keeps its edges' entries for `Result.representatives`.

        Args:
            matrix: An array, a sparse matrix, a DataFrame or a file. Of a sparse matrix, only the stored entries are
                compared with a threshold. A file may hold just a triangle, as PLINK and PHYLIP write it.
            above: An entry passes only if it is strictly above this.
            below: An entry passes only if it is strictly below this.
            labels: A distinct label for each row. By default they are the matrix's own, or else the rows' numbers.
            absolute: Compare the entries' absolute values.
            diagonal: Whether a triangle in a file has its diagonal. None works it out.
            two_mode: As for `Graph`. The matrix then need not be square.
            nodes: As for `Graph`. They name the rows of a matrix without labels, in their order.
            node_id: As for `Graph`.
            node_options: As for `Graph`.
            **file_options: `read`'s format, encoding, delimiter, quote, decimal, skip, header and sheet.

        Returns:
            The graph, with a vertex for each row.

        Raises:
            ValueError: The matrix is not square, an entry is no number, or the rows and the columns have different
                labels.
            TypeError: A threshold is no number, or an option is unknown.
            OSError: The file cannot be opened or read.

        Examples:
            >>> Graph.from_matrix([[1, 0.9, 0.1], [0.9, 1, 0.2], [0.1, 0.2, 1]], above=0.5, labels="abc")
            Graph(n=3, m=1)
        """
        all_nodes, request = (
            Nodes(nodes, node_id, node_options),
            replace(
                Request.of_file("matrix", file_options),
                diagonal=diagonal,
                two_mode=two_mode,
                has_nodes=nodes is not None,
            ),
        )
        contents = similarities.read(matrix, Thresholds.of_matrix(above, below, absolute), labels, request)
        return graph_of(completed(contents, request, all_nodes), cls)

    @classmethod
    def from_points(
        cls,
        points: Points | File,
        radius: float,
        labels: Columns | Iterable[Label] | None = None,
        metric: Literal["euclidean", "haversine", "cosine"] | None = None,
        *,
        coordinates: Columns | None = None,
        nodes: NodeTable | None = None,
        node_id: Columns | None = None,
        node_options: Mapping[str, Option] | None = None,
        **file_options: Option,
    ) -> "Graph":
        """Make a graph with an edge between each two points at most `radius` apart.

        The graph keeps its edges' lengths for `Result.representatives`.

        Args:
            points: An array, a table or a file, with a row for each. Columns that are neither labels nor coordinates
                can later be named as `weight`. One column may hold whole points: those of a GeoDataFrame, WKT, WKB, or
                lists of numbers.
            radius: The greatest distance of two points that are joined.
            labels: The column with the labels, or a list of the labels, or False for the rows' numbers. By default it
                is found by the columns' names and values, and `reading` says which it is.
            metric: "euclidean" by default. With "haversine" the coordinates are latitude and longitude in degrees, in
                that order unless named otherwise, and `radius` is in kilometres. With "cosine" a distance is 1 less
                the cosine.
            coordinates: The columns that place the points. By default they are found like the labels.
            nodes: As for `from_matrix`.
            node_id: As for `Graph`.
            node_options: As for `Graph`.
            **file_options: As for `from_matrix`.

        Returns:
            The graph, with a vertex for each point.

        Raises:
            ValueError: The radius is negative, a coordinate is missing, infinite or out of range, or a label is
                repeated.
            MemoryError: The pairs within the radius would not fit in the memory at hand.
            ImportError: scipy is not installed.
            OSError: The file cannot be opened or read.

        Examples:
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
    def labels(self) -> LabelArray:
        """The label of each vertex, by position. Read-only."""
        return self._contents.labels.array

    @property
    def weights(self) -> NDArray[np.int64 | np.float64] | None:
        """The vertex weights that the graph carries, by position, or None."""
        return self._contents.weights

    @property
    def zero_copy(self) -> bool:
        """Whether the graph reads the caller's arrays in place."""
        return self._contents.rows.zero_copy

    @property
    def reading(self) -> _reading.Reading | None:
        """How a file or a table was understood, or None if the graph needed no reading.

        It prints as a short text. Its `options` are the keywords that state every choice, and `left_out` counts the
        rows that gave no edge.

        Examples:
            >>> Graph.from_edges({"a": ["ann", "bo"], "b": ["bo", "cy"], "r": [0.9, 0.1]}, score="r", above=0.5).reading
            Endpoints a and b, where r > 0.5. Left out: 1 row short of the threshold.
        """
        reading = self._contents.reading
        return reading if reading is not None and reading._notes else None

    def to_scipy(self) -> "csr_array":
        """Give the graph to scipy.

        Returns:
            The symmetric adjacency matrix, as a new sparse array of ones, in the order of `labels`.

        Raises:
            ImportError: scipy is not installed.
        """
        arcs = self._contents.rows.arcs()
        sparse = require("scipy.sparse", "to_scipy")
        return sparse.csr_array((np.ones(len(arcs[0]), np.int64), arcs), shape=(self.n, self.n))

    def to_networkx(self) -> "nx.Graph[OwnLabel]":
        """Give the graph to networkx.

        Returns:
            A new graph with the same labels, and any weights as the node attribute "weight".

        Raises:
            ImportError: networkx is not installed.
        """
        return self._contents.to_networkx(require("networkx", "to_networkx"))

    def write(self, path: FilePath, format: str | None = None) -> None:
        """Write the graph to a file, which appears whole or not at all. The scores of edges are not written.

        Args:
            path: The file. It is compressed if its ending says so, as ".gz" does.
            format: The name of a format, as for `read`. None takes it from the path's ending.

        Raises:
            ValueError: The format cannot be told, or is not one that is written.
            OSError: The file cannot be written.

        Warns:
            UserWarning: The format cannot hold the labels, the weights or the isolated vertices.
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
        with _pickles.opening(state, "Graph"):
            rows = Rows.restored(state)
            self._contents = Contents(
                rows,
                _pickles.labels_of(state["labels"], rows.n),
                _pickles.weights_of(state["weights"], rows.n),
                _pickles.columns_of(state, rows.n),
                state.get("only_endpoints", False),
                _reading.restored(state.get("reading")),
                _scores.restored(state.get("scores"), rows.n),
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
