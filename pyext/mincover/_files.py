"""Reading graph files."""

from collections.abc import Mapping
from typing import Literal

from ._graph import Graph, graph_of
from ._inputs import files
from ._inputs.building import completed
from ._inputs.nodes import Nodes
from ._inputs.request import Request
from ._inputs.thresholds import Thresholds
from ._types import Columns, File, Limits, Loops, Missing, NodeTable, Option, Zeros


def read(
    path: File,
    format: str | None = None,
    *,
    source: Columns | None = None,
    target: Columns | None = None,
    header: bool | Literal["counts"] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    labels: Literal["text"] | None = None,
    loops: Loops | None = None,
    nodes: NodeTable | None = None,
    zeros: Zeros | None = None,
    label: str | None = None,
    score: Columns | None = None,
    above: Limits = None,
    below: Limits = None,
    absolute: bool = False,
    missing: Missing | None = None,
    quote: str | None = None,
    decimal: Literal[".", ","] | None = None,
    skip: int | None = None,
    sheet: str | None = None,
    node_id: Columns | None = None,
    node_options: Mapping[str, Option] | None = None,
    two_mode: bool | None = None,
) -> Graph:
    """Read a graph from a path or an open file. The labels are the file's own ids or names.

    The format, compression, encoding and layout are recognised from the content and the name, and the graph's `reading`
    shows every guess. An option that is left at None is worked out.

    Args:
        path: The file, or a folder of its parts.
        format: "edgelist", "csv", "tsv", "matrix", "edge-index", "adjlist", "multiline-adjlist", "sif", "mtx",
            "dimacs", "dimacs-binary", "pace", "metis", "pajek", "graphml", "gml", "gexf", "dot", "json", "graph6",
            "lgl", "dl", "leda", "excel", "parquet", "feather", "numpy" or "matlab". "edgelist" says that each row is an
            edge.
        source: The column of a table with one end of each edge, by name or by position from 0. A list of columns makes
            tuple labels.
        target: The same for the other end.
        header: Whether the first row names the columns. "counts" says that it counts the vertices and edges.
        delimiter: The character between columns, or "::"; `" "` means any white space, and `"\\n"` a single column.
        encoding: The code page, such as "cp1251", of a file that is not Unicode. It holds for a file of nodes too.
        labels: `"text"` keeps the labels of an edge or adjacency list as they are spelled, numbers too.
        loops: As for `Graph`.
        nodes: As for `Graph`.
        zeros: As for `Graph`.
        label: The node attribute of a GraphML, GEXF, GML or DOT file to take the labels from.
        score: As for `Graph.from_edges`. Of a text table, only the rows that pass are held in memory.
        above: As for `Graph.from_edges`.
        below: As for `Graph.from_edges`.
        absolute: As for `Graph.from_edges`.
        missing: As for `Graph`.
        quote: The quote character, or `""` for none.
        decimal: The decimal mark. It holds for a file of nodes too.
        skip: The number of lines above the table.
        sheet: The title of a workbook's sheet.
        node_id: As for `Graph`.
        node_options: As for `Graph`.
        two_mode: As for `Graph`.

    Returns:
        The graph, with any vertex weights that the file has.

    Raises:
        OSError: The file cannot be opened or read.
        ValueError: The file has a fault, or can be read in two ways. The message names the place, and any option that
            settles it.
        ImportError: The format needs a library that is not installed.
        MemoryError: The graph would not fit in the memory at hand.

    Warns:
        UserWarning: The file may have been meant in another way. The message names the option that settles it.

    Examples:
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
        thresholds=Thresholds.of_table(score, above, below, absolute),
        missing=missing,
        two_mode=two_mode,
        labels=labels,
        loops=loops,
        zeros=zeros,
        has_nodes=nodes is not None,
    )
    return graph_of(completed(files.read(path, request), request, all_nodes))
