"""The keyword arguments that several functions share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._run import Progress

Law = Literal["equal", "power", "critical"]
Coordinates = Literal["planar", "lonlat"]
Table = Mapping[str, Any]


class Overrides(TypedDict, total=False):
    """Single values of a plate, which the command has as flags."""

    sigma_x: float | None
    sigma_y: float | None
    sigma_xy: float | None
    pressure: float | None
    friction: float | None
    snap: float | None
    young: float | None
    poisson: float | None
    plane: Literal["stress", "strain"] | None


class Parts(TypedDict, total=False):
    """The tables of a case file. Each list has its name there, and also its plural."""

    plate: Any
    rectangle: Iterable[float] | None
    circle: Table | None
    points: Any
    crack: Iterable[Any] | None
    hole: Iterable[Any] | None
    holes: Iterable[Any] | None
    edge: Iterable[Table] | None
    edges: Iterable[Table] | None
    force: Iterable[Table] | None
    forces: Iterable[Table] | None
    load: Table | None
    material: Table | None
    contact: Table | None
    growth: Table | None
    toughness: float | None
    length: float | None
    law: Law | None
    exponent: float | None
    paris: float | None


class Reading(TypedDict, total=False):
    """How a map or a trace is read."""

    columns: str | Iterable[str] | None
    coordinates: Coordinates | None


class Description(Overrides, Parts, Reading, total=False):
    """All that describes a plate."""


class Running(TypedDict, total=False):
    """How a job is run."""

    tol: float | None
    threads: int | None
    progress: Progress


class Growing(TypedDict, total=False):
    """Which tips grow, and how fast."""

    law: Law | None
    exponent: float | None
    all_tips: bool


class GrowingRun(Growing, Running, total=False):
    """The options of a growth that gives a plate."""


class GrowthJob(GrowingRun, Overrides, total=False):
    """The options of a job that grows the cracks."""


class ComparisonJob(GrowthJob, Reading, total=False):
    """The options of a job that reads traces too."""


class StaticJob(GrowthJob, total=False):
    """The options of a job that may come after a growth."""

    after: float | None


def checked(function: str, given: Mapping[str, object], allowed: type) -> dict[str, Any]:
    """Return the arguments that are not None, and refuse one that ``allowed`` does not have."""
    for name in given:
        if name not in allowed.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
    return {name: value for name, value in given.items() if value is not None}


def taken(given: dict[str, Any], group: type) -> dict[str, Any]:
    """Remove the arguments of ``group`` from those ``given``, and return them."""
    return {name: given.pop(name) for name in group.__annotations__ if name in given}
