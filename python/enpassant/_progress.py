"""A line on standard error that shows how far a long job has come."""

import sys
import time

_WIDTH = 30
_DELAY = 1.0
"""A job that ends within this many seconds shows nothing."""


def is_watched() -> bool:
    """Return whether standard error is a terminal or the cell of a notebook."""
    return sys.stderr is not None and (
        sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")
    )


class Bar:
    """A bar if the part that is done is known, and otherwise a clock."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._shown = ""

    def show(self, doing: str, done: float | None) -> None:
        """Draw the line again, if it has changed."""
        seconds = time.monotonic() - self._start
        bar = "" if done is None else f" [{'=' * int(done * _WIDTH):{_WIDTH}}] {done:4.0%}"
        line = f"{doing or 'working'}{bar}  {int(seconds)} s"
        if seconds >= _DELAY and line != self._shown:
            print(f"\r{line:{len(self._shown)}}", end="", file=sys.stderr, flush=True)
            self._shown = line

    def clear(self) -> None:
        """Wipe the line."""
        if self._shown:
            print(f"\r{'':{len(self._shown)}}\r", end="", file=sys.stderr, flush=True)
