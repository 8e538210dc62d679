"""A folder of graphs, with what is known about each.

manifest.tsv has the columns file, problem, best and proven. peers.tsv and peers-weighted.tsv, if there, have file
and best_peer.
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
    proven: bool
    best_peer: int | None

    @property
    def name(self) -> str:
        return self.path.name.removesuffix(".gz")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="a folder with a manifest.tsv")
    parser.add_argument("--graphs", default="*", help="patterns for the manifest's file column, with commas")


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def entries(folder: Path, patterns: str, weighted: bool = False, with_peer: bool = False) -> list[Entry]:
    table = folder / ("peers-weighted.tsv" if weighted else "peers.tsv")
    peers = {row["file"]: int(row["best_peer"]) for row in rows(table)} if table.exists() else {}
    found = [
        Entry(
            folder / row["file"],
            "clique" if row["problem"] == "clique" else "cover",
            int(row["best"]) if row["best"] and not weighted and row["problem"] != "weighted cover" else None,
            row["proven"] == "yes",
            peers.get(row["file"]),
        )
        for row in rows(folder / "manifest.tsv")
        if any(fnmatch(row["file"], p) for p in patterns.split(",")) and (row["file"] in peers or not with_peer)
    ]
    if not found:
        raise SystemExit(f"no graph of {folder / 'manifest.tsv'} matches {patterns}")
    return found
