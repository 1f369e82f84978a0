"""How cracks grow in an isotropic, linear elastic plate, with an error bar.

Make a `Plate` from arrays or geometries, or with `read`, `example` or `pair`. Its methods are the
jobs of the ``enpassant`` command, and their results hold NumPy arrays:

>>> import enpassant as ep
>>> ep.Plate(cracks=[[(-1, 0), (1, 0)]], sigma_y=1).tips().k_i.round(5)
array([1.77245, 1.77245])

Any consistent units serve, and nothing is converted. Tension is positive, and the angles of
results are in radians.
"""

from typing import TYPE_CHECKING

from ._errors import DistanceError, InputError, Note, ResultWarning, SolveError, ToleranceWarning
from ._native import VERSION

if TYPE_CHECKING:
    from ._examples import example, example_text, examples
    from ._figure import Figure
    from ._kinds import Comparison, Field, Growth, Openings, Paths, Sweep, Tips
    from ._paper import path, sweep
    from ._plate import Plate, pair, read
    from ._result import Result
else:

    def __getattr__(name: str) -> object:
        """Import the rest on first use, so that the command starts without loading NumPy."""
        if name in __all__:
            from . import _examples, _figure, _kinds, _paper, _plate

            for module in (_examples, _figure, _kinds, _paper, _plate):
                if name in vars(module):
                    return globals().setdefault(name, vars(module)[name])
        raise AttributeError(f"module 'enpassant' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__version__ = VERSION
__all__ = [
    "Comparison",
    "DistanceError",
    "Field",
    "Figure",
    "Growth",
    "InputError",
    "Note",
    "Openings",
    "Paths",
    "Plate",
    "Result",
    "ResultWarning",
    "SolveError",
    "Sweep",
    "Tips",
    "ToleranceWarning",
    "example",
    "example_text",
    "examples",
    "pair",
    "path",
    "read",
    "sweep",
]
