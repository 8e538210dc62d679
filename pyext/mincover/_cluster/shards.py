"""From a Dask DataFrame of edges to the shards that passes scan (cbinding/internal/shards), by one shuffle."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native.handle import Handle
from . import ids
from .survey import Survey
from .tasks import Tasks

_ROWS = 4_000_000  # of the table, for each shard: 32 MB to hold, and some 200 MB to build


def _pieces(numbers: Any, partition: int, arcs: list[bytes]) -> Any:
    """What is shuffled: a row for each pair of a partition and a shard, with all their arcs in one cell."""
    import pandas as pd
    import pyarrow

    cells = pd.arrays.ArrowExtensionArray(pyarrow.array(arcs, pyarrow.large_binary()))
    return pd.DataFrame({"shard": numbers, "partition": np.full(len(arcs), partition), "arcs": cells})


def _split(partition: Any, number: int, fingerprint: int, labels: NDArray[Any], shards: int) -> Any:
    columns = ids.read_columns(partition, number)
    changed = ValueError(
        f"partition {number} of the DataFrame had other rows when Dask computed it again; "
        "write the table to files first, or seed what is random in it"
    )
    if ids.fingerprint(*columns) != fingerprint:
        raise changed
    ends = np.empty((len(partition), 2), np.int32)
    for side, column in enumerate(columns):
        positions = np.searchsorted(labels, column.distinct).astype(np.int32)
        if (labels.take(positions, mode="clip") != column.distinct).any():
            raise changed
        ends[:, side] = positions[column.codes]
    split = Handle("private_split", ends, ends.size, shards).finish()
    arcs, starts = split.array("arcs", np.int32), split.array("starts", np.int64)
    return _pieces(np.arange(shards), number, [arcs[start:end].tobytes() for start, end in pairwise(starts)])


def _shard(pieces: Any, number: int, shards: int, n: int, partitions: int) -> NDArray[np.int32]:
    import pyarrow

    if sorted(pieces["partition"]) != list(range(partitions)):
        raise RuntimeError(f"Dask's shuffle brought shard {number} {len(pieces)} pieces from {partitions} partitions")
    arcs = np.concatenate([np.frombuffer(cell.as_buffer(), np.int32) for cell in pyarrow.array(pieces["arcs"])])
    return Handle("private_shard", number, shards, n, arcs, len(arcs)).finish().array("shard", np.int32)


def _length(shard: NDArray[np.int32]) -> int:
    return len(shard)


def build(tasks: Tasks, survey: Survey, deadline: float) -> tuple[list[Any], int]:
    """Futures of the shards, once they are built, and their bytes. Dask can make any of them again.

    It waits no longer than `deadline`, a value of `time.monotonic`, and then counts only the shards that are there.
    """
    import dask.dataframe as dd

    # Each thread of the cluster gets as many shards as any other.
    threads = max(sum(tasks.client.nthreads().values()), 1)
    count = max(min(threads * -(-survey.rows // (threads * _ROWS)), survey.n), 1)
    parts = tasks.lazily(_split, survey.edges, lambda i: (i, survey.fingerprints[i], survey.labels, count))
    pieces = dd.from_delayed(parts, meta=_pieces(np.arange(0), 0, []), verify_meta=False)
    if count == 1:
        pieces = pieces.repartition(npartitions=1)
    else:
        # In this shuffle every piece is an ordinary result, which Dask spills and recomputes like any other.
        pieces = pieces.set_index("shard", divisions=list(range(count + 1)), shuffle_method="tasks")
    shards = tasks.each(_shard, pieces, lambda number: (number, count, survey.n, len(parts)))
    lengths = [tasks.submit(_length, shard) for shard in shards]
    return shards, 4 * sum(tasks.results(lengths, deadline))
