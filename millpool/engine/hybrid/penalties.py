"""The unit of temperature and the first penalties, from the sizes of things in this problem."""

import numpy as np

from millpool.domain.units import TICKS_PER_MICRO
from millpool.engine.arrays import Table, table_of
from millpool.engine.hybrid.individuals import Penalties
from millpool.engine.hybrid.parameters import MoveParameters
from millpool.engine.kernels import tables
from millpool.engine.kernels.state.penalties import CEILING
from millpool.engine.kernels.workspace import Workspace


def gap_per_lot(cost: float, bound: float, lots: int) -> float:
    """The cost above the lower bound, for each lot. It is the unit of temperature."""
    return max(cost - bound, 1e-5 * cost, 0.1) / max(1, lots)


def first_penalties(space: Workspace, lot_gap: float, parameters: MoveParameters) -> Penalties:
    """A machine's excess costs at least its dual, and an overload its part of another trip."""
    lot_steps = max(1.0, float(np.median(space.operations["work"])) / 2 / space.rules["step"])
    per_step = lot_gap / lot_steps
    duals: Table = space.offers["dual"]
    offers = table_of(
        tables.OFFER_PENALTY,
        len(duals),
        excess=duals + max(10, parameters.least_excess) * per_step,
        least=duals + parameters.least_excess * per_step,
    )
    routes = space.routes.reshape(len(space.suppliers), -1)
    trip_cost = routes["least_fare"].sum(axis=1) / np.maximum(1, (routes["drive"] >= 0).sum(axis=1))
    per_unit = (trip_cost + lot_gap) / space.suppliers["usual_units"]
    per_tick = per_step / space.rules["step_ticks"]
    suppliers = table_of(
        tables.SUPPLIER_PENALTY,
        len(routes),
        overload=max(1.2, parameters.least_overload) * per_unit,
        least_overload=parameters.least_overload * per_unit,
        late=max(10, parameters.least_late) * per_tick,
        least_late=parameters.least_late * per_tick,
        most_late=CEILING,
    )
    return Penalties(offers, suppliers)


def even_penalties(space: Workspace, price: float) -> Penalties:
    """One price for a twentieth of a usual step, too long or too late, or a tenth of a truck."""
    per_tick = 20 * price / max(1.0, float(np.median(space.operations["work"]))) / TICKS_PER_MICRO
    per_step, per_unit = (
        per_tick * space.rules["step_ticks"],
        10 * price / space.suppliers["usual_units"],
    )
    offers = table_of(tables.OFFER_PENALTY, len(space.offers), excess=per_step, least=per_step)
    suppliers = table_of(
        tables.SUPPLIER_PENALTY,
        len(space.suppliers),
        overload=per_unit,
        least_overload=per_unit,
        late=per_tick,
        least_late=per_tick,
        most_late=CEILING,
    )
    return Penalties(offers, suppliers)
