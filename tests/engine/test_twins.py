"""Each compiled twin gives its owner's figures, and no other kernel has figures of its own."""

import random
import re
from itertools import product
from pathlib import Path

import numba
import numpy as np
import pytest

from millpool import Problem
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.supply import Supply
from millpool.domain.rules.timing import time_draft
from millpool.engine import kernels
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.routes import carrier_numbers
from millpool.engine.encoding.workspaces import NO_GENES, NO_ORDERS, new_workspace, saved_genes
from millpool.engine.hybrid.parameters import MoveParameters
from millpool.engine.hybrid.penalties import first_penalties
from millpool.engine.hybrid.presets import STEPS
from millpool.engine.kernels.annealing import anneal
from millpool.engine.kernels.insertion.orders import remove_and_insert
from millpool.engine.kernels.precompiling import warm_up
from millpool.engine.kernels.rules import eligibility, journeys, processing, routes, tariffs
from millpool.engine.kernels.state.genomes import load, save
from millpool.engine.kernels.tables import OFFER
from tests.support.problems import SEEDS
from tests.support.random_problems import (
    random_problem,
    random_problem_with_charges,
    random_problem_with_steps,
    random_problem_with_trade,
    with_booked_times,
)


def around_booked_times(seed):
    return with_booked_times(random_problem_with_steps(seed), seed)


MARKETS = [
    random_problem,
    random_problem_with_steps,
    random_problem_with_charges,
    random_problem_with_trade,
    around_booked_times,
]


def encoded(document):
    encoding = Encoding(Supply(Market(Problem(**document))))
    return encoding, new_workspace(encoding)


def pairs_of(encoding):
    """Each step with each machine of its kind, by their rows, and the owner's mode."""
    for row, operation in enumerate(encoding.operations):
        for column, machine in enumerate(encoding.machines):
            if machine.key == operation.key:
                yield row, column, ProcessingMode(encoding.market, operation, machine)


@numba.njit
def lot_by_twin(space, operation, offer, amount, continues):
    steps = processing.steps_for(space, operation, offer, amount, continues)
    return (
        steps,
        processing.amount_in_steps(space, operation, offer, steps, continues),
        processing.smallest_amount(space, operation, offer),
        eligibility.is_allowed(space, operation, offer),
        processing.lot_cost(space, operation, offer, amount, steps, continues),
    )


@numba.njit
def run_by_twin(space, operation, offer, lines, share, steps):
    return (
        processing.run_cost(space, offer, lines),
        processing.least_run_cost(space, operation, offer, share, steps),
    )


