"""Many records at once, and the report on them."""

from typing import Any

from pydantic import Field, create_model

from millpool.domain.model.booked_work import BookedWork
from millpool.domain.model.plan import FormatVersion
from millpool.domain.model.problem import BookedTimes, BookedTrips, Records, Rules
from millpool.domain.model.values import Instant, Value
from millpool.messages.records import NewCarrier, NewCustomer, NewOffer, NewOrder, NewSupplier
from millpool.sheets.mappings import MOST_MAPPING_BYTES
from millpool.sheets.options import SheetOptions


class ProblemLists(Records):
    """The lists of a problem document, any of which an import may hold."""

    format_version: FormatVersion = Field(
        default=1, description="The format's version.", examples=[1]
    )
    start: Instant | None = Field(
        default=None,
        description="Checked and passed over: it belongs to an allocation.",
        examples=["2037-01-05T00:00:00Z"],
    )
    rules: Rules | None = Field(default=None, description="Likewise passed over.")
    booked_trips: BookedTrips = Field(default=(), description="Likewise passed over.")
    booked_times: BookedTimes = Field(default=(), description="Likewise passed over.")
    booked: BookedWork | None = Field(default=None, description="Likewise passed over.")


_LISTS: dict[str, Any] = {
    name: (tuple[new, ...], Records.model_fields[name])  # type: ignore[valid-type]
    for name, new in (
        ("suppliers", NewSupplier),
        ("customers", NewCustomer),
        ("carriers", NewCarrier),
        ("offers", NewOffer),
        ("orders", NewOrder),
    )
}
Batch = create_model(
    "Batch", __base__=ProblemLists, __doc__="A problem document, or any of its lists.", **_LISTS
)


class Counts(Value):
    """What became of one list."""

    created: int = Field(default=0, description="New records.", examples=[12])
    updated: int = Field(default=0, description="Records that were changed.", examples=[0])
    unchanged: int = Field(default=0, description="Records stored so already.", examples=[0])


class ImportReport(Value):
    """What an import did, or in a dry run would do."""

    dry_run: bool = Field(description="True when nothing was stored.", examples=[False])
    suppliers: Counts = Field(description="The suppliers.")
    customers: Counts = Field(description="The customers.")
    distances: Counts = Field(description="The distances.")
    supplier_distances: Counts = Field(default=Counts(), description="Those between suppliers.")
    offers: Counts = Field(description="The offers.")
    orders: Counts = Field(description="The orders.")
    quotes: Counts = Field(default=Counts(), description="The quotes.")
    carriers: Counts = Field(default=Counts(), description="The carriers.")
    ignored: tuple[str, ...] = Field(
        description="The parts of the input that were passed over.", examples=[["start", "rules"]]
    )
    notes: tuple[str, ...] = Field(
        description="What is worth a look: changed records, and how headings were read.",
        examples=[["The offer 'LATHE-1' changes its price_per_hour"]],
    )

    def lists(self) -> dict[str, Counts]:
        """The counts of the lists that the input had."""
        return {name: part for name, part in self if isinstance(part, Counts) and part != Counts()}


class ImportOptions(SheetOptions):
    """How an import is read, and what it may change."""

    dry_run: bool = Field(default=False, description="Only check; store nothing.", examples=[False])
    update: bool = Field(
        default=False,
        description="Let a known id change its record, and an order lose steps.",
        examples=[False],
    )
    mapping: str | None = Field(
        default=None,
        max_length=MOST_MAPPING_BYTES,
        description="An `ImportMapping`, as JSON text. Left out: the saved one. `{}` is none.",
        examples=["{}"],
    )
