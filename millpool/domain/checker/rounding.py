"""Exact rounding: hours and volumes go up to a step, weights down, and money half up to cents."""

from decimal import Decimal
from fractions import Fraction

Exact = Decimal | Fraction | int

# A batch's first lot states its size exactly. The other figures may have as few as three decimals.
TOLERANCE = 0.0005 + 1e-9


def rounded_up(step: Decimal, *factors: Exact) -> Decimal:
    """The product of the factors, as a whole number of steps."""
    numerator, denominator = _product(factors)
    above, below = step.as_integer_ratio()
    return -(-numerator * below // (denominator * above)) * step


def in_whole_milligrams(*factors: Exact) -> Decimal:
    """The product of the factors, as kilograms."""
    numerator, denominator = _product(factors)
    return Decimal(10**6 * numerator // denominator).scaleb(-6)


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
