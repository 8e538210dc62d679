"""Points, of which those within a radius of each other are joined."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._contents import Contents
from .._labels import Labels, as_numpy, listed, plain, unmasked
from .._optional import is_from
from .._reading import Reading, extended, joined
from .._scores import Scores
from . import geometry, items, near, opening, tables
from .items import Items
from .request import Request

_EARTH_RADIUS = 6371.0088  # the mean, in kilometres
# Coordinates are rounded, so a distance that was meant to be the radius may be past it by a few of their
# last digits: this many. That is allowed for, up to the given part of the radius.
_LAST_DIGITS, _MOST_ROUNDING = 4, 1e-3

# The two ends of each pair, and the straight distance between them. On a sphere, as of directions, that is the chord.
Pairs = tuple[NDArray[np.int32], NDArray[np.float64]]


def read(points: Any, radius: float, labels: Any, request: Request) -> Contents:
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
        choices = {"radius": plain(radius), "metric": request.metric or "euclidean"}
        reading = extended(reading, ("radius", radius, request.metric), **choices)
    if labels is not None and labels is not False:
        labels = listed(labels)
        named, reading = Labels.checked(len(coordinates), labels), extended(reading, labels=labels)
    reading, named = replace(reading, _nameless=named is None), named or Labels(len(coordinates))
    ends, distances = _edges(coordinates, named, float(radius), request.metric)
    graph = Contents.from_edges(ends, named, "ignore")
    return replace(graph, columns=columns, reading=reading, scores=Scores.of(ends, distances, "lowest"))


def _as_table(points: Any, labels: Any, request: Request) -> Items | None:
    """The points as a table whose columns need choosing, or None if they are just rows of coordinates."""
    if isinstance(points, dict) and "features" not in points:
        points = tables.frame_of(points)
    is_column = type(labels) is int or isinstance(labels, str)
    request = replace(request, role="points", label=labels if is_column or labels is None else False)
    found = items.load(points, request)
    # Text is the labels, a letter each, if it can be no column's name.
    if isinstance(labels, str) and not opening.accepts(points):
        names = found and found.table.names
        is_column = bool(found and names and (labels in names or len(labels) != found.table.height))
        request = request if is_column else replace(request, label=False)
        found = found and replace(found, request=request)
    if found is None and (is_column or request.coordinates is not None):
        rows = points if isinstance(points, np.ndarray) else np.array(points, object)
        if rows.ndim != 2:
            raise ValueError("to have columns, the points must be rows of one length")
        return Items(tables.Table.of_array(rows), request, Reading())
    is_bare = is_from(points, "pandas", "Series")
    if is_from(points, "pandas", "DataFrame"):  # under cosine an id may stand before the numbers
        is_bare = tables.table_of(points).names is None or all(dtype.kind in "mM" for dtype in points.dtypes)
        is_bare &= request.metric != "cosine" or points.dtypes.nunique() == 1
    needs_choosing = not is_bare or is_column or request.coordinates is not None
    return found if found and (needs_choosing or _packed_columns(found)) else None


def _packed_columns(found: Items) -> dict[int, str]:
    """The kinds of the columns that have a whole point or shape in each cell. A main geometry hides any other."""
    table, kinds = found.table, {}
    for i in range(table.width - table.levels):
        if (top := table.column(i, 1)).dtype.kind in "OSU" or top.ndim > 1 or table.name(i) in found.systems:
            crs: Any = getattr(table.native(i, 1), "crs", None)  # of geopandas
            kinds[i] = geometry.kind_of(table.column(i), crs.to_json() if crs else found.systems.get(table.name(i)))
    main = list(found.systems)[: found.request.coordinates is None]
    return {i: kind for i, kind in kinds.items() if kind and (kind == "lists" or main in ([], [table.name(i)]))}


def _read_table(found: Items) -> tuple[NDArray[Any], Labels | None, dict[Any, NDArray[Any]], Reading]:
    packed = _packed_columns(found)
    roles = found.roles(None, found.request.label is False, packed)
    named = found.checked(found.labels_in(roles.labels, None)) if roles.labels else None
    if named is not None and found.request.header is None and found.request.file:
        found.doubt_total(named)
    if len(roles.coordinates) == 1 and (kind := packed.get(roles.coordinates[0])) and found.table.height:
        coordinates = _unpacked(found, roles.coordinates[0], kind)
    else:
        coordinates = np.column_stack([_numbers(found, i) for i in roles.coordinates])
    reading = extended(joined(found.reading, roles.reading), format=None)
    return coordinates, named, found.other_columns(roles.labels + roles.coordinates), reading


def _unpacked(found: Items, column: int, kind: str) -> NDArray[Any]:
    cells, on_sphere = found.table.native(column, None), found.request.metric == "haversine"
    rows = list(tables.as_column(cells.to_wkb() if hasattr(cells, "to_wkb") else cells))
    srids = [0] * len(rows)
    if kind != "lists":
        for row, cell in enumerate(rows):
            point, srids[row] = geometry.parsed(cell) or ([], 0)
            rows[row] = point[1::-1] if on_sphere else point[: 2 if kind == "degrees" else 3]  # a height is no angle
    for row, point in enumerate(rows):
        size = len(point) if isinstance(point, list | tuple | np.ndarray) else 0
        if not size or size != len(rows[0]) or srids[row] != srids[0]:
            where = f"{found.place(row)}row {row} of the column {found.table.name(column)!r}"
            fault = "differs from the first in its dimensions or SRID" if size else "is no point"
            remedy = "drop such rows, or give each a point like the others, such as a shape's centroid"
            raise ValueError(f"{where}, {plain(found.table.column(column)[row])!r:.60}, {fault}; {remedy}")
    return _coordinates(rows)


def _numbers(found: Items, column: int) -> NDArray[Any]:
    cells, fault = found.table.column(column), f"coordinates are numbers, but the column {found.table.name(column)!r}"
    return cells if cells.dtype.kind == "f" else tables.as_floats(cells, lambda row: found.place(row) + fault)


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
        return np.asarray(coordinates[which], np.float64)

    blocks = map(rows, near.blocks(*coordinates.shape))
    if metric == "cosine":
        lengths = np.concatenate([np.hypot.reduce(block, axis=1, keepdims=True, initial=0) for block in blocks])
        if len(lost := np.flatnonzero((lengths == 0) | np.isinf(lengths))):
            raise ValueError(f"point {labels.at(lost[0])!r} has the length {lengths[lost[0], 0]:g}, and so no cosine")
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
