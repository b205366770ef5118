"""One request's way into the use cases, and their results' way back out."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Depends, Header, Path, Request, Response
from pydantic import BaseModel

from app.api import stand_ins
from app.services.access import idempotency
from app.services.transactions import Service, Transaction
from millpool.messages.records import Stored

UseCase = Callable[[Transaction], BaseModel]


def json_response(body: str, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(body, status, headers, "application/json")


def idempotency_scope(request: Request, key: str) -> str:
    return f"{request.url.path} {key}"


def created_response(answer: bytes, status: int, *, is_replay: bool) -> Response:
    """`answer` is what `Exchange.create` remembers: a body and its headers."""
    body, headers = json.loads(answer)
    return json_response(
        body, status, headers | ({"Idempotent-Replayed": "true"} if is_replay else {})
    )


def _headers_of(result: BaseModel) -> dict[str, str]:
    return {"ETag": f'"{result.version}"'} if isinstance(result, Stored) else {}


class Exchange:
    """One request with its caller, which runs a use case and turns its result into a response."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.service: Service = request.app.state.service
        self.caller = request.state.caller

    def read(self, use_case: UseCase) -> Response:
        with self.service.reading(self.caller) as tx:
            result = use_case(tx)
        return json_response(stand_ins.in_answer(result), 200, _headers_of(result))

    def act(self, use_case: Callable[[Transaction], None]) -> None:
        with self.service.writing(self.caller) as tx:
            use_case(tx)

    def write(self, use_case: UseCase) -> Response:
        """The commit comes before the answer, so an answer is a promise."""
        with self.service.writing(self.caller) as tx:
            result = use_case(tx)
        return json_response(stand_ins.in_answer(result), 200, _headers_of(result))

    def create(
        self, use_case: UseCase, status: int, key: str | None, under: str | None = None
    ) -> Response:
        """Write once for each Idempotency-Key, and say where the new record is."""
        request, is_replay = self.request, False

        def act() -> bytes:
            result = use_case(tx)
            headers = _headers_of(result)
            if (record_id := getattr(result, "id", None)) is not None:
                collection = under or request.url.path.split("/")[2]
                headers["Location"] = f"/v1/{collection}/{quote(record_id, safe='')}"
            return json.dumps([stand_ins.in_answer(result), headers]).encode()

        with self.service.writing(self.caller) as tx:
            if key is None:
                answer = act()
            else:
                scope, sent = idempotency_scope(request, key), self._canonical_request()
                answer, is_replay = idempotency.once(tx, request.state.secret, scope, sent, act)
        return created_response(answer, status, is_replay=is_replay)

    def _canonical_request(self) -> bytes:
        """A client that retries may order or space its JSON in another way."""
        body: bytes = getattr(self.request.state, "body", b"")
        with suppress(ValueError, RecursionError):
            body = json.dumps(json.loads(body), sort_keys=True).encode()
        return repr(sorted(self.request.query_params.multi_items())).encode() + body


async def _exchange(request: Request) -> Exchange:
    return Exchange(request)


async def _versions(
    if_match: Annotated[
        str | None,
        Header(
            description="Act only if the record still has this ETag; otherwise 412.",
            examples=["*"],
            max_length=200,
        ),
    ] = None,
) -> set[int] | None:
    if if_match is None or if_match.strip() == "*":
        return None
    # Proxies that compress an answer weaken its ETag, so the weak form is taken too.
    tags = (re.fullmatch(r'(?:W/)?"?([0-9]+)"?', tag.strip()) for tag in if_match.split(","))
    return {int(tag[1]) for tag in tags if tag}


Using = Annotated[Exchange, Depends(_exchange)]
IfMatch = Annotated[set[int] | None, Depends(_versions)]
IdempotencyKey = Annotated[
    str | None,
    Header(
        description="Send the same request again with this key to get the first answer again.",
        examples=["7f9c2a10-first-try"],
        min_length=1,
        max_length=255,
    ),
]


def id_of(noun: str, example: str) -> Any:
    """A path parameter, for `Annotated[Text, id_of(...)]`."""
    return Path(description=f"The {noun}'s id.", openapi_examples={example: {"value": example}})
