"""The case files, maps and traces that come with the package."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._errors import InputError
from ._options import Description, checked
from ._plate import Plate
from ._recipe import Recipe
from ._sources import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack


def examples() -> dict[str, str]:
    """Return the name of each bundled file, with what it is."""
    return {name: summary for name, _, summary, _ in _native.examples()}


def example(name: str, **description: Unpack[Description]) -> Plate:
    """Return the plate of a bundled case file or map. The keywords are those of `read`."""
    return Plate._of(Recipe.of(_source(name), [], checked("example", description, Description)))


def example_text(name: str) -> str:
    """Return a bundled file itself. That of a published problem cites its source."""
    return _source(name).content.decode()


def _source(wanted: str) -> Source:
    for name, file_name, _, text in _native.examples():
        if wanted in (name, file_name):
            return Source(file_name, text.encode())
    raise InputError(f"there is no example {wanted!r}; the names are {', '.join(examples())}")
