"""All that the service says to people, beside what `millpool.domain.wording` has."""

from app.wording.forms import Form
from app.wording.history import Event, Job
from app.wording.refusals import Access, Booking, Import, Pool, Server

__all__ = ["Access", "Booking", "Event", "Form", "Import", "Job", "Pool", "Server"]
