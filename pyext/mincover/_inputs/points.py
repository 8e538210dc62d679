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
from .._optional import is_from, load
from .._reading import Reading, extended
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
Kinds = dict[int, str]  # of the packed columns, by position


def read(points: Any, radius: float, labels: Any, request: Request) -> Contents:
    if request.metric not in (None, "euclidean", "haversine", "cosine"):
        raise ValueError(f"metric must be one of euclidean, haversine, cosine, not {request.metric!r}")
    if not isinstance(radius, Real):
        raise TypeError(f"radius must be a number, not {radius!r}")
    if not float(radius) >= 0:
        raise ValueError(f"radius must be 0 or more, not {radius!r}")
    points = unmasked(points)
    found, packed = _as_table(points, labels, request)
    if found is None:
        coordinates, named, columns, reading = _coordinates(points), None, {}, Reading()
        has_index = is_from(points, "pandas", "DataFrame", "Series")
        if labels is None and has_index and not np.array_equal(points.index, np.arange(len(points))):
            labels = points.index
    else:
        coordinates, named, columns, reading = _read_table(found, packed)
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


def _as_table(points: Any, labels: Any, request: Request) -> tuple[Items | None, Kinds]:
    """The points as a table, or None if they are just rows of coordinates; and the kinds of its packed columns."""
    is_file = opening.accepts(points)
    points, systems, main = geometry.framed(points, points.schema if is_from(points, "pyarrow", "Table") else None)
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
    if is_bare and points.ndim == 2 and request.metric == "cosine":  # an id may stand before the numbers
        is_bare = points.dtypes.nunique() == 1
    found, systems, main = _load(points, request) if is_file else (items.load(points, request), systems, main)
    packed = {} if found is None else _packed_columns(found, systems, main)
    if found is None and must_choose:
        rows = points if isinstance(points, np.ndarray) else np.array(points, object)
        if rows.ndim != 2:
            raise ValueError("to have columns, the points must be rows of one length")
        found = Items(tables.Table.of_array(rows), request, Reading())
    return None if is_bare and not must_choose and not packed else found, packed


def _load(file: Any, request: Request) -> tuple[Items, dict[Any, str], Any]:
    """As `items.load`, with what the file declares of its geometry."""
    with opening.opened(file, request) as found:
        if not found.foreign:
            return Items(items._from_library(found), found.request, found.reading), {}, None
        data = found.load()
        with found.explained():
            # A table that pandas has written comes as a frame, which has lost the schema.
            stored = load("pyarrow.parquet").ParquetDataset(found.path) if found.foreign == "parquet" else data
            data, systems, main = geometry.framed(data, getattr(stored, "schema", None))
            reading = extended(None, f"The format {found.foreign}", format=found.foreign)
            return Items(items._loaded(data), found.request, reading), systems, main


def _packed_columns(found: Items, systems: dict[Any, str], main: Any) -> Kinds:
    """The kinds of the columns that have a whole point or shape in each cell. A main geometry hides any other."""
    table, kinds = found.table, {}
    for i in range(table.width - table.indexed):
        if (top := table.column(i, 1)).dtype.kind in "OSU" or top.ndim > 1 or table.name(i) in systems:
            crs: Any = getattr(table.native(i, 1), "crs", False)  # of geopandas, where None is an unknown one
            system = systems.get(table.name(i)) if crs is False else crs.to_json() if crs else ""
            kinds[i] = geometry.kind_of(table.column(i), system)
    has_main = found.request.coordinates is None and main in map(table.name, kinds)
    return {i: kind for i, kind in kinds.items() if kind and (not has_main or kind == "lists" or table.name(i) == main)}


def _read_table(found: Items, packed: Kinds) -> tuple[NDArray[Any], Labels | None, dict[Any, NDArray[Any]], Reading]:
    table, nameless = found.table, found.request.label is False
    if packed and table.height == 0:
        return np.empty((0, 2)), None, found.other_columns(packed), found.reading
    # The rules see a packed column as its kind, after a NUL. If they choose none, they go by the cells as they are.
    marks = {i: np.broadcast_to("\0" + kind, table.height) for i, kind in packed.items()}
    marked = replace(table, texts=lambda i: marks[i] if i in marks else table.spelled(i)) if marks else table
    roles = replace(found, table=marked).roles(None, nameless)
    roles = roles if roles.coordinates else found.roles(None, nameless)
    named = found.checked(found.labels_in(roles.labels, None)) if roles.labels else None
    if named is not None and found.request.header is None and found.request.file:
        found.doubt_total(named)
    if len(roles.coordinates) == 1 and (kind := packed.get(roles.coordinates[0])):
        coordinates = _unpacked(found, roles.coordinates[0], kind)
    else:
        coordinates = np.column_stack([_numbers(found, i) for i in roles.coordinates])
    reading = extended(found.reading, *roles.reading._notes, **roles.reading._choices, format=None)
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
