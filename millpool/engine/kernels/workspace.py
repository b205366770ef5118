"""The first argument of every kernel: the problem's tables, and one plan in the making."""

from typing import Annotated, Any

from millpool.engine.kernels import tables
from millpool.engine.kernels.jit.directories import ONE_ROW, Directory


class Workspace(Directory):
    """The tables of a problem, and those of one thread that works on a plan of it."""

    rules: Annotated[Any, tables.RULES, ONE_ROW]
    signals: Annotated[Any, tables.SIGNALS, ONE_ROW]
    probabilities: Annotated[Any, tables.PROBABILITIES, ONE_ROW]
    orders: Annotated[Any, tables.ORDER]
    operations: Annotated[Any, tables.OPERATION]
    quotes: Annotated[Any, tables.QUOTE]
    offers: Annotated[Any, tables.OFFER]
    suppliers: Annotated[Any, tables.SUPPLIER]
    carriers: Annotated[Any, tables.CARRIER]
    openings: Annotated[Any, tables.OPENING]
    routes: Annotated[Any, tables.ROUTE]
    periods: Annotated[Any, tables.PERIOD]
    booked_times: Annotated[Any, tables.BOOKED_TIME]  # Ascending, in a range for each offer.
    docks: Annotated[Any, tables.RANGE]  # Ranges of periods, by place. An empty one never closes.
    bookings: Annotated[Any, tables.BOOKING]
    exclusions: Annotated[Any, tables.INDEX]  # Suppliers, in a range for each order.
    candidates: Annotated[Any, tables.INDEX]  # Offers, ascending, in a range for each operation.
    choices: Annotated[Any, tables.CHOICE]  # The most promising first, likewise.
    customers: Annotated[Any, tables.RANGE]  # Ranges of orders.
    kinds: Annotated[Any, tables.RANGE]  # Ranges of candidates: all the offers of each kind.

    counters: Annotated[Any, tables.COUNTERS, ONE_ROW]
    lots: Annotated[Any, tables.LOT]
    lot_slots: Annotated[Any, tables.INDEX]  # The lots in use, then the free ones.
    trips: Annotated[Any, tables.TRIP]
    trip_slots: Annotated[Any, tables.INDEX]
    machines: Annotated[Any, tables.MACHINE]  # One for each offer.
    shops: Annotated[Any, tables.SHOP]  # One for each supplier.
    needs: Annotated[Any, tables.NEED]  # One for each operation.
    targets: Annotated[Any, tables.TARGET]  # One for each order.
    edits: Annotated[Any, tables.EDIT]  # The journal of the move on trial.
    touched: Annotated[Any, tables.INDEX]  # The suppliers that it touches.
    touched_machines: Annotated[Any, tables.INDEX]
    retimed_lots: Annotated[Any, tables.INDEX]  # Those whose times it has changed.
    retimed_trips: Annotated[Any, tables.INDEX]
    events: Annotated[Any, tables.EVENT]  # A heap of what is still to be timed.
    infeasible: Annotated[Any, tables.INDEX]  # The suppliers that break a rule.
    labels: Annotated[Any, tables.LABEL]
    legs: Annotated[Any, tables.LEG]  # One for each step of the order in hand.
    seats: Annotated[Any, tables.SEAT]  # One for each customer and supplier.
    search: Annotated[Any, tables.SEARCH, ONE_ROW]
    scratch: Annotated[Any, tables.INDEX]
    best: Annotated[Any, tables.GENE]  # The cheapest valid plan since loading.
    offer_penalties: Annotated[Any, tables.OFFER_PENALTY]
    supplier_penalties: Annotated[Any, tables.SUPPLIER_PENALTY]
