"""The time from sending a cell to the installed Go kernel to having its output."""

import argparse
import statistics
import time

from . import table

CELLS = 100
SETUP = 'import ("mincover/core"; "mincover/core/graph"); g, _ := graph.FromEdges(ctx, 3, []int32{0, 1, 1, 2})'
OTHERS = {
    "only declares": "func twice(n int) int { return 2 * n }",
    "solves": "core.Solve(ctx, g, core.Options{})",
    "draws": "display.Draw(g, nil)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--code", default="x := 6; x * 7", help=f"the cell that a session runs {CELLS} times")
    parser.add_argument("--sessions", type=int, default=3, help="each figure is the median of so many")


def session(code: str) -> dict[str, float]:
    """The seconds that cells take in a new kernel."""
    from jupyter_client.manager import run_kernel

    with run_kernel(kernel_name="mincover") as client:

        def seconds(cell: str) -> float:
            start = time.perf_counter()
            reply = client.execute_interactive(cell, output_hook=lambda _: None)["content"]
            if reply["status"] != "ok":
                raise SystemExit(f"{cell}: {reply['evalue']}")
            return time.perf_counter() - start

        times = [seconds(code) for _ in range(CELLS)]
        seconds(SETUP)
        return {
            "first": times[0],
            "second": times[1],
            f"{CELLS}th": times[-1],
            f"slowest of the {CELLS}": max(times),
        } | {f"then one that {name}": seconds(cell) for name, cell in OTHERS.items()}


def run(args: argparse.Namespace) -> None:
    sessions = [session(args.code) for _ in range(args.sessions)]
    table.header("cell", "seconds")
    for name in sessions[0]:
        table.row(name, statistics.median(times[name] for times in sessions))
