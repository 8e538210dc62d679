"""The arguments of `Dynamic.update`: read as labels, and then put in the library's numbers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _weights
from .._contents import Contents
from .._labels import Labels, as_array, listed, plain
from .._numbering import Renumbering
from .._optional import is_from
from . import built, opening, rules, tables
from .request import Request


@dataclass(frozen=True)
class Edges:
    """Some edges, with the vertices that came with them."""

    labels: list[Any]
    ends: NDArray[Any]  # places in labels, two for each edge
    from_file: bool = False

    @classmethod
    def of_graph(cls, graph: Contents, source: Any) -> "Edges":
        return cls(graph.labels.array.tolist(), np.column_stack(graph.rows.edges()).ravel(), opening.accepts(source))

    @classmethod
    def of_plain_pairs(cls, data: Any) -> "Edges | None":
        """The edges of the two usual forms, which can be read in one way only, without building a graph of them."""
        if data is None:
            ends = []
        elif type(data) is np.ndarray and data.dtype.kind == "i" and data.shape[1:] == (2,) and len(data) > 2:
            ends = data.ravel().tolist()
        elif type(data) is list and all(type(pair) is tuple and len(pair) == 2 for pair in data):
            ends = [label for pair in data for label in pair]
            if set(map(type, ends)) not in ({int}, {str}):
                return None
        else:
            return None
        return cls(ends, np.arange(len(ends)))

    def labels_for(self, known: Mapping[Any, int]) -> list[Any]:
        """The labels. Whether a file's 7 is read as a number depends on its other lines, so it may stand for "7"."""
        if not self.from_file:
            return self.labels
        others = map(_other_spelling, self.labels)
        pairs = zip(self.labels, others, strict=True)
        return [other if label not in known and other in known else label for label, other in pairs]


def _other_spelling(label: Any) -> Any:
    if isinstance(label, str) and built.INTEGER.fullmatch(label):
        return int(label)
    return str(label) if isinstance(label, int) else label


def read_labels(nodes: Any, what: str) -> list[Any]:
    if nodes is None:
        return []
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise TypeError(f"{what} must be a collection of labels, not {nodes!r}; put a single label in a list")
    if tables.is_frame(nodes) or opening.accepts(nodes):
        raise TypeError(f"{what} must be a collection of labels, not a table or a file; pass the column that has them")
    # A set's order changes between processes, and the answer follows the order of the vertices.
    items = sorted(nodes, key=repr) if isinstance(nodes, set | frozenset) else listed(nodes)
    if isinstance(items, np.ndarray) and (items.ndim != 1 or items.dtype == bool):
        raise TypeError(f"{what} must hold labels, and not be an array of {items.dtype} with the shape {items.shape}")
    try:
        labels: list[Any] = as_array(items).tolist()
        set(labels)
    except (TypeError, ValueError) as error:
        raise type(error)(f"in {what}, {error}") from None
    return labels


def read_weights(weight: Any) -> tuple[list[Any], NDArray[Any]]:
    """The labels that get new weights, and those."""
    if weight is None:
        return [], np.empty(0, np.int64)
    if is_from(weight, "networkx", "DiDegreeView", "NodeDataView"):
        weight = dict(weight)
    if not (isinstance(weight, Mapping) or is_from(weight, "pandas", "Series")):
        raise TypeError(f"weight must be a mapping or a Series from labels to weights, not {type(weight).__name__}")
    labels = [plain(label) for label in weight.keys()]  # noqa: SIM118, since a Series iterates over its values
    if not labels:
        return read_weights(None)
    return labels, _weights.by_position(weight, Labels(len(labels), np.fromiter(labels, object, len(labels))))


@dataclass(frozen=True)
class Update:
    remove_edges: Edges
    remove_nodes: list[Any]
    add_nodes: list[Any]
    add_edges: Edges
    reweighed: list[Any]
    weights: NDArray[Any]
    missing: str | None

    def in_numbers(self, plan: Renumbering, needs_weights: bool) -> dict[str, NDArray[Any]]:
        """The library's arrays, less the empty ones. It fills the plan."""
        known = plan.numbering.numbers
        removed = [label for label in self.remove_nodes if label in known or self.missing != "ignore"]
        arrays = {"remove_edges": self._edges_to_remove(known), "remove_vertices": _int32(plan.remove(removed))}
        plan.add(self.add_nodes)
        stated = len(plan.added)
        arrays["add_edges"] = _int32(plan.add(self.add_edges.labels_for(known)))[self.add_edges.ends]
        _check_newcomers(list(plan.added)[stated:], plan)
        arrays["add_vertices"] = _int32(list(plan.added.values()))
        reweighed = [plan.find(label) for label in self.reweighed]
        if None in reweighed:
            label = self.reweighed[reweighed.index(None)]
            raise ValueError(f"there is a weight for {label!r}, which is not a vertex of the graph")
        weighed = set(reweighed)
        for label, number in plan.added.items():
            if needs_weights and number not in weighed:
                raise ValueError(f"there is no weight for the new vertex {label!r}; give it one with weight=")
        arrays |= {"reweigh": _int32(reweighed), "weights": self.weights.astype(np.float64)}
        return {name: array for name, array in arrays.items() if len(array)}

    def _edges_to_remove(self, known: Mapping[Any, int]) -> NDArray[np.int32]:
        labels, ends = self.remove_edges.labels_for(known), self.remove_edges.ends
        numbers: NDArray[np.int32] = _int32([known.get(label, -1) for label in labels])[ends]
        if len(numbers) and numbers.min() < 0 and self.missing != "ignore":
            u, v = ends.reshape(-1, 2)[numbers.argmin() // 2]
            raise ValueError(f"there is no edge ({labels[u]!r}, {labels[v]!r}) to remove")
        return numbers


def _check_newcomers(labels: list[Any], plan: Renumbering) -> None:
    """Show the check a new label beside the vertex that is spelled like it, if there is one."""
    for label in labels:
        if (other := _other_spelling(label)) is not label and plan.find(other) is not None:
            rules.ask(Request(), Known={"Labels": [str(label)] * 2, "Otherwise": "name it in add_nodes if it is new"})
            return


def _int32(numbers: list[Any]) -> NDArray[np.int32]:
    return np.array(numbers, np.int32)
