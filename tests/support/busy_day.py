"""The example's shops on a Tuesday with some of everything, and each role's pages."""

from datetime import timedelta

from app.cli.demo import example_from
from tests.support.lathes import down, set_clock
from tests.support.problems import START

_PAGES = {
    (None, None): "jobs jobs/monday jobs/stale jobs/repair?pick=po-4101 orders orders/plating "
    "compare?first=other&second=monday schedule schedule?zoom=day schedule?pick=po-4101 today "
    "offers parties parties/supplier/alder carriers carriers/overnight search?search=al upload",
    ("supplier", "tern"): "today?day=2097-01-14 offers/tern-zinc new-offer?service=1",
    ("supplier", "alder"): "today schedule/lots schedule/trips offers offers/idle new-offer "
    "requests parties/supplier/alder search?search=410",
    ("customer", "pumps"): "orders orders/po-4101 orders/po-4105 orders/po-4101/edit new-order "
    "parties/customer/pumps",
}
PAGES = {who: [f"/console/{path}" for path in paths.split()] for who, paths in _PAGES.items()}
PAGES[None, None].insert(0, "/")


def shops_example():
    return example_from("shops", START, timedelta(weeks=1))


def busy_day(api, service):
    set_clock(service, 4)
    api.post("/imports", shops_example())
    order = {"customer": "pumps", "volume": 1, "due": "2097-01-25T12:00:00Z", "quantity": 10}
    api.post("/orders", order | {"id": "plating", "resource_type": "plating", "hours": 4})
    mill = {"resource_type": "milling", "price_per_hour": 140, "hours": 40}
    api.post("/offers", {"id": "idle", "supplier": "alder", "reference": "MILL"} | mill)
    api.allocate(id="other", rules={"max_suppliers": 1}, orders=["po-4101", "po-4103"])
    api.book(id="monday", max_iterations=100)
    asked = {"id": "cover", "part": "Cover", "resource_type": "turning", "invite_quotes": True}
    api.post("/orders", order | asked | {"hours": 5})
    api.allocate(id="stale", orders=["cover"])
    api.patch("/orders/cover", {"hours": 6})
    api.ask("PUT", "/timetable", {"times": ["06:00"]})
    set_clock(service, 33)
    down(api, 20, 250, "alder-lathe")
    api.allocate(id="repair", replan=True, orders=[], time_limit_seconds=2)
