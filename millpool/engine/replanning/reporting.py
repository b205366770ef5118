"""Writes a replanned board as a plan, and checks it."""

from decimal import Decimal
from functools import partial

from millpool.domain.booked.changing.differences import changes_between
from millpool.domain.booked.state.board import Board
from millpool.domain.booked.state.records import (
    amounts_of,
    billed_runs,
    mode_of,
    price_of,
    schedule_in,
    with_leave_by,
    work_on,
)
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.model.plan import Milestone, Plan, SolverReport, Why
from millpool.domain.rules.summaries import (
    carrier_summaries,
    cost_of,
    order_summaries,
    supplier_summaries,
)
from millpool.domain.units import ZERO
from millpool.engine.budget import Run
from millpool.engine.finishing import checked
from millpool.engine.replanning.lot_moves import holding_cost
from millpool.engine.replanning.planner import Planner


def checked_plan(planner: Planner, admitted: Plan | None, run: Run) -> Plan:
    """The two bounds take the booked work as this plan has it."""
    market, before = planner.market, planner.board.booked
    after = Board(market, _booked_anew(planner))
    schedule = schedule_in(after)
    cost, orders = cost_of(schedule.lots), order_summaries(market, schedule)
    booked = planner.standing.arrivals
    bound = _booked_floor(planner, after) + (admitted.lower_bound if admitted else ZERO)
    bound = min(cost.total, bound)
    hours = sum((market.orders[order].hours for order in booked), Decimal(0))
    found = Milestone(seconds=round(run.seconds, 3), total=cost.total, orders_placed=len(orders))
    carriers = carrier_summaries(schedule)
    plan = Plan(
        format_version=2 if carriers else 1,
        cost=cost,
        lower_bound=bound,
        gap=round(float((cost.total - bound) / cost.total), 8) if cost.total else 0.0,
        hours_placed=hours + ((admitted and admitted.hours_placed) or ZERO),
        hours_ceiling=hours + ((admitted and admitted.hours_ceiling) or ZERO),
        lots=tuple(schedule.lots),
        deliveries=tuple(schedule.deliveries),
        transfers=tuple(schedule.transfers),
        unplaced=admitted.unplaced if admitted else (),
        orders=orders,
        suppliers=supplier_summaries(market, schedule),
        carriers=carriers,
        changes=tuple(
            changes_between(Board(market, before), after, booked, partial(_why, planner))
        ),
        stranded=tuple(order for order in booked if planner.arrivals[order] is None),
        solver=SolverReport(
            algorithm=run.options.algorithm,
            seed=run.options.seed,
            iterations=admitted.solver.iterations if admitted else 0,
            seconds=0.0,
            stop_reason=run.reason or (admitted.solver.stop_reason if admitted else "converged"),
            history=(found,),
        ),
    )
    return checked(market, plan, run)


def _booked_floor(planner: Planner, after: Board) -> Decimal:
    """Nothing proves a choice among carriers the cheapest, so its new trips count for nothing."""
    booked = planner.standing.arrivals
    price = price_of(lot for lot in after.lots.values() if lot.order in booked)
    if not planner.market.networks:
        return price
    added = after.trips.keys() - {trip.id for trip in planner.board.booked.trips}
    chosen = (name for name in added if after.orders_of(name)[0] in booked)
    return price - sum(after.trips[name].cost for name in chosen)


def _booked_anew(planner: Planner) -> BookedWork:
    """New work is priced in its final runs. Work that waits for a machine keeps its booking."""
    board = planner.board
    for run in billed_runs([lot for lot in board.lots.values() if lot.id not in planner.booked]):
        mode = mode_of(planner.market, run[0])
        for lot, price in zip(run, mode.run_prices(amounts_of(mode, run)), strict=True):
            costs = {"production_cost": price, "holding_cost": holding_cost(planner, lot)}
            board.put_lot(lot.id, lot.model_copy(update=costs))
    for name, journey in board.journeys.items():
        if journey != planner.standing.journeys.get(name):
            board.put_trip(name, with_leave_by(board, board.trips[name]))
    waiting = {
        name
        for name in planner.forecast.blocked & board.lots.keys()
        if planner.arrivals[board.lots[name].order] is None
    }
    return work_on(board, (name for name in (*board.lots, *board.trips) if name not in waiting))


def _why(planner: Planner, name: str) -> Why:
    standing, board = planner.standing, planner.board
    forecast = standing.slots.get(name) or standing.journeys.get(name)
    is_as_forecast = forecast is not None and forecast == board.place_of(name)
    is_cut = (
        name in board.lots
        and board.lots[name].size < planner.booked.get(name, board.lots[name]).size
    )
    cause = planner.forecast.causes.get(name)
    if cause and is_as_forecast and not is_cut:
        return cause
    return planner.why.get(name) or cause or "held_up"
