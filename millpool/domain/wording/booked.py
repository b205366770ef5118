"""What is said of booked work."""

from millpool.domain.wording.messages import Wording


class Cause(Wording):
    """Why a booked lot or trip changes. It is stored."""

    OUTAGE = "Its machine is down."
    PROGRESS = "Its shop has reported its progress."
    LATE_TRUCK = "Its truck is late."
    CORRECTED = "A fact that its times allowed for has been corrected."
    HELD_UP = "It waits for its material, its machine, its cargo or its truck."
    GIVEN_BACK = "A machine has given the work back."
    LESS_LATE = "This makes booked work less late."
    GAVE_WAY = "It gives way to other work."
    SERVICE_OUTAGE = "Its service is down."
    SERVICE_HELD_UP = "It waits for its material."
    SERVICE_GIVEN_BACK = "A service has given the work back."


class Stale(Wording):
    """What has changed since a plan was made: a record, and how. It is stored."""

    ORDER = "the order {id!r:order} {how:words}"
    OFFER = "the offer {id!r:offer} {how:words}"
    SUPPLIER = "the supplier {id!r:supplier} {how:words}"
    CUSTOMER = "the customer {id!r:customer} {how:words}"
    CARRIER = "the carrier {id!r} {how:words}"
    DISTANCE = "the distance from {supplier!r} to {to!r:party} is no longer {km:number} km"

    ENDED = "has been {status:words}"
    BOOKED = "has been booked by another plan"
    NOT_BOOKED = "is no longer booked"
    SHARES_A_TRIP = "shares {trip!r} with an order that does not hold"
    HELD_UP = "is held up by other work"
    WORK = "has changed its work"
    MATERIAL_LATER = "has changed: its material comes later"
    DUE_SOONER = "has changed: it is due sooner"
    NOT_SO_SOON = "has changed: it may not arrive so soon"
    SPLITTING = "has changed its limits on splitting"
    REBOOKED = "has been changed by another plan, or closed"
    PROGRESS = "has made more or less than the plan took it to"
    UNDER_WAY = "has work under way that the plan would move"
    CLOSED_THEN = "is moved to a time at which its machine is down, or it or a dock is closed"
    NOT_AT_RISK = "is no longer at risk as the plan took it to be"

    FEW_HOURS = "has too few hours left"
    TERMS = "has changed its terms"
    QUOTE = "has changed its quote for step {step:integer} of {order!r}"
    SLOWER = "{words}, and needs more time"
    DEARER = "{words}, and is dearer"
    FREE_TIME = "has changed its free time, or is down"
    TIME_ZONE = "has shifts that have moved from {before} to {after}"
    LEAST_LOT = "has changed, and takes no lot so small"
    UNSUITED = "{words}, since it or the order has changed"
    EXPIRED = "has expired"
    OTHER_TYPE = "does not do {type}"
    LACKS = "lacks {capability}"
    EXCLUDED = "is at a supplier that the order excludes"
    NO_QUOTE = "has no quote for an order that is quoted_only"
    NO_TIME = "has no quote for a step with no time"
    NO_QUANTITY = "prices by the piece, and the order has no quantity"
    NO_WEIGHT = "prices by the kilogram, and the order has no weight"

    HOLDING = "has changed its holding"
    FREIGHT = "has changed its speed or its freight"
    FEWER_TRUCKS = "has changed to fewer trucks"
    SMALLER_TRUCKS = "has changed to smaller trucks"
    DOCK = "has changed its dock hours"
    NO_TRUCK = "no longer has a truck"
    NOT_THAT_WAY = "no longer collects there, or goes so far"
    NOT_THAT_LOAD = "no longer takes such a load"
    TIMETABLE = "no longer collects at that time, or takes longer"
    TARIFF = "has changed its prices"


class Fact(Wording):
    """Why what a shop reports cannot be so."""

    NO_PIECES = "The order has no quantity; give `done_hours`"
    OVER_PIECES = "The lot has {pieces:number} pieces"
    OVER_HOURS = "The lot has {hours} h of work"
    GOODS_NOT_MADE = (
        "The goods for {trip!r} are not made: some of their work has no machine. "
        "Replan, or close the order short, or take back what was said of that work."
    )
    GONE_ON = "Its goods have gone on since, with {trip!r}. Take back that mark first."
    NO_PICKUP = "The carrier would never collect the booked trip {trip!r}."
    WAITS_FOR_ITSELF = "The booked work waits for itself, at {lot!r}."


class Broken(Wording):
    """What is wrong with the booked work that a problem states."""

    FINISHES_FIRST = "finish should not be before start"
    OVER_THE_ORDER = "A lot is at most a whole order"
    HALF_A_REPORT = "done_hours and progress_at go together"
    FORWARDING_COST = "forwarding_cost is a part of transport_cost"
    SERVICE_WITH_HOURS = "A lot with `turnaround_days` has no machine time, and continues no run"
    OTHER_KIND = "It should have `turnaround_days` just where its offer has"
    TRUCK_OR_CARRIER = "A trip has either a `carrier`, or a `truck` with `truck_back` and `km`"
    TWO_ENDS = "A trip has either `customer` or `to`"
    TIMES_OUT_OF_ORDER = "departure, arrival and truck_back should come in that order"
    SAME_ID = "Each lot and trip needs its own id, unlike {id!r}"
    NO_SUCH_STEP = "The order has no step {step:integer}"
    STEP_MISSING = "Its batch has no lot of step {step:integer}"
    OTHER_PARTIES = "Its supplier should be its offer's, and its customer its order's"
    PIECES = "It should have pieces just where its order has a quantity"
    OTHER_WAIT = "Its `wait_hours` should be its step's"
    LAST_LOT = "It is the last lot of its batch, and so rides no transfer"
    OTHER_TRIP = "It cannot ride {id!r}"
    EMPTY_TRIP = "It carries no lot"
