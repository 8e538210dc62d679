import os
import re
import subprocess
import sys

import networkx as nx
import pytest


@pytest.mark.filterwarnings("ignore:Note. conversions")
def test_the_backend_answers_with_plain_python_values():
    graph = nx.karate_club_graph()
    cover = nx.approximation.min_weighted_vertex_cover(graph, backend="mincover")
    assert len(cover) == 14 and {type(v) for v in cover} == {int}
    assert len(nx.approximation.max_clique(graph, backend="mincover")) == 5
    assert nx.approximation.large_clique_size(graph, backend="mincover") == 5
    assert nx.max_weight_clique(graph, weight=None, backend="mincover")[1] == 5
    graph.add_edges_from((v, v) for v in range(34))
    assert len(nx.approximation.maximum_independent_set(graph, backend="mincover")) == 20


def test_importing_networkx_loads_neither_numpy_nor_the_solver(python):
    assert python("import sys, networkx; print({'numpy', 'mincover._native'} & set(sys.modules))") == "set()"


@pytest.mark.slow
def test_networkxs_own_tests_pass(tmp_path):
    tests = ["approximation.tests.test_vertex_cover", "approximation.tests.test_clique", "tests.test_max_weight_clique"]
    command = [sys.executable, "-m", "pytest", "-q", "--pyargs"]
    env = os.environ | {"NETWORKX_TEST_BACKEND": "mincover"}
    done = subprocess.run(
        command + [f"networkx.algorithms.{name}" for name in tests],
        cwd=tmp_path,
        env=env,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and int(re.search(r"(\d+) passed", done.stdout)[1]) >= 14, done.stdout
