"""The three problems. They take the same keywords, which `solve` documents."""

import math
import operator
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

from ._cluster import dataframe
from ._graph import Graph
from ._job import Callback, Job
from ._result import Interrupted, Result
from ._run import begin
from ._types import (
    Executor,
    GraphData,
    Option,
    Preference,
    Vertices,
    Weights,
)


def solve(
    graph: Graph | GraphData,
    *,
    weight: Weights | None = None,
    method: str = "auto",
    options: Mapping[str, Option] | None = None,
    reduce: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: Vertices | None = None,
    include: Vertices = (),
    exclude: Vertices = (),
    prefer: Preference | None = None,
    target: float | None = None,
    progress: bool | None = None,
    callback: Callback | None = None,
    executor: Executor | None = None,
) -> Result:
    """Find a minimum vertex cover: the lightest set of vertices that touches every edge.

    The answer is checked against the graph, and its `bound` proves how far from the optimum it can be.

    Args:
        graph: A `Graph`, or anything that makes one.
        weight: The name of a node attribute or of a column of the graph's `nodes`, a mapping or Series by label, or an
            array by position. True takes the weights that the graph or file carries. None counts vertices.
        method: "auto", "exact", "numvc", "fastvc", "lincom", "tivc", "eavc" or "kswap". Only the first two take
            `weight`, `prefer` and `executor`.
        options: The method's own parameters, such as `{"k_max": 9}`. For a Dask DataFrame, also "memory": the bytes
            that the client may use, by default what it has.
        reduce: Run a paper's method on the kernel, the graph that the reduction rules leave, instead of the graph as
            given.
        time_limit: Seconds. A proof ends the run early. With None the run also ends when it stops improving, judged by
            counted work. `math.inf` runs until the proof.
        seed: Fixes the answer, on any number of threads, unless the clock or an interrupt cuts the run short.
        threads: The number of threads. None uses every processor.
        initial: A valid answer to start from. The result is never worse.
        include: Vertices that the answer must hold.
        exclude: Vertices that the answer must not hold.
        prefer: Breaks ties, and never gives up size or weight for one. A score by vertex, in any form that `weight`
            takes but a plain list; or a set, list or Result of labels, which score 1 each. Labels that the graph lacks
            are ignored, and the rest are mended into the start, so yesterday's answer can be passed for today's graph.
            With no time limit, that run ends early if a short search gains next to nothing on the repaired answer.
        target: Stop once the answer is this good.
        progress: Show a bar. None shows one for runs past two seconds in a terminal or notebook.
        callback: Called in this thread with a Result whenever the best answer has improved. Returning True stops the
            run.
        executor: A Dask Client or a `concurrent.futures.Executor` to share the search. With a Client, a Dask DataFrame
            that does not fit the client's memory stays on the workers. Then `method`, its options, `reduce`, `include`,
            `exclude` and `prefer` are refused, and a seed does not fix the answer.

    Returns:
        The best cover that was found, with its bound and the reason why the run ended.

    Raises:
        ValueError: The graph cannot be read, a label is no vertex, a weight is missing or not finite, an option is
            unknown or does not suit the method, or `initial`, `include` and `exclude` allow no valid answer.
        TypeError: An argument is of a kind that is not taken.
        MemoryError: The memory at hand is too little, even without the techniques that need the most.
        RuntimeError: The executor failed.
        Interrupted: On Ctrl-C. Its `result` is the best answer so far.

    Examples:
        >>> path = [("a", "b"), ("b", "c")]
        >>> list(solve(path)), list(solve(path, weight={"a": 1, "b": 5, "c": 1}))
        (['b'], ['a', 'c'])
    """
    return _run("cover", **locals())


def independent_set(
    graph: Graph | GraphData,
    *,
    weight: Weights | None = None,
    method: str = "auto",
    options: Mapping[str, Option] | None = None,
    reduce: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: Vertices | None = None,
    include: Vertices = (),
    exclude: Vertices = (),
    prefer: Preference | None = None,
    target: float | None = None,
    progress: bool | None = None,
    callback: Callback | None = None,
    executor: Executor | None = None,
) -> Result:
    """Find a maximum independent set: the heaviest set of vertices with no edge inside.

    The arguments and the errors are those of `solve`. A vertex with a loop is in no independent set.

    Returns:
        The best set that was found. No independent set is heavier than its `bound`.

    Examples:
        >>> list(independent_set([(1, 2), (2, 2), (2, 3)]))
        [1, 3]
    """
    return _run("independent-set", **locals())


