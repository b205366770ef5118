"""The end of the time that a computation may take."""

import time
from collections.abc import Callable
from math import inf

from millpool.domain.errors import MillpoolError


class OutOfTimeError(MillpoolError):
    code = "out_of_time"


class Deadline:
    """Long loops call `check`. `interrupt` is called each time, and may wait or raise."""

    def __init__(self, seconds: float = inf, interrupt: Callable[[], None] = lambda: None) -> None:
        self._end = time.monotonic() + seconds
        self._interrupt = interrupt

    def check(self) -> None:
        self._interrupt()
        if time.monotonic() >= self._end:
            raise OutOfTimeError("The time allowed ran out.")

    def within(self, seconds: float) -> "Deadline":
        """This deadline, or so many seconds from now if that is sooner."""
        return Deadline(min(seconds, self._end - time.monotonic()), self._interrupt)
