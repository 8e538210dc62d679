import copy
import itertools
import linecache
import math
import os
import pickle
import signal
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import mincover as mc
from mincover._graph import contents_of
from mincover._native.handle import Handle

PATH = [("a", "b"), ("b", "c")]
LABELS = [0, 1, -7, 2**70, "ann", "bo", ("fam", 1), frozenset("x")]
WEIGHTINGS = [None, [1, 2, 3], [0, 1, 2, -1], [0.25, 0.5, 1.75]]

labels = st.sampled_from(LABELS)
plans = st.fixed_dictionaries(
    {
        "add_edges": st.lists(st.tuples(labels, labels), max_size=5),
        "remove_edges": st.lists(st.tuples(labels, labels), max_size=8),
        "add_nodes": st.lists(labels, max_size=1),
        "remove_nodes": st.lists(labels, max_size=1),
        "weights": st.lists(st.integers(0, 11), min_size=len(LABELS), max_size=len(LABELS)),
        "reweighed": st.lists(labels, max_size=2),
    }
)


def interrupted_at(line, call):
    """Call, with Ctrl-C before the given one of the lines that the package runs. Tell whether it came to that."""
    lines = itertools.count()

    def trace(frame, event, _):
        if not frame.f_globals["__name__"].startswith("mincover"):
            return None
        # Python acts on no signal between the body of a `with` and the release of its lock.
        at_with = linecache.getline(frame.f_code.co_filename, frame.f_lineno).lstrip().startswith("with ")
        if event == "line" and not at_with and next(lines) == line:
            raise KeyboardInterrupt
        return trace

    earlier = sys.gettrace()
    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(earlier)
    return False


