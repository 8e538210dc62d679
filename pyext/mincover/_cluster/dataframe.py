"""A Dask DataFrame of edges: gathered if it fits the client's memory, and otherwise left on the workers."""

import math
import time
from collections.abc import Sized
from dataclasses import replace
from typing import Any

import numpy as np

from .. import _run, _weights
from .._contents import Contents
from .._inputs.weights import resolve
from .._labels import SortedLabels
from .._native.handle import Handle
from .._native.rows import Rows
from .._optional import is_from
from .._run import Run
from .._warn import warn
from . import fit, shards
from .ids import UnreadableError
from .passes import PassRelay
from .survey import Survey
from .tasks import Tasks


def _is_lazy(data: Any, kind: str) -> bool:
    return is_from(data, "dask", kind) or is_from(data, "dask_expr", kind)


def applies(graph: Any, executor: Any) -> bool:
    return _is_lazy(graph, "DataFrame") and is_from(executor, "distributed", "Client")


def begin(frame: Any, client: Any, memory: Any, settings: dict[str, Any], asked: dict[str, Any]) -> Run:
    """`_run.begin` for a Dask DataFrame, where the client may use `memory` bytes.

    Loading counts against the time limit, so this lowers that in `settings` to what is left for the search.
    """
    allowed, tasks, began = fit.allowance(memory), Tasks(client), time.monotonic()
    limit = settings["time_limit"]
    deadline = math.inf if limit is None else began + limit
    try:
        if _is_lazy(asked["weight"], "Series"):
            asked = asked | {"weight": tasks.collect(asked["weight"])}
        found = _gather_or_survey(tasks, frame, allowed)
        if isinstance(found, Survey):
            _refuse_what_needs_the_edges(settings, asked)
            run = _begin_on_workers(tasks, found, allowed, deadline, settings, asked)
        else:
            _take_off_loading(settings, deadline)
            run = _run.begin(found, client, settings, asked)
            assert isinstance(run.graph, Contents)
            run = replace(run, stats={"edges_gathered": float(run.graph.rows.m)})
    except BaseException:
        tasks.cancel()
        raise
    return replace(run, stats=run.stats | {"load_seconds": time.monotonic() - began})


def _take_off_loading(settings: dict[str, Any], deadline: float) -> None:
    limit = settings["time_limit"]
    if limit is None or not limit > 0:  # the library refuses a limit that is not valid
        return
    settings["time_limit"] = max(deadline - time.monotonic(), 0.0)
    if settings["time_limit"] == 0:
        warn(f"loading the table took all of time_limit={limit:g}, and left none for the search; allow more time")


def _gather_or_survey(tasks: Tasks, frame: Any, allowed: int) -> Any:
    """The edges as a pandas DataFrame if they fit, or else a `Survey` of them."""
    size = fit.Size.of(tasks, frame)
    if sum(size.rows) == 0 or size.need(vertices=2 * sum(size.rows)) <= allowed:
        return tasks.collect(frame)
    try:
        found = Survey.of(tasks, frame, size.rows)
    except UnreadableError as error:
        if size.need(vertices=0) <= allowed:
            return tasks.collect(frame)  # the ordinary reader takes more kinds of table, and has its own errors
        raise ValueError(str(error)) from None
    if size.need(found.n) + found.label_bytes <= allowed:
        return tasks.collect(frame)
    if size.need(found.n, found.columns) + found.label_bytes <= allowed:
        found.check()
        return tasks.collect(found.edges).set_axis(["source", "target"], axis=1).reset_index(drop=True)
    return found


def _refuse_what_needs_the_edges(settings: dict[str, Any], asked: dict[str, Any]) -> None:
    refused = [f"the option {key.removeprefix('option.')}" for key in settings if key.startswith("option.")]
    if settings["problem"] not in ("cover", "independent-set"):
        refused.append(f"the problem {settings['problem']}")
    if settings["method"] != "auto":
        refused.append(f"the method {settings['method']}")
    if settings["reduce"]:
        refused.append("reduce")
    refused += [name for name in ("include", "exclude", "prefer") if _is_given(asked[name])]
    if refused:
        raise ValueError(
            f"this graph does not fit the client's memory, and {' and '.join(refused)} cannot be used "
            'on one that stays on the workers; do without, or raise options={"memory": ...}'
        )


def _is_given(value: Any) -> bool:
    return value is not None and value is not False and not (isinstance(value, Sized) and len(value) == 0)


def _begin_on_workers(
    tasks: Tasks, found: Survey, allowed: int, deadline: float, settings: dict[str, Any], asked: dict[str, Any]
) -> Run:
    weighted = asked["weight"] is not None and asked["weight"] is not False
    least = int(Handle("private_memory", found.n, weighted).fields()["least"]) + found.label_bytes
    if allowed < least:
        raise MemoryError(
            f"the client needs a memory of at least {least:,} bytes for the {found.n:,} vertices of this graph, "
            f"and may use {allowed:,}"
        )
    labels = SortedLabels(found.n, tasks.results([found.labels])[0])
    found.check(labels.array)
    no_edges = Rows(np.zeros(1, np.int64), np.zeros(0, np.int32), "keep", 0)
    vertices = Contents(no_edges, labels, only_endpoints=True)
    weights = resolve(vertices, asked["weight"], found.edges, for_cover=settings["problem"] == "cover")
    options = {name: settings[name] for name in ("problem", "target", "seed", "threads")}
    options["weights"] = _weights.for_library(weights)
    if asked["initial"] is not None:
        options["initial"] = labels.positions(asked["initial"], "initial")
    # A given answer must be checked against the shards, however late they are.
    held, size = shards.build(tasks, found, math.inf if "initial" in options else deadline)
    _take_off_loading(settings, deadline)
    options["time_limit"] = settings["time_limit"]
    search = Handle("private_search", found.n, len(held), allowed - found.label_bytes, options=options)
    stats = {"rows": float(found.rows), "shard_bytes": float(size)}
    return Run(search, labels, weights, PassRelay(tasks, held), stats)
