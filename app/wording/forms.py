"""What the console alone refuses."""

from millpool.domain.wording import Wording


class Form(Wording):
    """What is wrong with a form that was sent."""

    FORGED = "The form is out of date, or came from another site. Go back and reload the page."
    NEEDS_HTTPS = (
        "The console needs HTTPS, or an address on this machine. On a network that you trust, the "
        "operator can set MILLPOOL_ALLOW_INSECURE_COOKIES=true."
    )
    UNKNOWN_KEY = "That key is unknown, or has been revoked."
    NOT_A_DATE = "Input should be a date, like 2037-02-20"
    NOT_CLOCKS = "Write times like 06:00, 14:00"
    HALF_A_SHIFT = "A shift needs its days, its start and its end"
    CLOSED_BACKWARDS = "Closed days need a first day, and a last one that is not before it"
    SHIFTS_CHANGED = "The shifts have changed meanwhile. Here they are: repeat your change."
    NOT_OFFERED = "No shop offers {type!r}"
    MISSPELT = "No shop offers {type!r}. Did you mean {other!r}?"
    NO_NAME = "Give a name, or an id"
    NO_FILE = "Choose a file."
    NO_COLUMN = "Choose a column, or give one value, for each field marked *"
    NO_HEADINGS = "Its headings are not known. Choose what it lists, and press Check"