class Changes(RuleBasedStateMachine):
    """A Dynamic beside a networkx graph, all of whose subsets are tried."""

    @initialize(problem=st.sampled_from(["cover", "independent-set"]), values=st.sampled_from(WEIGHTINGS))
    def begin(self, problem, values):
        self.problem, self.values, self.graph = problem, values, nx.Graph()
        self.graph.add_node("ann", weight=values[0] if values else 1)
        self.live = mc.Dynamic(self.graph, problem, weight=values and "weight")

    def planned(self, plan):
        """The arguments of a valid update, and the graph after it."""
        after = self.graph.copy()
        update = {
            "remove_edges": [edge for edge in plan["remove_edges"] if after.has_edge(*edge)],
            "remove_nodes": [label for label in plan["remove_nodes"] if label in after],
            "add_nodes": plan["add_nodes"],
            "add_edges": plan["add_edges"],
        }
        after.remove_edges_from(update["remove_edges"])
        after.remove_nodes_from(update["remove_nodes"])
        after.add_nodes_from(update["add_nodes"])
        after.add_edges_from(update["add_edges"])
        values = self.values or [1]
        weights = {
            label: values[choice % len(values)]
            for label, choice in zip(LABELS, plan["weights"], strict=True)
            if label in after and (label in plan["reweighed"] or "weight" not in after.nodes[label])
        }
        nx.set_node_attributes(after, weights, "weight")
        return update | {"weight": weights if self.values else None}, after

    def answers(self):
        """All valid answers, each with its weight; negative for a cover, so that more is better."""
        weights, sign = dict(self.graph.nodes(data="weight")), -1 if self.problem == "cover" else 1
        sets = [frozenset()]
        for v, neighbours in self.graph.adjacency():
            sets += [s | {v} for s in sets if v not in neighbours and s.isdisjoint(neighbours)]
        answers = [frozenset(weights) - s for s in sets] if self.problem == "cover" else sets
        return {answer: sign * sum(Fraction(weights[v]) for v in answer) for answer in answers}

    def answer(self):
        return frozenset(label for label in LABELS if label in self.live)

    @rule(plan=plans)
    def update(self, plan):
        before = self.answer()
        update, self.graph = self.planned(plan)
        change = self.live.update(**update)
        after, answers = self.answer(), self.answers()
        assert (set(change.entered), set(change.left)) == (after - before, before - after)
        best = max(answers.values())
        assert answers[after] == best and self.live.optimal
        assert len(change) == min(len(answer ^ before) for answer in answers if answers[answer] == best)

    @rule(plan=plans, fault=st.sampled_from(["edge", "node", "weight", "nan", "limit"]))
    def refuse(self, plan, fault):
        update, _ = self.planned(plan)
        absent = next((pair for pair in itertools.product(LABELS, LABELS) if not self.graph.has_edge(*pair)), (5, 5))
        wrong, message = {
            "edge": ({"remove_edges": [*update["remove_edges"], absent]}, "no edge"),
            "node": ({"remove_nodes": [*update["remove_nodes"], "nobody"]}, "no vertex 'nobody'"),
            "weight": ({"weight": {"nobody": 1}}, "'nobody', which is not a vertex"),
            "nan": ({"weight": {"ann": math.nan}}, "'ann' is nan"),
            "limit": ({"time_limit": -1}, "must not be negative"),
        }[fault]
        before = pickle.dumps(self.live)
        with pytest.raises(ValueError, match=message):
            self.live.update(**update | wrong)
        assert pickle.dumps(self.live) == before

    @rule(plan=plans, line=st.integers(0, 500), again=st.integers(0, 80))
    def interrupt(self, plan, line, again):
        update, after = self.planned(plan)
        count = self.live.updates
        interrupted_at(line, lambda: self.live.update(**update))
        interrupted_at(again, lambda: self.live.size)
        if self.live.updates > count:
            self.graph = after

    @rule(line=st.integers(0, 150))
    def improve(self, line):
        if not interrupted_at(line, self.live.improve):
            assert self.live.optimal

    @rule()
    def store(self):
        self.live = pickle.loads(pickle.dumps(self.live))

    @invariant()
    def all_that_it_says_is_true(self):
        live, result, answers = self.live, self.live.result(), self.answers()
        sign = -1 if self.problem == "cover" else 1
        assert set(result) == self.answer()
        assert sign * live.weight == answers[self.answer()] <= max(answers.values()) <= sign * live.bound
        assert (live.size, live.weight, live.bound, live.optimal) == (
            len(result),
            result.weight,
            result.bound,
            result.optimal,
        )
        graph = live.graph().to_networkx()
        assert {v: set(row) for v, row in graph.adjacency()} == {v: set(row) for v, row in self.graph.adjacency()}
        assert dict(graph.nodes(data="weight", default=1)) == dict(self.graph.nodes(data="weight"))


TestChangesInAnyOrder = Changes.TestCase
TestChangesInAnyOrder.settings = settings(
    max_examples=25, stateful_step_count=25, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
)


def test_ctrl_c_at_any_moment_leaves_an_update_whole_or_undone():
    outcomes = set()
    for line in itertools.count(step=3):
        live = mc.Dynamic(PATH, initial=["b"], time_limit=0)
        if not interrupted_at(line, lambda: live.update(add_edges=[("c", "d")], remove_nodes=["a"])):  # noqa: B023
            break
        edges = {"".join(sorted(edge)) for edge in live.graph().to_networkx().edges}
        assert edges == [{"ab", "bc"}, {"bc", "cd"}][live.updates] and mc.is_cover(live.graph(), live.result())
        outcomes.add(live.updates)
    assert outcomes == {0, 1}


