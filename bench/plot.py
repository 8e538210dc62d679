"""Plot the runs that `compare --output` wrote: one panel a graph, with the peers' answers as points."""

import argparse
import json
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("runs", type=Path, nargs="+")
    parser.add_argument("--output", type=Path, required=True)


def run(args: argparse.Namespace) -> None:
    import matplotlib.pyplot as plt

    runs = [json.loads(line) for path in args.runs for line in path.read_text().splitlines()]
    graphs, methods = (list(dict.fromkeys(r[key] for r in runs)) for key in ("graph", "method"))
    rows = -(-len(graphs) // 4)
    figure, panels = plt.subplots(rows, 4, figsize=(12, 2.1 * rows), layout="constrained", sharex=True)
    legend = {}
    for graph, ax in zip(graphs, panels.flat, strict=False):
        own = [r for r in runs if r["graph"] == graph]
        least = min(r["value"] for r in own)
        for r in own:
            colour = f"C{methods.index(r['method'])}"
            if r["trace"]:
                seconds, above = [p[0] for p in r["trace"]], [p[1] - least for p in r["trace"]]
                (legend[r["method"]],) = ax.step(seconds, above, where="post", color=colour, linewidth=1)
            else:
                (legend[r["method"]],) = ax.plot(r["seconds"], r["value"] - least, "o", color=colour)
        ax.set_yscale("symlog", linthresh=1)
        ax.set(xscale="log", xlim=(0.02, 40), ylim=(-0.4, 1e5))
        ax.set_title(f"{graph} ({least:,})", fontsize=9)
    for ax in panels.flat[len(graphs) :]:
        ax.set_axis_off()
    figure.legend(legend.values(), legend.keys(), loc="outside upper center", ncols=len(legend), frameon=False)
    figure.supxlabel("seconds")
    figure.supylabel("vertices above the smallest cover found")
    figure.savefig(args.output, dpi=80)
