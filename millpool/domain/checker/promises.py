"""A replan keeps each booking's promise: its machine, its amount, its price and its date."""

from collections import Counter
from collections.abc import Collection, Iterator
from fractions import Fraction

from millpool.domain.booked.changing.differences import differing
from millpool.domain.booked.changing.standing import compared
from millpool.domain.booked.state.records import price_of
from millpool.domain.booked.takers import objection
from millpool.domain.checker.replans import Replan
from millpool.domain.checker.subject import Violation
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.rules.costing import CENT

_KEPT = ("size", "share", "machine_hours", "volume", "production_cost", "holding_cost")


def check(replan: Replan, listed: Collection[str]) -> Iterator[Violation]:
    old, new, booked = replan.old, replan.new, replan.standing.arrivals
    arrivals = {o: None if o in replan.stranded else new.arrival(o) for o in booked}
    gain = compared(replan.market, booked, arrivals, booked)
    if gain > 0:
        yield Violation("made_late", "booked orders are later than they would be with no replan")
    for order in booked:
        yield from _is_whole(replan, order)
    moved = [x for x in new.lots.values() if x.order in booked and x.id not in old.lots]
    for lot in moved:
        yield from _is_priced_today(replan, lot)
        if gain >= 0:
            yield Violation("left_its_machine", f"{lot.id} takes work, and no order is less late")
    rerouted = {lot.order for lot in moved}
    for lot in old.lots.values():
        yield from _keeps_its_terms(replan, lot, lot.order in rerouted)
    for order in booked.keys() - rerouted:
        if price_of(new.lots_of(order)) != price_of(old.lots_of(order)):
            yield Violation("booked_price", f"{order} keeps its machines, and not its price")
    yield from _trips_that_left_stand(replan)
    for name in sorted({name for name, _ in differing(old, new)} ^ set(listed)):
        yield Violation("changes", f"{name} is {'' if name in listed else 'not '}listed, wrongly")


def _is_whole(replan: Replan, order: str) -> Iterator[Violation]:
    sizes = Counter[int]()
    for sign, board in ((1, replan.old), (-1, replan.new)):
        for lot in board.lots_of(order):
            sizes[lot.step] += sign * lot.size
    for step in (step for step, difference in sizes.items() if difference):
        yield Violation("booked_order", f"step {step} of {order} is not all that was booked")


def _keeps_its_terms(replan: Replan, then: HeldLot, is_rerouted: bool) -> Iterator[Violation]:
    standing, name, now = replan.standing, then.id, replan.new.lots.get(then.id)
    if (now.size if now else 0) < standing.made[name]:
        yield Violation("made_again", f"what {name} has made is planned again")
    if now is None:
        return
    if (now.order, now.step, now.offer) != (then.order, then.step, then.offer):
        yield Violation("booked_machine", f"{name} is booked on {then.offer}")
    is_cut = now.size < then.size
    terms = ((getattr(then, field), getattr(now, field)) for field in _KEPT)
    if any(new > old if is_cut else new != old for old, new in terms):
        yield Violation("booked_price", f"{name} does not keep its booked size and price")
    start, forecast = replan.new.slots[name], standing.slots[name]
    is_made = now.size <= standing.made[name]
    if name in standing.begun and not replan.is_waiting(name):
        has_moved = start.start != forecast.start or (
            start.finish != forecast.finish and not is_cut
        )
        if has_moved and not (is_cut and is_made):
            yield Violation("under_way", f"{name} has begun, and cannot move")
    elif name in standing.frozen and start.start > forecast.start and not is_rerouted:
        yield Violation("frozen", f"{name} is frozen, and no fact forces it later")


def _is_priced_today(replan: Replan, lot: HeldLot) -> Iterator[Violation]:
    market, source = replan.market, replan.old.lots.get(lot.replaces or "")
    order, offer = market.orders[lot.order], market.offers[lot.offer]
    operation = market.operations(order)[lot.step - 1]
    if source is None or (source.order, source.step) != (lot.order, lot.step):
        yield Violation("booked_order", f"{lot.id} replaces no booked lot of its step")
    barred = {(entry.order, entry.offer) for entry in replan.old.booked.barred}
    has_declined = any(x.declined_at and x.offer == offer.id for x in replan.old.lots_of(order.id))
    if has_declined or (order.id, offer.id) in barred:
        yield Violation("given_back", f"{offer.id} has given back work of {order.id}")
    if cause := objection(market, operation, offer):
        yield Violation("moved_work", f"{lot.id} is on {offer.id}, which {cause}")
    share = Fraction(lot.work_hours) / operation.hours
    share = Fraction(lot.pieces or 0, order.quantity) if order.quantity else share
    terms = market.terms(operation, offer)
    hours = terms.machine_hours(share, lot.continues, market.rules.billing_step_hours)
    if lot.machine_hours != hours or hours < offer.min_lot_hours:
        yield Violation("machine_hours", f"{lot.id} takes {max(hours, offer.min_lot_hours)} h")
    elif abs(lot.production_cost - terms.production_cost(share, lot.continues, hours)) >= CENT:
        yield Violation("cost", f"{lot.id} is not priced at today's rates")


def _trips_that_left_stand(replan: Replan) -> Iterator[Violation]:
    for name in replan.old.trips:
        if name in replan.standing.begun and not replan.is_as_forecast(name):
            yield Violation("under_way", f"{name} has left, and cannot change")
