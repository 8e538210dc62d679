"""Writing an answer: as PACE's .vc, a column of a table, JSON, or one label a line. _inputs/subsets.py reads them.

Its representatives are written as a table in the same ways.
"""

import io
import json
import os
import re
from pathlib import Path
from typing import Any

from .. import _representatives
from .._graph import Graph, contents_of
from .._optional import require
from .._result import Result
from .._types import Closest
from .._warn import warn
from .graphs import PACKERS
from .replace import descriptor_of, write_bytes

# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# A label is quoted if a reader would cut it, or if a spreadsheet that parts cells by another character would run a
# piece of it. A plain list is for programs that read lines, and so has no more quotes than that.
_NEEDS_QUOTES = re.compile(r'[,"\r\n]|[;\t|]\s*[=+\-@]| [=+@]|^$')
_NEEDS_QUOTES_IN_TABLE = re.compile(r"[;\t]|^\s|\s$")

_NOT_WRITTEN = (".xls", ".xlsm", ".xlsb", ".ods", ".zip", ".tar", ".feather", ".arrow", ".npy", ".npz")
_ROWS_OF_A_SHEET = 2**20
_LENGTH_OF_A_CELL = 2**15 - 1
_DIGITS_OF_A_CELL = 15

Row = tuple[Any, ...]  # of labels, or of their parts; None is an empty cell


def _is_guarded(label: Any, in_table: bool) -> bool:
    """A plain list is for programs, so there only a label is guarded that would be read back as a guarded one."""
    return isinstance(label, str) and bool(_FORMULA.match(label)) and (in_table or label.startswith("'"))


def _field(label: Any, in_table: bool) -> str:
    if label is None:
        return ""
    text = f"'{label}" if _is_guarded(label, in_table) else str(label)
    quoted = _NEEDS_QUOTES.search(text) or (in_table and _NEEDS_QUOTES_IN_TABLE.search(text))
    return '"' + text.replace('"', '""') + '"' if quoted else text


def as_json(graph: Graph, result: Result, **more: Any) -> str:
    names = ("problem", "size", "weight", "bound", "gap", "optimal", "status", "elapsed", "stats")
    fields = {"n": graph.n, "m": graph.m, "loops": contents_of(graph).rows.loop_count}
    return json.dumps(
        {**fields, **{name: getattr(result, name) for name in names}, **more, "nodes": list(result)}, default=str
    )


def _endings(path: str) -> tuple[str, str]:
    """That of the format, and any of compression."""
    name = Path(path.lower())
    return (name.with_suffix("").suffix, name.suffix) if name.suffix in PACKERS else (name.suffix, "")


def check_name(path: str) -> None:
    """Refuse a name that an answer cannot live up to, before the work is done."""
    ending, _ = _endings(path)
    if ending in _NOT_WRITTEN:
        raise ValueError(f"{path}: an answer is not written as {ending}; use .csv, .xlsx, .parquet, .json, .vc or .txt")
    if ending in (".xlsx", ".parquet"):
        require("openpyxl" if ending == ".xlsx" else "pyarrow", f"writing {ending}")


def check_representatives(path: str, problem: str, answer_path: str | None = None) -> None:
    """Refuse a request for representatives that cannot be met, before the work is done."""
    _representatives.check_request(problem, None)
    check_name(path)
    if path == "-" or (answer_path and os.path.realpath(path) == os.path.realpath(answer_path)):
        raise ValueError(f"{path}: the representatives need a file of their own")
    if descriptor_of(path) is None and not Path(path).absolute().parent.is_dir():
        raise ValueError(f"{path}: there is no such folder")
    if _endings(path)[0] == ".vc":
        raise ValueError(f"{path}: representatives are not written as .vc; use .csv, .tsv, .xlsx, .parquet or .json")


def write(path: str, graph: Graph, result: Result) -> None:
    ending, _ = _endings(path)
    if ending == ".json":
        data = f"{as_json(graph, result)}\n".encode()
    elif ending == ".vc":
        data = _as_pace(path, graph, result)
    else:
        parts = _parts(graph)
        rows = [label if parts else (label,) for label in result]
        data = _as_table(path, _header("node", parts), rows, text_has_header=ending == ".csv")
    _write_packed(path, data)


