"""Each compiled twin gives its owner's figures, and no other kernel has figures of its own."""

import random
import re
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
from millpool.engine.encoding.workspaces import NO_GENES, NO_ORDERS, new_workspace, saved_genes
from millpool.engine.hybrid.parameters import MoveParameters
from millpool.engine.hybrid.penalties import first_penalties
from millpool.engine.hybrid.presets import STEPS
from millpool.engine.kernels.annealing import anneal
from millpool.engine.kernels.insertion.orders import remove_and_insert
from millpool.engine.kernels.precompiling import warm_up
from millpool.engine.kernels.rules import eligibility, processing, transport
from millpool.engine.kernels.state.genomes import load, save
from millpool.engine.kernels.tables import OFFER
from tests.support.problems import SEEDS
from tests.support.random_problems import (
    random_problem,
    random_problem_with_charges,
    random_problem_with_steps,
    with_booked_times,
)


def around_booked_times(seed):
    return with_booked_times(random_problem_with_steps(seed), seed)


MARKETS = [
    random_problem,
    random_problem_with_steps,
    random_problem_with_charges,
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
def trip_by_twin(space, order, supplier, place, amount, ready):
    if not transport.can_reach(space, supplier, place):
        return 0, 0, 0.0, 0, 0
    arrival = transport.soonest_arrival(space, supplier, place, ready)
    return (
        transport.units_for(space, order, amount),
        transport.truckload(space, order, supplier),
        transport.fare(space, transport.route_of(space, supplier, place)),
        arrival,
        transport.last_departure(space, supplier, place, arrival),
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("generate", MARKETS[:3])
def test_a_run_takes_and_costs_what_its_processing_mode_says(generate, seed):
    (encoding, space), chance = encoded(generate(seed)), random.Random(seed)
    for row, column, mode in pairs_of(encoding):
        operation, lots = mode.operation, chance.randint(1, min(3, mode.whole_amount))
        amounts = [chance.randint(1, mode.whole_amount // lots) for _ in range(lots)]
        road = encoding.market.route(mode.offer.supplier, operation.order.customer)
        is_allowed = not mode.objections and bool(road or not operation.is_last)
        lines = all_steps = 0
        for turn, amount in enumerate(amounts):
            steps = mode.steps_for(amount, turn > 0)
            *figures, line = lot_by_twin(space, row, column, amount, turn > 0)
            held = mode.amount_in(steps, turn > 0)
            assert figures == [steps, held, mode.smallest_amount, is_allowed]
            lines, all_steps = lines + line, all_steps + steps
        share = sum(amounts) / mode.whole_amount
        cost, least = run_by_twin(space, row, column, lines, share, float(all_steps))
        assert cost == 100 * sum(mode.run_prices(amounts))
        if min(amounts) >= space.orders["least_part"][space.operations["order"][row]]:
            assert least - space.operations["rounding"][row] <= cost + 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_a_trip_holds_costs_and_takes_what_its_transport_mode_says(seed):
    (encoding, space), chance = encoded(random_problem_with_steps(seed)), random.Random(seed)
    market, names = encoding.market, list(encoding.market.suppliers)
    senders = {machine.offer.supplier for machine in encoding.machines}
    for index, order in enumerate(encoding.orders):
        goods, customer = market.goods(order), encoding.customers.index(order.customer)
        ways = [(name, customer, market.route(name, order.customer)) for name in sorted(senders)]
        ways += [
            (name, len(encoding.customers) + names.index(to), market.transfer_route(name, to))
            for name in sorted(senders)
            for to in sorted(senders - {name})
            if encoding.has_chains
        ]
        for name, place, mode in ways:
            amount = chance.randint(1, goods.whole_amount)
            ready = chance.randint(0, max(0, space.orders["limit"][index]))
            twin = trip_by_twin(space, index, names.index(name), place, amount, ready)
            if mode is None:
                assert twin == (0, 0, 0, 0, 0)
                continue
            assert twin[:3] == (
                goods.units(amount),
                mode.tariff.full_load(goods),
                100 * mode.tariff.fixed,
            )
            arrival = mode.unhindered(market.start + ready).arrival
            # The tables have the docks' hours only as far as any order may arrive.
            if arrival - market.start <= space.orders["limit"].max():
                times = arrival, mode.last_departure(arrival)
                assert twin[3:] == tuple(time - market.start for time in times)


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
    terms |= {"truck_units", "trucks", "holding_per_tick"}
    reads = re.compile(rf"\.({'|'.join(terms)})\b")
    folder = Path(kernels.__file__).parent
    readers = {path for path in folder.rglob("*.py") if reads.search(path.read_text())}
    assert {path.parent.name for path in readers} == {"rules"}
