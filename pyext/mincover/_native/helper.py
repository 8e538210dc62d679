"""A stand-in for the library in a forked child, or under a tight limit on memory.

Go's threads do not survive a fork, and a call into Go would then hang. So such a child starts a fresh
process that loads the library, and sends it every call. Arrays are copied on the way.
So does a process whose limits Go might not start under: if it fails, only the helper ends.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from typing import Any

from .library import Library


class Helper:
    """Forwards the methods of `Library`."""

    def __init__(self, short_of_memory: bool) -> None:
        self._short_of_memory = short_of_memory
        frugal = {"MALLOC_ARENA_MAX": "1", "OPENBLAS_NUM_THREADS": "1"} if short_of_memory else {}
        program = f"import sys; sys.path[:] = {sys.path!r}; from mincover._native.helper import serve; serve()"
        # Its own session keeps the terminal's Ctrl-C from it. It ends when its input closes.
        self._process = subprocess.Popen(
            [sys.executable, "-c", program],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if short_of_memory else None,
            env=os.environ | frugal,
            start_new_session=True,
        )
        # One thread owns the pipes, so that neither Ctrl-C nor a finalizer can break into an exchange.
        self._requests: queue.SimpleQueue[tuple[Any, queue.SimpleQueue[Any]]] = queue.SimpleQueue()
        threading.Thread(target=self._relay, name="mincover-helper", daemon=True).start()

    def _relay(self) -> None:
        send, receive = self._process.stdin, self._process.stdout
        assert send is not None and receive is not None
        while True:
            request, reply = self._requests.get()
            try:
                pickle.dump(request, send, pickle.HIGHEST_PROTOCOL)
                send.flush()
                reply.put(pickle.load(receive))
            except Exception as error:
                ended = f"mincover's helper process has ended: {error!r}"
                reply.put(
                    MemoryError(f"{ended}; `ulimit` leaves too little memory")
                    if self._short_of_memory
                    else RuntimeError(ended)
                )
            del request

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
    library = Library()
    try:
        while True:
            method, *args = pickle.load(sys.stdin.buffer)
            try:
                answer = getattr(library, method)(*args)
            except Exception as error:
                answer = error
            pickle.dump(answer, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
            sys.stdout.buffer.flush()
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):
        os._exit(0)
