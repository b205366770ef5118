"""The one owner of making a lot: who may do it, how long it takes and what it costs.

An amount counts an order's equal parts, which are its pieces where it has any. A run is the lots
that share one set-up: a first lot, and those that continue it. Durations are in micros, unless a
name says otherwise, and sums of money are `scaled`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple, Self, TypeVar

from millpool.domain.model.booked_work import HeldLot
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Step
from millpool.domain.model.records import Offer
from millpool.domain.model.values import resource_key
from millpool.domain.periods import Period
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.rules.market import Market
from millpool.domain.rules.money import (
    EXACT,
    SCALE,
    SCALED_CENT,
    as_cents,
    as_price,
    rounded_to_cents,
    scaled,
)
from millpool.domain.units import (
    END_OF_TIME,
    MICRO,
    TICKS_PER_MICRO,
    ZERO,
    divide_up,
    hours_to_ticks,
    to_micros,
)

Objection = Literal["expired", "other_type", "lacks_capability", "excluded", "not_quoted"]

# Booked work that moves to another machine need not be a whole number of its order's parts.
Amount = int | Fraction

_Lot = TypeVar("_Lot")


class Demand(NamedTuple):
    """All that a market's orders could ask of one machine."""

    work: int
    machine_time: int  # Quoted times and steps' own set-ups, which no efficiency changes.
    lots: int


class Machine:
    """What an offer's modes share: its calendar, its hours and its rates, in whole numbers."""

    def __init__(
        self,
        market: Market,
        offer: Offer,
        demand: Demand | None = None,
        free_time: FreeTime | None = None,
    ) -> None:
        self._market, self.offer = market, offer
        self.key, self.is_expired = resource_key(offer.resource_type), market.has_expired(offer)
        self.free_time = free_time or market.free_time(offer)
        self.step = to_micros(market.rules.billing_step_hours)
        self.step_ticks = self.step * TICKS_PER_MICRO
        self.setup = to_micros(offer.setup_hours)
        self.work_per_hour = to_micros(offer.efficiency)
        self.price_per_micro = scaled(offer.price_per_hour) // MICRO
        self.price_per_run = scaled(offer.setup_charge or ZERO)
        self.least_run_price = rounded_to_cents(scaled(offer.minimum_charge or ZERO))
        self.least_steps = divide_up(to_micros(offer.min_lot_hours), self.step)
        self.most_steps = to_micros(offer.hours) // self.step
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
        if order.quoted_only and self.offer.id not in self._market.quotes(operation):
            found.append("not_quoted")
        return found

    def lacking(self, operation: Operation) -> set[str]:
        """The capabilities that the step requires in vain, in the form that is compared."""
        return operation.requires.keys() - self._market.capabilities(self.offer)

    @property
    def minds_runs(self) -> bool:
        """Whether its own terms make one run differ from as many lots apart."""
        has_charges = self.price_per_run or self.least_run_price
        return bool(self.setup or self.least_steps > 1 or has_charges)

    def takes_run_of(self, hours: Decimal) -> bool:
        return hours >= self.offer.min_lot_hours

    @property
    def step_cents(self) -> Fraction:
        """The price of one billing step."""
        return as_cents(self.price_per_micro * self.step)

    def most_work_hours(self) -> Fraction:
        """What all its free hours make, with no set-up."""
        return Fraction(self.steps_by() * self.step * self.work_per_hour, MICRO**2)

    def steps_by(self, moment: int = END_OF_TIME, since: int = 0) -> int:
        """How many steps can be run, within the offer, between `since` and `moment`."""
        if since >= moment:
            return 0
        before = self.free_time.running_by(since)
        running = self.free_time.running_by(moment, before + self.most_steps * self.step_ticks)
        return (running - before) // self.step_ticks

    def finish(self, steps: int, since: int) -> int | None:
        """When a machine that is idle from `since` has run this many steps, if it ever has."""
        return self._finish(since, steps * self.step_ticks)

    def _finish(self, since: int, ticks: int) -> int | None:
        return self.free_time.reaches(self.free_time.running_by(since) + ticks)

    def span(self, since: int, ticks: int) -> Period | None:
        """When a machine that is idle from `since` starts and ends this much work, if ever."""
        if ticks <= 0:
            return since, since
        start, finish = self._finish(since, 1), self._finish(since, ticks)
        return None if start is None or finish is None else (start - 1, finish)

    def last_span(self, until: int, ticks: int) -> Period | None:
        """The latest start and end of this much work, if it can be over by `until`."""
        spare = self.free_time.running_by(until) - ticks
        start = None if spare < 0 else self.free_time.resumes(spare)
        return None if start is None else self.span(start, ticks)

    def cut(
        self, lot: HeldLot, amount: int, rest_of_run: Iterable[HeldLot]
    ) -> tuple[Decimal, Decimal]:
        """The hours and the price of so much of a booked lot, at its booked price for each hour.

        A run's first lot keeps its charges, as far as it was booked to pay them.
        """
        if not (amount and lot.machine_hours):
            return ZERO, ZERO
        step = lot.billing_step_hours or self._market.rules.billing_step_hours
        setup, whole = _setup_ticks(lot), hours_to_ticks(lot.machine_hours)
        ticks = setup + divide_up((whole - setup) * amount, max(1, lot.size))
        hours = min(lot.machine_hours, divide_up(ticks, hours_to_ticks(step)) * step)
        booked = scaled(lot.production_cost)
        if lot.continues:
            fixed = least = 0
        else:
            fixed = min(booked, scaled(lot.setup_charge or ZERO))
            others = sum(scaled(other.production_cost) for other in rest_of_run)
            least = min(booked, scaled(lot.minimum_charge or ZERO) - others)
        price = fixed + (booked - fixed) * hours_to_ticks(hours) // whole
        return hours, as_price(max(least, price))


