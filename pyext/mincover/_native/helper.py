"""A stand-in for the library in a forked child, or under a tight limit on memory.

Go's threads do not survive a fork, and a call into Go would then hang. So such a child starts a fresh
process that loads the library, and sends it every call. Arrays are copied on the way.
So does a process whose limits leave a thin margin. The helper has those limits to itself, and if it
fails in spite of the library's own checks, only the helper ends.
"""

import os
import pickle
import queue
import struct
import subprocess
import sys
import threading
from typing import IO, Any

import numpy as np

from . import room
from .library import Library

# Each thread would otherwise take 8 MiB for its stack, and 64 MiB of addresses for what it may allocate.
_WITH_SMALL_STACKS = ["/bin/sh", "-c", 'ulimit -s 1024; exec "$@"', "sh"]
_FRUGAL = {"MALLOC_ARENA_MAX": "1", "OPENBLAS_NUM_THREADS": "1"}

_COUNT = struct.Struct("q")
_SKIPPED_AT_ONCE = 2**16  # bytes


def _send(message: Any, pipe: IO[bytes]) -> None:
    """Write the sizes of the pieces, and then the pieces: the pickle, and each of its arrays as it lies in memory."""
    arrays: list[pickle.PickleBuffer] = []
    pieces = [memoryview(pickle.dumps(message, 5, buffer_callback=arrays.append)), *(a.raw() for a in arrays)]
    pipe.write(b"".join(map(_COUNT.pack, [len(pieces), *map(len, pieces)])))
    pipe.writelines(pieces)
    pipe.flush()


def _receive(pipe: Any) -> Any:
    """Read a message. One that does not fit is passed over before MemoryError is raised, so the next can follow."""

    def count() -> int:
        if len(data := pipe.read(_COUNT.size)) < _COUNT.size:
            raise EOFError
        return int(_COUNT.unpack(data)[0])

    sizes = [count() for _ in range(count())]
    try:
        pieces = [np.empty(size, np.uint8) for size in sizes]
    except MemoryError:
        for skipped in range(0, sum(sizes), _SKIPPED_AT_ONCE):
            pipe.read(min(sum(sizes) - skipped, _SKIPPED_AT_ONCE))
        raise
    if any(pipe.readinto(piece) < len(piece) for piece in pieces):
        raise EOFError
    return pickle.loads(pieces[0].data, buffers=pieces[1:])


class Helper:
    """Forwards the methods of `Library`."""

    def __init__(self, short_of_memory: bool) -> None:
        self._short_of_memory = short_of_memory
        self.ended = False
        program = f"import sys; sys.path[:] = {sys.path!r}; from mincover._native.helper import serve; serve()"
        command = [sys.executable, "-c", program]
        # Its own session keeps the terminal's Ctrl-C from it. It ends when its input closes.
        self._process = subprocess.Popen(
            [*_WITH_SMALL_STACKS, *command] if short_of_memory else command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if short_of_memory else None,
            env=os.environ | (_FRUGAL if short_of_memory else {}),
            start_new_session=True,
        )
        # One thread owns the pipes, so that neither Ctrl-C nor a finalizer can break into an exchange.
        self._requests: queue.SimpleQueue[tuple[Any, queue.SimpleQueue[Any]]] = queue.SimpleQueue()
        try:
            threading.Thread(target=self._relay, name="mincover-helper", daemon=True).start()
        except RuntimeError as error:
            self._process.kill()
            raise self._ending(error) from None

    def _relay(self) -> None:
        assert self._process.stdin is not None
        while True:
            request, reply = self._requests.get()
            try:
                _send(request, self._process.stdin)
                reply.put(_receive(self._process.stdout))
            except MemoryError as error:
                reply.put(error)
            except Exception as error:
                self.ended = True
                self._process.kill()
                self._process.wait()
                reply.put(self._ending(error))
            del request

    def _ending(self, cause: Exception) -> Exception:
        if self._short_of_memory:
            return MemoryError(f"mincover's helper process has ended: it needs more memory than {room.describe()}")
        return RuntimeError(f"mincover's helper process has ended: {cause!r}")

    def _ask(self, *request: Any) -> Any:
        reply: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._requests.put((request, reply))
        if isinstance(answer := reply.get(), Exception):
            raise answer
        return answer

    def call(self, *args: Any) -> Any:
        return self._ask("call", *args)

    def start(self, *args: Any) -> Any:
        return self._ask("start", *args)

    def get(self, *args: Any) -> Any:
        return self._ask("get", *args)

    def take_back(self, handle: int) -> None:
        self._ask("take_back", handle)

    def free(self, handle: int) -> None:
        self._requests.put((("free", handle), queue.SimpleQueue()))


def serve() -> None:
    with room.fewer_addresses():
        library = Library()
        library.call("stop", 0)  # which waits until Go has started
    try:
        while True:
            try:
                method, *args = _receive(sys.stdin.buffer)
                answer = getattr(library, method)(*args)
            except EOFError:
                raise
            except Exception as error:
                answer = error
            _send(answer, sys.stdout.buffer)
            answer, args = None, []
    except (EOFError, BrokenPipeError):
        os._exit(0)
