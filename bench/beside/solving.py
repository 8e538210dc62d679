"""Answers, bounds, seconds and memory for the same counted work."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from statistics import fmean, geometric_mean

from . import counted
from .cases import Case
from .counted import Run, RunError
from .judge import Verdict, chance, verdict
from .report import Report
from .trees import Tree

Solver = Callable[[Case, int], Run]


@dataclass(frozen=True)
class Measure:
    """A field of a run. A difference counts only above a share of the old mean, and above a least amount."""

    name: str
    unit: float = 1
    share: float = 0
    least: float = 0

    def values(self, runs: list[Run]) -> list[float]:
        return [getattr(run, self.name) / self.unit for run in runs]

    def costs(self, runs: list[Run], problem: str) -> list[float]:
        """The values, turned so that less is better."""
        more_is_better = self.name == ("bound" if problem == "cover" else "answer")
        return [-value if more_is_better else value for value in self.values(runs)]

    def judge(self, old: list[Run], new: list[Run], problem: str) -> Verdict:
        slack = max(self.share * abs(fmean(self.values(old))), self.least)
        return verdict(self.costs(old, problem), self.costs(new, problem), slack)

    def change(self, old: list[Run], new: list[Run]) -> str:
        before, after = fmean(self.values(old)), fmean(self.values(new))
        first, second = (f"{mean:,.{2 if mean < 1000 else 1}f}".rstrip("0").rstrip(".") for mean in (before, after))
        if before in (after, 0):
            return first if before == after else f"{first} → {second}"
        return f"{first} → {second} ({100 * (after / before - 1):+.2g}%)"


ANSWER, BOUND = Measure("answer"), Measure("bound")
SECONDS, MEMORY = Measure("seconds", 1, 0.1, 0.05), Measure("memory", 1e6, 0.1, 4)
MEASURES = [ANSWER, BOUND, SECONDS, MEMORY]


def sample(
    case: Case, solvers: tuple[Solver, Solver], judged: list[Measure], seeds: int, most: int
) -> tuple[list[Run], list[Run]]:
    """Runs of both sides in turns. Their number doubles while any measure is in doubt."""
    runs: tuple[list[Run], list[Run]] = [], []
    while True:
        for seed in range(len(runs[0]), seeds):
            for side in (0, 1) if seed % 2 == 0 else (1, 0):
                try:
                    runs[side].append(solvers[side](case, seed))
                except RunError as error:
                    raise RunError(f"on the {('old', 'new')[side]} side, {error}") from None
        if seeds >= most or all(measure.judge(*runs, case.problem) != Verdict.DOUBT for measure in judged):
            return runs
        seeds = min(2 * seeds, most)


def false_bound(runs: list[Run], problem: str) -> bool:
    """Whether some run's answer is better than another's bound allows."""
    return min(ANSWER.costs(runs, problem)) < -min(BOUND.costs(runs, problem))


def compare(old: Tree, new: Tree, cases: Iterable[Case], seeds: int, most: int, timed: bool, report: Report) -> None:
    before, after = (partial(counted.solve, counted.build(tree), fresh=timed) for tree in (old, new))
    judged = MEASURES if timed else [ANSWER, BOUND]
    report.say("\n## Solving\n\nMeans over the seeds, old → new, on one thread.")
    if not timed:
        report.say("Seconds and memory are not judged, and may be those of stored runs.")
    report.header("Case", "Seeds", "Answer", "Bound", "Seconds", "Peak MB", "Nanoseconds a tick")
    tallies: dict[Measure, Counter[Verdict]] = {measure: Counter() for measure in judged}
    doubts: list[str] = []
    paces: list[float] = []
    for case in cases:
        try:
            runs = sample(case, (before, after), judged, seeds, most)
        except RunError as error:
            report.row(case.name, None, "failed")
            report.worse.append(f"{case.name}: {error}")
            continue
        if false_bound(runs[0] + runs[1], case.problem):
            report.worse.append(f"{case.name}: a bound is false, since another run's answer passes it")
        cells = {measure: measure.change(*runs) for measure in MEASURES}
        for measure in judged:
            found = measure.judge(*runs, case.problem)
            tallies[measure][found] += 1
            if found in (Verdict.WORSE, Verdict.DOUBT):
                luck = chance(*(measure.costs(side, case.problem) for side in runs))
                line = f"{case.name}: {measure.name} {cells[measure]}, by chance {luck:.1g} with {len(runs[0])} seeds"
                (report.worse if found == Verdict.WORSE else doubts).append(line)
            if found != Verdict.SAME:
                cells[measure] += f" **{found.value}**"
        pace = [1e9 * sum(run.seconds for run in side) / max(1, sum(run.ticks for run in side)) for side in runs]
        paces.append(pace[1] / pace[0])
        report.row(case.name, len(runs[0]), *cells.values(), f"{pace[0]:.2f} → {pace[1]:.2f}")
    report.header("Cases", *(found.value for found in Verdict))
    for measure, tally in tallies.items():
        report.row(measure.name, *(tally[found] for found in Verdict))
    if not paces:
        report.worse.append("No case was solved on both sides; does --graphs match any?")
    else:
        report.say(f"\nA tick takes {geometric_mean(paces):.2f} times as long as it did, in the geometric mean.")
    report.items("Still in doubt, which a higher `--most-seeds` may settle:", doubts)