@pytest.mark.not_on("windows", reason="there is no interval timer")
def test_no_ctrl_c_in_a_loop_of_updates_is_lost(python):
    program = """
import random, signal, sys, mincover as mc
lost, heard = [], 0
sys.unraisablehook = lost.append
signal.signal(signal.SIGALRM, signal.default_int_handler)  # Ctrl-C, at a moment that the system chooses
live, draw = mc.Dynamic([(v, v + 1) for v in range(9)]), random.Random(1)
while heard + len(lost) < 1000:
    before = len(lost)
    try:
        signal.setitimer(signal.ITIMER_REAL, draw.uniform(1e-4, 2e-3))
        while len(lost) == before:
            live.update(add_edges=[(0, "new")])
            live.update(remove_nodes=["new"])
    except KeyboardInterrupt:
        heard += 1
    graph = live.graph()
    assert (graph.n, graph.m) == (10 + live.updates % 2, 9 + live.updates % 2) and mc.is_cover(graph, live.result())
    if live.updates % 2:
        live.update(remove_nodes=["new"])
print(heard, "heard,", len(lost), "lost")
"""
    assert python(program) == "1000 heard, 0 lost"


def test_dropping_what_holds_work_runs_no_python_code(hard):
    held = [mc.Dynamic(PATH), mc.start(hard, time_limit=math.inf), mc.solve(PATH), mc.reduce(PATH), mc.optima(PATH)]
    next(held[-1])
    calls = []
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code.co_name))
    held.clear()
    sys.setprofile(None)
    assert calls == []


def test_dropped_work_is_freed_without_another_call():
    indices = np.array([1, 0], np.int32)
    freed = threading.Event()
    watch = weakref.ref(indices, lambda _: freed.set())
    Handle("uncovered", contents_of(PATH).rows.handle, indices, 2, 1).finish()
    del indices
    assert freed.wait(60) and watch() is None


@pytest.mark.not_on("windows", reason="os.kill cannot send Ctrl-C there")
def test_ctrl_c_ends_an_endless_search_and_keeps_its_answer(hard):
    live = mc.Dynamic(hard, time_limit=0)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        live.improve(math.inf)
    live.update(add_edges=[(0, "new")])
    assert mc.is_cover(live.graph(), live.result()) and live.bound <= live.size


@pytest.mark.parametrize(
    "edges",
    [
        [(2, 3), (3, 9)],
        [[2, 3], [3, 9]],
        {(2, 3), (3, 9)},
        {3: [2, 9]},
        np.array([[2, 3], [3, 9], [9, 3]]),
        np.array([[2, 3], [3, 9]], np.uint8),
        pd.DataFrame({"source": [2, 3], "target": [3, 9]}),
        nx.Graph([(2, 3), (3, 9)]),
        mc.Graph([(2, 3), (3, 9)]),
    ],
    ids=lambda edges: type(edges).__name__,
)
def test_edges_come_in_any_form(edges):
    live = mc.Dynamic([(0, 1), (1, 2)])
    assert live.update(add_edges=edges) == mc.Change([3], [])
    assert live.update(remove_edges=edges) == mc.Change([], [3])
    assert live.graph().labels.tolist() == [0, 1, 2, 3, 9] and live.m == 2


def test_a_files_numbers_stand_for_the_text_labels_that_they_spell(tmp_path):
    live = mc.Dynamic([("1", "2"), ("2", "x")])
    (tmp_path / "gone.txt").write_text("1 2\n")
    live.update(remove_edges=tmp_path / "gone.txt")
    assert (live.n, live.m) == (3, 1)


@pytest.mark.parametrize(
    ("update", "error", "message"),
    [
        ({"remove_edges": [("a", "c")]}, ValueError, r"no edge \('a', 'c'\)"),
        ({"remove_edges": [("a", "b"), ("z", "c")]}, ValueError, r"no edge \('z', 'c'\)"),
        ({"add_edges": [("c", "d")]}, ValueError, "no weight for the new vertex 'd'"),
        ({"add_nodes": "dee"}, TypeError, "put a single label in a list"),
        ({"add_nodes": [None]}, ValueError, "in add_nodes.*missing"),
        ({"remove_nodes": [["a"]]}, TypeError, "in remove_nodes.*unhashable"),
        ({"weight": [1, 2, 3]}, TypeError, "a mapping or a Series"),
        ({"weight": {"a": "heavy"}}, ValueError, "'a' is 'heavy'"),
        ({"add_nodes": ["d"], "weight": {"d": 1e300}}, ValueError, "'d' is 1e"),
        ({"remove_nodes": ["a"], "weight": {"a": 2}}, ValueError, "'a', which is not a vertex"),
    ],
)
def test_a_refusal_names_its_cause(update, error, message):
    live = mc.Dynamic(PATH, weight=[1, 1, 1])
    with pytest.raises(error, match=message):
        live.update(**update)
    assert (live.updates, live.n, live.m) == (0, 3, 2)


