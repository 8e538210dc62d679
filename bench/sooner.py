"""How much sooner the default method has the cover that the best peer has at its time limit, on one thread."""

import argparse
import statistics

import mincover as mc

from . import compare, costs, manifest, peers, table

LOCAL_PEERS = ["chils", "onlinemis", "redumis"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    manifest.add_arguments(parser)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds; the recorded peers had 10")
    parser.add_argument("--seeds", type=int, default=5, help="how many of ours; the table shows the median")
    parser.add_argument("--peers", nargs="*", default=LOCAL_PEERS, choices=list(peers.PEERS), help="to run here")


def times_sooner(g: mc.Graph, size: int, args: argparse.Namespace) -> float:
    """The limit over the median seconds to a cover of that size. A run that never has one counts as 0."""
    ratios = []
    for seed in range(args.seeds):
        r = mc.solve(g, target=size, time_limit=args.time_limit, threads=1, seed=seed, progress=False)
        seconds = next((seconds for seconds, best, _ in r.trace.values if best <= size), float("inf"))
        ratios.append(args.time_limit / seconds)
    return float(statistics.median(ratios))


def run(args: argparse.Namespace) -> None:
    local = [name for name in args.peers if peers.installed(name)]
    table.header("graph", "best recorded peer", "sooner", *local, "sooner than their best")
    recorded, here = [], []
    for entry in manifest.entries(args.folder, args.graphs, with_peer=True):
        assert entry.best_peer is not None
        g = mc.read(entry.path)
        matrix = g.to_scipy()
        sizes = []
        for name in local:
            answer = peers.cover(name, matrix, costs.weights("none", g, matrix), args.time_limit, 0, 1)
            sizes.append(int(answer[0].sum()) if answer and compare.check(matrix, answer[0], "cover") else None)
        recorded.append(times_sooner(g, entry.best_peer, args))
        answered = [size for size in sizes if size is not None]
        if answered:
            here.append(times_sooner(g, min(answered), args))
        table.row(entry.name, entry.best_peer, recorded[-1], *sizes, here[-1] if answered else None)
    table.header("against", "median", "least")
    for name, ratios in (("the recorded peers", recorded), ("the peers run here", here)):
        if ratios:
            table.row(name, statistics.median(ratios), min(ratios))
