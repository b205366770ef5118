"""One step on one offer: how long a lot of it takes, and what a run costs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, Self

from millpool.domain.model.offers import Offer
from millpool.domain.model.operations import Operation
from millpool.domain.periods import Period
from millpool.domain.rules.market import Market
from millpool.domain.rules.money import (
    EXACT,
    SCALE,
    SCALED_CENT,
    as_price,
    rounded_to_cents,
    scaled,
)
from millpool.domain.rules.processing.machines import Machine, Objection
from millpool.domain.rules.processing.runs import setup_hours_of
from millpool.domain.units import (
    END_OF_TIME,
    MICRO,
    divide_up,
    to_micros,
)

# Booked work that moves to another machine need not be a whole number of its order's parts.
Amount = int | Fraction


class ItemisedPrice(NamedTuple):
    """The parts of a run's price, which sum to it."""

    setup_charge: Decimal
    setup_cost: Decimal  # Of its set-up hours.
    running: Decimal
    up_to_minimum: Decimal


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
        self._quote = quote = market.quotes(operation).get(self.offer.id)
        self.quoted_time = None if quote is None or quote.hours is None else to_micros(quote.hours)
        self.quoted_price = None if quote is None or quote.price is None else scaled(quote.price)
        # For the whole order. A lot pays its share.
        self.shared_price = self.quoted_price or 0
        if self.quoted_price is None:
            self.shared_price = machine.price_of_goods(operation.order)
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
        if not self.machine.has_queue:
            return 0
        running = -(-amount * self._numerator // self._denominator)
        return divide_up(running + (0 if continues else self.setup), self.machine.step)

    def machine_hours(self, amount: Amount, continues: bool = False) -> Decimal:
        return EXACT.multiply(self.steps_for(amount, continues), self._step_hours)

    def amount_in(self, steps: int, continues: bool = False) -> int:
        """The most that one lot of this many steps holds."""
        if not self.machine.has_queue:
            return self.whole_amount
        running = steps * self.machine.step - (0 if continues else self.setup)
        return max(0, running) * self._denominator // self._numerator

    def most_between(self, since: int, until: int) -> int:
        """For a proof: no plan makes more here in this time."""
        if not self.machine.has_queue:
            finish = self.least_finish(since, self.whole_amount)
            return self.whole_amount if finish is not None and finish <= until else 0
        steps = self.machine.steps_by(until, since)
        if self.operation.order.pieces is not None:
            return self.amount_in(steps)
        # With no pieces, a plan may cut finer than the order's parts.
        running = max(0, steps * self.machine.step - self.setup)
        return divide_up(running * self._denominator, self._numerator)

    @property
    def smallest_amount(self) -> int:
        """The least that makes a run of `min_lot_hours`."""
        return self.amount_in(self.machine.least_steps - 1) + 1 if self.machine.least_steps else 1

    def _lot_price(self, amount: Amount, continues: bool) -> int:
        machine = self.machine
        charge, setup = (0, 0) if continues else (machine.price_per_run, self.setup)
        is_quoted = self.quoted_price is not None
        billed = setup if is_quoted else self.steps_for(amount, continues) * machine.step
        share = self.shared_price * amount // self.whole_amount
        return charge + share + billed * machine.price_per_micro

    def _run_prices(self, amounts: Sequence[Amount], rounded: Callable[[int], int]) -> list[int]:
        if not self.machine.has_queue and len(amounts) > 1:  # Each lot is a run of its own.
            return [self._run_prices([amount], rounded)[0] for amount in amounts]
        prices = [rounded(self._lot_price(amount, turn > 0)) for turn, amount in enumerate(amounts)]
        if prices:
            prices[0] += max(0, self.machine.least_run_price - sum(prices))
        return prices

    def run_prices(self, amounts: Sequence[Amount]) -> list[Decimal]:
        """What each lot of a whole run costs. No lot has a price apart from its run."""
        return [as_price(price) for price in self._run_prices(amounts, rounded_to_cents)]

    def itemised_price(self) -> ItemisedPrice | None:
        """Of the whole order as one lot. None where the offer's rates give it no price."""
        if self.machine.wants(self.operation, self._quote):
            return None
        charge, whole = self.machine.price_per_run, self.whole_amount
        setup = charge + self.setup * self.machine.price_per_micro
        sums = [*map(as_price, (0, charge, setup, self._lot_price(whole, False)))]
        return ItemisedPrice(*(b - a for a, b in pairwise(sums + self.run_prices([whole]))))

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
        quoted, pieces = self.quoted_price or 0, self.operation.order.pieces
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

    def least_finish(self, since: int, amount: int) -> int | None:
        """For a proof: no lot of this amount that starts from `since` on finishes sooner."""
        if self.machine.turnaround:
            return self.machine.turnaround.least_end(since)
        has_the_hours = (self.steps_for(amount) or 1) <= self.machine.most_steps
        return self.finish(since, amount) if has_the_hours else None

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
