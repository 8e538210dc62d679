"""Climb by k-swaps for each odd k, and count the search nodes with and without the pruning rules."""

import argparse
import statistics

import mincover as mc

from . import manifest, table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    manifest.add_arguments(parser)
    parser.add_argument("--k-max", type=int, default=21)
    parser.add_argument("--time-limit", type=float, default=3, help="seconds for one climb")


def climb(g: mc.Graph, k: int, seconds: float, pruning: bool = True) -> mc.Result:
    options = {"k_max": k, "simple_pruning": pruning, "rule1": pruning, "rule2": pruning}
    return mc.solve(g, method="kswap", options=options, time_limit=seconds, threads=1, progress=False)


def run(args: argparse.Namespace) -> None:
    ks = range(1, args.k_max + 1, 2)
    print("Each cell is the vertices above the optimum, and the seconds. A row ends at the optimum or a time-out.")
    table.header("graph", "optimum", *(f"k={k}" for k in ks), "k for the optimum", "pruning factor, at k")
    factors = []
    for entry in manifest.entries(args.folder, args.graphs):
        g = mc.read(entry.path)
        optimum, cells, finished, enough = mc.solve(g).size, [], [], None
        for k in ks:
            r = climb(g, k, args.time_limit)
            cells.append(f"{r.size - optimum:+,} ({r.elapsed:.2f}{'' if r.status != 'time_limit' else ', cut'})")
            if r.status == "time_limit":
                break
            finished.append((k, r))
            if r.size == optimum:
                enough = k
                break
        factor = None
        for k, pruned in reversed([run for run in finished if run[1].elapsed < args.time_limit / 4]):
            plain = climb(g, k, args.time_limit, pruning=False)
            if plain.status != "time_limit" and k > 1 and pruned.stats["search_nodes"]:
                factors.append(plain.stats["search_nodes"] / pruned.stats["search_nodes"])
                factor = f"{factors[-1]:.1f} at {k}"
                break
        table.row(entry.name, optimum, *cells, *[None] * (len(ks) - len(cells)), enough, factor)
    if factors:
        print(f"\nThe median pruning factor is {statistics.median(factors):.1f}, over {len(factors)} graphs.")
