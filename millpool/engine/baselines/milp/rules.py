"""The model's rows: one function for each rule of a valid plan."""

from itertools import combinations, pairwise

from millpool.domain.grouping import grouped
from millpool.domain.rules.market import running_order
from millpool.domain.units import MICRO, TICKS_PER_HOUR, to_ticks
from millpool.engine.baselines.milp.program import each
from millpool.engine.baselines.milp.variables import Lot, Model, Shop


def add_rules(model: Model) -> None:
    by_order = grouped(model.lots, lambda lot: lot.order.id)
    for name, is_placed in model.is_placed.items():
        orders_are_placed_whole(model, is_placed, by_order.get(name, []))
    for lots in by_order.values():
        shares_are_within_limits(model, lots)
    for lot in model.lots:
        machine_time_is_billed_in_steps(model, lot)
        volume_is_rounded_up(model, lot)
    for lots in grouped(model.lots, lambda lot: lot.machine.offer.id).values():
        offers_cap_their_hours(model, lots)
        if model.market.rules.sequencing == "priority":
            lots_run_by_priority(model, lots)
        else:
            lots_run_back_to_back(model, lots)
    for shop in model.shops:
        lots_ride_one_truck(model, shop)
        trucks_come_back_first(model, shop)
        lots_leave_when_finished_and_arrive_in_time(model, shop)


def orders_are_placed_whole(model: Model, is_placed: int, lots: list[Lot]) -> None:
    hours = float(lots[0].order.hours) if lots else 1.0
    model.program.between(0, [*each(lot.work for lot in lots), (is_placed, -hours)], 0)
    for lot in lots:
        model.program.at_most([(lot.is_used, 1), (is_placed, -1)])


def shares_are_within_limits(model: Model, lots: list[Lot]) -> None:
    program, order, parts = model.program, lots[0].order, []
    for own in grouped(lots, lambda lot: lot.machine.offer.supplier).values():
        has_part = own[0].is_used if len(own) == 1 else program.flag()
        parts.append(has_part)
        least = model.supply.least_part(order) / MICRO
        program.at_least([*each(lot.work for lot in own), (has_part, -least)])
        if len(own) > 1:
            groups = [[lot] for lot in own] if model.market.rules.split_deliveries else [own]
            for group in groups:
                program.at_most([*each(lot.is_used for lot in group), (has_part, -1)])
    program.at_most(each(parts), model.supply.most_parts(order))


def machine_time_is_billed_in_steps(model: Model, lot: Lot) -> None:
    program, machine = model.program, lot.machine
    step, setup, efficiency = (
        v / MICRO for v in (machine.step, machine.setup, machine.work_per_hour)
    )
    spare_time = [(lot.steps, step), (lot.work, -1 / efficiency), (lot.is_used, -setup)]
    program.between(0, spare_time, step)
    program.at_least([(lot.steps, 1), (lot.is_used, -lot.mode.steps_for(lot.mode.smallest_amount))])
    most = lot.mode.steps_for(int(lot.order.hours * MICRO))
    program.at_most([(lot.steps, 1), (lot.is_used, -min(most, machine.most_steps))])
    if lot.mode.smallest_amount > 1:
        program.at_least([(lot.work, 1), (lot.is_used, -(lot.mode.smallest_amount - 1) / MICRO)])


def volume_is_rounded_up(model: Model, lot: Lot) -> None:
    units = float(lot.order.volume / model.market.rules.volume_step)
    model.program.at_least([(lot.units, float(lot.order.hours)), (lot.work, -units)])


def offers_cap_their_hours(model: Model, lots: list[Lot]) -> None:
    model.program.at_most(each(lot.steps for lot in lots), lots[0].machine.most_steps)


def _opening_and_step(model: Model, lots: list[Lot]) -> tuple[float, float]:
    machine = lots[0].machine
    return model.hours_until(machine.free_time.starts[0]), machine.step / MICRO


