"""Warnings that point at the user's line, however deep in the package they arise."""

import inspect
import warnings
from typing import Any


def _is_ours(names: dict[str, Any]) -> bool:
    """Whether a module is of the package, or is contextlib, through which its context managers are entered."""
    return (names.get("__package__") or "").split(".")[0] == __package__ or names.get("__name__") == "contextlib"


def warn(message: str | UserWarning) -> None:
    depth, frame = 1, inspect.currentframe()
    while frame is not None and _is_ours(frame.f_globals):
        depth, frame = depth + 1, frame.f_back
    warnings.warn(message, UserWarning, stacklevel=depth)
