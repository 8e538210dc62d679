"""The formats that other libraries read and write: GraphML, GEXF and GML by networkx, and Parquet by pyarrow."""

import bz2
import gzip
import io
import lzma
import os
import re
import secrets
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ._graph import Graph, Loops
from ._optional import require

FORMATS = ("graphml", "gexf", "gml", "parquet")


def _unpacked(data: bytes) -> bytes:
    """The content of a file, whose packing the library has already found to be shallow and sound."""
    for magic, decompress in ((b"\x1f\x8b", gzip.decompress), (b"BZh", bz2.decompress), (b"\xfd7zXZ", lzma.decompress)):
        if data.startswith(magic):
            return _unpacked(decompress(data))
    if data.startswith(b"\x28\xb5\x2f\xfd"):
        arrow = require("pyarrow", "this format, packed with zstd,")
        return _unpacked(arrow.CompressedInputStream(arrow.BufferReader(data), "zstd").read())
    if data.startswith(b"PK\x03\x04"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX") and not name.endswith("/")]
        graphs = [name for name in names if name.lower().endswith((*FORMATS, ".xml"))]
        return _unpacked(archive.read((graphs or names)[0]))
    return data


def _decoded(data: bytes) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16")
    declared = re.match(rb"<\?xml[^>]*encoding=.([\w-]+)", data)
    try:
        return data.decode(declared[1].decode() if declared else "utf-8-sig")
    except UnicodeDecodeError:
        warnings.warn("the file is not UTF-8, and is read as Windows-1252", stacklevel=5)
        return data.decode("cp1252")


def _parse_gml(nx: Any, text: str) -> Any:
    # Published files repeat edges without saying so, which networkx refuses outside a multigraph.
    text = re.sub(r"\bmultigraph\s+[01]\b", "", text, count=1)
    graph = nx.parse_gml(re.sub(r"(?m)^(\s*graph\s*\[)", r"\1 multigraph 1 ", text, count=1).splitlines(), label=None)
    names = dict(graph.nodes(data="label"))
    if None in names.values() or len(set(names.values())) < len(names):
        return graph
    return nx.relabel_nodes(graph, names)


def read_foreign(path: str, name: str, format: str, source: Any, target: Any, loops: Loops) -> Graph:
    library = require("pyarrow.parquet" if format == "parquet" else "networkx", f"reading {format}")
    try:
        data = _unpacked(Path(path).read_bytes())
        if format == "parquet":
            return Graph.from_edges(library.read_table(io.BytesIO(data)), source, target, loops=loops)
        if format == "gml":
            graph = _parse_gml(library, _decoded(data))
        else:
            xml = re.sub(r"^\s*<\?xml[^>]*>", "", _decoded(data)).encode()
            graph = getattr(library, f"read_{format}")(io.BytesIO(xml))
        weighted = len(graph) > 0 and all(isinstance(w, int | float) for _, w in graph.nodes(data="weight"))
        return Graph(graph, weights="weight" if weighted else None, loops=loops)
    except (MemoryError, ImportError):
        raise
    except Exception as error:  # each library has its own kinds
        raise ValueError(f"{name}: cannot read it as {format}: {error}") from error


@contextmanager
def replacing(path: "str | os.PathLike[str]") -> Iterator[Path]:
    """A scratch path that takes the place of `path` if the block succeeds. A device or pipe is used directly."""
    target = Path(path).expanduser()
    if target.exists() and not target.is_file():
        yield target
        return
    target = target.resolve()
    scratch = target.with_name(f".{secrets.token_hex(4)}.{target.name}")
    try:
        yield scratch
        os.replace(scratch, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        scratch.unlink(missing_ok=True)


def write_foreign(graph: Graph, path: "str | os.PathLike[str]", format: str | None) -> bool:
    """Write the graph if the format is one of these, and say whether it is."""
    format = (format or re.sub(r"\.(gz|bz2)$", "", os.fspath(path)).rpartition(".")[2]).lower()
    if format not in FORMATS:
        return False
    if format != "parquet":
        graph._label_texts()  # which must be distinct
        nx = require("networkx", f"writing {format}")
        with replacing(path) as scratch:
            getattr(nx, f"write_{format}")(nx.relabel_nodes(graph.to_networkx(), str), str(scratch))
        return True
    arrow, (tails, heads) = require("pyarrow", "writing parquet"), graph._arcs()
    if graph.weights is not None or len(np.unique(tails)) < graph.n:
        warnings.warn("a table of edges cannot hold vertex weights or isolated vertices", stacklevel=3)
    labels = np.array(graph._label_texts(), object) if graph.labels.dtype == object else graph.labels
    table = arrow.table({"source": labels[tails[tails <= heads]], "target": labels[heads[tails <= heads]]})
    with replacing(path) as scratch:
        require("pyarrow.parquet", "writing parquet").write_table(table, scratch)
    return True
