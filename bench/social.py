"""Seeded friendship graphs: heavy-tailed degrees with few leaves, most edges near home, scattered vertex numbers.

People live in circles, and circles make towns. Each person offers a heavy-tailed number of friendships, to someone of
their circle, of their town, or of anywhere, chosen in proportion to that person's own offers. As in real tables, some
edges repeat.
"""

import numpy as np
from numpy.typing import NDArray

Edges = NDArray[np.int32]

TOWN = 10_000  # people
PIECE = 10 * TOWN  # people, whose offers make about two million edges
CIRCLE = 50  # people, on average
IN_CIRCLE, IN_TOWN = 0.57, 0.28  # the shares of the offers; the rest go anywhere
FEWEST_OFFERS, TAIL = 9, 2.4  # offers follow a shifted Pareto law with this exponent
MEAN_OFFERS = 22


class Society:
    """A friendship graph that is made piece by piece. It holds 12 bytes a person, and no edges."""

    def __init__(self, people: int, seed: int = 1) -> None:
        rng = np.random.default_rng(seed)
        extra = rng.pareto(TAIL, people) * (TAIL - 1) * (MEAN_OFFERS - FEWEST_OFFERS)
        offers = FEWEST_OFFERS + np.minimum(extra, people // 20).astype(np.int64)
        self.people, self.seed = people, seed
        self.pieces = -(-people // PIECE)
        self._first_offer = np.concatenate([[0], np.cumsum(offers)])
        self._names = rng.permutation(np.arange(people, dtype=np.int32))

    def piece(self, number: int) -> Edges:
        """The edges that one run of towns offers, with no loops."""
        rng = np.random.default_rng([self.seed, number])
        low, high = number * PIECE, min((number + 1) * PIECE, self.people)
        first = self._first_offer[low : high + 1] - self._first_offer[low]
        owner = np.repeat(np.arange(high - low), np.diff(first))
        starts_town = np.arange(high - low) % TOWN == 0
        starts_circle = starts_town | (rng.random(high - low) < 1 / CIRCLE)

        reach = rng.random(len(owner))
        friend = np.empty_like(owner)
        for starts, chosen in (
            (starts_circle, reach < IN_CIRCLE),
            (starts_town, (reach >= IN_CIRCLE) & (reach < IN_CIRCLE + IN_TOWN)),
        ):
            friend[chosen] = low + owner[_offers_nearby(rng, starts, first, owner[chosen])]
        far = np.flatnonzero(reach >= IN_CIRCLE + IN_TOWN)
        anywhere = np.sort(rng.integers(0, self._first_offer[-1], len(far)))  # sorted, the search is faster
        friend[far] = rng.permutation(np.searchsorted(self._first_offer, anywhere, "right") - 1)

        edges = np.stack([self._names[low + owner], self._names[friend]], axis=1)
        without_loops: Edges = edges[edges[:, 0] != edges[:, 1]]
        return without_loops


def _offers_nearby(
    rng: np.random.Generator, starts: NDArray[np.bool_], first: NDArray[np.int64], people: NDArray[np.int64]
) -> NDArray[np.int64]:
    """For each of the people, a random offer of their group. `starts` marks each group's first person."""
    limits = first[np.append(np.flatnonzero(starts), len(starts))]
    group = (np.cumsum(starts) - 1)[people]
    offers: NDArray[np.int64] = limits[group] + (rng.random(len(people)) * np.diff(limits)[group]).astype(np.int64)
    return offers


def friendships(n: int, m: int = 0, seed: int = 1) -> Edges:
    """All the edges among n people: about 18 distinct ones a person. `m` is ignored."""
    society = Society(n, seed)
    return np.concatenate([society.piece(number) for number in range(society.pieces)])
