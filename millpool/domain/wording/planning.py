"""What a plan says of what it left out, and why there may be no plan. All of it is stored."""

from millpool.domain.wording.messages import Wording


class Unplaced(Wording):
    """The clauses that say why an order has no place, and what would help."""

    NEEDS = "needs {hours} h"
    STEP_NEEDS = "step {step:integer} ({type}) needs {hours} h"
    NEEDS_TYPE = "needs work of the type {type!r}"
    NEEDS_STEPS = "needs {count:integer} steps"
    STEP_UNPLACED = "step {step:integer} ({type}) has no place"
    EARLIEST_POSSIBLE = "the earliest possible is {time}"
    EARLIEST_FOUND = "the earliest found is {time}"

    NO_ROOM = "it fits alone, but no room was found beside the other orders"
    LEAST_ROOM = "of all its steps, this one's machines have the least room left"
    MORE_ROOM_HELPS = "more hours or trucks, a later due date or a higher priority would help"
    MORE_HOURS_HELP = "more hours, a later due date or a higher priority would help"
    MORE_TRUCKS_HELP = "more trucks, a later due date or a higher priority would help"
    OVERLOOKED = (
        "it fits at suppliers that the plan leaves idle, but this algorithm did not place it; "
        "`hybrid` would"
    )
    OUT_OF_TIME = (
        "the time ran out with no placement found and none ruled out; "
        "a longer time limit or smaller orders may help"
    )
    UNDECIDED = "no placement was found, and none is ruled out"
    LOOSER_LIMITS_HELP = "looser limits on splitting may help"
    LATER_DATE_HELPS = "a later date may help"
    MANY_TRUCKS = (
        "it fills at least {trucks:number} trucks, and at most {lots:integer} lots were tried at "
        "each supplier; smaller orders may help"
    )
    MANY_TRIPS = (
        "it takes at least {trips:number} trips, and at most {lots:integer} lots were tried at "
        "each supplier; smaller orders may help"
    )

    NO_OFFER = "there is no unexpired offer of {type!r}"
    NO_CAPABLE_OFFER = "no offer of {type!r} has {wanted:words}, which it requires"
    NO_QUOTE = "it is quoted_only, and no suitable offer of {type!r} has quoted"
    ALL_EXCLUDED = "every supplier of {type!r} is excluded"
    SUITABLE_EXCLUDED = "every suitable supplier of {type!r} is excluded"
    NO_TIME = "with no time stated, it needs a service of {type!r} or a machine's quote"
    NO_QUANTITY = "an offer of {type!r} prices by the piece, so it needs the order's `quantity`"
    NO_WEIGHT = "an offer of {type!r} prices by the kilogram, so it needs the order's `weight_kg`"
    NO_ROAD_TO_CUSTOMER = (
        "no supplier of {type!r} has a distance to {customer}; "
        "state a distance, or give both a location"
    )
    NO_ROAD_TO_STEP = (
        "no supplier of {type!r} has a distance to one of step {step:integer}; "
        "state a supplier distance, or give both a location"
    )
    NO_WAY_TO_CUSTOMER = "no supplier of {type!r} can send it to {customer}"
    NO_WAY_TO_STEP = "no supplier of {type!r} can send it to one of step {step:integer}"
    NEEDS_CARRIER = "a shop with no truck needs a carrier that collects there"
    CARRIER_NEEDS_WEIGHT = "a carrier that counts kilograms needs the order's `weight_kg`"
    NEEDS_DISTANCE = "a trip that counts kilometres needs a distance, or a location at both ends"
    TOO_FAR = "a trip is over its carrier's most_km, so one that goes farther would help"
    NO_PICKUP_DAY = "a carrier needs a working day on which the shop's dock is open too"

    SHARED_HOURS = (
        "the steps {steps} need {hours} h of this type, and the free hours on offer make at most "
        "{most:hours} h"
    )
    FEW_HOURS = "the free hours on offer make at most {hours} h"
    FEW_HOURS_IN_PIECES = "the free hours on offer make at most {hours} h in whole pieces"
    OUT_OF_TURN = "the machines' free times let at most {hours} h follow the steps before and after"
    FEW_DAYS = "the time on offer is too short for all of it"
    FEW_DAYS_IN_TURN = "the time on offer does not let all of it follow the steps before and after"

    NOT_CARRIED = "not all of it can be carried"
    HEAVY_PIECE = (
        "one piece weighs {piece:number} kg, over a carrier's most_kg of {most:number}, so a "
        "carrier for heavier loads would help"
    )
    HEAVY_LOAD = (
        "it weighs {weight:number} kg, over a carrier's most_kg of {most:number}, so "
        "split_deliveries or a carrier for heavier loads would help"
    )
    BULKY = "its volume is {volume:number} and the trucks can take at most {hours} h of it"
    UNSPLIT_LOAD = (
        "the largest truck of its shops holds {volume:number}, so split_deliveries or larger "
        "trucks would help"
    )
    COARSE_LOAD = (
        "the largest truck of its shops holds {volume:number}, so larger trucks or a smaller "
        "volume_step would help"
    )
    LARGE_PIECE = (
        "the largest truck of its shops holds {volume:number}, one piece takes {piece:number}, "
        "and a piece cannot be divided"
    )

    LATE = "at most {hours} h can be made and delivered {by:words}"
    NOT_IN_TIME = "it cannot all be done and delivered {by:words}"
    BY_DUE = "by the due date"
    BY_LATEST = "by its latest date"
    DATE_PASSED = "{words}, which has passed when the plan starts"
    LATENESS_HELPS = "a later `latest`, or the rule late_days, would let it be late"
    MATERIAL_READY = "{words}, with its material ready on {time}"
    NO_ARRIVAL = (
        "no trip arrives between its `earliest` and that date, so an earlier `earliest` or a later "
        "date would help"
    )
    NOT_BEFORE = "it may not arrive before {time}"
    TURNAROUND = "its quickest service has turnaround_days {days:integer}"
    WAITS = "on its fastest way it waits {words}"
    WAIT_HOURS = "{hours} h after {after:words} (wait_hours)"
    WAIT_TO_LEAVE = "{hours} h for the shop's dock after {after:words}"
    WAIT_FOR_CARRIER = "{hours} h for the carrier after {after:words}"
    WAIT_AT_CUSTOMER = "{hours} h for the customer's dock after {after:words}"
    WAIT_AT_NEXT_SHOP = "{hours} h for the next shop's dock after {after:words}"
    MADE = "it is made"
    STEP = "step {step:integer}"

    SPLIT = "with {limits:words}, at most {hours} h can be placed {by:words}"
    NOT_SPLIT = "with {limits:words}, it cannot all be placed {by:words}"
    MIN_SHARE = "min_share {share:number}"
    MAX_SUPPLIERS = "max_suppliers {most:integer}"
    MIN_LOT_HOURS = "the offers' min_lot_hours"
    ONE_LOT = "one lot a supplier"


