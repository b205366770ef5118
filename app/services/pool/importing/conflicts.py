"""The changes that an import may not make."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.db.rows.pool import OfferRow, PostedRow
from app.services.pool import records
from app.services.pool.booked.consequences import Consequences
from app.services.pool.importing.matching import Entry
from app.services.pool.kinds import OFFER, Kind
from app.services.transactions import Fields
from app.wording import Import
from millpool.domain.errors import Fault


def of_entries(
    consequences: Consequences, kind: Kind, entries: Sequence[Entry], update: bool
) -> Iterator[Fault]:
    for path, fields, row, before, after, *_ in entries:
        if row is None or not after:
            continue
        is_same_reference = (
            isinstance(row, PostedRow) and row.reference and "reference" not in after
        )
        if "id" in after:
            yield records.duplicate_fault(kind, "reference", fields["reference"], path)
        elif kind.owner in after or not (update or (is_same_reference and fields["reference"])):
            fault = records.duplicate_fault(kind, "id", fields["id"], path)
            advised = replace(fault, message=Import.NEEDS_UPDATE(words=fault.message))
            yield fault if kind.owner in after else advised
        elif not update and (fault_in_steps := _lost_steps(before, after, path)):
            yield fault_in_steps
        else:
            for fault in consequences.faults(kind, row, after):
                yield replace(fault, path=(path + fault.path).removesuffix("."))


def _lost_steps(before: Fields, after: Fields, path: str) -> Fault | None:
    """One corrected row of a sheet must not silently become the whole order."""
    stored, stated = (len(fields.get("steps") or [fields]) for fields in (before, after))
    message = Import.FEWER_STEPS(stored=stored, stated=stated)
    return Fault(f"{path}steps", "fewer_steps", message) if stated < stored else None


def of_follower(consequences: Consequences, row: OfferRow, after: Fields) -> Iterator[Fault]:
    """A machine that no sheet changes, and whose shop has a new calendar."""
    machine = {"supplier": row.supplier, "id": row.reference or row.id}
    for fault in consequences.faults(OFFER, row, after):
        yield replace(fault, message=Import.OF_A_FOLLOWER(words=fault.message, **machine))
