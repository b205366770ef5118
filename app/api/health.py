from fastapi import APIRouter, Request
from pydantic import BaseModel, Field

from app.api.errors import documented
from app.services import readiness

router = APIRouter(tags=["operations"])


class Health(BaseModel):
    """A passed check."""

    status: str = Field(description="Always `ok`; a failure is a 503.", examples=["ok"])


@router.get("/healthz")
async def check_health() -> Health:
    """Whether the process answers. It needs no key and touches nothing else."""
    return Health(status="ok")


@router.get("/readyz", responses=documented(503))
def check_readiness(request: Request) -> Health:
    """Whether the database answers, has this release's schema, and the broker answers."""
    readiness.require_ready(request.app.state.service)
    return Health(status="ok")
