"""The methods of Ghelichi and Kamrin (arXiv:1409.0601) for an en-passant pair."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._errors import InputError
from ._kinds import Paths, Sweep
from ._options import Running, checked
from ._run import Messages
from ._values import listed, plain

if TYPE_CHECKING:
    from typing_extensions import Unpack

Range = float | tuple[float, float, int] | str | ArrayLike

_EVEN = 1e-9
"""Values are evenly spaced if they are so to this part of their range."""


def path(
    gap: float,
    offset: float,
    half_length: float | None = None,
    *,
    sigma_x: float | None = None,
    sigma_y: float | None = None,
    length: float | None = None,
    method: str | Iterable[str] | None = None,
    **options: Unpack[Running],
) -> Paths:
    """Return the path of a pair's inner tip, by the paper's methods and in truth.

    Parameters
    ----------
    gap, offset, half_length
        The lengths H, S and a of `pair`.
    sigma_x, sigma_y
        The stress far away. They are 0 and 1, and sigma_y must open the cracks.
    length
        The length along x by which each inner tip advances. It is a tenth of ``half_length``.
    method
        Any of "I", "II", "III", "III-matched", "III-asymptotic" and "reference", the true path.
        They are I, II, III and reference.
    tol, threads, progress
        As in the jobs of a `Plate`.
    """
    given = checked("path", options, Running)
    given |= {"gap": gap, "offset": offset, "half_length": half_length, "length": length}
    given |= {"sigma_x": sigma_x, "sigma_y": sigma_y, "method": _methods(method)}
    return Paths._solve(_native.path, given, Messages())


def sweep(
    gap: Range,
    offset: Range,
    half_length: float | None = None,
    *,
    sigma_x: Range | None = None,
    sigma_y: float | None = None,
    length: float | None = None,
    method: str | Iterable[str] | None = None,
    **options: Unpack[Running],
) -> Sweep:
    """Return the constants of `path` over ranges of one or two of gap, offset and sigma_x.

    A range is a tuple (from, to, count) with both ends included, the command's "from:to:count",
    or a list or an array of evenly spaced values. The default method is "II".
    """
    given = checked("sweep", options, Running)
    ranges = {"gap": gap, "offset": offset, "sigma_x": sigma_x}
    given |= {name: _range(name, value) for name, value in ranges.items() if value is not None}
    given |= {"half_length": half_length, "sigma_y": sigma_y, "length": length}
    return Sweep._solve(_native.sweep, given | {"method": _methods(method)}, Messages())


def _methods(given: str | Iterable[str] | None) -> list[Any] | None:
    return given.split(",") if isinstance(given, str) else listed("method", given)


def _range(name: str, given: Range) -> str:
    """Return a number or a range as the command takes it."""
    values = plain(given)
    if not isinstance(values, list):
        return str(values)
    if isinstance(given, tuple):
        return ":".join(map(str, values))
    if values and all(isinstance(value, int | float) for value in values):
        first, last = values[0], values[-1]
        misfit = np.abs(np.linspace(first, last, len(values)) - values).max()
        if misfit <= _EVEN * abs(last - first):
            return f"{first}:{last}:{len(values)}"
    raise InputError(f"{name} must be a number, a tuple (from, to, count), or evenly spaced values")
