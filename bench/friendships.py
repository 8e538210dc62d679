"""A generated friendship graph, with or without costs: how soon the cover gets there, the bound, and the memory."""

import argparse
from typing import Any

import mincover as mc

from . import costs, social, table
from .measure import alone, cost


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--people", type=float, default=1e6)
    parser.add_argument("--costs", nargs="+", choices=list(costs.FORMULAS), default=["none"])
    parser.add_argument("--time-limit", type=float, help="seconds; without it, the default call")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--reach", type=float, metavar="COVER", help="also say when the cover was first this light")


def measured(people: int, rule: str, reach: float | None, keywords: dict[str, Any]) -> dict[str, Any]:
    g = mc.Graph(social.friendships(people))
    weights = costs.weights(rule, g, g.to_scipy())
    mc.is_cover(g, [])  # the library borrows the rows before the measuring starts
    given = None if rule == "none" else weights
    r, seconds, added = cost(lambda: mc.solve(g, weight=given, progress=False, **keywords))
    total = int(weights.sum())
    reached = [] if reach is None else r.trace["seconds"][r.trace["best"] <= reach].tolist()
    return {
        "edges": g.m,
        "cover": r.weight,
        "bound": r.bound,
        "excess": f"{(total - r.bound) / (total - r.weight) - 1:.1%}",
        "seconds": seconds,
        "reached after, s": min(reached, default=None),
        "peak MB": added / 1e6,
    }


def run(args: argparse.Namespace) -> None:
    names = ["edges", "cover", "bound", "excess", "seconds", "reached after, s", "peak MB"]
    table.header("costs", "seed", *names)
    for rule in args.costs:
        for seed in range(args.seeds):
            keywords = {"time_limit": args.time_limit, "threads": args.threads, "seed": seed}
            found = alone(measured, int(args.people), rule, args.reach, keywords)
            table.row(rule, seed, *(found[name] for name in names))
