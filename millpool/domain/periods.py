"""Stretches of time in ticks, and sets of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence

Period = tuple[int, int]


def merged(periods: Iterable[Period]) -> list[Period]:
    """Sort periods and join those that touch."""
    result: list[Period] = []
    for start, end in sorted(periods):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        elif start < end:
            result.append((start, end))
    return result


def without(periods: Iterable[Period], taken: Iterable[Period]) -> list[Period]:
    """The parts of `periods` that lie outside `taken`."""
    return list(outside(merged(periods), merged(taken)))


def outside(periods: Iterable[Period], holes: Sequence[Period]) -> Iterator[Period]:
    """The same, only as far as it is asked for. Both are in order, and without overlaps."""
    for start, end in periods:
        first = bisect_right(holes, start, key=lambda hole: hole[1])
        last = bisect_left(holes, end, key=lambda hole: hole[0])
        for hole_start, hole_end in holes[first:last]:
            if start < hole_start:
                yield start, hole_start
            start = hole_end
        if start < end:
            yield start, end
