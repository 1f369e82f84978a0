"""The user's numbers, arrays and tables as the plain values that JSON has."""

import math
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError


def plain(value: Any) -> Any:
    """Return ``value`` as dicts, lists, strings and numbers.

    A complex number becomes the point [x, y]. JSON has no NaN and no infinity, so those become
    text, which is then refused by the name of its key.
    """
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else str(value)
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, complex):
        return plain([value.real, value.imag])
    # A quantity has a unit, which must not be dropped in silence.
    if hasattr(value, "units") and hasattr(value, "magnitude"):
        raise InputError(f"{value!r:.60} has a unit; give plain numbers, in consistent units")
    if hasattr(value, "__array__"):
        # A masked value becomes None, and so cannot pass for a number.
        array = np.asanyarray(value)
        return plain(array.tolist()) if array.dtype != np.longdouble else plain(array.astype(float))
    if isinstance(value, SupportsFloat):
        return plain(float(value))
    if isinstance(value, Iterable) and not isinstance(value, bytes | set | frozenset):
        return [plain(item) for item in value]
    raise InputError(f"{value!r:.60} is no number, text, list or dict")


def listed(name: str, value: Any) -> list[Any] | None:
    """Return one value, or several, as a list. An empty one would be taken as left out."""
    items = plain(value)
    if items == []:
        raise InputError(f"{name} is empty")
    return items if items is None or isinstance(items, list) else [items]


def points(name: str, value: Any) -> NDArray[np.float64]:
    """Return finite points, with x and y along the last axis. Complex numbers are x + iy."""
    wanted = f"{name} must be points, as an array whose last axis holds x and y"
    try:
        array = np.asanyarray(value)
        if np.iscomplexobj(array):
            array = np.ma.stack([array.real, array.imag], axis=-1)
        found: NDArray[np.float64] = np.ma.filled(array.astype(float), np.nan)
    except (TypeError, ValueError) as cause:
        raise InputError(f"{wanted}: {cause}") from None
    if found.shape[-1:] != (2,) or found.size == 0:
        raise InputError(f"{wanted}, but has the shape {found.shape}")
    if not np.isfinite(found).all():
        raise InputError(f"{name} has a coordinate that is not finite")
    return found
