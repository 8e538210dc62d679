"""What a Graph holds. The rest of the package works on this, and Graph presents it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _weights
from ._labels import Labels
from ._native.handle import Handle
from ._native.rows import Rows
from ._reading import Reading
from ._scores import Scores


@dataclass(frozen=True)
class Contents:
    rows: Rows
    labels: Labels
    weights: NDArray[Any] | None = None
    columns: dict[Any, NDArray[Any]] = field(default_factory=dict)  # of the table of nodes, by position
    only_endpoints: bool = False  # the input had no way to list a vertex that is in no edge
    reading: Reading | None = None
    scores: Scores | None = None
    scores_lost: bool = False  # it may have had some, and was pickled by a release that kept none
    node_lines: tuple[str, NDArray[Any]] | None = None  # the file that the columns are from, and each vertex's line

    @classmethod
    def from_edges(
        cls, ends: NDArray[np.int32], labels: Labels, loops: str, only_endpoints: bool = False
    ) -> "Contents":
        return cls(Rows.from_edges(labels.n, ends, loops), labels, only_endpoints=only_endpoints)

    @classmethod
    def from_handle(cls, handle: Handle, loops: str, labels: Labels | None = None) -> "Contents":
        """The graph of a file or a reduction, with its labels and weights."""
        fields = handle.fields()
        if labels is None:
            labels = Labels(int(fields["n"]), handle.array("ids", np.int64))
        weights = handle.array("weights", np.float64)
        return cls(
            Rows.from_handle(handle, fields, loops), labels, _weights.from_library(weights) if len(weights) else None
        )

    def uncovered(self, cover: NDArray[np.int32], most: int) -> list[tuple[Any, Any]]:
        labels = self.labels.take(self.rows.uncovered(cover, most)).tolist()
        return list(zip(labels[::2], labels[1::2], strict=True))

    def missing_edges(self, members: NDArray[Any]) -> tuple[int, tuple[Any, Any] | None]:
        """The number of pairs among some vertices that have no edge, and one of them."""
        inside = np.zeros(self.labels.n, bool)
        inside[members] = True
        count, example = 0, None
        for v in np.sort(members):
            row = self.rows.neighbours(v)
            lacking = len(members) - 1 - int(np.count_nonzero(inside[row] & (row != v)))
            if lacking and example is None:
                example = self.labels.at(v), self.labels.at(np.setdiff1d(members, np.append(row, v))[0])
            count += lacking
        return count // 2, example

    def to_networkx(self, nx: Any) -> Any:
        graph, labels = nx.Graph(), self.labels.array
        graph.add_nodes_from(labels.tolist())
        if self.weights is not None:
            nx.set_node_attributes(graph, dict(zip(graph, self.weights.tolist(), strict=True)), "weight")
        tails, heads = self.rows.edges()
        graph.add_edges_from(zip(labels[tails].tolist(), labels[heads].tolist(), strict=True))
        return graph
