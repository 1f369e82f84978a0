"""The figure of a result."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from . import _native
from ._errors import InputError


@dataclass(frozen=True)
class Figure:
    """A figure as the command draws it. A notebook shows it."""

    svg: str = field(repr=False)
    """The figure as an SVG document."""

    def png(self) -> bytes:
        """Return the figure as a PNG file."""
        return _native.png(self.svg)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the figure to a file whose name ends in .svg or .png."""
        Path(path).write_bytes(self.png() if is_png(path) else self.svg.encode())

    def _repr_svg_(self) -> str:
        return self.svg


def is_png(path: str | os.PathLike[str]) -> bool:
    """Return whether a file of this name holds PNG and not SVG, and refuse any other name."""
    ending = Path(path).suffix.lower()
    if ending not in (".svg", ".png"):
        raise InputError(f"{os.fspath(path)}: the name must end in .svg or .png")
    return ending == ".png"
