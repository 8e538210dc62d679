import random
from itertools import combinations
from pathlib import Path

import pytest
from scipy.stats import rankdata, wilcoxon

from bench.beside import counted, inputs, interfaces, reading, solving, suites
from bench.beside.cases import Case
from bench.beside.counted import Run
from bench.beside.judge import Verdict, rank_sums, signed_ranks, verdict
from bench.beside.probes import read
from bench.beside.report import Report


def test_the_chance_is_that_of_all_dealings_with_ties():
    old, new = [1, 1, 2, 3, 3], [1, 3, 3, 4]
    ranks = rankdata(old + new)
    sums = [sum(dealt) for dealt in combinations(ranks, len(new))]
    assert rank_sums(old, new) == sum(total >= ranks[len(old) :].sum() for total in sums) / len(sums)


def test_seed_by_seed_the_chance_is_scipys():
    old, new = [10, 20, 30, 40, 50, 60], [11, 18, 33, 44, 55, 60]
    assert signed_ranks(old, new) == wilcoxon(new[:5], old[:5], alternative="greater").pvalue


@pytest.mark.parametrize(
    ("old", "new", "slack", "expected"),
    [
        ([5] * 6, [6] * 6, 0, Verdict.WORSE),
        ([5] * 5, [6] * 5, 0, Verdict.DOUBT),
        ([5] * 6, [6] * 6, 1, Verdict.SAME),
        ([5] * 3, [5, 5, 6], 0, Verdict.DOUBT),
        ([5] * 12, [5] * 11 + [600], 0, Verdict.SAME),
        (range(0, 90, 10), range(1, 91, 10), 0, Verdict.WORSE),
        ([5, 7, 9], [5, 7, 9], 0, Verdict.SAME),
        ([6] * 3, [5] * 3, 0, Verdict.BETTER),
    ],
)
def test_a_verdict_needs_enough_seeds_and_more_than_the_slack(old, new, slack, expected):
    assert verdict(old, new, slack) == expected


def run(answer, bound=1000):
    return Run(answer, bound, optimal=False, ticks=1, seconds=1, memory=1)


def sampled(old, new, problem="clique"):
    solvers = (lambda case, seed: run(old()), lambda case, seed: run(new()))
    runs = solving.sample(Case("case", Path(), problem, 1), solvers, [solving.ANSWER], 3, 12)
    return solving.ANSWER.judge(*runs, problem), len(runs[0])


def test_more_seeds_go_only_to_a_case_in_doubt_and_the_problem_says_what_is_worse():
    assert sampled(lambda: 9, lambda: 9) == (Verdict.SAME, 3)
    assert sampled(lambda: 9, lambda: 8) == (Verdict.WORSE, 6)
    assert sampled(lambda: 9, lambda: 8, "cover") == (Verdict.BETTER, 3)
    assert solving.BOUND.judge([run(1, 20)] * 6, [run(1, 21)] * 6, "clique") == Verdict.WORSE
    assert solving.BOUND.judge([run(30, 21)] * 6, [run(30, 20)] * 6, "cover") == Verdict.WORSE


def test_luck_raises_few_alarms_and_a_fall_of_twice_the_spread_raises_many():
    draw = random.Random(1).gauss

    def alarms(fall):
        return sum(sampled(lambda: draw(0, 1), lambda: draw(-fall, 1))[0] == Verdict.WORSE for _ in range(300))

    assert alarms(0) <= 3 and alarms(2) >= 255


def test_a_bound_that_another_runs_answer_passes_is_false():
    assert solving.false_bound([run(5, 6), run(7, 9)], "clique")
    assert not solving.false_bound([run(5, 7), run(7, 9)], "clique")
    assert solving.false_bound([run(9, 8), run(7, 5)], "cover")
    assert not solving.false_bound([run(9, 7), run(7, 5)], "cover")


def test_the_probe_fits_this_trees_meter_and_says_so_where_it_does_not(root):
    source = counted.meter_of(root).read_text()
    assert counted.wrapped(source).count(" plain") == source.count(" plain") + 3
    with pytest.raises(SystemExit, match="no longer fit.*Fork"):
        counted.wrapped(source.replace("Fork(", "Split("))


PATH, TRIANGLE = "1 2\n2 3\n", "1 2\n2 3\n3 1\n"


