"""Gathers the manual in a folder, for the site's generator.

The pages keep their places in the repository, and take along the files that they link to, so one
relative link serves both the repository and the site. The reference is filled in on the way.
"""

import argparse
import os
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import mincover
from mincover import _cli

ROOT = Path(__file__).parents[2]
LINK = re.compile(r"\]\((?!\w+:)([^)#\s]+)")  # to a file, and not to an address or a heading
HELP_COLUMNS = 88
# The reference begins with these. Any other public name follows.
FIRST_NAMES = ["solve", "independent_set", "clique", "Result", "Graph", "read"]


def pages() -> list[Path]:
    return [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def docstrings() -> str:
    """A request to mkdocstrings for each public name, the class of `Graph.reading`, and the signatures' types."""
    names = FIRST_NAMES + sorted(set(dir(mincover)) - {*FIRST_NAMES, "__version__"}, key=str.lower)
    requests = [f"::: mincover.{name}" for name in [*names, "_reading.Reading"]]
    types = "## Types\n\n::: mincover._types\n    options:\n      show_root_heading: false\n      heading_level: 3"
    return "\n\n".join([*requests, types])


def types() -> str:
    """The same for the types that the signatures name."""
    return "::: mincover._types\n    options: {show_root_heading: false, show_root_toc_entry: false, heading_level: 3}"


def commands(parser: argparse.ArgumentParser) -> Iterator[argparse.ArgumentParser]:
    yield parser
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from commands(command)


def command_help() -> str:
    os.environ.update(COLUMNS=str(HELP_COLUMNS), NO_COLOR="1")
    return "\n".join(
        f"## {command.prog}\n\n```text\n{command.format_help()}```\n" for command in commands(_cli._parser())
    )


def filled(text: str) -> str:
    makers = {"docstrings": docstrings, "types": types, "help": command_help}
    return re.sub(r"<!-- generated: (\w+) -->", lambda marker: makers[marker[1]](), text)


def gather(folder: Path) -> None:
    def place(file: Path) -> Path:
        copy = folder / file.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        return copy

    for page in pages():
        text = page.read_text("utf-8")
        place(page).write_text(filled(text), "utf-8")
        for link in LINK.findall(text):
            file = (page.parent / link).resolve()
            if not file.is_file():
                raise SystemExit(f"{page.relative_to(ROOT)} links to {link}, which is no file")
            if file.suffix != ".md":
                shutil.copyfile(file, place(file))


if __name__ == "__main__":
    gather(Path(sys.argv[1]))
