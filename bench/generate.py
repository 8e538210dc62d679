"""Seeded graphs of any size, as edge arrays with scattered vertex numbers."""

from typing import Any

import numpy as np

from .social import Edges, friendships


def random(n: int, m: int, seed: int = 1) -> Edges:
    return np.random.default_rng(seed).integers(0, n, (m, 2), np.int32)


def power_law(n: int, m: int, seed: int = 1) -> Edges:
    """Chung and Lu's model, with degrees that fall off with exponent 2.5."""
    rng = np.random.default_rng(seed)
    names, ends = rng.permutation(np.arange(n, dtype=np.int32)), np.empty(2 * m, np.int32)
    for at in range(0, 2 * m, 1 << 24):
        piece = ends[at : at + (1 << 24)]
        piece[:] = names[(n * rng.random(len(piece)) ** 3).astype(np.int32)]
    return ends.reshape(m, 2)


def delaunay(n: int, m: int = 0, seed: int = 1) -> Edges:
    from scipy.spatial import Delaunay

    corners: Any = Delaunay(np.random.default_rng(seed).random((n, 2))).simplices
    return np.concatenate([corners[:, [0, 1]], corners[:, [1, 2]], corners[:, [2, 0]]]).astype(np.int32)


FAMILIES = {"random": random, "power-law": power_law, "delaunay": delaunay, "friendships": friendships}
