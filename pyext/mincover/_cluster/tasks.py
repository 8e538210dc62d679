"""The tasks that one run has on a Dask cluster."""

import math
import time
import uuid
import weakref
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

POLL = 0.005  # seconds between looks at a task


class Tasks:
    """Submits tasks under names of its own, so that `cancel` takes all of the run off the cluster and nothing else."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self._futures: weakref.WeakValueDictionary[int, Any] = weakref.WeakValueDictionary()

    def submit(self, function: Callable[..., Any], *args: Any) -> Any:
        return self._track(self.client.submit(function, *args, key=_name(function)))

    def each(self, function: Callable[..., Any], frame: Any, args: Callable[[int], tuple[Any, ...]]) -> list[Any]:
        """Futures of function(partition, *args(number)), for each partition of a Dask DataFrame."""
        return self.compute(self.lazily(function, frame, args))

    def lazily(self, function: Callable[..., Any], frame: Any, args: Callable[[int], tuple[Any, ...]]) -> list[Any]:
        """`each` as tasks that Dask runs when they are needed, and forgets when they no longer are."""
        return [later(function, part, *args(number)) for number, part in enumerate(frame.to_delayed())]

    def compute(self, delayed: list[Any]) -> list[Any]:
        return [self._track(future) for future in self.client.compute(delayed)]

    def results(self, futures: Iterable[Any], deadline: float = math.inf) -> list[Any]:
        """Wait so that Ctrl-C is heard, and raise the first error. What is not done by `deadline` is left out."""
        finished = []
        for future in list(futures):
            while not future.done() and time.monotonic() < deadline:
                check_open(self.client)
                time.sleep(POLL)
            if not future.done():
                continue
            if future.status != "finished":
                future.result()
            finished.append(future)
        return list(self.client.gather(finished))

    def collect(self, frame: Any) -> Any:
        """A Dask DataFrame or Series as one of pandas. It is joined here, since no worker need have room for it."""
        from dask.dataframe.dispatch import concat

        return concat(self.results(self.each(_itself, frame, lambda _: ())))

    def cancel(self) -> None:
        with suppress(Exception):  # a client that has closed holds nothing any more
            if self.client.status == "running":
                self.client.cancel(list(self._futures.values()))

    def _track(self, future: Any) -> Any:
        self._futures[id(future)] = future
        return future


def check_open(client: Any) -> None:
    """A client cancels its tasks as it closes, but one that is submitted just then would be awaited for ever."""
    if client.status == "closed":
        raise RuntimeError("the Dask client has been closed")


def later(function: Callable[..., Any], *args: Any) -> Any:
    """A call as a task of Dask's, which may take other tasks and futures as arguments."""
    from dask.delayed import delayed

    return delayed(function)(*args, dask_key_name=_name(function))


def _itself(partition: Any) -> Any:
    """Puts a partition under a name of the run's own."""
    return partition


def _name(function: Callable[..., Any]) -> str:
    return f"mincover_{function.__name__.strip('_')}-{uuid.uuid4().hex}"
