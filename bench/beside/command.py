"""The command's flags, and the order of its parts."""

import argparse
import os
import time
from pathlib import Path

from . import cases, interfaces, reading, solving, suites, trees
from .report import Report

PARTS = ["interfaces", "reading", "tests", "solving"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("commit", nargs="?", help="the old side; by default origin/main, or else HEAD")
    add("--new", metavar="COMMIT", help="a commit to take in place of the working tree")
    add("--parts", nargs="+", choices=PARTS, default=PARTS)
    add("--full", action="store_true", help="solve the graphs in MINCOVER_GRAPHS, for longer, and run Go's long tests")
    add("--cases", metavar="TABLE", default="peers-wider.tsv", help="with --full, the table of cases in that folder")
    add("--graphs", default="*", help="patterns for the table's files or the generated cases' names, with commas")
    add("--ticks", type=float, help="the work of a run; by default 5e8, or 3e9 with --full")
    add("--seeds", type=int, default=3, help="the seeds for every case")
    add("--most-seeds", type=int, default=12, help="the seeds for a case that stays in doubt")
    add("--untimed", action="store_true", help="judge no seconds or memory, and so use stored runs")
    add("--inputs", nargs="+", type=Path, default=[], metavar="FOLDER", help="more files to read")
    add("--workers", type=int, default=2, help="processes for the tests")
    add("--output", type=Path, default=trees.ROOT / "build/beside.md", help="the file for the report")


def run(args: argparse.Namespace) -> None:
    graphs = os.environ.get("MINCOVER_GRAPHS")
    if args.full and "solving" in args.parts and not graphs:
        raise SystemExit("--full needs a folder of graphs in MINCOVER_GRAPHS: see docs/benchmarks.md")
    if args.seeds < 1 or max(args.seeds, args.most_seeds) < 6:
        raise SystemExit("fewer than 6 seeds can show no difference: raise --seeds or --most-seeds")
    began = time.monotonic()
    old, new = trees.export(args.commit or trees.last_release()), trees.export(args.new)
    report = Report(args.output)
    report.say(f"# {new.name} beside {old.name}")
    if "interfaces" in args.parts:
        interfaces.compare(old, new, report)
    if "reading" in args.parts:
        reading.compare(old, new, args.inputs, report)
    if "tests" in args.parts:
        suites.compare(old, new, args.workers, args.full, report)
    if "solving" in args.parts:
        ticks = int(args.ticks or (3e9 if args.full else 5e8))
        if args.full:
            chosen = cases.listed(Path(graphs or ""), args.cases, args.graphs, ticks)
        else:
            chosen = cases.generated(args.graphs, ticks)
        solving.compare(old, new, chosen, args.seeds, args.most_seeds, not args.untimed, report)
    report.items("## What got worse", report.worse)
    count = len(report.worse)
    report.say(
        f"\n{f'Findings: {count}.' if count else 'Nothing got worse.'} This took {time.monotonic() - began:.0f} s."
    )
    if count:
        raise SystemExit(f"The report is in {report.path}")
