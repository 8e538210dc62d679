"""A tour on a generated network of colleagues, which needs no file and no network."""

import numpy as np
from numpy.typing import NDArray

from ._graph import Graph
from ._solve import clique, solve
from ._steps import construct, is_cover


def colleagues(people: int, projects: int, seed: int = 0) -> NDArray[np.int64]:
    """The pairs who have worked together, each once.

    A few people lead many projects, of two to five, mostly within their department.
    """
    rng = np.random.default_rng(seed)
    activity = rng.lognormal(0, 1, people)
    lead, *outsiders = rng.choice(people, (5, projects), p=activity / activity.sum())
    nearby = (lead + rng.integers(-15, 16, (4, projects))) % people
    others = np.where(rng.random((4, projects)) < 0.03, outsiders, nearby)
    present = np.arange(4)[:, None] < rng.integers(1, 5, projects)
    teams = np.vstack([lead, np.where(present, others, lead)])
    one, other = np.triu_indices(5, 1)
    pairs = np.sort(np.column_stack([teams[one].ravel(), teams[other].ravel()]), axis=1).astype(np.int64)
    return np.unique(pairs[pairs[:, 0] < pairs[:, 1]], axis=0)


def run() -> None:
    pairs = colleagues(100_000, 70_000)
    g = Graph(pairs)
    minutes = 20 + np.bincount(pairs.ravel())[g.labels]
    print(f"A generated company: {g.n:,} people, and {g.m:,} pairs who have worked together.")
    print("A survey must hear of every pair from at least one side. Whom should it interview?")
    print("An interview takes 20 minutes, and one more for each colleague.\n")
    quickest = solve(g, weight=minutes)
    plans = {
        "the best connected first": construct(g, "max_gain"),
        "the fewest people": solve(g),
        "the least time": quickest,
    }
    for name, plan in plans.items():
        print(f"  {name:<26}{plan.size:>7,} people {minutes[plan.mask].sum() / 60:>9,.0f} hours")
    proof = "No plan takes less" if quickest.optimal else f"No plan takes under {quickest.bound / 60:,.0f} hours"
    print(f"\n{proof}: found in {quickest.elapsed:.1f} s. It covers every pair: {is_cover(g, quickest)}.")
    circle = clique(g)
    print(f"The largest group who have all worked together has {circle.size} people ({circle.status}).")
