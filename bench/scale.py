"""Time and memory on generated graphs, and the gain from a second thread."""

import argparse
import time
from functools import partial
from typing import Any

import numpy as np

import mincover as mc

from . import generate, peers, table
from .measure import alone, cost


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("family", choices=list(generate.FAMILIES))
    parser.add_argument("sizes", nargs="+", metavar="N[:M]", help="vertices and edges, such as 2e6:1e7")
    parser.add_argument("--time-limit", type=float, help="seconds; without it, each run does the same work")
    parser.add_argument("--threads", type=int, nargs="+", default=[1])
    parser.add_argument("--first", action="store_true", help="stop at the first answer, which follows the reductions")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--peer", choices=list(peers.PEERS))
    parser.add_argument("--peer-time-limit", type=float, default=20)


def until_reduced(g: mc.Graph, **keywords: Any) -> mc.Result:
    """Stop a solve soon after its reductions. A look costs a pass over the graph, so large graphs get few."""
    job = mc.start(g, **keywords)
    while not job.done and "kernel_vertices" not in job.best.stats:
        time.sleep(g.n / 4e6)
    job.stop()
    return job.result()


def rows(args: argparse.Namespace, n: int, m: int = 0) -> list[list[Any]]:
    g = mc.Graph(generate.FAMILIES[args.family](n, m), loops="ignore")
    mc.is_cover(g, [])  # the library borrows the rows before the measuring starts
    found: list[list[Any]] = []
    for threads in args.threads:
        for seed in range(args.seeds):
            job: dict[str, Any] = {"time_limit": args.time_limit, "threads": threads, "seed": seed, "progress": False}
            r, seconds, added = cost(partial(until_reduced if args.first else mc.solve, g, **job))
            reduced = sum(r.stats.get(f"{stage}_seconds", 0) for stage in ("open", "prepare", "reduce"))
            memory = [added / 1e6, f"{added / (24 * g.m + 120 * g.n):.2f}"] if not found else [None, None]
            kernel = r.stats.get("kernel_vertices")
            found.append([g.n, g.m, f"auto, {threads}", r.size, r.bound, kernel, reduced, seconds, *memory])
    if args.peer:
        matrix = g.to_scipy()
        answer = peers.cover(args.peer, matrix, np.ones(g.n, np.int64), args.peer_time_limit, 0, 1)
        if answer is not None and matrix[~answer.mask][:, ~answer.mask].nnz == 0:
            found.append([g.n, g.m, f"{args.peer}, 1", int(answer.mask.sum()), None, None, None, answer.seconds])
    return found


def run(args: argparse.Namespace) -> None:
    names = ["vertices", "edges", "method, threads", "cover", "bound", "kernel", "reduced after, s", "in all, s"]
    table.header(*names, "peak MB", "of 24 B an edge + 120 B a vertex")
    for size in args.sizes:
        for row in alone(rows, args, *(int(float(part)) for part in size.split(":"))):
            table.row(*row)
