"""Turnarounds and transit times that are printed in words, or as a range."""

import re
from collections.abc import Callable

from millpool.sheets.grids import Cell

_WORDS = (
    "one 一",
    "two 两 二",
    "three 三",
    "four 四",
    "five 五",
    "six 六",
    "seven 七",
    "eight 八",
    "nine 九",
    "ten 十",
)
_NUMBERS = {word: n for n, words in enumerate(_WORDS, start=1) for word in words.split()}
_IN_WORDS = re.compile(rf"({'|'.join(_NUMBERS)})([ 个天周].*)")
_NEXT_DAY = re.compile(r"next[- ]?(?:working |business )?day|overnight|次日达?|隔天")
_RANGE = re.compile(r"\d\d? ?(?:[-\u2013~\uff5e至到]|to) ?(\d+(?:[^\d./-].*)?)")


def as_a_figure(cell: Cell, note: Callable[[str], None]) -> Cell:
    """Of `3-5 days`, a plan can count only on the 5."""
    text = cell[:60].lower() if isinstance(cell, str) else ""
    if found := _RANGE.fullmatch(text):
        note(f"{text!r} is read as the longer time")
        return found[1]
    if found := _IN_WORDS.fullmatch(text):
        return f"{_NUMBERS[found[1]]}{found[2]}"
    return "1 day" if _NEXT_DAY.fullmatch(text) else cell
