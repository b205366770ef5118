"""A chart's bars: the label that fits each, and the lanes that keep them apart."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from millpool.domain.occupancy import Span

Item = TypeVar("Item")

THINNEST = 0.2
# How many letters fit in one per cent of the width, at a desk and on a phone.
_LETTERS, _LETTERS_ON_A_PHONE = 1.45, 0.33
_FEWEST_LETTERS = 4
_LAST_WORD = re.compile(r"[^\W_]+$")
# Past this many in a row, neighbours that are too thin to tell apart are drawn as one.
_MOST_BARS = 150


class Bar(NamedTuple):
    """One stretch of work or travel, as it is drawn."""

    x: float
    width: float
    style: str
    title: str
    label: str = ""
    short_label: str = ""
    order: str = ""

    def labelled(self, label: str, is_cut: bool) -> "Bar":
        long, short = (
            _fitted(label, int(self.width * own - 0.3), is_cut)
            for own in (_LETTERS, _LETTERS_ON_A_PHONE)
        )
        return self._replace(label=long, short_label=short)


def _fitted(label: str, letters: int, is_cut: bool) -> str:
    """References differ at their ends, so a narrow bar shows the end."""
    letters = letters if label.isascii() else letters // 2
    if len(label) <= letters:
        return label
    if is_cut and (last := _LAST_WORD.search(label)) and 1 < len(last[0]) <= letters:
        return last[0]
    return f"\u2026{label[1 - letters :]}" if is_cut and letters >= _FEWEST_LETTERS else ""


def thinned(bars: list[Bar]) -> list[Bar]:
    if len(bars) <= _MOST_BARS:
        return bars
    kept, busy = [bar for bar in bars if bar.width > 2 * THINNEST], list[Bar]()
    for bar in sorted(bar for bar in bars if bar.width <= 2 * THINNEST):
        if busy and bar.x <= (end := busy[-1].x + busy[-1].width):
            width = round(max(end, bar.x + bar.width) - busy[-1].x, 2)
            busy[-1] = Bar(busy[-1].x, width, "down" if bar.style == "down" else "busy", "")
        else:
            busy.append(bar)
    return busy + kept


def in_lanes(items: Iterable[Item], span: Callable[[Item], Span], most: int) -> list[list[Item]]:
    """Each takes the first lane that is free. Those that find none overlap in the last."""
    lanes: list[list[Item]] = [[] for _ in range(most)]
    for item in sorted(items, key=span):
        free = (lane for lane in lanes if not lane or span(lane[-1])[1] <= span(item)[0])
        next(free, lanes[-1]).append(item)
    return [lane for lane in lanes if lane] or [[]]
