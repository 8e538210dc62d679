"""A table in memory as a graph: a row for each pair, perhaps with scores, unless the rules find a matrix."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._labels import Labels, as_array, is_missing, plain
from .._optional import load
from .._reading import Reading, extended
from . import endpoints, matrices, rules, tables
from .request import Request
from .rules import Roles
from .tables import Table
from .thresholds import Thresholds


def as_matrix(table: Table, request: Request) -> Contents | None:
    """The graph of a table that is plainly an adjacency matrix."""
    try:
        roles = rules.choose(table, Request())
    except ValueError:  # it is not even a table of edges
        return None
    return _read_matrix(table, roles, request) if roles.matrix else None


def _read_matrix(table: Table, roles: Roles, request: Request) -> Contents:
    cells = table.cells(roles.matrix["RowLabels"] or roles.matrix["RowNumbers"])
    across = None if table.names is None else table.names[table.width - cells.shape[1] :]
    down = as_array(table.column(0)) if roles.matrix["RowLabels"] else across
    labels = Labels(table.height) if down is None else Labels.checked(table.height, down)
    cells = cells if across is None else matrices.in_row_order(cells, labels, across)
    return replace(matrices.read_dense(cells, labels, request), reading=roles.reading)


def read(table: Table, request: Request) -> Contents:
    roles = rules.choose(table, request)
    if roles.matrix:
        return _read_matrix(table, roles, request)
    ends, labels = endpoints.from_columns(_labels(table, roles.source), _labels(table, roles.target))
    merged = _merged_label(table, roles, ends, labels)
    if not request.trust_labels and merged is False:
        endpoints.doubt_labels(labels, request)
    roles.settle(request, _facts(roles, ends, labels.n, table.width) | {"merged": merged})
    reading = extended(roles.reading, labels="text" if labels.array.dtype == object else None)
    scores = None
    if request.thresholds is not None:
        ends, first_scores, left_out = _past_thresholds(table, roles, ends.reshape(-1, 2), labels, request)
        scores = request.thresholds.scores(ends, first_scores)
        reading = replace(reading, _left_out=left_out)
    elif request.loop_rule == "ignore":
        reading = replace(reading, _left_out={"loop": int(np.count_nonzero(ends[::2] == ends[1::2]))})
    graph = Contents.from_edges(ends, labels, request.loop_rule, only_endpoints=True)
    return replace(graph, scores=scores, reading=completed(reading, graph, table.height, request.thresholds))


def completed(reading: Reading, graph: Contents, rows: int, thresholds: Thresholds | None) -> Reading:
    """The reading of a table of pairs, with its thresholds, and with the rows that have repeated others."""
    if thresholds is not None:
        notes = [f"{n}, where {thresholds.describe()}" if n.startswith("Endpoints") else n for n in reading._notes]
        reading = extended(replace(reading, _notes=tuple(notes)), **thresholds.options())
    edges = graph.rows.m + graph.rows.loop_count
    return replace(reading, _left_out={**reading._left_out, "repeat": rows - sum(reading._left_out.values()) - edges})


def _labels(table: Table, columns: list[int]) -> Any:
    if len(columns) == 1:
        return table.native(columns[0], None)
    parts = [endpoints.as_integers(table.column(i)) for i in columns]
    for i, part in zip(columns, parts, strict=True):
        if part.dtype.kind not in "iu" and (missing := np.flatnonzero(list(map(is_missing, part)))).size:
            raise ValueError(f"an endpoint of edge {missing[0]} is missing in the column {table.name(i)!r}")
    return tables.as_tuples(parts)


def _facts(roles: Roles, ends: NDArray[np.int32], n: int, width: int) -> dict[str, Any]:
    """What the pending doubts need to know of the whole table."""
    if not roles.pending:
        return {}
    sources, targets = ends[::2], ends[1::2]
    rows, loops = len(sources), int(np.count_nonzero(sources == targets))
    facts = {"square": rows == width, "all pairs": rows == n * n and loops == n, "only loops": 1 < rows == loops}
    if roles.depends_on("disjoint"):
        is_source = np.zeros(n, bool)
        is_source[sources] = True
        facts["disjoint"] = not is_source[targets].any()
    return facts


def _merged_label(table: Table, roles: Roles, ends: NDArray[np.int32], labels: Labels) -> str | bool:
    """A label that stands beside two values of a qualifier, such as two families, or else False."""
    for columns in roles.qualifiers:
        values = load("pandas").factorize(np.column_stack([table.column(i) for i in columns]).ravel())[0]
        last = np.empty(labels.n, values.dtype)
        last[ends] = values
        if len(differing := np.flatnonzero(last[ends] != values)):
            return str(labels.at(ends[differing[0]]))
    return False


def _past_thresholds(
    table: Table, roles: Roles, ends: NDArray[np.int32], labels: Labels, request: Request
) -> tuple[NDArray[np.int32], NDArray[Any], dict[str, int]]:
    """The endpoints and the first scores of the rows that pass, and the numbers of the others by reason."""
    thresholds = request.thresholds
    assert thresholds is not None
    passing, unscored = np.ones(len(ends), bool), np.zeros(len(ends), bool)
    for score in roles.scores:
        cells = table.column(score["Position"])
        numbers = cells if cells.dtype.kind in "biuf" else _numbers(cells)
        faulty = np.flatnonzero(numbers != numbers)
        if thresholds.missing == "ignore":
            unscored[faulty] = True
            faulty = faulty[[not _is_blank(cell) for cell in cells[faulty]]] if numbers is not cells else faulty[:0]
        if len(faulty):
            cell = plain(cells[faulty[0]])
            shown = [
                score["Title"],
                *(str(labels.at(v)) for v in ends[faulty[0]]),
                "" if is_missing(cell) else str(cell),
            ]
            rules.ask("score", request, Labels=shown)
        if score is roles.scores[0]:
            first_scores = numbers
        passing &= thresholds.tests[score["Test"]].passes(numbers, thresholds.absolute)
    with_self = (ends[:, 0] == ends[:, 1]) & (request.loop_rule == "ignore")
    left_out = {"threshold": ~passing & ~unscored & ~with_self, "missing": unscored & ~with_self, "loop": with_self}
    counts = {reason: int(np.count_nonzero(rows)) for reason, rows in left_out.items()}
    return ends[passing].ravel(), first_scores[passing], counts


def _is_blank(cell: Any) -> bool:
    return is_missing(cell) or str(cell).strip().lower() in ("", ".", "na", "n/a", "#n/a", "nan", "none", "null")


def _numbers(cells: NDArray[Any]) -> NDArray[Any]:
    """Objects as floats. If all that are there are float32 they stay so, and the threshold is rounded like them."""
    is_single = all(type(cell) is np.float32 or is_missing(cell) for cell in cells)
    return np.fromiter(map(_number, cells), np.float32 if is_single else float, len(cells))


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return np.nan
