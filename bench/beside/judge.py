"""Whether one set of runs is worse than another, beyond the spread of seeds.

Both of Wilcoxon's tests are used, one-sided and exact with ties. They assume nothing about how answers are
distributed, which matters since they are often a few integers, or all the same but for one lucky seed. Rank sums
need the fewest runs for a plain fall. Signed ranks compare seed with seed, and so see a small fall where both sides
take much the same path from a seed, as they do after most changes.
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


def doubled_ranks(values: list[float]) -> list[int]:
    """Equal values share the mean of their ranks, and twice that is whole."""
    return [2 * sum(other < value for other in values) + values.count(value) + 1 for value in values]


def rank_sums(old: Sequence[float], new: Sequence[float]) -> float:
    """The share of all ways to deal the values to the two sides that rank the new side at least this high."""
    ranks = doubled_ranks([*old, *new])
    ways: list[Counter[int]] = [Counter({0: 1}), *(Counter() for _ in new)]  # by how many are dealt, and their sum
    for rank in ranks:
        for dealt in reversed(range(len(new))):
            ways[dealt + 1].update({total + rank: count for total, count in ways[dealt].items()})
    seen = sum(ranks[len(old) :])
    return sum(count for total, count in ways[-1].items() if total >= seen) / comb(len(ranks), len(new))


def signed_ranks(old: Sequence[float], new: Sequence[float]) -> float:
    """The share of all ways to swap the sides of some seeds that rank the rises at least this high."""
    rises = [after - before for before, after in zip(old, new, strict=True) if after != before]
    ranks = doubled_ranks([abs(rise) for rise in rises])
    ways = Counter({0: 1})
    for rank in ranks:
        ways.update({total + rank: count for total, count in ways.items()})
    seen = sum(rank for rank, rise in zip(ranks, rises, strict=True) if rise > 0)
    return sum(count for total, count in ways.items() if total >= seen) / ways.total()


def chance(old: Sequence[float], new: Sequence[float]) -> float:
    return min(rank_sums(old, new), signed_ranks(old, new))


def verdict(old: Sequence[float], new: Sequence[float], slack: float = 0) -> Verdict:
    """Judge values of which less is better. Means within `slack` of each other are the same."""
    rise = fmean(new) - fmean(old)
    if rise > slack:
        luck = chance(old, new)
        if luck <= max(ALARM, DOUBT / len(new)):
            return Verdict.WORSE if luck <= ALARM else Verdict.DOUBT
    return Verdict.BETTER if -rise > slack and chance(new, old) <= PRAISE else Verdict.SAME