class Idle(Wording):
    """Why a machine got no work, as its advice says it."""

    DEARER = "Other shops were cheaper, freight included."
    FARTHER = "Other shops were nearer to the work, and so needed less freight."
    FREIGHT_ALONE = "Its freight alone would have cost more than the work did elsewhere."
    OWN_MACHINES = "The work that it could do went to the shop's other machines."
    NO_DEMAND = "No order that was open to it needed its type of work."
    EXPIRED = "Its offer had expired."
    NOT_CAPABLE = "All the work of its type needed a capability it lacks."
    NOT_QUOTED = "The work went only to machines that had quoted for it."
    NO_TIME = "The work that it suited stated no time, and so needed a service or a quote."
    NO_QUANTITY = "It prices by the piece, and the orders that it suited stated no quantity."
    NO_WEIGHT = "It prices by the kilogram, and the orders that it suited stated no weight."
    NO_CARRIER = "Its shop has no truck, and no carrier collects there."
    NO_WAY = "Nobody could carry the work to its shop, or on from it."
    NO_ROAD = "No road is known from its shop to where the work goes."
    FEW_HOURS = "It had too few free hours before the orders were due."
    SLOW_TURNAROUND = "Its turnaround was too long for the orders' dates."
    SLOW_CARRIERS = "No carrier would have delivered its work in time."
    ORDERS_UNPLACED = "The orders that it suited could not be placed at all."
    UNSUITED = "No order suited its least lot, its trucks and its roads."
    UNSUITED_TERMS = "No order suited both its terms and the ways to and from its shop."


class Unsolved(Wording):
    """Why a search gives no plan."""

    OUT_OF_TIME = "The time allowed ran out."
    BROKEN_PLAN = "The search made a plan that breaks a rule, so it is withheld: {violation}"
    KERNELS_LOCKED = "Another process does not let go of {file}."
    NOT_MODELLED = "{algorithm} does not model {feature}, which {record:words} has. Use hybrid."
    DOCK_NOT_MODELLED = "{algorithm} does not model a dock, which {record:words} has. Use hybrid."
    SETUP_NOT_MODELLED = (
        "{algorithm} does not model a step's own setup_hours, which {record:words} has. Use hybrid."
    )
    PAUSE_NOT_MODELLED = (
        "milp does not model {calendar:words} that pause a lot, which offer {offer!r} has. "
        "Use hybrid."
    )
    MANY_SEATS = (
        "milp would need {count:number} pairs of lot and trip, over the limit of {most:number}. "
        "Use hybrid, or fewer orders."
    )
    MANY_GENES = (
        "{algorithm} would need {count:number} genes, over the limit of {most:number}. "
        "Use hybrid, or a smaller population."
    )
    MANY_STEPS = (
        "The orders have {count:number} steps, over the limit of {most:number}. "
        "Allocate fewer orders at a time."
    )
    MANY_CANDIDATES = (
        "The orders' `requires` make over {most:number} pairs of step and machine. "
        "Allocate fewer orders at a time."
    )
    MANY_WAYS = (
        "The problem has {count:number} combinations of a route with a truck or a carrier, over "
        "the limit of {most:number}; plan fewer orders at once, or with fewer carriers"
    )
    MANY_ROUTES = (
        "The suppliers and ordering customers make {count:number} pairs, over the limit of "
        "{most:number}. Allocate fewer customers' orders at a time."
    )
    MANY_ROUTES_WITH_TRANSFERS = (
        "The suppliers and ordering customers make {count:number} pairs, among themselves too, "
        "over the limit of {most:number}. Allocate fewer customers' orders at a time."
    )
