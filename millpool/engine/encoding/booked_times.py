"""Booked times, as points in each machine's running time."""

from collections.abc import Sequence

from millpool.domain.model.operations import Operation
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine, own_setup_of


def booked_points(
    market: Market, machines: Sequence[Machine], operations: Sequence[Operation], last_date: int
) -> list[list[int]]:
    """For each machine, those that a run with a set-up could cross by `last_date`."""
    with_own_setup = {operation.key for operation in operations if own_setup_of(operation)}
    return [
        _booked(market, machine, last_date)
        if market.booked_times(machine.offer)
        and (machine.setup or (machine.has_queue and machine.key in with_own_setup))
        else []
        for machine in machines
    ]


def _booked(market: Market, machine: Machine, last_date: int) -> list[int]:
    ends = (end for _, end in market.booked_times(machine.offer) if end < last_date)
    return sorted({machine.free_time.running_by(end) for end in ends} - {0})
