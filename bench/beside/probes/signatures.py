"""Print what the package and its command line offer, and what they demand of a caller, as sentences."""

import argparse
import inspect
import json
import re
import runpy
from collections import defaultdict
from typing import Any, NoReturn

import mincover

offers: list[str] = []
demands: dict[str, list[str]] = defaultdict(list)


def function(name: str, value: Any) -> None:
    try:
        parameters = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return
    for place, p in enumerate(parameters):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD) or p.name == "self":
            continue
        if p.kind != p.POSITIONAL_ONLY:
            offers.append(f"{name} takes {p.name}=")
        if p.kind != p.KEYWORD_ONLY:
            offers.append(f"{name} takes {p.name} at position {place}")
        if p.default is p.empty:
            demands[name].append(p.name)
        else:
            offers.append(f"{name} has the default {p.name}={re.sub(' at 0x[0-9a-f]+', '', repr(p.default))}")


def member(name: str, value: Any) -> None:
    offers.append(name)
    if not inspect.isclass(value):
        function(name, value)
        return
    offers.extend(f"{name} is a {base.__name__}" for base in value.__mro__ if base.__module__ == "builtins")
    fields = [field for base in value.__mro__ for field in inspect.get_annotations(base)]
    for attribute in {*dir(value), *fields}:
        if not attribute.startswith("_"):
            member(f"{name}.{attribute}", getattr(value, attribute, None))
        elif attribute.endswith("_") and inspect.isfunction(getattr(value, attribute, None)):
            offers.append(f"{name}.{attribute}")
    if not re.search(r"mincover\._(?!types)", str(inspect.signature(value.__init__))):
        function(name, value)  # a class that is made from private ones is not for users to make


def command(name: str, parser: argparse.ArgumentParser) -> None:
    offers.append(name)
    for place, action in enumerate(action for action in parser._actions if not action.option_strings):
        offers.append(f"{name} takes an argument at position {place}")
        if action.required:
            demands[name].append(f"an argument at position {place}")
        if isinstance(action.choices, dict):
            for word, inner in action.choices.items():
                command(f"{name} {word}", inner)
    for action in parser._actions:
        for flag in action.option_strings:
            offers.append(f"{name} {flag}{'' if action.nargs == 0 else ' VALUE'}")
            offers.extend(f"{name} {flag} {choice}" for choice in action.choices or ())
            if action.default not in (None, [], False, argparse.SUPPRESS):
                offers.append(f"{name} has the default {flag} {action.default}")
            if action.required:
                demands[name].append(flag)


def tell(parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
    """Stands in for parsing, which finds the parser without knowing where the package makes it."""
    command("mincover", parser)
    print(json.dumps({"offers": offers, "demands": demands}))
    raise SystemExit


if __name__ == "__main__":
    for public in dir(mincover):
        if not public.startswith("_"):
            member(f"mc.{public}", getattr(mincover, public))
    argparse.ArgumentParser.parse_known_args = tell  # type: ignore[method-assign, assignment]
    runpy.run_module("mincover", run_name="__main__")
