"""Reading JSON documents as people save them."""

import json
from collections import Counter
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from millpool.domain.errors import Fault, InvalidInputError, TooLargeError
from millpool.domain.wording import Json

Document = TypeVar("Document", bound=BaseModel)

MOST_NESTING = 20
MOST_CONTAINERS = 2_000_000
MOST_VALUES = 4_000_000  # Parties, distances, offers and plain orders fit at their limits.
MOST_FIELDS = 100_000  # Of one object.


def looks_like_json(name: str, content: bytes) -> bool:
    start = content[:4_000].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")
    return name.lower().endswith(".json") or start[:1] in (b"{", b"[")


def require_few_values(content: bytes) -> None:
    """For an upload: a file on the user's own disk may be as large as it likes."""
    if content.count(b",") > MOST_VALUES:
        raise TooLargeError(Json.MANY_VALUES(most=MOST_VALUES))


def parse_json(content: bytes) -> Any:
    """Parse UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    # Counted first: parsing a flood of tiny objects takes many times their size in memory.
    if content.count(b"{") + content.count(b"[") > MOST_CONTAINERS:
        raise TooLargeError(Json.MANY_CONTAINERS(most=MOST_CONTAINERS))
    too_deep = Json.TOO_DEEP(most=MOST_NESTING)
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats)
        if not _is_too_deep(document):
            return document
        cause = too_deep
    except json.JSONDecodeError as error:
        where = {"line": error.lineno, "column": error.colno}
        cause = Json.SYNTAX(cause=error.msg.removesuffix(" at"), **where)
        cause = cause if content.strip() else Json.EMPTY()
    except UnicodeDecodeError as error:
        cause = Json.ENCODING(byte=error.start, encoding=error.encoding.upper())
    except RecursionError:
        cause = too_deep
    except ValueError:
        cause = Json.LONG_NUMBER()
    raise InvalidInputError.of([Fault("", "invalid_json", cause)])


def _is_too_deep(document: Any) -> bool:
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MOST_NESTING):
        level = [
            part
            for whole in level
            for part in (whole.values() if type(whole) is dict else whole)
            if type(part) in (dict, list)
        ]
    return bool(level)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > MOST_FIELDS:
        raise TooLargeError(Json.MANY_FIELDS(most=MOST_FIELDS))
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        message = Json.FIELD_TWICE(field=name[:100])
        raise InvalidInputError.of([Fault("", "duplicate_field", message)])
    return fields


def validated(kind: type[Document], data: Any) -> Document:
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        raise InvalidInputError.from_validation(error) from None


def read_document(kind: type[Document], content: bytes) -> Document:
    """Read a problem or a plan, or raise `InvalidInputError` with the bad fields."""
    return validated(kind, parse_json(content))
