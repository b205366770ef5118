"""Parties, carriers, offers, orders and distances, as they are sent, filtered and shown."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, Field, create_model, field_validator, model_validator

from millpool.domain.model.calendars import Shifts, require_working_time
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import Placement, Shortfall
from millpool.domain.model.records import Customer, Supplier
from millpool.domain.model.values import Figure, Hours, Id, Instant, PositiveHours, Text, Value
from millpool.domain.wording import Input
from millpool.messages.pages import PageRequest

OfferStatus = Literal["open", "withdrawn"]
OrderStatus = Literal["open", "allocated", "delivered", "cancelled"]
_Moment = Annotated[Instant | None, Field(examples=["2037-01-07T09:00:00Z"])]


class Stored(Value):
    """What the server adds to a record that it keeps."""

    version: int = Field(description="Counts the changes. The ETag holds it.", examples=[1])
    created_at: Instant = Field(description="When it was made.", examples=["2027-01-03T09:00:00Z"])
    updated_at: Instant = Field(description="Its last change.", examples=["2027-01-03T09:00:00Z"])


class StoredSupplier(Stored, Supplier):
    """A supplier in the pool."""


class StoredCustomer(Stored, Customer):
    """A customer in the pool."""


class StoredCarrier(Stored, Carrier):
    """A carrier in the pool."""


class StoredOffer(Stored, Offer):
    """An offer in the pool."""

    status: OfferStatus = Field(description="Whether plans may use it.", examples=["open"])
    booked_hours: Figure = Field(description="The machine hours that are sold.", examples=[0])
    free_hours: Figure | None = Field(
        default=None, description="The rest of `hours`. Null where there is no cap.", examples=[120]
    )


class StoredOrder(Stored, Order):
    """An order in the pool."""

    status: OrderStatus = Field(description="How far it has come.", examples=["open"])
    placement: Placement | None = Field(
        default=None, description="Its split, arrival and cost, once it is booked."
    )
    unplaced: Shortfall | None = Field(
        default=None, description="Why the last accepted plan left it out, as it then stood."
    )
    expected_arrival: _Moment = Field(
        default=None,
        description="Once it is booked: by all that is known, or as it really was. Null while some "
        "of its work has no machine.",
    )
    at_risk: bool = Field(
        default=False,
        description="It is booked, and is expected late, has work with no machine, or is overdue.",
        examples=[False],
    )
    delivered_at: _Moment = Field(default=None, description="When its last goods really arrived.")
    closed_at: _Moment = Field(default=None, description="When it was closed short.")


def optional_field(model: type[BaseModel], name: str, description: str | None = None) -> Any:
    """A field that may be left out, with the limits of its definition. Null stays refused."""
    field = model.model_fields[name].asdict()
    attributes = {key: field["attributes"][key] for key in ("description", "examples")}
    attributes |= {"description": description} if description else {}
    parts = (field["annotation"], *field["metadata"], Field(**attributes))
    return Annotated[parts], Field(default_factory=lambda: None)


def _input_rules(model: type[Value]) -> dict[str, Any]:
    """What is refused on its way in, though a stored record may hold it."""
    has_shifts = "shifts" in model.model_fields
    return {"_shifts": field_validator("shifts")(require_working_time)} if has_shifts else {}


def _hours(description: str) -> Any:
    return Field(default=None, description=description, examples=[120])


class _OfferToSend(Offer):
    """One machine's idle hours or, with `turnaround_days`, a service; and its prices."""

    hours: Hours | None = _hours(
        "All that may ever be booked on it, past work included. With none, its calendar limits it."
    )
    free_hours: Hours | None = _hours("In place of `hours`, which become these plus those booked.")

    def _faults(self) -> Iterator[tuple[str, str, str]]:
        yield from super()._faults()
        if self.is_service and self.free_hours is not None:
            yield "free_hours", "contradiction", Input.NOT_OF_A_SERVICE()


class _OrderToChange(Order):
    hours: PositiveHours | None = _hours(  # type: ignore[assignment]
        "Work hours, at efficiency 1. Null leaves an order of one step with no time."
    )


def _new(model: type[Value], owner: str | None = None, name: str | None = None) -> type[Value]:
    fields = {
        "id": optional_field(model, "id", "Made by the server unless the operator chooses one.")
    }
    if owner:
        fields[owner] = optional_field(
            model, owner, f"The {owner}'s id. Its own key need not give it."
        )
    return create_model(
        f"New{name or model.__name__}",
        __base__=model,
        __doc__=model.__doc__,
        __validators__=_input_rules(model),
        **fields,
    )


def _changes(model: type[Value], owner: str | None = None, name: str | None = None) -> type[Value]:
    fields = {
        field: optional_field(model, field)
        for field in model.model_fields
        if field not in ("id", owner)
    }
    about = "The fields to change. Null clears an optional field."
    return create_model(
        f"{name or model.__name__}Changes",
        __base__=Value,
        __doc__=about,
        __validators__=_input_rules(model),
        **fields,
    )


NewSupplier, SupplierChanges = _new(Supplier), _changes(Supplier)
NewCustomer, CustomerChanges = _new(Customer), _changes(Customer)
NewOffer = _new(_OfferToSend, "supplier", "Offer")
OfferChanges = _changes(_OfferToSend, "supplier", "Offer")
NewOrder, OrderChanges = _new(Order, "customer"), _changes(_OrderToChange, "customer", "Order")
NewCarrier, CarrierChanges = _new(Carrier), _changes(Carrier)


class ShopCalendar(Shifts):
    """A shop's working week, and its holidays in `closed`."""

    @model_validator(mode="after")
    def _has_working_time(self) -> Self:
        require_working_time(self)
        return self


def search_in(what: str) -> Any:
    return Field(default=None, description=f"Part of {what}, in any case.", examples=["1001"])


class _WorkFilter(PageRequest):
    resource_type: Text | None = Field(
        default=None, description="Only this kind of work, in any step.", examples=["turning"]
    )
    reference: Text | None = Field(
        default=None, description="Only this reference.", examples=["PO-1001"]
    )


BySupplier = Annotated[
    Id | None, Field(description="Only this supplier's.", examples=["riverside"])
]
ByCustomer = Annotated[
    Id | None, Field(description="Only this customer's.", examples=["northgate"])
]


class PartyFilter(PageRequest):
    """Which suppliers, customers or carriers to list."""

    name: Text | None = Field(
        default=None, description="Only this name.", examples=["Riverside Works"]
    )
    search: Text | None = search_in("its id or name")


class OfferFilter(_WorkFilter):
    """Which offers to list."""

    supplier: BySupplier = None
    status: OfferStatus = Field(default="open", description="Only this status.", examples=["open"])
    search: Text | None = search_in("its id, reference or type, or its supplier's id or name")


class OrderFilter(_WorkFilter):
    """Which orders to list."""

    customer: ByCustomer = None
    status: OrderStatus | None = Field(
        default=None, description="Only this status.", examples=["open"]
    )
    at_risk: bool | None = Field(
        default=None, description="Only those that are at risk, or are not.", examples=[True]
    )
    search: Text | None = search_in("its id, reference or part, or its customer's id or name")


class DistanceFilter(PageRequest):
    """Which distances to customers to list."""

    supplier: BySupplier = None
    customer: ByCustomer = None


class SupplierDistanceFilter(PageRequest):
    """Which distances between suppliers to list."""

    supplier: Id | None = Field(
        default=None,
        description="Only roads with this supplier at either end.",
        examples=["riverside"],
    )
