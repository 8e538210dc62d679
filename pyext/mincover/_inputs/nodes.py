"""The argument `nodes`: all the vertices, as labels or as a table with a row for each."""

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._labels import Labels, frozen
from .._native.rows import Rows
from .._optional import is_from
from .._warn import warn
from . import endpoints, tables

_ID_NAMES = ("id", "nodeid", "vertexid", "node", "vertex", "nodes", "name", "label", "key")


def _places(graph: Contents, listed: Labels) -> NDArray[Any]:
    """Where each vertex of the graph is among the listed ones, or -1. A file's 7 matches a table's "7"."""
    own = graph.labels.array
    places = listed.search(own)
    if len(places) and (places < 0).all():
        by_text = {str(label): place for place, label in enumerate(listed.array.tolist())}
        as_text = np.array([by_text.get(str(label), -1) for label in own.tolist()], np.int64)
        if len(np.unique(as_text[as_text >= 0])) == np.count_nonzero(as_text >= 0):
            return as_text
    return places


def spread(graph: Contents, listed: Labels) -> Contents:
    """The graph on the listed vertices, in their order."""
    places = _places(graph, listed)
    if (places < 0).any():
        raise ValueError(f"the graph has the vertex {graph.labels.at((places < 0).argmax())!r}, which the nodes lack")
    if np.array_equal(places, np.arange(listed.n)):
        return replace(graph, labels=listed, only_endpoints=False)
    ends = places.astype(np.int32)[np.column_stack(graph.rows.edges())].ravel()
    spread_out = Contents(Rows.from_edges(listed.n, ends, graph.rows.loops), listed)
    if listed.n > graph.labels.n:
        if graph.weights is not None or graph.columns:
            warn("the graph's own weights and columns are dropped, since it has none for the nodes that are added")
        return spread_out
    order = np.argsort(places)
    weights = None if graph.weights is None else frozen(graph.weights[order])
    return replace(spread_out, weights=weights, columns={name: frozen(c[order]) for name, c in graph.columns.items()})


def add(graph: Contents, nodes: Any) -> Contents:
    if isinstance(nodes, str | bytes | os.PathLike):
        nodes = _read_file(Path(os.fsdecode(nodes)).expanduser(), graph)
    frame = _as_frame(nodes)
    if frame is None:
        if not isinstance(nodes, Iterable):
            raise TypeError(f"nodes must be labels, a table with a row for each vertex, or a path, not {nodes!r}")
        unordered = isinstance(nodes, Set) and not hasattr(nodes, "mapping") and not isinstance(nodes, Mapping)
        labels = (
            sorted(nodes, key=lambda v: (type(v).__name__, v if isinstance(v, int | str) else repr(v)))
            if unordered
            else list(nodes)
        )
        return spread(graph, Labels.checked(len(labels), labels))
    name, listed = _label_column(frame, graph)
    last = listed.at(listed.n - 1) if listed.n else None
    if _plain(last) in ("total", "totals", "grandtotal", "sum") and graph.labels.find(last) < 0:
        warn(f"the last row of the nodes, {last!r}, is read as a vertex; if it adds up the others, remove it")
    columns = {c: frozen(np.array(frame.iloc[:, i])) for i, c in enumerate(frame.columns.tolist()) if c != name}
    return replace(spread(replace(graph, columns={}), listed), columns=columns)


def _as_frame(nodes: Any) -> Any:
    """A pandas DataFrame, or None if the nodes are just labels."""
    records = isinstance(nodes, list) and nodes and isinstance(nodes[0], Mapping)
    columns = isinstance(nodes, dict) and any(_plain(key) in _ID_NAMES and np.ndim(nodes[key]) == 1 for key in nodes)
    if not (records or columns or tables.is_frame(nodes) or is_from(nodes, "pandas", "Series")):
        return None
    import pandas as pd

    if is_from(nodes, "pandas", "Series"):
        return nodes.to_frame()
    nodes = pd.DataFrame(nodes) if records or columns else tables.collected(nodes)
    if is_from(nodes, "pandas"):
        return nodes
    table = tables.table_of(nodes)
    return pd.DataFrame({name: table.column(i, None) for i, name in enumerate(table.names or [])})


