"""The route that says why machines won no work."""

from typing import Annotated

from fastapi import Query, Response

from app.api.handling.exchange import Using
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.planning import advice
from millpool.messages.advice import AdviceFilter, MachineAdvice
from millpool.messages.pages import Page

router = keyed_router("advice")


@router.get("/advice", response_model=Page[MachineAdvice], **open_to("supplier"))
def list_advice(using: Using, request: Annotated[AdviceFilter, Query()]) -> Response:
    """Page through the machines that won no work in the latest rounds, each with the cause.

    A supplier sees its own. Plans that are only proposed tell it nothing.
    """
    return using.read(lambda tx: advice.page(tx, request))
