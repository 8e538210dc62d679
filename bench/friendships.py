"""A generated friendship graph, with or without costs: how soon the cover gets there, the bound, and the memory."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import mincover as mc

from . import costs, social, table
from .measure import cost


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--people", type=float, default=1e6)
    parser.add_argument("--costs", nargs="+", choices=list(costs.FORMULAS), default=["none"])
    parser.add_argument("--time-limit", type=float, help="seconds; without it, the default call")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--reach", type=float, metavar="COVER", help="also say when the cover was first this light")
    parser.add_argument("--beside", type=Path, metavar="PYEXT", help="run this built package too, and reach its cover")
    parser.add_argument("--beside-time-limit", type=float, help="its seconds, if they differ")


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


def measured_by(package: Path, *arguments: Any) -> Any:
    """`measured` in a fresh process, which imports mincover from the given folder."""
    if not (package / "mincover" / "__init__.py").exists():
        raise SystemExit(f"{package} holds no package mincover")
    command = [sys.executable, "-m", "bench.friendships", json.dumps(arguments)]
    environment = os.environ | {"PYTHONPATH": str(package.resolve())}
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def run(args: argparse.Namespace) -> None:
    ours, people = Path(mc.__file__).parents[1], int(args.people)
    names = ["edges", "cover", "bound", "excess", "seconds", "reached after, s", "peak MB"]
    table.header("version", "costs", "seed", *names)
    for rule in args.costs:
        keywords, reach = {"time_limit": args.time_limit, "threads": args.threads}, args.reach
        if args.beside is not None:
            theirs = keywords | {"time_limit": args.beside_time_limit or args.time_limit}
            found = measured_by(args.beside, people, rule, reach, theirs)
            table.row("other", rule, 0, *(found[name] for name in names))
            reach = found["cover"] if reach is None else reach
        for seed in range(args.seeds):
            found = measured_by(ours, people, rule, reach, keywords | {"seed": seed})
            table.row("this", rule, seed, *(found[name] for name in names))


if __name__ == "__main__":
    print(json.dumps(measured(*json.loads(sys.argv[1]))))
