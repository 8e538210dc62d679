"""A folder of graphs, with what is known about each.

manifest.tsv has the columns file, problem, best and proven. peers.tsv and peers-weighted.tsv, if there, have file
and best_peer. A table of cases has a row for each run to make: file, problem, weights (a rule of costs.py), seconds,
best_peer and published, and perhaps a column whose name starts with at_, with the results of an earlier release.
"""

import argparse
import csv
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path


@dataclass(frozen=True)
class Entry:
    path: Path
    problem: str
    best: int | None
    best_peer: int | None
    costs: str = "none"
    seconds: float | None = None
    earlier: int | None = None

    @property
    def sign(self) -> int:
        """1 if a smaller value is better, and otherwise -1."""
        return 1 if self.problem == "cover" else -1

    @property
    def name(self) -> str:
        return self.path.name.removesuffix(".gz") + ("" if self.costs in ("none", "file") else f", {self.costs}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="a folder with a manifest.tsv")
    parser.add_argument("--graphs", default="*", help="patterns for the manifest's file column, with commas")


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def matching(path: Path, patterns: str) -> list[dict[str, str]]:
    found = [row for row in rows(path) if any(fnmatch(row["file"], p) for p in patterns.split(","))]
    if not found:
        raise SystemExit(f"no graph of {path} matches {patterns}")
    return found


def number(text: str | None) -> int | None:
    return int(text) if text else None


def entries(folder: Path, patterns: str, costs: str = "none", with_peer: bool = False) -> list[Entry]:
    """The manifest's graphs, all under one rule of costs."""
    table = {"none": folder / "peers.tsv", "cycle": folder / "peers-weighted.tsv"}.get(costs)
    peers = {row["file"]: int(row["best_peer"]) for row in rows(table)} if table and table.exists() else {}
    return [
        Entry(
            folder / row["file"],
            "clique" if row["problem"] == "clique" else "cover",
            number(row["best"]) if costs == "none" and row["problem"] != "weighted cover" else None,
            peers.get(row["file"]),
            costs,
        )
        for row in matching(folder / "manifest.tsv", patterns)
        if row["file"] in peers or not with_peer
    ]


def cases(folder: Path, table: str, patterns: str, costs: list[str] | None) -> list[Entry]:
    """The rows of a table of cases; with `costs`, only those under these rules."""
    return [
        Entry(
            folder / row["file"],
            row["problem"],
            number(row["published"]),
            number(row["best_peer"]),
            row["weights"],
            float(row["seconds"]),
            next((number(value) for column, value in row.items() if column.startswith("at_")), None),
        )
        for row in matching(folder / table, patterns)
        if not costs or row["weights"] in costs
    ]