def test_a_clique_and_an_invalid_start_are_refused():
    with pytest.raises(ValueError, match="cover or independent-set"):
        mc.Dynamic(PATH, "clique")
    with pytest.raises(ValueError, match=r"\('b', 'c'\) uncovered"):
        mc.Dynamic(PATH, initial=["a"])


def test_weights_keep_their_type_and_stay_exact():
    live = mc.Dynamic(PATH, "independent-set")
    live.update(weight=pd.Series({"a": 2**53, "c": 1}))
    assert live.weight == live.bound == live.result().weight == 2**53 + 1
    live.update(weight={"a": 0.5})
    assert repr(live) == "Dynamic(independent-set, n=3, m=2, size=2, weight=1.5, bound=1.5, updates=2)"


def test_the_input_and_earlier_results_stay_as_they_were():
    graph = nx.path_graph(3)
    live = mc.Dynamic(graph)
    earlier, twin = live.result(), copy.copy(live)
    live.update(remove_nodes=[1], add_edges=[(0, 2)])
    assert list(graph.edges) == [(0, 1), (1, 2)] and list(earlier) == list(twin) == [1]


def test_many_small_components_stay_proven():
    live = mc.Dynamic(nx.disjoint_union_all([nx.cycle_graph(5)] * 100))
    for first in range(0, 500, 10):
        live.update(add_edges=[(first, first + 5)], remove_edges=[(first + 1, first + 2)])
        assert live.optimal
    assert live.size == mc.solve(live.graph()).size


def test_threads_can_share_one():
    live = mc.Dynamic([])
    with ThreadPoolExecutor(4) as pool:
        changes = list(pool.map(lambda i: live.update(add_edges=[(f"a{i}", f"b{i}")]), range(100)))
    assert {label for change in changes for label in change.entered} == set(live) and live.size == 100


@pytest.mark.not_on("windows", "macos", reason="only Linux forks safely")
def test_the_child_of_a_fork_needs_a_pickle(python):
    program = """
import os, pickle, mincover as mc
live = mc.Dynamic([(0, 1), (1, 2)])
stored = pickle.dumps(live)
if os.fork() == 0:
    try:
        live.update(add_edges=[(3, 3)])
    except RuntimeError as error:
        own = pickle.loads(stored)
        print("pickle" in str(error), own.update(add_edges=[(3, 3)]).entered, 3 in own, list(own), flush=True)
    os._exit(0)
os.wait()
print(list(live))
"""
    assert python(program).splitlines() == ["True [3] True [1, 3]", "[1]"]


def test_a_pickle_of_the_first_release_with_dynamic_opens_and_goes_on():
    live = pickle.loads((Path(__file__).parent / "data/version-4-dynamic.pickle").read_bytes())
    assert (list(live), live.weight, live.bound, live.updates) == (["b", ("d", 1)], 3.5, 3.5, 1)
    assert live.update(add_edges=[("e", "e")], weight={"e": 1}) == mc.Change(["e"], [])
    assert live.graph().labels.tolist() == ["e", "b", "c", ("d", 1)]


def test_a_pickle_holds_no_removed_label():
    live = mc.Dynamic([("secret", "b")])
    live.update(remove_nodes=["secret"])
    assert b"secret" not in pickle.dumps(live)
