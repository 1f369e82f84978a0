"""The result of each job, with the meaning and the unit of its keys."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays
from ._arrays import Array, Keyed, Records
from ._errors import DistanceError
from ._result import Located, Result
from ._run import EXCEEDED

Floats = NDArray[np.float64]
Counts = NDArray[np.intp]
Words = NDArray[np.str_]


class Tips(Located):
    """The field near each tip, in that tip's frame: x straight ahead, and y to its left.

    Attributes
    ----------
    crack, end, id
        The number of the tip's crack, "start" or "end", and the crack's id if cracks have ids.
    x, y
        Its position, a length.
    k_i, k_ii, error
        The stress intensity factors and their absolute error, in stress·√length. A positive K_II
        turns the tip to its right.
    t, t_error
        The T-stress and its absolute error.
    b_i, b_ii
        The coefficients of √r, in stress/√length.
    kink, kink_hoop, kink_energy
        The angle at which the tip would start, in radians to its left: by local symmetry, by the
        largest hoop stress and by the largest energy release. They are NaN for a closed tip.
    k_kink
        K_I just after ``kink``. With contact, this ranks the tips.
    reactions
        A record for each support: ``edge`` or ``hole``, and ``f_x``, ``f_y`` and ``error``, the
        force on the plate per unit thickness.
    zones
        With contact, a record for each stretch of a crack: ``crack``, the arc lengths ``from`` and
        ``to``, and ``state``.
    """

    _LIST, _IS_FLAT = "tips", False

    tips: Records
    crack: Counts
    end: Words
    id: Array
    x: Floats
    y: Floats
    k_i: Floats
    k_ii: Floats
    t: Floats
    b_i: Floats
    b_ii: Floats
    error: Floats
    t_error: Floats
    kink: Floats
    kink_hoop: Floats
    kink_energy: Floats
    k_kink: Floats
    reactions: Records
    zones: Records

    def _complete(self, keyed: Keyed, rows: list[dict[str, Any]]) -> None:
        if len(keyed.beside["reactions"]) == 0:
            keyed.beside["reactions"] = _arrays.reactions([])


class Growth(Located):
    """The path of each tip that may grow.

    ``growth[0]`` is the first path, so ``growth[0].x`` are its points. ``growth.x`` holds those of
    all paths, one after another.

    Attributes
    ----------
    crack, end, id
        For each path, the tip that it leaves.
    stop
        For each path, why it ends.
    error
        For each path, the error of its last point, a length.
    joined
        For each path, a record of the ``x`` and ``y`` where it met something, or else NaN.
    points
        For each path, its points as a record array.
    s, x, y
        For each point, the arc length grown and the position.
    theta
        For each point, the tip's direction, in radians from the +x axis.
    k_i, k_ii
        For each point, in stress·√length under the load as given.
    load_factor
        For each point, the multiple of the load at which growth goes on.
    cycles
        For each point, the cycles so far, if ``paris`` was given.
    reactions
        For each point, a row with the records of `Tips`, under the load as given. So
        ``reactions.f_y[:, 1]`` is the force of the second support. The columns of the CSV, such
        as ``edge_1_f_y``, give the same.
    broke
        Whether the plate came apart.
    """

    _LIST, _IS_FLAT = "tips", False

    tips: Records
    crack: Counts
    end: Words
    id: Array
    stop: Words
    error: Floats
    joined: Records
    points: Array
    s: Floats
    x: Floats
    y: Floats
    theta: Floats
    k_i: Floats
    k_ii: Floats
    load_factor: Floats
    cycles: Floats
    reactions: Records
    broke: bool

    def _complete(self, keyed: Keyed, rows: list[dict[str, Any]]) -> None:
        nowhere = {"x": None, "y": None}
        keyed.own["joined"] = _arrays.records([row.get("joined", nowhere) for row in rows])
        each = [point["reactions"] for row in rows for point in row["points"]]
        forces = _arrays.reactions([force for of_point in each for force in of_point])
        keyed.inner["reactions"] = forces.reshape(len(each), len(each[0]) if each else 0)


class Field(Result):
    """The stress and the displacement at points. They are NaN on a crack and outside the plate.

    Attributes
    ----------
    x, y
        The position, a length. Single points come first, and then the grid from its bottom row up.
    sigma_xx, sigma_yy, sigma_xy, error
        The stress, and its absolute error.
    u_x, u_y
        The displacement, a length. It is NaN without a material.
    shape
        The shape of the points as they were asked for. For a grid it is (ny, nx), so that
        ``field.sigma_yy.reshape(field.shape)`` is an image.
    """

    _LIST, _FORMATS, _IS_BULKY = "points", (*Result._FORMATS, "vtk"), True

    points: Records
    x: Floats
    y: Floats
    sigma_xx: Floats
    sigma_yy: Floats
    sigma_xy: Floats
    u_x: Floats
    u_y: Floats
    error: Floats
    _point_shape: tuple[int, ...] | None = None
    _has_grid = False

    def _set_shape(self, points: Floats | None, has_grid: bool) -> None:
        self._point_shape, self._has_grid = None if points is None else points.shape[:-1], has_grid

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the points as they were asked for."""
        if self._point_shape is not None:
            return (len(self),) if self._has_grid else self._point_shape
        across = int(np.count_nonzero(self.y == self.y[0]))
        return len(self) // across, across


