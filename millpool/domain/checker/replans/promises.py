"""A replan keeps each booking's promise: its machine, its amount, its price and its date."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from math import inf

from millpool.domain.checker.costs import production_costs
from millpool.domain.checker.machines import runs_have_a_first_lot
from millpool.domain.checker.orders import suits_its_machine
from millpool.domain.checker.replans.bookings import Bookings, Times, size_of
from millpool.domain.checker.replans.comparison import Replan
from millpool.domain.checker.replans.journeys import Passage
from millpool.domain.checker.rounding import TOLERANCE
from millpool.domain.checker.subject import Violation, Work, runs_of, share_of, work_of
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.units import TICKS_PER_DAY, ZERO, hours_to_ticks, to_ticks

_KEPT = ("share", "machine_hours", "volume", "weight_kg", "production_cost", "holding_cost")
# Work with no machine is later than any date can be.
_NEVER_DAYS = 10**7


def check(replan: Replan, listed: Collection[str]) -> Iterator[Violation]:
    old, new, outlook = replan.old, replan.new, replan.outlook
    stranded = {old.lots[name].order for name in outlook.stranded}
    forecast = _days_late(replan, old, outlook.times, stranded)
    planned = _days_late(replan, new, new.times, replan.stranded)
    if planned > forecast:
        yield Violation("made_late", "booked orders are later than they would be with no replan")
    for order in old.orders:
        yield from _is_whole(replan, order)
    moved = [x for x in new.lots.values() if x.order in old.orders and x.id not in old.lots]
    yield from _are_priced_today(replan, moved)
    for lot in moved if planned >= forecast else ():
        yield Violation("left_its_machine", f"{lot.id} takes work, and no order is less late")
    rerouted = {lot.order for lot in moved}
    for lot in old.lots.values():
        yield from _keeps_its_terms(replan, lot)
        yield from _keeps_its_time(replan, lot, lot.order in rerouted)
    for order in old.orders:
        is_repriced = order not in rerouted and _price(new, order) != _price(old, order)
        if is_repriced and not (planned < forecast and _pays_for_faster_trips(replan, order)):
            yield Violation("booked_price", f"{order} keeps its machines, and not its price")
    for name in old.trips:
        if name in outlook.begun and not replan.is_as_forecast(name):
            yield Violation("under_way", f"{name} has left, and cannot change")
    for name in sorted(_changed(old, new) ^ set(listed)):
        yield Violation("changes", f"{name} is {'' if name in listed else 'not '}listed, wrongly")


def _days_late(
    replan: Replan, bookings: Bookings, times: Mapping[str, Times], stranded: Collection[str]
) -> list[int]:
    """Those of the booked orders, summed for each priority in turn."""
    days: dict[float, int] = {}
    for order in (replan.network.orders[name] for name in replan.old.orders):
        early = to_ticks(order.due) - bookings.arrival(order.id, times)
        late = _NEVER_DAYS if order.id in stranded else max(0, -(early // TICKS_PER_DAY))
        days[order.priority or inf] = days.get(order.priority or inf, 0) + late
    return [days[priority] for priority in sorted(days)]


def _price(bookings: Bookings, order: str) -> Decimal:
    lots = bookings.orders.get(order, ())
    return sum((x.production_cost + x.transport_cost + x.holding_cost for x in lots), ZERO)


def _pays_for_faster_trips(replan: Replan, order: str) -> bool:
    """Each lot whose freight differs has a new trip, which costs no more than it does today."""
    old, new = replan.old, replan.new
    for lot in new.orders.get(order, ()):
        if lot.transport_cost != old.lots[lot.id].transport_cost:
            names = (new.ride(lot), *(trip.id for trip in new.forwardings[lot.id]))
            trips = (new.trips[name] for name in names if name and name not in old.trips)
            if not any(_is_at_todays_price(replan, trip) for trip in trips):
                return False
    return bool(replan.network.carriers)


def _is_at_todays_price(replan: Replan, trip: HeldTrip) -> bool:
    """Or under it, once it has been split. Each lot's part is rounded."""
    price = Passage(replan.network, trip).today.cost(trip.weight_kg or 0)
    return trip.cost <= price + Decimal("0.01") * len(replan.new.cargo[trip.id])


def _is_whole(replan: Replan, order: str) -> Iterator[Violation]:
    sizes = Counter[int]()
    for sign, bookings in ((1, replan.old), (-1, replan.new)):
        for lot in bookings.orders.get(order, ()):
            sizes[lot.step] += sign * size_of(lot)
    for step in sorted(step for step, difference in sizes.items() if difference):
        yield Violation("booked_order", f"step {step} of {order} is not all that was booked")


