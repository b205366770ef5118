"""What is wrong with a field, a record or a document."""

from millpool.domain.wording.messages import Wording


class Pydantic(Wording):
    """pydantic's errors: a name is an error's type, and a place is a key of its context."""

    MISSING = "Field required"
    GREATER_THAN = "Input should be greater than {gt}"
    GREATER_THAN_EQUAL = "Input should be greater than or equal to {ge}"
    LESS_THAN = "Input should be less than {lt}"
    LESS_THAN_EQUAL = "Input should be less than or equal to {le}"
    FINITE_NUMBER = "Input should be a finite number"
    INT_TYPE = "Input should be a valid integer"
    INT_PARSING = "Input should be a valid integer, unable to parse string as an integer"
    INT_PARSING_SIZE = "Unable to parse input string as an integer, exceeded maximum size"
    INT_FROM_FLOAT = "Input should be a valid integer, got a number with a fractional part"
    FLOAT_TYPE = "Input should be a valid number"
    FLOAT_PARSING = "Input should be a valid number, unable to parse string as a number"
    DECIMAL_TYPE = "Decimal input should be an integer, float, string or Decimal object"
    DECIMAL_PARSING = "Input should be a valid decimal"
    DECIMAL_MAX_PLACES = "Decimal input should have no more than {decimal_places} decimal places"
    BOOL_TYPE = "Input should be a valid boolean"
    BOOL_PARSING = "Input should be a valid boolean, unable to interpret input"
    STRING_TYPE = "Input should be a valid string"
    STRING_UNICODE = "Input should be a valid string, unable to parse raw data as a unicode string"
    STRING_TOO_SHORT = "String should have at least {min_length} character"
    STRING_TOO_LONG = "String should have at most {max_length} characters"
    STRING_PATTERN_MISMATCH = "String should match pattern '{pattern}'"
    LITERAL_ERROR = "Input should be {expected:words}"
    DICT_TYPE = "Input should be a valid dictionary"
    LIST_TYPE = "Input should be a valid list"
    DATE_FROM_DATETIME_PARSING = "Input should be a valid date"
    DATETIME_FROM_DATE_PARSING = "Input should be a valid date and time"


class Input(Wording):
    """What is wrong with a field of a record."""

    OTHER = "Not valid: {text}"
    UNKNOWN_FIELD = "Unknown field"
    NOT_AN_OBJECT = "Input should be an object"
    NOT_A_LIST = "Input should be a list"
    EMPTY_LIST = "The list should not be empty"
    LONG_LIST = "The list is over the limit of {most:number} items"
    VANISHES = "Input should be at least {least:number}: it has {places:integer} decimal places"
    CONTROL_CHARACTERS = "Text should have no control characters"
    BLANK = "Text should not be blank"
    NOT_AN_ID = "An id is part of a URL: no slash, no outer spaces, and not '.' or '..'"
    NOT_AN_INSTANT = "Input should be an RFC 3339 time with an offset, like 2027-01-04T08:00:00Z"
    YEAR_OUT_OF_RANGE = "Input should be a time in the years 1970 to 9999"
    NOT_A_TIME_ZONE = "Input should be an IANA time zone, like Asia/Shanghai"
    NOT_A_CLOCK = "Input should be a time of day from 00:00 to 24:00"
    NOT_A_DATE = "Input should be a date, like 2027-01-04"
    NOT_A_URL = "Input should be an http or https URL, with no user name or password"
    ENDS_FIRST = "end should be after start"
    NOT_A_RANGE = (
        "{first} to {last} is no range of closed days; it should run forwards, for a year at most"
    )
    EMPTY_SHIFT = "A shift from 24:00 to 00:00 has no length; a whole day is 00:00 to 24:00"
    SAME_SUPPLIER = "Input should be another supplier: no truck drives within a shop"
    BEFORE_DUE = "Input should not be before `due`"
    AFTER_DUE = "Input should not be after `due`"
    SPARES_NEED_QUANTITY = "Spares need the order's `quantity`"
    TRUCK_TERM = "Needed for a shop with trucks; one that has none states `trucks` 0"
    NO_PRICE = (
        "Give a price: `price_per_hour`, `price_per_piece`, `price_per_kg`, `setup_charge` or "
        "`minimum_charge`"
    )
    NO_SERVICE_PRICE = (
        "Give a price: `price_per_kg`, `price_per_piece`, `setup_charge` or `minimum_charge`"
    )
    NOT_OF_A_SERVICE = (
        "A service, which has `turnaround_days`, has no machine hours; leave this out"
    )
    NEEDS_SHIFTS = "Hours per week are a part of the offer's `shifts`; give those too"
    NO_TRANSIT = "Give `transit_days` for a parcel network, or `speed_kmh` for a hired van"
    SPEED_AND_TRANSIT = "Give either `speed_kmh` or `transit_days`, and not both"
    NOT_OF_A_VAN = "A hired van, which has `speed_kmh`, keeps no fixed times; leave this out"
    NOT_WITHIN_A_DAY = "Input should be a time of day from 00:00 to 23:59"
    QUOTE_NEEDS_HOURS = "A quote for a machine needs its running `hours`"
    QUOTE_NEEDS_PRICE = "A quote for a service needs its `price`"
    NEEDS_QUANTITY = "Minutes per piece need the order's `quantity`"
    OTHER_HOURS = (
        "The {source:words} come to {exact:number} h, not {stated:number} h; leave `hours` out"
    )
    MANY_HOURS = "The {source:words} are over the limit of {most:number} h"
    BELONGS_TO_STEPS = "An order with `steps` states this on each step"
    OTHER_FIRST_STEP = "The first step is {type!r}; leave `resource_type` out"
    ONE_AMOUNT = "Give either `done_hours` or `done_pieces`"
    KEY_NEEDS_PARTY = "A key with the role {role:words} needs {field}"
    KEY_TAKES_NO_PARTY = "A key with the role {role:words} takes no {field}"
    UNKNOWN_RECORD = "Unknown {kind:words} {text!r}"
    NO_SUCH_STEP = (
        "The order has no step {step:integer}; counted from 1, its last is {last:integer}"
    )
    OTHER_TYPE = "Step {step:integer} is {wanted!r}, and the offer is {type!r}"


class Json(Wording):
    """What is wrong with a JSON document as a whole."""

    MANY_VALUES = "The JSON is over the limit of {most:number} values."
    MANY_CONTAINERS = "The JSON is over the limit of {most:number} objects and lists."
    MANY_FIELDS = "An object is over the limit of {most:number} fields."
    FIELD_TWICE = "The field {field!r:text} stands twice in one object"
    SYNTAX = "Not valid JSON: {cause} at line {line:integer}, column {column:integer}"
    EMPTY = "Not valid JSON: it is empty"
    TOO_DEEP = "Not valid JSON: it is nested deeper than the limit of {most:integer} levels"
    ENCODING = "Not valid JSON: byte {byte:integer} is not {encoding}; save the text as UTF-8"
    LONG_NUMBER = "Not valid JSON: a number has too many digits"
    DUPLICATE = "Duplicate: {key} is already used by {twin}"
    TWO_LENGTHS = "A road is the same both ways, and is {km} km long as stated by {twin}"
