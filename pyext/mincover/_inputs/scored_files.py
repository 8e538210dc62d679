"""Files with a column of scores. They are loaded as tables, since the library's readers keep only the endpoints."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from .._contents import Contents
from . import stored, tables
from .nodes import decoded
from .request import Request

_OPENERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_FORMATS = (None, "edgelist", "csv", "tsv", "excel", "parquet", "feather")
_GROWTH, _CHUNK = 20, 1 << 24  # the bytes of memory for each byte of text; the bytes unpacked at once
_INTEGER = r"0|-?[1-9]\d{0,17}"


def read(path: Path, name: str, request: Request, options: dict[str, Any]) -> Contents:
    if options.get("format") not in _FORMATS:
        raise ValueError(f"{name}: score names a column of a table, which the format {options['format']} has not")
    try:
        start = b"PAR1" if stored.is_parquet_folder(path) else _first_bytes(path)
        if start.startswith(b"PAR1"):
            return tables.read_frame(stored.load_parquet(path), request)
        if start.startswith(b"ARROW1"):
            return tables.read_frame(stored.load_feather(path), request)
        data = stored.excel_as_csv(path) if start.startswith(b"PK\x03\x04") else _unpacked(path, start)
        return tables.read(_table(decoded(data, options.get("encoding")), request, options), request)
    except (ValueError, KeyError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(f"{name}: {error}") from error


def _first_bytes(path: Path) -> bytes:
    if not path.is_file() and path.exists():
        raise ValueError("scores are read from a plain file; pass a pipe as an open file")
    with path.open("rb") as file:
        return file.read(8)


def _unpacked(path: Path, start: bytes) -> bytes:
    opener = next((opener for magic, opener in _OPENERS.items() if start.startswith(magic)), open)
    data = bytearray()
    with opener(path, "rb") as file:
        while chunk := file.read(_CHUNK):
            data += chunk
            stored.check_memory("reading a table of scores", _GROWTH * len(data))
    return bytes(data)


def cells_of(text: str, delimiter: str | None) -> tuple[Any, str]:
    """The rows that are not blank, as a DataFrame of text, and the delimiter."""
    import pandas as pd

    if "\0" in text:
        raise ValueError("this is no text table; help(mincover.read) lists the files that a threshold works on")
    text = re.sub(r"\Asep=.\s*\n", "", text.removeprefix("\ufeff")).strip("\r\n")
    first_line = re.split("[\r\n]", text, maxsplit=1)[0]
    delimiter = delimiter or next((c for c in "\t;,|" if c in first_line), " ")
    separator = r"\s+" if delimiter == " " else delimiter
    frame = pd.read_csv(io.StringIO(text), sep=separator, header=None, dtype=str, na_filter=False)
    frame = frame.apply(lambda column: column.str.strip())
    if delimiter == " " and len(short := np.flatnonzero(frame.iloc[:, -1] == "")):
        raise ValueError(f"row {short[0] + 1} has fewer fields than the first, and blanks do not show which is missing")
    while frame.shape[1] > 1 and (frame.iloc[:, -1] == "").all():  # a separator at the end of each line
        frame = frame.iloc[:, :-1]
    return frame[(frame != "").any(axis=1)], delimiter


def _table(text: str, request: Request, options: dict[str, Any]) -> tables.Table:
    frame, delimiter = cells_of(text, options.get("delimiter"))
    header = options.get("header")
    if header is None:
        header = not str(request.score).isdigit() or not re.match(r"[-+.]*\d", _cell(frame, int(request.score)))
    names = frame.iloc[0].tolist() if header else None
    cells = [frame.iloc[int(header) :, i] for i in range(frame.shape[1])]
    table = tables.Table.of_columns(names, cells)
    if delimiter == ";":
        score = tables.position(table, request.score)
        cells[score] = cells[score].str.replace(",", ".")
    whole = [column.str.fullmatch(_INTEGER).all() and options.get("labels") != "text" for column in cells]
    texts = [column.to_numpy(object) for column in cells]
    source, target, _ = tables.endpoint_columns(tables.Table.of_columns(names, texts), request)
    for i in (source, target):
        texts[i] = (
            texts[i].astype(np.int64)
            if whole[source] and whole[target]
            else cells[i].mask(cells[i] == "").to_numpy(object)
        )
    return tables.Table.of_columns(names, texts)


def _cell(frame: Any, column: int) -> str:
    return str(frame.iloc[0, column]) if column < frame.shape[1] and len(frame) else ""
