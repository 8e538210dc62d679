"""Handles to work in the Go library: starting it, waiting so that Ctrl-C is heard, and raising its errors."""

import json
import os
import threading
import weakref
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .. import _system
from .._warn import warn
from .helper import Helper
from .library import Library, Settings
from .room import is_tight

RUNNING, MEMORY, IO, STOPPED, INTERNAL, UNPROVEN = 1, -2, -3, -4, -6, -8

# Python acts on Ctrl-C only between foreign calls, so no wait is longer than this many seconds.
SLICE = 0.05


class _Process:
    """This process's way to the library."""

    def __init__(self, inherited: bool = False) -> None:
        self.lock = threading.RLock()
        self.inherited = inherited  # a parent had loaded Go when it forked
        self.engine: Any = None
        self.loading = False

    def connect(self) -> Any:
        with self.lock:
            if self.engine is None and ((tight := is_tight()) or self.inherited):
                self.engine = Helper(short_of_memory=tight)
            elif self.engine is None:
                self.loading = True
                self.engine = Library()
        return self.engine


_process = _Process()


def _after_fork() -> None:
    global _process
    _process = _Process(inherited=_process.inherited or _process.loading)


_system.after_fork(_after_fork)


def _release(process: _Process, number: int, _needs: object) -> None:
    if process is _process:
        process.engine.free(number)


def _encode(options: Mapping[str, Any]) -> Settings:
    settings: Settings = []
    for key, value in options.items():
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, np.ndarray):
                settings.append((key.encode(), item))
            elif item is not None:
                text = str(item).lower() if isinstance(item, bool | np.bool_) else str(item)
                if "\0" in key + text:
                    raise ValueError(f"the option {key!r} holds a NUL character")
                settings.append((key.encode(), text.encode(errors="replace")))
    return settings


class Handle:
    """Work in the library. It is stopped and freed with this object, before the handles that it was made from."""

    def __init__(self, function: str, *args: Any, options: Mapping[str, Any] | None = None) -> None:
        self._process = _process
        self._engine = _process.connect()
        plain = tuple(a.number if isinstance(a, Handle) else a for a in args)
        self.number: int = self._engine.start(function, plain, None if options is None else _encode(options))
        self._sources = [a for a in args if isinstance(a, Handle)]
        weakref.finalize(self, _release, _process, self.number, self._sources)

    def drop_sources(self) -> None:
        """Let go of the handles and arrays that it was made from. It must have finished, and hold copies of them."""
        self.engine.take_back(self.number)
        self._sources.clear()

    @property
    def usable(self) -> bool:
        """Whether it belongs to this process, and not to the parent of a fork."""
        return self._process is _process

    @property
    def engine(self) -> Any:
        if not self.usable:
            raise RuntimeError("this work was started before a fork, and belongs to the parent process")
        return self._engine

    def ended(self, within: float = 0.0) -> bool:
        return bool(self.engine.call("wait", self.number, within) != RUNNING)

    def was_stopped(self) -> bool:
        """Wait for the end, and tell whether a stop came before there was an answer."""
        while (code := self.engine.call("wait", self.number, SLICE)) == RUNNING:
            pass
        return bool(code == STOPPED)

    def stop(self) -> None:
        self.engine.call("stop", self.number)

    def finish(self, label: Callable[[int], Any] = int) -> "Handle":
        """Wait for the end and raise any error, with vertices named by `label`."""
        try:
            while (code := self.engine.call("wait", self.number, SLICE)) == RUNNING:
                pass
        except KeyboardInterrupt:
            self.stop()
            raise
        if code != 0:
            raise _error(code, self.fields(), label)
        return self

    def fields(self) -> dict[str, Any]:
        found: dict[str, Any] = json.loads(self.array("json", np.uint8).tobytes())
        for message in found.get("warnings") or ():
            warn(message)
        return found

    def array(self, field: str, dtype: DTypeLike) -> NDArray[Any]:
        data: NDArray[np.uint8] = self.engine.get(self.number, field.encode())
        data.flags.writeable = False
        return data.view(dtype)


def _error(code: int, fields: dict[str, Any], label: Callable[[int], Any]) -> Exception:
    message = fields["error"]
    if "template" in fields:
        message = fields["template"] % tuple(repr(label(v)) for v in fields["culprits"])
    if code == IO:
        return _system.file_error(fields)
    if code == UNPROVEN:
        return TimeoutError(message)
    kinds: dict[int, type[Exception]] = {MEMORY: MemoryError, STOPPED: RuntimeError, INTERNAL: RuntimeError}
    return kinds.get(code, ValueError)(message)


def path_bytes(path: "str | bytes | os.PathLike[Any]") -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError(f"the path {path!r} holds a NUL character")
    encoded = os.path.expanduser(encoded)
    # A helper's working directory may be another.
    return os.path.abspath(encoded) if isinstance(_process.connect(), Helper) else encoded
