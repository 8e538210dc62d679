"""Opening a path or a stream for any role. The library recognises and unpacks every file, and reads all plain text."""

import bz2
import codecs
import gzip
import io
import json
import lzma
import os
import re
import tempfile
import traceback
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from .. import _reading
from .._contents import Contents
from .._native.handle import SLICE, Handle, path_bytes
from .._optional import is_from
from .._reading import Reading
from . import built, rules, stored
from .request import Request

_TEXT_GROWTH = 15  # the bytes of Python objects for each byte of text that is parsed
_CHUNK = 1 << 20  # bytes
_UNPACKERS: dict[str, Any] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}


def accepts(data: Any) -> bool:
    if isinstance(data, str | bytes | os.PathLike | io.IOBase):
        return True
    return callable(getattr(type(data), "read", None)) and not hasattr(type(data), "get_edgelist")  # which igraph has


@dataclass(frozen=True)
class Opened:
    """What the library has made of a file: a graph or a table in `handle`, or else a `foreign` format at `path`."""

    request: Request  # with the file's name
    reading: Reading
    foreign: str
    path: Path
    handle: Handle | None = None
    fields: Any = None
    bundle: Path | None = None  # the archive or the workbook, if it has a list of nodes too

    def graph(self) -> Contents:
        assert self.handle is not None
        return built.contents(self.handle, self.fields["found"], self.request)

    def load(self) -> Any:
        """What another library makes of a foreign format that may hold any table."""
        with self.explained():
            if self.foreign == "json":
                return stored.parse_json(self.text(), bool(self.request.role))
            return stored.LOADERS[self.foreign](self.path)

    def text(self) -> str:
        stored.check_memory(f"reading {self.request.file}", _TEXT_GROWTH * self.path.stat().st_size)
        return stored.decoded(self.path.read_bytes(), self.request)

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Give an error the file's name, and our words for another library's."""
        try:
            yield
        except (MemoryError, ImportError, Warning):
            raise
        except Exception as error:  # each library has its own kinds
            if (doubt := getattr(error, "doubt", None)) is not None:
                raise replace(doubt, file=self.request.file, in_memory=False).error() from None
            raise ValueError(f"{self.request.file}: cannot read it as {self.foreign}: {_cause(error)}") from error


def _cause(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return "it is nested too deeply"
    if isinstance(error, json.JSONDecodeError):
        return f"its syntax breaks off in line {error.lineno}, column {error.colno}"
    if isinstance(position := getattr(error, "position", None), tuple):  # of XML
        return f"its syntax breaks off in line {position[0]}, column {position[1] + 1}"
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    if type(error) in (ValueError, TypeError) and frame.f_globals["__name__"].startswith("mincover."):
        return str(error)
    if is_from(error, "igraph"):
        return "igraph, which takes one network with one kind of vertex, finds a fault in it"
    # networkx says what is wrong with a graph, such as an edge to a node that is not there.
    return f"networkx finds that {error}" if type(error).__name__ == "NetworkXError" else "it is damaged, or cut short"


@contextmanager
def opened(file: Any, request: Request, labels: bytes = b"") -> Iterator[Opened]:
    """`labels` are those of the graph that a table of items is about, each ended by a NUL."""
    with ExitStack() as cleanup:
        location, name, is_text = cleanup.enter_context(on_disk(file))
        request = replace(request, file=name, encoding="utf-8" if is_text else request.encoding)
        path = Path(os.fsdecode(location))
        if request.format in (None, "parquet") and stored.is_parquet_folder(path):
            yield Opened(request, _reading.extended(None, ("format", "parquet"), format="parquet"), "parquet", path)
            return
        if path.is_dir() and (parts := _parts(path)):
            folder = cleanup.enter_context(tempfile.TemporaryDirectory())
            location, request = _joined(parts, Path(folder, "all"), request)
        found = _read_by_library(location, request, labels)
        if found.fields["unpacked"]:
            cleanup.callback(os.unlink, found.fields["unpacked"])
            found = replace(found, path=Path(found.fields["unpacked"]))
        yield _read_sheet(found, labels) if found.foreign == "excel" else found


def _parts(folder: Path) -> list[Path]:
    """The files of a folder, if they are named as the parts of one table, or alike but for their numbers."""
    shown = (path for path in folder.rglob("*") if not any(name[0] in "._" for name in path.relative_to(folder).parts))
    parts = sorted(path for path in shown if path.is_file())
    return parts if len({re.sub(r"\d|part-.*", "", path.name) for path in parts}) == 1 else []


def _joined(parts: list[Path], whole: Path, request: Request) -> tuple[bytes, Request]:
    """Copy parts into one file. If they all begin with the same line of words, that is their header."""
    starts, firsts, lines = [], [], 0
    with whole.open("wb") as copy:
        for part in parts:
            starts.append((str(part), lines))
            try:
                with _UNPACKERS.get(part.suffix, open)(part, "rb") as file:
                    chunk = file.readline(_CHUNK).removeprefix(codecs.BOM_UTF8)
                    firsts += [chunk.strip()] * bool(chunk)
                    while chunk:
                        following = file.read(_CHUNK)
                        copy.write(chunk := chunk if following or chunk.endswith(b"\n") else chunk + b"\n")
                        lines, chunk = lines + chunk.count(b"\n"), following
            except (EOFError, gzip.BadGzipFile, lzma.LZMAError, zlib.error):
                raise ValueError(f"{part}: it is damaged, or cut short") from None
    has_headers = len(firsts) > len(set(firsts)) == 1 and re.match(rb'"?[A-Za-z_:]', firsts[0])
    header = True if has_headers and request.header is None else request.header
    return os.fsencode(whole), replace(request, parts=tuple(starts), header=header)


def _read_by_library(location: bytes, request: Request, labels: bytes, title: str | None = None) -> Opened:
    source = json.dumps(replace(request, sheet=title).for_library() | {"Name": request.file}).encode()
    handle = Handle("private_read", location, source, np.frombuffer(labels, np.uint8), len(labels))
    try:
        fields = rules.outcome(handle, request, is_text=True)
    except KeyboardInterrupt:
        handle.ended(SLICE)  # Windows cannot remove a stream's copy until the library has closed it
        raise
    reading = _reading.from_library(fields["found"]["Reading"])
    found, path = fields["found"], Path(os.fsdecode(location))
    return Opened(request, reading, found["Foreign"], path, handle, fields, path if found["HasNodes"] else None)


def _read_sheet(book: Opened, labels: bytes) -> Opened:
    with book.explained():
        text, title, has_nodes = stored.excel_as_csv(book.path, book.request)
    shape = book.request.format if book.request.format in ("edgelist", "matrix", "edge-index") else "csv"
    with on_disk(io.BytesIO(text)) as (location, _, _):
        as_text = replace(book.request, format=shape, delimiter=",", quote='"', encoding=None)
        return replace(_read_by_library(location, as_text, labels, title), bundle=book.path if has_nodes else None)


@contextmanager
def on_disk(file: Any) -> Iterator[tuple[bytes, str, bool]]:
    """A path with the file's content, the name to use in messages, and whether it gave text."""
    if not hasattr(file, "read"):
        if not isinstance(file, str | bytes | os.PathLike):
            raise TypeError(
                f"a path or an open file is needed, not {type(file).__name__}. "
                "For data in memory use Graph, or Graph.from_edges with the columns' names"
            )
        location = path_bytes(file)
        yield location, os.fsdecode(location).encode(errors="replace").decode(), False
        return
    name = str(getattr(file, "name", "") or "the stream")
    with tempfile.TemporaryDirectory() as folder:
        with open(path := Path(folder, "stream"), "wb") as copy:
            try:
                while chunk := file.read(_CHUNK):
                    copy.write(chunk.encode() if isinstance(chunk, str) else chunk)
            except UnicodeError as error:
                raise ValueError(
                    f"{name}: it is not in the encoding that it was opened with; open it as bytes"
                ) from error
        yield os.fsencode(path), name, isinstance(chunk, str)