@pytest.fixture
def outcome(tmp_path):
    def of(text, **options):
        (tmp_path / "edges.txt").write_text(text)
        return read.outcome(str(tmp_path / "edges.txt"), options)

    return of


def test_a_change_of_reading_is_named(outcome):
    path = outcome(PATH)
    others = [outcome(TRIANGLE), outcome(PATH, labels="text"), outcome("1 2\n2 4\n"), outcome("1 3\n3 2\n")]
    details = ["another graph", "labels of int became str", "other labels", "other edges"]
    assert [reading.change(path, other, None) for other in others] == [(True, "Changed", what) for what in details]
    assert reading.change(outcome("a b\nb c\n"), outcome("c b\nb a\n"), None) == (True, "Changed", "other order")
    assert reading.change(path, outcome("3 2\n2 1\n"), None) is None


def test_a_refusal_or_a_warning_is_worse_only_where_the_reading_was_right(outcome):
    right, wrong, refused = outcome(PATH), outcome(TRIANGLE), outcome(PATH, source="nowhere", target="else")

    def change(old, new):
        return reading.change(old, new, [1, 1, 2])[:2]

    assert change(right, refused) == (True, "Now refused")
    assert change(right, right | {"warnings": ["Look"]}) == (True, "New warning")
    assert change(refused, wrong) == (True, "Was refused, now misread in silence")
    assert change(wrong | {"warnings": ["Look"]}, wrong) == (True, "Misread, and no longer with a warning")
    assert change(refused, {"error": reading.CRASH}) == (True, "Now ends the process")
    assert change(refused, right) == (False, "Now read")
    assert change(wrong, refused) == (False, "Was misread, now refused")
    assert change(wrong, right) == (False, "Was misread, now right")


def test_plain_generated_files_read_as_the_graph_that_was_written(tmp_path):
    tables = [each for each in inputs.tables(tmp_path, "from 0") if each.path.name == "comma-known-3.csv"]
    chosen = [*tables, *inputs.formats(tmp_path, "words"), *inputs.numbered(tmp_path)]
    assert [each for each in chosen if read.outcome(str(each.path), each.options).get("degrees") != each.degrees] == []


def test_a_header_is_compared_without_its_comments_layout_or_names_of_parameters():
    old = "enum { OK = 0, /* fine; */ BAD = -1 };\ntypedef int handle;\nint f(const char *key, int n);\nint g(void);"
    same = old.replace("*key, int n", "* name,\n    int count").replace("fine;", "good") + "int h(void);"
    other = old.replace("-1", "-2").replace("int n", "long n")
    assert interfaces.declarations(same) - interfaces.declarations(old) == {"int h(void)"}
    assert interfaces.declarations(old) - interfaces.declarations(same) == set()
    assert interfaces.declarations(old) - interfaces.declarations(other) == {"BAD = -1", "int f(const char *, int)"}


def test_python_breaks_where_an_offer_goes_or_a_demand_comes():
    old = {"offers": ["mc.f", "mc.f takes a=", "mc.g", "mc.g takes a="], "demands": {}}
    new = {"offers": ["mc.f", "mc.f takes b=", "mc.h"], "demands": {"mc.f": ["b"], "mc.h": ["c"]}}
    expected = ["no longer: mc.f takes a=", "no longer: mc.g", "mc.f now needs b"]
    assert interfaces.python_breaks(old, new) == expected and interfaces.python_breaks(new, new) == []


def test_only_a_public_failure_that_repeats_and_is_new_counts(tmp_path):
    first = {
        "passes": None,
        "broken": "AttributeError: 'Graph' object has no attribute 'labels'",
        "attribute": "AttributeError: 'Graph' object has no attribute '_contents'",
        "module": "ModuleNotFoundError: No module named 'mincover._native'",
        "unsteady": "assert 1 == 2",
        "always": "assert 1 == 2",
    }
    report = Report(tmp_path / "report.md")
    on_new = lambda names: first | {"unsteady": None} if names else first  # noqa: E731
    suites.sort_out("Python", on_new, lambda names: {"always": "assert 1 == 2", "broken": None}, report)
    assert report.worse == [f"An old test fails, broken: {first['broken']}"]
    assert report.path.read_text().count("private names") == 2