@numba.njit
def trip_by_twin(space, order, supplier, place, carrier, amount, ready):
    route, load = routes.route_of(space, supplier, place), tariffs.load_for(space, order, amount)
    if not routes.goes(space, route, carrier):
        return 0, 0, False, 0.0, 0, 0, 0.0
    arrival = journeys.soonest_arrival(space, supplier, place, carrier, ready)
    loads, by_weight = tariffs.least_freight(space, order, supplier, route, carrier)
    return (
        load[0],
        tariffs.full_load(space, order, supplier, carrier),
        tariffs.overload_of(space, supplier, carrier, load) == 0,
        tariffs.fare_of(space, route, carrier, load[1]),
        arrival,
        journeys.last_departure(space, supplier, place, carrier, arrival),
        loads * tariffs.least_fare(space, route, carrier) + by_weight,
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("generate", MARKETS[:4])
def test_a_run_takes_and_costs_what_its_processing_mode_says(generate, seed):
    (encoding, space), chance = encoded(generate(seed)), random.Random(seed)
    for row, column, mode in pairs_of(encoding):
        operation, lots = mode.operation, chance.randint(1, min(3, mode.whole_amount))
        lots = lots if mode.machine.has_queue else 1
        amounts = [chance.randint(1, mode.whole_amount // lots) for _ in range(lots)]
        road = encoding.market.routes(mode.offer.supplier, operation.order.customer)
        is_allowed = not mode.objections and bool(road or not operation.is_last)
        lines = all_steps = 0
        for turn, amount in enumerate(amounts):
            steps = mode.steps_for(amount, turn > 0)
            *figures, line = lot_by_twin(space, row, column, amount, turn > 0)
            held = mode.amount_in(steps, turn > 0)
            assert figures == [steps, held, mode.smallest_amount, is_allowed]
            lines, all_steps = lines + line, all_steps + steps
        if mode.machine.wants(operation, encoding.market.quotes(operation).get(mode.offer.id)):
            continue
        share = sum(amounts) / mode.whole_amount
        cost, least = run_by_twin(space, row, column, lines, share, float(all_steps))
        assert cost == 100 * sum(mode.run_prices(amounts))
        if min(amounts) >= space.orders["least_part"][space.operations["order"][row]]:
            assert least - space.operations["rounding"][row] <= cost + 1e-6


def routes_of(encoding, order):
    """Each sender's and place's row, with the owner's modes."""
    market, names = encoding.market, list(encoding.market.suppliers)
    senders = sorted({machine.offer.supplier for machine in encoding.machines})
    for name in senders:
        row = names.index(name)
        yield row, encoding.customers.index(order.customer), market.routes(name, order.customer)
        for to in senders if encoding.has_chains else ():
            if to != name:
                place = len(encoding.customers) + names.index(to)
                yield row, place, market.transfer_routes(name, to)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("generate", [random_problem_with_steps, random_problem_with_trade])
def test_a_trip_holds_costs_and_takes_what_its_transport_mode_says(generate, seed):
    (encoding, space), chance = encoded(generate(seed)), random.Random(seed)
    market = encoding.market
    for index, order in enumerate(encoding.orders):
        goods, limit = market.goods(order), space.orders["limit"][index]
        for (sender, place, modes), (carrier, number) in product(
            routes_of(encoding, order), carrier_numbers(market).items()
        ):
            amount, ready = chance.randint(1, goods.whole_amount), chance.randint(0, max(0, limit))
            *twin, least = trip_by_twin(space, index, sender, place, number, amount, ready)
            mode = next((mode for mode in modes if mode.carrier == carrier), None)
            if mode is None:
                assert not any(twin)
                continue
            tariff, load = mode.tariff, goods.load(amount)
            fare = 100 * tariff.cost(load)
            assert twin[:4] == [
                goods.units(amount),
                tariff.full_load(goods),
                tariff.takes(load),
                fare,
            ]
            if tariff.takes(load):
                assert least * amount / goods.whole_amount <= float(fare) + 1e-3
            arrival = mode.unhindered(market.start + ready).arrival
            # The tables have the docks' hours only as far as any order may arrive.
            if arrival - market.start <= space.orders["limit"].max():
                times = arrival, mode.last_departure(arrival)
                assert twin[4:] == [time - market.start for time in times]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("generate", MARKETS)
def test_after_any_moves_the_kernels_times_and_cost_are_the_owners(generate, seed):
    warm_up()
    encoding, space = encoded(generate(seed))
    if not encoding.orders:
        return
    moves = STEPS.moves if encoding.has_chains else MoveParameters()
    for name in space.probabilities.dtype.names:
        space.probabilities[name] = getattr(moves, name)
    space.offer_penalties[:], space.supplier_penalties[:] = first_penalties(space, 1e9, moves)
    load(space, NO_GENES, True)
    remove_and_insert(space, NO_ORDERS, np.arange(len(encoding.orders)), True)
    for _ in range(5):
        anneal(space, 300, 5_000.0, 5_000.0, 1.0, 1.0, 10**6, False)
        if space.counters["infeasible"]:
            continue  # Past its last date, a calendar in the tables is endless.
        save(space)
        genes, market = saved_genes(space), encoding.market
        draft = encoding.draft_of(genes)
        for gene, lot in zip(genes, time_draft(market, draft).lots, strict=True):
            assert market.start + gene["finish"] == lot.finish
            assert not lot.trip or market.start + gene["arrival"] == lot.trip.journey.arrival
        lots = schedule_of(market, draft).lots
        total = sum(lot.production_cost + lot.transport_cost + lot.holding_cost for lot in lots)
        # The kernels round holding only in sum.
        rounding = sum(0.5 for lot in lots if lot.holding_cost) + 0.5
        assert space.counters["cost"] == pytest.approx(float(100 * total), abs=rounding)


def test_no_kernel_but_the_twins_reads_a_price_a_pace_or_a_road():
    # Every column of an offer is the twin's, a new one too, unless it only says where and how much.
    shared = "supplier kind least_steps most_steps booked_times prices_runs dual"
    terms = set(OFFER.names) - set(shared.split())
    terms |= {"numerator", "quotes", "price", "step", "step_ticks", "docks", "routes", "drive"}
    terms |= {"truck_units", "trucks", "holding_per_tick", "most_weight", "least_fare"}
    reads = re.compile(rf"(?<!rules)\.({'|'.join(terms)})\b")
    folder = Path(kernels.__file__).parent
    readers = {path for path in folder.rglob("*.py") if reads.search(path.read_text())}
    assert {path.parent.name for path in readers} == {"rules"}
