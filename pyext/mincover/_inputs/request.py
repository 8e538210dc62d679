"""What the caller has said about how to read an input."""

from dataclasses import dataclass
from numbers import Real
from typing import Any


def check_thresholds(above: Any, below: Any) -> None:
    for name, threshold in (("above", above), ("below", below)):
        if threshold is not None and (not isinstance(threshold, Real) or threshold != threshold):
            raise TypeError(f"{name} must be a number, not {threshold!r}")


@dataclass(frozen=True)
class Request:
    loops: str | None = None  # None keeps them, with a warning if a matrix gives one to every vertex
    zeros: str | None = None
    copy: bool | None = None
    source: Any = None
    target: Any = None
    trust_labels: bool = False  # labels that look alike are meant to differ
    rows_are_edges: bool = False  # a dict is one of columns, and a table is no matrix
    score: Any = None  # the column that the thresholds apply to
    above: float | None = None
    below: float | None = None

    def __post_init__(self) -> None:
        if self.loops not in (None, "keep", "ignore"):
            raise ValueError(f"loops must be one of keep, ignore, not {self.loops!r}")
        if self.zeros not in (None, "edges", "ignore"):
            raise ValueError(f"zeros must be one of edges, ignore, not {self.zeros!r}")
        if (self.source is None) != (self.target is None):
            raise ValueError("source and target must be given together")
        check_thresholds(self.above, self.below)
        if (self.score is None) != (self.above is None and self.below is None):
            raise ValueError("score names a column, and above or below its threshold; neither works without the other")
        if self.above is not None and self.below is not None and self.above >= self.below:
            raise ValueError(f"no score is both above {self.above} and below {self.below}")

    @property
    def loop_rule(self) -> str:
        """An item's score with itself, such as a correlation of 1, is no conflict."""
        return self.loops or ("keep" if self.score is None else "ignore")
