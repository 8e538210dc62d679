"""What the caller has said about how to read an input."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._doubts import Doubt, Way
from .._reading import Reading
from .thresholds import Thresholds

OF_FILE = ("format", "encoding", "delimiter", "quote", "decimal", "skip", "header", "sheet")

# Releases have passed over these in silence where they did not apply, so that is only a warning.
_LENIENT = ("format", "source", "header", "delimiter", "encoding", "labels", "zeros")
_STRICT = ("quote", "decimal", "skip", "sheet", "diagonal", "two_mode")

_CHOICES: dict[str, tuple[Any, ...]] = {"loops": ("keep", "ignore"), "zeros": ("edges", "ignore"), "labels": ("text",)}
_CHOICES |= {"missing": ("error", "ignore"), "two_mode": (True, False), "metric": ("euclidean", "haversine", "cosine")}
_TEXTS = "role format encoding delimiter quote decimal sheet metric missing labels loops zeros"


@dataclass(frozen=True)
class Request:
    """The options of `read` and its kin. None is "work it out"."""

    role: str = ""  # edges; or "matrix", "nodes", "answer" or "points"
    file: str = ""  # its name, for messages about what another library has loaded from it
    parts: tuple[tuple[str, int], ...] = ()  # if it is a folder: each file, and the number of lines before it

    # From bytes to cells.
    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    quote: str | None = None
    decimal: str | None = None
    skip: int | None = None
    header: bool | str | None = None
    sheet: str | None = None
    fallback_encoding: str | None = None  # that of the file of edges, for a file of nodes that is not UTF-8

    # From cells to roles.
    source: Any = None
    target: Any = None
    label: Any = None  # the attribute, or the columns of nodes or points, with the labels
    coordinates: Any = None
    metric: str | None = None
    two_mode: bool | None = None
    diagonal: bool | None = None
    rows_are_edges: bool = False  # a dict is one of columns, and a table is no matrix

    # From roles to a graph.
    thresholds: Thresholds | None = None
    missing: str | None = None
    labels: str | None = None
    loops: str | None = None  # None keeps them, with a warning if nearly every vertex has one
    zeros: str | None = None
    copy: bool | None = None
    has_nodes: bool = False  # the labels will be checked against a list of them all

    def __post_init__(self) -> None:
        for name, known in _CHOICES.items():
            if getattr(self, name) not in (None, *known):
                raise ValueError(f"{name} must be one of {', '.join(map(str, known))}, not {getattr(self, name)!r}")
        if (self.source is None) != (self.target is None):
            raise Doubt("one endpoint column is named, and the other is not", (Way("source target"),)).error()
        if self.skip is not None and (not hasattr(self.skip, "__index__") or abs(self.skip) >= 2**31):
            raise TypeError(f"skip must be a number of lines, not {self.skip!r}")

    @classmethod
    def of_file(cls, role: str, options: Mapping[str, Any]) -> "Request":
        """A request with the options that take a file from bytes to cells."""
        if unknown := [name for name in options if name not in OF_FILE]:
            raise TypeError(f"there is no option {unknown[0]!r}; those for a file are {', '.join(OF_FILE)}")
        return cls(role, **options)

    @property
    def loop_rule(self) -> str:
        """An item's score with itself, such as a correlation of 1, is no conflict."""
        return self.loops or ("keep" if self.thresholds is None and self.role != "matrix" else "ignore")

    def place(self, line: int) -> tuple[str, int]:
        """The file and its line, for a line of the whole text, or for 0."""
        file, before = next((part for part in reversed(self.parts) if part[1] < line), (self.file, 0))
        return file, line - before

    def for_library(self, names: list[Any] | None = None, in_memory: bool = False) -> dict[str, Any]:
        """A table.Request. In memory, an integer is a position unless a column has just that for its name."""

        def columns(wanted: Any) -> list[dict[str, Any]] | None:
            if wanted is None:
                return None
            is_list = isinstance(wanted, list) or (isinstance(wanted, tuple) and wanted not in (names or ()))
            if is_list and not wanted:
                raise ValueError("a list of columns must not be empty")
            return [column(item) for item in (wanted if is_list else [wanted])]

        def column(wanted: Any) -> dict[str, Any]:
            if in_memory and not isinstance(wanted, str) and (names or []).count(wanted) == 1:
                return {"Name": str((names or []).index(wanted)), "IsPosition": True}
            return {"Name": str(wanted), "IsPosition": in_memory and hasattr(wanted, "__index__")}

        # The library takes the names of its fields in any case.
        fields: dict[str, Any] = {name: str(x) for name in _TEXTS.split() if (x := getattr(self, name)) is not None}
        fields |= {name: columns(getattr(self, name)) for name in ("source", "target", "coordinates")}
        fields |= {"Listed": isinstance(self.source, list | tuple), "FallbackEncoding": self.fallback_encoding}
        fields |= {"TrustLabels": self.has_nodes, "Diagonal": None if self.diagonal is None else bool(self.diagonal)}
        fields["TwoMode"] = None if self.two_mode is None else bool(self.two_mode)
        fields["Skip"] = None if self.skip is None else operator.index(self.skip)
        fields["Header"] = "" if self.header is None else str(self.header).lower()
        fields |= {"InOrder": True} if self.label is False else {"ID": columns(self.label)}
        if in_memory and self.rows_are_edges:
            fields["format"] = "edgelist"
        return fields | ({} if self.thresholds is None else self.thresholds.for_library(column))

    def check_used(self, reading: Reading | None, what: str) -> None:
        """Tell of each option that has played no part in a reading."""
        for name in (*_STRICT, *_LENIENT):
            if getattr(self, name) is not None and (reading is None or name not in reading._choices):
                doubt = Doubt(f"does not apply to {what}", option=name)
                if name in _STRICT:
                    raise doubt.error()
                doubt.warn()
