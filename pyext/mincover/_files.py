"""Reading graph files."""

import os
from collections.abc import Mapping
from typing import IO, Any, Literal

from ._graph import Graph, Limits, Loops, Missing, Zeros, graph_of
from ._inputs import files
from ._inputs.building import completed
from ._inputs.nodes import Nodes
from ._inputs.request import Request
from ._inputs.thresholds import Thresholds

Columns = str | int | list[str | int] | None


def read(
    path: "str | bytes | os.PathLike[Any] | IO[Any]",
    format: str | None = None,
    *,
    source: Columns = None,
    target: Columns = None,
    header: bool | Literal["counts"] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    labels: Literal["text"] | None = None,
    loops: Loops | None = None,
    nodes: Any = None,
    zeros: Zeros | None = None,
    label: str | None = None,
    score: Any = None,
    above: Limits = None,
    below: Limits = None,
    absolute: bool = False,
    missing: Missing | None = None,
    quote: str | None = None,
    decimal: Literal[".", ","] | None = None,
    skip: int | None = None,
    sheet: str | None = None,
    node_id: Columns = None,
    node_options: Mapping[str, Any] | None = None,
) -> Graph:
    """Read a graph from a path or an open file. The labels are the file's own ids or names.

    The format, compression, encoding and layout are recognised from the content and the name, and the graph's
    `reading` shows every guess. Where a file can be read in two ways, an error or a warning names the option that
    settles it.

    Parameters
    ----------
    format
        "edgelist", "csv", "tsv", "matrix", "edge-index", "adjlist", "multiline-adjlist", "sif", "mtx", "dimacs",
        "dimacs-binary", "pace", "metis", "pajek", "graphml", "gml", "gexf", "dot", "json", "graph6", "lgl", "leda",
        "excel", "parquet", "feather", "numpy" or "matlab". "edgelist" says that each row is an edge.
    source, target
        The endpoint columns of a table, by name or by position from 0. Lists of columns make tuple labels.
    header
        Whether the first row names the columns. "counts" says that it counts the vertices and edges.
    delimiter
        The character between columns; ``" "`` means any white space, and ``"\\n"`` a single column.
    quote, decimal, skip
        The quote character, or ``""`` for none; the decimal mark; the number of lines above the table.
    sheet
        The title of a workbook's sheet.
    encoding
        The code page, such as "cp1251", of a file that is not Unicode.
    labels
        ``"text"`` keeps the labels of an edge or adjacency list as they are spelled, numbers too.
    loops, zeros, nodes, node_id, node_options
        As for `Graph`. `encoding` and `decimal` hold for a file of nodes too.
    label
        The node attribute of a GraphML, GEXF, GML or DOT file to take the labels from.
    score, above, below, absolute, missing
        As for `Graph.from_edges`. Of a text table, only the rows that pass are held in memory.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("from;to\\nAda;Bo\\nBo;Cy\\n")).labels.tolist()
    ['Ada', 'Bo', 'Cy']
    """
    all_nodes = Nodes(nodes, node_id, node_options)
    request = Request(
        format=format,
        encoding=encoding,
        delimiter=delimiter,
        quote=quote,
        decimal=decimal,
        skip=skip,
        header=header,
        sheet=sheet,
        source=source,
        target=target,
        label=label,
        thresholds=Thresholds.of_table(score, above, below, absolute, missing),
        labels=labels,
        loops=loops,
        zeros=zeros,
        has_nodes=nodes is not None,
    )
    return graph_of(completed(files.read(path, request), request, all_nodes))
