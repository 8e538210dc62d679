"""Writing a graph: GraphML, GEXF and GML by networkx, Parquet by pyarrow, and the other formats by the library."""

import bz2
import gzip
import io
import json
import lzma
import os
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from .. import _weights
from .._contents import Contents
from .._labels import Labels
from .._native.handle import Handle, path_bytes
from .._optional import require
from .._warn import warn
from .replace import descriptor_of, write_bytes

PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": gzip.compress,
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
    ".zst": lambda data: require("pyarrow", "writing zstd").compress(data, "zstd", asbytes=True),
}


def write(graph: Contents, path: "str | os.PathLike[str]", format: str | None) -> None:
    name = os.fsdecode(path).lower()
    kind = (format or re.sub(r"\.(gz|bz2|xz|zst)$", "", name).rpartition(".")[2]).lower()
    if kind in ("graphml", "gexf", "gml", "parquet"):
        if name.endswith(".zip"):
            raise ValueError(f"{os.fsdecode(path)}: .zip is read but not written; use .gz, .xz or .zst")
        data = _as_parquet(graph) if kind == "parquet" else _as_markup(graph, kind)
        write_bytes(path, PACKERS.get(Path(name).suffix, bytes)(data))
    elif descriptor_of(os.fsdecode(path)) is None:
        _write_by_library(graph, path, format)
    else:
        with tempfile.TemporaryDirectory() as folder:  # the library may be in a helper, which has other descriptors
            _write_by_library(graph, copy := Path(folder, Path(name).name), format)
            write_bytes(path, copy.read_bytes())


def _write_by_library(graph: Contents, path: "str | os.PathLike[str]", format: str | None) -> None:
    options: dict[str, Any] = {"format": format, "weights": _weights.for_library(graph.weights)}
    if graph.labels.array.dtype == object:
        options["names"] = json.dumps(_texts(graph.labels))
    else:
        options["ids"] = np.ascontiguousarray(graph.labels.array)
    Handle("write", graph.rows.handle, path_bytes(path), options=options).finish().fields()


def _texts(labels: Labels) -> list[str]:
    texts = [str(label) for label in labels.array.tolist()]
    try:
        Labels.checked(labels.n, texts)
    except ValueError as error:
        raise ValueError(f"as text, {error}") from None
    return texts


def _as_markup(graph: Contents, format: str) -> bytes:
    _texts(graph.labels)  # which must be distinct
    nx, buffer = require("networkx", f"writing {format}"), io.BytesIO()
    getattr(nx, f"write_{format}")(nx.relabel_nodes(graph.to_networkx(nx), str), buffer)
    return buffer.getvalue()


def _as_parquet(graph: Contents) -> bytes:
    arrow, (tails, heads) = require("pyarrow", "writing parquet"), graph.rows.edges()
    if graph.weights is not None or len(np.union1d(tails, heads)) < graph.labels.n:
        warn("a table of edges cannot hold vertex weights or isolated vertices")
    labels = np.array(_texts(graph.labels), object) if graph.labels.array.dtype == object else graph.labels.array
    table = arrow.table({"source": labels[tails], "target": labels[heads]})
    require("pyarrow.parquet", "writing parquet").write_table(table, buffer := io.BytesIO())
    return buffer.getvalue()
