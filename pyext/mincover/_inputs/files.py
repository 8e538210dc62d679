"""Paths and open files. The library recognises and unpacks every file, and reads the plain-text formats itself."""

import io
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .._contents import Contents
from .._native.handle import ForeignFormatError, Handle, path_bytes
from .._optional import require
from . import markup, scored_files, stored
from .convert import convert
from .nodes import decoded
from .request import Request

_BINARY = {
    "parquet": stored.load_parquet,
    "feather": stored.load_feather,
    "numpy": stored.load_numpy,
    "matlab": stored.load_matlab,
}
_WITH_ATTRIBUTES = ("graphml", "gexf", "gml", "dot")
_TEXT_GROWTH = 15  # the bytes of Python objects for each byte of text that is parsed


def accepts(data: Any) -> bool:
    return isinstance(data, str | bytes | os.PathLike | io.IOBase) or callable(getattr(type(data), "read", None))


def read(file: Any, request: Request, label: str | None = None, **options: Any) -> Contents:
    """`options` are the library's: format, header, delimiter, encoding and labels."""
    with _on_disk(file) as (location, stand_in_for, is_text):
        path = Path(os.fsdecode(location))
        name = stand_in_for or str(path)
        options |= {"encoding": "utf-8"} if is_text else {}
        if request.score is not None:
            _check_label(label, name, "")
            return scored_files.read(path, name, request, options)
        if options.get("format") in (None, "parquet") and stored.is_parquet_folder(path):
            return _read_foreign(path, name, "parquet", request, label, options)
        try:
            graph = _read_by_library(location, stand_in_for, request, options)
        except ForeignFormatError as error:
            format, unpacked = error.format, error.unpacked
        else:
            _check_label(label, name, "")
            return graph
        try:
            return _read_foreign(Path(unpacked or path), name, format, request, label, options)
        finally:
            if unpacked:
                os.unlink(unpacked)


def _check_label(label: str | None, name: str, format: str) -> None:
    if label is not None and format not in _WITH_ATTRIBUTES:
        raise ValueError(
            f"{name}: label names a node attribute, which only these formats have: {', '.join(_WITH_ATTRIBUTES)}"
        )


def _read_by_library(location: bytes, name: str | None, request: Request, options: dict[str, Any]) -> Contents:
    settings = {key: getattr(request, key) for key in ("source", "target", "loops", "zeros")}
    handle = Handle("read", location, options={**options, **settings, "name": name, "private.unpack": True})
    graph = Contents.from_handle(handle.finish(), request.loop_rule)
    return replace(graph, only_endpoints=bool(np.diff(graph.rows.indptr).all()))


def _read_foreign(
    path: Path, name: str, format: str, request: Request, label: str | None, options: dict[str, Any]
) -> Contents:
    _check_label(label, name, format)
    request = replace(request, trust_labels=request.trust_labels or options.get("labels") == "text")
    try:
        if format in _BINARY:
            return convert(_BINARY[format](path), request)
        if format != "excel":
            stored.check_memory(f"reading {name}", _TEXT_GROWTH * path.stat().st_size)
            return _read_text(_text(path, options.get("encoding")), format, request, label)
        sheet = io.BytesIO(stored.excel_as_csv(path))
    except (MemoryError, ImportError, Warning):
        raise
    except Exception as error:  # each library has its own kinds
        raise ValueError(f"{name}: cannot read it as {format}: {error}") from error
    with _on_disk(sheet) as (location, _, _):
        return _read_by_library(
            location, name, request, options | {"format": "csv", "delimiter": ",", "encoding": None}
        )


def _text(path: Path, encoding: str | None) -> str:
    data = path.read_bytes()
    declared = re.match(rb"<\?xml[^>]*encoding=.([\w-]+)", data)
    return decoded(data, encoding or (declared[1].decode() if declared else None)).removeprefix("\ufeff")


def _read_text(text: str, format: str, request: Request, label: str | None) -> Contents:
    if format == "gml":
        return markup.read_gml(text, label).contents(label, request)
    if format in _WITH_ATTRIBUTES:
        readers = {"graphml": markup.read_graphml, "gexf": markup.read_gexf, "dot": markup.read_dot}
        return readers[format](text).contents(label, request)
    if format == "json":
        return convert(stored.parse_json(text), request)
    if format == "graph6":
        return convert(stored.parse_graph6(text), request)
    if format == "lgl":
        with _on_disk(io.StringIO(text)) as (location, _, _):
            return convert(require("igraph", "reading lgl").Graph.Read_Lgl(os.fsdecode(location)), request)
    nx = require("networkx", f"reading {format}")
    graph = nx.parse_leda(text) if format == "leda" else nx.parse_multiline_adjlist(iter(text.splitlines()))
    return convert(graph, request)


@contextmanager
def _on_disk(file: Any) -> Iterator[tuple[bytes, str | None, bool]]:
    """A path with the file's content; if that is a stand-in, the name to use in messages; and whether it gave text."""
    if not hasattr(file, "read"):
        yield path_bytes(file), None, False
        return
    with tempfile.NamedTemporaryFile() as copy:
        while chunk := file.read(1 << 20):
            copy.write(chunk.encode() if isinstance(chunk, str) else chunk)
        copy.flush()
        yield os.fsencode(copy.name), str(getattr(file, "name", "") or "the stream"), isinstance(chunk, str)
