"""Keys, and the roles that they carry."""

from typing import Literal, Self

from pydantic import Field, model_validator

from millpool.domain.model.values import Id, Instant, Text, Value
from millpool.domain.wording import Input, word
from millpool.messages.pages import PageRequest
from millpool.messages.records import ByCustomer, BySupplier

Role = Literal["operator", "supplier", "customer"]


class KeyRequest(Value):
    """Whom a key is for."""

    role: Role = Field(description="What the key may do.", examples=["supplier"])
    supplier: Id | None = Field(
        default=None, description="The supplier, for that role.", examples=["riverside"]
    )
    customer: Id | None = Field(
        default=None, description="The customer, for that role.", examples=["northgate"]
    )
    name: Text | None = Field(default=None, description="A label.", examples=["Planning office"])
    id: Id | None = Field(
        default=None, description="Made by the server if left out.", examples=["riverside-key"]
    )

    @model_validator(mode="after")
    def _names_its_party(self) -> Self:
        for party in ("supplier", "customer"):
            if (getattr(self, party) is None) == (self.role == party):
                wording = Input.KEY_NEEDS_PARTY if self.role == party else Input.KEY_TAKES_NO_PARTY
                raise ValueError(wording(role=word(self.role), field=party))
        return self


class Key(KeyRequest):
    """A key, without its secret."""

    id: Id = Field(description="Names the key in lists and the audit trail.", examples=["key_1"])
    created_at: Instant = Field(description="When it was made.", examples=["2027-01-03T09:00:00Z"])
    revoked_at: Instant | None = Field(
        default=None, description="When it stopped working.", examples=["2027-06-01T09:00:00Z"]
    )


class NewKey(Key):
    """A key with its secret, which is shown this once."""

    key: str = Field(repr=False, description="Send it as a bearer token.", examples=["mp_..."])


class KeyFilter(PageRequest):
    """Which keys to list."""

    supplier: BySupplier = None
    customer: ByCustomer = None
