"""Waiting for a job of the extension module, and passing on what it says."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from ._errors import InputError, Note, ResultWarning, SolveError
from ._native import Failed
from ._progress import Bar, is_watched
from ._wording import reworded

if TYPE_CHECKING:
    from types import FrameType

    from ._native import Task

T = TypeVar("T")
Progress = bool | Callable[[float], object] | None

# The command's exit codes.
EXCEEDED, BAD_INPUT, UNRESOLVED = 1, 2, 3
_SPELL = 0.05
"""The seconds between two looks at the progress and at Ctrl-C."""


@dataclass(frozen=True)
class Messages:
    """The notes and the warnings of a job."""

    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, task: Task[T]) -> Messages:
        """Return what ``task`` has said so far."""
        return cls(*(tuple(map(reworded, said)) for said in task.messages()))

    def __add__(self, later: Messages) -> Messages:
        return Messages(self.notes + later.notes, self.warnings + later.warnings)

    def issue(self, known: Messages | None = None) -> None:
        """Issue all that are not ``known`` already as Python warnings."""
        old = known.notes + known.warnings if known else ()
        for category, said in ((Note, self.notes), (ResultWarning, self.warnings)):
            for message in said:
                if message not in old:
                    warn(message, category)


def warn(message: str, category: type[Warning]) -> None:
    """Issue a warning from the nearest line that is not this package's."""
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


@contextmanager
def translated() -> Iterator[None]:
    """Raise a failure of the extension module as the exception of its kind."""
    try:
        yield
    except Failed as failure:
        code, message = failure.args
        raise (InputError if code == BAD_INPUT else SolveError)(reworded(message)) from None


def finish(task: Task[T], progress: Progress = None) -> T:
    """Wait for the result of ``task``. Any exception meanwhile, such as Ctrl-C, cancels it."""
    bar = Bar()
    shows_bar = is_watched() if progress is None else progress is True
    try:
        while not task.wait(_SPELL):
            doing, done = task.progress()
            if callable(progress):
                progress(done or 0.0)
            elif shows_bar:
                bar.show(doing, done)
    except BaseException:
        task.cancel()
        raise
    finally:
        bar.clear()
    try:
        return task.result()
    except Failed as failure:
        # What was said before an error often explains it.
        code, message = failure.args
        said = Messages.of(task)
        raise Failed(code, "\n  note: ".join((message, *said.warnings, *said.notes))) from None
