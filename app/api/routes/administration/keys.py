"""The routes that make, list, replace and revoke keys."""

from collections.abc import Callable, Coroutine
from typing import Annotated, Any

from fastapi import Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from app.api import examples
from app.api.handling.exchange import (
    IdempotencyKey,
    Using,
    created_response,
    id_of,
    idempotency_scope,
)
from app.api.handling.keyed_routes import KeyedRoute, keyed_router, open_to
from app.services.access import keys
from millpool.domain.errors import UnauthorizedError
from millpool.domain.model.values import Text
from millpool.messages.keys import Key, KeyFilter, KeyRequest, NewKey
from millpool.messages.pages import Page

router = keyed_router("keys")

KeyId = Annotated[Text, id_of("key", "riverside-key")]
_PARTIES = ("supplier", "customer")


@router.post("/keys", status_code=201, response_model=NewKey, **open_to(errors=(409, 413)))
def create_key(
    using: Using,
    request: Annotated[KeyRequest, examples.body(examples.KEY, customer=examples.CUSTOMER_KEY)],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Make a key. Its secret is shown in this answer and never again."""
    return using.create(lambda tx: keys.issue(tx, request), 201, idempotency_key)


@router.get("/keys", response_model=Page[Key], **open_to(*_PARTIES))
def list_keys(using: Using, request: Annotated[KeyFilter, Query()]) -> Response:
    """Page through keys, without their secrets. A party sees its own."""
    return using.read(lambda tx: keys.page(tx, request))


@router.get("/keys/{id}", response_model=Key, **open_to(*_PARTIES, errors=(404,)))
def get_key(using: Using, id: KeyId) -> Response:
    """Read one key, without its secret."""
    return using.read(lambda tx: keys.get(tx, id))


class _ReplacingRoute(KeyedRoute):
    """A key that replaced itself is revoked, and may still have to fetch an answer that it lost."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_or_replay(request: Request) -> Response:
            try:
                return await handle(request)
            except UnauthorizedError:
                secret, key = request.state.secret, request.headers.get("idempotency-key")
                key_id = request.path_params["id"]
                if not (secret and key and key_id.isprintable()):
                    raise
                terms = request.app.state.service, key_id, secret, idempotency_scope(request, key)
                if (answer := await run_in_threadpool(keys.lost_replacement, *terms)) is None:
                    raise
                return created_response(answer, 201, is_replay=True)

        return handle_or_replay


def replace_key(
    using: Using,
    id: Annotated[Text, id_of("key", "northgate-key")],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Revoke a key and make another for the same holder. A party may replace its own.

    To replace the key in use, send a random `Idempotency-Key`: if the answer is lost, the same
    request gets it again. To try it, first make the key in the example named `customer`.
    """
    return using.create(lambda tx: keys.replace(tx, id), 201, idempotency_key)


router.add_api_route(
    "/keys/{id}/replace",
    replace_key,
    methods=["POST"],
    status_code=201,
    response_model=NewKey,
    route_class_override=_ReplacingRoute,
    **open_to(*_PARTIES, errors=(404, 409)),
)


@router.delete("/keys/{id}", status_code=204, **open_to(*_PARTIES, errors=(404,)))
def revoke_key(using: Using, id: KeyId) -> None:
    """Revoke a key at once. A party may revoke its own."""
    using.act(lambda tx: keys.revoke(tx, id))
