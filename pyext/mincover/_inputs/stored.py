"""Files that another library loads: each reader gives what that library holds in memory, for `convert`."""

import csv
import io
import json
import re
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from .._doubts import Doubt, Way
from .._native.handle import Handle
from .._optional import load, require
from .request import Request

# The bytes in memory for each of a binary format's, once it is unpacked.
_GROWTH = 3


def check_memory(what: str, size: int) -> None:
    Handle("private_check_memory", what.encode(errors="replace"), min(size, 2**62)).finish()


def _check_zip(path: Path, growth: int) -> None:
    with zipfile.ZipFile(path) as archive:
        check_memory("unpacking the file", growth * sum(member.file_size for member in archive.infolist()))


def is_parquet_folder(path: Path) -> bool:
    return path.is_dir() and any(any(path.glob(pattern)) for pattern in ("*.parquet", "*.parq", "*=*/*.parquet"))


def _frame(table: Any) -> Any:
    """An Arrow table, as pandas had it if it came from there with an index."""
    indexes = (table.schema.pandas_metadata or {}).get("index_columns", [])
    stored = any(isinstance(index, str) for index in indexes)
    return table.to_pandas() if stored or (indexes and len(table) == table.num_columns) else table


def load_parquet(path: Path) -> Any:
    parquet = require("pyarrow.parquet", "reading parquet")
    if path.is_dir():
        parts = parquet.ParquetDataset(path)
        check_memory("reading the table", _GROWTH * 16 * sum(part.metadata.num_rows for part in parts.fragments))
        return _frame(parts.read())
    file = parquet.ParquetFile(path)
    check_memory("reading the table", _GROWTH * 8 * file.metadata.num_rows * file.metadata.num_columns)
    return _frame(file.read())


def load_feather(path: Path) -> Any:
    with path.open("rb") as file:
        if file.read(4) == b"\xff" * 4:
            return _frame(require("pyarrow.ipc", "reading feather").open_stream(str(path)).read_all())
    return _frame(require("pyarrow.feather", "reading feather").read_table(path))


def _the_graph(arrays: dict[str, Any]) -> Any:
    """The one value among several that can hold a graph."""
    candidates = {name: value for name, value in arrays.items() if np.ndim(value) == 2 and min(value.shape) > 1}
    if len(arrays) == 1 or len(candidates) == 1:
        return next(iter((candidates or arrays).values()))
    if not candidates and len({np.shape(value) for value in arrays.values()}) == 1:
        return load("pandas").DataFrame({name: np.ravel(value) for name, value in arrays.items()})
    raise ValueError(f"which of its arrays {list(arrays)[:20]} is the graph? Load the file, and pass that one")


def load_numpy(path: Path) -> Any:
    if not zipfile.is_zipfile(path):
        return np.load(path, allow_pickle=False)
    _check_zip(path, _GROWTH)
    with np.load(path, allow_pickle=False) as arrays:
        if not {"format", "shape", "data"} <= set(arrays):
            return _the_graph(dict(arrays))
    return _checked(require("scipy.sparse", "reading a sparse matrix").load_npz(path))


def _checked(matrix: Any) -> Any:
    """scipy trusts a stored matrix's indices, and would read out of bounds."""
    if hasattr(matrix, "check_format"):
        matrix.check_format()
    return matrix


def load_matlab(path: Path) -> Any:
    stored = require("scipy.io", "reading matlab").loadmat(str(path), appendmat=False)
    arrays = {name: value for name, value in stored.items() if not name.startswith("__")}
    if "Problem" in arrays and "A" in (arrays["Problem"].dtype.names or ()):  # the SuiteSparse collection
        return _checked(arrays["Problem"]["A"][0, 0])
    sparse = {name: a for name, a in arrays.items() if hasattr(a, "tocsr") and a.shape[0] == a.shape[1]}
    return _checked(_the_graph(sparse or arrays))


LOADERS = {"parquet": load_parquet, "feather": load_feather, "numpy": load_numpy, "matlab": load_matlab}
TABLES = (*LOADERS, "json")  # the formats that may hold any table


