"""An answer that is kept while its graph changes."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, SupportsFloat

import numpy as np

from . import _pickles, _weights
from ._contents import Contents
from ._display import cards
from ._graph import Graph, contents_of, graph_of
from ._inputs import subsets, updates
from ._inputs.weights import resolve
from ._labels import Labels
from ._native.handle import Handle
from ._numbering import Numbering, Renumbering
from ._result import TITLES, Result, relative_gap
from ._solve import common_settings, real
from ._types import Array, GraphData, Label, Missing, OwnLabel, Vertices, Weights


@dataclass(frozen=True)
class Change:
    """How the answer of a `Dynamic` has moved. Its length is the number of moves, so it is false if there were none.

    Attributes:
        entered: The labels that the answer now holds, and did not before.
        left: The labels that it held and no longer does, those of removed vertices too.
    """

    __module__ = "mincover"  # pickles name the public place

    entered: list[OwnLabel]
    left: list[OwnLabel]

    def __len__(self) -> int:
        return len(self.entered) + len(self.left)


@dataclass(frozen=True)
class _Pending:
    """Work that the library has been given, and whose outcome this side has not yet taken over."""

    plan: Renumbering
    updates_before: int
    weights: str | None  # the kind of weights, if it applies


class Dynamic:
    """A graph that changes, with a cover or an independent set that is repaired near each change.

    It solves a copy of the graph once. After that the answer is always valid and `bound` always true, and an update
    takes a time that follows the number of changes. It supports `len`, `in` and iteration over the answer's labels.

    It can be pickled, and goes on exactly as the original would. Threads may share it. The child of a fork must be
    sent a pickle, since the one that it inherits belongs to the parent.

    Args:
        graph: A `Graph`, or anything that makes one. It is never changed.
        problem: "cover" or "independent-set".
        weight: As for `solve`. With weights, each new vertex needs one too.
        initial: A valid answer to start from. It is left only where that gains.
        seed: With the same updates it gives the same answers, unless the clock or Ctrl-C ends a search.
        time_limit: The seconds for the first solve, as for `solve`.
        threads: For the first solve and for `improve`. An update runs on one.

    Raises:
        ValueError: The input has a fault, as for `solve`.

    Examples:
        >>> live = Dynamic([("ann", "bo"), ("bo", "cy")])
        >>> list(live)
        ['bo']
        >>> live.update(add_edges=[("cy", "dee"), ("cy", "eve")], remove_nodes=["ann"])
        Change(entered=['cy'], left=['bo'])
        >>> live.size, live.bound, "cy" in live
        (1, 1, True)
    """

    __module__ = "mincover"

    def __init__(
        self,
        graph: Graph | GraphData,
        problem: str = "cover",
        weight: Weights | None = None,
        initial: Vertices | None = None,
        seed: int = 0,
        *,
        time_limit: float | None = None,
        threads: int | None = None,
    ) -> None:
        options = common_settings(problem, time_limit, seed, threads)
        g = contents_of(graph)
        weights = resolve(g, weight, graph, for_cover=problem == "cover")
        options["weights"] = _weights.for_library(weights)
        if initial is not None:
            options["initial"] = g.labels.positions(subsets.labels_of(initial, g.labels), "initial")
        handle = Handle("dynamic", g.rows.handle, options=options).finish(g.labels.at)
        handle.drop_sources()
        self._begin(handle, Numbering(g.labels.array.tolist()), None if weights is None else weights.dtype.kind)

    def _begin(self, handle: Handle, numbering: Numbering, weights: str | None) -> None:
        self._handle, self._numbering = handle, numbering
        self._weights = weights  # their kind: "i" for integers, "f" for floats, or None where vertices are counted
        self._lock = threading.RLock()
        self._pending: _Pending | None = None
        self._standing = Handle("dynamic_standing", handle).finish().fields()

    def _own_lock(self) -> "threading.RLock":
        """The lock, unless this is the child of a fork, where it may be held for ever."""
        self._handle.require_usable("this Dynamic was made", "; send a pickle")
        return self._lock

    def _catch_up(self) -> None:
        """Bring the labels and the standing to where the library has them. All use under the lock begins here.

        Ctrl-C can strike between any two steps of an update. So this side changes only in `_take_over`, which can be
        repeated.
        """
        if self._pending is not None:
            self._handle.stop()
            self._take_over(self._pending, Handle("dynamic_standing", self._handle).finish().fields())

    def _take_over(self, pending: _Pending, standing: dict[str, Any]) -> None:
        if standing["updates"] > pending.updates_before:
            pending.plan.commit()
            self._weights = pending.weights
        self._standing = standing
        self._pending = None

    def _change(self, function: str, options: dict[str, Any], plan: Renumbering, weights: str | None) -> Change:
        pending = self._pending = _Pending(plan, self._standing["updates"], weights)
        done = Handle(function, self._handle, options=options).finish(lambda number: plan.labels_of([number])[0])
        entered, left = (plan.labels_of(done.array(name, np.int32).tolist()) for name in ("entered", "left"))
        self._take_over(pending, done.fields())
        return Change(entered, left)

    def update(
        self,
        add_edges: Graph | GraphData | None = None,
        remove_edges: Graph | GraphData | None = None,
        add_nodes: Iterable[Label] | None = None,
        remove_nodes: Iterable[Label] | None = None,
        weight: Mapping[OwnLabel, SupportsFloat] | Array | None = None,
        time_limit: float | None = None,
        *,
        missing: Missing | None = None,
    ) -> Change:
        """Change the graph, and repair the answer. Of equally good answers it seeks the one that moves fewest.

        Removals go first. An update applies whole or not at all: an error changes nothing, and after Ctrl-C
        `updates` tells which it was.

        Args:
            add_edges: In any form that `Graph` takes. A new label is a new vertex, and an edge that exists is ignored.
            remove_edges: Likewise. Their endpoints stay.
            add_nodes: Labels. One that is a vertex already is ignored.
            remove_nodes: Labels. Their edges go with them.
            weight: A mapping or a Series from labels to new weights. If there were none, all others weigh 1.
            time_limit: Seconds, within which the search widens until it stops improving. With None its effort
                follows the number of changes.
            missing: With `"ignore"`, removing what is not there does nothing, so that a batch can be replayed. A row
                that lacks an endpoint is then skipped, as for `Graph`.

        Returns:
            The labels that have entered the answer, and those that have left it.

        Raises:
            ValueError: Something to remove is not there, or a weight is missing, not finite, or for no vertex.
            MemoryError: The changed graph would not fit in the memory at hand.
        """
        asked = updates.Update(
            _edges(remove_edges, missing),
            updates.read_labels(remove_nodes, "remove_nodes"),
            updates.read_labels(add_nodes, "add_nodes"),
            _edges(add_edges, missing),
            *updates.read_weights(weight),
            missing,
        )
        limit = {"time_limit": real("time_limit", time_limit), "missing": missing}
        with self._own_lock():
            self._catch_up()
            plan = Renumbering(self._numbering)
            arrays = asked.in_numbers(plan, needs_weights=self._weights is not None)
            keeps_kind = not asked.reweighed or self._weights == "f"
            kind = self._weights if keeps_kind else asked.weights.dtype.kind
            return self._change("dynamic_update", arrays | limit, plan, kind)

    def improve(self, time_limit: float | None = None) -> Change:
        """Search the whole graph from the present answer, and renew the bound. The answer moves only where that gains.

        After Ctrl-C it holds the best that was found.

        Args:
            time_limit: As for `solve`.

        Returns:
            The labels that have entered the answer, and those that have left it.
        """
        options = {"time_limit": real("time_limit", time_limit)}
        with self._own_lock():
            self._catch_up()
            return self._change("dynamic_improve", options, Renumbering(self._numbering), self._weights)

    def _snapshot(self) -> tuple[Handle, Contents]:
        with self._own_lock():
            self._catch_up()
            handle = Handle("dynamic_snapshot", self._handle).finish()
            handle.drop_sources()
            labels = self._numbering.take(handle.array("ids", np.int64))
            kind = self._weights
        contents = Contents.from_handle(handle, "keep", Labels(len(labels), labels))
        if kind is None:
            return handle, replace(contents, weights=None)
        weights = handle.array("weights", np.float64)
        return handle, replace(contents, weights=weights if kind == "f" else _weights.from_library(weights))

    def graph(self) -> Graph:
        """The graph as it now stands, with any weights. It costs a pass over the graph."""
        return graph_of(self._snapshot()[1])

    def result(self) -> Result:
        """The answer as it now stands, checked against the whole graph. Later updates do not change it."""
        handle, contents = self._snapshot()
        return Result._from_handle(handle, contents, contents.weights)

    def _now(self) -> dict[str, Any]:
        """The standing, with its numbers in the types of the weights."""
        with self._own_lock():
            self._catch_up()
            now, kind = dict(self._standing), self._weights
        now |= {name: int(now[name]) for name in ("size", "n", "m", "updates")}
        if kind == "f":
            now["weight"], now["bound"] = float(now["weight"]), float(now["bound"])
        else:
            now["weight"] = int(float(now["weight"])) + int(now["weight_rest"])
            now["bound"] = now["weight"] if now["optimal"] else int(float(now["bound"]))
        return now

    @property
    def problem(self) -> str:
        """Either "cover" or "independent-set"."""
        return str(self._standing["problem"])

    @property
    def size(self) -> int:
        """The number of vertices in the answer."""
        return int(self._now()["size"])

    @property
    def weight(self) -> int | float:
        """The answer's total weight; without weights, its size."""
        weight: int | float = self._now()["weight"]
        return weight

    @property
    def bound(self) -> int | float:
        """Proven: no cover is lighter, and no independent set heavier. Updates loosen it, and `improve` renews it."""
        bound: int | float = self._now()["bound"]
        return bound

    @property
    def optimal(self) -> bool:
        """Whether the weight meets the bound: exactly for integer weights, and to a relative 1e-9 for others."""
        return bool(self._now()["optimal"])

    @property
    def gap(self) -> float:
        """The distance between weight and bound, relative to the larger."""
        now = self._now()
        return relative_gap(now["weight"], now["bound"])

    @property
    def n(self) -> int:
        """The number of vertices."""
        return int(self._now()["n"])

    @property
    def m(self) -> int:
        """The number of distinct edges between different vertices."""
        return int(self._now()["m"])

    @property
    def updates(self) -> int:
        """The number of updates that have been applied."""
        return int(self._now()["updates"])

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[OwnLabel]:
        return iter(self.result())

    def __contains__(self, label: object) -> bool:
        with self._own_lock():
            self._catch_up()
            number = self._numbering.numbers.get(label)
            return number is not None and self._handle.engine.call("dynamic_has", self._handle.number, number) == 1

    def __getstate__(self) -> dict[str, Any]:
        with self._own_lock():
            self._catch_up()
            saved = Handle("dynamic_save", self._handle).finish()
            return {
                "version": _pickles.VERSION,
                "data": saved.array("data", np.uint8).tobytes(),  # which has a version of its own
                "weights": self._weights,
                **self._numbering.stored(),
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        with _pickles.opening(state, "Dynamic"):
            data, numbering = np.frombuffer(state["data"], np.uint8), Numbering.restored(state)
        handle = Handle("dynamic_load", data, len(data)).finish()
        handle.drop_sources()
        loaded = Handle("dynamic_snapshot", handle).finish()
        with _pickles.opening(state, "Dynamic"):
            numbers, weights = loaded.array("ids", np.int64), loaded.array("weights", np.float64)
            _pickles.require(numbers.tolist() == list(numbering.numbers.values()), "its labels do not fit its vertices")
            fits = {None: weights == 1, "i": weights == np.trunc(weights), "f": True}.get(state["weights"], False)
            _pickles.require(np.all(fits), "its weights are not of the kind that it says")
        self._begin(handle, numbering, state["weights"])

    def __repr__(self) -> str:
        now = self._now()
        weight = "" if self._weights is None else f"weight={now['weight']}, "
        return (
            f"Dynamic({self.problem}, n={now['n']}, m={now['m']}, size={now['size']}, {weight}"
            f"bound={now['bound']}, updates={now['updates']})"
        )

    def _repr_html_(self) -> str:
        now = self._now()
        facts: dict[str, Any] = {f"of {now['n']:,} vertices": now["size"]}
        if self._weights is not None:
            facts["weight"] = now["weight"]
        facts["lower bound" if self.problem == "cover" else "upper bound"] = now["bound"]
        facts |= {
            "gap": f"{relative_gap(now['weight'], now['bound']):.2%}",
            "edges": now["m"],
            "updates": now["updates"],
        }
        tag = "optimal" if now["optimal"] else ""
        return cards.card(f"Dynamic {TITLES[self.problem].lower()}", tag, facts, good=now["optimal"])


def _edges(data: Any, missing: Missing | None) -> updates.Edges:
    if (plain := updates.Edges.of_plain_pairs(data)) is not None:
        return plain
    return updates.Edges.of_graph(contents_of(data if missing is None else Graph(data, missing=missing)), data)
