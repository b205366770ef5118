"""Lists with a limit. pydantic alone would judge every item first, and keep every error."""

from collections.abc import Callable
from typing import Any

from pydantic import Field, ValidationError, WrapValidator
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError, PydanticKnownError

from millpool.domain.errors import MOST_FAULTS


def at_most(limit: int | None) -> tuple[Any, ...]:
    """The annotations of a tuple whose length is checked first, and whose errors are capped."""

    def validate(items: Any, validate_list: Callable[[Any], tuple[Any, ...]]) -> tuple[Any, ...]:
        if not isinstance(items, list | tuple) or not items:
            return validate_list(items)
        if limit is not None and len(items) > limit:
            sizes = {"field_type": "Tuple", "max_length": limit, "actual_length": len(items)}
            raise PydanticKnownError("too_long", sizes)
        valid: list[Any] = []
        errors: list[InitErrorDetails] = []
        for position, item in enumerate(items):
            try:
                valid += validate_list((item,))
            except ValidationError as error:
                own = error.errors(include_url=False)[: MOST_FAULTS - len(errors)]
                errors += [_at_position(found, position) for found in own if found["loc"]]
                if len(errors) >= MOST_FAULTS:
                    break
        if errors:
            raise ValidationError.from_exception_data("list", errors)
        return tuple(valid)

    return Field(max_length=limit), WrapValidator(validate)


def _at_position(error: ErrorDetails, position: int) -> InitErrorDetails:
    # The message goes in last, so that no braces in it are taken for a placeholder.
    context = {k: v for k, v in error.get("ctx", {}).items() if k != "message"}
    kind = PydanticCustomError(error["type"], "{message}", context | {"message": error["msg"]})
    return InitErrorDetails(type=kind, loc=(position, *error["loc"][1:]), input=error["input"])
