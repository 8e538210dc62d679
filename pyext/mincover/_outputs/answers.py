"""Writing an answer: as PACE's .vc, a column of a table, JSON, or one label a line. _inputs/subsets.py reads them."""

import io
import json
import re
from pathlib import Path
from typing import Any

from .._graph import Graph, contents_of
from .._optional import require
from .._result import Result
from .._warn import warn
from .graphs import PACKERS
from .replace import write_bytes

# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# A label is quoted if a reader would cut it, or if a spreadsheet that parts cells by another character would run a
# piece of it. A plain list is for programs that read lines, and so has no more quotes than that.
_NEEDS_QUOTES = re.compile(r'[,"\r\n]|[;\t|]\s*[=+\-@]| [=+@]|^$')
_NEEDS_QUOTES_IN_TABLE = re.compile(r"[;\t]|^\s|\s$")

_NOT_WRITTEN = (".xls", ".xlsm", ".xlsb", ".ods", ".zip", ".tar", ".feather", ".arrow", ".npy", ".npz")
_ROWS_OF_A_SHEET, _LENGTH_OF_A_CELL, _DIGITS_OF_A_CELL = 2**20, 2**15 - 1, 15


def _field(label: Any, in_table: bool) -> str:
    text = f"'{label}" if isinstance(label, str) and _FORMULA.match(label) else str(label)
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


def write(path: str, graph: Graph, result: Result) -> None:
    ending, packing = _endings(path)
    # A label that was read from several columns gets as many again.
    in_columns = (
        graph.reading is not None
        and graph.n > 0
        and isinstance(graph.labels[0], tuple)
        and "source" in graph.reading.options
    )
    rows = [label if in_columns else (label,) for label in result]
    header = tuple(f"node_{i + 1}" for i in range(len(graph.labels[0]))) if in_columns else ("node",)
    if ending == ".json":
        data = f"{as_json(graph, result)}\n".encode()
    elif ending == ".vc":
        data = _as_pace(path, graph, result)
    elif ending in (".xlsx", ".parquet"):
        data = _as_workbook(path, [header, *rows]) if ending == ".xlsx" else _as_parquet(header, rows)
    else:
        separator, in_table = "," if ending == ".csv" else "\t", in_columns or ending in (".csv", ".tsv")
        lines = (separator.join(_field(cell, in_table) for cell in row) for row in [header] * (ending == ".csv") + rows)
        data = "".join(f"{line}\n" for line in lines).encode()
    write_bytes(path, PACKERS.get(packing, bytes)(data))


def _as_pace(path: str, graph: Graph, result: Result) -> bytes:
    """Vertices with text labels go by their position from 1."""
    numbers = result.mask.nonzero()[0] + 1 if graph.labels.dtype == object else result.nodes
    if graph.labels.dtype != object and graph.n and not 1 <= graph.labels.min() <= graph.labels.max() <= graph.n:
        warn(f"PACE numbers the vertices from 1 to {graph.n}, but {path} has the graph's ids, which lie outside")
    return "".join(f"{line}\n" for line in [f"s vc {graph.n} {result.size}", *numbers.tolist()]).encode()


def _as_workbook(path: str, rows: list[tuple[Any, ...]]) -> bytes:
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
        if isinstance(label, int) and abs(label) < 10**_DIGITS_OF_A_CELL:
            return label
        text = openpyxl.cell.WriteOnlyCell(sheet, str(label))
        text.data_type, text.number_format = "s", "@"
        return text

    for row in rows:
        sheet.append([cell(label) for label in row])
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _as_parquet(header: tuple[str, ...], rows: list[tuple[Any, ...]]) -> bytes:
    columns = [[row[i] for row in rows] for i in range(len(header))]
    typed = [c if all(isinstance(x, int) and abs(x) < 2**63 for x in c) else list(map(str, c)) for c in columns]
    table = require("pyarrow", "writing .parquet").table(typed, names=list(header))
    require("pyarrow.parquet", "writing .parquet").write_table(table, buffer := io.BytesIO())
    return buffer.getvalue()
