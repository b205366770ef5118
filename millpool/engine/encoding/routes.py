"""The tables of carriers, and of the routes that they and the trucks take."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.rules.market import Market
from millpool.domain.rules.money import in_cents, unrounded_part
from millpool.domain.rules.timetables import Timetable
from millpool.domain.rules.transport import NO_LIMIT, Tariff, TransportMode
from millpool.domain.units import MICRO
from millpool.domain.wording import Unsolved
from millpool.engine.arrays import Table, table_of
from millpool.engine.encoding.timetables import Timetables
from millpool.engine.kernels import tables
from millpool.engine.kernels.tables import NONE

MOST_ROUTES, MOST_WAYS = 2_000_000, 6_000_000


def carrier_numbers(market: Market) -> dict[str | None, int]:
    """None stands for the trucks."""
    return {name: number for number, name in enumerate((None, *market.networks))}


def carrier_table(market: Market) -> Table:
    tariffs = [network.tariff(None) for network in market.networks.values()]
    rows = [
        (t.most_weight, t.counts_weight, _cents_per_milligram(t), float(100 * t.minimum))
        for t in tariffs
    ]
    return np.array([(NO_LIMIT, False, 0.0, 0.0), *rows], tables.CARRIER)


def _cents_per_milligram(tariff: Tariff) -> float:
    return float(100 * tariff.per_kg) / MICRO


def route_table(
    market: Market,
    customers: Sequence[str],
    owners: Table,
    has_chains: bool,
    timetables: Timetables,
) -> Table:
    """Only suppliers with a machine in use have routes."""
    names, numbers = list(market.suppliers), carrier_numbers(market)
    shape = len(names), len(customers) + len(names) * has_chains, len(numbers)
    if (count := shape[0] * shape[1]) > MOST_ROUTES:
        wording = Unsolved.MANY_ROUTES_WITH_TRANSFERS if has_chains else Unsolved.MANY_ROUTES
        raise UnsupportedProblemError(wording(count=count, most=MOST_ROUTES))
    if (count := count * len(numbers)) > MOST_WAYS:
        raise UnsupportedProblemError(Unsolved.MANY_WAYS(count=count, most=MOST_WAYS))
    table = table_of(tables.ROUTE, count, drive=NONE).reshape(shape)
    weights = [market.goods(order).whole_weight for order in market.problem.orders]
    usual_weight = median(list(filter(None, weights)) or [0])
    senders = np.unique(owners).tolist()
    for sender in senders:
        market.deadline.check()
        name, rows = names[sender], table[sender]
        places = {n: market.routes(name, customer) for n, customer in enumerate(customers)}
        for receiver in senders if has_chains else ():
            if receiver != sender:
                places[len(customers) + receiver] = market.transfer_routes(name, names[receiver])
        for place, modes in places.items():
            for mode in modes:
                rows[place, numbers[mode.carrier]] = _row(mode, timetables, usual_weight)
    return table.ravel()


def _row(mode: TransportMode, timetables: Timetables, usual_weight: float) -> tuple[float, ...]:
    departures, tariff = mode.departures, mode.tariff
    openings = timetables.range_of(departures) if isinstance(departures, Timetable) else (0, 0)
    return mode.drive_ticks, *openings, float(100 * tariff.fixed), *_floor(tariff, usual_weight)


def _floor(tariff: Tariff, usual_weight: float) -> tuple[float, float]:
    """A fare and a price by weight that no trip costs less than.

    Its minimum is one such pair, and its rates are another. The higher for a usual order is taken.
    """
    least = float(100 * in_cents(max(tariff.fixed, tariff.minimum)))
    by_rates = float(100 * tariff.fixed) + _cents_per_milligram(tariff) * usual_weight
    if not tariff.per_kg or by_rates < least:
        return least, 0.0
    part = unrounded_part(least)
    return part * float(100 * tariff.fixed), part * _cents_per_milligram(tariff)