class Openings(Located):
    """The displacement of a crack's left face less that of its right one, looking to its end.

    Attributes
    ----------
    crack, id
        The number of the crack, and its id if cracks have ids.
    s, x, y
        The arc length from the start that the input gave, and the position. A point on a kink or
        a junction comes twice, once for each side.
    opening, slip, error
        The jump across and along the crack, and its absolute error, all lengths.
    state, contact_pressure
        With contact: "open", "slip" or "stick", and the stress with which the faces press.
    """

    _LIST = "points"

    points: Records
    crack: Counts
    id: Array
    s: Floats
    x: Floats
    y: Floats
    opening: Floats
    slip: Floats
    error: Floats
    state: Array
    contact_pressure: Floats


class Comparison(Result):
    """How far each trace lies from the true path.

    Attributes
    ----------
    file, trace
        The name of the trace, and what tells it from the others of its file if there are several.
    crack, end, id
        The tip that it leaves.
    max_distance, rms_distance
        The largest and the root-mean-square distance of its points from the grown crack, lengths.
    length, relative_distance
        The length grown, and ``max_distance`` over that.
    error
        The error of the true path, a length.
    """

    _LIST = "traces"

    traces: Records
    file: Words
    trace: Array
    crack: Counts
    end: Words
    id: Array
    max_distance: Floats
    rms_distance: Floats
    length: Floats
    relative_distance: Floats
    error: Floats

    def _fail(self, code: int, message: str) -> None:
        if code == EXCEEDED:
            error = DistanceError(message)
            error.result = self
            raise error
        super()._fail(code, message)


class Paths(Result):
    """The path y = αx + βx^(3/2) + γx² of a pair's inner tip, by each method.

    Attributes
    ----------
    method
        For each path, its method.
    alpha, beta, gamma
        For each path, its constants, in 1, 1/√length and 1/length. They are NaN with no answer.
    deviation, error
        For each path, its distance from the true one, and the error of that one, both lengths.
    points
        For each path, its points as a record array.
    x, y
        The points of all paths, one after another. ``paths[0].x`` are those of the first.
    """

    _LIST, _IS_FLAT = "paths", False

    paths: Records
    method: Words
    alpha: Floats
    beta: Floats
    gamma: Floats
    deviation: Floats
    error: Floats
    points: Array
    x: Floats
    y: Floats


class Sweep(Result):
    """The constants of `Paths` at each point of a sweep.

    Attributes
    ----------
    gap, offset, sigma_x, method
        The pair, in lengths, its load, and the method.
    alpha, beta, gamma
        The constants, in 1, 1/√length and 1/length. They are NaN where the method has no answer.
    """

    _LIST = "rows"

    rows: Records
    gap: Floats
    offset: Floats
    sigma_x: Floats
    method: Words
    alpha: Floats
    beta: Floats
    gamma: Floats
