"""Seeded drafts that can be carried out, with no search: every choice is a random one."""

import random
from itertools import count, pairwise

from millpool import StatedPlan
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.summaries import cost_of
from millpool.domain.rules.transport import load_of

# A random draft heeds who may do and carry what. It does not try to keep these.
LEFT_TO_THE_SEARCH = {"due", "offer_hours", "min_lot_hours", "sequencing"}
LEFT_TO_THE_SEARCH |= {"min_share", "max_suppliers", "split_deliveries"}


def random_plan(market, seed):
    """As the rules' owners time and cost a random draft. Orders that find no way are left out."""
    chance, trips, draft, unplaced = random.Random(seed), count(), [], []
    for order in market.problem.orders:
        for _ in range(10):
            lots = _random_lots(chance, market, order, trips)
            if lots and _can_be_timed(market, draft + lots):
                draft += lots
                break
        else:
            unplaced.append({"order": order.id})
    schedule = schedule_of(market, draft)
    parts = {name: [vars(x) for x in part] for name, part in schedule._asdict().items()}
    return StatedPlan(**parts, unplaced=unplaced, cost=vars(cost_of(schedule.lots)))


def _can_be_timed(market, draft):
    try:
        schedule_of(market, draft)
    except ValueError:
        return False
    return True


def _random_lots(chance, market, order, trips):
    """Up to three batches go the same way, and share their runs and trips or do not."""
    whole = market.whole_amount(order)
    cuts = sorted(chance.sample(range(1, whole), min(whole - 1, chance.choice([0, 1, 2]))))
    amounts = [end - start for start, end in pairwise([0, *cuts, whole])]
    modes = [_random_mode(chance, market, operation) for operation in market.operations(order)]
    if None in modes:
        return None
    lots, loads = [], [market.goods(order).load(amount) for amount in amounts]
    for step, (mode, following) in enumerate(pairwise([*modes, None]), start=1):
        here, there = mode.offer.supplier, following and following.offer.supplier
        ways = market.transfer_routes(here, there) if there else market.routes(here, order.customer)
        ways = [way for way in ways if all(map(way.tariff.takes, loads))]
        if here != there and not ways:
            return None
        way, trip = chance.choice(ways) if here != there else None, next(trips)
        is_one_load = way and way.tariff.takes(load_of(loads)) and chance.random() < 0.5
        is_one_run = mode.machine.has_queue and chance.random() < 0.5
        for batch, amount in enumerate(amounts):
            lot = DraftLot(order.id, mode.offer.id, amount, trip if is_one_load else next(trips))
            terms = {"continues": is_one_run and batch > 0, "carrier": way and way.carrier}
            lots.append(lot._replace(batch=batch, step=step, **terms))
    return lots


def _random_mode(chance, market, operation):
    modes = (ProcessingMode.of(market, operation, offer) for offer in market.problem.offers)
    return chance.choice([mode for mode in modes if not mode.objections] or [None])
