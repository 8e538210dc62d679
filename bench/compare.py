"""Run methods and peers on a folder of graphs, one run at a time, check every answer, and write a table."""

import argparse
import json
import statistics
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import mincover as mc

from . import costs, manifest, peers, table


@dataclass
class Run:
    graph: str
    method: str
    seed: int
    value: int
    bound: int | None
    optimal: bool
    seconds: float
    trace: list[list[float]] = field(default_factory=list)

    def time_to(self, value: int, sign: int) -> float:
        """The seconds after which the answer was as good as `value`."""
        return next((seconds for seconds, best, _ in self.trace if sign * best <= sign * value), float("inf"))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    manifest.add_arguments(parser)
    known = ", ".join(peers.PEERS)
    parser.add_argument("--methods", nargs="+", default=["auto"], help=f"ours, as NAME[:OPTION=VALUE,...], or {known}")
    parser.add_argument("--time-limit", type=float, help="seconds; by default a case's own, or none (10 for peers)")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=1, help="how many; the table shows the median")
    parser.add_argument("--problem", choices=["cover", "clique"], help="instead of the manifest's")
    parser.add_argument(
        "--cases", metavar="TABLE", help="a table of cases in the folder, to run instead of the manifest"
    )
    parser.add_argument("--costs", nargs="+", choices=costs.RULES, help="rules for the weights; with --cases, its rows")
    parser.add_argument("--weighted", action="store_const", dest="costs", const=["cycle"], help="as --costs cycle")
    parser.add_argument("--with-peer", action="store_true", help="only the graphs that the table of peers lists")
    parser.add_argument("--stop-at-best", action="store_true", help="end a run at the manifest's best")
    parser.add_argument("--output", type=Path, help="a file for every run with its trace, as JSON lines")


def check(matrix: Any, mask: NDArray[np.bool_], problem: str) -> bool:
    """Check an answer with scipy alone, so that no fault of the solver's own checker can hide."""
    if problem == "cover":
        return bool(matrix[~mask][:, ~mask].nnz == 0)
    inside, size = matrix[mask][:, mask], int(mask.sum())
    if problem == "independent_set":
        return bool(inside.nnz == 0)
    return bool(inside.nnz - np.count_nonzero(inside.diagonal()) == size * (size - 1))


def run_peer(entry: manifest.Entry, matrix: Any, weights: Any, name: str, seed: int, args: Any) -> Run | None:
    if entry.problem == "clique":
        return None
    answer = peers.cover(name, matrix, weights, args.time_limit or entry.seconds or 10, seed, args.threads)
    if answer is None or not check(matrix, answer.mask, "cover"):
        return None
    value, bound = int(weights[answer.mask].sum()), round(answer.bound)
    optimal, has_bound = value == bound, bound > 0
    if entry.problem == "independent_set":
        value, bound = int(weights.sum()) - value, int(weights.sum()) - bound
    return Run(entry.name, name, seed, value, bound if has_bound else None, optimal, answer.seconds)


def run_one(entry: manifest.Entry, g: mc.Graph, matrix: Any, spec: str, seed: int, args: Any) -> Run | None:
    weights = costs.weights(entry.costs, g, matrix)
    if spec in peers.PEERS:
        return run_peer(entry, matrix, weights, spec, seed, args)
    method, _, settings = spec.partition(":")
    r = mc.start(
        g,
        problem=entry.problem.replace("_", "-"),
        method=method,
        options=dict(setting.split("=") for setting in settings.split(",") if setting),
        weight=None if entry.costs == "none" else weights,
        time_limit=args.time_limit or entry.seconds,
        threads=args.threads,
        seed=seed,
        target=entry.best if args.stop_at_best else None,
        progress=False,
    ).result()
    if not check(matrix, r.mask, entry.problem) or r.weight != weights[r.mask].sum():
        raise SystemExit(f"{entry.name}: {spec} gave a wrong answer")
    for known in (entry.best, entry.best_peer, entry.earlier):
        if known is not None and entry.sign * r.bound > entry.sign * known:
            raise SystemExit(f"{entry.name}: {spec} gave the bound {r.bound}, past the known {known}")
    return Run(entry.name, spec, seed, int(r.weight), int(r.bound), r.optimal, r.elapsed, r.trace.values.tolist())


def summarise(entry: manifest.Entry, method: str, runs: list[Run], tally: dict[str, int]) -> None:
    if not runs:
        table.row(entry.name, entry.best, entry.best_peer, entry.earlier, method, "no answer")
        return
    sign = entry.sign
    middle = sorted(runs, key=lambda r: sign * r.value)[len(runs) // 2]
    reference = entry.best_peer or entry.best
    reached = statistics.median(r.time_to(reference, sign) for r in runs) if reference and middle.trace else None
    hits = None if entry.best is None else sum(sign * r.value <= sign * entry.best for r in runs)
    values = middle.value, middle.bound, "yes" if middle.optimal else "", hits, max(r.seconds for r in runs), reached
    table.row(entry.name, entry.best, entry.best_peer, entry.earlier, method, *values)
    tally["proven"] += middle.optimal
    tally["at the best"] += entry.best is not None and sign * middle.value <= sign * entry.best
    tally["no worse than the peer"] += entry.best_peer is not None and sign * middle.value <= sign * entry.best_peer
    tally["better than the peer"] += entry.best_peer is not None and sign * middle.value < sign * entry.best_peer
    tally["worse than earlier"] += entry.earlier is not None and sign * middle.value > sign * entry.earlier


def chosen(args: argparse.Namespace) -> list[manifest.Entry]:
    if args.cases:
        return manifest.cases(args.folder, args.cases, args.graphs, args.costs)
    rules = args.costs or ["none"]
    return [entry for rule in rules for entry in manifest.entries(args.folder, args.graphs, rule, args.with_peer)]


def run(args: argparse.Namespace) -> None:
    methods = [m for m in args.methods if m not in peers.PEERS or peers.installed(m)]
    for missing in sorted(set(args.methods) - set(methods)):
        print(f"{missing} is left out: {peers.PEERS[missing][0]} is not installed")
    entries = chosen(args)
    counts = ["proven", "at the best", "no worse than the peer", "better than the peer", "worse than earlier"]
    tallies = {method: dict.fromkeys(counts, 0) for method in methods}
    lines = []
    names = ["graph", "best", "best peer", "earlier", "method", "value", "bound", "proven", "runs at best"]
    table.header(*names, "longest run, s", "time to peer or best, s")
    for entry in entries:
        if args.problem not in (None, entry.problem):
            entry = manifest.Entry(entry.path, args.problem, None, None, entry.costs, entry.seconds)
        g = mc.read(entry.path)
        matrix = g.to_scipy()
        for method in methods:
            runs = [r for seed in range(args.seeds) if (r := run_one(entry, g, matrix, method, seed, args))]
            summarise(entry, method, runs, tallies[method])
            lines += [json.dumps(asdict(r)) + "\n" for r in runs]
    table.header("method", "graphs", *counts)
    for method, tally in tallies.items():
        table.row(method, len(entries), *tally.values())
    if args.output:
        args.output.parent.mkdir(parents=True, exist_ok=True)
        args.output.write_text("".join(lines))