def decoded(data: bytes, request: Request) -> str:
    """The text of a document, by its byte-order mark, the caller's word or its own."""
    declared = re.match(rb"<\?xml[^>]*encoding=.([\w-]+)", data)
    encoding = request.encoding or (declared[1].decode() if declared else "utf-8")
    try:
        return data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else encoding).removeprefix("\ufeff")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError:
        Doubt(f"it is not {encoding}, and is read as Windows-1252", (Way("encoding"),), request.file).warn()
        return data.decode("cp1252")


def parse_json(text: str, of_items: bool = False) -> Any:
    """A JSON value, or a list of those on the lines. A flat list is one row of edges, unless it is `of_items`."""
    try:
        value = json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        return [json.loads(line) for line in text.splitlines() if line.strip()]
    if of_items and isinstance(value, list):
        return value
    items = list(value.values() if isinstance(value, dict) else value) if isinstance(value, dict | list) else []
    is_one_row = bool(items) and not any(isinstance(item, dict | list) for item in items[:2]) and "graph" not in value
    if is_one_row and not (isinstance(value, dict) and any(isinstance(item, list) for item in items)):
        return [value]
    # JSON has made text of the keys of a dict of neighbours, but not of the neighbours.
    if isinstance(value, dict) and all(key.removeprefix("-").isdecimal() and str(int(key)) == key for key in value):
        neighbours = [u for row in items if isinstance(row, list) for u in row]
        if neighbours and all(type(u) is int for u in neighbours):
            return {int(key): row for key, row in value.items()}
    return value


def parse_graph6(text: str) -> Any:
    nx, lines = require("networkx", "reading graph6"), text.encode().split()
    if len(lines) != 1:
        raise ValueError(f"it must hold one graph, and has {len(lines)}")
    line = lines[0].removeprefix(b">>graph6<<").removeprefix(b">>sparse6<<")
    if not line.startswith(b":"):
        return nx.from_graph6_bytes(line)
    if line.startswith(b":~~"):  # the next six bytes claim the number of vertices
        check_memory("reading the vertices", 500 * sum((c - 63) << 6 * (5 - i) for i, c in enumerate(line[3:9])))
    return nx.from_sparse6_bytes(line)


# The titles of the sheet for each role, in a workbook that has several.
_SHEETS = {"": ("edges", "links", "edge list", "edgelist"), "nodes": ("nodes", "vertices", "node list", "nodelist")}


def excel_as_csv(path: Path, request: Request) -> tuple[bytes, str, bool]:
    """A sheet, which then goes by the rules for text tables; its title; and whether another is one of nodes."""
    _check_zip(path, 2 * _GROWTH)
    with path.open("rb") as file:
        book = require("openpyxl", "reading excel").load_workbook(file, read_only=True, data_only=True)
        sheet, text = _the_sheet(book, request), io.StringIO()
        sheet.reset_dimensions()  # writers get the stated size wrong, and rows beyond it would be lost
        rows = [list(row) for row in sheet.iter_rows(values_only=True)]
    used = sorted({i for row in rows for i, cell in enumerate(row) if cell is not None})
    csv.writer(text, lineterminator="\n").writerows([row[i] if i < len(row) else None for i in used] for row in rows)
    has_nodes = any(title.strip().lower() in _SHEETS["nodes"] for title in book.sheetnames if title != sheet.title)
    return text.getvalue().encode(), sheet.title, has_nodes


def _the_sheet(book: Any, request: Request) -> Any:
    sheets = [s for s in book.worksheets if any(any(row) for row in s.iter_rows(max_row=50, values_only=True))]
    usual = _SHEETS.get(request.role, (request.role,))
    wanted = usual if request.sheet is None else (str(request.sheet).strip().lower(),)
    named = [sheet for sheet in sheets if sheet.title.strip().lower() in wanted]
    way = Way("node_options", {"sheet": None}) if request.role == "nodes" else Way("sheet")
    is_guess = request.sheet is None and not named
    if is_guess and (len(sheets) < 2 or request.role):
        named = (sheets or book.worksheets)[:1]
    if len(named) != 1:
        raise Doubt(f"which of the sheets {[sheet.title for sheet in sheets]} is meant?", (way,)).error()
    if len(sheets) > 1 and is_guess:
        Doubt(f"only the sheet {named[0].title!r} is read", (way,), request.file).warn()
    return named[0]
