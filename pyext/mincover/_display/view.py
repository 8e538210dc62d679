"""The part of a graph that a picture shows, and where its vertices go."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native.rows import Rows


def surroundings(graph: Rows, centre: Iterable[int], most: int) -> NDArray[Any]:
    """All positions if they are few enough; otherwise the centre and its nearest, low degrees first."""
    if graph.n <= most:
        return np.arange(graph.n)
    chosen = list(dict.fromkeys(centre))
    ring, seen = chosen, set(chosen)
    while ring and len(chosen) < most:
        share = max((most - len(chosen)) // len(ring), 1)
        outer: list[int] = []
        for v in ring:
            near = graph.neighbours(v)
            near = near[np.argsort(graph.indptr[near + 1] - graph.indptr[near], kind="stable")[: most + share]]
            fresh = [u for u in near.tolist() if u not in seen][: min(share, most - len(chosen) - len(outer))]
            seen.update(fresh)
            outer += fresh
        chosen, ring = chosen + outer, outer
    return np.sort(np.array(chosen, np.int64))


def edges_among(graph: Rows, shown: NDArray[Any]) -> NDArray[Any]:
    """The edges between ascending positions, as pairs of places in `shown`."""
    pairs = [np.empty((0, 2), np.int64)]
    for i, v in enumerate(shown.tolist()):
        near = graph.neighbours(v)
        places = np.searchsorted(shown, near) % len(shown)
        places = places[(shown[places] == near) & (places > i)]
        pairs.append(np.column_stack([np.full(len(places), i), places]))
    return np.concatenate(pairs)


def layout(n: int, edges: NDArray[Any]) -> NDArray[np.float64]:
    """Points in the unit square whose distances follow those in the graph, by stress majorisation."""
    if n < 2:
        return np.full((n, 2), 0.5)
    hops = np.full((n, n), np.inf)
    hops[edges[:, 0], edges[:, 1]] = hops[edges[:, 1], edges[:, 0]] = 1
    np.fill_diagonal(hops, 0)
    for via in range(n):
        np.minimum(hops, hops[:, via, None] + hops[via], out=hops)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() * 0.75 + 1
    squares = hops**2
    values, vectors = np.linalg.eigh(squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean())
    points = vectors[:, -2:] * np.sqrt(abs(values[-2:]) / 2) + np.random.default_rng(0).normal(0, 0.1, (n, 2))
    pull = np.divide(1, squares, out=np.zeros_like(hops), where=hops > 0)
    z = points[:, 1] + 1j * points[:, 0]
    for _ in range(60):
        apart = z[:, None] - z
        z = (pull * (z + hops * apart / (abs(apart) + 1e-9))).sum(1) / pull.sum(1)
    points = np.column_stack([z.real, z.imag])
    scaled: NDArray[np.float64] = (points - points.min(0)) / np.maximum(np.ptp(points, axis=0), 1e-9)
    return scaled
