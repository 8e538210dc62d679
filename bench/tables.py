"""Reading large tables: named edges in memory, scored pairs, plain files and points, each beside a yardstick."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import polars
from scipy.spatial.distance import pdist

import mincover as mc

from . import generate, table
from .measure import alone, cost

_BUILDS = ("this build, s", "the other, s")
_TIME_A_READ = """
import json, sys, time
sys.path.insert(0, sys.argv[1])
import mincover as mc
mc.Graph([(0, 1)])
began = time.perf_counter()
mc.read(sys.argv[2], **json.loads(sys.argv[3]))
print(time.perf_counter() - began)
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("question", choices=["names", "scores", "plain", "points"])
    parser.add_argument("--rows", type=float, help="by default 1e7, 5e7 for scores, and 5e4 for points")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--beside", metavar="FOLDER", help="for files: the folder that holds another build of mincover")


def names_of(count: int) -> Any:
    return np.array([f"user{v}" for v in range(count)], object)


def named_edges(kind: str, rows: int, n: int, runs: int) -> tuple[float, float]:
    """The median seconds of pandas.factorize on all the names, and of Graph on their table, in turns."""
    names = names_of(n)[generate.random(n, rows)]
    frame = pd.DataFrame(names, columns=["source", "target"], dtype=object if kind == "pandas, object" else "str")
    together = pd.concat([frame.source, frame.target], ignore_index=True)
    given = polars.from_pandas(frame) if kind == "polars" else frame
    pairs = [(cost(lambda: pd.factorize(together))[1], cost(lambda: mc.Graph(given))[1]) for _ in range(runs)]
    return statistics.median(first for first, _ in pairs), statistics.median(second for _, second in pairs)


def write_scores(path: str, rows: int, n: int, named: bool) -> None:
    rng, labels = np.random.default_rng(1), polars.Series(names_of(n).tolist() if named else range(n))
    with open(path, "wb") as file:
        for start in range(0, rows, 5_000_000):
            size = min(5_000_000, rows - start)
            ends = {side: labels.gather(rng.integers(0, n, size)) for side in ("a", "b")}
            polars.DataFrame({**ends, "r": rng.random(size).round(6)}).write_csv(file, include_header=start == 0)


def read_scores(reader: str, path: str) -> tuple[float, int]:
    return cost(lambda: pd.read_csv(path) if reader == "pandas" else mc.read(path, score="r", above=0.99))[1:]


def seconds_to_read(args: argparse.Namespace, path: str, **options: Any) -> list[float]:
    """The median seconds of this build and of any other. In strict turns, every other run may find the memory cold."""
    builds = [str(Path(mc.__file__).parents[1]), *filter(None, [args.beside])]
    commands = [[sys.executable, "-c", _TIME_A_READ, build, path, json.dumps(options)] for build in builds]
    seconds: list[list[float]] = [[] for _ in builds]
    for build in np.random.default_rng(1).permutation(len(builds) * args.runs) % len(builds):
        seconds[build].append(float(subprocess.check_output(commands[build])))
    return list(map(statistics.median, seconds))


def embeddings(count: int, dtype: str) -> Any:
    return np.random.default_rng(1).standard_normal((count, 384), np.float32).astype(dtype)


def join_points(joiner: str, count: int, dtype: str, metric: Any, radius: float) -> tuple[int, float, int]:
    """The edges, seconds and peak bytes, without those of the points and of imports."""
    from sklearn.neighbors import radius_neighbors_graph

    def join(points: Any) -> int:
        if joiner == "mincover":
            return mc.Graph.from_points(points, radius, metric=metric).m
        return int(radius_neighbors_graph(points, radius, metric=metric).nnz // 2)

    points = embeddings(count, dtype)
    join(points[:500])
    return cost(lambda: join(points))


def compare_points(count: int, runs: int) -> None:
    table.header("points", "edges", "scikit-learn's", "its s", "its MB", "from_points, s", "its MB", "ratio")
    for dtype, metric in (("float32", "euclidean"), ("float64", "euclidean"), ("float32", "cosine")):
        distances = pdist(embeddings(2000, dtype), metric)
        for neighbours in (4, 40):
            task = count, dtype, metric, float(np.quantile(distances, min(neighbours / count, 1)))
            costs = [
                [alone(join_points, joiner, *task) for joiner in ("scikit-learn", "mincover")] for _ in range(runs)
            ]
            theirs, ours = (np.median(costs, axis=0) / [1, 1, 1e6]).tolist()
            name = f"{count:,} by 384, {dtype}, {metric}"
            table.row(name, int(ours[0]), int(theirs[0]), *theirs[1:], *ours[1:], ours[1] / theirs[1])


def run(args: argparse.Namespace) -> None:
    if args.question == "points":
        compare_points(int(args.rows or 5e4), args.runs)
        return
    rows = int(args.rows or (5e7 if args.question == "scores" else 1e7))
    if args.question == "names":
        table.header("table", "names", "factorize, s", "Graph, s", "ratio")
        for n in (rows // 100, rows // 10):
            for kind in ("pandas, str", "pandas, object", "polars"):
                factorize, graph = alone(named_edges, kind, rows, n, args.runs)
                table.row(kind, n, factorize, graph, graph / factorize)
        return
    with tempfile.TemporaryDirectory() as folder:
        (compare_scores if args.question == "scores" else compare_plain)(args, rows, str(Path(folder, "table.csv")))


def compare_scores(args: argparse.Namespace, rows: int, path: str) -> None:
    table.header("items", "file, MB", "read_csv, s", "its MB", "mc.read, s", "its MB", *_BUILDS * bool(args.beside))
    for n, named in ((10_000, True), (1_000_000, True), (1_000_000, False)):
        alone(write_scores, path, rows, n, named)
        runs = [[alone(read_scores, reader, path) for reader in ("pandas", "mincover")] for _ in range(args.runs)]
        medians = (np.median(runs, axis=0) / [1, 1e6]).ravel().tolist()
        medians += seconds_to_read(args, path, score="r", above=0.99) if args.beside else []
        table.row(f"{n:,} {'names' if named else 'numbers'}", Path(path).stat().st_size / 1e6, *medians)


def compare_plain(args: argparse.Namespace, rows: int, path: str) -> None:
    edges = generate.random(rows // 10, rows)
    table.header("file", *_BUILDS[: 2 if args.beside else 1])
    for name, cells, quoting in (
        ("numbers", edges, "never"),
        ("names", names_of(rows // 10)[edges], "never"),
        ("quoted names", names_of(rows // 10)[edges], "always"),
    ):
        frame = polars.DataFrame({"source": cells[:, 0].tolist(), "target": cells[:, 1].tolist()})
        frame.write_csv(path, quote_style=quoting)  # type: ignore[call-overload]
        table.row(name, *seconds_to_read(args, path))
