"""A run in the background, and the waiting for it."""

import math
import sys
import time
from collections.abc import Callable
from typing import Any

from ._display import cards
from ._native.handle import SLICE, Handle
from ._result import TITLES, Interrupted, Result, relative_gap
from ._run import Run

Callback = Callable[[Result], object]

# After Ctrl-C, the seconds to wait for the answer. A large graph finishes its check in the background.
_GRACE = 0.1
_CALLBACK_SLICE = 0.002  # seconds between looks for an improvement
_QUIET = 2.0  # seconds before the default progress bar appears


class Job:
    """A run in the background, from `start`. Dropping the last reference stops it.

    Examples:
        >>> import mincover as mc
        >>> job = mc.start([(0, 1), (1, 2)], time_limit=600)
        >>> job.result().size, job.done
        (1, True)
    """

    __module__ = "mincover"

    def __init__(self, run: Run, options: dict[str, Any], progress: bool | None, callback: Callback | None) -> None:
        self._run, self._handle, self._options = run, run.handle, options
        self._progress, self._callback = progress, callback
        self._reported: float | None = None
        self._result: Result | None = None
        self._began = time.monotonic()
        if self._run.relay is not None:
            self._run.relay.serve(self._handle)

    @property
    def done(self) -> bool:
        """Whether the run has ended."""
        return self._result is not None or self._handle.ended()

    @property
    def best(self) -> Result:
        """The result that stopping now would give. It costs a pass over the graph."""
        if self.done:
            return self._final()
        return self._result_of(Handle("best", self._handle))

    def stop(self) -> None:
        """End the run, and wait until it has. `result` then gives its best answer."""
        self._handle.stop()
        while not self._handle.ended(SLICE):
            pass

    def result(self, timeout: float | None = None) -> Result:
        """Wait for the end, showing progress and calling the callback meanwhile.

        Args:
            timeout: The seconds to wait at most. None waits until the run ends.

        Returns:
            The run's answer, the same at every call.

        Raises:
            TimeoutError: The timeout has passed. The run goes on.
            ValueError: The input has a fault, as for `solve`.
            Interrupted: On Ctrl-C, which stops the run.
        """
        try:
            self._wait(math.inf if timeout is None else time.monotonic() + timeout)
            result = self._final()
            if self._callback is not None:
                self._report(result)
            return result
        except KeyboardInterrupt:
            self._handle.stop()
            if self._handle.ended(_GRACE):
                raise Interrupted(self._final()) from None
            raise Interrupted._pending(self._final) from None

    def _final(self) -> Result:
        if self._result is None:
            if self._run.relay is not None:
                self._run.relay.finish()
            self._result = self._result_of(self._handle)
        return self._result

    def _result_of(self, handle: Handle) -> Result:
        return Result._from_handle(handle, self._run.graph, self._run.weights, **self._run.stats)

    def _wait(self, deadline: float) -> None:
        bar, seen = None, None
        step = SLICE if self._callback is None else _CALLBACK_SLICE
        try:
            while True:
                if bar is None and self._wants_bar():
                    bar = self._open_bar()
                if self._handle.ended(max(min(step, deadline - time.monotonic()), 0)):
                    return
                if time.monotonic() >= deadline:
                    raise TimeoutError("the run has not ended yet")
                if bar is not None:
                    self._show(bar)
                if self._callback is not None and (weight := self._handle.fields().get("weight")) != seen:
                    seen = weight
                    self._report(self.best)
        finally:
            if bar is not None:
                self._show(bar)
                bar.close()

    def _report(self, result: Result) -> None:
        assert self._callback is not None
        score = -result.weight if result.problem == "cover" else result.weight
        if self._reported is None or score > self._reported:
            self._reported = score
            try:
                stop = self._callback(result)
            except BaseException:
                self.stop()
                raise
            if stop is True or (type(stop).__module__ == "numpy" and stop):
                self._callback = None
                self.stop()

    def _wants_bar(self) -> bool:
        if self._progress is not None:
            return self._progress
        if time.monotonic() - self._began < _QUIET:
            return False
        return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())

    def _open_bar(self) -> Any:
        from tqdm import tqdm

        limit = self._options["time_limit"]
        total = limit if limit is not None and 0 < limit < math.inf else None
        shape = "{desc} {percentage:3.0f}%|{bar}| {n:.0f} s" if total else "{desc} {n:.0f} s"
        return tqdm(total=total, bar_format=shape, leave=bool(self._progress), file=sys.stderr)

    def _standing(self) -> dict[str, Any]:
        now = self._handle.fields()
        if "weight" not in now:
            return {}
        return {"best": now["weight"], "bound": now["bound"], "gap": f"{relative_gap(now['weight'], now['bound']):.2%}"}

    def _show(self, bar: Any) -> None:
        bar.n = min(time.monotonic() - self._began, bar.total or math.inf)
        bar.set_description_str("  ".join(f"{name} {cards.number(x)}" for name, x in self._standing().items()))

    def __repr__(self) -> str:
        standing = "".join(f", {name}={value}" for name, value in self._standing().items())
        return f"Job({'done' if self.done else 'running'}{standing})"

    def _repr_html_(self) -> str:
        facts = self._standing()
        if not self.done:
            facts["so far"] = cards.seconds(time.monotonic() - self._began)
        title = f"Job: {TITLES.get(self._options['problem'], '').lower()}"
        return cards.card(title, "done" if self.done else "running", facts, good=self.done)
