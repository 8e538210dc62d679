"""Certificates: their verdicts from VeriPB, their sizes, and the seconds to write and to check them."""

import argparse
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import mincover as mc

from . import costs, generate, manifest, table
from .social import Edges

_COSTS = ("MB", "s to write", "s to check")
_NO_PROOF = "pseudo-Boolean proof version 3.0\noutput NONE;\nconclusion NONE;\nend pseudo-Boolean proof;\n"


def cycle(m: int) -> Edges:
    """An odd cycle, which is folded away."""
    v = np.arange(m | 1, dtype=np.int32)
    return np.stack([v, np.roll(v, 1)], axis=1)


def hub_of_cycles(m: int) -> Edges:
    """Cycles of five that share one vertex, which each fold changes."""
    first = 1 + 4 * np.arange(m // 5, dtype=np.int32)
    around = [0 * first, first, first + 1, first + 2, first + 3]
    return np.concatenate([np.stack([around[i - 1], around[i]], axis=1) for i in range(5)])


def hubs_of_cliques(m: int) -> Edges:
    """Triangles whose vertices are all next to two hubs."""
    v = 2 + np.arange(m // 9 * 3, dtype=np.int32)
    following = v + np.where((v - 2) % 3 == 2, -2, 1).astype(np.int32)
    return np.concatenate([np.stack([v, other], axis=1) for other in (following, 0 * v, 0 * v + 1)])


FAMILIES: dict[str, Callable[[int], Edges]] = {
    "cycle": cycle,
    "hub-of-cycles": hub_of_cycles,
    "hubs-of-cliques": hubs_of_cliques,
    "power-law": lambda m: generate.power_law(m // 3, m),
    "sparse-random": lambda m: generate.random(m * 4 // 5, m),
    "delaunay": lambda m: generate.delaunay(m // 3),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--costs", choices=costs.RULES, default="none", help="the rule for weights")
    shared.add_argument("--solve-limit", type=float, help="seconds for finding the answer")
    shared.add_argument("--time-limit", type=float, help="seconds for the certificate")
    shared.add_argument("--cpu", action="store_true", help="count processor time, for a machine that has other work")
    kinds = parser.add_subparsers(required=True)
    graphs = kinds.add_parser("graphs", parents=[shared], help="certify what solve finds on the graphs of a folder")
    manifest.add_arguments(graphs)
    graphs.add_argument("--threads", type=int, help="for finding the answer")
    graphs.add_argument("--stop-at-best", action="store_true", help="let solve stop at the best known cover, unproven")
    graphs.set_defaults(measure=real_graphs)
    sizes = kinds.add_parser("growth", parents=[shared], help="certify generated graphs, and ten times as large ones")
    sizes.add_argument("--families", nargs="+", choices=list(FAMILIES), default=list(FAMILIES))
    sizes.add_argument("--edges", type=float, default=1e5, help="of the smaller graph")
    sizes.add_argument("--repeats", type=int, default=3, help="the least time of so many counts")
    sizes.set_defaults(measure=growth)


@dataclass(frozen=True)
class Checked:
    certificate: mc.Certificate
    verdict: str
    megabytes: float
    writing: float
    checking: float
    reading: float  # the checker's time for the problem alone, with a proof that claims nothing


def checker() -> str:
    found = shutil.which("veripb") or shutil.which("veripb", path=Path.home() / ".cargo" / "bin")
    if found is None:
        raise SystemExit("this needs VeriPB: cargo install veripb --version 3.0.2 --locked")
    return found


def processor_time() -> float:
    """That of this process and of its children that have ended."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def certify_and_check(args: argparse.Namespace, g: mc.Graph, answer: mc.Result, weights: Any) -> Checked:
    clock = processor_time if args.cpu else time.perf_counter
    with tempfile.TemporaryDirectory() as folder:
        began = clock()
        c = mc.certify(g, answer, os.path.join(folder, "proof"), weight=weights, time_limit=args.time_limit)
        written = clock()
        done = subprocess.run([checker(), c.problem_file, c.proof_file], capture_output=True, text=True)
        checking, size = clock() - written, c.proof_file.stat().st_size
        c.proof_file.write_text(_NO_PROOF)
        emptied = clock()
        if args.measure is growth:
            subprocess.run([checker(), c.problem_file, c.proof_file], capture_output=True, check=True)
        reading = clock() - emptied
    said = done.stdout + done.stderr
    bounds = re.search(r"^s VERIFIED BOUNDS (\d+) <= obj <= (\d+)$", said, re.MULTILINE)
    if bounds is None or "warning" in said.lower() or (int(bounds[1]), int(bounds[2])) != (c.bound, c.weight):
        raise SystemExit(f"for {c} the checker says:\n{said}")
    return Checked(c, "optimal" if c.optimal else "bound", size / 1e6, written - began, checking, reading)


def weights_of(args: argparse.Namespace, g: mc.Graph) -> Any:
    return None if args.costs == "none" else costs.weights(args.costs, g, g.to_scipy())


def real_graphs(args: argparse.Namespace) -> None:
    table.header("graph", "edges", "cover", "solve's bound", "certified", "below, %", "VeriPB confirms", *_COSTS)
    rows = []
    for entry in manifest.entries(args.folder, args.graphs, args.costs):
        g = mc.read(entry.path)
        weights = weights_of(args, g)
        limits = {"time_limit": args.solve_limit, "target": entry.best if args.stop_at_best else None}
        r = mc.solve(g, weight=weights, threads=args.threads, progress=False, **limits)
        found = certify_and_check(args, g, r, weights)
        below = 100 * (r.bound - found.certificate.bound) / max(r.bound, 1)
        figures = [found.megabytes, found.writing, found.checking]
        table.row(entry.name, g.m, r.weight, r.bound, found.certificate.bound, below, found.verdict, *figures)
        rows.append((r.optimal, found.certificate.optimal, below, *figures))
    proven, certified, *others = zip(*rows, strict=True)
    table.header("graphs", "proven by solve", "certified optimal", "most below, %", *(f"most {c}" for c in _COSTS))
    table.row(len(rows), sum(proven), sum(certified), *map(max, others))


def growth(args: argparse.Namespace) -> None:
    factors = ("times as long to write", "to check", "to read the problem")
    table.header("family", "edges", "highest degree", "VeriPB confirms", *_COSTS, "s to read the problem", *factors)
    for family in args.families:
        times: list[list[float]] = []
        for edges in (int(args.edges), int(10 * args.edges)):
            g = mc.Graph(FAMILIES[family](edges), loops="ignore")
            weights = weights_of(args, g)
            r = mc.solve(g, weight=weights, time_limit=args.solve_limit, progress=False)
            runs = [certify_and_check(args, g, r, weights) for _ in range(args.repeats)]
            times.append([min(getattr(run, step) for run in runs) for step in ("writing", "checking", "reading")])
            ratios = [late / early for early, late in zip(*times, strict=True)] if len(times) > 1 else [None] * 3
            hub = int(np.diff(g.to_scipy().indptr).max())
            table.row(family, g.m, hub, runs[0].verdict, runs[0].megabytes, *times[-1], *ratios)


def run(args: argparse.Namespace) -> None:
    checker()
    args.measure(args)
