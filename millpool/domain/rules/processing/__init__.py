"""The one owner of making a lot: who may do it, how long it takes and what it costs.

An amount counts an order's equal parts, which are its pieces where it has any. A run is the lots
that share one set-up: a first lot, and those that continue it. Durations are in micros, unless a
name says otherwise, and sums of money are `scaled`.
"""

from millpool.domain.rules.processing.booked_lots import (
    amount_made,
    booked_terms,
    cut,
    days_left,
    resetup_ticks,
    ticks_left,
)
from millpool.domain.rules.processing.machines import Demand, Machine, Objection
from millpool.domain.rules.processing.modes import Amount, ProcessingMode
from millpool.domain.rules.processing.runs import own_setup_of, runs_of, setup_hours_of, with_setups

__all__ = [
    "Amount",
    "Demand",
    "Machine",
    "Objection",
    "ProcessingMode",
    "amount_made",
    "booked_terms",
    "cut",
    "days_left",
    "own_setup_of",
    "resetup_ticks",
    "runs_of",
    "setup_hours_of",
    "ticks_left",
    "with_setups",
]
