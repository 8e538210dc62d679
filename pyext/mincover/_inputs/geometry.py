"""Packed columns, which have a whole point in each cell: WKT, WKB, GeoJSON, shapely's objects, or lists of numbers."""

import json
import re
import struct
from collections.abc import Mapping
from contextlib import suppress
from itertools import filterfalse, islice
from typing import Any

import numpy as np

from .._labels import is_missing
from .._optional import is_from
from . import tables

_SHAPES = r"(?:MULTI\w+|POINT|\w+STRING|\w*POLYGON|\w+CURVE|\w+COLLECTION)\s*Z?M?\s*(?:EMPTY|\(.*\d[\s,]+[-+.\d].*)"
_WKT = re.compile(rf"(?is)(?:SRID=(\d+);\s*)?(?:POINT\s*(Z?M?)\s*\(([^(),]*[\d.]\s+[^(),]+)\)|{_SHAPES})")
# A reference system in PROJJSON, or one of EPSG's usual codes. To tell all the codes would take its database.
_DEGREES = re.compile(r"GeographicCRS|CRS:?84|\b(4326|4979|4269|4258|4283|4167|4490|4617|4674|6318|6668|7844)\W*$")
_PROJECTED = re.compile(r"ProjectedCRS|\b(2\d{3}|3[0-6]\d\d|3857|(2[1-9]|3[0-2])\d{3})\W*$")


def parsed(cell: Any) -> tuple[list[float], int] | None:
    """A geometry's x, y and any z, if it is a point, and its SRID or 0. What is no geometry gives None."""
    cell = getattr(cell, "__geo_interface__", cell)
    with suppress(ValueError, TypeError, LookupError, struct.error):
        if isinstance(cell, Mapping) and cell.keys() <= set("xyzm"):  # as GeoArrow has it
            return [float(cell[axis]) for axis in ("xyz" if "z" in cell else "xy")], 0
        if isinstance(cell, Mapping) and _WKT.fullmatch(f"{cell['type']} EMPTY"):  # GeoJSON has the same types
            return [float(x) for x in cell["coordinates"][:3]] if cell["type"] == "Point" else [], 0
        if isinstance(cell, str) and (text := _WKT.fullmatch(cell.strip())):
            return [float(x) for x in (text[3] or "").split()[: 2 if text[2] in ("M", "m") else 3]], int(text[1] or 0)
        data = bytes.fromhex(re.sub(r"^[\\0]x", "", cell)) if isinstance(cell, str) else bytes(memoryview(cell))
        order = {0: ">", 1: "<"}[data[0] if len(data) > 20 else -1]  # a point takes 21 bytes
        code, srid = struct.unpack_from(order + "II", data, 1)
        # EWKB has flags for Z, M and an SRID in the top bits, and ISO counts Z and M in thousands.
        (axes, shape), has_srid = divmod(code & 0x1FFFFFFF, 1000), code >> 29 & 1
        numbers = struct.unpack_from(order + "dd" + "d" * (code >> 31 | axes % 2), data, 5 + 4 * has_srid)
        if axes < 4 and 1 <= shape <= 17:
            return list(numbers) if shape == 1 and numbers[0] == numbers[0] else [], srid * has_srid  # NaN is empty
    return None


def kind_of(cells: Any, system: str | None = None) -> str | None:
    """The kind of a packed column, as internal/read/table/points.go names them. One with a `system` is geometry."""
    top = list(islice(filterfalse(is_missing, cells), 20))
    if system is None and top and all(isinstance(cell, list | tuple | np.ndarray) for cell in top):
        # Lists of integers that differ in length are ids or the like, but those of floats are faulty points.
        numbers = (float, np.floating) if len(set(map(len, top))) > 1 else (float, int, np.number)
        return "lists" if {isinstance(x, numbers) for x in max(top, key=len) if x is not None} == {True} else None
    found = [geometry for geometry in map(parsed, top) if geometry is not None]
    if not found and system is None:
        return None
    system = system or str(found and found[0][1])
    kind = "projected" if _PROJECTED.search(system) else "degrees" if _DEGREES.search(system) else "points"
    return kind if all(point for point, _ in found) else "shapes"


def framed(data: Any, stored: Any) -> tuple[Any, dict[Any, str]]:
    """The data, with GeoJSON or a lone packed column as a frame; and the systems of its geometries, the main one first.

    `stored` may have an Arrow schema that tells of those.
    """
    if isinstance(data, Mapping) and str(data.get("type")) == "FeatureCollection":
        features = data.get("features")
        if not isinstance(features, list) or not all(isinstance(feature, Mapping) for feature in features):
            raise ValueError("the features of GeoJSON must be a list of objects")
        frame = tables.frame_of([feature.get("properties") or {} for feature in features])
        if "id" not in frame and all("id" in feature for feature in features):
            frame["id"] = [feature["id"] for feature in features]
        frame["geometry"] = [feature.get("geometry") for feature in features]
        return frame, {"geometry": str(data.get("crs") or "CRS84")}
    is_list = isinstance(data, list | tuple) and data and not isinstance(data[0], list | tuple | np.ndarray | Mapping)
    is_array = len(getattr(data, "shape", ())) == 1 or is_from(data, "pyarrow", "Array", "ChunkedArray")
    if (is_list or is_array) and kind_of(cells := tables.as_column(data)):
        name = getattr(data, "name", None) or "points"
        data = tables.frame_of({name: data if is_from(data, "pandas") else cells.tolist()})
    metadata = getattr(getattr(stored, "schema", None), "metadata", None) if is_from(stored, "pyarrow") else None
    geo = json.loads((metadata or {}).get(b"geo", "{}"))  # of GeoParquet
    systems = {name: str(column.get("crs", "CRS84") or "") for name, column in geo.get("columns", {}).items()}
    main = geo.get("primary_column") or getattr(data, "active_geometry_name", None)
    return data, systems if main is None else {main: ""} | systems
