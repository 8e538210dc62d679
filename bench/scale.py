"""Time and memory on generated graphs, and the gain from a second thread."""

import argparse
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


def rows(args: argparse.Namespace, n: int, m: int = 0) -> list[list[Any]]:
    g = mc.Graph(generate.FAMILIES[args.family](n, m), loops="ignore")
    mc.is_cover(g, [])  # the library borrows the rows before the measuring starts
    found: list[list[Any]] = []
    for threads in args.threads:
        for seed in range(args.seeds):
            job = {"time_limit": args.time_limit, "threads": threads, "seed": seed, "progress": False}
            job["target"] = g.n if args.first else None
            r, seconds, added = cost(lambda job=job: mc.solve(g, **job))  # type: ignore[misc]
            reduced = r.stats["prepare_seconds"] + r.stats.get("reduce_seconds", 0)
            memory = [added / 1e6, f"{added / (24 * g.m + 120 * g.n):.2f}"] if not found else [None, None]
            kernel = r.stats.get("kernel_vertices")
            found.append([g.n, g.m, f"auto, {threads}", r.size, r.bound, kernel, reduced, seconds, *memory])
    if args.peer:
        matrix = g.to_scipy()
        answer = peers.cover(args.peer, matrix, np.ones(g.n, np.int64), args.peer_time_limit, 0, 1)
        if answer is not None and matrix[~answer[0]][:, ~answer[0]].nnz == 0:
            found.append([g.n, g.m, f"{args.peer}, 1", int(answer[0].sum()), None, None, None, answer[2]])
    return found


def run(args: argparse.Namespace) -> None:
    names = ["vertices", "edges", "method, threads", "cover", "bound", "kernel", "reduced after, s", "in all, s"]
    table.header(*names, "peak MB", "of 24 B an edge + 120 B a vertex")
    for size in args.sizes:
        for row in alone(rows, args, *(int(float(part)) for part in size.split(":"))):
            table.row(*row)
