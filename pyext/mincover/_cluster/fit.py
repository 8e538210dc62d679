"""Whether a table of edges can be gathered and solved in the client's memory."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

from .._native.handle import Handle
from .tasks import Tasks

# Beside the table, a long solve takes this many bytes for each row and each vertex.
_BY_ROW, _BY_VERTEX = 72, 128
# An id that is no number becomes a Python object of this size, beside its text.
_BY_OBJECT = 64


def allowance(memory: Any) -> int:
    """The bytes that the client may use, given the option of that name."""
    if memory is not None and (not isinstance(memory, Real) or isinstance(memory, bool)):
        raise TypeError(f"the option memory must be a number of bytes, such as 2e9, not {memory!r}")
    if memory is not None and not float(memory) > 0:
        raise ValueError(f"the option memory must be positive, not {memory}")
    available = min(Handle("private_memory", 0, 0).fields()["available"], 2**62)
    return int(min(math.inf if memory is None else float(memory), available))


def _measure(partition: Any) -> tuple[int, list[int]]:
    return len(partition), partition.memory_usage(deep=True).tolist()


@dataclass(frozen=True)
class Size:
    """That of a Dask DataFrame."""

    rows: list[int]  # by partition
    bytes: list[int]  # of the index, and then of each column
    objects: list[bool]  # for each column, whether it holds anything but numbers

    @classmethod
    def of(cls, tasks: Tasks, frame: Any) -> "Size":
        rows, sizes = zip(*tasks.results(tasks.each(_measure, frame, lambda _: ())), strict=True)
        objects = [dtype.kind not in "biuf" for dtype in frame.dtypes]
        return cls(list(rows), [sum(column) for column in zip(*sizes, strict=True)], objects)

    def need(self, vertices: int, columns: list[int] | None = None) -> int:
        """The bytes to gather the table, or just some of its columns, and to solve it. Gathering holds it twice."""
        taken = range(len(self.objects)) if columns is None else columns
        table = self.bytes[0] + sum(self.bytes[1 + i] for i in taken)
        objects = min(sum(self.objects[i] for i in taken), 2)
        return 2 * table + (_BY_ROW + _BY_OBJECT * objects) * sum(self.rows) + _BY_VERTEX * vertices
