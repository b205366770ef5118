"""The operator's list of things to do."""

from fastapi import Response
from fastapi.responses import RedirectResponse

from app.console.guard import console_router, open_to
from app.console.visits import Visiting
from app.services.monitoring import attention
from app.services.pool.lookups import labels, supply_and_demand

router = console_router("")

_HOMES = {"supplier": "/console/today", "customer": "/console/orders"}


@router.get("/", **open_to("supplier", "customer"))
def show_home(visit: Visiting) -> Response:
    if not visit.caller.is_operator:
        return RedirectResponse(_HOMES[visit.caller.role], 303)
    with visit.reading() as tx:
        orders, jobs = attention.of_orders(tx), attention.of_jobs(tx)
        shown = [order for group in orders for order in group.first]
        names = labels.of(tx, shown, order=[order.id for order in shown])
        balances = supply_and_demand.balances(tx)
    return visit.page("home", orders=orders, jobs=jobs, balances=balances, names=names)
