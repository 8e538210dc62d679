import math
import pickle
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import mincover as mc

PAPERS = ["numvc", "fastvc", "lincom", "tivc", "eavc", "kswap"]


@pytest.mark.parametrize("method", PAPERS)
@pytest.mark.parametrize("reduce", [False, True])
def test_every_method_solves_every_problem(method, reduce):
    graph = nx.karate_club_graph()
    assert mc.solve(graph, method=method, reduce=reduce).size == 14
    assert mc.independent_set(graph, method=method, reduce=reduce).size == 20
    assert mc.clique(graph, method=method).size == 5


@pytest.mark.parametrize("method", ["auto", "tivc", "kswap"])
def test_a_seed_gives_one_answer_on_any_threads(method):
    g = mc.Graph(nx.gnm_random_graph(400, 2400, seed=1))
    one, three = (mc.solve(g, method=method, seed=5, threads=threads) for threads in (1, 3))
    assert (one.mask == three.mask).all() and (one.bound, one.status) == (three.bound, "converged")


@pytest.mark.parametrize("method", ["auto", "exact", *PAPERS])
def test_the_result_is_no_worse_than_the_start_even_in_no_time(hard, method):
    good = mc.construct(hard, "min_gain")
    assert mc.solve(hard, method=method, initial=good, time_limit=0).size <= good.size
    r = mc.solve(hard, method=method, time_limit=0)
    assert r.status == "time_limit" and r.bound <= good.size and mc.is_cover(hard, r)


def test_a_target_ends_the_run(hard):
    target = mc.construct(hard, "min_gain").size - 5
    r = mc.solve(hard, target=target, time_limit=math.inf)
    assert r.status == "target" and r.size <= target


def test_a_target_that_no_float_holds_is_met_exactly(hard):
    start = mc.solve(hard, time_limit=0)
    giants = list(range(hard.n, hard.n + 3))
    g, weight = mc.Graph(hard, nodes=range(hard.n + 3)), 2**54 + 4000  # floats of this size are multiples of 4
    weights = [1] * hard.n + [2**53, 2**53, 4000 - start.size]
    for target, status in ((weight, "target"), (weight - 1, "time_limit")):
        r = mc.solve(g, weight=weights, include=giants, initial=[*start, *giants], target=target, time_limit=0)
        assert (r.weight, r.status) == (weight, status)


def test_include_and_exclude():
    star = nx.star_graph(3)
    assert list(mc.solve(star, exclude=[0])) == [1, 2, 3]
    assert list(mc.solve(star, include=[1])) == [0, 1]
    assert list(mc.independent_set(star, include={0})) == [0]
    assert list(mc.clique(star, exclude=[1, 2])) == [0, 3]


def test_kswap_says_up_to_which_k_the_cover_is_optimal(hard):
    for keywords in ({"method": "kswap", "options": {"k_max": 7}}, {"method": "lincom", "options": {"kswap": 7}}):
        r = mc.solve(hard, reduce=True, **keywords)
        assert r.stats["k_optimal"] == 7 and mc.Neighborhood(hard, r).find(7) is None
    pruned, plain = (
        mc.solve(hard, method="kswap", options={"k_max": 9, "rule1": on, "rule2": on}).stats["search_nodes"]
        for on in (True, False)
    )
    assert pruned < plain


def test_the_callback_hears_improvements_in_this_thread_and_can_stop(hard):
    heard, greedy = [], mc.construct(hard, "min_gain").size

    def listen(result):
        heard.append((result.size, threading.current_thread(), mc.is_cover(hard, result)))
        return result.size < greedy

    r = mc.solve(hard, callback=listen, time_limit=math.inf)
    sizes = [size for size, _, _ in heard]
    assert r.status == "stopped" and sizes == sorted(set(sizes), reverse=True) and r.size <= sizes[-1]
    assert {entry[1:] for entry in heard} == {(threading.current_thread(), True)}


def test_an_error_in_the_callback_reaches_the_caller(hard):
    with pytest.raises(ZeroDivisionError):
        mc.solve(hard, callback=lambda _: 1 / 0, time_limit=math.inf)


def test_the_progress_bar_shows_best_bound_and_gap(hard, capsys):
    mc.solve(hard, time_limit=0.2)
    assert capsys.readouterr().err == ""
    mc.solve(hard, time_limit=0.2, progress=True)
    assert {"best", "bound", "gap"} <= set(capsys.readouterr().err.split())


def test_a_job_can_be_watched_and_stopped(hard):
    job = mc.start(hard, time_limit=math.inf)
    with pytest.raises(TimeoutError):
        job.result(timeout=0.05)
    early = job.best
    assert not job.done and mc.is_cover(hard, early) and "running" in job._repr_html_()
    job.stop()
    assert job.done and job.result().status == "stopped" and job.result().size <= early.size


def test_a_result_is_an_immutable_collection_with_a_monotone_trace(hard):
    r = mc.solve(hard, time_limit=0.1)
    assert len(r) == r.mask.sum() == r.to_frame().selected.sum() and next(iter(r)) in r and "x" not in r
    assert r.trace.best.is_monotonic_decreasing and r.trace.bound.is_monotonic_increasing
    assert r.trace.iloc[-1].tolist() == [r.elapsed, r.size, r.bound] and r.gap == (r.size - r.bound) / r.size
    with pytest.raises(AttributeError):
        r.size = 0
    with pytest.raises(ValueError, match="read-only"):
        r.mask[0] = True


def stored_pair():
    g = mc.Graph([("a", "b"), ("b", ("c", 1)), ("d", "d")], weights=[1.5, 4, 1, 2], loops="ignore")
    return g, mc.solve(g, weight=True)


@pytest.mark.parametrize("release", ["this", "version-1", "version-2", "version-3", "version-4"])
def test_pickles_open_whole(release):
    if release == "version-1" and np.lib.NumpyVersion(np.__version__) < "1.26.1":
        pytest.skip("version 1 held numpy's own pickles, and this one is of numpy 2")
    stored = Path(__file__).with_name("data") / f"{release}.pickle"
    g, r = pickle.loads(pickle.dumps(stored_pair()) if release == "this" else stored.read_bytes())
    assert (g.n, g.m, g.labels.tolist(), g.weights.tolist()) == (4, 2, ["a", "b", ("c", 1), "d"], [1.5, 4, 1, 2])
    assert (list(r), r.weight, r.bound, r.status) == (["a", ("c", 1)], 2.5, 2.5, "optimal")
    assert r.trace.best.iloc[-1] == 2.5 and "kernel_vertices" in r.stats and not r.mask.flags.writeable
    assert np.array_equal(mc.solve(g, weight=True).mask, r.mask)
