"""What the use cases and the routes refuse."""

from millpool.domain.wording import Wording


class Access(Wording):
    """Why a key may not do this."""

    NO_KEY = "Send a key in the header `Authorization: Bearer KEY`."
    UNKNOWN_KEY = "The key is unknown or has been revoked."
    REVOKED = "The key {id!r} is revoked already."
    NOT_A_LINK = "This is not a sign-in link."
    SESSION_ENDED = "The session has ended. Sign in again."
    OTHER_ROLE = "This needs a key with the role {allowed:words}, not {role:words}."
    CHOSEN_ID = "Only the operator may choose an id."
    CHOSEN_ID_FOR_REFERENCE = "Only the operator may choose an id; use `reference` for your own."
    POSTS_FOR_ANOTHER = "This key may post {kind:words} for {party!r} only."
    DECLINES_FOR_ANOTHER = "This key may decline for {supplier!r} only."
    NOT_THE_SENDER = "Only the shop that sends a transfer says when it leaves, or is late."


class Pool(Wording):
    """Why a record cannot be read, added, changed or removed."""

    NOT_FOUND = "There is no {record:words}."
    CHANGED = (
        "The {record:words} has changed and is at version {version:integer}. "
        "Read it again, then repeat the change."
    )
    NOT_OPEN = "The {record:words} is {status:words}"
    ENDED = "The {record:words} is {status:words}, and can no longer change"
    DUPLICATE = "Duplicate: another {kind:words} already has the {field:words} {text!r}"
    DUPLICATE_KEY = "Duplicate: there is a key {id!r} already"
    DUPLICATE_ALLOCATION = "Duplicate: there is an allocation {id!r} already"
    DUPLICATE_OUTAGE = "There is an outage {id!r} already."
    DUPLICATE_WEBHOOK = "There is a webhook {id!r} already."
    QUOTED_ALREADY = "Duplicate: this machine has the quote {id!r} for this step; change that"
    QUOTED_TWICE = "Duplicate: this machine already has a quote for this step"
    OTHER_HOURS = (
        "With the {booked:hours} h that are booked that makes {hours} h; leave `hours` out"
    )
    MANY_HOURS = (
        "With the {booked:hours} h that are booked that is over the limit of {most:number} h"
    )
    MANY_OUTAGES = "The offer is at its limit of {most:number} outages. Delete old ones."
    MANY_CARRIERS = "The limit is {most:integer} carriers. Remove one that is not used."
    MANY_WEBHOOKS = "The limit of {most:integer} webhooks is reached."
    PRIVATE_ADDRESS = "The address is private; set MILLPOOL_ALLOW_PRIVATE_WEBHOOKS=true to allow it"
    HAS_BOOKINGS = "The {record:words} has bookings, which are kept. Revoke its keys instead."
    HAS_OPEN_RECORDS = "The {record:words} has open {kind:words}. Withdraw them first."
    CARRIER_IN_USE = (
        "The {record:words} has trips of orders that are not delivered. To book no more with it, "
        "give it closed dates or other suppliers."
    )
    ONLY_STOP = "The {record:words} collects at no other supplier. Change or remove it first."
    NO_WORK_TO_EXPORT = "There is no allocation {id!r} with work for this key."
    NOT_CSV = "A CSV file holds one list only"
    NO_SUCH_TABLE = "Booked work has only the tables {tables}"


