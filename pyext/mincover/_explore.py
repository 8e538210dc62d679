"""The explorer's door, which needs no anywidget to be imported."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ._graph import Graph
from ._optional import require
from ._types import (
    GraphData,
    Label,
)

if TYPE_CHECKING:
    from ._display.explorer import Explorer


def explore(
    graph: Graph | GraphData, cover: Iterable[Label] | None = None, *, k: int = 5, max_nodes: int = 120
) -> "Explorer":
    """Make a notebook widget to find, apply and undo k-swaps, and to step through the reductions.

    Args:
        graph: A `Graph`, or anything that makes one.
        cover: Labels or a Result to start from. None starts from `construct(graph)`, or on a small graph where that
            leaves no swap to find, from a poorer cover.
        k: The largest swap to look for at first.
        max_nodes: A graph of more vertices is shown only around the current swap.

    Returns:
        The widget. Its state can be read back: its `cover`, `neighborhood`, `swap`, `selected` label, `k`, and the
            `reduction` on show.

    Raises:
        ImportError: anywidget is not installed.
        ValueError: The labels are no cover.
    """
    require("anywidget", "explore")
    from ._display.explorer import Explorer

    return Explorer(graph, cover, k, max_nodes)