class ProcessingMode:
    """One step on one offer: by the offer's quote for it, or else by the offer's rates."""

    def __init__(self, market: Market, operation: Operation, machine: Machine) -> None:
        self.operation, self.machine, self.offer = operation, machine, machine.offer
        self._step_hours = market.rules.billing_step_hours
        self.whole_amount = market.whole_amount(operation.order)
        self.setup_hours = setup_hours_of(operation, self.offer)
        self.setup = to_micros(self.setup_hours)
        # With no set-up to lose, a run may pause around booked work.
        self.gaps = market.gaps(self.offer) if self.setup else None
        quote = market.quotes(operation).get(self.offer.id)
        self.quoted_time = None if quote is None else to_micros(quote.hours)
        self.quoted_price = None if quote is None or quote.price is None else scaled(quote.price)
        # An amount of 1 runs for this long, as a fraction.
        self._numerator = operation.hours.numerator * MICRO * MICRO
        self._denominator = operation.hours.denominator * machine.work_per_hour * self.whole_amount
        if self.quoted_time is not None:
            self._numerator, self._denominator = self.quoted_time, self.whole_amount

    @classmethod
    def of(cls, market: Market, operation: Operation, offer: Offer) -> Self:
        return cls(market, operation, Machine(market, offer))

    @property
    def objections(self) -> list[Objection]:
        """Why the offer may not do the step. With none, it may."""
        return self.machine.objections(self.operation)

    @property
    def work(self) -> Fraction:
        """What the machine would make, at its usual pace, while it runs the whole order."""
        running = Fraction(self._numerator * self.whole_amount, self._denominator)
        return running * self.machine.work_per_hour / MICRO

    def steps_for(self, amount: Amount, continues: bool = False) -> int:
        """Running and set-up, rounded up to billing steps."""
        running = -(-amount * self._numerator // self._denominator)
        return divide_up(running + (0 if continues else self.setup), self.machine.step)

    def machine_hours(self, amount: Amount, continues: bool = False) -> Decimal:
        return EXACT.multiply(self.steps_for(amount, continues), self._step_hours)

    def amount_in(self, steps: int, continues: bool = False) -> int:
        """The most that one lot of this many steps holds."""
        running = steps * self.machine.step - (0 if continues else self.setup)
        return max(0, running) * self._denominator // self._numerator

    def amount_begun_in(self, steps: int) -> int:
        """The same, with a part that is only begun counted too."""
        running = max(0, steps * self.machine.step - self.setup)
        return divide_up(running * self._denominator, self._numerator)

    @property
    def smallest_amount(self) -> int:
        """The least that makes a run of `min_lot_hours`."""
        return self.amount_in(self.machine.least_steps - 1) + 1

    def _lot_price(self, amount: Amount, continues: bool) -> int:
        machine = self.machine
        charge, setup = (0, 0) if continues else (machine.price_per_run, self.setup)
        if self.quoted_price is None:
            billed = self.steps_for(amount, continues) * machine.step
            return charge + billed * machine.price_per_micro
        running = self.quoted_price * amount // self.whole_amount
        return charge + running + setup * machine.price_per_micro

    def _run_prices(self, amounts: Sequence[Amount], rounded: Callable[[int], int]) -> list[int]:
        prices = [rounded(self._lot_price(amount, turn > 0)) for turn, amount in enumerate(amounts)]
        if prices:
            prices[0] += max(0, self.machine.least_run_price - sum(prices))
        return prices

    def run_prices(self, amounts: Sequence[Amount]) -> list[Decimal]:
        """What each lot of a whole run costs. No lot has a price apart from its run."""
        return [as_price(price) for price in self._run_prices(amounts, rounded_to_cents)]

    def run_cost(self, amounts: Sequence[Amount]) -> float:
        """Their sum, for ranking. Its lots are not rounded to cents."""
        return sum(self._run_prices(amounts, int)) / SCALE

    def unit_cost(self, wanted: int) -> float:
        """For ranking: for each part, in the largest run that the machine makes of so much."""
        amount = max(1, min(wanted, self.amount_in(self.machine.most_steps)))
        return self.run_cost([amount]) / amount

    @property
    def is_quoted_in_whole_cents(self) -> bool:
        """Whether no lot at the quoted price is ever rounded. Without pieces, any cut goes."""
        quoted, pieces = self.quoted_price or 0, self.operation.order.quantity
        is_shared_evenly = quoted % (pieces * SCALED_CENT) == 0 if pieces else not quoted
        return is_shared_evenly and self._lot_price(0, False) % SCALED_CENT == 0

    def _ticks_for(self, amount: int, continues: bool) -> int:
        """Even an amount that is as small as one likes takes a step."""
        return (self.steps_for(amount, continues) or 1) * self.machine.step_ticks

    def span(self, since: int, amount: int, continues: bool = False) -> Period | None:
        """A lot's start and finish, once its machine and its material are both there."""
        return self.machine.span(since, self._ticks_for(amount, continues))

    def finish(self, since: int, amount: int, continues: bool = False) -> int | None:
        return self.machine.finish(self.steps_for(amount, continues) or 1, since)

    def last_start(self, finish: int, amount: int, continues: bool = False) -> int | None:
        span = self.machine.last_span(finish, self._ticks_for(amount, continues))
        return None if span is None else span[0]

    def stretches(self, since: int, until: int) -> Iterator[Period]:
        """The parts of this time that a run must keep within."""
        return self.gaps.between(since, until) if self.gaps else iter([(since, until)])

    def stretch_of(self, moment: int) -> Period:
        """The one in which a machine runs at this moment."""
        gaps = self.gaps
        return (gaps.opening(moment), gaps.closing(moment)) if gaps else (0, END_OF_TIME)

    def start_of_run(self, since: int, materials: Iterable[int], amounts: Iterable[int]) -> int:
        """The first moment from `since` from which a whole run keeps within one stretch."""
        if self.gaps is None:
            return since
        ticks = (self._ticks_for(amount, turn > 0) for turn, amount in enumerate(amounts))
        return self.gaps.start_of_run(since, zip(materials, ticks, strict=False))


def own_setup_of(operation: Operation) -> int | None:
    """A step's own set-up, which replaces that of any offer."""
    return None if operation.setup_hours is None else to_micros(operation.setup_hours)


def setup_hours_of(step: Step | Operation, offer: Offer) -> Decimal:
    return offer.setup_hours if step.setup_hours is None else step.setup_hours


def booked_terms(step: Step | Operation, offer: Offer) -> dict[str, object]:
    """What a booked lot keeps of its offer, so that no later change to the offer reaches it."""
    charges = {"setup_charge": offer.setup_charge, "minimum_charge": offer.minimum_charge}
    return {"setup_hours": setup_hours_of(step, offer), **charges}


def with_setups(offers: Iterable[Offer], steps: Iterable[Step]) -> list[Offer]:
    """The offers on which some of these steps may need a set-up."""
    has_own = any(step.setup_hours for step in steps)
    return [offer for offer in offers if has_own or offer.setup_hours]


def runs_of(lots: Iterable[_Lot], continues: Callable[[_Lot], bool]) -> list[list[_Lot]]:
    """Part the lots of one offer, given in their turn, into runs."""
    runs: list[list[_Lot]] = []
    for lot in lots:
        if not (runs and continues(lot)):
            runs.append([])
        runs[-1].append(lot)
    return runs


# A booked lot keeps the hours and the set-up that it was booked with, whatever its offer says now.


def _setup_ticks(lot: HeldLot) -> int:
    return 0 if lot.continues else hours_to_ticks(min(lot.setup_hours, lot.machine_hours))


def resetup_ticks(lot: HeldLot) -> int:
    """The set-up that a lot needs, and is not billed, once it is parted from its run."""
    return hours_to_ticks(lot.setup_hours) if lot.continues else 0


def ticks_left(lot: HeldLot, resetup: int) -> int:
    """The machine time that it takes after its last report. Once it has made any, it is set up."""
    whole = hours_to_ticks(lot.machine_hours)
    if not lot.done:
        return whole + resetup
    return divide_up((whole - _setup_ticks(lot)) * (lot.size - lot.done), lot.size)


def amount_made(lot: HeldLot, resetup: int, ticks: int) -> int:
    """The inverse: all that it has made, once it has run so long after its last report."""
    running = max(0, ticks - (0 if lot.done else _setup_ticks(lot) + resetup))
    whole = max(1, hours_to_ticks(lot.machine_hours) - _setup_ticks(lot))
    return min(lot.size, lot.done + running * lot.size // whole)
