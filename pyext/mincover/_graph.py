"""The graph that the solver reads."""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _html, _libraries, _tables, _weights
from ._labels import Labels, as_array, frozen
from ._native import Handle, path_bytes
from ._optional import require

Loops = Literal["keep", "ignore"]
PICKLE_VERSION = 1

# From this many entries on, the library's copy of a graph is given up for ours, so that it is held once.
_HELD_ONCE = 1 << 20


class Graph:
    """An immutable undirected graph with the user's labels. Build one to solve the same input more than once.

    Direction is ignored and repeated edges count once.

    Parameters
    ----------
    data
        A networkx, igraph or rustworkx graph; a scipy sparse matrix, whose every stored entry is an edge; a
        pandas, polars or Arrow table of edges; an (m, 2) array; an iterable of pairs; a dict of neighbours;
        a path; or a Graph. None is the empty graph.
    weights
        Vertex weights to carry, for ``weight=True``: a node attribute's name, a mapping or Series by label, or
        an array by position.
    loops
        A vertex with a loop is in every cover. ``"ignore"`` drops loops, as for a matrix's diagonal.
    copy
        For a sparse matrix; see `from_csr`.

    Examples
    --------
    >>> g = Graph([("b", "a"), ("a", "b"), ("b", "c")])
    >>> g, g.labels.tolist()
    (Graph(n=3, m=2), ['a', 'b', 'c'])
    """

    __module__ = "mincover"  # pickles name the public place

    # The rows live in numpy arrays, which outlast a fork; the library borrows them.
    _indptr: NDArray[Any]
    _indices: NDArray[Any]
    _labels: Labels
    _m: int
    _loops: str
    _weights: NDArray[Any] | None = None
    _zero_copy = False
    _cached: Handle | None = None

    def __init__(self, data: Any = None, *, weights: Any = None, loops: Loops = "keep", copy: bool | None = None):
        if loops not in ("keep", "ignore"):
            raise ValueError(f"loops must be one of keep, ignore, not {loops!r}")
        library = _libraries.library_of(data)
        if isinstance(data, Graph):
            self.__dict__.update(data.__dict__)
            if loops == "ignore":
                self._loops, self._cached = loops, None
            if copy and self._zero_copy:
                self._set_rows(self._indptr, self._indices, self._labels, self._loops, True)
        elif isinstance(data, str | bytes | os.PathLike):
            from ._files import read

            self.__dict__.update(read(data, loops=loops).__dict__)
        elif library == "networkx":
            self._set_rows(*_libraries.networkx_rows(data), loops, True if data.is_directed() else None)
            self._zero_copy = False
        elif library == "igraph":
            self._set_edges(*_libraries.igraph_edges(data), loops)
        elif library == "rustworkx":
            self._set_edges(*_libraries.rustworkx_edges(data), loops)
        elif hasattr(type(data), "tocsr"):
            self._set_matrix(data, loops, copy)
        elif isinstance(data, Mapping):
            self._set_neighbours(data, loops)
        else:
            self._set_edges(*_edges(() if data is None else data, None, None), loops)
        if weights is not None:
            self._weights = self._resolve_weights(weights, data)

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
        graph = cls.__new__(cls)
        graph._set_rows(indptr, indices, None, loops, copy)
        if labels is not None:
            graph._labels = Labels.checked(graph.n, labels)
        graph._weights = graph._resolve_weights(weights, None)
        return graph

    @classmethod
    def from_edges(
        cls, table: Any, source: Any = None, target: Any = None, *, weights: Any = None, loops: Loops = "keep"
    ) -> "Graph":
        """A graph from two columns of a table or an array, or from pairs.

        Without `source` and `target`, the table must have two columns, or two with names such as "from" and "to".
        """
        graph = cls.__new__(cls)
        graph._set_edges(*_edges(table, source, target), loops)
        graph._weights = graph._resolve_weights(weights, None)
        return graph

    @classmethod
    def _from_handle(cls, handle: Handle, loops: str, labels: Labels | None = None) -> "Graph":
        """The graph of a file or a reduction, with its labels and weights."""
        graph, fields = cls.__new__(cls), handle.fields()
        if labels is None:
            names = fields["names"]
            labels = Labels(int(fields["n"]), as_array(names) if names else handle.array("ids", np.int64))
        graph._adopt(handle, fields, labels, loops)
        if len(weights := handle.array("weights", np.float64)):
            graph._weights = _weights.from_library(weights)
        return graph

    def _adopt(self, handle: Handle, fields: dict[str, Any], labels: Labels, loops: str) -> None:
        self._labels, self._m, self._loops, self._cached = labels, int(fields["m"]), loops, handle
        if not fields["borrowed"]:
            self._indptr, self._indices = handle.array("indptr", np.int64), handle.array("indices", np.int32)
            self._zero_copy = False
            if len(self._indices) >= _HELD_ONCE:
                self._cached = None

    def _set_edges(self, ends: NDArray[np.int32], labels: Labels, loops: str) -> None:
        handle = Handle("from_edges", labels.n, ends, len(ends) // 2, options={"loops": loops}).finish()
        self._adopt(handle, handle.fields(), labels, loops)

    def _set_neighbours(self, neighbours: Mapping[Any, Any], loops: str) -> None:
        for vertex, row in neighbours.items():
            if isinstance(row, str | bytes) or not isinstance(row, Iterable):
                raise TypeError(f"the neighbours of {vertex!r} must be a collection of labels, not {row!r}")
        # A leading loop at each key gives an isolated vertex its label, and is cut off again.
        pairs = [(u, u) for u in neighbours] + [(u, v) for u, row in neighbours.items() for v in row]
        ends, labels = _tables.from_pairs(pairs)
        self._set_edges(ends[2 * len(neighbours) :], labels, loops)

    def _set_matrix(self, matrix: Any, loops: str, copy: bool | None) -> None:
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
        if matrix.format in ("csr", "csc"):  # direction is ignored, so columns serve as rows
            self._set_rows(matrix.indptr, matrix.indices, None, loops, copy)
        elif copy is False:
            raise ValueError(f"a {matrix.format} matrix cannot be used in place; csr and csc can")
        else:
            self._set_matrix(matrix.tocsr(), loops, None)
            self._zero_copy = False

    def _set_rows(self, indptr: Any, indices: Any, labels: Labels | None, loops: str, copy: bool | None) -> None:
        self._indptr, whole = _index_array("indptr", indptr, copy)
        self._indices, self._zero_copy = _index_array("indices", indices, copy)
        self._zero_copy &= whole
        if not self._zero_copy and copy is None:
            copy = True  # or half the graph would still hang on the caller's array
        self._loops = loops
        handle = self._borrow({None: "auto", True: "always", False: "never"}[copy])
        self._adopt(handle, handle.fields(), labels or Labels(len(self._indptr) - 1), loops)

    def _borrow(self, copy: str) -> Handle:
        indptr, indices = self._indptr, self._indices
        arrays = (len(indptr) - 1, indptr, indptr.itemsize, len(indices), indices, indices.itemsize)
        return Handle("from_csr", *arrays, options={"loops": self._loops, "copy": copy}).finish()

    @property
    def _handle(self) -> Handle:
        handle = self._cached
        if handle is None or not handle.usable:
            handle = self._cached = self._borrow("never")
        return handle

    def _resolve_weights(self, weight: Any, source: Any) -> NDArray[Any] | None:
        """The weights that a `weight` argument means, where this graph was made from `source`."""
        if weight is None or weight is False:
            return None
        if weight is True or (isinstance(weight, str) and weight == "weight"):
            if self._weights is not None:
                return self._weights
            if _libraries.library_of(source) is None and self.n > 0:
                raise ValueError("the graph carries no vertex weights; pass them as a mapping or an array")
            weight = "weight" if self.n > 0 else []
        if isinstance(weight, str):
            weight = _libraries.attribute(source, weight, self._labels)
        return _weights.by_position(weight, self._labels)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._labels.n

    @property
    def m(self) -> int:
        """The number of distinct edges between different vertices."""
        return self._m

    @property
    def labels(self) -> NDArray[Any]:
        """The label of each vertex, by position. Read-only."""
        return self._labels.array

    @property
    def weights(self) -> NDArray[Any] | None:
        """The vertex weights that the graph carries, by position, or None."""
        return self._weights

    @property
    def zero_copy(self) -> bool:
        """Whether the graph reads the caller's arrays in place."""
        return self._zero_copy

    def _arcs(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """Both directions of each edge, by position, and each loop that counts."""
        tails = np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self._indptr))
        kept = tails != self._indices if self._loops == "ignore" else slice(None)
        return tails[kept], self._indices[kept]

    def to_scipy(self) -> Any:
        """The symmetric adjacency matrix, as a new ``scipy.sparse.csr_array`` of ones, in the order of `labels`."""
        arcs = self._arcs()
        sparse = require("scipy.sparse", "to_scipy")
        return sparse.csr_array((np.ones(len(arcs[0]), np.int64), arcs), shape=(self.n, self.n))

    def to_networkx(self) -> Any:
        """A ``networkx.Graph`` with the same labels, and any weights as the node attribute "weight"."""
        nx = require("networkx", "to_networkx")
        graph = nx.Graph()
        graph.add_nodes_from(self.labels.tolist())
        if self._weights is not None:
            nx.set_node_attributes(graph, dict(zip(graph, self._weights.tolist(), strict=True)), "weight")
        tails, heads = self._arcs()
        once = tails <= heads
        graph.add_edges_from(zip(self.labels[tails[once]].tolist(), self.labels[heads[once]].tolist(), strict=True))
        return graph

    def write(self, path: "str | os.PathLike[str]", format: str | None = None) -> None:
        """Write the graph in the format that the path's ending tells, or in `format`.

        The file appears whole or not at all. A warning says if the format cannot hold the labels, the weights or
        the isolated vertices.
        """
        from ._foreign import write_foreign

        if write_foreign(self, path, format):
            return
        options: dict[str, Any] = {"format": format, "weights": _weights.for_library(self._weights)}
        if self.labels.dtype == object:
            options["names"] = json.dumps(self._label_texts())
        else:
            options["ids"] = np.ascontiguousarray(self.labels)
        Handle("write", self._handle, path_bytes(path), options=options).finish().fields()

    def _label_texts(self) -> list[str]:
        texts = [str(label) for label in self.labels.tolist()]
        try:
            Labels.checked(self.n, texts)
        except ValueError as error:
            raise ValueError(f"as text, {error}") from None
        return texts

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": PICKLE_VERSION,
            "indptr": np.asarray(self._indptr),
            "indices": np.asarray(self._indices),
            "labels": self._labels.given,
            "weights": self._weights,
            "loops": self._loops,
            "m": self._m,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > PICKLE_VERSION:
            raise ValueError(f"this Graph was pickled by a later release of mincover (version {state['version']})")
        self._indptr, _ = _index_array("indptr", state["indptr"], None)
        self._indices, _ = _index_array("indices", state["indices"], None)
        self._labels = Labels(len(self._indptr) - 1, state["labels"])
        self._weights = None if state["weights"] is None else frozen(state["weights"])
        self._loops, self._m = state["loops"], state["m"]

    def __repr__(self) -> str:
        return f"Graph(n={self.n}, m={self.m})"

    def _repr_html_(self) -> str:
        degrees = np.diff(self._indptr)
        facts = {"vertices": self.n, "edges": self.m, "mean degree": round(2 * self.m / max(self.n, 1), 1)}
        facts["max degree"] = int(degrees.max(initial=0))
        tags = ["weighted"] * (self._weights is not None) + ["zero-copy"] * self._zero_copy
        first = self._labels.take(np.arange(min(self.n, _html.SHOWN))).tolist()
        return _html.card("Graph", ", ".join(tags), facts, _html.listing(first, self.n))


