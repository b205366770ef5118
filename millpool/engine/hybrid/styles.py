"""Parameters for the kinds of market that the defaults do not suit."""

from dataclasses import replace

import numpy as np

from millpool.engine.hybrid.parameters import MoveParameters
from millpool.engine.hybrid.tuning import Tuning
from millpool.engine.kernels.workspace import Workspace

_MOST_LOTS_BRED = 100
# A whole lot's few good machines are often in another region, until the market is large.
_MOST_WHOLE_LOTS_UNDIVIDED = 500

# Penalties swing fast and far, so that a full machine or a late truck seldom bars the way for long.
_FOR_ROUTES = MoveParameters(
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
    floor_excess=0.2,
    floor_late=0.05,
    floor_overload=0.85,
)


def suited_to(space: Workspace, tuning: Tuning) -> Tuning:
    """By whether many orders have several steps, or else most are better not split."""
    if np.mean(space.orders["operations"][space.operations["order"]] > 1) > 0.2:
        return _for_routes(tuning)
    return _for_whole_lots(tuning) if has_whole_lots(space) else tuning


def has_whole_lots(space: Workspace) -> bool:
    orders, offers = space.orders, space.offers
    is_dear_to_split = (orders["amount"] == 1) | (orders["most_parts"] == 1)
    is_dear_to_split |= (offers["setup"] > 0).mean() > 0.5
    is_whole = is_dear_to_split & (orders["units"] <= np.median(space.suppliers["truck_units"]))
    return bool(is_whole.mean() > 0.8)


def _for_routes(tuning: Tuning) -> Tuning:
    return replace(
        tuning,
        annealing=_FOR_ROUTES,
        breeding=replace(_FOR_ROUTES, broken_first=0.2),
        long_temperature=0.5,
        least_population=20,
        most_population=20,
        long_final_temperature=0.03,
        most_lots_uncooled=0,
        most_lots_bred=_MOST_LOTS_BRED,
        final_temperature=0.03,
    )


def _for_whole_lots(tuning: Tuning) -> Tuning:
    return replace(
        tuning,
        annealing=tuning.whole_lots,
        breeding=tuning.whole_lots,
        final_temperature=0.05,
        long_temperature=0.47,
        long_final_temperature=0.04,
        most_lots_uncooled=0,
        most_lots_bred=_MOST_LOTS_BRED,
        most_lots_undivided=_MOST_WHOLE_LOTS_UNDIVIDED,
    )


def for_a_tight_market(tuning: Tuning) -> Tuning:
    """A plan that breaks its rules there seldom comes to hold again, so it hardly may."""
    firm = replace(tuning.whole_lots, floor_excess=30, floor_late=30, floor_overload=10)
    return replace(
        tuning,
        annealing=firm,
        most_lots_bred=0,
        least_moves_bred=np.inf,
        most_lots_undivided=_MOST_WHOLE_LOTS_UNDIVIDED,
        long_temperature=0.3,
        long_final_temperature=0.04,
        region_temperature=0.15,
    )
