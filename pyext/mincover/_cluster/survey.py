"""What a Dask DataFrame of edges holds, found without gathering it: its endpoint columns and its vertices."""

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
    """The two columns that the rules for tables choose, their positions, and the roles with their pending doubts."""
    import pandas as pd

    parts, wanted, needed = frame.to_delayed(), [], rules.SAMPLE_ROWS
    for part, count in zip(parts, rows, strict=True):
        if count > 0 and needed > 0:
            wanted.append(later(_head, part))
            needed -= count
    head = pd.concat(tasks.results(tasks.compute(wanted))).head(rules.SAMPLE_ROWS)
    labelled = sum(rows) == head.shape[1] and frames.texts(head.index) <= frames.texts(head.columns)
    if in_index := frames.index_holds_endpoints(head, Request()):
        frame, head = frame.reset_index(), head.reset_index()
    else:
        labelled = labelled or frames.is_cross_table(head)
    if head.shape[1] < 2:
        raise ids.UnreadableError(f"a table of edges needs two columns, and this has {list(head.columns)}")
    try:
        roles = None if labelled else rules.choose(replace(tables.table_of(head), height=sum(rows)), Request())
    except ValueError as error:
        raise ids.UnreadableError(f"{error}. {_ADVICE}") from None
    if roles is None or roles.matrix:
        raise ids.UnreadableError(f"this table looks like a matrix, and not like a row for each edge. {_ADVICE}")
    columns = roles.source + roles.target
    return frame.iloc[:, columns], None if in_index else columns, roles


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
        "all_pairs": facts.rows == n * n and facts.loops == n,
    }


@dataclass(frozen=True)
class Survey:
    edges: Any  # the Dask DataFrame of the two endpoint columns
    columns: list[int] | None  # their positions in the table, unless its index has a part in them
    roles: Roles
    width: int  # of the table
    labels: Any  # a future of the ids, ascending
    n: int
    label_bytes: int
    rows: int
    fingerprints: list[int]
    disjoint: bool  # no id is in both columns
    all_pairs: bool

    @classmethod
    def of(cls, tasks: Tasks, frame: Any, rows: list[int]) -> "Survey":
        edges, columns, roles = endpoint_columns(tasks, frame, rows)
        count_loops = roles.depends_on("all pairs")
        level = tasks.lazily(_facts, edges, lambda number: (number, count_loops))
        while len(level) > 1:
            level = [later(_merge, *level[at : at + _MERGED]) for at in range(0, len(level), _MERGED)]
        labels = later(_labels, level[0])
        labels, summary = tasks.compute([labels, later(_summary, level[0], labels)])
        return cls(edges, columns, roles, len(frame.columns), labels, **tasks.results([summary])[0])

    def voice_doubts(self) -> None:
        """Refuse or warn, if the whole table bears out a doubt about its columns."""
        facts = {"disjoint": self.disjoint, "all pairs": self.all_pairs, "square": self.rows == self.width}
        self.roles.settle(Request(), facts)
