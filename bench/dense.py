"""Dense graphs of the kinds that users make, under short limits, beside a loop that takes low degrees first."""

import argparse
from typing import Any

import numpy as np
from numpy.typing import NDArray

import mincover as mc

from . import compare, costs, generate, table
from .measure import cost

# The vertices and edges to ask each generator for. They give from 2 to 20 million edges.
KINDS = {
    "squares": (23_000, 0),
    "groups": (50_000, 24_000_000),
    "embeddings": (40_000, 2_000_000),
    "disks": (50_000, 20_000_000),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=list(KINDS))
    parser.add_argument("--limits", nargs="+", type=float, default=[0.05, 0.1, 0.3, 1], help="seconds")
    parser.add_argument("--costs", nargs="+", choices=list(costs.FORMULAS), default=["none", "cycle"])
    parser.add_argument("--seeds", type=int, default=3, help="how many; the table shows the worst")
    parser.add_argument("--threads", type=int, default=1)


def loop(matrix: Any, weights: NDArray[np.int64]) -> int:
    """The weight of the set that a user's own few lines would find."""
    weight, blocked = 0, np.zeros(len(weights), bool)
    for v in np.argsort((np.diff(matrix.indptr) + 1) / weights, kind="stable").tolist():
        if not blocked[v]:
            weight += int(weights[v])
            blocked[matrix.indices[matrix.indptr[v] : matrix.indptr[v + 1]]] = True
    return weight


def shuffled(matrix: Any) -> NDArray[Any]:
    """The indices with each row in a random order, as those of a product of sparse matrices may be."""
    rng, indices = np.random.default_rng(1), np.array(matrix.indices)
    for row in np.split(indices, matrix.indptr[1:-1]):
        rng.shuffle(row)
    return indices


def worst(g: mc.Graph, matrix: Any, weights: Any, limit: float, args: argparse.Namespace) -> str:
    runs = [
        mc.independent_set(g, weight=weights, time_limit=limit, threads=args.threads, seed=seed, progress=False)
        for seed in range(args.seeds)
    ]
    if not all(compare.check(matrix, r.mask, "independent_set") for r in runs):
        raise SystemExit("an answer is wrong")
    least, ratio = min(r.weight for r in runs), max(r.bound / r.weight for r in runs)
    return f"{least:,.0f}, {ratio:.2f}, {max(r.elapsed for r in runs):.2f}"


def run(args: argparse.Namespace) -> None:
    print("Under each limit: the set, the bound over the set, and the seconds taken.")
    table.header("kind", "edges", "weights", "rows", "loop", "its s", *(f"{limit:g} s" for limit in args.limits))
    for kind in args.kinds:
        made = mc.Graph(generate.FAMILIES[kind](*KINDS[kind]))
        matrix = made.to_scipy()
        for order, indices in (("sorted", matrix.indices), ("shuffled", shuffled(matrix))):
            g = mc.Graph.from_csr(matrix.indptr, indices)
            for rule in args.costs:
                weights = costs.weights(rule, made, matrix)
                plain, seconds, _ = cost(lambda: loop(matrix, weights))  # noqa: B023
                cells = [worst(g, matrix, None if rule == "none" else weights, limit, args) for limit in args.limits]
                table.row(kind, g.m, rule, order, plain, seconds, *cells)
