"""What the caller has said about how to read an input."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Request:
    loops: str | None = None  # None keeps them, with a warning if a matrix gives one to every vertex
    zeros: str | None = None
    copy: bool | None = None
    source: Any = None
    target: Any = None
    trust_labels: bool = False  # labels that look alike are meant to differ
    rows_are_edges: bool = False  # a dict is one of columns, and a table is no matrix

    def __post_init__(self) -> None:
        if self.loops not in (None, "keep", "ignore"):
            raise ValueError(f"loops must be one of keep, ignore, not {self.loops!r}")
        if self.zeros not in (None, "edges", "ignore"):
            raise ValueError(f"zeros must be one of edges, ignore, not {self.zeros!r}")
        if (self.source is None) != (self.target is None):
            raise ValueError("source and target must be given together")

    @property
    def loop_rule(self) -> str:
        return self.loops or "keep"
