"""Carries a search's questions to the shards on a Dask cluster, and their answers back."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native.handle import Handle
from .executor import Relay
from .tasks import POLL, Tasks

_PIECE = 4 << 20  # bytes of a question in one task; Dask warns of larger ones


def _piece(data: bytes) -> bytes:
    return data


def _question(*pieces: bytes) -> bytes:
    return b"".join(pieces)


def _answer(shard: NDArray[np.int32], question: bytes) -> NDArray[np.uint8]:
    shard = np.require(shard, np.int32, ["C", "A"])
    return Handle("private_pass", shard, len(shard), question, len(question)).finish().array("answer", np.uint8)


class PassRelay(Relay):
    """It holds the shards until the run ends, and then takes them off the cluster."""

    def __init__(self, tasks: Tasks, shards: list[Any]) -> None:
        super().__init__(tasks.client)
        self._tasks, self._shards = tasks, shards

    def _exchange(self, run: Handle) -> None:
        task = Handle("take_task", run.number, POLL)
        if task.number:
            question = self._send(task.array("question", np.uint8))
            self._pending = [(task, self._tasks.submit(_answer, shard, question)) for shard in self._shards]
        done = {future.key: (task, future) for task, future in self._pending if future.done()}
        if done:
            self._pending = [entry for entry in self._pending if entry[1].key not in done]
            answers = self._tasks.results(future for _, future in done.values())
            for task, _ in reversed(done.values()):
                task.hand_in(answers.pop())

    def _send(self, question: NDArray[np.uint8]) -> Any:
        """A future that Dask copies to each worker once, and unlike scattered data can make again."""
        starts = range(0, len(question), _PIECE)
        pieces = [self._tasks.submit(_piece, question[at : at + _PIECE].tobytes()) for at in starts]
        return pieces[0] if len(pieces) == 1 else self._tasks.submit(_question, *pieces)

    def _release(self) -> None:
        self._tasks.cancel()
        self._pending, self._shards = [], []
