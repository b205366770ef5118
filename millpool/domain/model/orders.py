"""An order, and the steps of its work."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    Field,
    GetJsonSchemaHandler,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, PydanticKnownError

from millpool.domain.errors import Fault, as_validation_error, refusal
from millpool.domain.model.lists import at_most
from millpool.domain.model.records import Capabilities, CustomerId, ResourceType
from millpool.domain.model.values import (
    MOST_HOURS,
    WHOLE,
    Count,
    Hours,
    Id,
    Instant,
    Kilograms,
    Lines,
    Minutes,
    PositiveHours,
    Share,
    Text,
    Value,
    Volume,
    resource_key,
)
from millpool.domain.units import MICRO, from_micros
from millpool.domain.wording import Input, Message, Word

MOST_STEPS = 50
# Hours that were worked out elsewhere, and written to two places, still agree.
_HOURS_TOLERANCE = Fraction(1, 100)

StepNumber = Annotated[int, Field(strict=True, ge=1, le=MOST_STEPS), WHOLE]
MinutesPerPiece = Annotated[
    Minutes | None,
    Field(description="In place of `hours`, with the order's `quantity`.", examples=[12.5]),
]
SetupHours = Annotated[
    Hours | None, Field(description="Replaces the offer's set-up.", examples=[1.5])
]
WaitHours = Annotated[
    Hours, Field(description="Cooling or curing, before the goods move on.", examples=[12])
]
Requires = Annotated[
    Capabilities,
    Field(description="Capabilities that the shop or machine must have.", examples=[["AS9100"]]),
]


class Step(Value):
    """One kind of work on all of an order's goods."""

    resource_type: ResourceType
    hours: PositiveHours | None = Field(
        default=None,
        description="Work hours, at efficiency 1. With no time, it needs a service or a quote.",
        examples=[10],
    )
    minutes_per_piece: MinutesPerPiece = None
    setup_hours: SetupHours = None
    wait_hours: WaitHours = Decimal(0)
    requires: Requires = ()
    notes: Lines | None = Field(
        default=None, description="For the shop that does it.", examples=["28 to 32 HRC"]
    )

    @property
    def is_timed(self) -> bool:
        return bool(self.hours or self.minutes_per_piece)

    def exact_hours(self, quantity: int | None) -> Fraction:
        """For so many pieces, spares included. A step with no time counts as one hour."""
        if self.minutes_per_piece is None:
            return Fraction(self.hours or 1)
        return _hours_at(self.minutes_per_piece, quantity)


def _hours_at(minutes_per_piece: Decimal, pieces: int | None) -> Fraction:
    return Fraction(minutes_per_piece) * (pieces or 0) / 60


def _pieces_in(fields: Mapping[str, Any]) -> int | None:
    quantity: int | None = fields["quantity"]
    return quantity and quantity + fields.get("spares", 0)


def stated_hours(hours: Fraction) -> Decimal:
    """Rounded down, so that a reader of this figure never bills a step more than is exact."""
    return from_micros(max(1, int(hours * MICRO)))


_NEEDS_QUANTITY = "needs_quantity", Input.NEEDS_QUANTITY()


def _contradiction(
    stated: Decimal | None, exact: Fraction, source: Message
) -> tuple[str, Message] | None:
    if stated is None or abs(Fraction(stated) - exact) <= _HOURS_TOLERANCE:
        return None
    return "contradiction", (
        Input.OTHER_HOURS(source=source, exact=stated_hours(exact), stated=stated)
    )


def _fault_in(step: Step, pieces: int | None) -> tuple[str, str, Message] | None:
    """A field, a code and a message."""
    if step.minutes_per_piece is None:
        return None
    if pieces is None:
        return "minutes_per_piece", *_NEEDS_QUANTITY
    cause = _contradiction(step.hours, step.exact_hours(pieces), Word.MINUTES_PER_PIECE())
    return cause and ("hours", *cause)


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


def _derived(description: str, example: Any) -> Any:
    return Field(
        default_factory=lambda: None,
        validate_default=True,
        description=description,
        examples=[example],
    )


