"""Methods side by side."""

from collections.abc import Iterable
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from ._display.plots import plot_runs
from ._graph import Graph, contents_of, graph_of
from ._inputs.weights import resolve
from ._optional import load
from ._result import Result
from ._solve import start
from ._types import (
    GraphData,
)

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


def compare(
    graph: Graph | GraphData,
    methods: Iterable[str] = ("auto", "numvc", "fastvc", "lincom", "tivc", "eavc", "kswap"),
    seeds: int | Iterable[int] = (0,),
    *,
    plot: bool | None = None,
    ax: "Axes | None" = None,
    **keywords: object,
) -> "pd.DataFrame":
    """Run methods one after another on the same graph.

    Args:
        graph: A `Graph`, or anything that makes one.
        methods: Their names, as for `solve`.
        seeds: The seeds, or how many.
        plot: Whether to plot each run's best answer over time. None plots if matplotlib is installed.
        ax: The axes to plot on. None makes new ones.
        **keywords: For `start`, such as `time_limit`, `threads` or `problem`.

    Returns:
        A DataFrame with a row for each `method` and `seed`: the result's `size`, `weight`, `bound`, `gap`, `optimal`,
            `status` and `elapsed`, and `found_after`, the seconds until its answer was first reached.

    Raises:
        ValueError: The input has a fault, as for `solve`.

    Examples:
        >>> compare([(1, 2), (2, 3)], ["auto", "fastvc"], plot=False)["size"].tolist()
        [1, 1]
    """
    pd = load("pandas")
    contents = contents_of(graph)
    g, for_cover = graph_of(contents), keywords.get("problem", "cover") == "cover"
    weights = resolve(contents, keywords.get("weight"), graph, for_cover)
    shared: dict[str, Any] = {"progress": False, **keywords, "weight": weights}
    seeds = list(range(seeds) if isinstance(seeds, int) else seeds)
    names = [methods] if isinstance(methods, str) else list(methods)
    runs = [(name, seed, start(g, method=name, seed=seed, **shared).result()) for name in names for seed in seeds]
    if plot is None:
        plot = find_spec("matplotlib") is not None
    if runs and plot:
        plot_runs([(name, seed, result._pictured()) for name, seed, result in runs], names, ax)
    fields = ["size", "weight", "bound", "gap", "optimal", "status", "elapsed"]
    rows = [[name, seed, *(getattr(r, field) for field in fields), _found_after(r)] for name, seed, r in runs]
    return pd.DataFrame(rows, columns=["method", "seed", *fields, "found_after"])


def _found_after(result: Result) -> float:
    seconds, best, _ = result._trace.T
    return float(seconds[(best == best[-1]).argmax()])
