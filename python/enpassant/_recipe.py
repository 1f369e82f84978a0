"""All that is needed to make a plate again, on any machine."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

from . import _case, _native
from ._options import Parts, taken
from ._run import Messages, finish
from ._sources import Source
from ._values import plain


@dataclass(frozen=True)
class Recipe:
    """A file, the keys of a case file, or both. With neither it is a pair."""

    keywords: dict[str, Any]
    """The values that the command has as flags."""
    source: Source | None = None
    keys: str | None = None
    """The keys of a case file, as JSON."""
    growths: tuple[dict[str, Any], ...] = ()
    """The options of each growth that the plate has had since."""

    @classmethod
    def of(cls, source: Source | None, cracks: list[Any], description: dict[str, Any]) -> Recipe:
        """Return the recipe of a file or of ``cracks``, with the arguments of a plate."""
        keys = _case.keys_of(taken(description, Parts), cracks)
        text = json.dumps(keys) if keys or source is None else None
        return cls(keywords(description), source, text)

    def build(self, threads: int | None = None) -> tuple[_native.Subject, Messages]:
        """Make the plate, and return it with what was said on the way."""
        given = self.keywords | {"threads": threads}
        if self.source is None and self.keys is None:
            task = _native.pair(given)
        else:
            task = _native.plate(self.source, self.keys, given)
        subject, said = finish(task), Messages.of(task)
        for growth in self.growths:
            task = subject.after(growth | {"threads": threads})
            subject, said = finish(task), said + Messages.of(task)
        return subject, said


def keywords(given: dict[str, Any]) -> dict[str, Any]:
    """Return arguments in the form that the extension module takes."""
    values: dict[str, Any] = plain(given)
    if isinstance(values.get("columns"), list):
        values["columns"] = ",".join(map(str, values["columns"]))
    return values
