"""What the results of all jobs share."""

from __future__ import annotations

import base64
import html
import json
import operator
import os
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, ClassVar, Literal, overload

from . import _arrays, _native
from ._arrays import Array, Keyed, Records
from ._errors import InputError, ToleranceWarning
from ._figure import Figure, is_png
from ._recipe import keywords
from ._run import UNRESOLVED, Messages, finish, translated, warn
from ._wording import reworded

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Self

Format = Literal["table", "json", "csv", "geojson", "vtk"]
Start = Callable[[dict[str, Any]], "_native.Task[_native.Report]"]

_PATIENCE = 2.0
"""The seconds for which a job that was interrupted may go on, to deliver what it has."""
_LONGEST_REPR = 60
"""The most lines of a table that are shown unasked."""


class Result:
    """The result of a job.

    Each key of the command's JSON is a NumPy array, as ``result.k_i`` or ``result["k_i"]``, with
    NaN for null. ``result[0]`` is the first record, and a slice or a mask gives a record array.
    ``print(result)`` gives the command's table, and a notebook shows that with the figure.
    """

    title: str
    """The plate and its load in a few words."""
    converged: bool
    """Whether the tolerance was reached."""
    notes: tuple[str, ...]
    """How the input was read or changed, from the plate on."""
    warnings: tuple[str, ...]
    """What casts doubt on the input or on the result, from the plate on."""

    _LIST: ClassVar[str]
    """The key of the list of records in the JSON."""
    _FORMATS: ClassVar[tuple[str, ...]] = ("table", "json", "csv")
    _IS_FLAT: ClassVar[bool] = True
    """Whether the columns of the CSV hold all that the JSON does."""
    _IS_BULKY: ClassVar[bool] = False
    """Whether a pickle leaves out the texts and the figure, which are then solved for again."""

    _report: _native.Report | None
    _restart: Callable[[], _native.Task[_native.Report]] | None
    _threads: int | None
    _texts: dict[str, str]

    @classmethod
    def _solve(cls, start: Start, options: dict[str, Any], before: Messages) -> Self:
        """Run a job on a plate about which ``before`` was said."""
        progress = options.pop("progress", None)
        given = keywords(options)
        result = cls.__new__(cls)
        result._threads, result._texts = given.get("threads"), {}
        result._restart = partial(start, given) if cls._IS_BULKY else None
        with translated():
            task = start(given)
            try:
                report = finish(task, progress)
            except KeyboardInterrupt as interrupt:
                if best := _best_so_far(task):
                    result._hold(best, before + Messages.of(task))
                vars(interrupt)["result"] = result if best else None
                raise
        result._hold(report, before + Messages.of(task))
        Messages.of(task).issue()
        if failure := report.failure():
            result._fail(failure[0], reworded(failure[1]))
        return result

    def _hold(self, report: _native.Report, said: Messages) -> None:
        self._report, self.title, self.converged = report, report.title(), report.converged()
        self.notes, self.warnings = said.notes, said.warnings

    def _fail(self, code: int, message: str) -> None:
        """Answer a result with which the command would exit with ``code``."""
        if code == UNRESOLVED:
            self.warnings += (message,)
            warn(message, ToleranceWarning)

    def _solved(self) -> _native.Report:
        if self._report is None:
            assert self._restart is not None, "a pickle holds all that cannot be solved again"
            self._report = finish(self._restart())
        return self._report

    def _text(self, form: str) -> str:
        if form in self._texts:
            return self._texts[form]
        with translated():
            text = finish(self._solved().text(form, {"threads": self._threads}))
        if form == "svg":
            self._texts[form] = text
        return text

    def __getstate__(self) -> dict[str, Any]:
        forms = () if self._IS_BULKY else (*self._FORMATS, "svg")
        state = {key: value for key, value in vars(self).items() if key != "_by_key"}
        texts = self._texts | {form: self._text(form) for form in forms}
        return state | {"_report": None, "_texts": texts, "_columns": self._columns}

    @cached_property
    def _columns(self) -> dict[str, Array]:
        """The columns of the CSV."""
        return {name: _arrays.of_cells(cells) for name, cells in self._solved().columns()}

    @cached_property
    def _by_key(self) -> Keyed:
        if self._IS_FLAT:
            return Keyed(self._columns, {}, {}, [])
        beside = self.to_dict()
        rows = beside.pop(self._LIST)
        own = _arrays.by_key(rows) or {key: cells[:0] for key, cells in self._columns.items()}
        # The CSV has a row for each point, and one for a record that has none.
        counts = [len(row["points"]) for row in rows if "points" in row]
        is_point = [count > 0 for count in counts for _ in range(max(count, 1))]
        known = {*own, *beside, "joined_x", "joined_y"}
        inner = {
            k: cells[is_point] for k, cells in self._columns.items() if counts and k not in known
        }
        for key, value in beside.items():
            beside[key] = _arrays.records(value) if isinstance(value, list) else value
        keyed = Keyed(own, inner, beside, counts)
        self._complete(keyed, rows)
        return keyed

    def _complete(self, keyed: Keyed, rows: list[dict[str, Any]]) -> None:
        """Add the arrays that are particular to one kind of result, whose records are ``rows``."""

    def keys(self) -> list[str]:
        """Return the names of the arrays."""
        keyed = self._by_key
        return [*keyed.own, *keyed.inner, *keyed.beside]

    def _array(self, key: str) -> Any:
        keyed = self._by_key
        if key == self._LIST:
            return _arrays.joined(keyed.own, len(self))
        for group in (keyed.own, keyed.inner, keyed.beside):
            if key in group:
                return group[key]
        raise KeyError(f"this result has no {key!r}; its keys are {', '.join(self.keys())}")

    if not TYPE_CHECKING:

        def __getattr__(self, key: str) -> Any:
            if key.startswith("_"):
                raise AttributeError(key)
            try:
                return self._array(key)
            except KeyError as error:
                raise AttributeError(*error.args) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.keys()]

    def __contains__(self, key: object) -> bool:
        return key in self.keys()

    def __len__(self) -> int:
        return len(next(iter(self._by_key.own.values()), ()))

    @overload
    def __getitem__(self, key: str) -> Array: ...
    @overload
    def __getitem__(self, key: int) -> SimpleNamespace: ...
    @overload
    def __getitem__(self, key: slice | Array) -> Records: ...
    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            return self._array(key)
        if isinstance(key, slice | list) or getattr(key, "ndim", 0) > 0:
            return self._array(self._LIST)[key]
        keyed, at = self._by_key, range(len(self))[operator.index(key)]
        start, stop = sum(keyed.counts[:at]), sum(keyed.counts[: at + 1])
        own = {name: values[at] for name, values in keyed.own.items()}
        inner = {name: values[start:stop] for name, values in keyed.inner.items()}
        return SimpleNamespace(**own, **inner)

    def __iter__(self) -> Iterator[SimpleNamespace]:
        return (self[at] for at in range(len(self)))

    def to_dict(self) -> dict[str, Any]:
        """Return the command's JSON."""
        whole: dict[str, Any] = json.loads(self._text("json"))
        return whole

    def to_pandas(self) -> pd.DataFrame:
        """Return the command's CSV as a data frame. This alone needs pandas."""
        import pandas as pd

        return pd.DataFrame(self._columns)

    def to_text(self, format: Format = "table") -> str:
        """Return what the command prints in this format."""
        if format not in self._FORMATS:
            formats = ", ".join(self._FORMATS)
            raise InputError(f"format is {format!r}, but for this result must be one of {formats}")
        return self._text(format)

    def write(self, path: str | os.PathLike[str], format: Format | None = None) -> None:
        """Write the result to a file, in the format of its ending. A table ends in .txt."""
        ending: Any = Path(path).suffix.lower().removeprefix(".")
        text = self.to_text(format or ("table" if ending == "txt" else ending))
        Path(path).write_bytes(text.encode())

    def plot(self, path: str | os.PathLike[str] | None = None) -> Figure:
        """Return the command's figure, and write it to a .svg or .png file if one is given."""
        if path is not None:
            is_png(path)
        figure = Figure(self._text("svg"))
        if path is not None:
            figure.save(path)
        return figure

    def __str__(self) -> str:
        return reworded(self._text("table")).rstrip()

    def __repr__(self) -> str:
        if self._IS_FLAT and len(self) > _LONGEST_REPR:
            return f"{self.title}\n\n{len(self)} rows of {', '.join(self.keys())}"
        lines = str(self).splitlines()
        more = ["… and more, which print() gives"] if len(lines) > _LONGEST_REPR else []
        return "\n".join(lines[:_LONGEST_REPR] + more)

    def _repr_html_(self) -> str:
        # As an image, the figure cannot share the ids of its parts with another on the page.
        image = base64.b64encode(self.plot().svg.encode()).decode()
        table, title = html.escape(repr(self)), html.escape(self.title)
        return f'<pre>{table}</pre><img alt="{title}" src="data:image/svg+xml;base64,{image}">'


class Located(Result):
    """A result that a GIS can show."""

    _FORMATS = (*Result._FORMATS, "geojson", "vtk")

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The command's GeoJSON, in the frame of the map."""
        features: dict[str, Any] = json.loads(self._text("geojson"))
        return features


def _best_so_far(task: _native.Task[_native.Report]) -> _native.Report | None:
    """Return what a job that was cancelled delivers, if it does so soon."""
    try:
        return task.result() if task.wait(_PATIENCE) else None
    except _native.Failed:
        return None
