"""Answers and proofs against an integer program."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import Bounds, LinearConstraint, milp

import mincover as mc


def optimum(graph, weights):
    if graph.number_of_edges() == 0:
        return weights[weights < 0].sum()
    edges = LinearConstraint(abs(nx.incidence_matrix(graph)).T, lb=1)
    solution = milp(weights, constraints=edges, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0})
    return weights[solution.x > 0.5].sum()


@st.composite
def weighted_graphs(draw):
    n, seed = draw(st.integers(20, 60)), draw(st.integers(0, 2**31))
    rng = np.random.default_rng(seed)
    kinds = [np.ones(n, int), rng.integers(1, 200, n), rng.integers(-2, 6, n), rng.random(n)]
    return nx.gnm_random_graph(n, n * draw(st.integers(1, 4)), seed), kinds[draw(st.integers(0, 3))]


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(weighted_graphs())
def test_solvers_rules_and_bounds_match_the_integer_program(case):
    graph, weights = case
    best = optimum(graph, weights)
    for method in ("auto", "exact"):
        r = mc.solve(graph, weight=weights, method=method)
        assert r.optimal and r.weight == pytest.approx(best) and mc.is_cover(graph, r)
        assert (r.trace.bound <= best + 1e-9).all()
    rest = pytest.approx(weights.sum() - best)
    assert mc.independent_set(graph, weight=weights).weight == rest
    assert mc.clique(nx.complement(graph), weight=weights).weight == rest
    assert mc.combine(graph, graph, weight=weights).bound <= best + 1e-9
    for rules in [None, *([rule] for rule in mc.reduce([]).stats.rule[1:])]:
        k = mc.reduce(graph, rules, weight=weights)
        cover = mc.solve(k.graph, weight=True)
        assert k.offset + cover.weight == pytest.approx(best) == weights[k.lift(cover)].sum()
