"""The room that goods take, and their weight."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, Protocol

from millpool.domain.rules.money import EXACT
from millpool.domain.units import ZERO, divide_up, from_micros, to_micros


class Loaded(Protocol):
    """A lot, or a load."""

    @property
    def volume(self) -> Decimal: ...

    @property
    def weight_kg(self) -> Decimal | None: ...


class Load(NamedTuple):
    """What is put on a trip. It has a weight only if all of it has."""

    volume: Decimal
    weight_kg: Decimal | None


def load_of(parts: Iterable[Loaded]) -> Load:
    volume, weight = ZERO, ZERO
    is_weighed = True
    for part in parts:
        volume, weight = volume + part.volume, weight + (part.weight_kg or ZERO)
        is_weighed &= part.weight_kg is not None
    return Load(volume, weight if is_weighed else None)


class Goods:
    """An order's or a lot's goods. A unit is one volume step, and weights are in milligrams."""

    def __init__(self, whole: Loaded, whole_amount: int, step: Decimal) -> None:
        self.whole_amount, self._step = whole_amount, step
        self.exact_units = Fraction(to_micros(whole.volume), to_micros(step))
        self.whole_weight = None if whole.weight_kg is None else to_micros(whole.weight_kg)
        self._numerator = self.exact_units.numerator
        self._denominator = self.exact_units.denominator * whole_amount

    def units(self, amount: int | None = None) -> int:
        """Rounded up, for a lot of this amount; for all the goods by default."""
        amount = self.whole_amount if amount is None else amount
        return divide_up(amount * self._numerator, self._denominator)

    def weight(self, amount: int) -> int:
        """Rounded down, so that lots which add up to a trip's limit are within it. 0: unknown."""
        return (self.whole_weight or 0) * amount // self.whole_amount

    def load(self, amount: int) -> Load:
        weight = None if self.whole_weight is None else from_micros(self.weight(amount))
        return Load(EXACT.multiply(self.units(amount), self._step), weight)

    def amount_in(self, units: int, *, round_up: bool = False) -> int:
        if not self._numerator:
            return self.whole_amount
        amount, rest = divmod(units * self._denominator, self._numerator)
        return min(self.whole_amount, amount + bool(round_up and rest))

    def amount_weighing(self, weight: int, *, round_up: bool = False) -> int:
        if not self.whole_weight:
            return self.whole_amount
        amount, rest = divmod(weight * self.whole_amount, self.whole_weight)
        return min(self.whole_amount, amount + bool(round_up and rest))
