"""Puts the routers together."""

import json
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline
from pydantic.json_schema import models_json_schema

from app.api import released_schemas
from app.api.handling import errors
from app.api.handling.keyed_routes import keyed_router
from app.api.middleware.http_conventions import HeadAsGet, RelativeRedirects
from app.api.middleware.metrics import Metrics
from app.api.middleware.request_logging import RequestLogging
from app.api.routes.administration import audit, health, keys, webhooks
from app.api.routes.booking import exports, facts, trips, work
from app.api.routes.planning import advice, allocations, estimates, timetable
from app.api.routes.pool import (
    distances,
    imports,
    quotes,
    records,
    shop_calendars,
    supplier_distances,
)
from app.services.pool.kinds import KINDS
from app.services.transactions import Service
from millpool.messages.errors import ErrorDocument
from millpool.messages.imports import Batch

_DESCRIPTION = """\
Suppliers post idle machine hours, customers post orders, and an allocation splits the orders,
schedules the machines and batches the deliveries at the least cost.

Press **Authorize** and paste the operator key. The examples build on each other: sent from top
to bottom, they set up a small market, allocate it and book the plan.

Where an answer lacks a value that an earlier release always gave, such as the `truck` of a
carrier's trip, it has a stand-in, and the truth beside it in `true_values`.
"""
_TAGS = {
    "suppliers": "The shops that sell machine hours.",
    "customers": "The buyers.",
    "distances": "The roads between them.",
    "carriers": "Parcel networks and hired vans, which any trip may take in place of a truck.",
    "offers": "Idle machines and services, and their rates.",
    "orders": "The work that is wanted.",
    "imports": "Many records at once.",
    "withdrawals": "Taking records out of the pool. These examples use the import's spare records.",
    "supplier distances": "The roads on which goods go from one shop to the next.",
    "quotes": "A machine's own hours and price for a step that a customer has put out.",
    "estimates": "A price before ordering.",
    "allocations": "Jobs that make plans, and booking a plan.",
    "timetable": "Rounds that start by themselves.",
    "advice": "Why a machine won no work.",
    "spreadsheets": "Templates to fill in, and plans as xlsx or CSV.",
    "facts": "Machines that are down, progress, lots that are given back, and their history.",
    "booked work": "What accepted plans have booked, and ending an order early.",
    "trips": "Trucks that are late, have left or have arrived.",
    "keys": "Who may do what.",
    "webhooks": "Messages that Millpool sends when a job ends, or booked work changes.",
    "audit": "Who changed what, and when.",
    "operations": "For monitors and load balancers.",
}


def _operation_id(route: APIRoute) -> str:
    return route.name


def create_app(service: Service) -> FastAPI:
    app = FastAPIOffline(
        title="Millpool",
        version=version("millpool"),
        description=_DESCRIPTION,
        redoc_url=None,
        openapi_tags=[{"name": name, "description": about} for name, about in _TAGS.items()],
        generate_unique_id_function=_operation_id,
        separate_input_output_schemas=True,
        # The default validator is a web service, and the docs must work offline.
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
    )
    app.state.service = service
    app.state.metrics = Metrics()
    app.add_middleware(RelativeRedirects)
    app.add_middleware(HeadAsGet)
    app.add_middleware(RequestLogging, metrics=app.state.metrics)
    errors.install(app)
    withdrawals = keyed_router("withdrawals")
    for kind in KINDS.values():
        app.include_router(records.router_for(kind))
        records.add_withdrawal(withdrawals, kind)
    app.include_router(withdrawals)
    for module in (
        shop_calendars,
        distances,
        imports,
        supplier_distances,
        quotes,
        estimates,
        allocations,
        timetable,
        advice,
        exports,
        facts,
        work,
        trips,
        keys,
        webhooks,
        audit,
        health,
    ):
        app.include_router(module.router)
    _complete_openapi(app)
    return app


def _complete_openapi(app: FastAPI) -> None:
    """Add the schemas that routes name by hand, and say in words who may call each route."""
    describe = app.openapi

    def openapi() -> dict[str, Any]:
        if app.openapi_schema is not None:
            return app.openapi_schema
        document = describe()
        models: Any = [(Batch, "validation"), (ErrorDocument, "serialization")]
        _, extra = models_json_schema(models, ref_template="#/components/schemas/{model}")
        schemas = extra["$defs"] | document["components"]["schemas"]
        # A model that routes use both ways is there under two other names.
        text = json.dumps([document["paths"], schemas])
        named = {name: schemas[name] for name in sorted(schemas) if f'/schemas/{name}"' in text}
        document["components"]["schemas"] = named
        released_schemas.describe(document)
        for operations in document["paths"].values():
            for operation in operations.values():
                if roles := operation.get("x-roles"):
                    operation["description"] += f"\n\nRoles: {', '.join(roles)}."
        return document

    app.openapi = openapi  # type: ignore[method-assign]
