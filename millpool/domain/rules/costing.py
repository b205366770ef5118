"""The model's formulas, in exact decimal arithmetic."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order, Quote
from millpool.domain.model.records import Offer, Supplier
from millpool.domain.units import TICKS_PER_HOUR, divide_up

CENT = Decimal("0.01")

# Wide enough that no product of two valid values is rounded.
EXACT = Context(prec=120, rounding=ROUND_HALF_UP)


def quotient_up(numerator: Decimal, denominator: Decimal) -> Decimal:
    whole, remainder = EXACT.divmod(numerator, denominator)
    return EXACT.add(whole, 1) if remainder else whole


def in_cents(amount: Decimal) -> Decimal:
    return EXACT.quantize(amount, CENT)


def rounded_up(value: Fraction, step: Decimal) -> Decimal:
    numerator, denominator = step.as_integer_ratio()
    steps = divide_up(value.numerator * denominator, value.denominator * numerator)
    return EXACT.multiply(steps, step)


class Terms(NamedTuple):
    """What one machine asks for one step: by its quote, or else by its offer."""

    running_hours: Fraction  # For the whole order.
    setup_hours: Decimal
    price_per_hour: Decimal
    price: Decimal | None

    def machine_hours(self, share: Fraction, continues: bool, step: Decimal) -> Decimal:
        """Running and set-up, rounded up to the billing step."""
        hours = self.running_hours * share
        has_setup = self.setup_hours and not continues
        return rounded_up(hours + Fraction(self.setup_hours) if has_setup else hours, step)

    def production_cost(self, share: Fraction, continues: bool, machine_hours: Decimal) -> Decimal:
        if self.price is None:
            return in_cents(EXACT.multiply(machine_hours, self.price_per_hour))
        running = EXACT.divide(EXACT.multiply(self.price, share.numerator), share.denominator)
        setup_hours = 0 if continues else self.setup_hours
        return in_cents(EXACT.fma(setup_hours, self.price_per_hour, running))


def terms_of(operation: Operation, offer: Offer, quote: Quote | None) -> Terms:
    setup = offer.setup_hours if operation.setup_hours is None else operation.setup_hours
    if quote is not None:
        return Terms(Fraction(quote.hours), setup, offer.price_per_hour, quote.price)
    hours = operation.hours
    running = hours if offer.efficiency == 1 else hours / Fraction(offer.efficiency)
    return Terms(running, setup, offer.price_per_hour, None)


def lot_volume(share: Fraction, order: Order, step: Decimal) -> Decimal:
    """The order's volume times the lot's share, rounded up to the volume step."""
    return rounded_up(Fraction(order.volume) * share, step)


def drive_minutes(km: Decimal, supplier: Supplier) -> int:
    return int(quotient_up(km * 60, supplier.speed_kmh))


def transport_cost(km: Decimal, supplier: Supplier) -> Decimal:
    return in_cents(EXACT.multiply(km, supplier.freight_per_km))


def holding_cost(waited_ticks: int, rate_per_hour: Decimal) -> Decimal:
    waited = max(0, waited_ticks)
    return in_cents(EXACT.divide(EXACT.multiply(waited, rate_per_hour), TICKS_PER_HOUR))


def shared_by_volume(cost: Decimal, volumes: Sequence[Decimal]) -> list[Decimal]:
    """Split a trip's cost into whole cents that add up to it, by largest remainder."""
    weights = volumes if any(volumes) else [Decimal(1)] * len(volumes)
    total = sum(weights, Decimal(0))
    parts = [EXACT.divmod(EXACT.multiply(cost * 100, weight), total) for weight in weights]
    spare_cents = int(cost * 100 - sum(whole for whole, _ in parts))
    favoured = set(sorted(range(len(parts)), key=lambda index: -parts[index][1])[:spare_cents])
    return [(whole + (index in favoured)) * CENT for index, (whole, _) in enumerate(parts)]
