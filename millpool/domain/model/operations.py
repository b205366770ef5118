"""An operation is one step of one order, with the order's own terms folded in."""

from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from millpool.domain.model.orders import Order
from millpool.domain.model.problem import Rules
from millpool.domain.model.values import resource_key
from millpool.domain.units import hours_to_ticks, to_micros

# A plan's figures have fifteen digits, from which a share with this denominator can be read back.
LARGEST_WHOLE_AMOUNT = 100_000


class Operation(NamedTuple):
    """One step of one order."""

    order: Order
    number: int
    is_last: bool
    resource_type: str
    key: str
    hours: Fraction
    is_timed: bool  # Otherwise it only counts as one hour.
    setup_hours: Decimal | None
    wait_ticks: int
    requires: dict[str, str]  # As written, by the form in which they are compared.

    @property
    def is_only(self) -> bool:
        return self.is_last and self.number == 1


def operations_of(order: Order) -> tuple[Operation, ...]:
    steps = order.work
    return tuple(
        Operation(
            order,
            number,
            number == len(steps),
            step.resource_type,
            resource_key(step.resource_type),
            step.exact_hours(order.pieces),
            step.is_timed,
            step.setup_hours,
            hours_to_ticks(step.wait_hours),
            {resource_key(name): name for name in (*order.requires, *step.requires)},
        )
        for number, step in enumerate(steps, start=1)
    )


def whole_amount_of(order: Order, rules: Rules) -> int:
    """How many equal parts an order has. A batch is a whole number of them: its amount.

    They are its pieces, or the micros of its one step. Otherwise there are so many that its
    volume and its steps divide into whole volume and billing steps, as far as the limit allows.
    """
    if order.pieces is not None:
        return order.pieces
    if len(order.steps or ()) < 2:
        return to_micros(order.hours)
    counts = [Fraction(order.volume) / Fraction(rules.volume_step)]
    counts += [step.exact_hours(None) / Fraction(rules.billing_step_hours) for step in order.work]
    parts = 1
    for count in (*(count.numerator for count in counts if count), 12, 10, 100, 9, 7, 16):
        if lcm(parts, count) <= LARGEST_WHOLE_AMOUNT:
            parts = lcm(parts, count)
    return parts
