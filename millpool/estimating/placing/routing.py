"""Routes an order of several steps through an empty market, on one path or, failing that, more."""

from collections.abc import Callable, Iterator
from operator import attrgetter

from millpool.domain.model.orders import Order
from millpool.domain.rules.supply import Supply
from millpool.domain.units import END_OF_TIME, divide_up
from millpool.estimating.placing.beam_search import NARROW, WIDE, Beam, Path, PathFinder
from millpool.estimating.placing.supplier_parts import MOST_LOTS_OF_A_PART

_MOST_PATHS = 10
_PROBES_FOR_AN_AMOUNT = 10
# Batches for each full load, where the steps must overlap to be in time.
_OVERLAPS = (2, 3, 4, 8)
# Finer batches are tried only on the machines of the fastest path: these many, and as many as
# divide the order evenly.
_FINER_COUNTS = (5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 100)
# With more batches than this, a wide beam would take too long.
_MOST_BATCHES_SEARCHED_WIDELY = 4

Preference = Callable[[Path], float]
_CHEAPEST: Preference = attrgetter("cost")
_EARLIEST: Preference = attrgetter("arrival")


class Router:
    """Tries ever finer batches and more paths for one order."""

    def __init__(self, supply: Supply, order: Order) -> None:
        self._supply, self._order, self._finder = supply, order, PathFinder(supply, order)
        market, goods = supply.market, supply.market.goods(order)
        shops = (source.supplier.id for sources in self._finder.stages for source in sources)
        tariffs = [tariff for shop in shops for tariff in market.tariffs(shop)]
        loads = sorted(filter(None, (tariff.full_load(goods) for tariff in tariffs)))
        # Trucks come in any number of sizes, but limits of weight are few.
        sizes = {*loads[:1], *loads[len(loads) // 2 :][:1], *loads[-1:]}
        sizes |= {tariff.full_load(goods) for tariff in tariffs if tariff.counts_weight}
        self._full_loads = sorted(sizes - {0}, reverse=True)

    def routings(self, due: int, beam: Beam) -> Iterator[Path | None]:
        """Attempts at a cheap routing. The first that succeeds is enough."""
        yield self._routed(due, beam, _CHEAPEST, 1)
        yield self._routed(due, NARROW, _CHEAPEST, _MOST_PATHS)
        timely = (path for path in self._fast_paths() if path.arrival <= due)
        yield min(timely, key=_CHEAPEST, default=None)

    def fastest(self) -> Path | None:
        return min(self._fast_paths(), key=_EARLIEST, default=None)

    def _fast_paths(self) -> Iterator[Path]:
        if (path := self._routed(END_OF_TIME, NARROW, _EARLIEST, _MOST_PATHS)) is None:
            return
        yield path
        offers = [offer for _, offer in sorted({(lot.step, lot.offer) for lot in path.lots})]
        if len(offers) > len(self._finder.operations):
            return
        amount = self._supply.market.whole_amount(self._order)
        most = min(amount, _FINER_COUNTS[-1]) if self._supply.market.rules.split_deliveries else 0
        for count in range(_FINER_COUNTS[0], most + 1):
            if count in _FINER_COUNTS or amount % count == 0:
                yield from self._finder.along(offers, _even_batches(amount, count))

    def _routed(self, due: int, beam: Beam, prefer: Preference, most_paths: int) -> Path | None:
        """Give each path in turn all that it can take, until the order is whole."""
        placed, left = Path(), self._supply.market.whole_amount(self._order)
        least = max(1, self._supply.least_part(self._order))
        for taken in range(1, most_paths + 1):
            if whole := self._best(placed, left, due, beam, prefer):
                return whole
            low, high, largest = least, left - least, None
            for _ in range(_PROBES_FOR_AN_AMOUNT if taken < most_paths else 0):
                if low > high:
                    break
                amount = (low + high + 1) // 2 if largest else low
                plain = self._on_one_path(placed, amount, self._plain(amount), due, beam)
                if path := min(plain, key=prefer, default=None):
                    low, largest = amount + 1, (path, amount)
                else:
                    high = amount - 1
            if largest is None:
                break
            placed, left = largest[0], left - largest[1]
        return None

    def _best(
        self, base: Path, amount: int, due: int, beam: Beam, prefer: Preference
    ) -> Path | None:
        found = self._on_one_path(base, amount, self._plain(amount), due, beam)
        for batchings in self._overlapping(amount):
            if found and prefer is _CHEAPEST:
                break
            found += self._on_one_path(base, amount, batchings, due, NARROW)
        return min(found, key=prefer, default=None)

    def _plain(self, amount: int) -> list[tuple[int, bool]]:
        """The numbers of batches that the trips' limits call for, each with trips shared."""
        counts = [divide_up(amount, load) for load in self._full_loads]
        most = MOST_LOTS_OF_A_PART if self._supply.market.rules.split_deliveries else 1
        return [(count, True) for count in dict.fromkeys(counts) if count <= most]

    def _overlapping(self, amount: int) -> Iterator[list[tuple[int, bool]]]:
        if self._supply.market.rules.split_deliveries and (plain := self._plain(amount)):
            counts = (min(amount, plain[0][0] * factor) for factor in _OVERLAPS)
            for count in dict.fromkeys(counts):
                if 1 < count <= 4 * _OVERLAPS[-1]:
                    yield [(count, True), (count, False)]

    def _on_one_path(
        self, base: Path, amount: int, batchings: list[tuple[int, bool]], due: int, beam: Beam
    ) -> list[Path]:
        found = []
        for count, shares_trips in batchings:
            amounts = _even_batches(amount, count)
            width = beam if count <= _MOST_BATCHES_SEARCHED_WIDELY else NARROW
            found += self._finder.paths(base, amounts, shares_trips, due, width)
        return found


def _even_batches(amount: int, count: int) -> list[int]:
    return [(amount + batch) // count for batch in reversed(range(count))]


def routing(supply: Supply, order: Order, due: int, *, is_cheap: bool) -> Path | None:
    attempts = Router(supply, order).routings(due, WIDE if is_cheap else NARROW)
    return next(filter(None, attempts), None)