def _keeps_its_terms(replan: Replan, then: HeldLot) -> Iterator[Violation]:
    name, now = then.id, replan.new.lots.get(then.id)
    if (size_of(now) if now else 0) < replan.outlook.made[name]:
        yield Violation("made_again", f"what {name} has made is planned again")
    if now is None:
        return
    if (now.order, now.step, now.offer) != (then.order, then.step, then.offer):
        yield Violation("booked_machine", f"{name} is booked on {then.offer}")
    sizes = size_of(then), size_of(now)
    terms = [sizes, *((getattr(then, field) or 0, getattr(now, field) or 0) for field in _KEPT)]
    if any(new > old if sizes[1] < sizes[0] else new != old for old, new in terms):
        yield Violation("booked_price", f"{name} does not keep its booked size and price")


def _keeps_its_time(replan: Replan, then: HeldLot, is_rerouted: bool) -> Iterator[Violation]:
    name, outlook = then.id, replan.outlook
    if (now := replan.new.lots.get(name)) is None:
        return
    planned, forecast = replan.new.times[name], outlook.times[name]
    freeze_ends = replan.network.start + hours_to_ticks(replan.booked.freeze_hours)
    if name in outlook.begun and not replan.is_waiting(name):
        if size_of(now) >= size_of(then):
            has_moved = (planned.start, planned.end) != (forecast.start, forecast.end)
        else:
            has_moved = planned.start != forecast.start and size_of(now) > outlook.made[name]
        if has_moved:
            yield Violation("under_way", f"{name} has begun, and cannot move")
    elif to_ticks(then.start) < freeze_ends and planned.start > forecast.start and not is_rerouted:
        yield Violation("frozen", f"{name} is frozen, and no fact forces it later")


def _are_priced_today(replan: Replan, moved: list[HeldLot]) -> Iterator[Violation]:
    """Moved work is part of a batch, so each lot has a share of its own."""
    network, barred = replan.network, {(x.order, x.offer) for x in replan.booked.barred}
    barred |= {(lot.order, lot.offer) for lot in replan.booked.lots if lot.declined_at}
    lots = [work for lot in moved if (work := work_of(network, lot))]
    for lot in lots:
        lot.share = share_of(lot)
        if (lot.order.id, lot.offer.id) in barred:
            yield Violation("given_back", f"{lot.offer.id} has given back work of {lot.order.id}")
        if abs((lot.stated.weight_kg or ZERO) - (lot.weight_kg or ZERO)) > TOLERANCE:
            yield Violation("weight", f"{lot.stated.id} does not weigh its share")
        if lot.offer.turnaround_days and lot.stated.continues:
            yield Violation("continues", f"{lot.stated.id} is on a service, where none continues")
        yield from _may_take_over(replan, lot)
    yield from runs_have_a_first_lot(lots)
    for run in runs_of(lots):
        least = run[0].offer.min_lot_hours
        if sum(lot.stated.machine_hours for lot in run) < least:
            yield Violation("machine_hours", f"the run of {run[0].stated.id} takes {least} h")
        for lot, cost in zip(run, production_costs(run), strict=True):
            hours = lot.machine_hours(network.rules.billing_step_hours)
            if lot.stated.machine_hours != hours:
                yield Violation("machine_hours", f"{lot.stated.id} takes {hours} h")
            elif abs((lot.stated.production_cost or 0) - cost) >= Decimal("0.01"):
                yield Violation("cost", f"{lot.stated.id} is not priced at today's rates")


def _may_take_over(replan: Replan, lot: Work) -> Iterator[Violation]:
    stated, offer = lot.stated, lot.offer
    source = replan.old.lots.get(stated.replaces or "")
    if source is None or (source.order, source.step) != (stated.order, stated.step):
        yield Violation("booked_order", f"{stated.id} replaces no booked lot of its step")
    causes = [found.detail for found in suits_its_machine(replan.network, lot)]
    if replan.network.has_expired(offer):
        causes.append(f"{offer.id} has expired")
    if offer.supplier in lot.order.excluded_suppliers:
        causes.append(f"{lot.order.id} excludes {offer.supplier}")
    if causes:
        yield Violation("moved_work", f"{stated.id} cannot be on {offer.id}: {causes[0]}")


def _changed(old: Bookings, new: Bookings) -> set[str]:
    """The lots and trips of booked orders that a plan must list."""
    return {
        name
        for own in (old, new)
        for name in own.times
        if _as_listed(old, name) != _as_listed(new, name)
        and any(order in old.orders for order in own.orders_of(name))
    }


def _as_listed(bookings: Bookings, name: str) -> tuple[object, ...] | None:
    if lot := bookings.lots.get(name):
        terms = lot.offer, lot.work_hours, lot.pieces, lot.production_cost, bookings.ride(lot)
        return lot.start, lot.finish, *terms
    if trip := bookings.trips.get(name):
        return trip.departure, trip.arrival, trip.supplier, trip.truck, trip.carrier
    return None
