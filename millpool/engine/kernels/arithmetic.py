"""Exact products and rounded money, for the twins."""

import numpy as np

from millpool.engine.kernels.jit.compiling import inlined

# Above any amount and any running time, and small enough for a float to be within 2 of it.
_LARGEST_QUOTIENT = 2**47


@inlined
def scaled(value: int, numerator: int, denominator: int, rounds_up: bool) -> int:
    """value * numerator / denominator, exactly, even where the product passes 64 bits.

    A float gives nearly the quotient. The remainder is small, so its wrapped value is its true one.
    """
    if numerator == denominator:
        return value
    estimate = value * (numerator / denominator)
    if estimate >= _LARGEST_QUOTIENT:
        return _LARGEST_QUOTIENT
    quotient = int(estimate)
    product = np.uint64(value) * np.uint64(numerator)
    remainder = int(np.int64(product - np.uint64(quotient) * np.uint64(denominator)))
    while remainder < 0:
        quotient, remainder = quotient - 1, remainder + denominator
    while remainder >= denominator:
        quotient, remainder = quotient + 1, remainder - denominator
    return quotient + int(rounds_up and remainder > 0)


@inlined
def in_cents(cents: float) -> float:
    """The nudge keeps a half cent that binary rounding left just short from going down."""
    return float(np.floor(cents * (1 + 1e-14) + 0.5))