class Booking(Wording):
    """Why booked work does not allow this."""

    ENDED = "The {record:words} is {status:words}."
    OFFER_IN_USE = (
        "The offer {id!r} has booked work that is not dispatched. To sell no more of it, set its "
        "free_hours to 0. If it cannot do that work, give its lots back."
    )
    SERVICE_IN_USE = (
        "The offer {id!r} has booked work that is not dispatched. To sell no more of it, set its "
        "valid_until. If it cannot do that work, give its lots back."
    )
    FEWER_HOURS = "{hours} h are booked on this offer, so it cannot have fewer; see `free_hours`"
    OTHER_TYPE = "{hours} h are booked on this offer, so its type cannot change"
    OTHER_TYPE_OF_SERVICE = "Work is booked on this offer, so its type cannot change"
    OTHER_KIND = (
        "Until its booked work is delivered, a machine cannot become a service, nor a service a "
        "machine; post a new offer"
    )
    TRIP_NEEDS = "A booked trip needs at least {least}"
    TIME_NEEDED = "The lot {lot} of the order {id!r} is booked from {start:time} to {finish:time}"
    REPORT_AN_OUTAGE = "if the machine cannot run then, report an outage or decline the order first"

    DISPATCHED = "Goods for {order!r} have been dispatched"
    STARTED = "Work on {order!r} started on {time}"
    NOT_FREED = "{words}. A customer can close it short, and a shop can give back a lot."
    NOT_CHANGED = (
        "{words}, so its work cannot change. "
        "A customer can close it short, and a shop can give back a lot"
    )
    NOT_CANCELLED = "Goods for {order!r} have been dispatched."
    WHO_DECLINES = "Say which supplier declines"
    NO_PART = "{supplier!r} has no booked part of an order {order!r}."
    CLOSED_IN_THE_PAST = "Work that is made is paid for, so only the operator may give a past time"

    GOODS_NOT_MADE = "The goods for {lot!r} are not made: earlier work on them has no machine."
    COUNTS_AS_MADE = "The lot {lot!r} counts as made. If it is not, report its progress first."
    MOVED = "A replan has moved the rest of {lot!r}."

    NOT_DISPATCHED = (
        "The transfer {trip!r} is not dispatched, and is not expected to leave before {time}. "
        "Until then only its sender can mark it."
    )
    NO_CARRIER = "The shop's own truck takes this trip, and only a carrier's has a tracking number"
    IN_THE_FUTURE = "That time has not come yet"
    LEFT_LATER = "It left on {time}"
    CARRIER_REMOVED = "The {record:words} has been removed since. Add it again first."
    ALL_DELIVERED = "Goods of {trip!r} have reached their customer. Take back that mark first."


class Import(Wording):
    """Why an import cannot be stored."""

    NO_FILE = "The form has no file"
    GONE = "This upload is imported already, or no longer kept. Upload it again."
    CALENDAR_CHANGED = "A calendar changed while the file was read. Send it again."
    LARGE_MAPPING = "The mapping is over the limit of {most:number} bytes."
    NEEDS_UPDATE = "{words}; to change it, set the option `update`"
    FEWER_STEPS = (
        "The order has {stored:integer} steps, and this states {stated:integer}. "
        "Send all its steps; to take some out, set the option `update`"
    )
    WITH_STORED_FIELDS = "{words} (with the fields that are stored already)"
    OF_A_FOLLOWER = "The calendar of {supplier!r}, for {id!r}: {words}"


class Server(Wording):
    """Why the server does not take a request as it is, or now."""

    FAILED = "Something went wrong on the server; its log says what."
    NO_ROUTE = "{cause}: {method} {path}. See /docs."
    NO_DATABASE = "The database is unavailable. Try again shortly."
    COLLIDED = "Another request changed the same records. Send this one again."
    KEY_REUSED = "This key was used for a different request; use a new key for each request"
    MANY_REQUESTS = (
        "This key is over the limit of {most:number} requests a minute "
        "(MILLPOOL_REQUESTS_PER_MINUTE)."
    )
    MANY_AT_ONCE = (
        "The server takes {each:integer} {what:words} at a time from one party, and "
        "{in_all:integer} from all. Send this one again shortly."
    )
    ESTIMATES = "estimates"
    LARGE_UPLOADS = "large uploads"
    BUSY = "The server is busy with estimates. Try again shortly."
    LARGE_BODY = "The body is over this route's limit of {most:number} bytes."
    SLOW_BODY = "The body took over {seconds:integer} s to arrive."
    UNREADABLE_FORM = "The form cannot be read: {cause}"
    MANY_FILES = "The form has over {most:integer} files."
