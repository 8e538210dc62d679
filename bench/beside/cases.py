"""The graphs to solve, in files that both trees' probes load without any reader of their own."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

import numpy as np

import mincover as mc

from .. import costs, generate, manifest
from .trees import CACHE

# The family, vertices and edges of a generated graph, the problem, and the rule for its weights.
GENERATED = [
    ("friendships", 20_000, 0, "cover", "none"),
    ("friendships", 20_000, 0, "independent-set", "fee"),
    ("friendships", 20_000, 0, "clique", "none"),
    ("delaunay", 30_000, 0, "cover", "none"),
    ("delaunay", 30_000, 0, "cover", "cycle"),
    ("power-law", 50_000, 400_000, "independent-set", "degree"),
    ("power-law", 500_000, 2_000_000, "cover", "none"),
    ("random", 10_000, 30_000, "cover", "none"),
    ("random", 1_000, 25_000, "independent-set", "none"),
    ("random", 2_000, 300_000, "independent-set", "cycle"),
    ("random", 500, 250_000, "clique", "none"),
    ("random", 500, 250_000, "clique", "cycle"),
]


@dataclass(frozen=True)
class Case:
    name: str
    file: Path
    problem: str
    ticks: int


def stored(g: mc.Graph, rule: str) -> Path:
    """The file for a graph under a rule of weights. It is named after its content."""
    matrix = g.to_scipy()
    weights = np.empty(0) if rule == "none" else costs.weights(rule, g, matrix).astype(np.float64)
    counts = np.array([len(matrix.indptr), len(matrix.indices), len(weights)], np.int64)
    arrays = counts, matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), weights
    content = b"".join(array.tobytes() for array in arrays)
    path = CACHE / "graphs" / hashlib.sha256(content).hexdigest()[:16]
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists() or path.stat().st_size != len(content):
        path.write_bytes(content)
    return path


def generated(patterns: str, ticks: int) -> Iterator[Case]:
    for family, n, m, problem, rule in GENERATED:
        name = f"{family}-{n}, {problem}, {rule}"
        if any(fnmatch(name, pattern) for pattern in patterns.split(",")):
            g = mc.Graph(generate.FAMILIES[family](n, m), loops="ignore")
            yield Case(name, stored(g, rule), problem, ticks)


def listed(folder: Path, table: str, patterns: str, ticks: int) -> Iterator[Case]:
    """The rows of a table of cases, as manifest.py describes it."""
    for entry in manifest.cases(folder, table, patterns, None):
        g = mc.read(entry.path, loops="ignore")
        yield Case(entry.name, stored(g, entry.costs), entry.problem.replace("_", "-"), ticks)
