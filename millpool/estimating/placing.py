"""Places one order in an empty market, greedily and in plain Python."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.records import Order
from millpool.domain.supply import Source, Supply
from millpool.domain.units import to_micros
from millpool.estimating.parts import Part, PartMaker

_SUPPLIERS_COMPARED = 24


def any_placement(supply: Supply, order: Order, due: int) -> list[Part] | None:
    """A quick proof that the order fits alone."""
    makers = (PartMaker(supply, order, source, due) for source in supply.sources(order))
    return _share_out(supply, order, makers) or _share_out(
        supply, order, _largest_first(supply, order, due)
    )


def cheap_placement(supply: Supply, order: Order, due: int) -> list[Part] | None:
    """The cheapest placement found. Time that runs out is an error only if there is none yet."""
    found: list[list[Part]] = []
    try:
        for parts in filter(None, _attempts(supply, order, due)):
            found.append(parts)  # One by one, so that a deadline leaves those before it.
    except OutOfTimeError:
        if not found:
            raise
    return min(found, key=lambda parts: sum(part.cost for part in parts), default=None)


def _attempts(supply: Supply, order: Order, due: int) -> Iterator[list[Part] | None]:
    """Placements that start at each of the cheapest suppliers."""
    sources = sorted(supply.sources(order), key=lambda source: _hourly_cost(order, source))
    makers = [PartMaker(supply, order, source, due) for source in sources]
    for first, maker in enumerate(makers[:_SUPPLIERS_COMPARED]):
        others = makers[:first] + makers[first + 1 :]
        yield _share_out(supply, order, [maker, *others])
        if first:
            yield _share_out(supply, order, [makers[0], maker, *others[1:]])
        else:
            yield any_placement(supply, order, due)


def _hourly_cost(order: Order, source: Source) -> Decimal:
    price = min(m.offer.price_per_hour / m.offer.efficiency for m in source.machines)
    trips = max(Decimal(1), order.volume / source.supplier.truck_capacity)
    return price + trips * source.route.cost / order.hours


def _largest_first(supply: Supply, order: Order, due: int) -> list[PartMaker]:
    def size(maker: PartMaker) -> int:
        part = maker.make(to_micros(order.hours))
        return part.work if part else 0

    makers = [PartMaker(supply, order, source, due) for source in supply.sources(order)]
    return sorted(makers, key=size, reverse=True)


def _share_out(supply: Supply, order: Order, makers: Iterable[PartMaker]) -> list[Part] | None:
    """Give each supplier in turn all that it can take, until the order is whole."""
    least, most_parts = max(1, supply.least_part(order)), supply.most_parts(order)
    taken: list[tuple[PartMaker, Part]] = []
    left = to_micros(order.hours)
    for maker in makers:
        wanted = max(left, least, min(m.smallest_work for m in maker.source.machines))
        part = maker.make(wanted)
        if part is None or part.work < least:
            continue
        if part.work >= left:
            if (parts := _trimmed(taken, part.work - left, least)) is not None:
                return [*parts, part]
        elif len(taken) + 1 < most_parts:
            taken.append((maker, part))
            left -= part.work
    return None


def _trimmed(taken: list[tuple[PartMaker, Part]], surplus: int, least: int) -> list[Part] | None:
    """Take back the work that the last supplier needs to reach its own least part."""
    parts = []
    for maker, part in reversed(taken):
        smaller = maker.make(max(least, part.work - surplus)) if surplus else None
        if smaller is not None and smaller.work == max(least, part.work - surplus):
            surplus -= part.work - smaller.work
            parts.append(smaller)
        else:
            parts.append(part)
    return None if surplus else parts
