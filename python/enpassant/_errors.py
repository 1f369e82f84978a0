"""The exceptions and the warnings of the package."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._kinds import Comparison


class InputError(ValueError):
    """The input poses no problem that can be solved. The message names the cause."""

    __module__ = "enpassant"


class SolveError(RuntimeError):
    """The input is sound, but double precision cannot resolve it, so there is no result."""

    __module__ = "enpassant"


class DistanceError(AssertionError):
    """A trace lies further from the true path than ``fail_above`` allows."""

    __module__ = "enpassant"
    result: Comparison
    """The comparison that failed."""


class ResultWarning(UserWarning):
    """Something casts doubt on the input or on the result."""

    __module__ = "enpassant"


class ToleranceWarning(ResultWarning):
    """The tolerance was not reached. The result is the best that was found, with its error."""

    __module__ = "enpassant"


class Note(UserWarning):
    """How the input was read or changed, where there was a choice."""

    __module__ = "enpassant"
