"""A Dask DataFrame of edges, on a real cluster of this machine."""

import copy
import math
import os
import pickle
import signal
import time
import warnings

import dask.dataframe as dd
import numpy as np
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

import mincover as mc

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# Ten cliques of six, with each edge in both directions, and a loop. The ids are scattered.
CLIQUES = pd.DataFrame(
    [(a, b) for a in range(60) for b in range(60) if a // 6 == b // 6 and a != b] + [(7, 7)],
    columns=["source", "target"],
).apply(lambda v: v * 37 % 61 * 10**10 - 5)
IDS = np.unique(CLIQUES)
HARD = pd.DataFrame(np.random.default_rng(1).integers(0, 2000, (20_000, 2)), columns=["source", "target"])
LITTLE = {"memory": 25_000}  # for the cliques
SOME = {"memory": 500_000}  # for the hard graph


@pytest.fixture(scope="module")
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(scheduler_port=0, **settings) as cluster, Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture(scope="module")
def answer(client):
    return on_workers(client, CLIQUES)


def lazy(table):
    return dd.from_pandas(table, 3, sort=False) if isinstance(table, pd.DataFrame) else table


def on_workers(client, table, function=mc.solve, options=LITTLE, **keywords):
    result = function(lazy(table), executor=client, options=options, **keywords)
    assert "shards" in result.stats
    return result


def start_hard(client, **keywords):
    return mc.start(lazy(HARD), executor=client, options=SOME, time_limit=math.inf, **keywords)


def covers(result, table):
    return (table["source"].isin(result.nodes) | table["target"].isin(result.nodes)).all()


def wait_until(condition):
    while not condition():
        time.sleep(0.01)


def is_clear(client):
    return not client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))


def test_a_graph_that_does_not_fit_is_solved_in_parts(answer):
    assert 45 <= answer.bound <= answer.size == 50  # a clique that two subgraphs share costs the bound 1
    assert answer.status == ("optimal" if answer.bound == 50 else "converged")
    assert covers(answer, CLIQUES)
    assert answer.stats["edges"] == 150 and 0 < answer.stats["edges_gathered"] <= 150


def test_a_graph_that_fits_is_solved_as_any_other(client):
    for options in (None, {"memory": 1e6}):
        result = mc.solve(lazy(CLIQUES), executor=client, options=options, include=[IDS[0]])
        assert (result.size, result.optimal) == (50, True) and IDS[0] in result and covers(result, CLIQUES)
        assert result.stats["edges_gathered"] == 150
    assert mc.solve(lazy(CLIQUES.head(0)), executor=client, options={"memory": 1}).size == 0


def test_other_columns_stay_behind_if_only_the_endpoints_fit(client):
    result = mc.solve(lazy(CLIQUES.assign(note="x" * 1000)), executor=client, options={"memory": 100_000})
    assert result.size == 50 and "shards" not in result.stats


def test_text_ids_from_parquet_with_weights_by_label(client, tmp_path):
    table = CLIQUES.apply(lambda column: column.map("é{}".format))
    weights = pd.Series(np.arange(60) - 2.5, [f"é{v}" for v in IDS])
    lazy(table).to_parquet(tmp_path, write_index=False)
    cliques = [[f"é{v * 37 % 61 * 10**10 - 5}" for v in range(first, first + 6) if v != 7] for first in range(0, 60, 6)]
    best = sorted(weights[clique].idxmax() for clique in cliques)
    for weight in (weights.to_dict(), dd.from_pandas(weights, 2)):
        result = on_workers(client, dd.read_parquet(tmp_path), mc.independent_set, {"memory": 35_000}, weight=weight)
        assert list(result) == best and result.weight == weights[best].sum() <= result.bound
    assert all((label in result) == (label in best) for label in [*weights.index, "", "ü", 3])


