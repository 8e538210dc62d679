"""What becomes of each kind of call under Linux's `ulimit -v` and `-d`, from the least cap that loads the library."""

import argparse
import itertools
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

import mincover as mc

from . import generate, table
from .measure import _status

MIB = 2**20
# For each flag of ulimit: its resource, and the line of /proc/self/status that it bounds.
CAPS = {"-v": ("RLIMIT_AS", "VmSize"), "-d": ("RLIMIT_DATA", "VmData")}
SECONDS = 2.0  # the time limit of each call
ENDINGS = ("answered", "did without", "MemoryError", "helper ended", "died")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, help="graphs; by default a sparse and a dense one are generated")
    parser.add_argument("--calls", nargs="+", choices=CALLS, default=list(CALLS))
    parser.add_argument("--flags", nargs="+", choices=["v", "d"], default=["v", "d"])
    parser.add_argument("--steps", type=int, default=8, help="the caps for each call, graph and flag")
    parser.add_argument("--span", type=int, default=1200, help="MiB from the least cap to the greatest")
    parser.add_argument(
        "--late", action="store_true", help="set each cap once the library is loaded: no helper is used"
    )
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--each", action="store_true", help="print every run")


def _solve(path: Path, weighted: bool = False) -> Any:
    g = mc.read(path)
    return mc.solve(g, weight=np.arange(g.n) % 200 + 1 if weighted else None, time_limit=SECONDS)


def _certify(path: Path) -> Any:
    g = mc.read(path)
    with tempfile.TemporaryDirectory() as folder:
        return mc.certify(g, mc.solve(g, time_limit=SECONDS / 2), Path(folder, "proof"), time_limit=SECONDS / 2)


def _grow(path: Path) -> Any:
    """Add vertices to a Dynamic, and see that an update which is refused changes nothing."""
    live, batch = mc.Dynamic(mc.read(path), time_limit=SECONDS / 2), 20_000
    for first in range(10**9, 10**9 + 25 * batch, batch):
        before = live.updates, live.size
        try:
            live.update(add_edges=np.arange(first, first + batch).reshape(-1, 2))
        except MemoryError:
            assert (live.updates, live.size) == before
            raise
    return live.result()


CALLS: dict[str, Callable[[Path], Any]] = {
    "read": lambda path: mc.read(path),
    "solve": _solve,
    "weights": lambda path: _solve(path, weighted=True),
    "clique": lambda path: mc.clique(path, time_limit=SECONDS),
    "roles": lambda path: mc.roles(path, time_limit=SECONDS),
    "certify": _certify,
    "Dynamic": _grow,
}


def _call_here(call: str, path: str, flag: str, beyond: str) -> None:
    """Print how a call ends. If `beyond` is given, first load the library and allow only so many more bytes."""
    try:
        if beyond or not call:
            mc.solve([(0, 1)])
        if beyond and sys.platform == "linux":
            kind, line = CAPS[flag]
            resource.setrlimit(getattr(resource, kind), (_status(line) + int(beyond),) * 2)
        answer = CALLS[call](Path(path)) if call else None
    except MemoryError as error:
        print("helper ended" if "helper" in str(error) else "MemoryError", error, sep=": ")
        return
    ending = "did without" if getattr(answer, "stats", {}).get("memory_shortages") else "answered"
    print(f"{ending}:", getattr(answer, "weight", ""), getattr(answer, "bound", ""))


def _ending(call: str, path: Path, flag: str, mebibytes: int, late: bool) -> str:
    program = "import sys; from bench.caps import _call_here; _call_here(*sys.argv[1:])"
    command = [sys.executable, "-c", program, call, str(path), flag, str(mebibytes * MIB) if late else ""]
    if not late:
        command = ["sh", "-c", f'ulimit {flag} {mebibytes * 1024} && exec "$@"', "sh", *command]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    except subprocess.TimeoutExpired:
        return "died: it hangs"
    if done.returncode != 0:
        lines = done.stderr.strip().splitlines() or [""]
        return f"died: status {done.returncode}, {lines[-1] if lines[0].startswith('Traceback') else lines[0]}"
    return done.stdout.strip()


def _least_cap(flag: str) -> int:
    """The least cap in MiB, to within 8, under which one edge is solved."""
    low, high = 0, 8192
    while high - low > 8:
        middle = (low + high) // 2
        loads = _ending("", Path(), flag, middle, late=False).startswith("answered")
        low, high = (low, middle) if loads else (middle, high)
    return high


def _generate(folder: Path) -> list[Path]:
    sparse, dense = folder / "sparse.txt", folder / "dense.txt"
    np.savetxt(sparse, generate.power_law(400_000, 3_000_000), "%d")
    ends = generate.random(6000, 1_570_000)
    np.savetxt(dense, ends[ends[:, 0] != ends[:, 1]], "%d")
    return [sparse, dense]


def run(args: argparse.Namespace) -> None:
    least = {f"-{flag}": 4 if args.late else _least_cap(f"-{flag}") for flag in args.flags}
    print("The least caps, in MiB:", least)
    counts: dict[tuple[str, str], Counter[str]] = {}
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(args.jobs) as pool:
        kinds = itertools.product(args.calls, args.files or _generate(Path(folder)), least)
        # The caps lie closer where they are low, and each kind of run has others.
        runs = [
            (call, path, flag, least[flag] + round(args.span * ((step + i % 7 / 7) / args.steps) ** 2), args.late)
            for i, (call, path, flag) in enumerate(kinds)
            for step in range(args.steps)
        ]
        endings = pool.map(lambda run: _ending(*run), runs)
        for (call, path, flag, cap, _), ending in zip(runs, endings, strict=True):
            counts.setdefault((call, flag), Counter())[ending.partition(":")[0]] += 1
            if args.each or ending.startswith("died"):
                print(call, path.name, flag, cap, ending, flush=True)
    table.header("Call", "Cap", *ENDINGS)
    for (call, flag), count in (counts | {("all", ""): sum(counts.values(), Counter())}).items():
        table.row(call, flag, *(count[ending] for ending in ENDINGS))
    if any(count["died"] for count in counts.values()):
        sys.exit(1)
