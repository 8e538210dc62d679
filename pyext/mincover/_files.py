"""Reading graph files."""

import os
from typing import IO, Any, Literal

from ._graph import Graph, Loops, Zeros, graph_of
from ._inputs import files
from ._inputs import nodes as _nodes
from ._inputs.request import Request


def read(
    path: "str | bytes | os.PathLike[Any] | IO[Any]",
    format: str | None = None,
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    labels: Literal["text"] | None = None,
    loops: Loops | None = None,
    nodes: Any = None,
    zeros: Zeros | None = None,
    label: str | None = None,
    score: Any = None,
    above: float | None = None,
    below: float | None = None,
) -> Graph:
    """Read a graph from a path or an open file. The labels are the file's own ids or names.

    The format, compression, encoding and layout are recognised from the content and the name. Where a file can be
    read in two ways, the error names the option that settles it.

    Parameters
    ----------
    format
        "edgelist", "csv", "tsv", "matrix", "edge-index", "adjlist", "multiline-adjlist", "sif", "mtx", "dimacs",
        "dimacs-binary", "pace", "metis", "pajek", "graphml", "gml", "gexf", "dot", "json", "graph6", "lgl", "leda",
        "excel", "parquet", "feather", "numpy" or "matlab". "edgelist" says that each row is an edge.
    source, target
        The endpoint columns of a table, by name or by position from 0.
    header
        Whether the first row names the columns.
    delimiter
        The character between columns; ``" "`` means any white space.
    encoding
        The code page, such as "cp1251", of a file that is not Unicode.
    labels
        ``"text"`` keeps the labels of an edge or adjacency list as they are spelled, numbers too.
    loops, nodes, zeros
        As for `Graph`. `nodes` may be a path too.
    label
        The node attribute of a GraphML, GEXF, GML or DOT file to take the labels from.
    score, above, below
        As for `Graph.from_edges`. The file is a text table (plain, gzip, bzip2 or xz), Excel, Parquet or Feather.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("from;to\\nAda;Bo\\nBo;Cy\\n")).labels.tolist()
    ['Ada', 'Bo', 'Cy']
    """
    request = Request(
        loops,
        zeros,
        source=source,
        target=target,
        trust_labels=nodes is not None,
        score=score,
        above=above,
        below=below,
    )
    contents = files.read(
        path, request, label, format=format, header=header, delimiter=delimiter, encoding=encoding, labels=labels
    )
    return graph_of(contents if nodes is None else _nodes.add(contents, nodes))
