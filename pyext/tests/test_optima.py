import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import mincover as mc

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


@pytest.mark.parametrize(
    "prefer",
    [
        {"a", "c", "gone"},
        ["a", "c"],
        mc.independent_set([("a", "x"), ("x", "c")]),
        {"a": 2, "b": 0, "c": 1, "d": 1, "gone": 9},
        pd.Series([0.0, 0.1, 0.0, 0.5], list("dcba")),
        np.array([1, 0, 1, 0]),
        "rank",
    ],
)
def test_prefer_breaks_ties_in_each_of_its_forms(prefer):
    graph = mc.Graph(PATH, nodes={"id": list("abcd"), "rank": [5, 1, 1, 1]})
    result = mc.solve(graph, prefer=prefer)
    assert (list(result), result.optimal, result.bound) == (["a", "c"], True, 2)


def test_prefer_never_costs_size():
    assert list(mc.solve(nx.star_graph(5), prefer=[1, 2, 3, 4, 5])) == [0]
    assert list(mc.clique([(0, 1), (1, 2), (2, 0), (2, 3)], prefer=[3])) == [0, 1, 2]


def test_a_bad_preference_names_the_vertex():
    with pytest.raises(ValueError, match=r"prefer.*vertex 'b'"):
        mc.solve(PATH, prefer={"a": 1})
    with pytest.raises(ValueError, match="numvc cannot use prefer"):
        mc.solve(PATH, prefer=["a"], method="numvc")


def test_optima_are_the_largest_cliques_that_networkx_lists():
    graph = nx.gnp_random_graph(60, 0.3, seed=1)
    cliques = [sorted(clique) for clique in nx.find_cliques(graph)]
    largest = sorted(clique for clique in cliques if len(clique) == max(map(len, cliques)))
    assert sorted(map(list, mc.optima(graph, "clique"))) == largest
    listed = sorted(map(list, mc.optima(nx.complement(graph), "independent-set")))
    assert listed == largest


def least_cover(graph, inside=(), outside=()):
    """Its mask, by an integer program, in which the vertices `inside` are in the cover and those `outside` are not."""
    bounds = Bounds([v in inside for v in graph], [v not in outside for v in graph])
    edges = LinearConstraint(nx.incidence_matrix(graph).T, lb=1)
    return milp(np.ones(len(graph)), constraints=edges, integrality=1, bounds=bounds).x > 0.5


@pytest.mark.parametrize("graph", [nx.cycle_graph(61), nx.path_graph(81), nx.gnm_random_graph(150, 230, seed=2)])
def test_roles_agree_with_an_integer_program_for_each_vertex(graph):
    first = least_cover(graph)
    varies = np.zeros(len(graph), bool)
    for v in graph:
        if not varies[v]:
            other = least_cover(graph, outside=[v]) if first[v] else least_cover(graph, inside=[v])
            varies |= (other != first) & (other.sum() == first.sum())
    assert mc.roles(graph)["role"].tolist() == np.select([varies, first], ["sometimes", "always"], "never").tolist()


def test_real_weights_tie_up_to_rounding():
    assert len(list(mc.optima(PATH[:2], weight={"a": 0.1, "b": 0.3, "c": 0.2}))) == 2


def test_out_of_time_is_no_claim():
    graph = nx.random_regular_graph(10, 2000, seed=1)
    optima = mc.optima(graph, time_limit=0.05)
    for _ in range(2):
        with pytest.raises(TimeoutError):
            next(optima)
    assert set(mc.roles(graph, time_limit=0.05)["role"]) == {"unknown"}
