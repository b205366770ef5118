"""What a plan really costs, and whether it says so."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from millpool.domain.checker.network import pieces_of
from millpool.domain.checker.rounding import in_cents
from millpool.domain.checker.subject import Haul, Subject, Violation, Work, runs_of
from millpool.domain.model.plan import Cost, Plan, StatedPlan
from millpool.domain.units import TICKS_PER_HOUR, ZERO, to_ticks

# A cap on hours, so that an absurd figure is a broken rule and not an overflow.
_MOST = 10**9
_HOURS_PER_TICK = Fraction(1, TICKS_PER_HOUR)


def production_costs(run: Sequence[Work]) -> list[Decimal]:
    """What each lot of one run costs."""
    offer, quote, costs = run[0].offer, run[0].quote, []
    rate, order = Fraction(offer.price_per_hour or 0), run[0].order
    by_the_piece = pieces_of(order) * Fraction(offer.price_per_piece or 0)
    by_weight = Fraction(order.weight_kg or 0) * Fraction(offer.price_per_kg or 0)
    for lot in run:
        if quote is None or quote.price is None:
            hours, whole = min(lot.stated.machine_hours, Decimal(_MOST)), by_the_piece + by_weight
        else:
            hours, whole = lot.setup_hours, Fraction(quote.price)
        exact = rate * Fraction(hours)
        if whole:
            exact += whole * lot.priced_share
        if not lot.stated.continues:
            exact += Fraction(offer.setup_charge or 0)
        costs.append(in_cents(exact))
    shortfall = in_cents(Fraction(offer.minimum_charge or 0)) - sum(costs)
    return [costs[0] + max(ZERO, shortfall), *costs[1:]]


def summed(
    production: Iterable[Decimal], transport: Iterable[Decimal], holding: Iterable[Decimal]
) -> Cost:
    made, driven, held = (sum(lines, ZERO) for lines in (production, transport, holding))
    return Cost(production=made, transport=driven, holding=held, total=made + driven + held)


class Bill:
    """Every line of a plan's cost, worked out afresh."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._production = {
            lot: cost
            for run in runs_of(subject.lots)
            for lot, cost in zip(run, production_costs(run), strict=True)
        }
        self._transport = {haul: _freight(haul) for haul in subject.hauls}
        self._holding = {lot: _holding(subject, lot) for lot in subject.lots}
        self.cost = summed(
            self._production.values(), self._transport.values(), self._holding.values()
        )

    def check(self) -> Iterator[Violation]:
        for lot, holding in self._holding.items():
            yield from _compare(lot.stated.production_cost, self._production[lot], lot)
            yield from _compare(lot.stated.holding_cost, holding, "holding", lot)
        leeway = {haul: _exact_freight(haul) - cost for haul, cost in self._transport.items()}
        for haul, cost in self._transport.items():
            yield from _compare(haul.stated.cost, cost, haul.stated.id, leeway=leeway[haul])
        if not _is_rounded_in_sum(self._subject, self.cost.total):
            yield from check_totals(self._subject.plan, self.cost, sum(leeway.values(), ZERO))


def check_totals(
    plan: Plan | StatedPlan, cost: Cost, freight_leeway: Decimal = ZERO
) -> Iterator[Violation]:
    for part, amount in cost if plan.cost is not None else ():
        leeway = freight_leeway if part in ("transport", "total") else ZERO
        yield from _compare(getattr(plan.cost, part), amount, "the plan's", part, leeway=leeway)


def _is_rounded_in_sum(subject: Subject, total: Decimal) -> bool:
    """A plan that states nothing but its total may have rounded only that, and not each line."""
    stated = {part: amount for part, amount in subject.plan.cost or () if amount is not None}
    if stated.keys() != {"total"}:
        return False
    lines = 2 * len(subject.lots) + len(subject.hauls)
    return bool(abs(stated["total"] - total) <= lines * Decimal("0.005"))


def _compare(
    stated: Decimal | None, true: Decimal, *words: object, leeway: Decimal = ZERO
) -> Iterator[Violation]:
    if stated is not None and not true <= stated <= true + leeway:
        name = " ".join(map(str, words))
        yield Violation("cost", f"{name} comes to {true:,.2f}, not {stated:,f}")


def _freight(haul: Haul) -> Decimal:
    return haul.way.cost(sum((lot.weight_kg or ZERO for lot in haul.cargo), ZERO))


def _exact_freight(haul: Haul) -> Decimal:
    """Another tool may count the parts of a milligram too, and so come to a cent more."""
    weighed = haul.cargo if haul.way.counts_kg else ()
    return haul.way.cost(sum(Fraction(x.order.weight_kg or 0) * x.priced_share for x in weighed))


def _holding(subject: Subject, lot: Work) -> Decimal:
    if lot.haul is None:
        return ZERO
    rate = subject.network.suppliers[lot.haul.stated.supplier].holding_per_hour
    waited = max(0, to_ticks(lot.haul.stated.departure) - lot.released)
    return in_cents(waited, _HOURS_PER_TICK, rate)
