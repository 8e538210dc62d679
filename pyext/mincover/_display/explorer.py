"""The explorer widget. Python holds the state and sends a scene; explorer.js draws it and sends back actions."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
import traitlets
from numpy.typing import NDArray

from .._graph import contents_of, graph_of
from .._neighborhood import Neighborhood, Swap
from .._steps import Reduction, reduce
from . import view

_PATIENCE = 3.0  # seconds for one search, so that the page stays responsive
_MOST_EDGES = 900
_RULES = {
    "degree_0": "A vertex with no edge stays out of the cover.",
    "degree_1": "A vertex with one neighbour stays out, and the neighbour goes in.",
    "triangle": "A vertex with two adjacent neighbours stays out, and both go in.",
    "fold": "A vertex with two other neighbours is merged with them: the cover takes either it or both.",
    "neighborhood": "A vertex as heavy as all its neighbours stays out, and they go in.",
    "simplicial": "A vertex whose neighbours are all adjacent stays out, and they go in.",
    "domination": "A vertex that is adjacent to a neighbour's every other neighbour goes in.",
    "unconfined": "A vertex goes in if leaving it out starts a chain of choices that a swap can undo.",
    "twin": "Two vertices with the same three neighbours are settled together.",
    "funnel": "If all but one of a vertex's neighbours are adjacent, the cover takes either it or that one.",
    "lp": "Vertices that outnumber their neighbours stay out, and the neighbours go in.",
}


class Explorer(anywidget.AnyWidget):
    """See `mincover.explore`."""

    _esm = Path(__file__).with_name("explorer.js").read_text("utf-8")
    _css = Path(__file__).with_name("explorer.css").read_text("utf-8")

    k = traitlets.Int(5, min=1).tag(sync=True)
    scene = traitlets.Dict().tag(sync=True)

    def __init__(self, graph: Any, cover: Iterable[Any] | None, k: int, max_nodes: int) -> None:
        super().__init__(k=k)
        contents = contents_of(graph)
        self._graph, self._rows, self._labels, self._most = (
            graph_of(contents),
            contents.rows,
            contents.labels,
            max_nodes,
        )
        self.neighborhood = Neighborhood(self._graph, cover)
        if cover is None:
            self._start_with_room()
        self.swap: Swap | None = None
        self.selected: Any = None
        self._stages: list[tuple[str, Reduction]] = []  # empty unless the reductions are on show
        self._shown: NDArray[Any] = np.empty(0, np.int64)
        self._focus(np.flatnonzero(self.neighborhood._mask)[:1].tolist() or [0])
        self._draw("Find a swap, or click a vertex.")
        self.on_msg(lambda _widget, content, _buffers: self.act(content))

    def _start_with_room(self) -> None:
        """If the first cover has no swap to find, start from a minimal cover that keeps the hubs out."""
        if self._graph.n > self._most or self.neighborhood.find(min(self.k, 5)) is not None:
            return
        outside = np.zeros(self._graph.n, bool)
        for v in np.argsort(-np.diff(self._rows.indptr), kind="stable").tolist():
            near = self._rows.neighbours(v)
            outside[v] = v not in near and not outside[near].any()
        self.neighborhood = Neighborhood(self._graph, self._labels.take(np.flatnonzero(~outside)))

    @property
    def cover(self) -> NDArray[Any]:
        """The labels of the current cover."""
        return self.neighborhood.cover

    @property
    def reduction(self) -> Reduction | None:
        """The reduction on show, or None."""
        return self._stages[-1][1] if self._stages else None

    def __repr__(self) -> str:
        return f"Explorer({self.scene.get('summary')}; run the cell to use it)"

    def act(self, request: dict[str, Any]) -> None:
        """Do what a button or a click asks."""
        self.k = request.get("k", self.k)
        actions = {
            "find": self._find,
            "apply": self._apply,
            "undo": self._undo,
            "select": lambda: self._select(request["vertex"]),
            "swaps": self._show_swaps,
            "rules": self._show_rules,
            "next": self._next_rule,
            "back": self._previous_rule,
        }
        try:
            message = actions[request["action"]]()
        except (
            ValueError,
            TypeError,
            IndexError,
            TimeoutError,
        ) as error:  # the cover may have been changed from Python
            message = f"{str(error).capitalize()}."
        self._draw(message)

    def _focus(self, centre: list[int]) -> None:
        shown = view.surroundings(self._rows, centre, self._most)
        if not np.array_equal(shown, self._shown) or not len(shown):
            self._shown, self._edges = shown, view.edges_among(self._rows, shown)
            self._points = view.layout(len(shown), self._edges)

    def _offer(self, swap: Swap) -> None:
        self.swap = swap
        self._focus(self._labels.positions(swap.remove + swap.add, "the swap").tolist())

    def _find(self) -> str:
        self.swap, swap = None, self.neighborhood.find(self.k, time_limit=_PATIENCE)
        if swap is None:
            return f"No swap of up to {self.k} vertices helps: the cover is {self.k}-optimal."
        self._offer(swap)
        return f"A {swap.k}-swap: {len(swap.remove)} would leave the cover and {len(swap.add)} enter."

    def _apply(self) -> str:
        swap, self.swap = self.swap, None
        if swap is None:
            return "Find a swap first."
        self.neighborhood.apply(swap)
        return f"Applied a {swap.k}-swap."

    def _undo(self) -> str:
        self._offer(swap := self.neighborhood.undo())
        return f"Undid a {swap.k}-swap."

    def _select(self, v: int) -> str:
        self.selected = self._labels.at(v)
        about = f"{self.selected}: degree {len(self._rows.neighbours(v))}"
        if self._stages:
            return f"{about} in the input, {'still in the kernel' if v in self._stages[-1][1]._origins else 'removed'}."
        if self.neighborhood._mask[v]:
            return f"{about}, in the cover, loss {self.neighborhood._losses()[v]} (edges that only it covers)."
        return f"{about}, outside the cover, gain 0 (all its edges are covered)."

    def _show_swaps(self) -> str:
        self._stages = []
        return "Find a swap, or click a vertex."

    def _show_rules(self) -> str:
        self._stages = [("", reduce(self._graph, []))]
        return "Each step switches on the next rule that removes something, beside those before it."

    def _later_rules(self) -> list[str]:
        last, reduction = self._stages[-1]
        rules = [row[0] for row in reduction._rows[1:]]
        return rules[rules.index(last) + 1 if last else 0 :] if reduction.graph.n else []

    def _next_rule(self) -> str:
        before = self._stages[-1][1]
        rules = [row[0] for row in before._rows[1:]]
        for rule in self._later_rules():
            after = reduce(self._graph, rules[: rules.index(rule) + 1])
            if after.graph.n < before.graph.n or rule == rules[-1]:
                self._stages.append((rule, after))
                gone = np.setdiff1d(before._origins, after._origins)
                self._focus(gone[:1].tolist() or self._shown[:1].tolist())
                meaning = _RULES.get(rule, "")
                if not after.graph.n:
                    outcome = f"nothing is left: a minimum cover has {after.offset:,} vertices"
                    return f"{meaning} With the rule {rule}, {outcome}."
                return f"{meaning} With the rule {rule}, {before.graph.n - after.graph.n:,} more vertices go."
        return "No rule is left."

    def _previous_rule(self) -> str:
        return f"Switched off the rule {self._stages.pop()[0]}."

    def _roles(self) -> tuple[NDArray[Any], NDArray[Any], str]:
        """The role of each shown vertex, the edges to draw, and a summary."""
        shown, g = self._shown, self._graph
        if self.reduction is None:
            roles = np.where(self.neighborhood._mask[shown], "cover", "outside")
            if self.swap is not None:
                roles[np.isin(shown, self._labels.search(self.swap.remove))] = "leave"
                roles[np.isin(shown, self._labels.search(self.swap.add))] = "enter"
            return roles, self._edges, f"cover {self.neighborhood.size:,} of {g.n:,}"
        kernel, origins = self.reduction.graph, self.reduction._origins
        earlier = self._stages[max(len(self._stages) - 2, 0)][1]._origins
        roles = np.where(np.isin(shown, origins), "kernel", np.where(np.isin(shown, earlier), "removed", "gone"))
        visible = np.flatnonzero(np.isin(origins, shown))
        edges = np.searchsorted(shown, origins[visible])[view.edges_among(contents_of(kernel).rows, visible)]
        # Removed vertices keep their edges of the input, which show why a rule applied.
        edges = np.concatenate([edges, self._edges[(roles != "kernel")[self._edges].any(axis=1)]])
        return roles, edges, f"kernel {kernel.n:,} of {g.n:,}, offset {self.reduction.offset:,}"

    def _draw(self, message: str) -> None:
        roles, edges, summary = self._roles()
        moving = np.isin(roles, ["leave", "enter", "removed"])[edges].sum(axis=1)
        moving -= (roles == "gone")[edges].any(axis=1)
        if len(edges) > _MOST_EDGES:
            message += f" Only {_MOST_EDGES} of the {len(edges):,} edges among these vertices are drawn."
        edges = edges[np.argsort(-moving, kind="stable")[:_MOST_EDGES]]
        labels = self._labels.take(self._shown).tolist()
        rows = zip(self._shown.tolist(), labels, self._points.round(4).tolist(), roles.tolist(), strict=True)
        self.scene = {
            "serial": self.scene.get("serial", 0) + 1,
            "mode": "rules" if self._stages else "swaps",
            "nodes": [
                {"id": v, "label": str(label), "x": x, "y": y, "role": role, "selected": label == self.selected}
                for v, label, (x, y), role in rows
            ],
            "edges": edges.tolist(),
            "summary": summary + ("" if len(labels) == self._graph.n else f" ({len(labels)} shown)"),
            "message": message,
            "can": {
                "find": True,
                "apply": self.swap is not None,
                "undo": bool(self.neighborhood._moves),
                "next": bool(self._stages and self._later_rules()),
                "back": len(self._stages) > 1,
            },
        }
