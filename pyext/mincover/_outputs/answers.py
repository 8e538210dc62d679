"""Files that hold an answer: PACE's .vc, a CSV column, JSON, or one label a line."""

import csv
import io
import json
import re
from pathlib import Path
from typing import Any

from .._graph import Graph
from .._result import Result
from .._warn import warn
from .replace import write_bytes

# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(label: Any) -> str:
    return f"'{label}" if isinstance(label, str) and _FORMULA.match(label) else str(label)


def as_json(graph: Graph, result: Result) -> str:
    names = ("problem", "size", "weight", "bound", "gap", "optimal", "status", "elapsed", "stats")
    fields = {"n": graph.n, "m": graph.m, **{name: getattr(result, name) for name in names}, "nodes": list(result)}
    return json.dumps(fields, default=str)


def write(path: str, graph: Graph, result: Result) -> None:
    """Write an answer. In a .vc file, vertices with text labels go by their position from 1."""
    ending, text = Path(path).suffix.lower(), io.StringIO()
    if ending == ".json":
        print(as_json(graph, result), file=text)
    elif ending == ".vc":
        numbers = result.mask.nonzero()[0] + 1 if graph.labels.dtype == object else result.nodes
        if graph.labels.dtype != object and graph.n and not 1 <= graph.labels.min() <= graph.labels.max() <= graph.n:
            warn(f"PACE numbers the vertices from 1 to {graph.n}, but {path} has the graph's ids, which lie outside")
        print(f"s vc {graph.n} {result.size}", *numbers.tolist(), sep="\n", file=text)
    else:
        rows = [["node"]] * (ending == ".csv") + [[guard(label)] for label in result]
        csv.writer(text, lineterminator="\n").writerows(rows)
    write_bytes(path, text.getvalue().encode())


def read(data: bytes, name: str, graph: Graph, skip_unknown: bool = False) -> list[Any]:
    """The labels in a file of any of these kinds. `skip_unknown` is for an answer to a graph that has since changed."""
    try:
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    if re.match(r'\s*\{\s*"', text):
        try:
            return list(json.loads(text)["nodes"])
        except (ValueError, KeyError, TypeError):
            raise ValueError(f'{name}: expected a JSON object with a list "nodes"') from None
    by_text = {str(label): label for label in graph.labels.tolist()}
    promised = re.search(r"(?im)^[ \t]*s\s+vc\s+\d+\s+(\d+)", text.replace("\r", "\n"))
    if promised and graph.labels.dtype == object:
        by_text = {str(v + 1): label for v, label in enumerate(graph.labels.tolist())}
    nodes = []
    rows = csv.reader(io.StringIO(text, newline=""))
    for row in rows:
        cell = ",".join(row)
        spellings = [cell[1:]] * (cell[:1] == "'" and guard(cell[1:]) == cell) + [
            cell,
            cell.strip(),
            cell.strip(" ,;\t"),
        ]
        known = next((spelling for spelling in spellings if spelling in by_text), None)
        is_header = rows.line_num == 1 and spellings[-1].lower() in ("node", "nodes", "vertex", "label", "id")
        if known is not None and not (is_header and name.lower().endswith(".csv")):
            nodes.append(by_text[known])
        elif (
            spellings[-1]
            and not skip_unknown
            and not is_header
            and not re.match(r"(?i)\s*(#|%|c\b|s\s+vc)" if promised else r"\s*[#%]", cell)
        ):
            raise ValueError(f"{name}, line {rows.line_num}: {cell!r} is not a vertex of the graph")
    if promised and not skip_unknown and int(promised[1]) != len(nodes):
        raise ValueError(f"{name}: the header promises {promised[1]} vertices, but the file has {len(nodes)}")
    return nodes