def _plain(name: Any) -> str:
    return re.sub(r"[\W_]", "", str(name).lower())


def _label_column(frame: Any, graph: Contents) -> tuple[Any, Labels]:
    """The name of the likeliest column that holds all the graph's labels, or None for the index, and those labels."""
    names = frame.columns.tolist()
    known = sorted((c for c in names if _plain(c) in _ID_NAMES), key=lambda c: _ID_NAMES.index(_plain(c)))
    index = (
        [None]
        if frame.index.name is not None or not frame.index.equals(type(frame)(index=range(len(frame))).index)
        else []
    )
    ids = [c for c in known if _plain(c).endswith("id")]
    others = [c for c in names if len(names) == 1 or re.search(r"([\W_](?i:id)|[a-z]I[dD])$|^Unnamed: 0$", str(c))]
    candidates = ids or (index + known if frame.index.name is not None else known + index) + others
    faults = []
    for name in candidates:
        try:
            values = np.asarray(frame.index if name is None else frame[name])
            listed = Labels.checked(len(frame), endpoints.as_integers(values))
            if len(lacking := np.flatnonzero(_places(graph, listed) < 0)) == 0:
                return name, listed
            faults.append(f"{graph.labels.at(lacking[0])!r} is a vertex of the graph, and is lacking")
        except ValueError as error:
            faults.append(str(error))
    if not candidates:
        raise ValueError(
            f'which of the columns {names[:20]} of the nodes holds the labels? Name it "id", or make it the index'
        )
    raise ValueError(
        f"in the {'index' if candidates[0] is None else f'column {candidates[0]!r}'} of the nodes, {faults[0]}"
    )


def decoded(data: bytes, encoding: str | None = None) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16")
    try:
        return data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        warn("the file is not UTF-8, and is read as Windows-1252")
        return data.decode("cp1252")


def _read_file(path: Path, graph: Contents) -> Any:
    import pandas as pd

    ending = path.suffix.lower()
    readers = {".parquet": pd.read_parquet, ".feather": pd.read_feather, ".xlsx": pd.read_excel, ".json": pd.read_json}
    if ending in readers:
        return readers[ending](path)
    if ending in (".gz", ".bz2", ".xz", ".zst", ".zip"):
        return pd.read_csv(path, sep="\t" if ".tsv" in path.suffixes else ",", keep_default_na=False, na_values=[""])
    text = decoded(path.read_bytes()).lstrip("\r\n")
    header = re.split("[\r\n]", text, maxsplit=1)[0]
    delimiter = next((c for c in "\t;,|" if c in header), " " if _plain(header.split(" ")[0]) in _ID_NAMES else "\t")
    rows = [
        [cell.strip() for cell in row]
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    ]
    rows = [row for row in rows if any(row)]
    if rows and len(rows[0]) == 1 and _plain(rows[0][0]) not in _ID_NAMES and not _plain(rows[0][0]).endswith("id"):
        rows.insert(0, ["id"])
    for number, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ValueError(f"{path}: row {number + 1} has {len(row)} fields, and the header {len(rows[0])}")
    names = [name or f"Unnamed: {i}" for i, name in enumerate(rows[0] if rows else ["id"])]
    text_labels = graph.labels.array.dtype == object
    columns = {
        name: _typed([row[i] for row in rows[1:]], text_labels and _plain(name) in _ID_NAMES, delimiter)
        for i, name in enumerate(names)
    }
    return pd.DataFrame(columns)


def _typed(cells: list[str], keep_text: bool, delimiter: str) -> list[Any]:
    """Cells as integers or floats if they all are, and if none would lose a leading zero."""
    filled = [cell for cell in cells if cell]
    if not keep_text and all(re.fullmatch(r"0|-?[1-9]\d*", cell) for cell in filled):
        return [int(cell) if cell else None for cell in cells]
    point = "[.,]" if delimiter == ";" else r"\."
    if not keep_text and all(
        re.fullmatch(rf"[-+]?(0|[1-9]\d*)?({point}\d+)?(?<=\d)([eE][-+]?\d+)?", cell) for cell in filled
    ):
        return [float(cell.replace(",", ".")) if cell else None for cell in cells]
    return [cell or None for cell in cells]
