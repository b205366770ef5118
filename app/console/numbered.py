"""A list that is shown in numbered pages."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from millpool.domain.units import divide_up

Item = TypeVar("Item")


def page_number(query: Mapping[str, str], name: str) -> int:
    text = query.get(name, "")[:7]
    return max(1, int(text)) if text.isdecimal() else 1


@dataclass(frozen=True)
class Numbered(Generic[Item]):
    """One numbered page of a list."""

    name: str  # Its parameter in the query.
    items: Sequence[Item]
    number: int
    last: int
    total: int

    @staticmethod
    def read(
        name: str, number: int, size: int, read: Callable[[slice], tuple[Sequence[Item], int]]
    ) -> "Numbered[Item]":
        """A list can shrink under its reader, who then gets its last page."""
        items, total = read(slice((number - 1) * size, number * size))
        if number > (last := max(1, divide_up(total, size))):
            number, (items, total) = last, read(slice((last - 1) * size, last * size))
        return Numbered(name, items, number, last, total)
