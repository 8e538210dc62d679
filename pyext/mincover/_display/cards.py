"""Summary cards for notebooks. They take their colours from the page, so they suit light and dark themes."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

SHOWN = 8  # labels in a listing
_GREY = "rgba(128,128,128,.35)"
_WITHOUT_DECIMALS = 1e5  # from here on a float's six digits are all before the point
_NEARLY_A_SECOND = 0.9995  # which three digits would round to 1000 ms
_LONGEST_LABEL = 40


def number(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= _WITHOUT_DECIMALS else f"{value:,.6g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def seconds(elapsed: float) -> str:
    return f"{elapsed * 1000:.3g} ms" if elapsed < _NEARLY_A_SECOND else f"{elapsed:,.2f} s"


def listing(first: Sequence[Any], count: int) -> str:
    shown = ", ".join(str(label)[:_LONGEST_LABEL] for label in first[:SHOWN])
    return shown + (f", and {count - SHOWN:,} more" if count > SHOWN else "")


def card(title: str, tag: str, facts: Mapping[str, Any], *notes: str, good: bool = False) -> str:
    """HTML for plain texts, all of which are escaped."""
    shade = "rgba(46,160,67,.25)" if good else "rgba(128,128,128,.2)"
    badge = f'<span style="margin-left:.6em;padding:.1em .6em;border-radius:1em;font-size:.85em;background:{shade}">'
    cells = "".join(
        f'<div><div style="font-size:1.25em">{escape(number(value))}</div>'
        f'<div style="opacity:.65;font-size:.85em">{escape(name)}</div></div>'
        for name, value in facts.items()
    )
    return (
        f'<div style="display:inline-block;max-width:46em;padding:.6em 1em;border:1px solid {_GREY};'
        f'border-radius:8px;line-height:1.4;font-family:var(--jp-ui-font-family,sans-serif)"><b>{escape(title)}</b>'
        + (f"{badge}{escape(tag)}</span>" if tag else "")
        + f'<div style="display:flex;flex-wrap:wrap;gap:.3em 1.8em;margin-top:.4em">{cells}</div>'
        + "".join(f'<div style="opacity:.75;margin-top:.4em;font-size:.9em">{escape(n)}</div>' for n in notes if n)
        + "</div>"
    )