def write_representatives(path: str, graph: Graph, result: Result, closest: Closest | None = None) -> None:
    """A row for each vertex, with its representative or an empty cell. JSON has a record for each."""
    chosen = result.representatives(closest=closest)
    pairs = zip(chosen.index.tolist(), chosen.to_numpy(object, na_value=None).tolist(), strict=True)
    if _endings(path)[0] == ".json":
        records = [{"node": node, "representative": other} for node, other in pairs]
        data = f"{json.dumps(records, default=str)}\n".encode()
    else:
        parts = _parts(graph)
        rows: list[Row] = [node + (other or (None,) * parts) if parts else (node, other) for node, other in pairs]
        data = _as_table(path, _header("node", parts) + _header("representative", parts), rows, text_has_header=True)
    _write_packed(path, data)


def _write_packed(path: str, data: bytes) -> None:
    write_bytes(path, PACKERS.get(_endings(path)[1], bytes)(data))


def _parts(graph: Graph) -> int:
    """The number of columns that each label was read from, and gets again, if there were several; or else 0."""
    from_table = graph.reading is not None and "source" in graph.reading.options
    return len(graph.labels[0]) if from_table and graph.n > 0 and isinstance(graph.labels[0], tuple) else 0


def _header(name: str, parts: int) -> tuple[str, ...]:
    return tuple(f"{name}_{i + 1}" for i in range(parts)) or (name,)


def _as_table(path: str, header: tuple[str, ...], rows: list[Row], text_has_header: bool) -> bytes:
    ending, _ = _endings(path)
    if ending == ".xlsx":
        return _as_workbook(path, [header, *rows])
    if ending == ".parquet":
        return _as_parquet(header, rows)
    separator = "," if ending == ".csv" else "\t"
    in_table = header != ("node",) or ending in (".csv", ".tsv")
    if guarded := next((cell for row in rows for cell in row if _is_guarded(cell, in_table)), None):
        warn(
            f"{path}: labels such as {guarded!r:.80} are written after an apostrophe, so that no spreadsheet runs "
            "them; to have them as they are, write .parquet, .xlsx or .json"
        )
    if text_has_header:
        rows = [header, *rows]
    return "".join(separator.join(_field(cell, in_table) for cell in row) + "\n" for row in rows).encode()


def _as_pace(path: str, graph: Graph, result: Result) -> bytes:
    """Vertices with text labels go by their position from 1."""
    numbers = result.mask.nonzero()[0] + 1 if graph.labels.dtype == object else result.nodes
    if graph.labels.dtype != object and graph.n and not 1 <= graph.labels.min() <= graph.labels.max() <= graph.n:
        warn(f"PACE numbers the vertices from 1 to {graph.n}, but {path} has the graph's ids, which lie outside")
    return "".join(f"{line}\n" for line in [f"s vc {graph.n} {result.size}", *numbers.tolist()]).encode()


def _as_workbook(path: str, rows: list[Row]) -> bytes:
    """Every label but a short integer is a cell of text, which no spreadsheet runs, rounds or takes for a date."""
    openpyxl = require("openpyxl", "writing .xlsx")
    if len(rows) > _ROWS_OF_A_SHEET:
        raise ValueError(f"{path}: a sheet cannot hold the {len(rows) - 1:,} vertices of the answer; use .csv")
    for label in (str(label) for row in rows for label in row):
        if len(label) > _LENGTH_OF_A_CELL or re.search(r"[\0-\x08\x0b-\x1f]|_x[\dA-Fa-f]{4}_", label):
            raise ValueError(f"{path}: a cell of a sheet cannot hold the label {label!r:.80}; use .csv")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("answer")

    def cell(label: Any) -> Any:
        if label is None or (isinstance(label, int) and abs(label) < 10**_DIGITS_OF_A_CELL):
            return label
        text = openpyxl.cell.WriteOnlyCell(sheet, str(label))
        text.data_type = "s"
        text.number_format = "@"
        return text

    for row in rows:
        sheet.append([cell(label) for label in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _of_one_type(cells: list[Any]) -> list[Any]:
    """The cells as they are if all fit 64-bit integers, and otherwise as text."""
    if all(cell is None or (isinstance(cell, int) and abs(cell) < 2**63) for cell in cells):
        return cells
    return [None if cell is None else str(cell) for cell in cells]


def _as_parquet(header: tuple[str, ...], rows: list[Row]) -> bytes:
    columns = [_of_one_type([row[i] for row in rows]) for i in range(len(header))]
    table = require("pyarrow", "writing .parquet").table(columns, names=list(header))
    buffer = io.BytesIO()
    require("pyarrow.parquet", "writing .parquet").write_table(table, buffer)
    return buffer.getvalue()
