"""A plate, the ways to make one, and its jobs."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _case, _native, _sources, _values
from ._errors import InputError, ResultWarning
from ._kinds import Comparison, Field, Growth, Openings, Tips
from ._options import (
    ComparisonJob,
    Description,
    Growing,
    GrowingRun,
    GrowthJob,
    Overrides,
    StaticJob,
    checked,
    taken,
)
from ._recipe import Recipe, keywords
from ._run import Messages, finish, translated, warn
from ._sources import File, Source

if TYPE_CHECKING:
    from typing_extensions import Unpack

Component = Literal["sigma_xx", "sigma_yy", "sigma_xy", "sigma_1", "u_x", "u_y"]
_STRESSES = ("sigma_x", "sigma_y", "sigma_xy", "pressure")


class Plate:
    """An elastic plate with its cracks, holes, loads and supports. It never changes.

    Parameters
    ----------
    cracks
        A list of cracks. Each is an array of points (x, y), a row (x1, y1, x2, y2), a LineString,
        or a dict with the keys of ``[[crack]]``. Or a whole map: anything that has
        ``__geo_interface__``, or a data frame with columns such as id, x and y.
    sigma_x, sigma_y, sigma_xy
        The stress far away, or on the outline where no edge is given. Those left out are 0. If
        nothing at all loads the plate, sigma_y is 1.
    pressure
        A stress on the faces of all cracks. A positive one opens them.
    friction
        Coulomb's coefficient, from 0 to 2. Without it the faces may overlap.
    young, poisson, plane
        Young's modulus, a stress; Poisson's ratio; and "stress" or "strain". Displacements, pins
        and supports need them.
    toughness, length, law, exponent, paris
        The defaults of `grow`.
    snap
        Ends that miss or overshoot a crack or a boundary by less than this length are mended.
    rectangle, circle, points
        The outline, as under ``[plate]`` in a case file. Without one the plate is infinite.
    holes, edges, forces
        Lists of dicts with the keys of ``[[hole]]``, ``[[edge]]`` and ``[[force]]``. A hole may
        be a Polygon. Forces are per unit thickness, and the angles of arcs are in degrees.
    plate, crack, hole, edge, force, load, material, contact, growth
        The tables of a case file as they are, so that ``Plate(**tomllib.load(file))`` works.
        ``plate`` may be a Polygon, with its holes.
    columns, coordinates
        As in `read`. Geometries are in lengths unless their ``crs`` says otherwise.

    Notes
    -----
    Every job takes the keywords of `replace`, and these:

    tol
        The wanted error, relative to the largest K, the stress or the length grown. It is 1e-6.
    threads
        The number of threads. The result does not depend on it. There is one for each core.
    progress
        Whether a long job shows a bar, as it does on a terminal and in a notebook. Or a function,
        which is called now and then with the part that is done, from 0 to 1.

    `tips`, `field` and `opening` also take ``after``, a length by which the cracks first grow,
    with the ``law``, ``exponent`` and ``all_tips`` of `grow`.
    """

    _recipe: Recipe
    _said: Messages
    _built: _native.Subject | None

    def __init__(self, cracks: Any = None, **description: Unpack[Description]) -> None:
        given = checked("Plate", description, Description)
        if stresses := {key: given.pop(key) for key in _STRESSES if key in given}:
            given["load"] = _case.merged("load", given.get("load"), stresses)
        with translated():
            self._build(Recipe.of(*_case.cracks_of(cracks), given))

    def _build(self, recipe: Recipe, known: Messages | None = None) -> None:
        self._recipe = recipe
        self._built, self._said = recipe.build()
        self._said.issue(known)

    @classmethod
    def _of(cls, recipe: Recipe, known: Messages | None = None) -> Plate:
        plate = cls.__new__(cls)
        with translated():
            plate._build(recipe, known)
        return plate

    def _subject(self, threads: int | None = None) -> _native.Subject:
        """Return the plate of the extension module, which a pickle has lost."""
        if self._built is None:
            self._built, _ = self._recipe.build(threads)
        return self._built

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_built": None}

    def __repr__(self) -> str:
        name = f" of {self._recipe.source.name}" if self._recipe.source else ""
        if self._recipe.growths:
            return f"<enpassant.Plate{name}, grown>"
        count = len(self.ids)
        return f"<enpassant.Plate{name} with {count} crack{'' if count == 1 else 's'}>"

    @property
    def cracks(self) -> list[NDArray[np.float64]]:
        """The points (x, y) of each crack, as given and grown. A curve is given by close points."""
        return [np.array(points) for points in self._subject().cracks()]

    @property
    def ids(self) -> list[str | None]:
        """The id of each crack, where it has one."""
        return self._subject().ids()

    @property
    def notes(self) -> tuple[str, ...]:
        """How the input was read or changed."""
        return self._said.notes

    @property
    def warnings(self) -> tuple[str, ...]:
        """What casts doubt on the input."""
        return self._said.warnings

    def replace(self, **overrides: Unpack[Overrides]) -> Plate:
        """Return the plate with some values replaced, as the command's flags do.

        They are ``sigma_x``, ``sigma_y``, ``sigma_xy``, ``pressure``, ``friction``, ``snap``,
        ``young``, ``poisson`` and ``plane``. Each leaves all others as they are.
        """
        given = keywords(checked("replace", overrides, Overrides))
        if not given:
            return self
        if self._recipe.growths:
            names = " and ".join(given)
            raise InputError(f"a grown plate cannot be changed; give {names} before it grows")
        recipe = dataclasses.replace(self._recipe, keywords=self._recipe.keywords | given)
        return self._of(recipe, self._said)

    def after(self, length: float, **options: Unpack[GrowingRun]) -> Plate:
        """Return the plate once a tip has grown by the arc length ``length``.

        It takes the ``law``, ``exponent`` and ``all_tips`` of `grow`. If it is pickled, it grows
        again when it is next used.
        """
        given = checked("after", options, GrowingRun)
        progress = given.pop("progress", None)
        growth = keywords(given | {"after": length})
        with translated():
            task = self._subject(given.get("threads")).after(growth)
            subject = finish(task, progress)
        grown, said = type(self).__new__(type(self)), Messages.of(task)
        grown._recipe = dataclasses.replace(self._recipe, growths=(*self._recipe.growths, growth))
        grown._built, grown._said = subject, self._said + said
        said.issue()
        return grown

    def _prepared(self, given: dict[str, Any]) -> Plate:
        """Return the plate that a job solves, and take the arguments that lead to it."""
        plate, growing = self.replace(**taken(given, Overrides)), taken(given, Growing)
        if "after" in given:
            return plate.after(given.pop("after"), **growing, **given)
        if any(growing.values()):
            warn("law, exponent and all_tips have no effect without after", ResultWarning)
        return plate

    def tips(self, **options: Unpack[StaticJob]) -> Tips:
        """Return K_I, K_II, T, b and the kink angles at every tip, and the reactions."""
        given = checked("tips", options, StaticJob)
        plate = self._prepared(given)
        return Tips._solve(partial(plate._start, "tips"), given, plate._said)

    def grow(
        self,
        length: float | None = None,
        *,
        at: ArrayLike | None = None,
        toughness: float | None = None,
        paris: float | None = None,
        **options: Unpack[GrowthJob],
    ) -> Growth:
        """Return the true paths of the tips, along which K_II stays 0.

        At Ctrl-C, the ``KeyboardInterrupt`` has the best result so far as its ``result``.

        Parameters
        ----------
        length
            The run ends when one tip has grown by this arc length. A case file may give it.
        at
            The arc lengths of the points that are wanted. The last point is always given.
        toughness
            The critical K_I, in stress·√length. Without it, load factors are relative to the start.
        paris
            C of da/dN = C·K_I^exponent, with which cycles are counted under the law "power".
        law
            "equal": all tips advance alike, the default for a pair. "power": each at a rate
            ∝ K_I^exponent. "critical": those with the largest K_I, the default otherwise.
        exponent
            The exponent of the law "power".
        all_tips
            Whether every tip grows. Otherwise the inner tips of a pair do, or those that ``grow``
            marks on each crack.
        """
        given = checked("grow", options, GrowthJob)
        plate = self.replace(**taken(given, Overrides))
        given |= {"length": length, "toughness": toughness, "paris": paris}
        given["at"] = _values.listed("at", at)
        return Growth._solve(partial(plate._start, "grow"), given, plate._said)

    def field(
        self,
        point: ArrayLike | None = None,
        *,
        points: ArrayLike | None = None,
        grid: Iterable[int] | None = None,
        window: Iterable[float] | None = None,
        component: Component | None = None,
        **options: Unpack[StaticJob],
    ) -> Field:
        """Return the stress, and the displacement if there is a material.

        Parameters
        ----------
        point, points
            Under either name: one point (x, y), or an array of any shape with x and y along its
            last axis. Without points, the field is that of a grid.
        grid
            The numbers of points across and up the window. There are about 40,000 in all.
        window
            (x0, y0, x1, y1), the corners of the grid. It is the plate, or lies around the cracks.
        component
            What the figure shows. It is "sigma_yy".
        """
        given = checked("field", options, StaticJob)
        if point is not None and points is not None:
            raise InputError("give point or points, and not both")
        point = points if point is None else point
        points = None if point is None else _values.points("point", point)
        plate = self._prepared(given)
        given |= {"grid": grid, "window": window, "component": component}
        field = Field._solve(partial(plate._start_field, points), given, plate._said)
        field._set_shape(points, has_grid=points is None or grid is not None or window is not None)
        return field

    def opening(
        self,
        at: ArrayLike | None = None,
        *,
        count: int | None = None,
        crack: int | Iterable[int] | None = None,
        **options: Unpack[StaticJob],
    ) -> Openings:
        """Return the opening and the slip along the cracks. They need a material.

        Parameters
        ----------
        at
            Arc lengths from the start of each crack.
        count
            Or the number of evenly spaced points on each crack, ends included. It is 21.
        crack
            The numbers of the cracks, from 0. They are all.
        """
        given = checked("opening", options, StaticJob)
        places = {"at": _values.listed("at", at), "crack": _values.listed("crack", crack)}
        plate = self._prepared(given)
        given |= places | {"count": count}
        return Openings._solve(partial(plate._start, "opening"), given, plate._said)

    def compare(
        self, *traces: Any, fail_above: float | None = None, **options: Unpack[ComparisonJob]
    ) -> Comparison:
        """Return how far simulated or measured paths lie from the true ones.

        Parameters
        ----------
        traces
            Each is an array of points (x, y), a file, a data frame or a geometry, in the units
            and with the origin of the cracks. A list of such will do too.
        fail_above
            A length. If a trace lies further away than this, `DistanceError` is raised.
        law, exponent, all_tips
            As in `grow`.
        columns, coordinates
            As in `read`, for the traces.
        """
        given = checked("compare", options, ComparisonJob)
        plate = self.replace(**taken(given, Overrides))
        with translated():
            found = _case.traces_of(traces)
        given["fail_above"] = fail_above
        return Comparison._solve(partial(plate._start_comparison, found), given, plate._said)

    def _start(self, job: str, given: dict[str, Any]) -> _native.Task[_native.Report]:
        subject = self._subject(given.get("threads"))
        jobs = {"tips": subject.tips, "grow": subject.grow, "opening": subject.opening}
        return jobs[job](given)

    def _start_field(
        self, points: NDArray[np.float64] | None, given: dict[str, Any]
    ) -> _native.Task[_native.Report]:
        point = None if points is None else points.tobytes()
        return self._subject(given.get("threads")).field(given | {"point": point})

    def _start_comparison(
        self, traces: list[Source | tuple[str, bytes]], given: dict[str, Any]
    ) -> _native.Task[_native.Report]:
        return self._subject(given.get("threads")).compare(traces, given)


def read(path: File, **description: Unpack[Description]) -> Plate:
    """Read a case file, or a crack map: a table, GeoJSON, a shapefile or an SVG drawing.

    Parameters
    ----------
    path
        The file, by its path or open.
    columns
        The names of a table's columns, such as "id,x1,y1,x2,y2,skip".
    coordinates
        "planar" or "lonlat", whatever the file says. Degrees are projected to metres.
    description
        Any keyword of `Plate`. Holes, edges and forces are added to the file's, and a single
        value replaces that one value. So a map stays under sigma_y = 1 unless that is given.
    """
    given = checked("read", description, Description)
    with translated():
        source = _sources.of_file(path)
    return Plate._of(Recipe.of(source, [], given))


def pair(
    gap: float, offset: float, half_length: float | None = None, **overrides: Unpack[Overrides]
) -> Plate:
    """Return an en-passant pair in an infinite plate, under sigma_y = 1 unless that is given.

    With the lengths H = ``gap``, S = ``offset`` and a = ``half_length``, which is 1, crack 0 runs
    from (−2a, 0) to (0, 0), and crack 1 from (H, S) to (H + 2a, S). The other keywords are those
    of `Plate.replace`.
    """
    given = checked("pair", overrides, Overrides)
    shape = {"gap": gap, "offset": offset, "half_length": half_length}
    return Plate._of(Recipe(keywords(given | shape)))
