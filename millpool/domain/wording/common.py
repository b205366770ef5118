"""The small parts that other messages are built from."""

from millpool.domain.wording.messages import Message, Wording


class Joint(Wording):
    """What joins messages into one."""

    CLAUSES = "{first:words}; {rest:words}"
    AND = "{first:words} and {rest:words}"
    COMMA_AND = "{first:words}, and {rest:words}"
    OR = "{first:words} or {rest:words}"
    AND_MORE = "{words} (and {count:integer} more)"
    MORE = "{text} and {count:number} more"
    TEXT = "{text}"
    QUOTED = "{text!r}"


class Record(Wording):
    """A record, by its kind and its id."""

    ORDER = "order {id!r:order}"
    OFFER = "offer {id!r:offer}"
    SUPPLIER = "supplier {id!r:supplier}"
    CUSTOMER = "customer {id!r:customer}"
    LOT = "lot {id!r:lot}"
    DELIVERY = "delivery {id!r:trip}"
    TRANSFER = "transfer {id!r:trip}"
    ALLOCATION = "allocation {id!r}"
    CARRIER = "carrier {id!r}"
    KEY = "key {id!r}"
    OUTAGE = "outage {id!r}"
    QUOTE = "quote {id!r}"
    WEBHOOK = "webhook {id!r}"


class Word(Wording):
    """A kind of record, a role, a field or a status, as a sentence names it."""

    ORDER = "order"
    OFFER = "offer"
    SUPPLIER = "supplier"
    CUSTOMER = "customer"
    QUOTE = "quote"
    CARRIER = "carrier"
    LOT = "lot"
    DELIVERY = "delivery"
    TRANSFER = "transfer"
    OPERATOR = "operator"
    ORDERS = "orders"
    OFFERS = "offers"
    SUPPLIERS = "suppliers"
    CUSTOMERS = "customers"
    QUOTES = "quotes"
    CARRIERS = "carriers"
    DISTANCES = "distances"
    SUPPLIER_DISTANCES = "supplier_distances"
    ID = "id"
    REFERENCE = "reference"
    STEPS = "steps"
    MINUTES_PER_PIECE = "minutes per piece"
    SHIFTS = "shifts"
    WINDOWS = "windows"
    ALLOCATED = "allocated"
    DELIVERED = "delivered"
    CANCELLED = "cancelled"
    WITHDRAWN = "withdrawn"
    REMOVED = "removed"
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"


def record(kind: str, name: str) -> Message:
    return Record[kind.upper()](id=name)


def word(english: str) -> Message:
    return Word(english)()


def clauses(*messages: Message) -> Message:
    return Joint.CLAUSES.joining(messages)
