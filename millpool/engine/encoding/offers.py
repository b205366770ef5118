"""The table of machines."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from millpool.domain.model.operations import Operation
from millpool.domain.rules.money import as_cents, unrounded_part
from millpool.domain.rules.processing import Machine, own_setup_of
from millpool.domain.rules.supply import Supply
from millpool.domain.units import MICRO, divide_up
from millpool.engine.arrays import Table, table_of
from millpool.engine.encoding.timetables import Timetables
from millpool.engine.kernels import tables


def offer_table(
    supply: Supply,
    machines: Sequence[Machine],
    operations: Sequence[Operation],
    timetables: Timetables,
    **columns: Sequence[int],
) -> Table:
    market = supply.market
    supplier_index = {name: index for index, name in enumerate(market.suppliers)}
    step_costs = [machine.step_cents for machine in machines]
    has_own_setups = any(own_setup_of(operation) is not None for operation in operations)
    least_work = 0
    if not (market.rules.split_deliveries or market.problem.quotes):
        shares = (op.hours * Fraction(market.problem.min_share_of(op.order)) for op in operations)
        least_work = int(min(shares, default=0) * MICRO)
    openings = [timetables.range_of(m.turnaround) if m.turnaround else (0, 0) for m in machines]
    durations = [timetables.durations(m.turnaround) if m.turnaround else [0] for m in machines]
    return table_of(
        tables.OFFER,
        len(machines),
        supplier=[supplier_index[machine.offer.supplier] for machine in machines],
        setup=[machine.setup for machine in machines],
        least_setup=[0 if has_own_setups else machine.setup for machine in machines],
        efficiency=[machine.work_per_hour for machine in machines],
        least_steps=[machine.least_steps for machine in machines],
        first_opening=[first for first, _ in openings],
        openings=[count for _, count in openings],
        turnaround=[sum(own) // len(own) for own in durations],
        least_turnaround=[min(own) for own in durations],
        piece_cost=[as_cents(machine.price_of_piece) for machine in machines],
        weight_cost=[as_cents(machine.price_of_milligram) for machine in machines],
        unrounded_part=[_unrounded_part(machine) for machine in machines],
        step_cost=step_costs,
        setup_charge=[as_cents(machine.price_per_run) for machine in machines],
        minimum_charge=[as_cents(machine.least_run_price) for machine in machines],
        prices_runs=[machine.least_run_price > 0 for machine in machines],
        least_step_cost=[
            _least_step_cost(cost, divide_up(least_work * MICRO, m.work_per_hour * m.step))
            for m, cost in zip(machines, step_costs, strict=True)
        ],
        **columns,
    )


def _unrounded_part(machine: Machine) -> float:
    """Of a price by the piece or by weight. Whole cents for each piece are never rounded."""
    if not machine.price_of_milligram and as_cents(machine.price_of_piece).denominator == 1:
        return 1.0
    return unrounded_part(machine.least_lot_cents)


def _least_step_cost(step_cost: Fraction, least_steps: int) -> float:
    """The least that a step can cost once a lot's line is rounded to cents."""
    if step_cost.denominator == 1:
        return float(step_cost)
    fewest = max(1, least_steps)
    steps = np.arange(fewest, fewest + 200, dtype=float)
    lines = np.floor(steps * float(step_cost) * (1 - 1e-14) + 0.5)
    return max(0.0, min(float((lines / steps).min()), float(step_cost) - 0.5 / (fewest + 200)))
