"""Pictures, by matplotlib."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._optional import require
from . import view

CHOSEN, OTHER, MARKED = "#2f7ed8", "#c9ced6", "#e8833a"
_MOST_LABELLED = 40  # vertices, unless the caller says otherwise


@dataclass(frozen=True)
class Pictured:
    """What the pictures show of a result."""

    title: str
    is_clique: bool
    weighted: bool
    weight: float
    bound: float
    trace: NDArray[np.float64]


def axes(ax: Any, size: tuple[float, float]) -> Any:
    return ax or require("matplotlib.pyplot", "plotting").subplots(figsize=size, layout="constrained")[1]


def style_convergence(ax: Any, results: list[Pictured], values: list[float]) -> None:
    """Label the axes, and frame the given values rather than the poor first answers."""
    first = results[0]
    ax.set(xlabel="seconds", ylabel=f"{first.title.lower()} {'weight' if first.weighted else 'size'}")
    ax.set_xscale("log")
    margin = max((max(values) - min(values)) * 0.08, abs(values[0]) * 1e-4, 0.5 * (not first.weighted)) or 0.5
    ax.set_ylim(min(values) - margin, max(values) + margin)
    ax.ticklabel_format(axis="y", useOffset=False, style="plain")
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(alpha=0.25)
    ax.legend(frameon=False)


def plot_result(result: Pictured, ax: Any) -> Any:
    ax = axes(ax, (6.4, 3.4))
    seconds, best, bound = result.trace.T
    ax.step(seconds, best, where="post", color=CHOSEN, label="best answer", marker="o", markevery=[-1])
    ax.step(seconds, bound, where="post", color="#e8833a", label="proven bound", marker="o", markevery=[-1])
    ax.fill_between(seconds, best, bound, step="post", color="grey", alpha=0.12, linewidth=0)
    reach = 0.6 * abs(result.weight - result.bound) + 0.01 * abs(result.weight)
    near = [x for x in [*best, *bound] if min(abs(x - result.weight), abs(x - result.bound)) <= reach]
    style_convergence(ax, [result], near)
    return ax


def draw_result(
    result: Pictured, g: Contents, mask: NDArray[np.bool_], around: Any, max_nodes: int, ax: Any, labels: bool | None
) -> Any:
    if around is not None:
        centre = g.labels.positions([around], "around").tolist()
    else:
        centre = np.flatnonzero(mask)[: max_nodes if result.is_clique else 1].tolist() or [0]
    shown = view.surroundings(g.rows, centre, max_nodes)
    edges = view.edges_among(g.rows, shown)
    points, chosen = view.layout(len(shown), edges), mask[shown]

    ax = axes(ax, (7, 5))
    lines = require("matplotlib.collections", "plotting").LineCollection
    ax.add_collection(lines(points[edges], colors="grey", linewidths=0.7, alpha=min(0.5, 150 / (len(edges) + 100))))
    area = float(np.clip(6000 / max(len(shown), 1), 25, 160))
    name = result.title.lower()
    for part, colour, label in ((chosen, CHOSEN, f"in the {name}"), (~chosen, OTHER, "outside")):
        ax.scatter(*points[part].T, s=area, c=colour, edgecolors="white", linewidths=0.8, zorder=2, label=label)
    if around is not None:
        marked = points[np.searchsorted(shown, centre[0])]
        ax.scatter(
            *marked, s=4 * area, facecolors="none", edgecolors=MARKED, linewidths=2, zorder=3, label=f" {around}"
        )
    if len(shown) <= _MOST_LABELLED if labels is None else labels:
        for point, v in zip(points, shown, strict=True):
            text = str(g.labels.at(v))
            ax.annotate(text, point, (0, 7), textcoords="offset points", ha="center", fontsize=8, parse_math=False)
    part_shown = "" if len(shown) == g.labels.n else f" ({len(shown)} shown)"
    ax.set_title(f"{result.title}: {np.count_nonzero(mask):,} of {g.labels.n:,} vertices{part_shown}", fontsize=11)
    for text in ax.legend(frameon=False, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3).get_texts():
        text.set_parse_math(False)
    ax.set_axis_off()
    return ax


def plot_runs(runs: list[tuple[str, int, Pictured]], names: list[str], ax: Any) -> None:
    ax = axes(ax, (7.5, 4))
    for name, seed, result in runs:
        seconds, best, _ = result.trace.T
        label = name if seed == runs[0][1] else None
        ax.step(seconds, best, where="post", color=f"C{names.index(name)}", label=label, marker="o", markevery=[-1])
    ends = [float(result.weight) for _, _, result in runs]
    reach = max(ends) - min(ends) + 0.005 * abs(ends[0])
    near = [x for _, _, result in runs for x in result.trace[:, 1] if min(ends) - reach <= x <= max(ends) + reach]
    style_convergence(ax, [result for _, _, result in runs], near)
