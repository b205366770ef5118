"""Exact sums of money. Half a cent rounds up."""

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

CENT = Decimal("0.01")

# Wide enough that no product of two valid values is rounded.
EXACT = Context(prec=120, rounding=ROUND_HALF_UP)

# A rate has 18 places and an hour 6, so at this scale their product is a whole number.
SCALE = 10**24
SCALED_CENT = SCALE // 100


def in_cents(amount: Decimal) -> Decimal:
    return EXACT.quantize(amount, CENT)


def scaled(amount: Decimal) -> int:
    """Whole numbers are as exact as decimals, and quick enough for a search."""
    return int(EXACT.multiply(amount, SCALE))


def rounded_to_cents(scaled_amount: int) -> int:
    """It stays scaled."""
    return (scaled_amount + SCALED_CENT // 2) // SCALED_CENT * SCALED_CENT


def as_price(scaled_amount: int) -> Decimal:
    return EXACT.multiply(rounded_to_cents(scaled_amount) // SCALED_CENT, CENT)


def as_cents(scaled_amount: int) -> Fraction:
    return Fraction(scaled_amount, SCALED_CENT)


def unrounded_part(least_cents: float) -> float:
    """The least that rounding to cents leaves of any price that comes to this much or more."""
    return least_cents / (least_cents + 0.5)
