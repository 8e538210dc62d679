"""The explorer's door, which needs no anywidget to be imported."""

from collections.abc import Iterable
from typing import Any

from ._optional import require


def explore(graph: Any, cover: Iterable[Any] | None = None, *, k: int = 5, max_nodes: int = 120) -> Any:
    """A notebook widget to find, apply and undo k-swaps, and to step through the reductions.

    A graph of more than `max_nodes` vertices is shown only around the current swap. The widget's state can be read
    back: its `cover`, `neighborhood`, `swap`, `selected` label, `k`, and the `reduction` on show.

    Parameters
    ----------
    cover
        Labels or a Result to start from. None starts from ``construct(graph)``, or on a small graph where that
        leaves no swap to find, from a poorer cover.
    """
    require("anywidget", "explore")
    from ._display.explorer import Explorer

    return Explorer(graph, cover, k, max_nodes)
