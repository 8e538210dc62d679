"""Finding the pairs of points within a radius, by a k-d tree or by matrix products.

A tree rules out most pairs unseen where a few axes are enough to tell that they are far apart. Elsewhere it measures
nearly all, and products do that many times faster, as |a - b|² = |a|² + |b|² - 2ab. That difference loses digits, so
products only propose pairs, which are then measured. Both ways go in blocks, between which Ctrl-C is heard.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._optional import require
from . import stored

_SAMPLE = 1000  # the points by which the memory and the work are foreseen
_BYTES_A_PAIR = 64
_PAIRS_AT_ONCE = 2_000_000
_NUMBERS_AT_ONCE = 50_000  # which stay in the cache
_PANEL, _STRIP = 4096, 256  # the points on the two sides of a product
_LEAF = 16  # the points in one of the tree's
_FEW_AXES, _MANY_AXES = 4, 7  # those by which a tree is judged, and the fewest in which products may win
_SMALL_SHARE = 0.003  # of all pairs: measuring so many takes about as long as the products

# Some of the points, in float64. They are made when needed, so that products take no copy of them all.
Rows = Callable[[Any], NDArray[np.float64]]
Found = Iterator[tuple[NDArray[Any], NDArray[Any], NDArray[np.float64]]]  # tails, heads and their distances


def blocks(count: int, width: int) -> list[slice]:
    step = max(_NUMBERS_AT_ONCE // width, 1)
    return [slice(first, first + step) for first in range(0, count, step)]


def pairs(rows: Rows, radius: float, rounding: NDArray[np.float64]) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
    """The ends and the distance of each pair within the radius, which grows by the `rounding` of both its points."""
    ends, lengths = [np.empty(0, np.int32)], [np.empty(0)]
    for tails, heads, distances in _search(rows, len(rounding), radius + 2 * rounding.max()):
        kept, past = tails < heads, np.flatnonzero(distances > radius)
        kept[past] &= distances[past] <= radius + rounding[tails[past]] + rounding[heads[past]]
        ends.append(np.column_stack([tails, heads])[kept].astype(np.int32).ravel())
        lengths.append(distances[kept])
    return np.concatenate(ends), np.concatenate(lengths)


def _search(rows: Rows, n: int, radius: float) -> Found:
    """Take the way that is faster, to judge by the distances within a sample."""
    spatial = require("scipy.spatial", "from_points")
    sample = rows(np.random.default_rng(0).choice(n, min(n // _LEAF, _SAMPLE), replace=False))
    if len(sample) > _LEAF and sample.shape[1] >= _MANY_AXES:
        centre, distances = np.median(sample, axis=0), spatial.distance.pdist(sample)
        extent = max(abs(rows(block) - centre).max() for block in blocks(n, len(centre)))
        # A tree looks about as far as the radius and the size of a leaf make it, along the axes that it splits.
        widest = spatial.distance.pdist(sample[:, np.argsort(np.ptp(sample, axis=0))[-_FEW_AXES:]])
        in_range = 1e-100 < extent < 1e100  # and so are the squares
        if in_range and np.mean(2 * widest <= radius + np.quantile(distances, _LEAF / n)) > _SMALL_SHARE:
            _check_memory(n, (n - 1) * np.mean(distances <= radius))
            size = np.quantile(np.linalg.norm(sample - centre, axis=1), 0.95)
            for kind in np.finfo(np.float32), np.finfo(np.float64):
                # Pairs that products cannot tell from those within the radius are measured in vain.
                blur = 2 * np.sqrt(len(centre) * (float(kind.eps) * size**2 + float(kind.tiny) * extent**2))
                if np.mean((radius < distances) & (distances <= np.hypot(radius, blur))) < _SMALL_SHARE:
                    return _by_products(rows, n, radius, centre, extent, kind)
    return _by_tree(spatial.cKDTree, rows(slice(n)), radius)


def _check_memory(n: int, neighbours: float) -> None:
    count = int(n * neighbours / 2)
    stored.check_memory(f"joining about {count:,} pairs of points within this radius", _BYTES_A_PAIR * count)


def _by_tree(make_tree: Any, coordinates: NDArray[np.float64], radius: float) -> Found:
    n, tree = len(coordinates), make_tree(coordinates, balanced_tree=False)
    sample = coordinates[tree.indices[:: max(n // _SAMPLE, 1)]]
    neighbours = tree.query_ball_point(sample, radius, return_length=True).mean()
    _check_memory(n, neighbours)
    step = max(int(_PAIRS_AT_ONCE / (neighbours + coordinates.shape[1] ** 2)), 1)
    for first in range(0, n, step):
        block = tree.indices[first : first + step]
        near = make_tree(coordinates[block]).sparse_distance_matrix(tree, radius, output_type="ndarray")
        yield block[near["i"]], near["j"], near["v"]


def _by_products(rows: Rows, n: int, radius: float, centre: NDArray[Any], extent: float, kind: Any) -> Found:
    # However a product is added up, it errs by less than this part of |a|² + |b|² + r², and by what underflows.
    error = (len(centre) + 8) * float(kind.eps)
    slack = min(radius / extent, 2 * len(centre)) ** 2 * (0.25 + error) + len(centre) * float(kind.tiny)

    def lifted(first: int, order: int) -> NDArray[Any]:
        """With h = |a|²/2 - r²/4, less the error, (a, -h, 1) times (b, 1, -h) is negative only past the radius."""
        points = (rows(slice(first, first + _STRIP)) - centre) / extent
        last = [slack - (0.5 - error) * np.einsum("ij,ij->i", points, points), np.ones(len(points))]
        return np.concatenate([points, np.column_stack(last[::order])], axis=1, dtype=kind.dtype)

    for top in range(0, n, _PANEL):
        panel = np.concatenate([lifted(first, 1) for first in range(top, min(top + _PANEL, n), _STRIP)])
        for first in range(top, n, _STRIP):
            earlier = panel[: first + _STRIP - top]
            heads, tails = np.divmod(np.flatnonzero(lifted(first, -1) @ earlier.T >= 0), len(earlier))
            yield from _measured(rows, tails + top, heads + first, len(centre), radius)


def _measured(rows: Rows, tails: NDArray[Any], heads: NDArray[Any], width: int, radius: float) -> Found:
    """The squares are added up in four lanes, as the tree does it, so that the two ways agree to the last bit."""
    tails, heads, whole = tails[tails < heads], heads[tails < heads], width - width % 4
    for part in blocks(len(tails), width):
        squares = np.square(rows(tails[part]) - rows(heads[part]))
        lanes = np.einsum("ijk->ki", squares[:, :whole].reshape(len(squares), -1, 4))
        total = sum([*lanes, *squares.T[whole:]], np.zeros(len(squares)))
        within = total <= radius * radius
        yield tails[part][within], heads[part][within], np.sqrt(total[within])
