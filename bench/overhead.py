"""What getting a graph in costs: a small solve, borrowing CSR arrays, converting networkx, and reading a file."""

import argparse
import statistics
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd

import mincover as mc

from . import generate, table
from .measure import alone, cost

READERS: dict[str, Callable[[str], Any]] = {
    "mincover": mc.read,
    "igraph": lambda path: igraph.Graph.Read_Edgelist(path, directed=False),
    "networkx": lambda path: nx.read_edgelist(path, nodetype=int),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--edges", type=int, nargs="+", default=[1_000_000, 10_000_000], help="sizes of the files")


def borrowing(dtype: str) -> tuple[int, float, int]:
    n, steps = 4_000_000, np.array([-907, -131, -17, -5, -1, 1, 5, 17, 131, 907])
    indices = ((np.arange(n)[:, None] + steps) % n).astype(dtype).ravel()
    indptr = np.arange(0, len(indices) + 1, len(steps), dtype=dtype)
    g, seconds, added = cost(lambda: mc.Graph.from_csr(indptr, indices))  # loading the library counts too
    assert g.zero_copy
    return indices.nbytes, seconds, added


def reading(reader: str, path: str) -> tuple[float, int]:
    return cost(lambda: READERS[reader](path))[1:]


def median_seconds(call: Callable[[], Any], times: int) -> float:
    call()
    return statistics.median(timeit.repeat(call, number=1, repeat=times))


def run(args: argparse.Namespace) -> None:
    karate, large = nx.karate_club_graph(), nx.gnm_random_graph(100_000, 500_000, seed=1)
    table.header("call", "median, ms")
    table.row("solve, 34 vertices from networkx", 1000 * median_seconds(lambda: mc.solve(karate), 1000))
    table.row("Graph, 500,000 edges from networkx", 1000 * median_seconds(lambda: mc.Graph(large), 3))
    table.row("nx.to_scipy_sparse_array", 1000 * median_seconds(lambda: nx.to_scipy_sparse_array(large), 3))

    table.header("borrowing 40 million entries", "their MB", "seconds", "MB added", "share")
    for dtype in ("int32", "int64"):
        size, seconds, added = alone(borrowing, dtype)
        table.row(dtype, size / 1e6, seconds, added / 1e6, f"{added / size:.1%}")

    table.header("edges in the file", "reader", "seconds", "peak MB")
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "edges.txt"))
        for m in args.edges:
            pd.DataFrame(generate.random(m // 10, m)).to_csv(path, sep=" ", header=False, index=False)
            for reader in READERS:
                seconds, added = alone(reading, reader, path)
                table.row(m, reader, seconds, added / 1e6)
