"""Exact rounding: hours and volumes go up to a step, and money half up to cents."""

from decimal import Decimal
from fractions import Fraction

Exact = Decimal | Fraction | int


def rounded_up(step: Decimal, *factors: Exact) -> Decimal:
    """The product of the factors, as a whole number of steps."""
    numerator, denominator = _product(factors)
    above, below = step.as_integer_ratio()
    return -(-numerator * below // (denominator * above)) * step


def in_cents(*factors: Exact) -> Decimal:
    """The product of the factors, as money."""
    numerator, denominator = _product(factors)
    return Decimal((200 * numerator + denominator) // (2 * denominator)).scaleb(-2)


def _product(factors: tuple[Exact, ...]) -> tuple[int, int]:
    """Whole numbers, since fractions would take most of a large plan's check."""
    numerator = denominator = 1
    for factor in factors:
        above, below = factor.as_integer_ratio()
        numerator, denominator = numerator * above, denominator * below
    return numerator, denominator
