"""Asking the library's rules (internal/read/table) what a table in memory holds. Files go by the same ones."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .. import _reading
from .._doubts import Doubt, Way
from .._labels import is_missing
from .._native.handle import Handle
from .._reading import Reading
from .request import OF_FILE, Request
from .tables import Table

# The rules see up to this many rows, and fewer of a wide table, but never too few to tell a matrix.
SAMPLE_ROWS, _SAMPLE_CELLS, _FEWEST_ROWS, _CELL_LENGTH = 1000, 20_000, 12, 200


def doubt_of(fields: Mapping[str, Any], request: Request) -> Doubt:
    """One of the library's doubts, with the ways that are open to this caller."""
    doubt = Doubt.of(fields, in_memory=not fields["File"])
    if request.role == "nodes":
        ways = [Way("node_options", {w.option: w.value}, w.purpose) if w.option in OF_FILE else w for w in doubt.ways]
        return doubt.with_ways(*ways)
    return doubt.with_ways(*(w for w in doubt.ways if request.role != "answer" or w.option not in OF_FILE))


def outcome(handle: Handle, request: Request) -> dict[str, Any]:
    """The fields of a reading's handle, once its refusal is raised, or its warnings are given."""
    fields = handle.finish().fields()
    if "refusal" in fields:
        raise doubt_of(fields["refusal"] | {"File": fields["refusal"]["File"] or request.file}, request).error()
    for doubt in fields["reading"]["Doubts"] or ():
        doubt_of(doubt, request).warn()
    return fields


def ask(rule: str, request: Request, **question: Any) -> dict[str, Any]:
    text = json.dumps(question | {"Reading": {"File": request.file}})
    return outcome(Handle("private_ask", rule.encode(), text.encode()), request)


def warn_if(rule: str, request: Request, **question: Any) -> None:
    """Ask a rule whose answer is a doubt, or none."""
    if (fields := ask(rule, request, **question)["answer"]) is not None:
        doubt_of(fields | {"File": request.file}, request).warn()


@dataclass(frozen=True)
class Roles:
    """A table.Roles, with the reading so far."""

    reading: Reading
    matrix: dict[str, bool]  # empty unless the table is one
    source: list[int]
    target: list[int]
    scores: list[dict[str, Any]]
    qualifiers: list[list[int]]
    labels: list[int]
    selected: list[int]
    coordinates: list[int]
    pending: list[dict[str, Any]]

    def depends_on(self, condition: str) -> bool:
        return any(doubt["If"] == condition for doubt in self.pending)

    def settle(self, request: Request, facts: Mapping[str, str | bool]) -> None:
        """Refuse or warn, if the facts of the whole table bear out a doubt. A fact may be the label that shows it."""
        if self.pending:
            held = {condition: "" if fact is True else fact for condition, fact in facts.items() if fact is not False}
            ask("settle", request, Pending=self.pending, Facts=held)


def _cell(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{}"
    return "" if is_missing(value) else str(value)[:_CELL_LENGTH]


def choose(table: Table, request: Request, counts: list[dict[str, Any]] | None = None, **more: Any) -> Roles:
    """The roles of a table's columns. `counts` are for a table of items, and `more` joins the request."""
    rows = min(SAMPLE_ROWS, max(_SAMPLE_CELLS // max(table.width, 1), _FEWEST_ROWS))
    columns = [[_cell(value) for value in table.spelled(i, rows)] for i in range(table.width)]
    in_memory = table.lines is None
    sample: dict[str, Any] = {
        "Names": table.names and [str(name) for name in table.names],
        "Rows": list(zip(*columns, strict=True)),
    }
    sample |= {"Height": table.height, "InMemory": in_memory, "Indexed": table.indexed, "Counts": counts}
    if table.names is None and not sample["Rows"]:
        sample["Rows"] = [[""] * table.width]  # which shows its width
    fields = ask("roles", request, Sample=sample, Request=request.for_library(table.names, in_memory) | more)
    found: dict[str, Any] = {name.lower(): value or [] for name, value in fields["answer"].items()}
    return Roles(_reading.from_library(fields["reading"]), **found)
