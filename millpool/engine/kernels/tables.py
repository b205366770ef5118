"""The rows that kernels work on.

Work is in micros of an hour, machine time in billing steps, volume in units of the volume
step, the clock in ticks since the start, and money in cents. `NONE` ends a linked list.
"""

from typing import Any

import numpy as np

NONE = -1
NEVER = 2**62


def _row(whole: str, real: str = "") -> np.dtype[Any]:
    fields = [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype(fields, align=True)


INDEX = _row("index")

# The problem. Orders are sorted by customer, and offers by supplier and then kind.
RULES = _row("orders offers suppliers customers step step_ticks in_lots any_sequence")
ORDER = _row(
    "work units_numerator units_denominator units due least_part most_parts rank customer kind"
    " first_choice choices first_exclusion exclusions",
    "volume",  # In units, not rounded.
)
OFFER = _row(
    "supplier kind setup efficiency smallest_work most_steps first_period periods",
    "step_cost floor_cost dual",  # floor_cost: the least that rounding to cents leaves of a step.
)
SUPPLIER = _row(
    "truck_units trucks first_offer offers first_booking bookings untimed", "holding_per_tick"
)
ROUTE = _row("drive", "cost")  # At [supplier * customers + customer]; drive is NONE for no route.
PERIOD = _row("start running_before")
BOOKING = _row("truck start end")  # Sorted by supplier, truck and start.
RANGE = _row("first count")
SIGNALS = _row("halt")  # Set from another thread when the search must end.

# One plan in the making.
LOT = _row(
    "order offer supplier trip work steps units finish slot"
    " next_on_offer next_in_order next_in_trip"
)
TRIP = _row(
    "supplier customer load lots first_lot previous next slot serial delay ready due departure",
    "cost finishes",
)
MACHINE = _row("steps lots first_lot excess stamp visit giver receiver")
# `intensity`, up to 1, scales a supplier's temperature and its share of the moves.
SHOP = _row(
    "active first_trip excess overload slot stamp",
    "holding late trial_holding trial_late intensity",
)
NEED = _row("first_lot most_parts parts_inside parts_outside last_supplier")
EDIT = _row("action subject work steps units trip")
COUNTERS = _row(
    "lots trips lot_limit edits edit_limit touched infeasible stamp serial random"
    " best_lots moves_since_best",
    "cost cost_change penalty_change best_cost",
)

# The prices of breaking a rule, which the search raises until the rule holds.
OFFER_PENALTY = _row("", "excess floor")
SUPPLIER_PENALTY = _row("", "overload late overload_floor late_floor")

# A plan at rest: lots by offer, in running order. `trip` counts from 0 at each supplier.
GENE = _row("order offer work trip delay")

# An order on an offer, as the LP sees it. `priced` adds the offer's dual to `cost`.
PAIR = _row("offer", "cost freight steps priced most_share")

# How often the search makes each of its choices: see `hybrid.tuning.MoveParameters`.
PROBABILITIES = _row(
    "",
    "change_trip move_trip dissolve_trip change_sequence change_turn focus lot_penalty sibling"
    " neighbour new_trip move_lot merge_lot exact_volume go_on swap_hours swap_load reseat_load"
    " pass_whole_lot cascade roomy_offer",
)

# Packing one route's lots into trucks, apart from the clock.
PARCEL = _row("units truck next")
TRUCK = _row("load parcels first")
