"""How a file or a table was understood."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ._display import cards

_REASONS = {
    "threshold": "short of the threshold",
    "missing": "with a missing value",
    "loop": "of an item with itself",
    "repeat": "that repeated a pair",
    "header": "that repeated the header",
}
_MOST_LISTED = 20
_SEPARATORS = {"\t": "Tab", ";": "Semicolon", ",": "Comma", "|": "Bar", " ": "Space"}


def _layout(delimiter: str, sheet: str, skipped: int, has_header: bool, line: int) -> str:
    parts = [f"{_SEPARATORS[delimiter]}-separated" if delimiter in _SEPARATORS else f"Separated by {delimiter!r}"]
    parts = [f"Excel sheet {sheet!r}"] if sheet else ["One column"] if delimiter == "\n" else parts
    parts += [f"{skipped} {'line' if skipped == 1 else 'lines'} skipped"] * (skipped > 0)
    return ", ".join([*parts, f"header in line {line}" if has_header else "no header"])


def _matrix(above: bool, before: bool) -> str:
    places = " and ".join(["above it"] * above + ["before it"] * before)
    return f"A matrix, with labels {places}" if places else "A matrix without labels"


def _coordinates(titles: list[str]) -> str:
    *first, last = titles[:_MOST_LISTED] + ["more"] * (len(titles) > _MOST_LISTED)
    return f"Coordinates {', '.join(first)} and {last}" if first else f"Coordinates {last}"


# The sentence for each step of a reading, from its details. The library and the readers give only those.
_SENTENCES: dict[str, Callable[..., str]] = {
    "format": "The format {}".format,
    "encoding": "Encoded as {}".format,
    "layout": _layout,
    "stray quote": "The quote in line {} is never closed, and is read as text".format,
    "commented names": "The comment in line {} names the columns".format,
    "counts": "Line {} counts the vertices and edges".format,
    "count of items": "Line {} counts the items".format,
    "row names": "The first column holds the names of the rows".format,
    "decimal comma": "Decimal comma".format,
    "notation": "Each line is an edge, written as {}".format,
    "lists": "Each row is a vertex and its neighbours".format,
    "edge index": "A row of sources above a row of targets".format,
    "endpoints": lambda first, second, test=None: f"Endpoints {first} and {second}" + f", where {test}" * bool(test),
    "two modes": "Two kinds of vertex, {} and {}".format,
    "matrix": _matrix,
    "triangle": lambda diagonal: f"One triangle, {'with' if diagonal else 'without'} its diagonal",
    "blank triangle": "One triangle holds only zeros, and is taken to be left blank".format,
    "threshold": "Edges where {}".format,
    "labels": lambda title: f"Labels in {title}" if title else "Points go by their row, from 0",
    "coordinates": _coordinates,
    "degrees": "Latitude {}, longitude {}".format,
    "radius": lambda radius, metric: f"Edges within {radius}" + " km" * (metric == "haversine"),
    "nodes": lambda n, origin, *details: f"{n:,} vertices from {origin}" + _in_brackets(details),
    "remark": "Note that {}".format,
}


def _in_brackets(sentences: Sequence[str]) -> str:
    clauses = [text if text.startswith("Excel") else text[0].lower() + text[1:] for text in sentences]
    return f" ({', '.join(clauses)})" * bool(clauses)


@dataclass(frozen=True, repr=False)
class Reading:
    """How a file or a table was understood. `print` it, or show it in a notebook."""

    _notes: tuple[str, ...] = ()
    _choices: Mapping[str, Any] = field(default_factory=dict)  # with None for an option that applies, and is unset
    _left_out: Mapping[str, int] = field(default_factory=dict)
    _nameless: bool = False  # the vertices are the rows of a matrix or of points, and have only their numbers

    @property
    def options(self) -> dict[str, Any]:
        """The keywords that state every choice.

        With them the same call gives the same graph, with nothing guessed and no warning. Where that call was `Graph`,
        they are for `read` or `Graph.from_edges`.
        """
        return {name: value for name, value in self._choices.items() if value is not None}

    @property
    def left_out(self) -> dict[str, int]:
        """How many rows gave no edge, by reason: "threshold", "missing", "loop", "repeat" or "header"."""
        return {reason: count for reason, count in self._left_out.items() if count}

    def __repr__(self) -> str:
        return " ".join(self._sentences())

    def _sentences(self) -> list[str]:
        counts = [
            f"{count:,} {'row' if count == 1 else 'rows'} {_REASONS[why]}" for why, count in self.left_out.items()
        ]
        notes = [*self._notes, f"Left out: {', '.join(counts)}"] if counts else self._notes
        return [printable(note) + "." for note in notes]

    def _repr_html_(self) -> str:
        shown = {
            name: value
            for name, value in self.options.items()
            if name not in ("nodes", "labels") or isinstance(value, str | int)
        }
        options = ", ".join(f"{name}={value!r:.200}" for name, value in shown.items())
        return cards.card("Reading", "", {}, *self._sentences(), f"As options: {options}")


def printable(text: str) -> str:
    """Text from a file, without anything that a terminal would act on."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def from_library(fields: Mapping[str, Any], test: str | None = None) -> Reading:
    """A table.Reading. `test` says which of its rows were to be edges."""
    steps = [(*step, test) if step[0] == "endpoints" else step for step in fields["Notes"] or ()]
    return extended(Reading((), fields["Options"] or {}, fields["LeftOut"] or {}, fields["Nameless"]), *steps)


def extended(reading: Reading | None, *steps: Sequence[Any], **choices: Any) -> Reading:
    """A reading with further options, and further steps, each of which is its name and its details."""
    reading = reading or Reading()
    notes = (_SENTENCES[name](*details) for name, *details in steps)
    return replace(reading, _notes=(*reading._notes, *notes), _choices={**reading._choices, **choices})


def joined(first: Reading, second: Reading | None) -> Reading:
    """The reading of two stages."""
    second = second or Reading()
    return replace(second, _notes=first._notes + second._notes, _choices={**second._choices, **first._choices})


def stored(reading: Reading | None) -> dict[str, Any] | None:
    """A reading as plain values, for a pickle. Labels and nodes from memory stay behind: the graph has them."""
    if reading is None:
        return None
    options = reading.options
    if not isinstance(options.get("nodes", ""), str):
        options = {name: value for name, value in options.items() if name not in ("nodes", "node_id")}
    if not isinstance(options.get("labels", ""), str | int):
        del options["labels"]
    return {"notes": list(reading._notes), "options": options, "left_out": reading.left_out}


def restored(state: Mapping[str, Any] | None) -> Reading | None:
    return None if state is None else Reading(tuple(state["notes"]), state["options"], state["left_out"])
