"""A Dask DataFrame of edges: gathered if it fits the client's memory, and otherwise left on the workers."""

import math
import time
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _weights
from .._contents import Contents
from .._inputs import tables
from .._inputs.endpoints import doubt_labels
from .._inputs.weights import resolve
from .._labels import Labels
from .._native.handle import Handle
from .._native.rows import Rows
from .._optional import is_from
from . import shards, survey
from .errands import Errands
from .ids import UnreadableError
from .passes import PassCourier
from .survey import Survey

# Gathering holds the table twice, and solving takes this many bytes more for each row and each vertex.
_BY_ROW, _BY_VERTEX = 44, 128


def is_lazy(data: Any) -> bool:
    return is_from(data, "dask") or is_from(data, "dask_expr")


def applies(graph: Any, executor: Any) -> bool:
    return is_lazy(graph) and tables.is_frame(graph) and is_from(executor, "distributed", "Client")


@dataclass(frozen=True)
class Spread:
    """A search that is ready to run on a graph that stays on the workers."""

    search: Handle
    courier: PassCourier
    labels: Labels
    weights: NDArray[Any] | None
    stats: dict[str, Any]


def load(frame: Any, client: Any, memory: Any, settings: dict[str, Any], asked: dict[str, Any]) -> Any:
    """The frame as one of pandas if it fits in `memory`, or else a `Spread`.

    `settings` are the library's options so far, and `asked` the caller's keywords that name vertices.
    """
    allowed, errands, began = _allowance(memory), Errands(client), time.monotonic()
    try:
        found = _survey_unless_it_fits(errands, frame, allowed)
        if found is None:
            whole = errands.results(errands.compute([frame.repartition(npartitions=1).to_delayed()[0]]))[0]
            errands.cancel()
            return whole
        _refuse_what_needs_the_edges(settings, asked)
        found.voice_doubts()
        return _prepare(errands, found, allowed, settings, asked, began)
    except BaseException:
        errands.cancel()
        raise


def _allowance(memory: Any) -> int:
    if memory is not None and (not isinstance(memory, Real) or isinstance(memory, bool)):
        raise TypeError(f"the option memory must be a number of bytes, such as 2e9, not {memory!r}")
    if memory is not None and not float(memory) > 0:
        raise ValueError(f"the option memory must be positive, not {memory}")
    available = min(Handle("private_memory", 0, 0).fields()["available"], 2**62)
    return int(min(math.inf if memory is None else float(memory), available))


def _survey_unless_it_fits(errands: Errands, frame: Any, allowed: int) -> Survey | None:
    rows, size = survey.sizes(errands, frame)
    for_vertices = allowed - 2 * size - _BY_ROW * sum(rows)
    if sum(rows) == 0 or for_vertices >= 2 * sum(rows) * _BY_VERTEX:
        return None
    try:
        found = Survey.of(errands, frame, rows)
    except UnreadableError as error:
        if for_vertices >= 0:
            return None  # the ordinary reader takes more kinds of table, and has its own errors
        raise ValueError(str(error)) from None
    return None if for_vertices >= found.n * _BY_VERTEX + found.label_bytes else found


def _refuse_what_needs_the_edges(settings: dict[str, Any], asked: dict[str, Any]) -> None:
    refused = [f"the option {key.removeprefix('option.')}" for key in settings if key.startswith("option.")]
    if settings["problem"] not in ("cover", "independent-set"):
        refused.append(f"the problem {settings['problem']}")
    if settings["method"] != "auto":
        refused.append(f"the method {settings['method']}")
    if settings["reduce"]:
        refused.append("reduce")
    for name, value in asked.items():
        if name not in ("weight", "initial") and value is not None and not (hasattr(value, "__len__") and not len(value)):
            refused.append(name)
    if refused:
        raise ValueError(
            f"this graph does not fit the client's memory, and {' and '.join(refused)} cannot be used "
            'on one that stays on the workers; do without, or raise options={"memory": ...}'
        )


def _prepare(
    errands: Errands, found: Survey, allowed: int, settings: dict[str, Any], asked: dict[str, Any], began: float
) -> Spread:
    weighted = asked["weight"] is not None and asked["weight"] is not False
    least = int(Handle("private_memory", found.n, weighted).fields()["least"]) + found.label_bytes
    if allowed < least:
        raise MemoryError(
            f"the client needs a memory of at least {least:,} bytes for the {found.n:,} vertices of this graph, "
            f"and may use {allowed:,}"
        )
    labels = Labels(found.n, errands.results([found.labels])[0])
    doubt_labels(labels)
    no_edges = Rows(np.zeros(1, np.int64), np.zeros(0, np.int32), "keep", 0)
    vertices = Contents(no_edges, labels, only_endpoints=True)
    weights = resolve(vertices, asked["weight"], found.edges, for_cover=settings["problem"] == "cover")
    options = {name: settings[name] for name in ("problem", "time_limit", "target", "seed", "threads")}
    options["weights"] = _weights.for_library(weights)
    if asked["initial"] is not None:
        options["initial"] = labels.positions(asked["initial"], "initial")
    held, size = shards.build(errands, found)
    search = Handle("private_search", found.n, len(held), allowed - found.label_bytes, options=options)
    stats = {"load_seconds": time.monotonic() - began, "rows": found.rows, "shard_bytes": size}
    return Spread(search.finish(labels.at), PassCourier(errands, held), labels, weights, stats)
