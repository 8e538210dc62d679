"""A tour on a generated social network, which needs no file and no network."""

import numpy as np

from ._graph import Graph
from ._solve import clique, solve
from ._steps import construct, is_cover, reduce


def social_network(people: int, friendships: int, seed: int = 0) -> Graph:
    """People in circles of about 50. A few are very popular, and most friendships stay within a circle."""
    rng = np.random.default_rng(seed)
    popularity = rng.lognormal(0, 1, people)
    one, stranger = rng.choice(people, (2, friendships), p=popularity / popularity.sum())
    neighbour = (one + rng.integers(-25, 26, friendships)) % people
    other = np.where(rng.random(friendships) < 0.7, neighbour, stranger)
    return Graph(np.column_stack([one, other]), loops="ignore")


def run() -> None:
    g = social_network(20_000, 150_000)
    print(f"A generated social network of {g.n:,} people and {g.m:,} friendships.")
    print("Who must be asked, so that every friendship is heard from at least one side?\n")
    print(f"  a greedy answer    {construct(g, 'max_gain').size:>7,} people")
    print(f"  reductions settle  {g.n - reduce(g).graph.n:>7,} of the {g.n:,}")
    r = solve(g)
    print(f"  mincover           {r.size:>7,} people, in {r.elapsed:.1f} s; no answer is below {r.bound:,}")
    print(f"  covers every edge  {is_cover(g, r)!s:>7}")
    circle = clique(g)
    print(f"\nThe largest group of mutual friends has {circle.size} people ({circle.status}).")
