"""Pictures, by matplotlib."""

from typing import Any

import numpy as np

from . import _view
from ._graph import as_graph
from ._optional import require
from ._result import TITLES, Result

CHOSEN, OTHER = "#2f7ed8", "#c9ced6"


def axes(ax: Any, size: tuple[float, float]) -> Any:
    return ax or require("matplotlib.pyplot", "plotting").subplots(figsize=size, layout="constrained")[1]


def style_convergence(ax: Any, results: list[Result], values: list[float]) -> None:
    """Label the axes, and frame the given values rather than the poor first answers."""
    first = results[0]
    ax.set(xlabel="seconds", ylabel=f"{TITLES[first.problem].lower()} {'size' if first._weights is None else 'weight'}")
    ax.set_xscale("log")
    margin = max((max(values) - min(values)) * 0.08, abs(values[0]) * 1e-4, 0.5 * (first._weights is None)) or 0.5
    ax.set_ylim(min(values) - margin, max(values) + margin)
    ax.ticklabel_format(axis="y", useOffset=False, style="plain")
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(alpha=0.25)
    ax.legend(frameon=False)


def plot_result(result: Result, ax: Any) -> Any:
    ax = axes(ax, (6.4, 3.4))
    seconds, best, bound = result._trace.T
    ax.step(seconds, best, where="post", color=CHOSEN, label="best answer", marker="o", markevery=[-1])
    ax.step(seconds, bound, where="post", color="#e8833a", label="proven bound", marker="o", markevery=[-1])
    ax.fill_between(seconds, best, bound, step="post", color="grey", alpha=0.12, linewidth=0)
    reach = 0.6 * abs(result.weight - result.bound) + 0.01 * abs(result.weight)
    near = [x for x in [*best, *bound] if min(abs(x - result.weight), abs(x - result.bound)) <= reach]
    style_convergence(ax, [result], near)
    return ax


def draw_result(result: Result, around: Any, max_nodes: int, ax: Any, graph: Any, labels: bool | None) -> Any:
    if graph is None and result._graph is None:
        raise ValueError("this result was pickled without its large graph; pass it as draw(graph=...)")
    g = as_graph(result._graph if graph is None else graph)
    mask = np.zeros(g.n, bool)
    mask[g._labels.positions(result, "the result")] = True
    if around is not None:
        centre = g._labels.positions([around], "around").tolist()
    else:
        centre = np.flatnonzero(mask)[: max_nodes if result.problem == "clique" else 1].tolist() or [0]
    shown = _view.surroundings(g, centre, max_nodes)
    edges = _view.edges_among(g, shown)
    points, chosen = _view.layout(len(shown), edges), mask[shown]

    ax = axes(ax, (7, 5))
    lines = require("matplotlib.collections", "plotting").LineCollection
    ax.add_collection(lines(points[edges], colors="grey", linewidths=0.7, alpha=min(0.5, 150 / (len(edges) + 100))))
    area = float(np.clip(6000 / max(len(shown), 1), 25, 160))
    name = TITLES[result.problem].lower()
    for part, colour, label in ((chosen, CHOSEN, f"in the {name}"), (~chosen, OTHER, "outside")):
        ax.scatter(*points[part].T, s=area, c=colour, edgecolors="white", linewidths=0.8, zorder=2, label=label)
    if len(shown) <= 40 if labels is None else labels:
        for point, v in zip(points, shown, strict=True):
            text = str(g._labels.at(v))
            ax.annotate(text, point, (0, 7), textcoords="offset points", ha="center", fontsize=8, parse_math=False)
    part_shown = "" if len(shown) == g.n else f" ({len(shown)} shown)"
    ax.set_title(f"{TITLES[result.problem]}: {result.size:,} of {g.n:,} vertices{part_shown}", fontsize=11)
    ax.legend(frameon=False, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2)
    ax.set_axis_off()
    return ax
