"""Libraries that only some calls need."""

import sys
from importlib import import_module
from typing import Any

from ._native import room

_EXTRAS = {"matplotlib": "plot", "anywidget": "notebook"}


def load(module: str) -> Any:
    """Import a library when it is first needed, unless a limit on memory leaves no room for it."""
    if module not in sys.modules:
        room.check_import(module)
    return import_module(module)


def require(module: str, purpose: str) -> Any:
    """Import an optional dependency, or say what it is needed for."""
    try:
        return load(module)
    except ImportError as error:
        package = module.split(".")[0]
        extra = _EXTRAS.get(package, "formats")
        raise ImportError(
            f'{purpose} needs {package}: pip install {package}, or install mincover with its extra "{extra}"'
        ) from error


def is_from(value: Any, library: str, *names: str) -> bool:
    """Whether a value's class, or a base of it, is a library's and has one of any names given. Nothing is imported."""
    return any(
        (kind.__module__ or "").split(".")[0] == library and (not names or kind.__name__ in names)
        for kind in type(value).__mro__
    )
