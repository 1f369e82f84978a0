"""The columns and the JSON of a result as NumPy arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Records = np.recarray[Any, Any]


@dataclass(frozen=True)
class Keyed:
    """The values of a result, by where their keys stand in the JSON."""

    own: dict[str, Array]
    """One value for each record."""
    inner: dict[str, Array]
    """One value for each point of each record."""
    beside: dict[str, Any]
    """What stands beside the list of records."""
    counts: list[int]
    """The number of points of each record, if records have points."""


def of_cells(cells: Sequence[Any]) -> Array:
    """Return a column of the extension module, in which doubles come as their bytes."""
    return np.frombuffer(cells) if isinstance(cells, bytearray) else of_values(cells)


def of_values(values: Sequence[Any]) -> Array:
    """Return the values that one key has in a list of records. A missing number is NaN."""
    present = next((value for value in values if value is not None), None)
    if isinstance(present, dict):
        return records([value or {} for value in values])
    if isinstance(present, list):
        nested = np.empty(len(values), dtype=object)
        for at, value in enumerate(values):
            nested[at] = records(value)
        return nested
    if None not in values:
        return np.array(values)
    return np.array(values, dtype=object if isinstance(present, str) else float)


def by_key(rows: Sequence[Mapping[str, Any]]) -> dict[str, Array]:
    """Return an array for each key that any of the ``rows`` has."""
    keys = dict.fromkeys(key for row in rows for key in row)
    return {key: of_values([row.get(key) for row in rows]) for key in keys}


def reactions(rows: Sequence[Mapping[str, Any]]) -> Records:
    """Return reactions as a record array, which has the forces as fields even if it is empty."""
    return joined(by_key(rows) or {"f_x": np.empty(0), "f_y": np.empty(0)}, len(rows))


def records(rows: Sequence[Mapping[str, Any]]) -> Records:
    """Return ``rows`` as a record array."""
    return joined(by_key(rows), len(rows))


def joined(arrays: Mapping[str, Array], length: int) -> Records:
    """Return arrays of one ``length`` as a record array."""
    table = np.recarray(length, dtype=[(key, array.dtype) for key, array in arrays.items()])
    for key, array in arrays.items():
        table[key] = array
    return table
