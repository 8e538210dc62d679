"""Other solvers. Each runs in a process of its own, since some overrun their limit, print, or crash."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A peer is stopped after this many times its limit, and a few seconds to start.
OVERRUN = 2.5

Outcome = tuple[Any, float]  # the positions outside the cover, and a lower bound on the cover


def _networkx(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
    import networkx as nx

    graph = nx.from_scipy_sparse_array(matrix)
    nx.set_node_attributes(graph, dict(enumerate(weights.tolist())), "weight")
    return list(set(graph) - nx.approximation.min_weighted_vertex_cover(graph, "weight")), 0


def _chszlab(function: str, **settings: int) -> Callable[..., Outcome]:
    def run(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
        import chszlablib

        graph = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, weights)
        return getattr(chszlablib.IndependenceProblems, function)(graph, limit, seed=seed, **settings).vertices, 0

    return run


def _learn_and_reduce(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
    """Reduce for up to half the time, and give the kernel to CHILS for the rest. An empty kernel is a proof."""
    import chszlablib

    end = time.perf_counter() + limit
    graph = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, weights)
    reducer = chszlablib.LearnAndReduceKernel(graph, time_limit=limit / 2, seed=seed)
    kernel = reducer.kernelize()
    if reducer.kernel_nodes == 0:
        return reducer.lift_solution([]).vertices, int(weights.sum()) - reducer.offset_weight
    left = max(end - time.perf_counter(), limit / 10)
    found = chszlablib.IndependenceProblems.chils(kernel, left, num_concurrent=1, seed=seed)
    return reducer.lift_solution(found.vertices).vertices, 0


def _chils(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
    import chils

    solver, edges = chils.CHILS(), matrix.tocoo()
    for w in weights.tolist():
        solver.add_vertex(w)
    for u, v in zip(edges.row.tolist(), edges.col.tolist(), strict=True):
        if u < v:
            solver.add_edge(u, v)
    solver.run_local_search_only(limit, seed + 1)
    return [v for v in range(len(weights)) if solver.get_solution_vertex_configuration(v)], 0


def _cpsat(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
    from ortools.sat.python import cp_model

    model, solver, edges = cp_model.CpModel(), cp_model.CpSolver(), matrix.tocoo()
    chosen = [model.new_bool_var("") for _ in weights]
    for u, v in zip(edges.row.tolist(), edges.col.tolist(), strict=True):
        if u < v:
            model.add_bool_or(chosen[u], chosen[v])
    model.minimize(cp_model.LinearExpr.weighted_sum(chosen, weights.tolist()))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, threads
    solver.parameters.random_seed = seed
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise SystemExit("no answer in time")
    return [v for v, x in enumerate(chosen) if not solver.value(x)], solver.best_objective_bound


# name: (the package that it needs, the function)
PEERS: dict[str, tuple[str, Callable[..., Outcome]]] = {
    "networkx": ("networkx", _networkx),
    "redumis": ("chszlablib", _chszlab("redumis")),
    "onlinemis": ("chszlablib", _chszlab("online_mis", ils_iterations=2**31 - 1)),
    "chils4": ("chszlablib", _chszlab("chils", num_concurrent=4)),
    "learnandreduce": ("chszlablib", _learn_and_reduce),
    "chils": ("chils", _chils),
    "cpsat": ("ortools", _cpsat),
}


def installed(name: str) -> bool:
    return find_spec(PEERS[name][0]) is not None


def cover(
    name: str, matrix: Any, weights: NDArray[Any], limit: float, seed: int, threads: int
) -> tuple[NDArray[np.bool_], float, float] | None:
    """A peer's cover as a mask, its bound and its seconds; or None if it gave no answer."""
    free = np.flatnonzero(matrix.diagonal() == 0)  # no peer takes loops
    matrix = matrix[free][:, free].sorted_indices()
    with tempfile.TemporaryDirectory() as folder:
        np.savez(Path(folder, "in.npz"), indptr=matrix.indptr, indices=matrix.indices, weights=weights[free])
        command = [sys.executable, __file__, name, str(limit), str(seed), str(threads)]
        env = {**os.environ, "OMP_NUM_THREADS": str(threads)}
        patience = OVERRUN * limit + 5 + matrix.nnz / 5e5
        try:
            subprocess.run(command, cwd=folder, env=env, timeout=patience, capture_output=True, check=True)
        except subprocess.SubprocessError:
            return None
        with np.load(Path(folder, "out.npz")) as out:
            mask = np.ones(len(weights), bool)
            mask[free[out["outside"]]] = False
            return mask, float(out["bound"] + weights.sum() - weights[free].sum()), float(out["seconds"])


def _work(name: str, limit: str, seed: str, threads: str) -> None:
    from scipy.sparse import csr_array

    given = np.load("in.npz")
    n = len(given["weights"])
    matrix = csr_array((np.ones(len(given["indices"]), np.int8), given["indices"], given["indptr"]), shape=(n, n))
    began = time.perf_counter()
    outside, bound = PEERS[name][1](matrix, given["weights"], float(limit), int(seed), int(threads))
    np.savez("out.npz", outside=np.asarray(outside, np.int64), bound=bound, seconds=time.perf_counter() - began)


if __name__ == "__main__":
    _work(*sys.argv[1:])
