"""How long Ctrl-C takes to return, at moments spread over each stage."""

import argparse
import math
import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import mincover as mc

from . import generate, table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--edges", type=int, default=10_000_000)
    parser.add_argument("--moments", type=int, default=5, help="interrupts for each stage")


def delay(call: Callable[[], Any], after: float) -> float | None:
    """The seconds from a signal to the return of the call, or None if the call ended first."""
    # From another process: a thread could not send it while a call holds the interpreter's lock.
    due = time.perf_counter() + after
    sender = subprocess.Popen(["sh", "-c", f"sleep {after:.3f}; kill -INT {os.getpid()}"])
    try:
        call()
        sender.kill()
        sender.wait()
    except KeyboardInterrupt:
        sender.wait()
        return time.perf_counter() - due
    return None


def rest() -> None:
    """Wait until the work that an interrupt left behind has ended."""
    used = -math.inf
    while time.process_time() > used + 0.02:
        used = time.process_time()
        time.sleep(0.1)


def run(args: argparse.Namespace) -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell starts background jobs with it ignored
    edges = generate.random(args.edges // 5, args.edges)
    g = mc.Graph(edges, loops="ignore")
    scattered, matrix = edges.astype(np.int64) * 1009, g.to_scipy()
    names = np.array([f"user{v}" for v in range(args.edges // 5)], object)
    text = pd.DataFrame({"source": names[edges[:, 0]], "target": names[edges[:, 1]]}, dtype=object)
    first = mc.solve(g, target=g.n, progress=False)
    weights = np.arange(g.n) % 200 + 1
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        g.write(path)
        # Each stage with the seconds over which to spread the moments; None for all that it takes.
        stages: dict[str, tuple[Callable[[], Any], float | None]] = {
            "reading a file": (lambda: mc.read(path), None),
            "writing a file": (lambda: g.write(Path(folder, "copy.txt")), None),
            "a table of integers": (lambda: mc.Graph(scattered), None),
            "a table of names": (lambda: mc.Graph(text), None),
            "borrowing a matrix": (lambda: mc.Graph(matrix), None),
            "reduce": (lambda: mc.reduce(g), None),
            "solve, while reducing": (lambda: mc.solve(g, progress=False), first.elapsed),
            "solve, while searching": (lambda: mc.solve(g, time_limit=math.inf, progress=False), 3 * first.elapsed),
            "solve, weighted": (lambda: mc.solve(g, weight=weights, progress=False), first.elapsed),
            "solve, fastvc": (lambda: mc.solve(g, method="fastvc", time_limit=math.inf, progress=False), 2),
            "clique": (lambda: mc.clique(g, progress=False), None),
            "k-swaps": (lambda: mc.Neighborhood(g, first).climb(15), 2),
        }
        table.header("stage", "interrupts", "longest delay, s")
        for name, (call, span) in stages.items():
            if span is None:
                began = time.perf_counter()
                call()
                span = time.perf_counter() - began
            delays = []
            for moment in range(args.moments):
                if (seconds := delay(call, span * (moment + 0.5) / args.moments)) is not None:
                    delays.append(seconds)
                rest()
            table.row(name, len(delays), max(delays, default=None))
