"""Splits a one-step order over the suppliers of an empty market, greedily."""

from collections.abc import Iterable, Iterator

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.rules.supply import Supply
from millpool.estimating.placing.supplier_parts import Part, PartMaker

_SUPPLIERS_COMPARED = 24


def any_split(supply: Supply, operation: Operation, due: int) -> list[Part] | None:
    order = operation.order
    return _share_out(supply, order, _makers(supply, operation, due)) or _share_out(
        supply, order, sorted(_makers(supply, operation, due), key=_size, reverse=True)
    )


def cheap_splits(supply: Supply, operation: Operation, due: int) -> Iterator[list[Part] | None]:
    """Splits that start at each of the cheapest suppliers."""
    order, makers = operation.order, sorted(_makers(supply, operation, due), key=_cost_of_all)
    for first, maker in enumerate(makers[:_SUPPLIERS_COMPARED]):
        others = makers[:first] + makers[first + 1 :]
        yield _share_out(supply, order, [maker, *others])
        if first:
            yield _share_out(supply, order, [makers[0], maker, *others[1:]])
        else:
            yield any_split(supply, operation, due)


def _makers(supply: Supply, operation: Operation, due: int) -> Iterator[PartMaker]:
    return (PartMaker(supply, operation, source, due) for source in supply.sources(operation))


def _cost_of_all(maker: PartMaker) -> float:
    production = min(mode.run_cost([mode.whole_amount]) for mode in maker.source.modes)
    return production + min(map(maker.freight_of_all, maker.leg.ways))


def _size(maker: PartMaker) -> int:
    part = maker.make(maker.market.whole_amount(maker.order))
    return part.amount if part else 0


def _share_out(supply: Supply, order: Order, makers: Iterable[PartMaker]) -> list[Part] | None:
    """Give each supplier in turn all that it can take, until the order is whole."""
    least, most_parts = max(1, supply.least_part(order)), supply.most_parts(order)
    taken: list[tuple[PartMaker, Part]] = []
    left = supply.market.whole_amount(order)
    for maker in makers:
        wanted = max(left, least, min(p.smallest_amount for p in maker.source.modes))
        part = maker.make(wanted)
        if part is None or part.amount < least:
            continue
        if part.amount >= left:
            if (parts := _trimmed(taken, part.amount - left, least)) is not None:
                return [*parts, part]
        elif len(taken) + 1 < most_parts:
            taken.append((maker, part))
            left -= part.amount
    return None


def _trimmed(taken: list[tuple[PartMaker, Part]], surplus: int, least: int) -> list[Part] | None:
    """Take back the work that the last supplier needs to reach its own least part."""
    parts = []
    for maker, part in reversed(taken):
        smaller = maker.make(max(least, part.amount - surplus)) if surplus else None
        if smaller is not None and smaller.amount == max(least, part.amount - surplus):
            surplus -= part.amount - smaller.amount
            parts.append(smaller)
        else:
            parts.append(part)
    return None if surplus else parts