def as_graph(data: Any) -> Graph:
    if data is None:
        raise TypeError("the graph is None")
    return data if isinstance(data, Graph) else Graph(data)


def _edges(data: Any, source: Any, target: Any) -> _tables.Edges:
    if _tables.is_table(data):
        return _tables.from_table(data, source, target)
    if isinstance(data, np.ndarray):
        return _tables.from_array(data, source, target)
    if isinstance(data, Mapping):
        return _tables.from_table(require("pandas", "a dict of columns").DataFrame(data), source, target)
    if isinstance(data, Iterable) and not isinstance(data, str | bytes):
        return _tables.from_pairs(data)
    raise TypeError(f"cannot make a graph from {type(data).__name__}; help(mincover.Graph) lists the inputs")


def _index_array(name: str, given: Any, copy: bool | None) -> tuple[NDArray[Any], bool]:
    """An array that the library can read, and whether it is the given one's memory."""
    array = np.asarray(given)
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not the shape {array.shape}")
    if array.dtype.kind not in "iu" and len(array):
        raise TypeError(f"{name} must hold integers, not {array.dtype}")
    if isinstance(given, list | tuple | range):
        reason = "is no array"
    elif array.dtype not in (np.dtype(np.int32), np.dtype(np.int64)):
        reason = f"has the dtype {array.dtype.str}, not int32 or int64 in native byte order"
    elif not (array.flags.c_contiguous and array.flags.aligned):
        reason = "is not contiguous and aligned"
    else:
        return frozen(array), True
    if copy is False:
        raise ValueError(f"the arrays cannot be used in place: {name} {reason}")
    return frozen(np.array(array, np.int64)), False
