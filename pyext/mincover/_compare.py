"""Methods side by side."""

from collections.abc import Iterable
from importlib.util import find_spec
from typing import Any

from ._graph import as_graph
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

    g = as_graph(graph)
    keywords = {"progress": False, **keywords, "weight": g._resolve_weights(keywords.get("weight"), graph)}
    seeds = list(range(seeds) if isinstance(seeds, int) else seeds)
    names = [methods] if isinstance(methods, str) else list(methods)
    runs = [(name, seed, start(g, method=name, seed=seed, **keywords).result()) for name in names for seed in seeds]
    if runs and (plot or (plot is None and find_spec("matplotlib"))):
        _plot(runs, names, ax)
    fields = ["size", "weight", "bound", "gap", "optimal", "status", "elapsed"]
    rows = [[name, seed, *(getattr(r, field) for field in fields), _found_after(r)] for name, seed, r in runs]
    return pd.DataFrame(rows, columns=["method", "seed", *fields, "found_after"])


def _found_after(result: Result) -> float:
    seconds, best, _ = result._trace.T
    return float(seconds[(best == best[-1]).argmax()])


def _plot(runs: list[tuple[str, int, Result]], names: list[str], ax: Any) -> None:
    from ._plot import axes, style_convergence

    ax = axes(ax, (7.5, 4))
    for name, seed, result in runs:
        seconds, best, _ = result._trace.T
        label = name if seed == runs[0][1] else None
        ax.step(seconds, best, where="post", color=f"C{names.index(name)}", label=label, marker="o", markevery=[-1])
    ends = [float(result.weight) for _, _, result in runs]
    reach = max(ends) - min(ends) + 0.005 * abs(ends[0])
    near = [x for _, _, result in runs for x in result._trace[:, 1] if min(ends) - reach <= x <= max(ends) + reach]
    style_convergence(ax, [result for _, _, result in runs], near)
