"""The kinds of record with an id, and the forms in which each is sent and shown."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from app.db import tables
from app.db.rows.common import VersionedRow
from app.db.typed_tables import RowTable
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.records import Customer, Supplier
from millpool.domain.model.values import Value
from millpool.messages.pages import PageRequest
from millpool.messages.records import (
    CarrierChanges,
    CustomerChanges,
    NewCarrier,
    NewCustomer,
    NewOffer,
    NewOrder,
    NewSupplier,
    OfferChanges,
    OfferFilter,
    OrderChanges,
    OrderFilter,
    PartyFilter,
    Stored,
    StoredCarrier,
    StoredCustomer,
    StoredOffer,
    StoredOrder,
    StoredSupplier,
    SupplierChanges,
)


@dataclass(frozen=True, eq=False)
class Kind:
    """One kind of record: its table, its models, and the party that owns it."""

    name: str
    prefix: str
    table: RowTable[VersionedRow]
    record: type[Value]
    stored: type[Stored]
    new: type[Value]
    changes: type[Value]
    filter: type[PageRequest]
    first_state: dict[str, Any]
    owner: str | None = None
    ended: str | None = None

    @property
    def plural(self) -> str:
        return self.table.name


SUPPLIER = Kind(
    name="supplier",
    prefix="sup",
    table=tables.suppliers,
    record=Supplier,
    stored=StoredSupplier,
    new=NewSupplier,
    changes=SupplierChanges,
    filter=PartyFilter,
    first_state={"bookings": 0},
)
CUSTOMER = Kind(
    name="customer",
    prefix="cus",
    table=tables.customers,
    record=Customer,
    stored=StoredCustomer,
    new=NewCustomer,
    changes=CustomerChanges,
    filter=PartyFilter,
    first_state={},
)
CARRIER = Kind(
    name="carrier",
    prefix="car",
    table=tables.carriers,
    record=Carrier,
    stored=StoredCarrier,
    new=NewCarrier,
    changes=CarrierChanges,
    filter=PartyFilter,
    first_state={},
)
OFFER = Kind(
    name="offer",
    prefix="ofr",
    table=tables.offers,
    record=Offer,
    stored=StoredOffer,
    new=NewOffer,
    changes=OfferChanges,
    filter=OfferFilter,
    first_state={"status": "open", "booked_hours": Decimal(0), "bookings": 0},
    owner="supplier",
    ended="withdrawn",
)
ORDER = Kind(
    name="order",
    prefix="ord",
    table=tables.orders,
    record=Order,
    stored=StoredOrder,
    new=NewOrder,
    changes=OrderChanges,
    filter=OrderFilter,
    first_state={"status": "open", "declined_by": ()},
    owner="customer",
    ended="cancelled",
)
KINDS = {kind.name: kind for kind in (SUPPLIER, CUSTOMER, CARRIER, OFFER, ORDER)}