# Those that an order of one step may state on itself.
STEP_FIELDS = ("resource_type", "hours", "minutes_per_piece", "setup_hours", "wait_hours")
_TIMES = ("steps", "hours", "minutes_per_piece")


class Order(Value):
    """Work that is wanted by a due date: `steps`, or one step's fields on the order itself."""

    # A validator sees the valid fields above its own, and that sets their order.
    id: Id = Field(description="Unique among orders.", examples=["B1"])
    customer: CustomerId
    quantity: Count | None = Field(
        default=None, description="Pieces. Batches are then whole pieces.", examples=[200]
    )
    spares: Annotated[int, Field(strict=True, ge=0, le=1_000_000_000), WHOLE] = Field(
        default=0,
        description="Pieces started beyond `quantity`, against scrap. They are made and paid for.",
        examples=[0],
    )
    steps: Annotated[tuple[Step, ...], Field(min_length=1), *at_most(MOST_STEPS)] | None = Field(
        default=None, description="The kinds of work, done in turn."
    )
    minutes_per_piece: MinutesPerPiece = None
    resource_type: Text = _derived("The kind of work. With `steps`, the first one's.", "turning")
    hours: PositiveHours = _derived(
        "Work hours, at efficiency 1. `steps` or `minutes_per_piece` give them too.", 40
    )
    setup_hours: SetupHours = None
    wait_hours: WaitHours = Decimal(0)
    volume: Volume = Field(
        default=Decimal(0), description="The room that the goods take in trucks.", examples=[6]
    )
    weight_kg: Kilograms | None = Field(
        default=None, description="Of all the pieces, spares included.", examples=[120]
    )
    due: Instant = Field(
        description="The goods are on time until then.", examples=["2037-02-20T16:00:00Z"]
    )
    latest: Instant | None = Field(
        default=None,
        description="They may be late until then. Left out: `due` plus the rule `late_days`.",
        examples=["2037-02-27T16:00:00Z"],
    )
    earliest: Instant | None = Field(
        default=None, description="No batch arrives before this.", examples=["2037-02-16T08:00:00Z"]
    )
    ready: Instant | None = Field(
        default=None, description="When the material is there.", examples=["2037-01-12T08:00:00Z"]
    )
    reference: Text | None = Field(
        default=None, description="The customer's own number, unique to it.", examples=["PO-1001"]
    )
    part: Text | None = Field(default=None, description="What is made.", examples=["Pump shaft"])
    notes: Lines | None = Field(
        default=None, description="For the shops that win the work.", examples=["Drawing rev. C"]
    )
    requires: Requires = ()
    invite_quotes: bool = Field(
        default=False,
        strict=True,
        description="Suppliers see its steps, with no customer named, and may quote.",
        examples=[False],
    )
    quoted_only: bool = Field(
        default=False,
        strict=True,
        description="Invites quotes, and uses only machines that have quoted.",
        examples=[False],
    )
    priority: Count | None = Field(
        default=None,
        description="In a shortage 1 is served first, and orders with none last.",
        examples=[1],
    )
    min_share: Share | None = Field(
        default=None, description="Overrides the rule of that name.", examples=[0.25]
    )
    max_suppliers: Count | None = Field(
        default=None, description="Overrides the rule of that name.", examples=[2]
    )
    excluded_suppliers: Annotated[tuple[Id, ...], *at_most(10_000), AfterValidator(_distinct)] = (
        Field(
            default=(),
            description="Suppliers that may take no part of it.",
            examples=[["M2"]],
        )
    )

    @model_validator(mode="before")
    @classmethod
    def _lists_a_step_with_no_time(cls, fields: Any) -> Any:
        """On the order itself, the hour that such a step counts as would be read as its time."""
        if not isinstance(fields, dict) or any(fields.get(name) is not None for name in _TIMES):
            return fields
        try:
            step = Step.model_validate({n: fields[n] for n in STEP_FIELDS if n in fields})
        except ValidationError:
            return fields  # Its faults are found again, where they were stated.
        return {n: v for n, v in fields.items() if n not in STEP_FIELDS} | {"steps": (step,)}

    @field_validator("spares")
    @classmethod
    def _are_beyond_a_quantity(cls, spares: int, info: ValidationInfo) -> int:
        if spares and not info.data.get("quantity", 1):
            raise refusal("needs_quantity", Input.SPARES_NEED_QUANTITY())
        return spares

    @field_validator("steps")
    @classmethod
    def _have_hours(cls, steps: Sequence[Step] | None, info: ValidationInfo) -> Any:
        if steps and "quantity" in info.data:
            found = [(n, _fault_in(step, _pieces_in(info.data))) for n, step in enumerate(steps)]
            if faults := [((n, fault[0]), Fault("", *fault[1:])) for n, fault in found if fault]:
                raise as_validation_error(faults)
        return steps

    @field_validator("minutes_per_piece", "setup_hours", "wait_hours")
    @classmethod
    def _belong_to_one_step(cls, value: Decimal | None, info: ValidationInfo) -> Decimal | None:
        is_stated = value if info.field_name == "wait_hours" else value is not None
        if is_stated and info.data.get("steps"):
            raise refusal("contradiction", Input.BELONGS_TO_STEPS())
        if (
            is_stated
            and info.field_name == "minutes_per_piece"
            and not info.data.get("quantity", 1)
        ):
            raise refusal(*_NEEDS_QUANTITY)
        return value

    @field_validator("resource_type", mode="wrap")
    @classmethod
    def _is_the_first_steps(
        cls, stated: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        name, steps = None if stated is None else validate(stated), info.data.get("steps")
        if steps and name and resource_key(name) != resource_key(steps[0].resource_type):
            message = Input.OTHER_FIRST_STEP(type=steps[0].resource_type)
            raise refusal("contradiction", message)
        if not (name or steps) and "steps" in info.data:
            raise PydanticKnownError("missing")
        return steps[0].resource_type if steps else name

    @field_validator("hours", mode="wrap")
    @classmethod
    def _are_all_the_steps(
        cls, stated: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        hours = None if stated is None else validate(stated)
        if not info.data.keys() >= {"quantity", "spares", "steps", "minutes_per_piece"}:
            return hours  # One of them is at fault already.
        steps, minutes = info.data["steps"], info.data["minutes_per_piece"]
        if not (steps or minutes):
            return hours
        pieces = _pieces_in(info.data)
        exact = sum(s.exact_hours(pieces) for s in steps) if steps else _hours_at(minutes, pieces)
        source = Word.STEPS() if steps else Word.MINUTES_PER_PIECE()
        if exact > MOST_HOURS:
            raise refusal("less_than_equal", Input.MANY_HOURS(source=source, most=MOST_HOURS))
        if cause := _contradiction(hours, exact, source):
            raise refusal(*cause)
        return stated_hours(exact)

    @field_validator("latest")
    @classmethod
    def _is_not_before_due(cls, latest: datetime | None, info: ValidationInfo) -> datetime | None:
        if latest is not None and latest < info.data.get("due", latest):
            raise refusal("before_due", Input.BEFORE_DUE())
        return latest

    @field_validator("earliest")
    @classmethod
    def _is_not_after_due(cls, earliest: datetime | None, info: ValidationInfo) -> datetime | None:
        if earliest is not None and earliest > info.data.get("due", earliest):
            raise refusal("after_due", Input.AFTER_DUE())
        return earliest

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        """The two derived fields may be left out of a request, and stand in every answer."""
        described = handler(schema)
        if handler.mode == "serialization":
            own = handler.resolve_ref_schema(described)
            own["required"] = list(dict.fromkeys([*own["required"], "resource_type", "hours"]))
        return described

    @property
    def work(self) -> tuple[Step, ...]:
        """Its steps, in whichever form they were stated."""
        own = {name: getattr(self, name) for name in STEP_FIELDS}
        return self.steps or (Step.model_construct(**own),)

    @property
    def pieces(self) -> int | None:
        """All that are started: its quantity and its spares."""
        return _pieces_in(vars(self))
