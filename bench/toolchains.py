"""A wheel's library, which zig has linked, beside this clone's, which the machine's own C compiler has."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mincover as mc

from . import generate, table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("wheel", type=Path, help="a wheel for this machine, built from the same source")
    parser.add_argument("--rounds", type=int, default=7)


def timed() -> dict[str, tuple[float, int]]:
    """The seconds and the answer's size for each task. None has a time limit, so both sides do the same work."""
    hard = mc.Graph(generate.random(3000, 15_000), loops="ignore")
    large, tiny = generate.power_law(10**6, 5 * 10**6), mc.Graph([(0, 1), (1, 2)])
    tasks: dict[str, Callable[[], int]] = {
        "the default method, 15,000 edges": lambda: mc.solve(hard, threads=2, progress=False).size,
        "NuMVC, the same graph": lambda: mc.solve(hard, method="numvc", progress=False).size,
        "building and reducing, 5 million edges": lambda: mc.reduce(mc.Graph(large, loops="ignore")).graph.n,
        "3,000 tiny solves": lambda: sum(mc.solve(tiny).size for _ in range(3000)),
    }
    found = {}
    for name, task in tasks.items():
        began, size = time.perf_counter(), task()
        found[name] = (time.perf_counter() - began, size)
    return found


def timed_in(folder: Path) -> Any:
    """Run `timed` in a process that imports mincover from the folder."""
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return json.loads(subprocess.check_output([sys.executable, "-m", "bench.toolchains"], env=environment))


def run(args: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as unpacked, zipfile.ZipFile(args.wheel) as wheel:
        wheel.extractall(unpacked)
        runs: dict[Path, list[Any]] = {Path(mc.__file__).parents[1]: [], Path(unpacked): []}
        for turn in range(args.rounds):
            for folder in list(runs)[:: -1 if turn % 2 else 1]:  # each goes first in turn
                runs[folder].append(timed_in(folder))
    clones, wheels = runs.values()
    table.header("task", "clone: median s (range)", "wheel: median s (range)", "wheel / clone", "same answer")
    for name in clones[0]:
        seconds = [[found[name][0] for found in side] for side in (clones, wheels)]
        cells = [f"{statistics.median(side):.2f} ({min(side):.2f} to {max(side):.2f})" for side in seconds]
        ratio = statistics.median(seconds[1]) / statistics.median(seconds[0])
        table.row(name, *cells, f"{ratio:.2f}", len({found[name][1] for found in clones + wheels}) == 1)


if __name__ == "__main__":
    print(json.dumps(timed()))
