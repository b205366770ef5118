"""An offer's terms in whole numbers: billing steps, and grains of an order."""

from millpool.domain.model.operations import Operation
from millpool.domain.model.records import Offer
from millpool.domain.rules.market import Market
from millpool.domain.units import END_OF_TIME, MICRO, TICKS_PER_MICRO, divide_up, to_micros


class Machine:
    def __init__(self, market: Market, offer: Offer, useful_steps: int) -> None:
        self.offer = offer
        self.free_time = market.free_time(offer)
        self.step = to_micros(market.rules.billing_step_hours)
        self.step_ticks = self.step * TICKS_PER_MICRO
        self.setup = to_micros(offer.setup_hours)
        self.efficiency = to_micros(offer.efficiency)
        self.rate = float(offer.price_per_hour)
        self.least_steps = divide_up(to_micros(offer.min_lot_hours), self.step)
        # Hours beyond what all the demand could take would only lengthen the calendar.
        self.most_steps = min(
            to_micros(offer.hours) // self.step, max(useful_steps, self.least_steps)
        )

    def steps_by(self, moment: int = END_OF_TIME, since: int = 0) -> int:
        """How many steps can be run, within the offer, between `since` and `moment`."""
        if since >= moment:
            return 0
        before = self.free_time.running_by(since)
        running = self.free_time.running_by(moment, before + self.most_steps * self.step_ticks)
        return (running - before) // self.step_ticks

    def finish(self, steps: int, since: int) -> int | None:
        """When a machine that is idle from `since` has run this many steps, if it ever has."""
        return self.free_time.reaches(self.free_time.running_by(since) + steps * self.step_ticks)


class Pairing:
    """One operation on one machine. A lot that continues a run has no set-up."""

    def __init__(self, market: Market, operation: Operation, machine: Machine) -> None:
        self.machine, self.offer = machine, machine.offer
        self.grains = market.grains(operation.order)
        quote, own_setup = market.quotes(operation).get(self.offer.id), operation.setup_hours
        self.setup = machine.setup if own_setup is None else to_micros(own_setup)
        self.gaps = market.gaps(operation, self.offer)
        self._price = None if quote is None or quote.price is None else float(quote.price)
        # A grain runs for this many micros, as a fraction.
        self._numerator = operation.hours.numerator * MICRO * MICRO
        self._denominator = operation.hours.denominator * machine.efficiency * self.grains
        if quote is not None:
            self._numerator, self._denominator = to_micros(quote.hours), self.grains

    def steps_for(self, amount: int, continues: bool = False) -> int:
        running = divide_up(amount * self._numerator, self._denominator)
        return divide_up(running + (0 if continues else self.setup), self.machine.step)

    def amount_in(self, steps: int, continues: bool = False) -> int:
        """The most that one lot of this many steps holds."""
        running = steps * self.machine.step - (0 if continues else self.setup)
        return max(0, running) * self._denominator // self._numerator

    def amount_begun_in(self, steps: int) -> int:
        """The same, with a grain that is only partly done counted too."""
        running = max(0, steps * self.machine.step - self.setup)
        return divide_up(running * self._denominator, self._numerator)

    @property
    def smallest_amount(self) -> int:
        """The least that makes a run of `min_lot_hours`."""
        return self.amount_in(self.machine.least_steps - 1) + 1

    def rough_cost(self, amount: int, continues: bool = False) -> float:
        """For comparing choices: it is not rounded to cents."""
        machine = self.machine
        if self._price is None:
            return self.steps_for(amount, continues) * machine.step * machine.rate / MICRO
        setup = 0 if continues else self.setup
        return self._price * amount / self.grains + setup * machine.rate / MICRO
