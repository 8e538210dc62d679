"""What the public functions take, by name.

Other libraries' classes are described by protocols, so that none of those libraries need be installed.
"""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import IO, Any, Literal, Protocol, SupportsFloat, TypeAlias

from numpy.typing import NDArray


class Array(Protocol):
    """A numpy array, a Series of pandas or polars, or anything else that numpy can read as an array."""

    def __array__(self) -> NDArray[Any]: ...


class Table(Protocol):
    """A DataFrame of pandas, polars or Dask, a polars LazyFrame, or any table with `__arrow_c_stream__`."""

    @property
    def columns(self) -> object: ...


class SparseMatrix(Protocol):
    """A sparse matrix or array of scipy, in any format."""

    def tocsr(self) -> object: ...


class NetworkxGraph(Protocol):
    """A graph of networkx, directed or not, with or without parallel edges."""

    def adjacency(self) -> object: ...


class IgraphGraph(Protocol):
    """A graph of igraph."""

    def get_edgelist(self) -> object: ...


class RustworkxGraph(Protocol):
    """A graph of rustworkx."""

    def edge_list(self) -> object: ...


class NodeValues(Protocol):
    """A view of networkx with a number for each node, such as `G.degree` or `G.nodes(data="cost")`."""

    def __getitem__(self, node: Any, /) -> SupportsFloat: ...


class Executor(Protocol):
    """A Dask `Client`, or a `concurrent.futures.Executor`."""

    @property
    def submit(self) -> Callable[..., object]: ...


Label: TypeAlias = Hashable
"""The name of a vertex: an integer, a text, a tuple, or any other hashable value but None and NaN."""

OwnLabel: TypeAlias = Any
"""A label that is handed back. It has the type that the graph's labels have, which a type checker cannot know."""

LabelArray: TypeAlias = NDArray[OwnLabel]
"""A read-only array of labels: of int64 if all are integers that fit, and otherwise of objects."""

FilePath: TypeAlias = str | os.PathLike[str]
"""The path of a file."""

File: TypeAlias = FilePath | bytes | os.PathLike[bytes] | IO[str] | IO[bytes]
"""A path, or a file that is open for reading."""

Columns: TypeAlias = Hashable | Sequence[Hashable]
"""A column of a table, by name or by position from 0, or a list of such columns."""

EdgeRows: TypeAlias = Table | Array | Iterable[Iterable[object]] | Mapping[Any, object]
"""A row for each edge: a table, an array, an iterable of pairs, triples or records, or a dict of columns."""

Matrix: TypeAlias = Array | SparseMatrix | Table | Sequence[Sequence[SupportsFloat]]
"""A square matrix: dense, sparse, a table, or a list of rows."""

Points: TypeAlias = Array | Table | Sequence[object] | Mapping[Any, object]
"""A row of coordinates for each point: an array, a table, a list of rows or records, or a dict of columns."""

GraphData: TypeAlias = NetworkxGraph | IgraphGraph | RustworkxGraph | EdgeRows | Matrix | File
"""Anything that makes a `Graph`. A dict may also map each vertex to its neighbours, or be a node-link document."""

NodeTable: TypeAlias = Iterable[Label] | Table | Iterable[Mapping[str, object]] | File
"""All the vertices, in their order: their labels, or a table or a file with a row for each."""

Vertices: TypeAlias = Iterable[Label] | Table | os.PathLike[str] | IO[str] | IO[bytes]
"""Some vertices: their labels, a `Result`, or a table or a file that lists them. A path is a `Path`, not a `str`."""

Weights: TypeAlias = bool | str | Mapping[Any, SupportsFloat] | Sequence[SupportsFloat] | Array | NodeValues
"""A finite number for each vertex.

It is the name of a node attribute or of a column of the graph's `nodes`, a mapping or a pandas Series by label, or an
array or a list by position. True takes the weights that the graph or its file carries, and False counts vertices.
"""

Preference: TypeAlias = Weights | Vertices
"""A score for each vertex, in any form of `Weights` but a plain list; or some vertices, which score 1 each."""

Limits: TypeAlias = float | Sequence[float | None] | None
"""A threshold, or a list with one for each score. None is no threshold."""

Option: TypeAlias = str | float | bool | None
"""The value of a method's parameter, or of an option for reading a file."""

Loops: TypeAlias = Literal["keep", "ignore"]
"""What becomes of an edge from a vertex to itself. One that is kept puts the vertex in every cover."""

Zeros: TypeAlias = Literal["edges", "ignore"]
"""What becomes of the zeros that a sparse matrix stores off its diagonal."""

Missing: TypeAlias = Literal["error", "ignore"]
"""What becomes of a row without an endpoint or a score. One that is ignored is no edge."""

Closest: TypeAlias = Literal["highest", "lowest"]
"""Which scores are the closest: the highest of similarities, or the lowest of distances."""
