"""The rows that kernels work on.

An operation is one step of one order. Amounts are in the order's equal parts, work in micros of an
hour, machine time in billing steps, volume in units of the volume step, weight in milligrams, the
clock in ticks since the start, and money in cents. A place is a customer or, counted after those, a
supplier. `NONE` ends a linked list.
"""

from typing import Any

import numpy as np

from millpool.domain.model.orders import MOST_STEPS

NONE = -1
NEVER = 2**62
TRUCK = 0  # Among the carriers, it stands for the sender's own trucks.
# What a trip's delay has over a multiple of this only breaks ties, and is not waited out.
TIE_TICKS = 100


def row_of(whole: str, real: str = "") -> np.dtype[Any]:
    fields = [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype(fields, align=True)


INDEX = row_of("index")

# The problem. Orders are sorted by customer, operations by order, offers by supplier and kind.
RULES = row_of(
    "orders operations offers suppliers customers places carriers"
    " step step_ticks in_lots any_sequence"
    " has_runs"  # It matters whether a lot continues the one before it.
    " has_chains"  # Some order has several steps. Only then do routes lead to suppliers.
    " has_waits"  # A machine may stand idle, waiting for material or for a gap.
)
ORDER = row_of(
    "amount has_pieces work units_numerator units_denominator units ready due latest"
    " weight"  # 0: it is unknown.
    " gate"  # Its goods may not reach the customer's gate sooner. 0: at any time.
    " limit"  # Its latest arrival, or the end of the calendars if that is sooner.
    " least_part most_parts rank customer first_operation operations first_exclusion exclusions",
    "volume"  # In units, not rounded.
    " loads",  # How often it fills the largest trip that anyone makes.
)
OPERATION = row_of(
    "order kind number is_last wait"
    " numerator denominator"  # An amount of 1 runs numerator / (denominator * efficiency) micros.
    " setup"  # NONE: the offer's.
    " first_candidate candidates is_restricted first_quote quotes first_choice choices",
    "work least_work"  # least_work: what it takes from the supply of its kind, even when quoted.
    " rounding",  # The most that rounding to cents can take off its quoted prices.
)
QUOTE = row_of("offer running", "price")  # Sorted by operation and offer. No price is negative.
OFFER = row_of(
    "supplier kind setup least_setup efficiency least_steps most_steps first_period periods"
    " first_booked_time booked_times"
    " first_opening openings turnaround least_turnaround"  # Of a service.
    " prices_runs",  # A run here may cost more than its lots' lines.
    "step_cost least_step_cost"  # The least that rounding to cents leaves of a step's cost.
    " unrounded_part"  # The least that it leaves of a price by the piece or by weight.
    " piece_cost weight_cost setup_charge minimum_charge dual",
)
SUPPLIER = row_of(
    "truck_units trucks first_offer offers first_booking bookings"
    " usual_units",  # A full trip, as penalties count it. A shop with no truck has one too.
    "holding_per_tick",
)
CARRIER = row_of("most_weight counts_weight", "weight_cost minimum_charge")
# By supplier, place and carrier. `drive` is NONE where it does not go. No trip costs less than
# its `least_fare`, and `least_weight_cost` for its weight.
ROUTE = row_of("drive first_opening openings", "cost least_fare least_weight_cost")
OPENING = row_of("opens closes ticks")  # Of a timetable: what starts in it takes `ticks`.
PERIOD = row_of("start end running_before")  # The last of a calendar is endless.
BOOKED_TIME = row_of("running")  # See `rules.gaps`.
BOOKING = row_of("truck start end")  # Sorted by supplier, truck and start.
RANGE = row_of("first count")
SIGNALS = row_of("halt")  # Set from another thread when the search must end.

# One plan in the making. `before` and `after` join the lots of a batch.
LOT = row_of(
    "order operation offer supplier trip amount steps units weight unweighed continues wait"
    " before after"
    " previous_on_offer next_on_offer next_in_operation next_in_trip slot"
    " finish running"  # running: the machine's free time up to the finish.
    " timed old_finish old_running turn visits queued batch",
    "cost",
)
TRIP = row_of(
    "supplier place route drive load weight unweighed overload lots first_lot previous next slot"
    " carrier pinned"  # The cheapest for its load, unless one is pinned.
    " serial delay ready gate due"
    " queues_at"  # When it asks for a truck.
    " sent_with"  # Its carrier, or the one with which a late delivery hurries.
    " asked departure reaches back"  # The last answer to a time of leaving.
    " arrival timed old_arrival",
    "cost releases haste",
)
MACHINE = row_of("steps lots first_lot excess stamp")
SHOP = row_of(
    "active first_trip excess overload slot stamp queued turn part",
    "holding late trial_holding trial_late",
)
# An operation's lots. `surcharge` is what their runs cost beyond the lots' own lines.
NEED = row_of("first_lot most_parts parts_inside parts_outside last_supplier", "surcharge")
# When the search wants an order there. Each tick late, and each day begun, counts `weight` times.
# `haste` prices each tick until it arrives, late or not.
TARGET = row_of("due gate ticks_per_day", "weight haste")
EDIT = row_of(
    "action subject amount steps units weight unweighed continues trip offer previous",
    "cost surcharge",
)
EVENT = row_of("turn subject")  # A lot to time again or, as its complement, a supplier's trips.
# A way for a batch to get through an offer.
LABEL = row_of("offer supplier steps parent trip released", "score")
# Where a step is to be made, and the last lot that was put there. While a way is being priced, its
# labels `end` here, and the cheapest of them costs `least`.
LEG = row_of("offer lot trip end", "least")
# The terms on which a way is priced. `lot` may have to move, and may push others off a full
# machine. It may `delay` a trip that it joins by so long. A `reach` fixes how many steps on each
# side are priced, and bars its own trips where they are overloaded.
SEARCH = row_of("lot must_move may_eject banned_trip banned_route delay reach new_trip stamp")
SEAT = row_of("stamp parent trip arrival", "score")  # The cheapest free way to a place.
COUNTERS = row_of(
    "lots trips lot_limit edits edit_limit touched touched_machines retimed_lots retimed_trips"
    " events lots_change infeasible stamp serial random best_lots moves_since_best"
    " moves_since_adapting",
    "cost cost_change penalty_change best_cost",
)
# A move that begins within the limits can open this many more lots and trips, and make these edits.
SPARE_LOTS, SPARE_EDITS = 2 * MOST_STEPS + 8, 40 * MOST_STEPS
LABELS_PER_STEP = 32

# The prices of breaking a rule, which the search raises until the rule holds.
OFFER_PENALTY = row_of("", "excess least")
SUPPLIER_PENALTY = row_of("", "overload late least_overload least_late most_late")

# A plan at rest: lots by offer, in running order. `trip` counts from 0 at each supplier, and is
# NONE for a lot that stays. `batch` is unique within its order.
GENE = row_of(
    "order operation offer amount batch trip place delay finish arrival carrier is_pinned"
)

# An operation on an offer, as the LP sees it. `priced` adds the offer's dual to `cost`.
PAIR = row_of(
    "offer whole_steps",
    "cost freight steps priced most_share whole_cost"
    " least_setup_cost"
    " rounding",  # What whole billing steps add, where it is made in one run.
)
CHOICE = row_of("offer steps", "cost")  # Of the whole operation in one lot.

# For `bounds.lagrangian`.
STOP = row_of("operation offer supplier parent route", "cost steps most_share dual score")
TOLL = row_of("", "per_load per_weight")
RIDE = row_of("order supplier route carrier", "loads cost")  # See `least_freight`.
RIDER = row_of("key", "weight")

# How often the search makes each of its choices: see `hybrid.parameters.MoveParameters`.
PROBABILITIES = row_of(
    "",
    "change_trip move_trip dissolve_trip change_sequence change_turn by_rank focus lot_penalty"
    " sibling new_trip move_lot merge_lot exact_volume go_on swap_hours swap_load"
    " eject_anyway eject_neighbour pass_whole_lot"
    " rebatch shift join_trip priced_route priced_dissolving priced_ejection attraction blink"
    " hold_up change_carrier gather",
)
