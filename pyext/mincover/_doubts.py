"""Faults in an input, and signs that it was meant in another way, as errors and warnings.

A doubt is data: its cause, its place, and the options that settle it. The library makes most of them
(internal/read/table). The error or warning carries it along, so that the command line can name flags instead.
"""

import json
import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ._warn import warn


@dataclass(frozen=True)
class Way:
    """An option that settles a doubt. "source target" stands for the two together."""

    option: str
    value: Any = None  # None if it is the user's to choose
    purpose: str = ""

    def settings(self) -> list[tuple[str, Any]]:
        options = self.option.split()
        values = self.value if len(options) > 1 and self.value else [self.value] * len(options)
        return list(zip(options, values, strict=True))


def _literal(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f'"{name}": {_literal(item)}' for name, item in value.items()) + "}"
    return "..." if value is None else json.dumps(value) if isinstance(value, str | list) else repr(value)


def as_keywords(way: Way) -> str:
    return ", ".join(f"{option}={_literal(value)}" for option, value in way.settings())


def _as_call(way: Way, in_memory: bool) -> str:
    """The keywords, within the call that takes them if that is another than the caller may have made."""
    first = way.option.split()[0]
    if first in ("above", "below"):
        return f"Graph.from_matrix(data, {as_keywords(way)})"
    if first == "score" and not in_memory:
        return f"read(path, {as_keywords(way)})"
    is_of_edges = in_memory and first in ("source", "score", "labels")
    return f"Graph.from_edges(table, {as_keywords(way)})" if is_of_edges else as_keywords(way)


def _flag_value(value: Any) -> str:
    if value is None:
        return "..."
    if isinstance(value, list):  # the comma after a single column keeps it a list
        return ",".join(map(_flag_value, value)) + "," * (len(value) == 1)
    return str(value).lower() if isinstance(value, bool) else {"\t": r"\t", "\n": r"\n"}.get(value, str(value))


def flag(option: str, value: Any) -> str:
    """The flag of the command line for a keyword."""
    if option == "node_options" and value is None:
        return "--node-option ..."
    if option == "node_options":
        return " ".join(flag("node_option", f"{name}={_flag_value(item)}") for name, item in value.items())
    name = "--label" if option == "labels" and value != "text" else "--" + option.replace("_", "-")
    text = _flag_value(value)
    return name if option == "absolute" else f"{name}{'=' if text.startswith('-') else ' '}{shlex.quote(text)}"


def as_flags(way: Way) -> str:
    return " ".join(flag(option, value) for option, value in way.settings())


@dataclass(frozen=True)
class Doubt:
    cause: str
    ways: tuple[Way, ...] = ()
    file: str = ""
    line: int = 0
    in_memory: bool = False
    option: str = ""  # that the cause is about, and follows

    def worded(self, spell: Callable[[Way], str] | None = None) -> str:
        named, spell = spell or as_keywords, spell or (lambda way: _as_call(way, self.in_memory))
        place = f"{self.file}, line {self.line}: " if self.line else f"{self.file}: " if self.file else ""
        ways = ", or ".join(f"{spell(way)} {way.purpose}".rstrip() for way in self.ways)
        stop = "" if self.cause.endswith("?") else "."
        subject = (
            self.option
            and re.split("[= ]", named(Way(self.option, "text" if self.option == "labels" else None)))[0] + " "
        )
        return place + subject + self.cause + (f"{stop} Use {ways}" if ways else "")

    def error(self) -> ValueError:
        error = ValueError(self.worded())
        vars(error)["doubt"] = self
        return error

    def warn(self) -> None:
        warning = UserWarning(self.worded())
        vars(warning)["doubt"] = self
        warn(warning)


def for_command_line(message: object) -> str:
    """An error or a warning, with flags for any options that it names."""
    doubt = getattr(message, "doubt", None)
    return str(message) if doubt is None else str(doubt.worded(as_flags))
