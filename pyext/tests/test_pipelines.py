"""Life inside someone else's process: threads, forks, signals, memory, and executors."""

import multiprocessing
import os
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import joblib
import networkx as nx
import psutil
import pytest

import mincover as mc

needs_fork = pytest.mark.not_on("windows", reason="Windows has no fork")
forks_threads = pytest.mark.not_on("qemu", reason="qemu aborts on a new thread after a fork of several")


def test_importing_loads_neither_go_nor_the_heavy_libraries(python):
    program = """
import sys, mincover
assert "numpy" not in sys.modules
from mincover import *
from mincover._native import handle
print({"pandas", "networkx", "matplotlib", "scipy"} & set(sys.modules), handle._process.engine)
"""
    assert python(program) == "set() None"


def test_many_threads_share_a_graph():
    g = mc.Graph(nx.les_miserables_graph())
    with ThreadPoolExecutor(16) as pool:
        assert {r.size for r in pool.map(lambda seed: mc.solve(g, seed=seed), range(200))} == {42}


@needs_fork
@forks_threads
def test_forked_workers_solve_after_the_parent_has(python):
    program = """
import multiprocessing, networkx as nx, mincover as mc
g = mc.Graph(nx.karate_club_graph())
k = mc.reduce(g)
def work(seed):
    return mc.solve(g, seed=seed).size, len(k.lift(mc.solve(k.graph))), mc.clique(nx.petersen_graph()).size
print(work(0))
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(set(pool.map(work, range(6))))
"""
    assert python(program).splitlines() == ["(14, 14, 2)", "{(14, 14, 2)}"]


@pytest.mark.parametrize("backend", ["loky", pytest.param("multiprocessing", marks=forks_threads)])
@pytest.mark.filterwarnings("ignore:.*fork")
def test_joblib_workers(backend):
    graphs = [mc.Graph(nx.cycle_graph(n)) for n in (5, 8)]
    assert [r.size for r in joblib.Parallel(2, backend)(map(joblib.delayed(mc.solve), graphs))] == [3, 4]


INTERRUPTING = """
import math, os, signal, threading, numpy as np, mincover as mc
g = mc.Graph(np.random.default_rng(1).integers(0, 2000, (12000, 2)))
n = mc.Neighborhood(g, mc.solve(g, time_limit=0.1))
if os.name == "posix":
    os.mkfifo(pipe := "pipe")
    writer = os.open(pipe, os.O_RDWR)
else:
    import _winapi
    pipe = f"//./pipe/mincover-test-{{os.getpid()}}"
    ends = [_winapi.CreateNamedPipe(pipe, _winapi.PIPE_ACCESS_DUPLEX, 0, 8, 1024, 1024, 0, 0) for _ in range(8)]
threading.Timer(0.3, signal.raise_signal, (signal.SIGINT,)).start()
try:
    {}
except KeyboardInterrupt as stop:
    r = getattr(stop, "result", None)
    print(r and (r.status, mc.is_cover(g, r)), mc.solve([(1, 2)]).size)
"""


@pytest.mark.parametrize(
    ("endless", "kept"),
    [
        ("mc.solve(g, time_limit=math.inf)", "('stopped', True)"),
        ("mc.solve(pipe)", "None"),
        ("n.climb(201)", "None"),
        ("list(n.swaps(201))", "None"),
    ],
)
def test_ctrl_c_stops_any_stage_and_keeps_the_best(python, endless, kept):
    assert python(INTERRUPTING.format(endless)) == f"{kept} 1"


def test_ctrl_c_while_a_large_graph_is_reduced_keeps_a_checked_answer(python):
    program = """
import math, pickle, signal, numpy as np, mincover as mc
g = mc.Graph(np.random.default_rng(1).integers(0, 500_000, (2_000_000, 2)))
from mincover import _job
_job._GRACE = 0  # as if the check took long
wait = mc.Job._wait
mc.Job._wait = lambda job, deadline: (signal.raise_signal(signal.SIGINT), wait(job, deadline))
try:
    mc.solve(g, time_limit=math.inf)
except mc.Interrupted as stop:
    copy = pickle.loads(pickle.dumps(stop))
    print(stop.result.status, mc.is_cover(g, stop.result), copy.result.size == stop.result.size)
"""
    assert python(program) == "stopped True True"


@pytest.mark.not_on("windows", "macos", "qemu", reason="only a real Linux enforces `ulimit -v`")
def test_a_graph_too_large_for_the_memory_raises_and_the_process_lives(python):
    program = """
import resource, numpy as np, mincover as mc
g = mc.Graph.from_csr(np.zeros(30_000_001, np.int32), np.zeros(0, np.int32))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**27, resource.RLIM_INFINITY))
try:
    mc.solve(g)
except MemoryError as error:
    print(error, mc.solve([(1, 2)]).size)
"""
    assert python(program).startswith("solving this graph needs about")


def test_ten_thousand_solves_leave_no_handles_or_threads(python):
    program = """
import psutil, mincover as mc
from mincover._native import handle
def state():
    return psutil.Process().num_threads(), psutil.Process().memory_info().rss / 2**20
edges = [(v, (v * 5 + 1) % 31) for v in range(31)]
for i in range(12_000):
    before = state() if i == 2000 else before if i > 2000 else None
    mc.solve(edges)
threads, mebibytes = (b - a for a, b in zip(before, state()))
handle._process.free_dropped()
print(len(handle._process.engine._lent), threads <= 4, mebibytes < 8)
"""
    assert python(program) == "0 True True"


def test_exit_with_a_job_still_running(python):
    program = "import math, networkx as nx, mincover as mc\n"
    assert python(program + "job = mc.start(nx.gnm_random_graph(900, 9000), time_limit=math.inf); print(1)") == "1"


@pytest.fixture(scope="module")
def local_answer(hard):
    return mc.solve(hard, seed=3)


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("start", [pytest.param("fork", marks=[needs_fork, forks_threads]), "spawn"])
def test_a_process_pool_gives_the_same_answer(hard, local_answer, start):
    with ProcessPoolExecutor(2, multiprocessing.get_context(start)) as pool:
        assert (mc.solve(hard, seed=3, executor=pool).mask == local_answer.mask).all()


def test_a_failing_executor_is_reported(hard):
    with ThreadPoolExecutor(1) as pool:
        pass
    with pytest.raises(RuntimeError, match="the executor failed.*shutdown"):
        mc.solve(hard, executor=pool)


def test_a_task_that_a_closing_client_never_runs_is_not_awaited(hard):
    class ClosingClient:
        scheduler_info, status = {}, "closing"

        def submit(self, *args, **keywords):
            self.status = "closed"
            return Future()

    with pytest.raises(RuntimeError, match="the executor failed.*has been closed"):
        mc.solve(hard, executor=ClosingClient())


def test_dask_gives_the_same_answer_though_a_worker_is_killed(hard, local_answer):
    from distributed import Client, LocalCluster

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(scheduler_port=0, **settings) as cluster, Client(cluster) as client:
        pids = client.run(os.getpid)
        job = mc.start(hard, seed=3, executor=client)
        while job.best.stats.get("generations", 0) < 2:
            assert not job.done
        holders = [workers[0] for key, workers in client.who_has().items() if key.startswith("hold") and workers]
        psutil.Process(pids[holders[0]]).kill()
        assert not job.done
        assert (job.result().mask == local_answer.mask).all()
