"""Warnings that point at the user's line, however deep in the package they arise."""

import inspect
import warnings


def warn(message: str | UserWarning) -> None:
    depth, frame = 1, inspect.currentframe()
    while frame is not None and (frame.f_globals.get("__package__") or "").split(".")[0] == __package__:
        depth, frame = depth + 1, frame.f_back
    warnings.warn(message, UserWarning, stacklevel=depth)
