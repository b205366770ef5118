"""Parameters for the kinds of market that the defaults do not suit."""

from dataclasses import replace

import numpy as np

from millpool.engine.hybrid.parameters import MoveParameters, Parameters
from millpool.engine.kernels.workspace import Workspace

# Penalties swing fast and far, so that a full machine or a late truck seldom bars the way for long.
STEPS = Parameters(
    moves=MoveParameters(
        change_trip=0.3,
        move_trip=0.025,
        dissolve_trip=0.03,
        change_sequence=0.04,
        change_turn=0.01,
        lot_penalty=0.6,
        shift=0.75,
        rebatch=0.15,
        priced_route=0.87,
        priced_dissolving=0.13,
        priced_ejection=0.57,
        attraction=0.3,
        broken_first=0.4,
        broken_last=0.015,
        rise=0.35,
        period=1.5,
        most_adaptations=1e9,
        least_excess=0.2,
        least_late=0.05,
        least_overload=0.85,
    ),
    temperature=0.5,
    final_temperature=0.03,
    child_final_temperature=0.03,
    polishing_temperature=0.03,
    least_population=20,
    most_population=20,
    most_lots_bred=100,
)

# Where set-ups and dates are tight, lots change places whole, with those that run at their time.
WHOLE_LOTS = Parameters(
    moves=MoveParameters(
        change_trip=0.05,
        move_trip=0.06,
        change_sequence=0.07,
        change_turn=0.03,
        by_rank=0.95,
        lot_penalty=4,
        sibling=0.4,
        new_trip=0.75,
        move_lot=0.97,
        merge_lot=0.5,
        priced_route=0.2,
        priced_ejection=0.8,
        attraction=0.15,
        hold_up=0.2,
        go_on=0.97,
        swap_hours=0.92,
        pass_whole_lot=0.92,
        eject_anyway=0.35,
        eject_neighbour=0.7,
        broken_first=0.3,
        broken_last=0.005,
        rise=0.24,
        period=3,
        most_adaptations=1e9,
        least_excess=3,
        least_overload=0.4,
    ),
    temperature=0.47,
    final_temperature=0.04,
    child_final_temperature=0.05,
    polishing_temperature=0.15,
    most_lots_bred=100,
    # A whole lot's few good machines are often in another region, until the market is large.
    most_lots_undivided=500,
)

# A plan that breaks its rules in a tight market seldom comes to hold again, so it hardly may.
TIGHT = replace(
    WHOLE_LOTS,
    moves=replace(WHOLE_LOTS.moves, least_excess=30, least_late=30, least_overload=10),
    temperature=0.3,
    most_lots_bred=0,
    least_moves_bred=np.inf,
)


def suited_to(space: Workspace) -> Parameters:
    """By whether many orders have several steps, or else most are better not split."""
    if np.mean(space.orders["operations"][space.operations["order"]] > 1) > 0.2:
        return STEPS
    return WHOLE_LOTS if has_whole_lots(space) else Parameters()


def has_whole_lots(space: Workspace) -> bool:
    orders, offers = space.orders, space.offers
    is_dear_to_split = (orders["amount"] == 1) | (orders["most_parts"] == 1)
    has_run_charge = (offers["setup_charge"] > 0) | (offers["openings"] > 0)
    is_dear_to_split |= ((offers["setup"] > 0) | has_run_charge).mean() > 0.5
    fits = orders["units"] <= np.median(space.suppliers["truck_units"])
    is_whole = is_dear_to_split & (orders["loads"] <= 1 if len(space.carriers) > 1 else fits)
    return bool(is_whole.mean() > 0.8)
