"""Runs, and the set-up that each begins with."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import TypeVar

from millpool.domain.model.offers import Offer
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Step
from millpool.domain.units import (
    to_micros,
)

_Lot = TypeVar("_Lot")


def own_setup_of(operation: Operation) -> int | None:
    """A step's own set-up, which replaces that of any offer."""
    return None if operation.setup_hours is None else to_micros(operation.setup_hours)


def setup_hours_of(step: Step | Operation, offer: Offer) -> Decimal:
    """A service has none, whatever the step says."""
    return offer.setup_hours if step.setup_hours is None or offer.is_service else step.setup_hours


def with_setups(offers: Iterable[Offer], steps: Iterable[Step]) -> list[Offer]:
    """The offers on which some of these steps may need a set-up."""
    has_own = any(step.setup_hours for step in steps)
    return [offer for offer in offers if (has_own or offer.setup_hours) and not offer.is_service]


def runs_of(lots: Iterable[_Lot], continues: Callable[[_Lot], bool]) -> list[list[_Lot]]:
    """Part the lots of one offer, given in their turn, into runs."""
    runs: list[list[_Lot]] = []
    for lot in lots:
        if not (runs and continues(lot)):
            runs.append([])
        runs[-1].append(lot)
    return runs
