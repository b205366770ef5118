"""The end of the time that a computation may take."""

import time
from collections.abc import Callable
from math import inf

from millpool.domain.errors import MillpoolError
from millpool.domain.wording import Unsolved


class OutOfTimeError(MillpoolError):
    """A deadline has passed."""

    code = "out_of_time"


class Deadline:
    """Long loops call `check`. `interrupt` is called each time, and may wait or raise."""

    def __init__(self, seconds: float = inf, interrupt: Callable[[], None] = lambda: None) -> None:
        self._end = time.monotonic() + seconds
        self._interrupt = interrupt

    def check(self) -> None:
        self._interrupt()
        if time.monotonic() >= self._end:
            raise OutOfTimeError(Unsolved.OUT_OF_TIME())

    def within(self, seconds: float, is_over: Callable[[], bool] = lambda: False) -> "Deadline":
        """This deadline, or so many seconds from now, or once `is_over`: whichever is first."""

        def interrupt() -> None:
            self.check()
            if is_over():
                raise OutOfTimeError(Unsolved.OUT_OF_TIME())

        return Deadline(seconds, interrupt)
