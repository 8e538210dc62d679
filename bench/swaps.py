"""Climb by k-swaps for each odd k, and count the search nodes with and without the pruning rules."""

import argparse
import statistics

import mincover as mc

from . import manifest, table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    manifest.add_arguments(parser)
    parser.add_argument("--k-max", type=int, default=21)
    parser.add_argument("--time-limit", type=float, default=3, help="seconds for one climb")


def climb(g: mc.Graph, k: int, seconds: float, rules: bool = True, simple: bool = True) -> mc.Result:
    options = {"k_max": k, "simple_pruning": simple, "rule1": rules, "rule2": rules}
    return mc.solve(g, method="kswap", options=options, time_limit=seconds, threads=1, progress=False)


def pruning_factors(g: mc.Graph, k: int, pruned: mc.Result, seconds: float) -> tuple[float, float] | None:
    """By how much Rules 1 and 2 shrink the search, and the simple pruning before them; None after a time-out."""
    runs = [pruned, climb(g, k, seconds, rules=False), climb(g, k, seconds, rules=False, simple=False)]
    fewest, middle, most = (r.stats["search_nodes"] for r in runs)
    if not fewest or any(r.status == "time_limit" for r in runs):
        return None
    return middle / fewest, most / middle


def run(args: argparse.Namespace) -> None:
    ks = range(1, args.k_max + 1, 2)
    print("Each cell is the vertices above the optimum, and the seconds. A row ends at the optimum or a time-out.")
    table.header("graph", "optimum", *(f"k={k}" for k in ks), "k for the optimum", "pruning factors, at k")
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
        for k, pruned in reversed([run for run in finished if run[1].elapsed < args.time_limit / 4 and run[0] > 1]):
            if found := pruning_factors(g, k, pruned, args.time_limit):
                factors.append(found)
                factor = f"{found[0]:.1f} and {found[1]:.1f} at {k}"
                break
        table.row(entry.name, optimum, *cells, *[None] * (len(ks) - len(cells)), enough, factor)
    if factors:
        rules, simple = (statistics.median(column) for column in zip(*factors, strict=True))
        print(f"\nOver {len(factors)} graphs, the median pruning factor of Rules 1 and 2 is {rules:.1f},")
        print(f"and that of the simple pruning without them is {simple:.1f}.")
