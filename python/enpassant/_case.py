"""The arguments of a plate as the keys of a case file."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

from . import _sources
from ._errors import InputError
from ._sources import Source, geometry_of
from ._values import plain, points

_SINGLE_KEYS: dict[str, tuple[str, ...]] = {
    "plate": ("rectangle", "circle", "points"),
    "material": ("toughness",),
    "growth": ("length", "law", "exponent", "paris"),
}
"""The keys that may be given without their table."""


def cracks_of(given: Any) -> tuple[Source | None, list[Any]]:
    """Return the cracks either as a map, or as tables of the key ``crack``."""
    if given is None:
        return None, []
    if (source := _sources.of_object(given)) is not None:
        return source, []
    if isinstance(given, Mapping):
        return None, [_crack(0, given)]
    if not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        raise InputError(f"cracks must be a list of cracks, but is {given!r:.60}")
    # Iterating over a data frame would give the names of its columns.
    items = list(given.to_numpy() if hasattr(given, "to_numpy") else given)
    geometries = [geometry_of(item) for item in items]
    if any(geometries) and all(
        g or item is None for g, item in zip(geometries, items, strict=True)
    ):
        return _sources.of_geometries(geometries, getattr(given, "crs", None)), []
    is_row = len(items) == 4 and all(isinstance(item, Real) for item in items)
    if is_row or (items and all(_is_point(item) for item in items)):
        items = [items]
    return None, [_crack(number, item) for number, item in enumerate(items)]


def _is_point(item: Any) -> bool:
    if isinstance(item, Mapping) or geometry_of(item):
        return False
    if isinstance(item, complex):
        return True
    return hasattr(item, "__len__") and _is_row(row := plain(item)) and len(row) == 2


def _is_row(values: Any) -> bool:
    return isinstance(values, list) and not any(isinstance(value, list) for value in values)


def _crack(number: int, item: Any) -> dict[str, Any]:
    is_table = isinstance(item, Mapping) and not geometry_of(item)
    table: dict[str, Any] = dict(item) if is_table else {"points": item}
    if geometry := geometry_of(table.get("points")):
        if geometry["type"] != "LineString":
            kind = geometry["type"]
            raise InputError(f"crack {number} is a {kind}; here a geometry must be a LineString")
        table["points"] = [point[:2] for point in geometry["coordinates"]]
    table = {key: plain(value) for key, value in table.items()}
    # A longer row could as well hold heights or an id.
    row: Any = table.get("points")
    if _is_row(row) and len(row) == 4:
        table["points"] = [row[:2], row[2:]]
    return table


def _rings(name: str, given: Any) -> list[dict[str, Any]]:
    """Return a table as it is, or one for the outside of a polygon and for each of its holes."""
    geometry = geometry_of(given)
    if geometry is None:
        return [plain(given)]
    if geometry["type"] != "Polygon" or not geometry["coordinates"]:
        raise InputError(f"{name} must be a dict or one Polygon that is not empty")
    return [{"points": plain([p[:2] for p in ring[:-1]])} for ring in geometry["coordinates"]]


def _tables(parts: dict[str, Any], key: str) -> list[Any]:
    """Take the list that is given under ``key`` or under its plural. One table may stand alone."""
    tables = []
    for name in (key, key + "s"):
        given = parts.pop(name, [])
        is_one = isinstance(given, Mapping) or not isinstance(given, Iterable)
        tables += [given] if is_one else list(given)
    return tables


def merged(name: str, table: Any, more: Mapping[str, Any]) -> Any:
    """Return the table ``name`` with the values of ``more`` in it."""
    if table is not None and not isinstance(table, Mapping):
        raise InputError(f"{name} must be a dict, but is {table!r:.60}")
    return {**(table or {}), **more} if more else table


def keys_of(parts: dict[str, Any], cracks: list[Any]) -> dict[str, Any]:
    """Return the keys of a case file for the arguments ``parts``, with ``cracks`` in front."""
    parts = dict(parts)
    outline, *holes = _rings("plate", parts.pop("plate", None))
    for hole in _tables(parts, "hole"):
        wall, *islands = _rings("a hole", hole)
        if islands:
            raise InputError("a hole is a Polygon with a hole of its own")
        holes.append(wall)
    parts["plate"] = outline
    for table, names in _SINGLE_KEYS.items():
        values = {name: parts.pop(name) for name in names if name in parts}
        parts[table] = merged(table, parts.get(table), values)
    more = enumerate(_tables(parts, "crack"), len(cracks))
    keys = {"hole": holes, "edge": _tables(parts, "edge"), "force": _tables(parts, "force")}
    keys = plain(keys | parts) | {"crack": cracks + [_crack(number, item) for number, item in more]}
    return {key: value for key, value in keys.items() if value is not None and value != []}


def traces_of(given: Iterable[Any], first: int = 0) -> list[Source | tuple[str, bytes]]:
    """Return each trace as a file, or as a name and the bytes of its points."""
    found: list[Source | tuple[str, bytes]] = []
    for trace in given:
        name = f"trace {first + len(found)}"
        if (source := _sources.of_object(trace, name)) is not None:
            found.append(source)
        elif _holds_traces(trace):
            found += traces_of(trace, first + len(found))
        else:
            array = points(name, trace)
            if array.ndim != 2 or len(array) < 2:
                raise InputError(f"{name} must have the shape (n, 2), with at least two points")
            found.append((name, array.tobytes()))
    if not found:
        raise InputError("no trace was given")
    return found


def _holds_traces(given: Any) -> bool:
    """Return whether this is a list of traces, and not one of points."""
    if not isinstance(given, list | tuple):
        return getattr(given, "ndim", 0) == 3
    if not given or isinstance(first := given[0], int | float | complex):
        return False
    is_array = isinstance(first, list | tuple) or hasattr(first, "dtype")
    return not is_array or not _is_row(plain(first))
