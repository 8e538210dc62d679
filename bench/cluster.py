"""A friendship graph from Parquet files, on a Dask cluster of this machine and in one process."""

import argparse
import os
import resource
import sys
import time
from pathlib import Path
from typing import Any
from unittest.mock import patch

import pandas as pd

import mincover as mc

from . import costs, social, table
from .measure import _status, alone, cost

Measured = tuple[list[Any], dict[str, Any]]  # a row of the table, and further figures


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("people", type=float)
    parser.add_argument("folder", type=Path, help="for the Parquet files, which are written unless they are there")
    parser.add_argument("--ways", nargs="*", choices=["dask", "alone"], default=["dask", "alone"])
    parser.add_argument("--memory", type=float, default=4e8, help="the option of that name, in bytes")
    parser.add_argument("--client-limit", type=float, help="bytes of data for the client's process, as `ulimit -d`")
    parser.add_argument("--worker-limit", type=float, default=2e9, help="bytes, past which Dask ends a worker")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--time-limit", type=float, help="seconds, with the loading")
    parser.add_argument("--costs", choices=list(costs.FORMULAS), default="none")
    parser.add_argument("--trace", action="store_true", help="print how the cover and the bound moved on Dask")


def write(people: int, folder: Path) -> None:
    society = social.Society(people)
    folder.mkdir(parents=True)
    for number in range(society.pieces):
        pd.DataFrame(society.piece(number), columns=["source", "target"]).to_parquet(folder / f"{number:05}.parquet")


def write_costs(rule: str, folder: Path, file: Path) -> None:
    graph = mc.Graph(pd.read_parquet(folder))
    pd.DataFrame({"cost": costs.weights(rule, graph, graph.to_scipy())}, graph.labels).to_parquet(file)


def costs_file(args: argparse.Namespace, folder: Path) -> Path:
    return folder.with_name(f"{folder.name}-{args.costs}.parquet")


def read_costs(args: argparse.Namespace, folder: Path) -> Any:
    return None if args.costs == "none" else pd.read_parquet(costs_file(args, folder))["cost"]


def peak() -> int:
    """The most bytes that this process has had in memory."""
    return _status("VmHWM")


def sent(dask_worker: Any) -> int:
    """The bytes that a worker has sent to other workers and to the client."""
    return int(dask_worker.transfer_outgoing_bytes_total)


def in_one_process(args: argparse.Namespace, folder: Path) -> Measured:
    began = time.perf_counter()
    graph = mc.Graph(pd.read_parquet(folder))
    loading, loading_peak = time.perf_counter() - began, peak()
    weight = read_costs(args, folder)
    limit = None if args.time_limit is None else max(args.time_limit - loading, 0)  # as on Dask, loading counts
    r, _, added = cost(lambda: mc.solve(graph, weight=weight, time_limit=limit, progress=False))
    row = [
        "one process",
        graph.m,
        r.weight,
        r.bound,
        graph.m,
        loading,
        r.elapsed,
        max(loading_peak, peak()) / 1e6,
        None,
    ]
    return row, {"loading_peak": loading_peak, "solving_peak": peak(), "added_by_solving": added}


def on_dask(args: argparse.Namespace, folder: Path, address: str) -> Measured:
    import dask.dataframe as dd
    from distributed import Client

    if args.client_limit is not None:
        if sys.platform != "linux":
            raise SystemExit("--client-limit is for Linux")
        resource.setrlimit(resource.RLIMIT_DATA, (int(args.client_limit),) * 2)
    with Client(address) as client:
        workers, edges, before = set(client.nthreads()), dd.read_parquet(folder), peak()
        keywords = {"weight": read_costs(args, folder), "time_limit": args.time_limit, "progress": False}
        job = mc.start(edges, executor=client, options={"memory": args.memory}, **keywords)
        loading = sum(client.run(sent).values())
        r = job.result()
        peaks, solving = client.run(peak), sum(client.run(sent).values()) - loading
    if set(peaks) != workers:
        raise RuntimeError("a worker was replaced, so its peak is not known; raise --worker-limit")
    stats = r.stats | {"client_before": before, "workers_sent_loading": loading, "workers_sent_solving": solving}
    if args.trace:
        print(r.trace.to_string(index=False))
    gathered = int(stats["edges_gathered"])
    row = ["Dask", int(stats.get("edges", gathered)), r.weight, r.bound, gathered, stats["load_seconds"], r.elapsed]
    return [*row, peak() / 1e6, max(peaks.values()) / 1e6], stats


def run(args: argparse.Namespace) -> None:
    from distributed import LocalCluster

    folder = args.folder / f"friendships-{int(args.people)}"
    if not folder.exists():
        alone(write, int(args.people), folder)
    if args.costs != "none" and not costs_file(args, folder).exists():
        alone(write_costs, args.costs, folder, costs_file(args, folder))
    names = ["way", "edges", "cover", "bound", "edges gathered", "loading, s", "solving, s"]
    table.header(*names, "client's peak, MB", "workers' peak, MB")
    for way in args.ways:
        if way == "alone":
            row, stats = alone(in_one_process, args, folder)
        else:
            local = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "threads_per_worker": 1}
            with (
                LocalCluster(n_workers=args.workers, memory_limit=int(args.worker_limit), **local) as cluster,
                # Arrow's own allocator reserves a gigabyte at once, which the client's limit would count.
                patch.dict(os.environ, ARROW_DEFAULT_MEMORY_POOL="system"),
            ):
                row, stats = alone(on_dask, args, folder, cluster.scheduler_address)
            stats["scheduler_peak"] = peak()
        table.row(*row)
        print("   ", ", ".join(f"{name} {table.cell(value)}" for name, value in stats.items()), flush=True)
