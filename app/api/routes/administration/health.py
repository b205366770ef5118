"""The routes for monitors and load balancers, which need no key."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from pydantic import BaseModel, Field

from app.api.handling.errors import documented
from app.services.monitoring import readiness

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
    """Whether the database, its schema and the broker are sound, and queued jobs are taken."""
    readiness.require_ready(request.app.state.service)
    return Health(status="ok")


@router.get("/metrics", response_class=PlainTextResponse)
def read_metrics(request: Request) -> Response:
    """Prometheus metrics: requests, queue depth, job time and gap. They hold no price or id."""
    state = request.app.state
    return Response(state.metrics.render(state.service), media_type=CONTENT_TYPE_PLAIN_0_0_4)
