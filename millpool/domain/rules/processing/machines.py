"""An offer as its modes share it: a machine with a queue, or a service with a turnaround."""

from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from millpool.domain.model.offers import Offer
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.model.quotes import Quote
from millpool.domain.model.values import MOST_HOURS, resource_key
from millpool.domain.periods import Period
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.rules.market import Market
from millpool.domain.rules.money import (
    as_cents,
    rounded_to_cents,
    scaled,
)
from millpool.domain.rules.timetables import Turnaround
from millpool.domain.units import (
    END_OF_TIME,
    MICRO,
    TICKS_PER_MICRO,
    ZERO,
    divide_up,
    to_micros,
)

Objection = Literal[
    "expired",
    "other_type",
    "lacks_capability",
    "excluded",
    "not_quoted",
    "no_time",  # The step states none, and this is a machine that has not quoted.
    "no_quantity",  # It prices by the piece.
    "no_weight",  # It prices by the kilogram.
]


class Demand(NamedTuple):
    """All that a market's orders could ask of one machine."""

    work: int
    machine_time: int  # Quoted times and steps' own set-ups, which no efficiency changes.
    lots: int


class Machine:
    """An offer's calendar, hours and rates, in whole numbers. A service has no steps to sell."""

    def __init__(
        self,
        market: Market,
        offer: Offer,
        demand: Demand | None = None,
        free_time: FreeTime | None = None,
        turnaround: Turnaround | None = None,
    ) -> None:
        self._market, self.offer = market, offer
        self.key, self.is_expired = resource_key(offer.resource_type), market.has_expired(offer)
        self.turnaround = turnaround or market.turnaround(offer)
        self.has_queue = self.turnaround is None
        self.free_time = free_time or market.free_time(offer)
        self.step = to_micros(market.rules.billing_step_hours)
        self.step_ticks = self.step * TICKS_PER_MICRO
        self.setup = to_micros(offer.setup_hours)
        self.work_per_hour = to_micros(offer.efficiency)
        self.price_per_micro = scaled(offer.price_per_hour or ZERO) // MICRO
        self.price_per_run = scaled(offer.setup_charge or ZERO)
        self.least_run_price = rounded_to_cents(scaled(offer.minimum_charge or ZERO))
        self.least_steps = divide_up(to_micros(offer.min_lot_hours), self.step)
        self.price_of_piece = scaled(offer.price_per_piece or ZERO)
        self.price_of_milligram = scaled(offer.price_per_kg or ZERO) // MICRO
        hours = MOST_HOURS * self.has_queue if offer.hours is None else offer.hours
        self.most_steps = to_micros(hours) // self.step
        if demand is not None:  # Hours beyond it would only lengthen the calendar.
            self.most_steps = min(self.most_steps, max(self._steps_for(demand), self.least_steps))

    def _steps_for(self, demand: Demand) -> int:
        running = divide_up(demand.work * MICRO, self.work_per_hour) + demand.machine_time
        per_lot = divide_up(self.setup, self.step) + 1
        return divide_up(running + self.setup, self.step) + demand.lots * per_lot

    def objections(self, operation: Operation) -> list[Objection]:
        """All that keeps it from a step. This is asked before a mode is worth building."""
        order, found = operation.order, list[Objection]()
        if self.is_expired:
            found.append("expired")
        if self.key != operation.key:
            found.append("other_type")
        if operation.requires and self.lacking(operation):
            found.append("lacks_capability")
        if self.offer.supplier in order.excluded_suppliers:
            found.append("excluded")
        quote = self._market.quotes(operation).get(self.offer.id)
        if quote is None and order.quoted_only:
            found.append("not_quoted")
        return found + self.wants(operation, quote)

    def wants(self, operation: Operation, quote: Quote | None) -> list[Objection]:
        """What an order would have to state, for the step to be timed and priced here."""
        order, found = operation.order, list[Objection]()
        if quote is None and self.has_queue and not operation.is_timed:
            found.append("no_time")
        if quote is None or quote.price is None:
            if self.price_of_piece and order.quantity is None:
                found.append("no_quantity")
            if self.price_of_milligram and order.weight_kg is None:
                found.append("no_weight")
        return found

    def price_of_goods(self, order: Order) -> int:
        """For all of an order, by the piece and the kilogram."""
        by_weight = self.price_of_milligram * to_micros(order.weight_kg or 0)
        return self.price_of_piece * (order.pieces or 0) + by_weight

    def lacking(self, operation: Operation) -> set[str]:
        """The capabilities that the step requires in vain, in the form that is compared."""
        return operation.requires.keys() - self._market.capabilities(self.offer)

    @property
    def minds_runs(self) -> bool:
        """Whether its own terms make one run differ from as many lots apart."""
        has_charges = self.price_per_run or self.least_run_price
        return self.has_queue and bool(self.setup or self.least_steps > 1 or has_charges)

    def takes_run_of(self, hours: Decimal) -> bool:
        return hours >= self.offer.min_lot_hours

    @property
    def step_cents(self) -> Fraction:
        """The price of one billing step."""
        return as_cents(self.price_per_micro * self.step)

    @property
    def least_lot_cents(self) -> int:
        """No lot at the offer's rates costs less, however small it is."""
        if self.has_queue:
            return int(self.step_cents)
        return int(as_cents(max(self.price_per_run, self.least_run_price)))

    def most_work_hours(self) -> Fraction:
        """What all its free hours make, with no set-up."""
        return Fraction(self.steps_by() * self.step * self.work_per_hour, MICRO**2)

    def steps_by(self, moment: int = END_OF_TIME, since: int = 0) -> int:
        """How many steps can be run, within the offer, between `since` and `moment`."""
        if since >= moment or not self.most_steps:
            return 0
        before = self.free_time.running_by(since)
        running = self.free_time.running_by(moment, before + self.most_steps * self.step_ticks)
        return (running - before) // self.step_ticks

    def can_make_a_lot_by(self, moment: int) -> bool:
        if self.turnaround:
            finish = self.turnaround.least_end(self._market.start)
            return finish is not None and finish <= moment
        return self.steps_by(moment) >= max(1, self.least_steps)

    def finish(self, steps: int, since: int) -> int | None:
        """When a machine that is idle from `since` has run this many steps, if it ever has."""
        if self.turnaround:
            return (self.turnaround.span(since) or (None, None))[1]
        return self._finish(since, steps * self.step_ticks)

    def _finish(self, since: int, ticks: int) -> int | None:
        return self.free_time.reaches(self.free_time.running_by(since) + ticks)

    def span(self, since: int, ticks: int) -> Period | None:
        """When a machine that is idle from `since` starts and ends this much work, if ever."""
        if self.turnaround:
            return self.turnaround.span(since)
        if ticks <= 0:
            return since, since
        start, finish = self._finish(since, 1), self._finish(since, ticks)
        return None if start is None or finish is None else (start - 1, finish)

    def last_span(self, until: int, ticks: int) -> Period | None:
        """The latest start and end of this much work, if it can be over by `until`."""
        if self.turnaround:
            span = self.turnaround.span(self.turnaround.last_start(until))
            return span if span and span[1] <= until else None
        spare = self.free_time.running_by(until) - ticks
        start = None if spare < 0 else self.free_time.resumes(spare)
        return None if start is None else self.span(start, ticks)
