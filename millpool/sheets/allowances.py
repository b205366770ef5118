"""Limits on what an import may grow to, where a few bytes can ask for a great deal."""

from millpool.domain.errors import TooLargeError
from millpool.sheets.grids import MOST_CELLS

MOST_CLOSED_DAYS = 2_000_000


class Allowance:
    """A count of things that an import may still use, which refuses it once that is spent."""

    def __init__(self, subject: str, limit: int, things: str) -> None:
        self._left, self._refusal = limit, f"{subject} is over the limit of {limit:,} {things}."

    def spend(self, count: int) -> None:
        self._left -= count
        if self._left < 0:
            raise TooLargeError(self._refusal)


def cell_allowance() -> Allowance:
    """For one workbook, which can repeat or merge millions of cells."""
    return Allowance("The workbook", MOST_CELLS, "cells")


def closed_day_allowance() -> Allowance:
    """One row can close a thousand machines for years, and each keeps its own dates."""
    return Allowance("The import", MOST_CLOSED_DAYS, "closed days")
