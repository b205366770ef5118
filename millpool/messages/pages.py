"""A list is asked for, and given, a page at a time."""

from typing import Generic, TypeVar

from pydantic import BaseModel, Field

from millpool.domain.model.values import Value

Item = TypeVar("Item")


class PageRequest(Value):
    """Subclasses add filters, each named after the column that it matches."""

    limit: int = Field(
        default=100, ge=1, le=1_000, description="The most items on the page.", examples=[100]
    )
    cursor: str | None = Field(
        default=None,
        pattern=r"^[0-9]{1,18}$",
        description="The `next_cursor` of the page before.",
        examples=["0"],
    )
    newest_first: bool = Field(
        default=False, description="List the latest records first.", examples=[False]
    )


class Page(BaseModel, Generic[Item]):
    """Part of a list."""

    items: list[Item] = Field(description="The records on this page.")
    next_cursor: str | None = Field(
        description="Pass it as `cursor` for the next page. Null on the last.", examples=["100"]
    )
