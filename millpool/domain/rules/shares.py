"""Reads a lot's exact share of its order back from the figures that a plan states."""

from fractions import Fraction

from millpool.domain.model.operations import LARGEST_WHOLE_AMOUNT, Operation
from millpool.domain.model.schedule import LotTerms

_WRITING_ERROR = 1e-13


def exact_share(lot: LotTerms, operation: Operation) -> Fraction:
    """By its pieces, or else by its work hours."""
    quantity = operation.order.pieces
    if quantity is not None and lot.pieces is not None:
        # Capped, so that an absurd figure is a broken rule and not an overflow.
        return Fraction(min(max(0, lot.pieces), 10**24), quantity)
    share = Fraction(lot.work_hours) / operation.hours
    if operation.is_only:
        return share
    # A third of each step has no decimal form, so a share is read back from its rounded figure.
    plain = share.limit_denominator(LARGEST_WHOLE_AMOUNT)
    return plain if abs(plain - share) < _WRITING_ERROR else share
