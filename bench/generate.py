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


def small_world(n: int, m: int, seed: int = 1) -> Edges:
    """Watts and Strogatz's model: each vertex of a ring knows the next few, and a fifth of those edges go anywhere."""
    rng = np.random.default_rng(seed)
    tails = np.arange(m) % n
    heads = np.where(rng.random(m) < 0.2, rng.integers(0, n, m), (tails + 1 + np.arange(m) // n) % n)
    return np.asarray(rng.permutation(n)[np.column_stack([tails, heads])], np.int32)


def formula(n: int, m: int, seed: int = 1) -> Edges:
    """A random formula of n variables and m clauses of three: an edge for each variable, a triangle for each clause."""
    rng, corners = np.random.default_rng(seed), 2 * n + np.arange(3 * m).reshape(m, 3)
    tails = np.concatenate([np.arange(0, 2 * n, 2), corners.ravel(), corners.ravel()])
    heads = np.concatenate([np.arange(1, 2 * n, 2), np.roll(corners, 1, 1).ravel(), rng.integers(0, 2 * n, 3 * m)])
    return np.column_stack([tails, heads]).astype(np.int32)


def _near(n: int, m: int, dimensions: int, ball: float, seed: int) -> Edges:
    """About m pairs of near points in the unit cube. `ball` is the volume of a ball of radius 1."""
    from scipy.spatial import KDTree

    points, radius = np.random.default_rng(seed).random((n, dimensions)), (2 * m / n**2 / ball) ** (1 / dimensions)
    return np.asarray(KDTree(points).query_pairs(radius, output_type="ndarray"), np.int32)


def disks(n: int, m: int, seed: int = 1) -> Edges:
    """Points in a square that are near each other."""
    return _near(n, m, 2, np.pi, seed)


def balls(n: int, m: int, seed: int = 1) -> Edges:
    """Points in a cube that are near each other."""
    return _near(n, m, 3, 4 / 3 * np.pi, seed)


def _sharing(memberships: Edges) -> Edges:
    """The pairs of people who share a group, from pairs of a person and a group."""
    from scipy import sparse

    table = sparse.csr_array((np.ones(len(memberships), bool), tuple(memberships.T)))
    shared = sparse.triu(table @ table.T, 1)
    return np.column_stack([shared.row, shared.col]).astype(np.int32)


def squares(n: int, m: int = 0, seed: int = 1) -> Edges:
    """The friends, and friends of friends, among n people: about 700 edges a person. `m` is ignored."""
    edges, everyone = friendships(n, seed=seed), np.arange(n, dtype=np.int32)
    return _sharing(np.concatenate([edges, edges[:, ::-1], np.column_stack([everyone, everyone])]))


def groups(n: int, m: int, seed: int = 1) -> Edges:
    """People who share a group. Each is in four on average, and a few groups and people have far more than most."""
    rng = np.random.default_rng(seed)
    activity, appeal = (np.minimum(1 + rng.pareto(2, count), 30) for count in (n, 18 * n * n // m + 1))
    chosen = [rng.choice(len(chances), 4 * n, p=chances / chances.sum()) for chances in (activity, appeal)]
    return _sharing(np.column_stack(chosen).astype(np.int32))


def embeddings(n: int, m: int, seed: int = 1) -> Edges:
    """About the m most alike pairs, by cosine, of vectors that lie around topics of very different sizes."""
    rng, dimensions, topics, block = np.random.default_rng(seed), 24, n // 100 + 1, 1000
    around = rng.normal(size=(topics, dimensions))[(topics * rng.random(n) ** 2).astype(int)]
    points = around + rng.uniform(0.5, 1.3, (n, 1)) * rng.normal(size=(n, dimensions))
    points = (points / np.linalg.norm(points, axis=1, keepdims=True)).astype(np.float32)
    least = np.quantile(points[:block] @ points.T, 1 - 2 * m / n**2)
    pairs = [np.argwhere(points[at : at + block] @ points[at:].T > least) + at for at in range(0, n, block)]
    return np.concatenate([found[found[:, 0] < found[:, 1]] for found in pairs]).astype(np.int32)


FAMILIES = {
    "random": random,
    "power-law": power_law,
    "delaunay": delaunay,
    "friendships": friendships,
    "small-world": small_world,
    "formula": formula,
    "disks": disks,
    "balls": balls,
    "squares": squares,
    "groups": groups,
    "embeddings": embeddings,
}
