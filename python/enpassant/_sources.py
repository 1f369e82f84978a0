"""Files, tables and geometries as the bytes that the command's readers take.

So an object in memory is read by the same rules as the file that it could be saved to.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import IO, Any

from . import _native
from ._errors import InputError
from ._values import plain

File = str | os.PathLike[str] | IO[str] | IO[bytes]

GEOMETRIES = "geometries"
"""What messages and titles call cracks that were given as geometries."""


@dataclass(frozen=True)
class Source:
    """A file in memory, with those beside it that belong to it."""

    name: str | os.PathLike[str]
    content: bytes
    dbf: bytes | None = None
    prj: bytes | None = None
    lost_dbf: str | None = None
    is_geometry: bool = False
    """Whether it is GeoJSON that was made here, and so not in degrees unless it says so."""


def of_file(file: Any, name: str = "stream") -> Source:
    """Load a path, or an open file, which is called ``name`` unless it has one."""
    if isinstance(file, str | os.PathLike):
        return Source(**_native.load(file))
    if not hasattr(file, "read"):
        raise InputError(f"{file!r:.60} is no path and no open file")
    content, own_name = file.read(), getattr(file, "name", None)
    content = content.encode(errors="replace") if isinstance(content, str) else bytes(content)
    return Source(own_name if isinstance(own_name, str) else name, content)


def of_object(given: Any, name: str | None = None) -> Source | None:
    """Return the source of a file, of geometries or of a data frame with named columns."""
    if (geometry := geometry_of(given)) is not None:
        # A collection that is a mere dict was loaded from a file, and follows the standard.
        is_file = geometry is given and geometry["type"] == "FeatureCollection"
        crs = _crs_member(getattr(given, "crs", None)) or geometry.get("crs")
        features = geometry.get("features", [geometry])
        return Source(name or GEOMETRIES, _geojson(features, crs), is_geometry=not is_file)
    if hasattr(given, "to_csv") and any(isinstance(c, str) for c in getattr(given, "columns", ())):
        has_ids = any(level is not None for level in given.index.names)
        return Source(name or "table", given.to_csv(index=has_ids, na_rep="NaN").encode())
    if isinstance(given, str | os.PathLike) or hasattr(given, "read"):
        return of_file(given, name or "stream")
    return None


def of_geometries(geometries: Iterable[Mapping[str, Any] | None], crs: Any) -> Source:
    """Return the source of several geometries, which are in the system ``crs`` if that is given."""
    return Source(GEOMETRIES, _geojson(geometries, _crs_member(crs)), is_geometry=True)


def geometry_of(given: Any) -> Mapping[str, Any] | None:
    """Return the GeoJSON of an object that has ``__geo_interface__``, or that is GeoJSON."""
    geometry = getattr(given, "__geo_interface__", given)
    return geometry if isinstance(geometry, Mapping) and "type" in geometry else None


def _geojson(items: Iterable[Mapping[str, Any] | None], crs: Any) -> bytes:
    """Write one feature to a line, so that the line of a message tells which one it means."""
    features = ",\n".join(json.dumps(_feature(item)) for item in items)
    return (
        f'{{"type":"FeatureCollection","crs":{json.dumps(crs)},"features":[{features}]}}'.encode()
    )


def _feature(item: Mapping[str, Any] | None) -> Any:
    """Keep the geometry, and whatever could be an id."""
    if item is None or item.get("type") != "Feature":
        return {"type": "Feature", "geometry": plain(item)}
    properties = {key: _id(value) for key, value in (item.get("properties") or {}).items()}
    kept = {"geometry": item.get("geometry"), "id": _id(item.get("id")), "properties": properties}
    return plain({"type": "Feature", **kept})


def _id(value: Any) -> Any:
    value = value.item() if getattr(value, "shape", None) == () else value
    return value if isinstance(value, str | int | float) and value == value else None


def _crs_member(crs: Any) -> dict[str, Any] | None:
    """Return the ``crs`` of GeoJSON for a coordinate system of pyproj, or for the name of one."""
    if not crs:
        return None
    name = str(crs)
    if hasattr(crs, "to_wkt"):
        # A code alone does not tell every system of degrees from one of lengths.
        code = crs.to_epsg()
        if code == 4326:
            name = "urn:ogc:def:crs:OGC:1.3:CRS84"
        else:
            name = f"urn:ogc:def:crs:EPSG::{code}" if code and crs.is_projected else crs.to_wkt()
    return {"type": "name", "properties": {"name": name}}
