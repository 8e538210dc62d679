"""Tables as Markdown, printed a row at a time so that a long benchmark can be watched."""

from typing import Any


def cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.3g}" if abs(value) < 100 else f"{value:,.0f}"
    return f"{value:,}" if isinstance(value, int) and not isinstance(value, bool) else str(value)


def header(*names: str) -> None:
    print("\n| " + " | ".join(names) + " |\n|" + "---|" * len(names))


def row(*values: Any) -> None:
    print("| " + " | ".join(map(cell, values)) + " |", flush=True)
