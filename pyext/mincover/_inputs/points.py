"""Points, of which those within a radius of each other are joined."""

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._labels import Labels
from .._optional import is_from, require
from . import stored, tables

_EARTH_RADIUS = 6371.0088  # the mean, in kilometres
_ROUNDING = 1 + 2**-50  # the tree compares squares, which could lose a pair at just the radius
_SAMPLE = 1000  # the points whose neighbours are counted to foresee the memory
_BYTES_A_PAIR = 64
_PAIRS_AT_ONCE = 2_000_000  # between two chances to hear Ctrl-C


def read(points: Any, radius: float, labels: Iterable[Any] | None, metric: str) -> Contents:
    if metric not in ("euclidean", "haversine"):
        raise ValueError(f"metric must be one of euclidean, haversine, not {metric!r}")
    if not isinstance(radius, Real):
        raise TypeError(f"radius must be a number, not {radius!r}")
    if not float(radius) >= 0:
        raise ValueError(f"radius must be 0 or more, not {radius!r}")
    if labels is None and is_from(points, "pandas", "DataFrame", "Series"):
        labels = points.index
    coordinates = _coordinates(_latitude_first(points) if metric == "haversine" else points)
    named = Labels(len(coordinates)) if labels is None else Labels.checked(len(coordinates), labels)
    if len(bad := np.argwhere(~np.isfinite(coordinates))):
        raise ValueError(f"coordinate {bad[0][1]} of point {named.at(bad[0][0])!r} is missing or infinite")
    if metric == "haversine" and named.n > 0:
        coordinates = _on_sphere(coordinates, named)
        radius = 2 * math.sin(min(radius / _EARTH_RADIUS, math.pi) / 2) + 1e-15  # the chord, and its rounding
    return Contents.from_edges(_pairs(coordinates, float(radius) * _ROUNDING), named, "ignore")


def _latitude_first(points: Any) -> Any:
    """A table whose columns are named longitude and latitude, in that order, with the two swapped."""
    if not tables.is_frame(points):
        return points
    table = tables.table_of(tables.collected(points))
    names = [str(name).lower() for name in table.names or ()]
    swapped = len(names) == 2 and (names[0].startswith(("lon", "lng")) or names[1].startswith("lat"))
    return table.cells()[:, ::-1] if swapped else points


def _coordinates(points: Any) -> NDArray[np.float64]:
    try:
        coordinates = np.ma.filled(points.astype(float), np.nan) if np.ma.is_masked(points) else np.array(points, float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"points must be rows of numbers, all of one length: {error}") from None
    if coordinates.ndim not in (1, 2) or coordinates.shape[1:] == (0,):
        raise ValueError(f"points must have a row of coordinates for each, not the shape {coordinates.shape}")
    return coordinates[:, None] if coordinates.ndim == 1 else coordinates


def _on_sphere(degrees: NDArray[np.float64], labels: Labels) -> NDArray[np.float64]:
    if degrees.shape[1] != 2:
        raise ValueError(f"haversine takes two columns, latitude and longitude, not {degrees.shape[1]}")
    for column, (name, most) in enumerate((("latitude", 90), ("longitude", 360))):
        if len(bad := np.flatnonzero(abs(degrees[:, column]) > most)):
            raise ValueError(
                f"the {name} of point {labels.at(bad[0])!r} is {degrees[bad[0], column]}, past {most} degrees; "
                "the columns are latitude, then longitude"
            )
    latitude, longitude = np.radians(degrees).T
    across = np.cos(latitude)
    return np.column_stack([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)])


def _pairs(coordinates: NDArray[np.float64], radius: float) -> NDArray[np.int32]:
    """The two ends of each pair, found for one compact block of points after another."""
    n = len(coordinates)
    if n == 0:
        return np.empty(0, np.int32)
    make_tree = require("scipy.spatial", "from_points").cKDTree
    tree = make_tree(coordinates, balanced_tree=False)
    sample = coordinates[tree.indices[:: max(n // _SAMPLE, 1)]]
    neighbours = tree.query_ball_point(sample, radius, return_length=True).mean()
    pairs = int(n * neighbours / 2)
    stored.check_memory(f"joining about {pairs:,} pairs of points within this radius", _BYTES_A_PAIR * pairs)
    ends, step = [], max(int(_PAIRS_AT_ONCE / (neighbours + coordinates.shape[1] ** 2)), 1)
    for first in range(0, n, step):
        block = tree.indices[first : first + step]
        near = make_tree(coordinates[block]).sparse_distance_matrix(tree, radius, output_type="ndarray")
        tails, heads = block[near["i"]], near["j"]
        ends.append(np.column_stack([tails, heads])[tails < heads].astype(np.int32).ravel())
    return np.concatenate(ends)
