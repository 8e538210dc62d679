"""Large graphs on two threads, beside an earlier version of mincover."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import mincover as mc

from . import generate, table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="the folder pyext of the earlier version, with its library built")
    parser.add_argument(
        "question", choices=["friendships", "first"], help="the default call, or the first reduced answer"
    )


def timed(family: str, n: int, m: int, calls: list[dict[str, Any]]) -> list[dict[str, Any]]:
    g = mc.Graph(generate.FAMILIES[family](n, m), loops="ignore")
    mc.is_cover(g, [])  # the library borrows the rows before the measuring starts
    found = []
    for keywords in calls:
        began = time.perf_counter()
        r = mc.solve(g, threads=2, progress=False, **keywords)
        seconds = time.perf_counter() - began
        found.append({"edges": g.m, "cover": r.size, "bound": r.bound, "seconds": seconds})
    return found


def timed_in(folder: Path, *arguments: Any) -> Any:
    """Run `timed` in a process that imports mincover from the folder."""
    if not (folder / "mincover" / "__init__.py").exists():
        raise SystemExit(f"{folder} holds no package mincover")
    command = [sys.executable, "-m", "bench.earlier", json.dumps(arguments)]
    environment = os.environ | {"PYTHONPATH": str(folder.resolve())}
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def friendships(earlier: Path, ours: Path) -> None:
    table.header("version", "call", "edges", "cover", "bound", "seconds")
    (old,) = timed_in(earlier, "friendships", 10**6, 0, [{}])
    table.row("earlier", "default", *old.values())
    calls = [{}, *({"target": old["cover"], "seed": seed} for seed in range(3))]
    for call, found in zip(calls, timed_in(ours, "friendships", 10**6, 0, calls), strict=True):
        table.row("this", f"to the earlier cover, seed {call['seed']}" if call else "default", *found.values())


def first_answers(earlier: Path, ours: Path) -> None:
    table.header("version", "edges", "seconds, the median of 3")
    for n in (2 * 10**6, 2 * 10**7):
        for version, folder in (("earlier", earlier), ("this", ours)):
            found = timed_in(folder, "power-law", n, 5 * n, [{"target": n}] * 3)
            table.row(version, found[0]["edges"], statistics.median(run["seconds"] for run in found))


def run(args: argparse.Namespace) -> None:
    ours = Path(mc.__file__).parents[1]
    {"friendships": friendships, "first": first_answers}[args.question](args.folder, ours)


if __name__ == "__main__":
    print(json.dumps(timed(*json.loads(sys.argv[1]))))
