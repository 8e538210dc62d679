"""What each technique of the default method earns: the same counted work with it and without it, on several seeds."""

import argparse
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from . import families, table
from .beside import counted, trees
from .beside.cases import Case
from .beside.counted import Run
from .beside.judge import chance

# A run is judged by its last so many marks, from a sixteenth of its work on. Most techniques have begun by then.
JUDGED_MARKS = 9
# A loss counts if seeds alone would show one like it with at most this chance. Four seeds a side can reach it.
LUCK = 0.015
MEASURES = {"answer": 0, "bound": 1}

Runs = dict[Case, list[Run]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, help="the folder of graphs")
    add("--families", default="tuning", help="patterns for a family, use or graph of families.tsv, with commas")
    add("--without", nargs="*", help="techniques to leave out in turn, or a+b together; by default each that has run")
    add("--beside", metavar="COMMIT", help="leave nothing out, and judge the working tree beside this commit")
    add("--ticks", type=float, default=1e9, help="the work of a run")
    add("--seeds", type=int, default=4)
    add("--workers", type=int, default=2, help="runs at a time, which changes no figure")


def integral(run: Run, measure: str) -> float:
    """The mean of the answer or the bound over the run, on a logarithmic scale of work. Less is better."""
    mean = fmean(point[MEASURES[measure]] for point in run.course[-JUDGED_MARKS:])
    return -mean if measure == "answer" else mean


@dataclass(frozen=True)
class Loss:
    """How much worse one side is on a family: in percent of the best set, as a mean over the family's cases."""

    family: str
    percent: float
    luck: float

    def __str__(self) -> str:
        return f"{self.family}, {abs(self.percent):.2g}%"


def loss(family: str, cases: list[Case], measure: str, base: Runs, other: Runs) -> Loss:
    def by_seed(side: Runs) -> list[float]:
        shares = [[100 * integral(run, measure) / max(r.answer for r in base[c]) for run in side[c]] for c in cases]
        return [fmean(of_seed) for of_seed in zip(*shares, strict=True)]

    before, after = by_seed(base), by_seed(other)
    return Loss(family, fmean(after) - fmean(before), min(chance(before, after), chance(after, before)))


def run_all(cases: list[Case], solve: Callable[[Case, int], Run], args: argparse.Namespace) -> Runs:
    with ThreadPoolExecutor(args.workers) as pool:
        started = {case: [pool.submit(solve, case, seed) for seed in range(args.seeds)] for case in cases}
        return {case: [future.result() for future in futures] for case, futures in started.items()}


def solver(probe: Path, without: str = "") -> Callable[[Case, int], Run]:
    return lambda case, seed: counted.solve(probe, case, seed, fresh=False, without=without.replace("+", " "))


def total(runs: list[Run], names: list[str]) -> Counter[str]:
    """The tallies of some techniques over some runs."""
    return sum((Counter(run.techniques.get(name, {})) for run in runs for name in names), Counter())


def report(base: Runs) -> list[str]:
    """Print what each technique has done, and return their names."""
    runs = [run for of_case in base.values() for run in of_case]
    names = sorted({name for run in runs for name in run.techniques})
    table.header("Technique", "Cases", "% of their ticks", "Runs", "Better sets", "Better bounds")
    for name in names:
        used = [of_case for of_case in base.values() if total(of_case, [name])]
        tally, ticks = total(runs, [name]), sum(run.ticks for of_case in used for run in of_case)
        table.row(name, len(used), 100 * tally["Ticks"] / ticks, tally["Runs"], tally["Sets"], tally["Bounds"])
    return names


def ablate(probe: Path, by_family: dict[str, list[Case]], base: Runs, args: argparse.Namespace) -> None:
    """A technique is left out only where it has gained something. Elsewhere that could only save its ticks."""
    names = report(base)
    table.header("Without", "Loses most in the answer", "Loses most in the bound", "Gains most in either")
    for without in names if args.without is None else args.without:
        tallies = {case: total(runs, without.split("+")) for case, runs in base.items()}
        useful = [case for case, tally in tallies.items() if tally["Sets"] or tally["Bounds"]]
        other = base | run_all(useful, solver(probe, without), args)
        answers, bounds = ([loss(*item, measure, base, other) for item in by_family.items()] for measure in MEASURES)
        table.row(without, largest(answers, 1), largest(bounds, 1), largest(answers + bounds, -1))


def largest(losses: list[Loss], sign: int) -> Loss | None:
    """The largest of the losses, or with the sign -1 of the gains, that are beyond the spread of seeds."""
    real = [found for found in losses if found.luck <= LUCK and sign * found.percent > 0]
    return max(real, key=lambda found: sign * found.percent, default=None)


def beside(by_family: dict[str, list[Case]], old: Runs, new: Runs) -> None:
    table.header("Family", "Answer, % better", "Bound, % better", "Proofs")
    for family, cases in by_family.items():
        losses = [loss(family, cases, measure, old, new) for measure in MEASURES]
        cells = [f"{-found.percent:+.2g}" + (" *" if found.luck <= LUCK else "") for found in losses]
        proofs = (sum(run.optimal for case in cases for run in side[case]) for side in (old, new))
        table.row(family, *cells, " → ".join(map(str, proofs)))
    print("\nA star marks a difference beyond the spread of seeds.")


def run(args: argparse.Namespace) -> None:
    probe = counted.build(trees.export(None), switches=True)
    by_family = families.cases(args.folder, args.families, int(args.ticks))
    cases = [case for of_family in by_family.values() for case in of_family]
    base = run_all(cases, solver(probe), args)
    if args.beside:
        beside(by_family, run_all(cases, solver(counted.build(trees.export(args.beside))), args), base)
    else:
        ablate(probe, by_family, base, args)
