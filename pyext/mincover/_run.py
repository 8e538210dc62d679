"""A solve that the library has begun."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from . import _weights
from ._cluster.executor import Relay
from ._contents import Contents
from ._graph import contents_of
from ._inputs import preferences, subsets
from ._inputs.weights import resolve
from ._labels import Labels
from ._native.handle import Handle


@dataclass(frozen=True)
class Run:
    handle: Handle
    graph: Contents | Labels  # only its labels, if it stays on the workers
    weights: NDArray[Any] | None
    relay: Relay | None
    stats: dict[str, Any] = field(default_factory=dict)  # beside the library's own


def begin(graph: Any, executor: Any, settings: dict[str, Any], asked: dict[str, Any]) -> Run:
    """Begin on a graph that this process can hold. `asked` has the keywords that speak of vertices."""
    g = contents_of(graph)
    weights = resolve(g, asked["weight"], graph, for_cover=settings["problem"] == "cover")
    options = settings | {"weights": _weights.for_library(weights), "executor": executor is not None or None}
    for name in ("initial", "include", "exclude"):
        nodes = asked[name]
        is_default = nodes is None or (name != "initial" and isinstance(nodes, tuple) and not nodes)
        if not is_default:
            options[name] = g.labels.positions(subsets.labels_of(nodes, g.labels), name)
    options |= preferences.resolve(g, asked["prefer"], graph)
    relay = None if executor is None else Relay(executor)
    return Run(Handle("solve", g.rows.handle, options=options), g, weights, relay)
