"""The rows of allocation jobs and their plans.

A plan is a proposal about a frozen problem, so its rows do not hold on to the pool's.
"""

from datetime import datetime
from decimal import Decimal
from typing import Annotated

from app.db.rows.common import (
    FalseByDefault,
    IdentifiedRow,
    JsonObject,
    OfOffer,
    OfSupplier,
    PagedRow,
)
from app.db.typed_tables import Row, Sql
from millpool.messages.allocations import Status

_OfAllocation = Annotated[str, Sql("allocations", cascades=True)]


class AllocationRow(IdentifiedRow):
    """A job: what was asked for, who runs it, and how far it has come."""

    status: Status
    options: JsonObject
    start: datetime
    orders: int
    replan: FalseByDefault
    accept: bool
    accept_partial: FalseByDefault
    allow_past_start: bool
    created_at: datetime
    sent_at: datetime | None
    requeued_at: datetime | None
    started_at: datetime | None
    attempts: int
    claim: str | None
    lease_until: datetime | None
    stop_requested: bool
    progress: float
    iterations: int
    orders_placed: int | None
    best_cost: Decimal | None
    gap: float | None
    seconds: float | None
    finished_at: datetime | None
    error: str | None
    accepted_at: datetime | None
    accept_error: str | None
    skipped: Annotated[list[JsonObject], Sql(default="[]")]


class AllocationDocumentsRow(Row):
    """A job's large documents, kept apart from its own row, which is polled."""

    allocation: Annotated[str, Sql("allocations", cascades=True, primary_key=True)]
    problem: str
    basis: JsonObject
    summary: JsonObject | None
    advice: list[JsonObject] | None


class AdviceRow(PagedRow):
    """What a shop is told of a machine, once the plan is accepted."""

    offer: OfOffer
    supplier: OfSupplier
    accepted_at: datetime
    finding: JsonObject


class TimetableRow(Row):
    """The timetable, of which there is one or none."""

    id: Annotated[int, Sql(primary_key=True)]
    terms: JsonObject
    next_at: datetime
    last_at: datetime | None
    last_allocation: str | None
    last_skip: str | None
    last_error: str | None


class LotFigures(Row):
    """What a lot has both in a plan and once it is booked."""

    batch: int | None
    step: Annotated[int, Sql(default="1")]
    share: Decimal
    pieces: int | None
    work_hours: Decimal
    machine_hours: Decimal
    continues: FalseByDefault
    volume: Decimal
    weight_kg: Decimal | None
    start: datetime
    finish: datetime
    transfer: str | None
    production_cost: Decimal
    transport_cost: Decimal
    holding_cost: Decimal


class TripFigures(Row):
    """What a trip has both in a plan and once it is booked."""

    truck: int | None
    carrier: str | None  # No link: a carrier may be removed once its trips are over.
    departure: datetime
    leave_by: datetime | None
    arrival: datetime
    truck_back: datetime | None
    load: Decimal
    weight_kg: Decimal | None
    km: Decimal | None
    cost: Decimal


class PlannedRow(PagedRow):
    """A lot or a trip of a plan, whose id is unique only within that plan."""

    allocation: _OfAllocation
    id: str
    supplier: str


class PlannedLotRow(LotFigures, PlannedRow):
    """A lot of a plan."""

    order: str
    offer: str
    delivery: str


class PlannedDeliveryRow(TripFigures, PlannedRow):
    """A delivery of a plan."""

    customer: str


class PlannedTransferRow(TripFigures, PlannedRow):
    """A transfer of a plan."""

    to: str
