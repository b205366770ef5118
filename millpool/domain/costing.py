"""The model's formulas, in exact decimal arithmetic."""

from collections.abc import Sequence
from datetime import datetime
from decimal import ROUND_HALF_UP, Context, Decimal

from millpool.domain.records import Offer, Order, Supplier
from millpool.domain.units import TICKS_PER_HOUR, to_ticks

CENT = Decimal("0.01")

# Wide enough that no product of two valid values is rounded.
EXACT = Context(prec=120, rounding=ROUND_HALF_UP)


def quotient_up(numerator: Decimal, denominator: Decimal) -> Decimal:
    whole, remainder = EXACT.divmod(numerator, denominator)
    return EXACT.add(whole, 1) if remainder else whole


def in_cents(amount: Decimal) -> Decimal:
    return EXACT.quantize(amount, CENT)


def machine_hours(work_hours: Decimal, offer: Offer, step: Decimal) -> Decimal:
    """work / efficiency + set-up, rounded up to the billing step."""
    scaled_hours = EXACT.fma(offer.setup_hours, offer.efficiency, work_hours)
    return EXACT.multiply(quotient_up(scaled_hours, EXACT.multiply(step, offer.efficiency)), step)


def lot_volume(work_hours: Decimal, order: Order, step: Decimal) -> Decimal:
    """The order's volume times the lot's share, rounded up to the volume step."""
    steps = quotient_up(EXACT.multiply(order.volume, work_hours), EXACT.multiply(order.hours, step))
    return EXACT.multiply(steps, step)


def drive_minutes(km: Decimal, supplier: Supplier) -> int:
    return int(quotient_up(km * 60, supplier.speed_kmh))


def production_cost(hours: Decimal, offer: Offer) -> Decimal:
    return in_cents(EXACT.multiply(hours, offer.price_per_hour))


def transport_cost(km: Decimal, supplier: Supplier) -> Decimal:
    return in_cents(EXACT.multiply(km, supplier.freight_per_km))


def holding_cost(finish: datetime, departure: datetime, rate_per_hour: Decimal) -> Decimal:
    waited = max(0, to_ticks(departure) - to_ticks(finish))
    return in_cents(EXACT.divide(EXACT.multiply(waited, rate_per_hour), TICKS_PER_HOUR))


def shared_by_volume(cost: Decimal, volumes: Sequence[Decimal]) -> list[Decimal]:
    """Split a trip's cost into whole cents that add up to it, by largest remainder."""
    weights = volumes if any(volumes) else [Decimal(1)] * len(volumes)
    total = sum(weights, Decimal(0))
    parts = [EXACT.divmod(EXACT.multiply(cost * 100, weight), total) for weight in weights]
    spare_cents = int(cost * 100 - sum(whole for whole, _ in parts))
    favoured = set(sorted(range(len(parts)), key=lambda index: -parts[index][1])[:spare_cents])
    return [(whole + (index in favoured)) * CENT for index, (whole, _) in enumerate(parts)]
