"""Whether one set of runs is worse than another, beyond the spread of seeds.

The test is Wilcoxon's of rank sums, one-sided and exact with ties. It assumes nothing about how answers are
distributed, which matters since they are often a few integers, or all the same but for one lucky seed.
"""

from collections import Counter
from collections.abc import Sequence
from enum import Enum
from math import comb
from statistics import fmean

# A chance this small counts as a difference. Six runs a side can reach it, and five cannot.
ALARM = 0.002
# A chance of at most this over the number of runs a side is worth more runs: a half with three, an eighth with twelve.
DOUBT = 1.5
# No alarm rests on calling a side better, so three runs may show it.
PRAISE = 0.05


class Verdict(Enum):
    WORSE = "worse"
    DOUBT = "in doubt"
    SAME = "same"
    BETTER = "better"


def chance(old: Sequence[float], new: Sequence[float]) -> float:
    """The share of all ways to deal the values to the two sides that rank the new side at least this high."""
    values = [*old, *new]
    ranks = [2 * sum(other < value for other in values) + values.count(value) for value in values]
    ways: list[Counter[int]] = [Counter({0: 1}), *(Counter() for _ in new)]  # by how many are dealt, and their sum
    for rank in ranks:
        for dealt in reversed(range(len(new))):
            ways[dealt + 1].update({total + rank: count for total, count in ways[dealt].items()})
    seen = sum(ranks[len(old) :])
    return sum(count for total, count in ways[-1].items() if total >= seen) / comb(len(values), len(new))


def verdict(old: Sequence[float], new: Sequence[float], slack: float = 0) -> Verdict:
    """Judge values of which less is better. Means within `slack` of each other are the same."""
    rise = fmean(new) - fmean(old)
    if rise > slack:
        luck = chance(old, new)
        if luck <= max(ALARM, DOUBT / len(new)):
            return Verdict.WORSE if luck <= ALARM else Verdict.DOUBT
    return Verdict.BETTER if -rise > slack and chance(new, old) <= PRAISE else Verdict.SAME
