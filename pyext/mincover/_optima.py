"""Questions about all the optimal answers."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _weights
from ._contents import Contents
from ._graph import Graph, contents_of
from ._inputs.weights import resolve
from ._native.handle import Handle
from ._optional import load
from ._result import Result
from ._solve import common_settings
from ._types import (
    GraphData,
    Weights,
)

if TYPE_CHECKING:
    import pandas as pd


_ROLES = np.array(["unknown", "never", "sometimes", "always"], object)


def optima(
    graph: Graph | GraphData,
    problem: str = "cover",
    weight: Weights | None = None,
    time_limit: float | None = None,
    *,
    seed: int = 0,
    threads: int | None = None,
) -> Iterator[Result]:
    """Iterate lazily over the optimal answers, each once. The end is a proof that there are no more.

    Args:
        graph: A `Graph`, or anything that makes one.
        problem: "cover", "independent-set" or "clique".
        weight: As for `solve`.
        time_limit: The seconds for all steps together, without the time between them.
        seed: As for `solve`.
        threads: As for `solve`.

    Returns:
        An iterator over the answers. After Ctrl-C it can go on.

    Raises:
        TimeoutError: Time runs out, or the optimum cannot be proven.
        ValueError: The input has a fault, as for `solve`.

    Examples:
        >>> sorted(list(cover) for cover in optima([("a", "b"), ("b", "c"), ("c", "d")]))
        [['a', 'c'], ['b', 'c'], ['b', 'd']]
    """
    return _Optima(*_ask("optima", graph, weight, common_settings(problem, time_limit, seed, threads)))


class _Optima(Iterator[Result]):
    """A class and no generator, since a generator that has raised would then end, and an end is a proof."""

    def __init__(self, handle: Handle, graph: Contents, weights: NDArray[Any] | None) -> None:
        self._handle, self._graph, self._weights = handle, graph, weights
        self._step: Handle | None = None  # kept over a Ctrl-C, since it may have found an answer by then

    def __next__(self) -> Result:
        if self._step is None or self._step.was_stopped():
            self._step = Handle("next", self._handle)
        step = self._step.finish(self._graph.labels.at)
        if step.fields()["end"]:
            raise StopIteration
        result = Result._from_handle(step, self._graph, self._weights)
        self._step = None
        return result


def roles(
    graph: Graph | GraphData,
    problem: str = "cover",
    weight: Weights | None = None,
    time_limit: float | None = None,
    *,
    seed: int = 0,
    threads: int | None = None,
) -> "pd.DataFrame":
    """Tell which vertices every optimal answer holds, and which are there by chance.

    Args:
        graph: A `Graph`, or anything that makes one.
        problem: "cover", "independent-set" or "clique".
        weight: As for `solve`.
        time_limit: Seconds. A vertex whose role is not proven by then is "unknown".
        seed: As for `solve`.
        threads: As for `solve`.

    Returns:
        A DataFrame by label. `role` is "always", "sometimes" or "never" in an optimal answer, which are proofs, or
            "unknown". `share` is the part of the best answers seen that hold the vertex; they are no uniform sample.

    Raises:
        ValueError: The input has a fault, as for `solve`.

    Examples:
        >>> roles([("a", "b"), ("b", "c"), ("d", "e")])["role"].to_dict()
        {'a': 'never', 'b': 'always', 'c': 'never', 'd': 'sometimes', 'e': 'sometimes'}
    """
    pd = load("pandas")
    handle, g, _ = _ask("roles", graph, weight, common_settings(problem, time_limit, seed, threads))
    columns = {"role": _ROLES[handle.array("roles", np.uint8)], "share": handle.array("shares", np.float64)}
    return pd.DataFrame(columns, pd.Index(g.labels.array, name="node", copy=True, tupleize_cols=False), copy=True)


def _ask(
    function: str, graph: Any, weight: Any, settings: dict[str, Any]
) -> tuple[Handle, Contents, NDArray[Any] | None]:
    g = contents_of(graph)
    weights = resolve(g, weight, graph, for_cover=settings["problem"] == "cover")
    handle = Handle(function, g.rows.handle, options={**settings, "weights": _weights.for_library(weights)})
    return handle.finish(g.labels.at), g, weights
