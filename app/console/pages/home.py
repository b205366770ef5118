from fastapi import Response
from fastapi.responses import RedirectResponse

from app.console.guard import console_router, open_to
from app.console.visits import Visiting
from app.services.planning import allocations
from app.services.pool import supply_and_demand
from millpool.messages.allocations import AllocationFilter

router = console_router("")

_HOMES = {"supplier": "/console/schedule", "customer": "/console/orders"}


@router.get("/", **open_to("supplier", "customer"))
def show_home(visit: Visiting) -> Response:
    if not visit.caller.is_operator:
        return RedirectResponse(_HOMES[visit.caller.role], 303)
    with visit.reading() as tx:
        balances = supply_and_demand.balances(tx)
        jobs = allocations.page(tx, AllocationFilter(limit=5, newest_first=True))
    return visit.page("home", balances=balances, jobs=jobs)
