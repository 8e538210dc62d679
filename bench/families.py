"""The cases of families.tsv, by which the default method is judged.

A graph is a file in the folder of graphs, or a family of generate.py with its vertices and edges. The families whose
use is "aside" show whether a change holds on graphs that it was not made for, so nothing may be tuned on them.
"""

from fnmatch import fnmatch
from pathlib import Path

import mincover as mc

from . import generate, manifest
from .beside.cases import Case, stored

TABLE = Path(__file__).with_name("families.tsv")


def graph_of(name: str, folder: Path) -> mc.Graph:
    family, *counts = name.split()
    if family in generate.FAMILIES:
        return mc.Graph(generate.FAMILIES[family](*map(int, counts)), loops="ignore")
    return mc.read(folder / name, loops="ignore")


def cases(folder: Path, patterns: str, ticks: int) -> dict[str, list[Case]]:
    """The cases by family. A pattern may match a family, a use or a graph."""
    found: dict[str, list[Case]] = {}
    for row in manifest.rows(TABLE):
        if any(fnmatch(row[column], p) for p in patterns.split(",") for column in ("family", "use", "graph")):
            name = f"{Path(row['graph']).name.removesuffix('.gz')}, {row['weights']}"
            file = stored(graph_of(row["graph"], folder), row["weights"])
            found.setdefault(row["family"], []).append(Case(name, file, row["problem"], ticks))
    if not found:
        raise SystemExit(f"nothing in {TABLE.name} matches {patterns}")
    return found