def lots_run_by_priority(model: Model, lots: list[Lot]) -> None:
    opens, step = _opening_and_step(model, lots)
    queue = sorted(lots, key=lambda lot: running_order(lot.order))
    model.program.between(opens, [(queue[0].finish, 1), (queue[0].steps, -step)], opens)
    for before, lot in pairwise(queue):
        model.program.between(0, [(lot.finish, 1), (before.finish, -1), (lot.steps, -step)], 0)


def lots_run_back_to_back(model: Model, lots: list[Lot]) -> None:
    """Lots that do not overlap, and all end within the sum of their times, leave no gap."""
    program, (opens, step) = model.program, _opening_and_step(model, lots)
    span = lots[0].machine.most_steps * step
    for lot in lots:
        program.at_least([(lot.finish, 1), (lot.steps, -step)], opens)
        program.at_most([(lot.finish, 1), *each((other.steps for other in lots), -step)], opens)
    for one, two in combinations(lots, 2):
        two_follows = [(two.finish, 1), (one.finish, -1), (two.steps, -step)]
        if one.order is two.order:
            program.at_least(two_follows)
            continue
        one_is_first = program.flag()
        program.at_least([*two_follows, (one_is_first, -span)], -span)
        one_follows = [(one.finish, 1), (two.finish, -1), (one.steps, -step)]
        program.at_least([*one_follows, (one_is_first, span)])


def lots_ride_one_truck(model: Model, shop: Shop) -> None:
    program, capacity = model.program, model.supply.market.fleet(shop.supplier.id).units
    loads = []
    for lot in shop.lots:
        program.between(0, [*each(lot.seats.values()), (lot.is_used, -1)], 0)
        most = min(capacity, model.supply.market.goods(lot.order).units())
        on_board = {trip: program.real(most) for trip in lot.seats}
        program.between(0, [*each(on_board.values()), (lot.units, -1)], 0)
        for trip, seat in lot.seats.items():
            program.at_most([(on_board[trip], 1), (seat, -most)])
            program.at_most([(seat, 1), (trip.goes_to[lot.order.customer], -1)])
        loads.append((lot.order.customer, on_board))
    for trip in shop.lots[0].seats:
        program.at_most(each(trip.goes_to.values()), 1)
        for customer, goes in trip.goes_to.items():
            cargo = [on_board[trip] for owner, on_board in loads if owner == customer]
            program.at_most([*each(cargo), (goes, -capacity)])


def trucks_come_back_first(model: Model, shop: Shop) -> None:
    """A truck's unused trips come first and take no time, so the last one can leave late."""
    drives = {lot.order.customer: lot.route.drive_ticks / TICKS_PER_HOUR for lot in shop.lots}
    for trips in shop.trucks:
        for trip, following in pairwise(trips):
            away = [(goes, -2 * drives[customer]) for customer, goes in trip.goes_to.items()]
            model.program.at_least([(following.departure, 1), (trip.departure, -1), *away])
            used = each(following.goes_to.values()) + each(trip.goes_to.values(), -1)
            model.program.at_least(used)


def lots_leave_when_finished_and_arrive_in_time(model: Model, shop: Shop) -> None:
    program, horizon = model.program, shop.horizon
    for lot in shop.lots:
        opens, step = _opening_and_step(model, [lot])
        latest_finish = opens + lot.machine.most_steps * step
        deadline = model.hours_until(to_ticks(lot.order.due) - lot.route.drive_ticks)
        for trip, seat in lot.seats.items():
            wait = [(trip.departure, 1), (lot.finish, -1)]
            program.at_least([*wait, (seat, -latest_finish)], -latest_finish)
            if model.holding_per_hour_at(shop.supplier):
                program.at_most([*wait, (lot.waiting, -1), (seat, horizon)], horizon)
            if deadline < horizon:
                program.at_most([(trip.departure, 1), (seat, horizon - deadline)], horizon)
