"""The one hierarchy of errors that users are meant to read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any

from pydantic import ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from millpool.domain.wording import Input, Joint, Message, Pydantic

# Past this many, a refusal stops looking: a flood of bad input must cost less than good input.
MOST_FAULTS = 1_000


@dataclass(frozen=True)
class Fault:
    """One bad field: where it is, a stable code, and the cause. In a sheet, also its cell."""

    path: str
    code: str
    message: str
    row: int | None = None
    column: str | None = None
    rows: Sequence[int] | None = None  # Where one message stands for many.

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


def first_faults(faults: Iterable[Fault]) -> list[Fault]:
    return list(islice(faults, MOST_FAULTS))


class MillpoolError(Exception):
    """An error with a stable `code` and a `detail` sentence that names its cause."""

    code = "error"

    def __init__(
        self, detail: str, faults: Sequence[Fault] = (), *, code: str | None = None
    ) -> None:
        super().__init__(detail)
        self.detail = detail
        self.faults = tuple(faults)
        if code is not None:
            self.code = code


class InvalidInputError(MillpoolError):
    """What was given is not valid; `faults` says where."""

    code = "invalid_input"

    @classmethod
    def of(cls, found: Iterable[Fault]) -> "InvalidInputError":
        faults = first_faults(found)
        others = f" (and {len(faults) - 1} more)" if len(faults) > 1 else ""
        if len(faults) >= MOST_FAULTS:
            others = f" (and at least {MOST_FAULTS - 1} more; checking stopped there)"
        return cls(f"{faults[0]}{others}", faults)

    @classmethod
    def from_validation(cls, error: ValidationError) -> "InvalidInputError":
        return cls.of(faults_in(error.errors(include_url=False, include_input=False)))


class UnsupportedProblemError(MillpoolError):
    """The chosen algorithm cannot take this problem."""

    code = "unsupported_problem"


class UnauthorizedError(MillpoolError):
    """The caller has shown no key or session that counts."""

    code = "unauthorized"


class ForbiddenError(MillpoolError):
    """The caller's role does not allow this."""

    code = "forbidden"


class NotFoundError(MillpoolError):
    """There is no such record, or it is not the caller's to see."""

    code = "not_found"


class ConflictError(MillpoolError):
    """The records, as they stand, do not allow this."""

    code = "conflict"


class StaleVersionError(MillpoolError):
    """The record has changed since the caller read it."""

    code = "stale_version"


class TooLargeError(MillpoolError):
    """What was sent is over a limit of size."""

    code = "too_large"


class PassingError(MillpoolError):
    """The same request may succeed after `retry_seconds`."""

    retry_seconds = 2


class TooManyError(PassingError):
    """The caller, or all callers together, ask too much at once."""

    code = "too_many_requests"


class UnavailableError(PassingError):
    """Something that the service needs cannot be reached."""

    code = "unavailable"


_PLAINER_MESSAGES = {
    "extra_forbidden": Input.UNKNOWN_FIELD,
    "model_type": Input.NOT_AN_OBJECT,
    "model_attributes_type": Input.NOT_AN_OBJECT,
    "tuple_type": Input.NOT_A_LIST,
}


def faults_in(errors: Iterable[Mapping[str, Any]]) -> list[Fault]:
    """Turn pydantic's errors into faults. Bad values are not echoed: NaN has no JSON form."""
    return [
        Fault(
            path_of(error["loc"]),
            error["type"],
            _message_of(error),
        )
        for error in islice(errors, MOST_FAULTS)
    ]


def refusal(code: str, message: str) -> PydanticCustomError:
    """For a validator. The message is no template, so braces in it stay as they are."""
    return PydanticCustomError(code, "{message}", {"refusal": message, "message": message})


def as_validation_error(faults: Iterable[tuple[tuple[str | int, ...], Fault]]) -> ValidationError:
    """For a validator that finds several faults, each at its own place within the value."""
    errors = [
        InitErrorDetails(type=refusal(fault.code, fault.message), loc=place, input=None)
        for place, fault in faults
    ]
    return ValidationError.from_exception_data("faults", errors)


def refuse_fields(faults: Iterable[tuple[str, str, str]]) -> None:
    """For a record's validator. Each fault is a field, a code and a message."""
    if found := [((field,), Fault("", code, message)) for field, code, message in faults]:
        raise as_validation_error(found)


def _message_of(error: Mapping[str, Any]) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if "refusal" in context:
        return printable(context["refusal"])
    # A library's own ValueError holds no message, and is worded below like an unknown type.
    if isinstance(raised := next(iter(getattr(context.get("error"), "args", ())), None), Message):
        return printable(raised)
    if kind == "too_long":
        return Input.LONG_LIST(most=context["max_length"])
    if kind == "too_short" and context["min_length"] == 1:
        return Input.EMPTY_LIST()
    if kind in _PLAINER_MESSAGES:
        return _PLAINER_MESSAGES[kind]()
    # Programs go on reading pydantic's own English.
    english = printable(str(error["msg"]).removeprefix("Value error, "))
    if (wording := Pydantic.__members__.get(kind.upper())) is None:
        return Message(english, Input.OTHER, {"text": english})
    return Message(english, wording, {name: _value(context[name]) for name in wording.places})


def _value(value: object) -> str:
    """A limit, or the choices of a literal."""
    if isinstance(value, int | float | Decimal):
        return f"{Decimal(str(value)).normalize():f}"
    return Joint.OR.joining(re.split("(?<=')(?:, | or )(?=')", str(value)))


def path_of(location: Iterable[str | int]) -> str:
    """`("offers", 3, "hours")` becomes `offers[3].hours`."""
    parts = (f"[{part}]" if isinstance(part, int) else f".{part[:100]}" for part in location)
    return printable("".join(parts).removeprefix("."))


def printable(text: str) -> str:
    """Escape control characters and lone surrogates, so that any output can carry the text."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
