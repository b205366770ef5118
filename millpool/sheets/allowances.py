"""Limits on what an import may grow to, where a few bytes can ask for a great deal."""

from millpool.domain.errors import TooLargeError
from millpool.domain.wording import Wording
from millpool.sheets.grids import MOST_CELLS
from millpool.sheets.wording import BadFile

MOST_CLOSED_DAYS = 2_000_000


class Allowance:
    """A count of things that an import may still use, which refuses it once that is spent."""

    def __init__(self, limit: int, wording: Wording) -> None:
        self._left, self._refusal = limit, wording(most=limit)

    def spend(self, count: int) -> None:
        self._left -= count
        if self._left < 0:
            raise TooLargeError(self._refusal)


def cell_allowance() -> Allowance:
    """For one workbook, which can repeat or merge millions of cells."""
    return Allowance(MOST_CELLS, BadFile.LARGE_WORKBOOK)


def closed_day_allowance() -> Allowance:
    """One row can close a thousand machines for years, and each keeps its own dates."""
    return Allowance(MOST_CLOSED_DAYS, BadFile.MANY_CLOSED_DAYS)
