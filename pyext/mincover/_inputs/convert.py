"""The kinds of input in memory, in the order in which they are tried."""

from collections.abc import Callable, Mapping
from typing import Any

from .._contents import Contents
from . import documents, graphs, mappings, matrices, sequences, tables, views
from .request import Request

# The order matters: views of networkx are mappings too, and nearly everything can be iterated.
_KINDS: list[tuple[Callable[[Any], Any], Callable[[Any, Request], Contents]]] = [
    (graphs.library_of, graphs.read),
    (views.accepts, views.read),
    (matrices.is_sparse, matrices.read_sparse),
    (tables.is_frame, tables.read_frame),
    (documents.accepts, documents.read),
    (lambda data: isinstance(data, Mapping), mappings.read),
    (sequences.is_series, sequences.read_series),
    (sequences.is_array, sequences.read_array),
    (sequences.accepts, sequences.read),
]


def convert(data: Any, request: Request) -> Contents:
    for accepts, read in _KINDS:
        if accepts(data):
            return read(data, request)
    raise TypeError(f"cannot make a graph from {type(data).__name__}; help(mincover.Graph) lists the inputs")