@pytest.mark.parametrize(
    "table",
    [
        CLIQUES.assign(weight=0.5)[["weight", "target", "source"]],
        CLIQUES.set_axis([0, 1], axis=1).astype(float),
        CLIQUES.astype("category").set_index("source"),
        dd.concat([lazy(CLIQUES.head(0)), lazy(CLIQUES.astype("Int64"))]),
    ],
    ids=["by name", "by position", "in the index", "an empty partition"],
)
def test_columns_are_chosen_as_for_pandas(client, table):
    result = on_workers(client, table, options={"memory": 20_000})
    assert result.size == 50 and covers(result, CLIQUES)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (CLIQUES.astype("Int64").mask(CLIQUES.eq(IDS[3])), "an endpoint is missing in row"),
        (CLIQUES.astype(str).mask(CLIQUES.eq(IDS[3])), "an endpoint is missing in row"),
        (CLIQUES + 0.5, "holds the float"),
        (CLIQUES.astype({"source": str}), "all integers or all text"),
        (CLIQUES[["source"]], "needs two columns"),
    ],
)
def test_faulty_ids_are_named(client, table, message):
    with pytest.raises(ValueError, match=message):
        on_workers(client, table, options={"memory": 10_000})


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"function": mc.clique}, ValueError, "the problem clique cannot"),
        ({"method": "numvc", "reduce": True}, ValueError, "the method numvc and reduce cannot"),
        ({"options": LITTLE | {"kswap": 3}}, ValueError, "the option kswap cannot"),
        ({"include": [1], "exclude": [2], "prefer": {3}}, ValueError, "include and exclude and prefer cannot"),
        ({"options": {"memory": 1000}}, MemoryError, "at least .* bytes for the 60 vertices"),
        ({"options": {"memory": "2GB"}}, TypeError, "number of bytes"),
        ({"options": {"memory": math.nan}}, ValueError, "must be positive"),
        ({"weight": "cost"}, ValueError, "cost"),
        ({"weight": {}}, ValueError, "no weight for vertex"),
        ({"initial": [1]}, ValueError, "1, which is not a vertex"),
        ({"initial": IDS[12:]}, ValueError, "edge of vertex -5 uncovered"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(client, keywords, error, message):
    with pytest.raises(error, match=message):
        on_workers(client, CLIQUES, **keywords)
    wait_until(lambda: is_clear(client))


def test_memory_needs_a_dask_frame_and_a_client(client):
    for table, executor in ((lazy(CLIQUES), None), (CLIQUES, client)):
        with pytest.raises(ValueError, match="needs a Dask DataFrame .* and a Dask Client"):
            mc.solve(table, executor=executor, options=LITTLE)


def test_a_table_that_changes_between_readings_is_refused(client):
    shifting = lazy(CLIQUES).map_partitions(lambda part: part.sample(frac=0.9))
    with pytest.raises(ValueError, match="had other rows"):
        on_workers(client, shifting, options={"memory": 10_000})


def test_the_result_works_without_its_graph(answer):
    for result in (answer, pickle.loads(pickle.dumps(answer)), copy.deepcopy(answer)):
        frame = result.to_frame()
        assert list(frame["node"]) == list(IDS) and list(frame["node"][frame["selected"]]) == list(result)
        assert [v in result for v in IDS] == list(result.mask)
        assert float(result.nodes[0]) in result and not any(v in result for v in (0, "a", None, 2**70, math.nan))
        assert result.trace["best"].iloc[-1] == len(result) and result.stats == answer.stats
        assert result.status in repr(result) and result.status in result._repr_html_()
        with pytest.raises(ValueError, match="stayed on the workers"):
            result.draw()
    assert answer.plot() and answer.draw(graph=CLIQUES)
    assert mc.solve(CLIQUES, initial=answer, prefer=answer).size == 50


def test_with_no_time_the_answer_is_the_given_one(client, answer):
    result = on_workers(client, CLIQUES, initial=answer, time_limit=0)
    assert list(result) == list(answer) and result.status == "time_limit"


def test_the_time_limit_ends_a_run_with_a_progress_bar(client, capsys):
    warnings.filterwarnings("ignore", "loading the table took")  # as it may on a busy machine
    result = on_workers(client, HARD, options=SOME, time_limit=2, progress=True)
    assert result.status == "time_limit" and covers(result, HARD)
    assert "gap" in capsys.readouterr().err


@pytest.mark.parametrize("options", [SOME, None], ids=["on the workers", "gathered"])
def test_loading_counts_against_the_time_limit(client, options):
    slow = lazy(HARD).map_partitions(lambda part: time.sleep(0.1) or part, meta=HARD.head(0))
    with pytest.warns(UserWarning, match="took all of time_limit=0.05"):
        result = mc.solve(slow, executor=client, options=options, time_limit=0.05)
    assert result.status == "time_limit" and covers(result, HARD)
    assert result.stats.get("passes", 0) == 0
    wait_until(lambda: is_clear(client))


def test_ctrl_c_gives_the_best_so_far_and_clears_the_cluster(client):
    def interrupt(result):
        if result.size < 2000:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(mc.Interrupted) as caught:
        start_hard(client, callback=interrupt).result()
    result = caught.value.result
    assert result.status == "stopped" and result.size < 2000 and covers(result, HARD)
    wait_until(lambda: is_clear(client))


def test_dropping_the_job_clears_the_cluster_but_for_the_users_data(client):
    table = client.persist(lazy(HARD))
    job = mc.start(table, executor=client, options=SOME, time_limit=math.inf)
    del job
    wait_until(lambda: len(client.who_has()) == table.npartitions)
    assert client.compute(table["source"].sum()).result() == HARD["source"].sum()


def test_closing_the_client_ends_the_run_with_an_error(client):
    with Client(client.scheduler.address, set_as_default=False) as other:
        job = start_hard(other)
    with pytest.raises(RuntimeError, match="the executor failed"):
        job.result()


def test_the_run_goes_on_when_a_worker_is_killed(client):
    pids, job = client.run(os.getpid), start_hard(client)
    wait_until(lambda: job.done or job.best.stats["rounds"] >= 2)
    holders = [workers for key, workers in client.who_has().items() if "mincover_shard" in key and workers]
    for worker in min(holders, key=len):
        psutil.Process(pids[worker]).kill()
    rounds = job.best.stats["rounds"]
    wait_until(lambda: job.done or (job.best.stats["rounds"] >= rounds + 3 and job.best.bound > 0))
    assert not job.done
    job.stop()
    result = job.result()
    assert covers(result, HARD) and 0 < result.bound < result.size < 1800
    assert result.stats["edges_gathered"] < 0.3 * result.stats["edges"]
