"""Writes a plan to its tables, and reads it back."""

from typing import Any

from sqlalchemy import select

from app.db.database import allow_time_for
from app.db.rows.planning import AllocationRow, PlannedRow
from app.db.tables import allocation_documents, planned_deliveries, planned_lots, planned_transfers
from app.db.typed_tables import RowT, RowTable
from app.services.paging import as_model
from app.services.planning import allocations
from app.services.transactions import Transaction
from app.wording import Job
from millpool.domain.errors import ConflictError
from millpool.domain.model.cargo import deliveries_cargo, transfers_cargo
from millpool.domain.model.plan import Plan
from millpool.domain.model.schedule import Delivery, Lot, Transfer, Trip
from millpool.domain.wording import word

_TABLES = {"lots": planned_lots, "deliveries": planned_deliveries, "transfers": planned_transfers}


def store(tx: Transaction, allocation_id: str, plan: Plan) -> None:
    """A replan's lots and trips have fields of their own, so it is kept as one document."""
    allow_time_for(tx.connection, len(plan.lots))
    is_replan = allocations.row_of(tx, allocation_id).replan
    for name, table in () if is_replan else _TABLES.items():
        rows = [{n: v for n, v in work if n in table.c} for work in getattr(plan, name)]
        tx.run(table.insert(), [row | {"allocation": allocation_id} for row in rows])
    summary = plan.model_dump(mode="json", exclude=set() if is_replan else set(_TABLES))
    documents = allocation_documents.update()
    tx.run(
        documents.where(allocation_documents.c.allocation == allocation_id).values(summary=summary)
    )


def require_plan(job: AllocationRow) -> None:
    if job.status != "succeeded":
        about = {"id": job.id, "status": word(job.status)}
        detail = Job.FAILED(error=job.error, **about) if job.error else Job.NO_PLAN(**about)
        raise ConflictError(detail, code="no_plan")


def planned_rows(tx: Transaction, table: RowTable[RowT], allocation_id: str) -> list[RowT]:
    return tx.rows(table.select().where(table.c.allocation == allocation_id).order_by(table.c.seq))


def summary_of(tx: Transaction, allocation_id: str) -> dict[str, Any]:
    require_plan(allocations.row_of(tx, allocation_id))
    documents = allocation_documents.c
    query = select(documents.summary).where(documents.allocation == allocation_id)
    return dict(tx.connection.execute(query).scalar_one())


def get(tx: Transaction, allocation_id: str) -> Plan:
    if "lots" in (summary := summary_of(tx, allocation_id)):
        return Plan.model_validate(summary)
    lots = [as_model(Lot, row) for row in planned_rows(tx, planned_lots, allocation_id)]
    cargo = deliveries_cargo(lots) | transfers_cargo(lots)

    def trips(model: type[Trip], table: RowTable[PlannedRow]) -> list[Trip]:
        rows = planned_rows(tx, table, allocation_id)
        return [as_model(model, row, lots=[lot.id for lot in cargo[row.id]]) for row in rows]

    deliveries, transfers = trips(Delivery, planned_deliveries), trips(Transfer, planned_transfers)
    work = {"lots": lots, "deliveries": deliveries, "transfers": transfers}
    return Plan.model_validate(summary | work)
