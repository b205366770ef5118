"""What an idle machine's shop is told."""

from pydantic import Field

from millpool.domain.model.advice import Advice
from millpool.domain.model.values import Instant, Text
from millpool.messages.pages import PageRequest
from millpool.messages.records import BySupplier


class MachineAdvice(Advice):
    """Why a machine won no work in an accepted plan."""

    accepted_at: Instant = Field(
        description="When that plan was booked.", examples=["2027-01-03T09:00:00Z"]
    )


class AdviceFilter(PageRequest):
    """Whose advice to list."""

    supplier: BySupplier = None
    offer: Text | None = Field(default=None, description="Only this offer's.", examples=["mill-1"])
