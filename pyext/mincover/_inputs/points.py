"""Points, of which those within a radius of each other are joined."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _weights
from .._contents import Contents
from .._labels import Labels, as_numpy, is_missing, listed, plain, unmasked
from .._optional import is_from
from .._reading import Reading, extended
from .._scores import Scores
from . import items, near, opening, tables
from .items import Items
from .request import Request

_EARTH_RADIUS = 6371.0088  # the mean, in kilometres
# Coordinates are rounded, so a distance that was meant to be the radius may be past it by a few of their
# last digits: this many. That is allowed for, up to the given part of the radius.
_LAST_DIGITS, _MOST_ROUNDING = 4, 1e-3

# The two ends of each pair, and the straight distance between them. On a sphere, as of directions, that is the chord.
Pairs = tuple[NDArray[np.int32], NDArray[np.float64]]


def read(points: Any, radius: float, labels: Any, request: Request) -> Contents:
    if request.metric not in (None, "euclidean", "haversine", "cosine"):
        raise ValueError(f"metric must be one of euclidean, haversine, cosine, not {request.metric!r}")
    if not isinstance(radius, Real):
        raise TypeError(f"radius must be a number, not {radius!r}")
    if not float(radius) >= 0:
        raise ValueError(f"radius must be 0 or more, not {radius!r}")
    points = unmasked(points)
    found = _as_table(points, labels, request)
    if found is None:
        coordinates, named, columns, reading = _coordinates(points), None, {}, Reading()
        has_index = is_from(points, "pandas", "DataFrame", "Series")
        if labels is None and has_index and not np.array_equal(points.index, np.arange(len(points))):
            labels = points.index
    else:
        coordinates, named, columns, reading = _read_table(found)
        labels = labels if found.request.label is False else None
        unit = " km" * (request.metric == "haversine")
        choices = {"radius": plain(radius), "metric": request.metric or "euclidean"}
        reading = extended(reading, f"Edges within {radius}{unit}", **choices)
    if labels is not None and labels is not False:
        labels = listed(labels)
        named, reading = Labels.checked(len(coordinates), labels), extended(reading, labels=labels)
    reading, named = replace(reading, _nameless=named is None), named or Labels(len(coordinates))
    ends, distances = _edges(coordinates, named, float(radius), request.metric)
    graph = Contents.from_edges(ends, named, "ignore")
    return replace(graph, columns=columns, reading=reading, scores=Scores.of(ends, distances, "lowest"))


def _as_table(points: Any, labels: Any, request: Request) -> Items | None:
    """The points as a table whose columns need choosing, or None if they are just rows of coordinates."""
    is_file = opening.accepts(points)
    if isinstance(points, dict):
        points = tables.frame_of(points)
    points = tables.collected(points)
    # Text is a column's name if there can be such a column, and otherwise the labels, a letter each.
    names = (tables.with_index(points).names or []) if isinstance(labels, str) and tables.is_frame(points) else []
    is_column = type(labels) is int or (isinstance(labels, str) and (is_file or labels in names))
    if isinstance(labels, str) and names and not is_column:
        is_column = len(labels) != len(points)
    request = replace(request, role="points", label=labels if is_column or labels is None else False)
    is_bare = is_from(points, "pandas", "Series") or (
        is_from(points, "pandas", "DataFrame")
        and (tables.table_of(points).names is None or all(dtype.kind in "mM" for dtype in points.dtypes))
    )
    must_choose = is_column or request.coordinates is not None
    found = None if is_bare and not must_choose else items.load(points, request)
    if found is None and must_choose:
        rows = points if isinstance(points, np.ndarray) else np.array(points, object)
        if rows.ndim != 2:
            raise ValueError("to have columns, the points must be rows of one length")
        return Items(tables.Table.of_array(rows), request, Reading())
    return found


def _read_table(found: Items) -> tuple[NDArray[Any], Labels | None, dict[Any, NDArray[Any]], Reading]:
    roles = found.roles(None, nameless=found.request.label is False)
    named = found.checked(found.labels_in(roles.labels, None)) if roles.labels else None
    if named is not None and found.request.header is None and found.request.file:
        found.doubt_total(named)
    coordinates = np.column_stack([_numbers(found, i) for i in roles.coordinates])
    reading = extended(found.reading, *roles.reading._notes, **roles.reading._choices, format=None)
    return coordinates, named, found.other_columns(roles.labels + roles.coordinates), reading


def _numbers(found: Items, column: int) -> NDArray[Any]:
    cells = found.table.column(column)
    if cells.dtype.kind == "f":
        return cells
    try:
        return (np.where(list(map(is_missing, cells)), np.nan, cells) if cells.dtype == object else cells).astype(float)
    except (TypeError, ValueError):
        row = _weights.first_non_number(cells.tolist())
        raise ValueError(
            f"{found.place(row)}coordinates are numbers, but the column {found.table.name(column)!r} "
            f"holds {plain(cells[row])!r:.80}"
        ) from None


def _coordinates(points: Any) -> NDArray[Any]:
    try:
        coordinates = as_numpy(points)
        coordinates = coordinates if coordinates.dtype.kind == "f" else coordinates.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError("points must be rows of numbers, all of one length") from error
    if coordinates.ndim not in (1, 2) or coordinates.shape[1:] == (0,):
        raise ValueError(f"points must have a row of coordinates for each, not the shape {coordinates.shape}")
    return coordinates[:, None] if coordinates.ndim == 1 else coordinates


def _edges(coordinates: NDArray[Any], labels: Labels, radius: float, metric: str | None) -> Pairs:
    if len(bad := np.argwhere(~np.isfinite(coordinates))):
        raise ValueError(f"coordinate {bad[0][1]} of point {labels.at(bad[0][0])!r} is missing or infinite")
    if labels.n == 0:
        return np.empty(0, np.int32), np.empty(0)
    precision = _LAST_DIGITS * float(np.finfo(coordinates.dtype).eps)
    if metric == "haversine":
        coordinates = _on_sphere(coordinates.astype(np.float64), labels)
        radius = 2 * math.sin(min(radius / _EARTH_RADIUS, math.pi) / 2) + 1e-15  # the chord, and its rounding
    coordinates = np.ascontiguousarray(coordinates)

    def rows(which: Any) -> NDArray[np.float64]:
        return coordinates[which].astype(np.float64, copy=False)

    blocks = map(rows, near.blocks(*coordinates.shape))
    if metric == "cosine":
        lengths = np.concatenate([np.hypot.reduce(block, axis=1, keepdims=True, initial=0) for block in blocks])
        if len(bad := np.flatnonzero((lengths == 0) | np.isinf(lengths))):
            raise ValueError(f"point {labels.at(bad[0])!r} has the length {lengths[bad[0], 0]:g}, and so no cosine")
        # 1 - the cosine is half the square of the chord between two directions. Both have their rounding.
        chord = math.sqrt(2 * (radius + _LAST_DIGITS * math.ulp(1)))
        chord = max(chord + min(precision, chord * _MOST_ROUNDING), precision)
        return near.pairs(lambda which: rows(which) / lengths[which], chord, np.zeros(labels.n))
    # Whole numbers have lost nothing, however large they are.
    sizes = np.concatenate([np.where(block == np.trunc(block), 0, abs(block)).sum(axis=1) for block in blocks])
    return near.pairs(rows, radius * (1 + 2**-50), np.minimum(sizes * precision / 2, radius * _MOST_ROUNDING))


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
