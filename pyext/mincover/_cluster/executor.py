"""Carries a run's tasks to a Dask client or a concurrent.futures executor, and their answers back."""

import threading
import weakref
from typing import Any

import numpy as np

from .._native.handle import Handle
from .tasks import check_open

_IDLE = 0.005  # seconds to wait for a task before looking at the answers


def run_task(kernel: bytes, task: bytes) -> bytes:
    """Do one task. This is what runs on the workers."""
    return Handle("run_task", kernel, len(kernel), task, len(task)).finish().array("answer", np.uint8).tobytes()


def hold(kernel: bytes) -> bytes:
    return kernel


class Relay:
    def __init__(self, executor: Any) -> None:
        if not callable(getattr(executor, "submit", None)):
            raise TypeError(f"executor must be a Dask Client or a concurrent.futures.Executor, not {executor!r}")
        self._executor = executor
        self._is_dask = hasattr(executor, "scheduler_info")
        self._kernels: dict[int, Any] = {}
        self._pending: list[tuple[Handle, Any]] = []
        self._failure: BaseException | None = None

    def serve(self, run: Handle) -> None:
        # A weak reference, so that dropping the job still stops the run.
        self._thread = threading.Thread(target=self._work, args=(weakref.ref(run),), name="mincover", daemon=True)
        self._thread.start()

    def finish(self) -> None:
        """Wait for the last exchange after the run has ended, and raise what went wrong."""
        self._thread.join(0.2)
        if self._failure is not None:
            raise RuntimeError(f"the executor failed: {self._failure!r}") from self._failure

    def _work(self, reference: "weakref.ref[Handle]") -> None:
        try:
            while (run := reference()) is not None and not run.ended():
                try:
                    if self._is_dask:
                        check_open(self._executor)
                    self._exchange(run)
                except BaseException as error:
                    self._failure = error
                    run.stop()
                    return
                del run
        finally:
            self._release()

    def _release(self) -> None:
        for _, future in self._pending:
            future.cancel()
        self._pending.clear()
        self._kernels.clear()

    def _exchange(self, run: Handle) -> None:
        task = Handle("take_task", run.number, _IDLE)
        if task.number:
            self._pending.append((task, self._submit(task)))
        for entry in [entry for entry in self._pending if entry[1].done()]:
            self._pending.remove(entry)
            entry[0].hand_in(entry[1].result())

    def _submit(self, task: Handle) -> Any:
        key, plan = task.fields()["kernel_id"], task.array("task", np.uint8).tobytes()
        if key not in self._kernels:
            kernel = task.array("kernel", np.uint8).tobytes()
            # As the result of a task, Dask copies the kernel to each worker once, and unlike scattered
            # data it can make it again when the worker that held it dies.
            self._kernels[key] = self._executor.submit(hold, kernel, pure=False) if self._is_dask else kernel
        return self._executor.submit(run_task, self._kernels[key], plan, **({"pure": False} if self._is_dask else {}))
