"""Roles, the list of optima, and yesterday's cover as a preference."""

import argparse
import time
from itertools import islice
from pathlib import Path

import numpy as np

import mincover as mc


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("question", choices=["roles", "optima", "prefer"])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=10, help="for roles and optima")


def run(arguments: argparse.Namespace) -> None:
    for path in arguments.files:
        graph, began = mc.read(path), time.perf_counter()
        if arguments.question == "roles":
            unknown = (mc.roles(graph, time_limit=arguments.time_limit)["role"] == "unknown").sum()
            found = f"{unknown} of {graph.n} unknown"
        elif arguments.question == "optima":
            optima = islice(mc.optima(graph, time_limit=arguments.time_limit), 1000)
            found = f"{len({np.packbits(result.mask).tobytes() for result in optima})} different optima"
        else:
            found = next_day(graph)
        print(f"{path.name}: {found}; {time.perf_counter() - began:.2f} s in all", flush=True)


def next_day(graph: mc.Graph) -> str:
    """Drop 50 edges at random and add 50, and solve again: afresh, and preferring yesterday's cover."""
    random, edges = np.random.default_rng(0), np.column_stack(graph.to_scipy().nonzero())
    edges = edges[edges[:, 0] < edges[:, 1]]
    yesterday = mc.solve(mc.Graph.from_edges(edges, nodes=range(graph.n)))
    kept = np.delete(edges, random.choice(len(edges), 50, replace=False), axis=0)
    added = random.choice(graph.n, (50, 2), replace=False)
    today = mc.Graph.from_edges(np.vstack([kept, added]), nodes=range(graph.n))
    fresh, preferring = mc.solve(today), mc.solve(today, prefer=yesterday)
    lines = []
    for name, result in (("afresh", fresh), ("preferring", preferring)):
        reached = result.trace.query(f"best <= {fresh.size}")["seconds"].min()
        changes = (result.mask != yesterday.mask).sum()
        lines.append(
            f"\n  {name}: {result.size}, {changes} changes, as small as afresh after {reached:.3f} s, "
            f"ended after {result.elapsed:.3f} s"
        )
    return "".join(lines)
