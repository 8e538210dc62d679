"""What a Dask DataFrame of edges holds, found without gathering it: its endpoint columns and its vertices."""

import math
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import NDArray

from .._inputs import frames, rules, tables
from .._inputs.request import Request
from .._inputs.rules import Roles
from . import ids
from .tasks import Tasks, later

_MERGED = 8  # lists of ids in one task
_ADVICE = 'For a graph that stays on the workers, pass just the endpoint columns, named "source" and "target"'


def _head(partition: Any) -> Any:
    return partition.head(rules.SAMPLE_ROWS).copy()


def endpoint_columns(tasks: Tasks, frame: Any, rows: list[int]) -> tuple[Any, list[int] | None, Roles]:
    """The two columns that the rules for tables choose, their positions, and the roles."""
    import pandas as pd

    parts, wanted, needed = frame.to_delayed(), [], rules.SAMPLE_ROWS
    for part, count in zip(parts, rows, strict=True):
        if count > 0 and needed > 0:
            wanted.append(later(_head, part))
            needed -= count
    head = pd.concat(tasks.results(tasks.compute(wanted))).head(rules.SAMPLE_ROWS)
    table, labelled = replace(tables.with_levels(head), height=sum(rows)), frames.is_matrix(head, sum(rows))
    if table.width < 2:
        raise ids.UnreadableError(f"a table of edges needs two columns, and this has {list(head.columns)}")
    try:
        roles = None if labelled else rules.choose(table, Request())
    except ValueError as error:
        raise ids.UnreadableError(f"{error}. {_ADVICE}") from None
    if roles is None or roles.matrix:
        raise ids.UnreadableError(f"this table looks like a matrix, and not like a row for each edge. {_ADVICE}")
    columns = roles.source + roles.target
    if max(columns) < head.shape[1]:
        return frame.iloc[:, columns], columns, roles
    return frame.reset_index().iloc[:, [(i + table.levels) % table.width for i in columns]], None, roles


@dataclass(frozen=True)
class Facts:
    """What is known of some partitions. The lists of ids are ascending."""

    sources: NDArray[Any]
    targets: NDArray[Any]
    loops: int
    rows: int
    fingerprints: list[int]  # by partition

    def __sizeof__(self) -> int:
        return _bytes(self.sources) + _bytes(self.targets)


def _bytes(labels: NDArray[Any]) -> int:
    if labels.dtype != object:
        return labels.nbytes
    sample = labels[:: len(labels) // 1000 + 1]
    return labels.nbytes + sum(label.__sizeof__() + 8 for label in sample) * len(labels) // max(len(sample), 1)


def _facts(partition: Any, number: int, count_loops: bool) -> Facts:
    first, second = ids.read_columns(partition, number)
    loops = int((first.distinct[first.codes] == second.distinct[second.codes]).sum()) if count_loops else 0
    return Facts(first.distinct, second.distinct, loops, len(partition), [ids.fingerprint(first, second)])


def _merge(*parts: Facts) -> Facts:
    return Facts(
        ids.union(*(part.sources for part in parts)),
        ids.union(*(part.targets for part in parts)),
        sum(part.loops for part in parts),
        sum(part.rows for part in parts),
        [fingerprint for part in parts for fingerprint in part.fingerprints],
    )


def _labels(facts: Facts) -> NDArray[Any]:
    return ids.union(facts.sources, facts.targets)


def _summary(facts: Facts, labels: NDArray[Any]) -> dict[str, Any]:
    n = len(labels)
    return {
        "n": n,
        "label_bytes": _bytes(labels),
        "rows": facts.rows,
        "fingerprints": facts.fingerprints,
        "disjoint": len(facts.sources) + len(facts.targets) == n,
        "loops": facts.loops,
    }


@dataclass(frozen=True)
class Survey:
    edges: Any  # the Dask DataFrame of the two endpoint columns
    columns: list[int] | None  # their positions in the table, unless its index has a part in them
    roles: Roles
    labels: Any  # a future of the ids, ascending
    n: int
    label_bytes: int
    rows: int
    fingerprints: list[int]
    disjoint: bool  # no id is in both columns
    loops: int  # counted only if the rows may be all the pairs

    @classmethod
    def of(cls, tasks: Tasks, frame: Any, rows: list[int]) -> "Survey":
        edges, columns, roles = endpoint_columns(tasks, frame, rows)
        count_loops = math.isqrt(sum(rows)) ** 2 == sum(rows)
        level = tasks.lazily(_facts, edges, lambda number: (number, count_loops))
        while len(level) > 1:
            level = [later(_merge, *level[at : at + _MERGED]) for at in range(0, len(level), _MERGED)]
        labels = later(_labels, level[0])
        labels, summary = tasks.compute([labels, later(_summary, level[0], labels)])
        return cls(edges, columns, roles, labels, **tasks.results([summary])[0])

    def check(self, labels: NDArray[Any] | None = None) -> None:
        """Check the reading, with what the whole table has shown, and with its labels if those are at hand."""
        known: dict[str, Any] = {
            "Rows": self.rows,
            "Edges": self.rows,
            "Vertices": self.n,
            "Loops": self.loops,
            "InEdges": self.n,
        }
        is_text = labels is not None and labels.dtype == object
        known |= {"Shared": not self.disjoint, "Labels": rules.spelled(labels) if is_text else None}
        rules.ask(Request(), self.roles, Known=known)
