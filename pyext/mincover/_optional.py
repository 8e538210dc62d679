from importlib import import_module
from typing import Any


def require(module: str, purpose: str) -> Any:
    """Import an optional dependency, or say what it is needed for."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.split(".")[0]
        raise ImportError(f"{purpose} needs {package}: pip install {package}") from error
