"""Reading graph files."""

import io
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, Literal

from ._foreign import read_foreign
from ._graph import Graph, Loops
from ._native import ForeignFormatError, Handle, path_bytes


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
    loops: Loops = "keep",
) -> Graph:
    """Read a graph from a path or an open file. The labels are the file's own ids or names.

    The format, compression, encoding and layout are recognised from the content and the name. Where a file can be
    read in two ways, the error names the option that settles it.

    Parameters
    ----------
    format
        "edgelist", "csv", "tsv", "adjlist", "mtx", "dimacs", "dimacs-binary", "pace", "metis", "pajek",
        "graphml", "gml", "gexf" or "parquet".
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
    loops
        ``"ignore"`` drops loops, as for a matrix's diagonal.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("from;to\\nAda;Bo\\nBo;Cy\\n")).labels.tolist()
    ['Ada', 'Bo', 'Cy']
    """
    options = {"format": format, "source": source, "target": target, "header": header, "delimiter": delimiter}
    options |= {"encoding": None if isinstance(path, io.TextIOBase) else encoding, "labels": labels, "loops": loops}
    with _on_disk(path) as (location, name):
        try:
            return Graph._from_handle(Handle("read", location, options={**options, "name": name}).finish(), loops)
        except ForeignFormatError as error:
            found = error.format
        return read_foreign(os.fsdecode(location), name or os.fsdecode(location), found, source, target, loops)


@contextmanager
def _on_disk(file: Any) -> Iterator[tuple[bytes, str | None]]:
    """A path with the file's content and, if that is a stand-in, the name to use in messages."""
    if not hasattr(file, "read"):
        yield path_bytes(file), None
        return
    with tempfile.NamedTemporaryFile() as copy:
        while chunk := file.read(1 << 20):
            copy.write(chunk.encode() if isinstance(chunk, str) else chunk)
        copy.flush()
        yield os.fsencode(copy.name), str(getattr(file, "name", "") or "the stream")
