"""Handles to work in the Go library: starting it, waiting so that Ctrl-C is heard, and raising its errors."""

import atexit
import json
import os
import queue
import threading
import time
import weakref
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .. import _system
from .._warn import warn
from .helper import Helper
from .library import MEMORY, Library, Settings
from .room import is_tight

RUNNING, IO, STOPPED, INTERNAL, UNPROVEN = 1, -3, -4, -6, -8

# Python acts on Ctrl-C only between foreign calls, so no wait is longer than this many seconds.
SLICE = 0.05


class _Lease(weakref.ref["Handle"]):
    """What is left of a `Handle` that has been dropped, until its work is freed."""

    __slots__ = ("number", "sources")
    number: int
    sources: list["Handle"]  # which must outlast the work


class _Process:
    """This process's way to the library, and the work that it has there.

    Python throws away a Ctrl-C that strikes in a finalizer, so dropping a handle must run no Python code. It only puts
    the lease in a queue, which is a call to C. The work is freed before the next begins, or soon by a thread.
    """

    def __init__(self, inherited: bool = False) -> None:
        self.lock = threading.RLock()
        self.inherited = inherited  # a parent had loaded Go when it forked
        self.engine: Any = None
        self.loading = False
        self._leases: dict[int, _Lease] = {}
        self._dropped: queue.SimpleQueue[_Lease] = queue.SimpleQueue()
        self._freeing = threading.RLock()

    def connect(self) -> Any:
        with self.lock:
            if self.engine is None:
                tight = is_tight()
                with suppress(RuntimeError):  # no thread is to be had, as when Python is ending
                    threading.Thread(target=self._keep_freeing, name="mincover-free", daemon=True).start()
                if tight or self.inherited:
                    self.engine = Helper(short_of_memory=tight)
                else:
                    self.loading = True
                    self.engine = Library()
        return self.engine

    def has_lost_helper(self) -> bool:
        return isinstance(self.engine, Helper) and self.engine.ended

    def free_with(self, handle: "Handle", sources: list["Handle"]) -> None:
        """Have the work of a handle freed once that is dropped."""
        lease = _Lease(handle, self._dropped.put)
        lease.number, lease.sources = handle.number, sources
        self._leases[lease.number] = lease

    def free_dropped(self) -> None:
        """Free the work of all handles that have been dropped."""
        try:
            with self._freeing, suppress(queue.Empty):
                while not self._dropped.empty():
                    self._free(self._dropped.get_nowait().number)
        except KeyboardInterrupt:  # a lease may have left the queue in vain
            for lease in self._leases.copy().values():
                if lease() is None:
                    self._dropped.put(lease)
            raise

    def _keep_freeing(self) -> None:
        while True:
            self._free(self._dropped.get().number)
            self.free_dropped()
            time.sleep(SLICE)  # waking for each handle would slow a loop of small calls, which free for themselves

    def _free(self, number: int) -> None:
        with self._freeing:
            if number in self._leases:
                self.engine.free(number)
                self._leases.pop(number, None)

    def free_all(self) -> None:
        """End all work, the newest first, before Python takes away the arrays that it reads."""
        for number in sorted(self._leases.copy(), reverse=True):
            self._free(number)


_process = _Process()


def _current() -> _Process:
    """The way to the library. If that was a helper which has ended, another takes its place."""
    global _process
    if (last := _process).has_lost_helper():
        with last.lock:
            if _process is last:
                _process = _Process(inherited=True)
    return _process


def _after_fork() -> None:
    global _process
    _process = _Process(inherited=_process.inherited or _process.loading)


_system.after_fork(_after_fork)
atexit.register(lambda: _process.free_all())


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
    """Work in the library. It is stopped and freed once this is dropped, before the handles that it was made from."""

    def __init__(self, function: str, *args: Any, options: Mapping[str, Any] | None = None) -> None:
        self._process = _current()
        self._engine = self._process.connect()
        self._process.free_dropped()
        self._sources = [a for a in args if isinstance(a, Handle)]
        for source in self._sources:
            source.require_usable()
        plain = tuple(a.number if isinstance(a, Handle) else a for a in args)
        self.number: int = self._engine.start(function, plain, None if options is None else _encode(options))
        if self.number:
            self._process.free_with(self, self._sources)

    def drop_sources(self) -> None:
        """Let go of the handles and arrays that it was made from. It must have finished, and hold copies of them."""
        self.engine.take_back(self.number)
        self._sources.clear()

    @property
    def usable(self) -> bool:
        """Whether it belongs to this process, and not to the parent of a fork or to a helper that has ended."""
        return self._process is _current()

    def require_usable(self, what: str = "this work was started", remedy: str = "") -> None:
        if self._process.has_lost_helper():
            raise RuntimeError(f"{what} in mincover's helper process, which has ended")
        if not self.usable:
            raise RuntimeError(f"{what} before a fork, and belongs to the parent process{remedy}")

    @property
    def engine(self) -> Any:
        self.require_usable()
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

    def hand_in(self, answer: NDArray[np.uint8] | bytes) -> None:
        """Give a task its answer."""
        if self.engine.call("answer", self.number, answer, len(answer)) == MEMORY:
            raise MemoryError(f"taking a worker's answer needs about {len(answer) // 2**20 + 1} MiB of memory")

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
    return os.path.abspath(encoded) if isinstance(_current().connect(), Helper) else encoded
