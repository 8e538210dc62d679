"""Time and memory, on Linux."""

import multiprocessing
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def _status(field: str) -> int:
    found = re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())
    assert found is not None
    return int(found[1]) * 1024


def cost(call: Callable[[], T]) -> tuple[T, float, int]:
    """A call's value, its seconds, and the peak bytes that it adds to the process."""
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before, began = _status("VmRSS"), time.perf_counter()
    value = call()
    return value, time.perf_counter() - began, _status("VmHWM") - before


def alone(function: Callable[..., T], *args: Any) -> T:
    """Call in a fresh process, where no earlier work has left memory to reuse."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *args).result()
