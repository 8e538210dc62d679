"""Other solvers. Each runs in a process of its own, since some overrun their limit, print, or crash."""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# A peer is stopped after this many times its limit, and a few seconds to start.
OVERRUN = 2.5


class Outcome(NamedTuple):
    outside: Any  # the positions that are not in the cover
    bound: float = 0
    found_at: float = math.nan  # the seconds after which the peer first had this cover, if it says


class Answer(NamedTuple):
    mask: NDArray[np.bool_]
    bound: float
    seconds: float
    found_at: float | None


_began = 0.0


def _start_clock() -> None:
    """A peer calls this again once the graph is in its own form, since our times leave that out too."""
    global _began
    _began = time.perf_counter()


def _networkx(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
    import networkx as nx

    graph = nx.from_scipy_sparse_array(matrix)
    nx.set_node_attributes(graph, dict(enumerate(weights.tolist())), "weight")
    return Outcome(list(set(graph) - nx.approximation.min_weighted_vertex_cover(graph, "weight")))


def _chszlab(function: str, **settings: int) -> Callable[..., Outcome]:
    def run(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
        import chszlablib

        graph = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, weights)
        graph.finalize()
        _start_clock()
        return Outcome(getattr(chszlablib.IndependenceProblems, function)(graph, limit, seed=seed, **settings).vertices)

    return run


def _learn_and_reduce(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
    """Reduce for up to half the time, and give the kernel to CHILS for the rest. An empty kernel is a proof."""
    import chszlablib

    end = time.perf_counter() + limit
    graph = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, weights)
    reducer = chszlablib.LearnAndReduceKernel(graph, time_limit=limit / 2, seed=seed)
    kernel = reducer.kernelize()
    if reducer.kernel_nodes == 0:
        return Outcome(reducer.lift_solution([]).vertices, int(weights.sum()) - reducer.offset_weight)
    left = max(end - time.perf_counter(), limit / 10)
    found = chszlablib.IndependenceProblems.chils(kernel, left, num_concurrent=1, seed=seed)
    return Outcome(reducer.lift_solution(found.vertices).vertices)


def _chils(matrix: Any, weights: Any, limit: float, seed: int, threads: int) -> Outcome:
    import chils

    solver, edges = chils.CHILS(), matrix.tocoo()
    for w in weights.tolist():
        solver.add_vertex(w)
    for u, v in zip(edges.row.tolist(), edges.col.tolist(), strict=True):
        if u < v:
            solver.add_edge(u, v)
    _start_clock()
    solver.run_local_search_only(limit, seed + 1)
    outside = [v for v in range(len(weights)) if solver.get_solution_vertex_configuration(v)]
    return Outcome(outside, found_at=solver.get_solution_time())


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
    return Outcome([v for v, x in enumerate(chosen) if not solver.value(x)], solver.best_objective_bound)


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
    name: str, matrix: Any, weights: NDArray[Any], limit: float, seed: int, threads: int, overrun: float = OVERRUN
) -> Answer | None:
    """A peer's cover, or None if it gave no answer."""
    free = np.flatnonzero(matrix.diagonal() == 0)  # no peer takes loops
    matrix = matrix[free][:, free].sorted_indices()
    with tempfile.TemporaryDirectory() as folder:
        np.savez(Path(folder, "in.npz"), indptr=matrix.indptr, indices=matrix.indices, weights=weights[free])
        command = [sys.executable, __file__, name, str(limit), str(seed), str(threads)]
        env = {**os.environ, "OMP_NUM_THREADS": str(threads)}
        patience = overrun * limit + 2 + matrix.nnz / 5e5
        try:
            subprocess.run(command, cwd=folder, env=env, timeout=patience, capture_output=True, check=True)
        except subprocess.SubprocessError:
            return None
        with np.load(Path(folder, "out.npz")) as out:
            mask = np.ones(len(weights), bool)
            mask[free[out["outside"]]] = False
            bound, found_at = float(out["bound"] + weights.sum() - weights[free].sum()), float(out["found_at"])
            return Answer(mask, bound, float(out["seconds"]), None if math.isnan(found_at) else found_at)


def _work(name: str, limit: str, seed: str, threads: str) -> None:
    from scipy.sparse import csr_array

    given = np.load("in.npz")
    n = len(given["weights"])
    matrix = csr_array((np.ones(len(given["indices"]), np.int8), given["indices"], given["indptr"]), shape=(n, n))
    _start_clock()
    outside, bound, found_at = PEERS[name][1](matrix, given["weights"], float(limit), int(seed), int(threads))
    seconds = time.perf_counter() - _began
    np.savez("out.npz", outside=np.asarray(outside, np.int64), bound=bound, seconds=seconds, found_at=found_at)


if __name__ == "__main__":
    _work(*sys.argv[1:])
