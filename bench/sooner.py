"""How much sooner the default method has the sets that the best peer has after 0.1, 1 and 10 s, on one thread.

Both sides are timed alike: from the call, with the graph already in the solver's own form, to the moment when the set
is first held. CHILS reports that moment. For a peer that does not, shorter limits are tried until it is known to
within a fifth.
"""

import argparse
import math
import statistics
from dataclasses import dataclass
from typing import Any

import numpy as np

import mincover as mc

from . import compare, manifest, peers, table

LOCAL_PEERS = ["chils", "onlinemis", "redumis"]
# A run that takes longer than this many times its limit did not have its set by then.
LATENESS = 1.5
PRECISION, SHORTEST_LIMIT = 1.2, 0.001


def add_arguments(parser: argparse.ArgumentParser) -> None:
    manifest.add_arguments(parser)
    parser.add_argument("--limits", nargs="+", type=float, default=[0.1, 1, 10], help="the peers' seconds")
    parser.add_argument("--seeds", type=int, default=5, help="how many of ours; the table shows the median")
    parser.add_argument("--peers", nargs="+", default=LOCAL_PEERS, choices=list(peers.PEERS))


@dataclass(frozen=True)
class Held:
    """A cover that a peer has held. If the moment is not `exact`, it is the length of a whole run with that limit."""

    size: int
    seconds: float
    exact: bool
    peer: str
    limit: float


def held(peer: str, matrix: Any, limit: float) -> Held | None:
    answer = peers.cover(peer, matrix, np.ones(matrix.shape[0], np.int64), limit, 0, 1, LATENESS)
    if answer is None or not compare.check(matrix, answer.mask, "cover"):
        return None
    seconds = answer.seconds if answer.found_at is None else answer.found_at
    return Held(int(answer.mask.sum()), seconds, answer.found_at is not None, peer, limit)


def first_moment(best: Held, matrix: Any) -> float:
    """The seconds after which the peer first has a cover of that size, by halving the limit and then by bisection."""
    enough, too_short, seconds = best.limit, 0.0, best.seconds
    while not best.exact and enough > max(PRECISION * too_short, SHORTEST_LIMIT):
        limit = math.sqrt(enough * too_short) or enough / 2
        found = held(best.peer, matrix, limit)
        if found is not None and found.size <= best.size:
            enough, seconds = limit, min(seconds, found.seconds)
        else:
            too_short = limit
    return seconds


def targets(names: list[str], matrix: Any, limits: list[float]) -> list[tuple[int, float, str]]:
    """For each limit: the best peer's cover by then, the seconds after which it had that, and its name."""
    runs = [run for name in names for limit in limits if (run := held(name, matrix, limit))]
    found = []
    for limit in limits:
        in_time = [run for run in runs if run.limit <= limit and run.seconds <= LATENESS * limit]
        size = min(run.size for run in in_time)
        shortest = {run.peer: run for run in sorted(in_time, key=lambda run: -run.limit) if run.size == size}
        found.append((size, *min((first_moment(run, matrix), name) for name, run in shortest.items())))
    return found


def our_seconds(g: mc.Graph, sizes: list[int], args: argparse.Namespace) -> list[float]:
    """The median seconds to a cover of each size. A run that never has one counts as endless."""
    traces = [
        mc.solve(g, target=min(sizes), time_limit=max(args.limits), threads=1, seed=seed, progress=False).trace.values
        for seed in range(args.seeds)
    ]
    return [
        float(statistics.median(next((at for at, best, _ in trace if best <= size), math.inf) for trace in traces))
        for size in sizes
    ]


def run(args: argparse.Namespace) -> None:
    names = [name for name in args.peers if peers.installed(name)]
    if not names:
        raise SystemExit('no peer is installed: pip install ".[peers]"')
    columns = "cover", "peer", "its ms", "our ms", "sooner"
    table.header("graph", *(f"{limit:g} s: {column}" for limit in args.limits for column in columns))
    ratios: dict[float, list[float]] = {limit: [] for limit in args.limits}
    for entry in manifest.entries(args.folder, args.graphs):
        g = mc.read(entry.path)
        wanted, cells = targets(names, g.to_scipy(), args.limits), list[Any]()
        ours = our_seconds(g, [size for size, _, _ in wanted], args)
        for limit, (size, theirs, peer), seconds in zip(args.limits, wanted, ours, strict=True):
            ratios[limit].append(theirs / seconds)
            cells += [size, peer, 1e3 * theirs, 1e3 * seconds, theirs / seconds]
        table.row(entry.name, *cells)
    table.header("the set of", "median", "least")
    for limit, found in ratios.items():
        table.row(f"{limit:g} s", statistics.median(found), min(found))
