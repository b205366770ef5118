"""A refusal, as an RFC 9457 problem document."""

from pydantic import BaseModel, Field


class FieldError(BaseModel):
    """One bad field."""

    path: str = Field(description="Where it is.", examples=["offers[3].hours"])
    code: str = Field(description="A stable name for the cause.", examples=["greater_than_equal"])
    message: str = Field(
        description="The cause.", examples=["Input should be greater than or equal to 0"]
    )
    row: int | None = Field(default=None, description="In a sheet, its row.", examples=[5])
    column: str | None = Field(default=None, description="And its heading.", examples=["Hours"])
    rows: tuple[int, ...] | None = Field(
        default=None, description="All its rows, where many have it.", examples=[[5, 6, 7, 9]]
    )


class ErrorDocument(BaseModel):
    """An RFC 9457 problem document."""

    type: str = Field(description="Always about:blank; see `code`.", examples=["about:blank"])
    title: str = Field(description="The status in words.", examples=["Conflict"])
    status: int = Field(description="The HTTP status.", examples=[409])
    code: str = Field(description="A stable name for the error.", examples=["stale_plan"])
    detail: str = Field(description="The cause.", examples=["The offer 'lathe-1' has changed."])
    errors: list[FieldError] = Field(description="Every bad field, up to a thousand.")
