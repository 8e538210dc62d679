"""How a file or a table was understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ._display import cards

_REASONS = {
    "threshold": "short of the threshold",
    "missing": "without a score",
    "loop": "of an item with itself",
    "repeat": "that repeated a pair",
}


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
        """The numbers of rows that gave no edge, by reason: "threshold", "missing", "loop" or "repeat"."""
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


def from_library(fields: Mapping[str, Any]) -> Reading:
    return Reading(tuple(fields["Notes"] or ()), fields["Options"] or {}, fields["LeftOut"] or {}, fields["Nameless"])


def extended(reading: Reading | None, *notes: str, **choices: Any) -> Reading:
    """A reading with further sentences and options."""
    reading = reading or Reading()
    return replace(reading, _notes=(*reading._notes, *notes), _choices={**reading._choices, **choices})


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