def clique(
    graph: Graph | GraphData,
    *,
    weight: Weights | None = None,
    method: str = "auto",
    options: Mapping[str, Option] | None = None,
    reduce: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: Vertices | None = None,
    include: Vertices = (),
    exclude: Vertices = (),
    prefer: Preference | None = None,
    target: float | None = None,
    progress: bool | None = None,
    callback: Callback | None = None,
    executor: Executor | None = None,
) -> Result:
    """Find a maximum clique: the heaviest set of vertices that are all adjacent.

    The arguments and the errors are those of `solve`. Loops are ignored.

    Returns:
        The best clique that was found. No clique is heavier than its `bound`.

    Examples:
        >>> list(clique([(1, 2), (2, 3), (3, 1), (3, 4)]))
        [1, 2, 3]
    """
    return _run("clique", **locals())


def _run(problem: str, graph: Any, **keywords: Any) -> Result:
    try:
        job = start(graph, problem=problem, **keywords)
    except KeyboardInterrupt:
        raise Interrupted from None
    return job.result()


def start(
    graph: Graph | GraphData,
    *,
    problem: str = "cover",
    weight: Weights | None = None,
    method: str = "auto",
    options: Mapping[str, Option] | None = None,
    reduce: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: Vertices | None = None,
    include: Vertices = (),
    exclude: Vertices = (),
    prefer: Preference | None = None,
    target: float | None = None,
    progress: bool | None = None,
    callback: Callback | None = None,
    executor: Executor | None = None,
) -> Job:
    """Start `solve` in the background.

    It returns once the graph is built. The other arguments and the errors are those of `solve`, but a fault that takes
    a pass over the graph to find is raised by `Job.result`. The progress bar and the callback run while that waits.

    Args:
        problem: "cover", "independent-set" or "clique".

    Returns:
        The run. Keep it, since dropping the last reference stops it.
    """
    if options is not None and not isinstance(options, Mapping):
        raise TypeError(f"options must be a dict, not {options!r}")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, not {callback!r}")
    settings = common_settings(problem, time_limit, seed, threads)
    settings |= {"method": str(method) or "''", "reduce": bool(reduce), "target": _target(target, problem)}
    options = dict(options or {})
    on_dask, memory = dataframe.applies(graph, executor), options.pop("memory", None)
    if memory is not None and not on_dask:
        raise ValueError("the option memory needs a Dask DataFrame as the graph, and a Dask Client as the executor")
    for name, value in options.items():
        settings[f"option.{name}"] = str(value).lower() if type(value).__name__.startswith("bool") else str(value)
    asked = {"weight": weight, "initial": initial, "include": include, "exclude": exclude, "prefer": prefer}
    if on_dask:
        return Job(dataframe.begin(graph, executor, memory, settings, asked), settings, progress, callback)
    return Job(begin(graph, executor, settings, asked), settings, progress, callback)


def common_settings(problem: str, time_limit: Any, seed: Any, threads: Any) -> dict[str, Any]:
    """The checked options that every question about a graph takes."""
    if threads is not None and whole("threads", threads) < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    return {
        "problem": problem,
        "time_limit": real("time_limit", time_limit),
        "seed": whole("seed", seed) % 2**64,
        "threads": threads and int(threads),
    }


def whole(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None


def _target(value: Any, problem: str) -> float | None:
    """A target as a float. An integer that no float holds is rounded so that what meets the float meets it too."""
    target = real("target", value)
    if target is None or not isinstance(value, Integral):
        return target
    if problem == "cover":
        return math.nextafter(target, -math.inf) if target > int(value) else target
    return math.nextafter(target, math.inf) if target < int(value) else target


def real(name: str, value: Any) -> float | None:
    if value is not None and not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return None if value is None else float(value)
