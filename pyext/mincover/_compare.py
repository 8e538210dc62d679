"""Methods side by side."""

from collections.abc import Iterable
from importlib.util import find_spec
from typing import Any

from ._display.plots import plot_runs
from ._graph import contents_of, graph_of
from ._inputs.weights import resolve
from ._result import Result
from ._solve import start


def compare(
    graph: Any,
    methods: Iterable[str] = ("auto", "numvc", "fastvc", "lincom", "tivc", "eavc", "kswap"),
    seeds: int | Iterable[int] = (0,),
    *,
    plot: bool | None = None,
    ax: Any = None,
    **keywords: Any,
) -> Any:
    """Run methods one after another, and return a DataFrame with a row for each method and seed.

    Parameters
    ----------
    seeds
        The seeds, or how many.
    plot, ax
        Whether to plot each run's best answer over time, and on which axes. None plots if matplotlib is installed.
    **keywords
        For `start`, such as ``time_limit``, ``threads`` or ``problem``.

    Examples
    --------
    >>> compare([(1, 2), (2, 3)], ["auto", "fastvc"], plot=False)["size"].tolist()
    [1, 1]
    """
    import pandas as pd

    contents = contents_of(graph)
    g, for_cover = graph_of(contents), keywords.get("problem", "cover") == "cover"
    keywords = {"progress": False, **keywords, "weight": resolve(contents, keywords.get("weight"), graph, for_cover)}
    seeds = list(range(seeds) if isinstance(seeds, int) else seeds)
    names = [methods] if isinstance(methods, str) else list(methods)
    runs = [(name, seed, start(g, method=name, seed=seed, **keywords).result()) for name in names for seed in seeds]
    if runs and (plot or (plot is None and find_spec("matplotlib"))):
        plot_runs([(name, seed, result._pictured()) for name, seed, result in runs], names, ax)
    fields = ["size", "weight", "bound", "gap", "optimal", "status", "elapsed"]
    rows = [[name, seed, *(getattr(r, field) for field in fields), _found_after(r)] for name, seed, r in runs]
    return pd.DataFrame(rows, columns=["method", "seed", *fields, "found_after"])


def _found_after(result: Result) -> float:
    seconds, best, _ = result._trace.T
    return float(seconds[(best == best[-1]).argmax()])
