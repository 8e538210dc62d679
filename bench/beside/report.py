"""The report, as Markdown on the terminal and in a file."""

from pathlib import Path
from typing import Any

from .. import table


class Report:
    """It is written a line at a time, so that a long run can be watched, and a stopped one leaves what it had."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("")
        self.path = path
        self.worse: list[str] = []

    def say(self, text: str) -> None:
        print(text, flush=True)
        with self.path.open("a", encoding="utf-8") as file:
            print(text, file=file)

    def header(self, *names: str) -> None:
        self.say("\n| " + " | ".join(names) + " |\n|" + "---|" * len(names))

    def row(self, *values: Any) -> None:
        self.say("| " + " | ".join(map(table.cell, values)) + " |")

    def items(self, title: str, lines: list[str]) -> None:
        if lines:
            self.say(f"\n{title}\n\n" + "\n".join(f"- {line}" for line in lines))
